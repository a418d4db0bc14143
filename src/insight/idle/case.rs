//! What is known so far of one idle pig, and the reason that follows from it.

use super::leftover::{Leftover, Room};
use crate::{
    insight::{Lack, Obstacle, Reason},
    model::{AlloyIndex, Charge, PigIndex},
};

pub struct Case {
    pub pig: PigIndex,
    /// The alloys that it is proved to fit no charge of.
    pub obstacles: Vec<(AlloyIndex, Obstacle)>,
    /// The alloys of which what is left is proved to make no ingot with it.
    pub exhausted: Vec<AlloyIndex>,
    /// It is in a charge of some alloy.
    fits: bool,
    /// An alloy with room in its order, of which a charge with it is known, and what that charge lacks.
    known: Option<(AlloyIndex, Option<Lack>)>,
    settled: Option<Reason>,
}

impl Case {
    pub fn new(pig: PigIndex, obstacles: Vec<(AlloyIndex, Obstacle)>, leftover: &Leftover) -> Self {
        Self { pig, obstacles, exhausted: Vec::new(), fits: false, known: None, settled: leftover.exclusion(pig) }
    }

    fn is_barred_from(&self, alloy: AlloyIndex) -> bool {
        self.obstacles.iter().any(|(barred, _)| *barred == alloy)
    }

    /// Whether a search of the whole stock could change its reason.
    pub fn asks_of_stock(&self, alloy: AlloyIndex, leftover: &Leftover) -> bool {
        let matters = !self.fits || (self.known.is_none() && leftover.has_room_for(alloy));
        self.settled.is_none() && matters && !self.is_barred_from(alloy)
    }

    /// Whether a search of what is left could.
    pub fn asks_of_leftover(&self, alloy: AlloyIndex) -> bool {
        self.settled.is_none() && !self.is_barred_from(alloy) && !self.exhausted.contains(&alloy)
    }

    /// Takes note of a feasible charge that holds this pig.
    pub fn fits_in(&mut self, alloy: AlloyIndex, charge: &Charge, leftover: &Leftover) {
        self.fits = true;
        if self.settled.is_none() && leftover.has_room_for(alloy) {
            let lack = leftover.lack(charge);
            self.known.get_or_insert((alloy, lack));
            if lack.is_none() && leftover.pays(alloy, charge) {
                self.settled = Some(Reason::Overlooked { alloy, charge: charge.clone() });
            }
        }
    }

    /// `exhausted` are the alloys of which what is left is proved to make no ingot at all.
    pub fn reason(mut self, leftover: &Leftover, exhausted: &[AlloyIndex]) -> Reason {
        if let Some(reason) = self.settled {
            return reason;
        }
        let possible: Vec<AlloyIndex> =
            leftover.planned.iter().copied().filter(|&alloy| !self.is_barred_from(alloy)).collect();
        if possible.is_empty() && !self.obstacles.is_empty() {
            self.obstacles.sort_by_key(|(alloy, _)| *alloy);
            return reason_from(self.obstacles);
        }
        let has = |room| possible.iter().any(|&alloy| leftover.room(alloy) == room);
        let mut with_room = possible.iter().filter(|&&alloy| leftover.has_room_for(alloy));
        let proved = with_room.all(|alloy| exhausted.contains(alloy) || self.exhausted.contains(alloy));
        match self.known {
            _ if has(Room::IfItPays) => Reason::DoesNotPay { proved },
            Some((alloy, Some(lack))) => Reason::PartnersTaken { alloy, lack, proved },
            _ if has(Room::Open) && proved => Reason::NoBlendLeft,
            _ if has(Room::Open) => Reason::Undecided,
            _ if has(Room::TooLittleStock) => Reason::TooLittleStock,
            _ if leftover.has_enough_ingots => Reason::EnoughIngots,
            _ => Reason::OrdersFull,
        }
    }
}

fn reason_from(obstacles: Vec<(AlloyIndex, Obstacle)>) -> Reason {
    let is_gap = |(_, obstacle): &(AlloyIndex, Obstacle)| matches!(obstacle, Obstacle::MissingReading { .. });
    match obstacles[0] {
        (_, Obstacle::MissingReading { column }) if obstacles.iter().all(is_gap) => Reason::MissingReading { column },
        _ => Reason::NoBlend(obstacles),
    }
}
