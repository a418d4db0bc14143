//! A valid inequality on the number of pigs in an ingot, in the manner of a lifted cover inequality.
//!
//! One pig in ten thousand may be heavy enough to make an ingot of three, when all others take four. The row "at least
//! three pigs" then tells the relaxation nothing. This row asks for four, and counts a heavy pig as more than one.
//!
//! It assumes that whole pigs supply all of an ingot's least weight.

/// Each ingot's pigs count for at least `pieces` in all.
#[derive(Clone, Copy)]
pub struct CardinalityCut {
    pub pieces: f64,
    /// A pig up to this weight counts as one. It is from `lightest / pieces` to under `lightest / (pieces - 1)`.
    usual: f64,
    /// What `pieces - 1` usual pigs lack of the lightest ingot. It is no more than `usual`, so an ingot that is short
    /// of n pigs has at least n times this much weight over the usual.
    lack: f64,
    /// One pig that counts for this much more makes up for any missing pigs.
    most_extra: f64,
}

impl CardinalityCut {
    /// The row that allows fewest ingots, if that is fewer than the weights and the piece count allow.
    pub fn tightest(weights: &[f64], lightest: f64, fewest: usize) -> Option<Self> {
        let (count, total) = (weights.len() as f64, weights.iter().sum::<f64>());
        // A cut that takes off less than half a per cent is not worth its row.
        let (mut tightest, mut most_ingots) = (None, 0.995 * (count / fewest as f64).min(total / lightest));
        let pieces = (lightest * count / total).ceil().max(fewest as f64 + 1.0);
        for eighths in 0..8 {
            let (least, most) = (lightest / pieces, lightest / (pieces - 1.0));
            let usual = least + (most - least) * (f64::from(eighths) + 0.5) / 8.0;
            let row =
                Self { pieces, usual, lack: lightest - (pieces - 1.0) * usual, most_extra: pieces - fewest as f64 };
            let ingots = weights.iter().map(|&weight| row.count(weight)).sum::<f64>() / pieces;
            if ingots < most_ingots {
                (tightest, most_ingots) = (Some(row), ingots);
            }
        }
        tightest
    }

    /// Rounded up.
    pub fn count(self, weight: f64) -> f64 {
        let extra = ((weight - self.usual) / self.lack).min(self.most_extra);
        if extra > 0.0 { (1.0 + extra) * (1.0 + 1e-5 * self.pieces) } else { 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::CardinalityCut;
    use crate::random::Random;

    #[test]
    fn every_blend_that_is_heavy_enough_keeps_the_row() {
        let (mut random, mut rows) = (Random::new(0), 0);
        for _ in 0..200 {
            let weights: Vec<f64> =
                (0..10).map(|pig| if pig < 2 { 3.0 } else { 0.2 } * random.fraction() + 1.0).collect();
            let lightest = 2.0 + 4.0 * random.fraction();
            let Some(row) = CardinalityCut::tightest(&weights, lightest, 1) else { continue };
            rows += 1;
            for bits in 0..1 << weights.len() {
                let blend =
                    || weights.iter().enumerate().filter(|(pig, _)| bits >> pig & 1 == 1).map(|(_, &weight)| weight);
                assert!(
                    blend().sum::<f64>() < lightest
                        || blend().map(|weight| row.count(weight)).sum::<f64>() >= row.pieces
                );
            }
        }
        assert!(rows > 20);
    }
}
