//! What a fault counts for. A wide miss counts for more than a narrow one, which shows annealing the
//! way.

/// What a fault counts for, given by how many places it misses: 1 for 1 to 3, 2 for 4 to 15, and so
/// on.
#[inline]
pub fn weight(miss: usize) -> u64 {
    miss.checked_ilog2().map_or(0, |bits| 1 + u64::from(bits) / 2)
}

/// The sum of the [`weight`]s of how far the ascending `places` lie above `place`. That is the
/// number of places at least 1 above, plus those at least 4 above, and 16, and so on.
#[inline]
pub fn weights_above(mut places: &[usize], place: usize) -> u64 {
    let (mut sum, mut miss): (u64, usize) = (0, 1);
    while places.last().is_some_and(|&last| last >= place + miss) {
        places = &places[places.partition_point(|&at| at < place + miss)..];
        sum += places.len() as u64;
        miss *= 4;
    }
    sum
}

/// The mirror image of [`weights_above`].
#[inline]
pub fn weights_below(mut places: &[usize], place: usize) -> u64 {
    let (mut sum, mut miss): (u64, usize) = (0, 1);
    while places.first().is_some_and(|&first| first + miss <= place) {
        places = &places[..places.partition_point(|&at| at + miss <= place)];
        sum += places.len() as u64;
        miss *= 4;
    }
    sum
}
