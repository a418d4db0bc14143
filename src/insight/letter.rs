//! The supplier report in a buyer's words.

use super::{Blame, Proposal, SourceReport, SupplierReport};
use crate::{
    model::{Problem, Side},
    report::{Scale, count, limit_text, places_for},
    workbench::Wait,
};

impl SupplierReport {
    pub fn summary(&self, problem: &Problem) -> String {
        let sum = |figure: fn(&SourceReport) -> f64| self.sources.iter().map(figure).sum::<f64>();
        let (idle, all) = (sum(|source| source.idle_weight), sum(|source| source.weight));
        let ingots = count(self.plan.ingots, "ingot");
        if idle == 0.0 {
            return format!("The best plan found makes {ingots} and leaves nothing idle, so no supplier need change.");
        }
        let pigs = count(self.sources.iter().map(|source| source.idle_pigs).sum(), "pig");
        let weight = Scale::weight(problem.inventory()).with_unit(idle);
        format!(
            "The best plan found makes {ingots} and leaves {pigs} idle, weighing {weight}: {} % of the stock.",
            percent(idle, all)
        )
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
        let mut findings = vec![format!(
            "Our best plan leaves {} of its {} idle, weighing {weight}: {} % by weight.",
            self.idle_pigs,
            count(self.pigs, "pig"),
            self.idle_percent()
        )];
        let Wait { days, plans } = self.longest_wait;
        if days > 0 {
            let [mean, longest] = [self.mean_wait_days.round() as usize, days as usize].map(|days| count(days, "day"));
            findings.push(format!("The idle pigs have waited {mean} on average, and {longest} at the longest."));
        }
        if plans > 0 {
            findings.push(format!("At least one has already been left out of {}.", count(plans as usize, "plan")));
        }
        if self.incomplete > 0 {
            findings
                .push(format!("A reading is missing from the certificates of {}.", count(self.incomplete, "idle pig")));
        }
        findings.extend(self.blames.iter().map(|blame| blame.describe(problem)));
        if self.blames.is_empty() && self.incomplete < self.idle_pigs {
            findings
                .push("No constituent is to blame: these pigs are left over by weight or by the orders.".to_owned());
        }
        findings
    }

    /// What to ask for, and what it would bring.
    pub fn request(&self, problem: &Problem) -> Option<[String; 2]> {
        match &self.proposal {
            Some(proposal) => Some(proposal.describe(problem)),
            None if self.tried => Some([
                "No change of specification is proposed.".to_owned(),
                "Planning again with a tighter limit on the worst constituents, one at a time, gained nothing."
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
            count(self.pigs, "idle pig"),
            scale.label(&format!("{mean:.*}", places_for(mean, 3).max(typed + 1))),
            limit_text(problem, self.alloy, self.limit)
        )
    }
}

impl Proposal {
    fn describe(&self, problem: &Problem) -> [String; 2] {
        let (stock, own) = (problem.inventory(), self.specification);
        let scale = Scale::share(stock, own.column);
        let figure = scale.label(&scale.exact(own.figure).to_string());
        let bound = if own.side == Side::Max { "at most" } else { "at least" };
        let proof = self.gain.assurance();
        [
            format!("Ask for {} of {bound} {figure} in every pig.", stock.constituents[own.column].name),
            format!(
                "We planned again as if the {} outside that figure had just met it. The result: {}.{proof}",
                count(own.pigs, "pig"),
                self.gain.describe(problem)
            ),
        ]
    }
}

fn percent(part: f64, whole: f64) -> String {
    format!("{:.1}", 100.0 * part / whole)
}
