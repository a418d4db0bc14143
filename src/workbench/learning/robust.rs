//! Statistics that one odd figure cannot sway: the median, and the median absolute deviation (MAD).

/// Turns the MAD of normal figures into their standard deviation.
const MAD_TO_DEVIATION: f64 = 1.4826;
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

/// The standard deviation, from the MAD. The MAD of few figures runs low, which Croux and Rousseeuw's factor corrects.
pub fn deviation(figures: &[f64]) -> f64 {
    let (middle, count) = (median(figures.iter().copied()), figures.len() as f64);
    MAD_TO_DEVIATION * median(figures.iter().map(|figure| (figure - middle).abs())) * count / (count - 0.8)
}

/// Whether three or more figures lie to one side of zero by more than chance would give about one time in fifty.
pub fn is_biased(figures: &[f64]) -> bool {
    let count = figures.len() as f64;
    // As with Student's t, a scatter that is known from few figures calls for a higher bar.
    let errors = 2.4 + 4.0 / (count - 2.0);
    median(figures.iter().copied()).abs() > errors * MEDIAN_TO_MEAN * deviation(figures) / count.sqrt()
}
