//! Any text as a weight, and as a reading.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let cell = text.replace('"', "\"\"");
    ingot_blend_fuzz::check(format!("sep=;\nid;weight (lb)\nA;\"{cell}\"\n").as_bytes());
    ingot_blend_fuzz::check(format!("sep=;\nid;weight;Al;Pb (ppm)\nA;0.5;bal;\"{cell}\"\n").as_bytes());
});
