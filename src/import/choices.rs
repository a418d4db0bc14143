//! What a user may settle that the reader would otherwise work out, or ask.

use serde::{Deserialize, Serialize};

use crate::model::{ShareUnit, Side, WeightUnit};

/// The user's word on how to read one table. The default leaves everything to the reader.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Choices {
    /// A sheet's name, or its number from 1.
    pub sheet: Option<String>,
    /// The line of the headings, from 1; their column, when the table is turned.
    pub heading_row: Option<u32>,
    /// Whether each pig or alloy is a column.
    pub turned: Option<bool>,
    /// Settles figures such as `1,204`, which can be read two ways.
    pub decimal_mark: Option<DecimalMark>,
    /// The code page of a text file, by its usual label, such as `windows-1250`.
    pub encoding: Option<String>,
    /// What parts the cells of a text file: one ASCII character.
    pub separator: Option<char>,
    /// Leave out the rows that a filter or the user hid.
    pub skip_hidden: bool,
    /// The unit of weights that state none.
    pub weight_unit: Option<WeightUnit>,
    /// The unit of readings or limits that state none.
    pub share_unit: Option<ShareUnit>,
    /// What a limit is when neither its cell nor its heading says `min` or `max`.
    pub lone_limits: Option<Side>,
    /// Corrections to single columns.
    pub columns: Vec<ColumnChoice>,
}

/// How to read one column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ColumnChoice {
    /// The column's heading, or `#` and its number from 1.
    pub column: String,
    /// `label`, `constituent`, `ignore`, or the heading that it should have had: `id`, `weight`, `Si`, `Fe max`.
    pub role: Option<String>,
    /// Takes the place of any unit in the heading.
    pub unit: Option<Unit>,
}

impl Choices {
    /// The choice for a column, made blank if there is none yet.
    pub fn column(&mut self, column: &str) -> &mut ColumnChoice {
        let known = self.columns.iter().position(|choice| choice.column == column);
        let place = known.unwrap_or_else(|| {
            self.columns.push(ColumnChoice { column: column.to_owned(), ..ColumnChoice::default() });
            self.columns.len() - 1
        });
        &mut self.columns[place]
    }
}

/// What parts a figure's whole from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum DecimalMark {
    /// `1,204.5`
    Point,
    /// `1.204,5`
    Comma,
}

/// The unit of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    /// Of a pig or an ingot.
    Weight(WeightUnit),
    /// Of a constituent.
    Share(ShareUnit),
}
