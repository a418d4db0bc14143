//! Any bytes as a whole file.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| ingot_blend_fuzz::check(file));
