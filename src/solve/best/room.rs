//! Evens out a plan's room by passing pigs between its ingots. The pigs, the doses and the alloys stay the same, and so
//! do the goal and its tie-breaks.

use std::collections::BTreeMap;

use crate::{
    bedsheet::{Bedsheet, Row},
    model::{Charge, Ingot, LimitRef, PigIndex, Plan, Side},
    solve::{Instance, integer::add_scaled, planner::Work},
};

/// In per cent of a span: how far above the least room the search aims, in turn. Aiming high lifts every tight ingot, and
/// aiming low spends all on the tightest.
const AIMS: [f64; 4] = [8.0, 2.0, 0.5, 0.1];
/// An aim is given up after so many moves without a gain, and so many more for each piece of a plan up to a limit.
const PATIENCE: [usize; 3] = [200, 40, 20_000];
/// Every way to share out the pigs is tried if there are so few.
const MOST_PIGS_TO_SHARE: usize = 12;
const TICKS_FOR_AN_INGOT: u64 = 3_000_000;

/// An alloy's rows, and after them two for each limit on chemistry: as it is stated, and moved inward by its span. The
/// room is how far a charge lies from the first toward the second.
struct Gauges<'a> {
    sheet: &'a Bedsheet,
    rows: Vec<Row>,
}

impl<'a> Gauges<'a> {
    fn new(sheet: &'a Bedsheet) -> Self {
        let (compiled, mut rows) = (sheet.compiled(), sheet.rows.clone());
        let alloy = sheet.problem().alloy(sheet.alloy);
        for (limit, figure) in alloy.figures() {
            let LimitRef::Share(place, side) = limit else { continue };
            let span = alloy.limits[place].span();
            if span.sign().is_gt() {
                let figures = [figure.exact(), figure.exact() + if side == Side::Min { span } else { -span }];
                rows.extend(figures.map(|figure| Row::new(compiled, sheet.figures(), &compiled.row_at(limit, figure))));
            }
        }
        Self { sheet, rows }
    }

    fn add(&self, totals: &mut [f64], pig: PigIndex, count: f64) {
        totals.iter_mut().zip(&self.rows).for_each(|(total, row)| *total += count * self.sheet.entry(row, pig));
    }

    fn totals(&self, charge: &Charge) -> Vec<f64> {
        let mut totals: Vec<f64> = self.rows.iter().map(|row| row.constant).collect();
        charge.counts().for_each(|(pig, count)| self.add(&mut totals, pig, count.into()));
        for dose in &charge.doses {
            let entries: Vec<f64> = self.rows.iter().map(|row| row.materials[dose.material.get()]).collect();
            add_scaled(&mut totals, dose.weight.to_f64() / self.sheet.problem().step(dose.material).to_f64(), &entries);
        }
        totals
    }

    fn rooms(&self, totals: &[f64]) -> impl Iterator<Item = f64> {
        let pairs = totals[self.sheet.rows.len()..].chunks_exact(2).filter(|pair| pair[0] > pair[1]);
        pairs.map(|pair| 100.0 * pair[0] / (pair[0] - pair[1]))
    }

    fn room(&self, totals: &[f64]) -> f64 {
        self.rooms(totals).reduce(f64::min).unwrap_or(100.0)
    }

    /// The squares of what each limit's room lacks of the aim. None if a row is broken, or a room is below the floor.
    fn lack(&self, totals: &[f64], floor: f64, aim: f64) -> Option<f64> {
        let may_hold = totals.iter().zip(&self.sheet.rows).all(|(total, row)| *total >= -doubt(row));
        let lacks =
            self.rooms(totals).map(|room| (room >= floor).then(|| (aim - room).max(0.0) * (aim - room).max(0.0)));
        may_hold.then(|| lacks.sum())?
    }

    /// For totals that may hold: the exact rows decide the close cases.
    fn admits(&self, totals: &[f64], charge: &Charge) -> bool {
        let is_clear = totals.iter().zip(&self.sheet.rows).all(|(total, row)| *total > doubt(row));
        let has_readings = charge.pigs.iter().all(|pig| self.sheet.pigs.binary_search(pig).is_ok());
        has_readings && (is_clear || self.sheet.compiled().admits(charge))
    }
}

/// Wider than the row's own tolerance, because a total here has doses in it and has been moved many times.
fn doubt(row: &Row) -> f64 {
    1e3 * row.tolerance
}

/// Only for the alloys that a plan has.
fn gauges<'a>(instance: &'a Instance, plan: &Plan) -> Vec<Option<Gauges<'a>>> {
    instance.sheets.iter().map(|sheet| (plan.count(sheet.alloy) > 0).then(|| Gauges::new(sheet))).collect()
}

