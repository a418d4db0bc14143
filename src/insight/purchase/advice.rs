//! A purchase in a buyer's words.

use super::{Offer, Origin, Purchase, Shopping};
use crate::{
    model::{Problem, Reading},
    report::{Scale, count, dose_text, list},
    solve::Shortfall,
};

impl Shopping {
    /// Which orders are short, and whether buying helps.
    pub fn summary(&self, problem: &Problem) -> String {
        let lack = |order: &Shortfall| {
            format!("{} of {}", count((order.ordered - order.made) as usize, "ingot"), problem.alloy(order.alloy).name)
        };
        let short =
            format!("The best plan found is short by {}.", list(&self.shortfalls.iter().map(lack).collect::<Vec<_>>()));
        match &self.purchase {
            _ if self.shortfalls.is_empty() => {
                "The best plan found fills every order, so nothing need be bought.".into()
            }
            Some(purchase) if purchase.is_empty() => {
                format!("{short} A longer search fills more, with nothing bought.")
            }
            Some(_) => short,
            None => format!("{short} No purchase was found that fills more: look at the limits and the orders."),
        }
    }
}

impl Purchase {
    fn is_empty(&self) -> bool {
        self.pigs.is_empty() && self.materials.is_empty()
    }

    /// For each thing to buy: how much, and of what chemistry.
    pub fn lines(&self, problem: &Problem) -> Vec<[String; 2]> {
        let pigs = self.pigs.iter().map(|(offer, pieces)| [offer.order(problem, *pieces), offer.chemistry(problem)]);
        let materials =
            self.materials.iter().map(|&dose| [format!("Buy {}.", dose_text(problem, dose)), String::new()]);
        pigs.chain(materials).collect()
    }

    /// What planning with it showed.
    pub fn check(&self) -> String {
        let result = match self.short_after {
            0 => "every order is filled".to_owned(),
            short => format!("the orders are still {} short", count(short as usize, "ingot")),
        };
        let need = if self.is_needed { " No plan fills them without a purchase." } else { "" };
        format!("Checked by planning with just that: {result}.{need}")
    }
}

impl Offer {
    fn order(&self, problem: &Problem, pieces: u32) -> String {
        let (scale, weight) = (Scale::weight(problem.inventory()), self.pig.weight.to_f64());
        let like = match &self.origin {
            Origin::Source(Some(name)) => format!("like the usual one from {name}"),
            Origin::Source(None) => "like the usual one in stock".to_owned(),
            Origin::Grade(alloy) => format!("made to the middle of {}", problem.alloy(*alloy).name),
        };
        let in_all = if pieces > 1 {
            format!(": {} in all", scale.with_unit(weight * f64::from(pieces)))
        } else {
            String::new()
        };
        format!("Buy {} of {}, {like}{in_all}.", count(pieces as usize, "pig"), scale.with_unit(weight))
    }

    fn chemistry(&self, problem: &Problem) -> String {
        let stock = problem.inventory();
        let share = |(column, reading): (usize, &Reading)| {
            let scale = Scale::share(stock, column);
            let [low, high] = reading.ends()?.map(|end| scale.exact(end).to_string());
            let figure = match reading {
                Reading::Point(_) => high,
                Reading::Below(_) => format!("<{high}"),
                _ => format!("{low} to {high}"),
            };
            Some(format!("{} {}", stock.constituents[column].name, scale.label(&figure)))
        };
        self.pig.readings.iter().enumerate().filter_map(share).collect::<Vec<_>>().join(", ")
    }
}
