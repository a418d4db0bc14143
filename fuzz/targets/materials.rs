//! Any bytes as a file of materials.
#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| ingot_blend_fuzz::check_materials(file));
