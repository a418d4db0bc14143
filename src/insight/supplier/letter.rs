//! The supplier report in a buyer's words.

use super::{Blame, Proposal, SourceReport, SupplierReport};
use crate::{
    model::{Problem, Side},
    report::{Scale, count, limit_text, piece_noun, places_for},
    workbench::Wait,
};

impl SupplierReport {
    pub fn summary(&self, problem: &Problem) -> String {
        let sum = |figure: fn(&SourceReport) -> f64| self.sources.iter().map(figure).sum::<f64>();
        let (idle, all) = (sum(|source| source.idle_weight), sum(|source| source.weight));
        let plan = if self.is_in_hand { "Our plan" } else { "The best plan found" };
        let mut summary = format!("{plan} makes {} and leaves ", count(self.ingots, "ingot"));
        if idle == 0.0 {
            return summary + "nothing idle, so no supplier need change.";
        }
        let pigs = self.sources.iter().fold(0, |sum: usize, source| sum.saturating_add(source.idle_pigs));
        let pigs = count(pigs, piece_noun(problem.inventory()));
        let weight = Scale::weight(problem.inventory()).with_unit(idle);
        summary += &format!("{pigs} idle, weighing {weight}: {} % of the stock.", percent(idle, all));
        if self.goal.minimises() {
            summary += " It fills just the orders, so good pigs are idle too.";
        }
        if let Some(ingots) = self.more_ingots {
            summary += &format!(" Planning again makes {ingots} with no change, and any gain below is on top of that.");
        }
        summary
    }
}

impl SourceReport {
    /// For the columns of [`Self::cells`].
    pub fn headings(problem: &Problem) -> [String; 5] {
        let weight = Scale::weight(problem.inventory()).heading("Idle weight");
        ["Source", "Pigs", "Idle pigs", &weight, "Of its weight (%)"].map(str::to_owned)
    }

    pub fn cells(&self, problem: &Problem) -> [String; 5] {
        let weight = Scale::weight(problem.inventory()).text(self.idle_weight);
        [self.name.clone(), self.pigs.to_string(), self.idle_pigs.to_string(), weight, self.idle_percent()]
    }

    fn idle_percent(&self) -> String {
        percent(self.idle_weight, self.weight)
    }

    /// What is wrong with this source's pigs.
    pub fn findings(&self, problem: &Problem) -> Vec<String> {
        let weight = Scale::weight(problem.inventory()).with_unit(self.idle_weight);
        let noun = piece_noun(problem.inventory());
        let mut findings = vec![format!(
            "The plan leaves {} of its {} idle, weighing {weight}: {} % by weight.",
            self.idle_pigs,
            count(self.pigs, noun),
            self.idle_percent()
        )];
        if self.held > 0 {
            findings.push(format!("That includes {} that we hold back ourselves.", count(self.held, noun)));
        }
        let Wait { days, plans } = self.longest_wait;
        if days > 0 {
            let [mean, longest] = [self.mean_wait_days.round() as usize, days as usize].map(|days| count(days, "day"));
            findings.push(format!("The idle pigs have waited {mean} on average, and {longest} at the longest."));
        }
        if plans > 0 {
            findings.push(format!("At least one has already been left out of {}.", count(plans as usize, "plan")));
        }
        if self.incomplete > 0 {
            findings.push(format!(
                "A reading is missing from the certificates of {}.",
                count(self.incomplete, &format!("idle {noun}"))
            ));
        }
        findings.extend(self.blames.iter().map(|blame| blame.describe(problem)));
        if self.blames.is_empty() && self.incomplete + self.held < self.idle_pigs {
            findings.push(
                "No constituent is to blame: these pigs are left over by weight, price or the orders.".to_owned(),
            );
        }
        findings
    }

    /// What to ask for, and what it would bring.
    pub fn request(&self, problem: &Problem) -> Option<[String; 2]> {
        match &self.proposal {
            Some(proposal) => Some(proposal.describe(problem)),
            None if self.tried => Some([
                "No change of specification is proposed.".to_owned(),
                "Tighter limits on the worst constituents, within what this source delivers, gained nothing."
                    .to_owned(),
            ]),
            None => None,
        }
    }
}

impl Blame {
    fn describe(&self, problem: &Problem) -> String {
        let (stock, alloy) = (problem.inventory(), &problem.alloy(self.alloy).name);
        let scale = Scale::share(stock, self.column);
        let typed = problem.alloy(self.alloy).figure(self.limit).map(|limit| scale.exact(limit).to_string());
        let typed = typed.and_then(|limit| Some(limit.split_once('.')?.1.len())).unwrap_or(0);
        let mean = scale.number(self.mean);
        format!(
            "{} is too {} in {}, at {} on average. Alloy {alloy} has {}.",
            stock.constituents[self.column].name,
            if self.side == Side::Max { "high" } else { "low" },
            count(self.pigs, &format!("idle {}", piece_noun(stock))),
            scale.label(&format!("{mean:.*}", places_for(mean, 3).max(typed + 1))),
            limit_text(problem, self.alloy, self.limit)
        )
    }
}

impl Proposal {
    fn describe(&self, problem: &Problem) -> [String; 2] {
        let (stock, asked) = (problem.inventory(), self.specification);
        let scale = Scale::share(stock, asked.column);
        let figure = scale.label(&scale.exact(asked.figure).to_string());
        let bound = if asked.side == Side::Max { "at most" } else { "at least" };
        let proof = self.gain.assurance();
        [
            format!("Ask for {} of {bound} {figure} in every pig.", stock.constituents[asked.column].name),
            format!(
                "Of its {}, that is met by {} already. We planned again as if the rest had just met it. The result: {}.{proof}",
                count(asked.pigs + asked.meeting, piece_noun(stock)),
                asked.meeting,
                self.gain.describe(problem)
            ),
        ]
    }
}

fn percent(part: f64, whole: f64) -> String {
    format!("{:.1}", 100.0 * part / whole)
}