/// Of the tightest ingot, in per cent of a span, and to within rounding.
pub fn least_room(instance: &Instance, plan: &Plan) -> f64 {
    let gauges = gauges(instance, plan);
    let room =
        |ingot: &Ingot| gauges[ingot.alloy.get()].as_ref().map(|gauges| gauges.room(&gauges.totals(&ingot.charge)));
    plan.ingots.iter().filter_map(room).reduce(f64::min).unwrap_or(0.0)
}

struct Melt<'a> {
    gauges: &'a Gauges<'a>,
    charge: Charge,
    totals: Vec<f64>,
}

fn least(melts: &[Melt]) -> f64 {
    melts.iter().map(|melt| melt.gauges.room(&melt.totals)).fold(f64::INFINITY, f64::min)
}

pub fn even_out(instance: &Instance, plan: Plan, work: &mut Work) -> Plan {
    let (count, pieces) = (plan.ingots.len(), plan.pigs().count());
    if count < 2 || pieces == 0 || !work.goes_on() {
        return plan;
    }
    let gauges = gauges(instance, &plan);
    let melt = |Ingot { alloy, charge }| {
        gauges[alloy.get()].as_ref().map(|gauges| Melt { gauges, totals: gauges.totals(&charge), charge })
    };
    let mut melts: Vec<Melt> = plan.ingots.into_iter().filter_map(melt).collect();
    if pieces <= MOST_PIGS_TO_SHARE {
        share_out(&mut melts, work);
    } else {
        let work = &mut work.within(TICKS_FOR_AN_INGOT * count as u64);
        let patience = PATIENCE[0] + (PATIENCE[1] * pieces).min(PATIENCE[2]);
        for (place, aim) in AIMS.into_iter().enumerate() {
            let work = &mut work.portion(1.0 / (AIMS.len() - place) as f64);
            let work = &mut work.within(TICKS_FOR_AN_INGOT * count as u64 / 3);
            while lift(&mut melts, aim, patience, work) {}
        }
    }
    let ingot = |mut melt: Melt| {
        melt.charge.pigs.sort();
        Ingot { alloy: melt.gauges.sheet.alloy, charge: melt.charge }
    };
    let mut ingots: Vec<Ingot> = melts.into_iter().map(ingot).collect();
    ingots.sort();
    Plan { ingots }
}

/// Local search on exchanges of up to two pieces, which never lowers the least room. Says whether that rose by a fair
/// part of the `rise` that it aimed at.
fn lift(melts: &mut [Melt], rise: f64, patience: usize, work: &mut Work) -> bool {
    let (floor, mut totals, mut idle_moves) = (least(melts), [Vec::new(), Vec::new()], 0);
    let lack = |melt: &Melt, totals: &[f64]| melt.gauges.lack(totals, floor, floor + rise);
    let mut lacks: Vec<f64> = melts.iter().map(|melt| lack(melt, &melt.totals).unwrap_or(0.0)).collect();
    let mut tight: Vec<usize> = (0..melts.len()).filter(|&place| lacks[place] > 0.0).collect();
    work.spend(300 * melts.len());
    while !tight.is_empty() && idle_moves < patience && work.spend(100) {
        let (random, chosen) = (work.random.below(melts.len()), work.random.below(tight.len()));
        if lacks[tight[chosen]] == 0.0 {
            tight.swap_remove(chosen);
            continue;
        }
        // Exchanges between ingots that have room to spare give the tight ones new partners.
        let pair = [if work.random.chance(0.85) { tight[chosen] } else { random }, work.random.below(melts.len())];
        let sizes = [[1, 1], [1, 1], [1, 1], [1, 1], [1, 1], [2, 2], [2, 2], [1, 0], [0, 1], [2, 1], [1, 2]]
            [work.random.below(11)];
        idle_moves += 1;
        if pair[0] == pair[1] || (0..2).any(|side| melts[pair[side]].charge.pigs.len() < sizes[side]) {
            continue;
        }
        // What leaves an ingot goes to the end of its list.
        for (&place, size) in pair.iter().zip(sizes) {
            let pigs = &mut melts[place].charge.pigs;
            (pigs.len() - size..pigs.len()).rev().for_each(|last| pigs.swap(last, work.random.below(last + 1)));
        }
        let parts =
            |side: usize| melts[pair[side]].charge.pigs.split_at(melts[pair[side]].charge.pigs.len() - sizes[side]);
        let (mut allowed, mut after) = (lacks[pair[0]] + lacks[pair[1]], [0.0; 2]);
        let is_no_worse = (0..2).all(|side| {
            let (melt, totals) = (&melts[pair[side]], &mut totals[side]);
            totals.clone_from(&melt.totals);
            parts(side).1.iter().for_each(|&pig| melt.gauges.add(totals, pig, -1.0));
            parts(1 - side).1.iter().for_each(|&pig| melt.gauges.add(totals, pig, 1.0));
            work.spend(6 * totals.len() * (sizes[0] + sizes[1]));
            after[side] = lack(melt, totals).unwrap_or(f64::INFINITY);
            allowed -= after[side];
            allowed >= 0.0
        });
        let charge = |side: usize| Charge {
            pigs: [parts(side).0, parts(1 - side).1].concat(),
            doses: melts[pair[side]].charge.doses.clone(),
            heel: None,
        };
        let Some(charges) = is_no_worse.then(|| [charge(0), charge(1)]) else { continue };
        work.spend(300 + 20 * (charges[0].pigs.len() + charges[1].pigs.len()));
        if (0..2).all(|side| melts[pair[side]].gauges.admits(&totals[side], &charges[side])) {
            idle_moves = if allowed > 1e-3 * rise * rise { 0 } else { idle_moves };
            for (side, charge) in charges.into_iter().enumerate() {
                tight.extend((lacks[pair[side]] == 0.0 && after[side] > 0.0).then_some(pair[side]));
                (melts[pair[side]].charge, lacks[pair[side]]) = (charge, after[side]);
                melts[pair[side]].totals.clone_from(&totals[side]);
            }
        }
    }
    least(melts) > floor + rise / 4.0 && work.goes_on()
}

