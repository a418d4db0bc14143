//! Raised text: a footnote's mark, which must not join the figure before it, or the exponent of a power of ten.

/// Adds a raised run to a cell's text, in raised characters where it means something and not at all elsewhere.
pub fn append_raised(text: &mut String, run: &str) {
    let before = text.strip_suffix("10");
    let is_exponent =
        before.is_some_and(|before| !before.ends_with(|c: char| c.is_ascii_digit() || c == '.' || c == ','));
    if is_exponent || text.ends_with('⁻') || text.is_empty() {
        let raised =
            |c: char| "0123456789-".find(if c == '−' { '-' } else { c }).and_then(|at| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(at));
        text.extend(run.chars().take(8).filter_map(raised));
    }
}
