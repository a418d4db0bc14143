//! A titled range with round ticks.

use ingot_blend::report::places_for;

const USUAL_TICKS: f64 = 6.0;
/// Room beyond the outermost figures, as a share of their range.
const MARGIN: f64 = 0.06;

#[derive(Clone, PartialEq)]
pub struct Axis {
    /// With its unit.
    pub title: String,
    pub low: f64,
    pub high: f64,
    least_step: f64,
}

impl Axis {
    /// Wide enough for all the finite figures.
    pub fn covering(title: String, figures: &[f64]) -> Self {
        let finite = || figures.iter().copied().filter(|figure| figure.is_finite());
        let [low, high] = [f64::min, f64::max].map(|pick| finite().reduce(pick).unwrap_or(0.0));
        let margin = match high - low {
            range if range > 1e-9 * high.abs() => MARGIN * range,
            _ if high == 0.0 => 1.0,
            _ => MARGIN * high.abs(),
        };
        Self { title, low: low - margin, high: high + margin, least_step: 0.0 }
    }

    /// For counts: its ticks are whole numbers.
    pub fn whole(self) -> Self {
        Self { least_step: 1.0, ..self }
    }

    /// Where a figure lies, from 0 at the low end to 1 at the high.
    pub fn share(&self, figure: f64) -> f64 {
        (figure - self.low) / (self.high - self.low)
    }

    pub fn figure(&self, share: f64) -> f64 {
        self.low + share * (self.high - self.low)
    }

    pub fn ticks(&self) -> Vec<(f64, String)> {
        let rough = ((self.high - self.low) / USUAL_TICKS).max(self.least_step);
        let power = libm::exp10(libm::log10(rough).floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|times| times * power >= 0.8 * rough).unwrap_or(10.0) * power;
        let (first, places) = ((self.low / step).ceil(), places_for(step * 1.001, 1));
        let figures = (0..20).map(|count| (first + f64::from(count)) * step + 0.0);
        figures
            .take_while(|&figure| figure <= self.high)
            .map(|figure| (figure, crate::locale::figure(format!("{figure:.places$}"))))
            .collect()
    }
}
