//! One column of a table, and the user's word on it.

use crate::import::{
    Choices, Unit,
    remark::letters,
    words::{Heading, Meaning, Stated, folded},
};

#[derive(Clone)]
pub struct Column {
    pub at: u32,
    /// The heading as the file has it.
    pub text: String,
    pub heading: Heading,
    /// It stands under a heading such as `Analysis`.
    pub is_grouped: bool,
    /// What it was read as, in the words of [`ColumnChoice::role`](crate::import::ColumnChoice::role).
    pub role: String,
    /// The unit that its figures were read in.
    pub unit: Option<Unit>,
}

impl Column {
    pub(super) fn new(at: u32, text: String, heading: Heading) -> Self {
        Self { at, text, heading, is_grouped: false, role: "ignore".into(), unit: None }
    }

    /// How a choice names this column whatever its heading.
    pub fn key(&self) -> String {
        format!("#{}", self.at + 1)
    }

    pub fn answers_to(&self, name: &str) -> bool {
        let same = |text: &str| !text.is_empty() && folded(text) == folded(name);
        let heading = Heading::parse(&self.text);
        // `Mg` is not meant for `Mg recovery`.
        name == self.key()
            || same(&self.text)
            || (same(&heading.name) && !matches!(heading.meaning, Meaning::Allowance(_)))
    }

    pub(super) fn obey(&mut self, choices: &Choices) {
        for choice in &choices.columns {
            if !self.answers_to(&choice.column) {
                continue;
            }
            if let Some(role) = &choice.role {
                self.heading = Heading { forced: true, ..self.in_role(role) };
            }
            self.heading.unit = choice.unit.map(Stated::Known).or(self.heading.unit);
            // A price for each tonne is no pig's cost, whatever it is called.
            if self.heading.meaning.is_money() {
                self.heading.weigh();
            }
        }
    }

    fn in_role(&self, role: &str) -> Heading {
        let found = self.heading.clone();
        let name = |name: &str| if name.is_empty() { format!("column {}", letters(self.at + 1)) } else { name.into() };
        match role {
            "ignore" => Heading { meaning: Meaning::Ignored, ..found },
            "label" => Heading::named(&name(&self.text), Meaning::Label),
            "constituent" | "result" => Heading { meaning: Meaning::Other, name: name(&found.name), ..found },
            "price by weight" => Heading { meaning: Meaning::Rate, ..found },
            _ => {
                let told = Heading::parse(role);
                let sided = told.name.is_empty() && told.side.is_some();
                Heading { unit: told.unit.or(found.unit), side: told.side, ..if sided { found } else { told } }
            }
        }
    }
}
