//! A quick first test of which pigs could complete a blend: a byte for each of the first sixteen rows.

use wide::{f32x4, u8x16};

use crate::solve::planner::simd::Lanes;

/// Groups of four rows that fit in one vector of bytes.
const GROUPS: usize = 4;

pub struct Sieve {
    lowest: [f32x4; GROUPS],
    scales: [f32x4; GROUPS],
    pigs: Vec<u8x16>,
}

impl Sieve {
    /// For pigs whose entries lie one after another, `width` groups for each.
    pub fn new(entries: &Lanes, width: usize) -> Self {
        let (mut lowest, mut scales) = ([f32x4::ZERO; GROUPS], [f32x4::ZERO; GROUPS]);
        for group in 0..width.min(GROUPS) {
            let column = || entries.iter().copied().skip(group).step_by(width);
            lowest[group] = column().reduce(f32x4::fast_min).unwrap_or_default();
            let range = column().reduce(f32x4::fast_max).unwrap_or_default() - lowest[group];
            scales[group] = f32x4::splat(254.0) / range.fast_max(f32x4::splat(1e-6));
        }
        let mut sieve = Self { lowest, scales, pigs: Vec::new() };
        sieve.pigs = entries.chunks_exact(width).map(|entries| sieve.bytes(entries.iter().copied())).collect();
        sieve
    }

    /// What a last pig must bring to these totals.
    #[inline]
    pub fn need(&self, totals: &Lanes) -> u8x16 {
        self.bytes(totals.iter().map(|&total| -total))
    }

    /// The first of these pigs that may bring it. None that does is passed over, as the bytes keep the floats' order.
    #[inline]
    pub fn first(&self, need: u8x16, places: std::ops::Range<usize>) -> Option<usize> {
        let start = places.start;
        self.pigs[places].iter().position(|&pig| pig.max(need) == pig).map(|offset| start + offset)
    }

    #[inline]
    fn bytes(&self, figures: impl Iterator<Item = f32x4>) -> u8x16 {
        let mut bytes = [0; 16];
        for (group, four) in figures.take(GROUPS).enumerate() {
            let steps = ((four - self.lowest[group]) * self.scales[group]).fast_max(f32x4::ZERO);
            let steps = steps.fast_min(f32x4::splat(255.0)).fast_trunc_int().to_array();
            bytes[4 * group..][..4].copy_from_slice(&steps.map(|step| step as u8));
        }
        u8x16::from_array(bytes)
    }
}
