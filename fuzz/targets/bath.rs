//! Any bytes as a spectrometer's file.
#![no_main]

use ingot_blend::import::{Choices, read_bath};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Some(read) = ingot_blend_fuzz::accepted(read_bath("file", file, &Choices::default())) else { return };
    let bath = read.table;
    assert!(!bath.weight.is_negative() && bath.readings.len() == bath.constituents.len());
    assert!(
        bath.readings.iter().filter_map(|reading| reading.ends()).all(|[low, high]| !low.is_negative() && low <= high)
    );
});
