//! Arithmetic on bedsheet rows, four at a time. Sums keep one order, so that native and wasm agree to the bit.

use wide::f32x4;

pub type Lanes = [f32x4];
/// Four rows of four sets, with a lane for each set.
pub type Transposed = [f32x4; 4];

pub fn pack(figures: impl Iterator<Item = f32>) -> Vec<f32x4> {
    let figures: Vec<f32> = figures.collect();
    let four = |chunk: &[f32]| f32x4::from_array(std::array::from_fn(|lane| chunk.get(lane).copied().unwrap_or(0.0)));
    figures.chunks(4).map(four).collect()
}

pub fn unpack(lanes: &Lanes) -> impl Iterator<Item = f64> {
    lanes.iter().flat_map(|four| four.to_array()).map(f64::from)
}

#[inline]
pub fn lane(lanes: &Lanes, place: usize) -> f32 {
    lanes[place / 4].as_array()[place % 4]
}

#[inline]
fn total(four: f32x4) -> f32 {
    let [a, b, c, d] = four.to_array();
    (a + c) + (b + d)
}

#[inline]
pub fn is_negative(four: f32x4) -> bool {
    four.simd_lt(f32x4::ZERO).any()
}

#[inline]
pub fn add(sums: &mut Lanes, entries: &Lanes) {
    sums.iter_mut().zip(entries).for_each(|(sum, &entry)| *sum += entry);
}

#[inline]
pub fn dot(left: &Lanes, right: &Lanes) -> f32 {
    total(left.iter().zip(right).fold(f32x4::ZERO, |sum, (&left, &right)| sum + left * right))
}

/// Whether every row is zero or more once the entries are added.
#[inline]
pub fn holds_with(sums: &Lanes, entries: &Lanes) -> bool {
    !sums.iter().zip(entries).any(|(&sum, &entry)| is_negative(sum + entry))
}

/// The weighted sum of what the rows lack.
#[inline]
pub fn shortfall(sums: impl Iterator<Item = f32x4>, weights: &Lanes) -> f32 {
    total(sums.zip(weights).fold(f32x4::ZERO, |lack, (sum, &weight)| lack - sum.fast_min(f32x4::ZERO) * weight))
}

/// The shortfall once the entries are added. The usual widths are unrolled, because a browser checks its stack at each
/// turn of a loop, and this runs for every idle pig that is tried.
#[inline(always)]
pub fn shortfall_with(sums: &Lanes, entries: &Lanes, weights: &Lanes) -> f32 {
    let (sums, entries) = (&sums[..weights.len()], &entries[..weights.len()]);
    let lack = |four: usize| (sums[four] + entries[four]).fast_min(f32x4::ZERO) * weights[four];
    -total(match weights.len() {
        2 => lack(0) + lack(1),
        3 => lack(0) + lack(1) + lack(2),
        4 => lack(0) + lack(1) + lack(2) + lack(3),
        width => (0..width).fold(f32x4::ZERO, |sum, four| sum + lack(four)),
    })
}

/// Lays out so many sets of rows, four sets at a time. Spare lanes lack more than any set does.
pub fn transpose<'a>(count: usize, width: usize, set: &impl Fn(usize) -> &'a Lanes, transposed: &mut Vec<Transposed>) {
    transposed.clear();
    for first in (0..count).step_by(4) {
        for four in 0..width {
            let rows = |lane: usize| if first + lane < count { set(first + lane)[four] } else { f32x4::splat(-1e20) };
            transposed.push(f32x4::transpose(std::array::from_fn(rows)));
        }
    }
}

/// The shortfalls of four transposed sets, once the same figures are added to each.
#[inline(always)]
pub fn shortfalls_with(transposed: &[Transposed], added: impl Iterator<Item = f32x4>, weights: &Lanes) -> f32x4 {
    transposed.iter().zip(added).zip(weights).fold(f32x4::ZERO, |lacks, ((sets, added), weights)| {
        let (added, weights) = (added.to_array(), weights.as_array());
        let lack =
            |row: usize| (sets[row] + f32x4::splat(added[row])).fast_min(f32x4::ZERO) * f32x4::splat(weights[row]);
        lacks - ((lack(0) + lack(2)) + (lack(1) + lack(3)))
    })
}