/// Tries every way to share out the pigs.
fn share_out(melts: &mut [Melt], work: &mut Work) {
    let pigs: Vec<PigIndex> = melts.iter().flat_map(|melt| melt.charge.pigs.clone()).collect();
    let floor = least(melts);
    // For each ingot and each set of the pigs: its room, if they make one that has more than the tightest has now.
    let charge = |melt: &Melt, set: usize| {
        let pigs = pigs.iter().enumerate().filter(|(place, _)| set >> place & 1 == 1).map(|(_, &pig)| pig).collect();
        Charge { pigs, doses: melt.charge.doses.clone(), heel: None }
    };
    let mut options: Vec<Vec<(usize, f64)>> = Vec::new();
    for melt in &*melts {
        let (mut totals, mut sets) = (melt.gauges.totals(&charge(melt, 0)), Vec::new());
        // In Gray code order, each set differs from the last by one pig.
        for number in 0..1usize << pigs.len() {
            let (set, changed) = (number ^ number >> 1, number.trailing_zeros() as usize);
            if let Some(&pig) = pigs.get(changed) {
                let sign = if set >> changed & 1 == 1 { 1.0 } else { -1.0 };
                if melt.gauges.sheet.pigs.binary_search(&pig).is_ok() {
                    melt.gauges.add(&mut totals, pig, sign);
                }
            }
            if melt.gauges.lack(&totals, floor + 1e-6, 0.0).is_some() && melt.gauges.admits(&totals, &charge(melt, set))
            {
                sets.push((set, melt.gauges.room(&totals)));
            }
        }
        work.spend((20 + 8 * totals.len()) << pigs.len());
        options.push(sets);
    }
    for (melt, set) in melts.iter_mut().rev().zip(partition(&options, pigs.len(), work).unwrap_or_default()) {
        melt.charge = charge(melt, set);
    }
}

/// One option for each ingot, the last ingot's first, that together hold each pig once and have the most room. It is
/// dynamic programming over the sets of pigs.
fn partition(options: &[Vec<(usize, f64)>], pigs: usize, work: &mut Work) -> Option<Vec<usize>> {
    // For the ingots so far and each set that they can hold: their least room, and the last one's set.
    let mut tables = vec![BTreeMap::from([(0, (f64::INFINITY, 0))])];
    for options in options {
        let mut next = BTreeMap::new();
        for (&used, &(least, _)) in tables.last()? {
            work.spend(3 * options.len()).then_some(())?;
            for &(set, room) in options.iter().filter(|(set, _)| set & used == 0) {
                let best = next.entry(used | set).or_insert((f64::NEG_INFINITY, set));
                *best = if room.min(least) > best.0 { (room.min(least), set) } else { *best };
            }
        }
        tables.push(next);
    }
    let mut left = (1 << pigs) - 1;
    tables[1..].iter().rev().map(|table| table.get(&left).map(|&(_, set)| set).inspect(|set| left ^= set)).collect()
}
