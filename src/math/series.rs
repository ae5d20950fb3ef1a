//! Power series and polynomials, given by their coefficients from the constant term up.

use num_bigint::BigInt;

/// The series 1, with its coefficients up to `degree`.
pub fn unit_series<N: From<u8>>(degree: usize) -> Vec<N> {
    (0..=degree).map(|k| u8::from(k == 0).into()).collect()
}

/// The product of two polynomials.
pub fn multiply(left: &[BigInt], right: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; left.len() + right.len() - 1];
    for (degree, left) in left.iter().enumerate() {
        for (sum, right) in product[degree..].iter_mut().zip(right) {
            *sum += left * right;
        }
    }
    product
}
