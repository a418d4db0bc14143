//! Any first line as a limit's heading, and the rest as its cell.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = text.replace('"', "\"\"");
    let (heading, cell) = text.split_once('\n').unwrap_or((&text, "1 max"));
    let file = format!("sep=;\nid;weight;Si;Mn;S\nA;1;2;3;4\n\nalloy;weight;\"{heading}\"\nX;1-2;\"{cell}\"\n");
    ingot_blend_fuzz::check(file.as_bytes());
});
