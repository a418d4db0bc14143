//! Ingots by their numbers, in words.

use super::{count, list};

/// Past this many runs of numbers, a list of them is of no use.
const MOST_RUNS: usize = 12;

/// `ingot 4`, or `ingots 2, 5 and 11 to 14`.
pub fn ingot_numbers(numbers: &[u32]) -> String {
    let mut numbers = numbers.to_vec();
    numbers.sort_unstable();
    let words = |run: &[u32]| match run {
        [first, _, .., last] => vec![format!("{first} to {last}")],
        _ => run.iter().map(u32::to_string).collect(),
    };
    let runs: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).flat_map(words).collect();
    match numbers[..] {
        [only] => format!("ingot {only}"),
        _ if runs.len() > MOST_RUNS => count(numbers.len(), "ingot"),
        _ => format!("ingots {}", list(&runs)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_in_a_row_make_a_range() {
        assert_eq!(ingot_numbers(&[4]), "ingot 4");
        assert_eq!(ingot_numbers(&[13, 2, 3, 11, 12, 7]), "ingots 2, 3, 7 and 11 to 13");
    }
}
