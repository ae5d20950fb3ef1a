//! The rules. Each has a file that says what it demands of a row, and a line in the list here, from
//! which its flag, its help and its line in a rules file follow.

pub mod definition;
pub mod demands;

use definition::Definition;

/// Declares the files, and [`ALL`].
macro_rules! rules {
    ($($file:ident,)*) => {
        $(pub mod $file;)*

        pub const ALL: &[&Definition] = &[$(&$file::RULE),*];
    };
}

rules! {
    before,
    chain,
    together,
    apart,
    exclusive,
    require,
    fix,
    avoid,
    derange,
    max_run,
}
