//! Any bytes as the inside of each kind of workbook, where no checksum stands in the fuzzer's way.
#![no_main]

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn compound(stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

libfuzzer_sys::fuzz_target!(|inside: &[u8]| {
    let file = match inside {
        [b'<', b's', ..] => zipped(&[("content.xml", inside)]),
        [b'<', ..] => zipped(&[
            ("xl/workbook.xml", br#"<sheet name="A" id="a"/>"#),
            ("xl/_rels/workbook.xml.rels", br#"<Relationship Id="a" Target="a.xml"/>"#),
            ("xl/sharedStrings.xml", inside),
            ("xl/styles.xml", inside),
            ("xl/a.xml", inside),
        ]),
        _ => compound(inside),
    };
    ingot_blend_fuzz::check(&file);
});
