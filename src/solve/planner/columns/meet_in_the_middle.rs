//! Lists blends where they are rare, by meeting in the middle (Horowitz and Sahni).
//!
//! The pigs are split in two. Each half of a blend from the one side supplies so much in each row, and each from the
//! other needs so much. A k-d tree over the supplies finds the pairs that fit, among billions, without trying them all.
//! The list is not complete, so nothing is proved from it.

use wide::u8x16;

use crate::solve::planner::{
    simd::{self, Lanes},
    subproblem::{Blend, Subproblem},
    work::Work,
};

/// The tightest rows are matched, a byte for each, so that one instruction compares two halves.
const ROWS: usize = 16;
/// A byte then spans four deviations of a half's total either way.
const STEPS_IN_DEVIATION: f64 = 32.0;
/// Pigs' entries are added up at this much finer a grain, so that their rounding does not pile up.
const FINENESS: i16 = 16;
pub const MOST_PIECES: usize = 10;
/// Trying every pair is quicker than splitting so few supplies again.
const LEAF: usize = 12;

type Totals = [i16; ROWS];

#[derive(Clone, Copy, Default)]
struct Half {
    totals: [u8; ROWS],
    /// Places among its side's pigs.
    pigs: [u8; MOST_PIECES / 2],
}

struct Join<'a> {
    /// A stack: the needs that each node on the path could still meet.
    needs: Vec<Half>,
    /// Hears of a supply and a need that fit, and says whether to go on.
    visit: &'a mut dyn FnMut(&Half, &Half) -> bool,
}

fn subsets(pigs: usize, pieces: usize) -> f64 {
    (0..pieces).map(|taken| pigs.saturating_sub(taken) as f64 / (taken + 1) as f64).product()
}

/// Up to `most` feasible blends of the stem and so many more pieces, half from the head of `pigs` and half from its tail.
/// It leaves out pigs until neither side has more than `most_halves`.
pub fn blends(
    subproblem: &Subproblem,
    stem: &Blend,
    pigs: &[u32],
    pieces: usize,
    (most_halves, most): (usize, usize),
    work: &mut Work,
) -> Vec<Blend> {
    let (alloy, counts, mut totals) = (stem.alloy, [pieces / 2, pieces - pieces / 2], Vec::new());
    subproblem.add_up(alloy, &stem.pigs, &mut totals);
    let (head, tail) = pigs.split_at(pigs.len() * counts[0] / pieces);
    let [head, tail] = [(head, counts[0]), (tail, counts[1])].map(|(side, count)| {
        let fits = |&size: &usize| subsets(size, count) <= most_halves as f64;
        &side[..(0..=side.len().min(256)).rfind(fits).unwrap_or(0)]
    });
    let (entries, constants) = quantise(subproblem, alloy, &totals, &[head, tail].concat(), pieces);
    let (mut supplies, mut needs) = (Vec::new(), Vec::new());
    let byte = |total: i16| (total.div_euclid(FINENESS) + 128).clamp(0, 255) as u8;
    each_half(&entries[..head.len()], counts[0], [0; ROWS], Default::default(), &mut |totals, pigs| {
        supplies.push(Half { totals: totals.map(byte), pigs });
    });
    each_half(&entries[head.len()..], counts[1], constants, Default::default(), &mut |totals, pigs| {
        needs.push(Half { totals: totals.map(|total| byte(-total)), pigs });
    });
    work.spend(25 * (supplies.len() + needs.len()));

    let (mut found, mut blend, mut tried) = (Vec::new(), Vec::new(), 0);
    let visit = &mut |supply: &Half, need: &Half| {
        blend.clone_from(&stem.pigs);
        blend.extend(supply.pigs[..counts[0]].iter().map(|&place| head[usize::from(place)]));
        blend.extend(need.pigs[..counts[1]].iter().map(|&place| tail[usize::from(place)]));
        subproblem.add_up(alloy, &blend, &mut totals);
        if !totals.iter().any(|&four| simd::is_negative(four)) && subproblem.confirms(alloy, &blend, &totals) {
            found.push(Blend { alloy, pigs: blend.clone() });
        }
        tried += 1;
        // With many more rows than are matched, or windows finer than a byte, nearly every pair may fail here.
        found.len() < most && tried < 10 * most + most_halves
    };
    Join { needs, visit }.descend(&mut supplies, 0, work);
    work.spend(tried * (50 + 10 * blend.len()));
    found
}

