//! Reads the tables of a trim.

use std::path::{Path, PathBuf};

use ingot_blend::{
    import::{Subject, cover_bath, join_all, match_bath},
    model::{Bath, Materials, Problem},
};

use super::{Flags, Loaded, flags::BathFlags, lines, loaded, open};

impl Flags {
    /// As [`Flags::problem`], without the alloys' shares of the charge: they do not apply, so their labels need not
    /// exist. It spells the bath's constituents as the problem does.
    pub fn trim_problem(
        &self,
        bath: &mut Bath,
        inventories: &[PathBuf],
        alloys: Option<&Path>,
        materials: Option<&Path>,
    ) -> Loaded<Problem> {
        let (stock, materials, mut alloys) = self.tables(inventories, alloys, materials)?;
        let mut materials = materials.unwrap_or_else(|| Materials::default().into());
        alloys.table.iter_mut().for_each(|alloy| alloy.charge_shares.clear());
        alloys.notices.extend(cover_bath(bath, &stock.table, &mut materials.table, &mut alloys.table));
        let problem = join_all(stock, Some(materials), alloys).map_err(|faults| lines(faults, None))?;
        match_bath(bath, &problem.table).map_err(|faults| lines(faults, Some(Subject::Bath)))?;
        Ok(problem)
    }
}

impl BathFlags {
    /// The bath weighs nothing if the file gives no weight.
    pub fn bath(&self, path: &Path, others: &Flags) -> Loaded<Bath> {
        let choices = self.choices(others);
        loaded(open(path, &choices).and_then(|book| book.bath(&choices)), Subject::Bath)
    }
}
