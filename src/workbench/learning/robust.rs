//! Statistics that one odd figure cannot sway: the median, and Tukey's biweight.

/// In median absolute deviations, about six standard deviations. A figure further out than this counts for nothing.
const BIWEIGHT_REACH: f64 = 9.0;
/// The standard error of a median of normal figures, over that of their mean.
const MEDIAN_TO_MEAN: f64 = 1.2533;

/// Zero for no figures.
pub fn median(figures: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = figures.collect();
    sorted.sort_by(f64::total_cmp);
    match sorted.len() {
        0 => 0.0,
        count => f64::midpoint(sorted[(count - 1) / 2], sorted[count / 2]),
    }
}

/// The standard deviation, as the biweight scale of Mosteller and Tukey. The median absolute deviation alone would do,
/// but among a dozen figures one more can move it by half.
pub fn deviation(figures: &[f64]) -> f64 {
    let middle = median(figures.iter().copied());
    let reach = BIWEIGHT_REACH * median(figures.iter().map(|figure| (figure - middle).abs()));
    let near = figures.iter().map(|figure| (figure - middle) / reach).map(|u| u * u).filter(|square| *square < 1.0);
    let (mut count, mut spread, mut weight) = (0.0, 0.0, 0.0);
    for square in near {
        let taper = (1.0 - square) * (1.0 - square);
        count += 1.0;
        spread += square * taper * taper;
        weight += (1.0 - square) * (1.0 - 5.0 * square);
    }
    if count < 2.0 { 0.0 } else { reach * count * (spread / (count - 1.0)).sqrt() / weight }
}

/// Whether three or more figures lie to one side of zero by more than chance would give about one time in fifty.
pub fn is_biased(figures: &[f64]) -> bool {
    let count = figures.len() as f64;
    // As with Student's t, a scatter that is known from few figures calls for a higher bar.
    let errors = 2.4 + 4.0 / (count - 2.0);
    median(figures.iter().copied()).abs() > errors * MEDIAN_TO_MEAN * deviation(figures) / count.sqrt()
}