/// The pigs' entries in the tightest rows, centred and rounded up, and the totals so far that go with them.
fn quantise(
    subproblem: &Subproblem,
    alloy: usize,
    totals: &Lanes,
    pigs: &[u32],
    pieces: usize,
) -> (Vec<Totals>, Totals) {
    let entry = |pig: u32, row: usize| f64::from(simd::lane(subproblem.entries(alloy, pig), row));
    let mut rows = Vec::new();
    for (row, constant) in simd::unpack(totals).enumerate() {
        let mean = pigs.iter().map(|&pig| entry(pig, row)).sum::<f64>() / pigs.len() as f64;
        let squares: f64 = pigs.iter().map(|&pig| entry(pig, row) - mean).map(|offset| offset * offset).sum();
        let deviation = (squares / pigs.len() as f64 * pieces as f64 / 2.0).sqrt();
        if deviation > 0.0 {
            let scale = STEPS_IN_DEVIATION * f64::from(FINENESS) / deviation;
            rows.push((row, mean, scale, (constant + pieces as f64 * mean) * scale));
        }
    }
    rows.sort_by(|a, b| a.3.total_cmp(&b.3));
    // Five entries and a constant must not overflow.
    let whole = |figure: f64| figure.ceil().clamp(-5000.0, 5000.0) as i16;
    let of_pig = |&pig: &u32| {
        let of_row = |&(row, mean, scale, _): &(usize, f64, f64, f64)| whole((entry(pig, row) - mean) * scale);
        std::array::from_fn(|lane| rows.get(lane).map_or(0, of_row))
    };
    (pigs.iter().map(of_pig).collect(), std::array::from_fn(|lane| rows.get(lane).map_or(0, |row| whole(row.3))))
}

fn each_half(
    entries: &[Totals],
    left: usize,
    totals: Totals,
    mut pigs: [u8; MOST_PIECES / 2],
    visit: &mut impl FnMut(Totals, [u8; MOST_PIECES / 2]),
) {
    for (place, entry) in entries.iter().enumerate() {
        let totals = std::array::from_fn(|row| totals[row] + entry[row]);
        pigs[left - 1] = place as u8;
        if left == 1 { visit(totals, pigs) } else { each_half(&entries[..place], left - 1, totals, pigs, visit) }
    }
}

#[inline]
fn meets(supply: u8x16, need: &Half) -> bool {
    supply.max(u8x16::from_array(need.totals)) == supply
}

impl Join<'_> {
    /// Pairs these supplies with the needs from `first` on, and says whether to go on.
    fn descend(&mut self, supplies: &mut [Half], first: usize, work: &mut Work) -> bool {
        let (lowest, highest) = range(supplies);
        let (start, mut end) = (self.needs.len(), self.needs.len());
        self.needs.resize(2 * start - first + 1, Half::default());
        for place in first..start {
            // Writing every need, and keeping some, spares a branch that cannot be predicted.
            let need = self.needs[place];
            self.needs[end] = need;
            end += usize::from(meets(highest, &need));
        }
        self.needs.truncate(end);
        let mut goes_on = work.spend(40 + 4 * supplies.len() + 2 * (start - first) + (end - start));
        // A row is worth splitting as far as its supplies differ below the greatest need.
        let spreads = highest.min(range(&self.needs[start..]).1).saturating_sub(lowest).to_array();
        let row = (0..ROWS).max_by_key(|&row| spreads[row]).unwrap_or(0);
        if supplies.len() <= LEAF || end - start <= LEAF / 4 || spreads[row] == 0 {
            let needs = &self.needs[start..];
            goes_on &= supplies.iter().all(|supply| {
                let totals = u8x16::from_array(supply.totals);
                work.spend(needs.len()) && needs.iter().all(|need| !meets(totals, need) || (self.visit)(supply, need))
            });
        } else if goes_on {
            let (lower, upper) = split(supplies, row);
            goes_on = self.descend(lower, start, work) && self.descend(upper, start, work);
        }
        self.needs.truncate(start);
        goes_on
    }
}

fn range(halves: &[Half]) -> (u8x16, u8x16) {
    let totals = halves.iter().map(|half| u8x16::from_array(half.totals));
    totals.fold((u8x16::splat(255), u8x16::splat(0)), |(lowest, highest), each| (lowest.min(each), highest.max(each)))
}

/// At the row's mean, which leaves neither side empty if the supplies differ in it.
fn split(supplies: &mut [Half], row: usize) -> (&mut [Half], &mut [Half]) {
    let mean = supplies.iter().map(|half| usize::from(half.totals[row])).sum::<usize>() / supplies.len();
    let mut lower = 0;
    for place in 0..supplies.len() {
        supplies.swap(lower, place);
        lower += usize::from(usize::from(supplies[lower].totals[row]) <= mean);
    }
    supplies.split_at_mut(lower)
}
