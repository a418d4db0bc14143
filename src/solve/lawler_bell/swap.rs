//! Makes a first blend a good one, because rule 1 bites only as hard as the best so far.

use super::{Rule, search::Search};

/// Takes each pig out in turn, or swaps it for the cheapest that fits, until no such change helps.
pub fn improve(search: &mut Search, mut blend: Vec<usize>) {
    let (table, costs) = (&search.program.table, &search.program.costs);
    let mut unchanged = 0;
    while unchanged < blend.len() && search.spend((4 * costs.len() + blend.len() * table.rows.len()) as u64) {
        let out = blend.remove(0);
        let totals = table.totals(&blend);
        let is_spare = totals.iter().zip(&table.rows).all(|(total, row)| *total >= -row.tolerance);
        if is_spare && search.offer(&blend) == Rule::Feasible {
            unchanged = 0;
            continue;
        }
        let fits = |pig: usize| table.may_complete(&totals, pig) && !blend.contains(&pig);
        let cheapest =
            (0..costs.len()).fold(out, |best, pig| if costs[pig] < costs[best] && fits(pig) { pig } else { best });
        let swapped = cheapest != out && search.offer(&[&blend[..], &[cheapest]].concat()) == Rule::Feasible;
        blend.push(if swapped { cheapest } else { out });
        unchanged = if swapped { 0 } else { unchanged + 1 };
    }
}
