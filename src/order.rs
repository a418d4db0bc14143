//! Stable sorting with one copy of the sort.
//!
//! The standard library compiles its sort afresh for every call site, at several kilobytes of download each. These
//! methods give the same order as `sort_by` and its kin, and suit every sort that is not a measured hot spot.

use std::cmp::Ordering;

/// Up to this length, an insertion sort beats allocating a list of places.
const SHORT: usize = 16;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        sort(self.len(), &mut |step| match step {
            Step::Compare(a, b) => compare(&self[a], &self[b]),
            Step::Swap(a, b) => {
                self.swap(a, b);
                Ordering::Equal
            }
        });
    }
}

/// All that the shared sort asks of a slice.
enum Step {
    Compare(usize, usize),
    Swap(usize, usize),
}

#[inline(never)]
fn sort(length: usize, slice: &mut dyn FnMut(Step) -> Ordering) {
    if length <= SHORT {
        for end in 1..length {
            for at in (1..=end).rev() {
                if slice(Step::Compare(at - 1, at)).is_le() {
                    break;
                }
                slice(Step::Swap(at - 1, at));
            }
        }
        return;
    }
    let mut sources: Vec<usize> = (0..length).collect();
    sources.sort_by(|&a, &b| slice(Step::Compare(a, b)));
    // Each cycle of the permutation is walked once, and its places are marked as settled.
    for start in 0..length {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            slice(Step::Swap(at, source));
            at = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_order_of_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..100 {
            let mut ours: Vec<(u8, usize)> = (0..length).map(|place| (random.u8(..8), place)).collect();
            let mut standard = ours.clone();
            ours.order_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
