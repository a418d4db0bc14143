//! Reads the tables of a trim.

use std::path::{Path, PathBuf};

use ingot_blend::{
    import::{Subject, join_all, match_bath},
    model::{Bath, Problem},
};

use super::{Flags, Loaded, flags::BathFlags, lines, loaded, open};

impl Flags {
    /// As [`Flags::problem`], without the alloys' shares of the charge: they do not apply, so their labels need not exist.
    pub fn trim_problem(
        &self,
        inventories: &[PathBuf],
        alloys: Option<&Path>,
        materials: Option<&Path>,
    ) -> Loaded<Problem> {
        let (stock, materials, mut alloys) = self.tables(inventories, alloys, materials)?;
        alloys.table.iter_mut().for_each(|alloy| alloy.charge_shares.clear());
        join_all(stock, materials, alloys).map_err(|faults| lines(faults, None))
    }
}

impl BathFlags {
    /// The bath, with its constituents spelt as the problem's are. It weighs nothing if the file gives no weight.
    pub fn bath(&self, path: &Path, others: &Flags, problem: &Problem) -> Loaded<Bath> {
        let choices = self.choices(others);
        let read = open(path, &choices).and_then(|book| book.bath(&choices));
        loaded(read.and_then(|mut read| match_bath(&mut read.table, problem).map(|()| read)), Subject::Bath)
    }
}
