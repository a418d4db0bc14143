//! Any bytes as a project file. One that opens must save, and open again as it was.
#![no_main]

use ingot_blend::project::{read, write};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(work) = read(file) else { return };
    let saved = write(&work);
    let again = read(saved.as_bytes()).unwrap_or_else(|error| panic!("{saved}\n{error}"));
    assert_eq!(write(&again), saved);
});
