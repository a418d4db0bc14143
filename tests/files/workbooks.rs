//! XLSX, XLS and ODS. The three fixtures hold one untidy workbook, each written by another program.

use std::io::{Cursor, Write};

use ingot_blend::{
    export::clean_csv,
    import::{Book, Choices, needs_full_reader},
};
use zip::{ZipWriter, write::SimpleFileOptions};

use crate::support::*;

const YARDS: [&[u8]; 3] = [
    include_bytes!("../fixtures/yard.xlsx"),
    include_bytes!("../fixtures/yard.xls"),
    include_bytes!("../fixtures/yard.ods"),
];

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(*name, SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// A workbook with these rows under the headings `id`, `weight` and `Si`. Style 1 is a percentage, and 2 a date.
pub fn xlsx(rows: &str, after: &str) -> Vec<u8> {
    let headings = r#"<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>Si</t></is></c></row>"#;
    zipped(&[
        ("xl/workbook.xml", r#"<x:workbook><x:sheets><x:sheet name="A" r:id="a"/></x:sheets></x:workbook>"#),
        ("xl/_rels/workbook.xml.rels", r#"<Relationships><Relationship Id="a" Target="/xl/A.xml"/></Relationships>"#),
        (
            "xl/sharedStrings.xml",
            "<sst><si><t>id</t><rPh><t>x</t></rPh></si><si><r><t>wei</t></r><r><t>ght</t></r></si></sst>",
        ),
        ("xl/styles.xml", r#"<s><cellXfs><xf/><xf numFmtId="10"/><xf numFmtId="16"/></cellXfs></s>"#),
        ("xl/a.xml", &format!("<worksheet><sheetData>{headings}{rows}</sheetData>{after}</worksheet>")),
    ])
}

fn row(id: u32, weight: &str, silicon: &str) -> String {
    format!("<row><c><v>{id}.0</v></c>{weight}{silicon}</row>")
}

pub fn compound(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

pub fn record(kind: u16, body: &[u8]) -> Vec<u8> {
    [&kind.to_le_bytes()[..], &(body.len() as u16).to_le_bytes(), body].concat()
}

#[test]
fn formats_merges_and_sheets_read_alike_in_every_kind_of_workbook() {
    for file in YARDS {
        let read = stock(file);
        assert_eq!(
            clean_csv(&read.table),
            "id,weight,Si,Fe,Supplier,Received\n0007,410.5,6.9,0.3,Nord,2026-03-06\n\
             0012,395,7.25,<0.01,Nord,2026-03-07\n0130,1402.25,7,0.125,Süd,2026-03-08\n"
        );
        for notice in ["from sheet \"Yard\"", "1 hidden row", "line 9 \"Total\"", "line 2 \"Pigs in the yard\""] {
            assert_says(&lines(&read.notices), notice);
        }
        assert_eq!(
            limits(file),
            "alloy,value,weight min (kg),weight max (kg),Si min,Si max,Fe max | X1,1,800,900,6.5,7.5,0.3"
        );
        assert!(needs_full_reader(file) && Book::open_text("file", file, &Choices::default()).is_err());
    }
}

#[test]
fn hidden_rows_can_be_left_out_and_a_sheet_chosen() {
    for file in YARDS {
        let mut choices = Choices::default();
        (choices.skip_hidden, choices.sheet) = (true, Some("2".into()));
        assert_eq!(pigs_with(file, &choices), "id,weight,Si,Fe | 0007,410.5,6.9,0.3 | 0130,1402.25,7,0.125");
        choices.sheet = Some("Cellar".into());
        assert_says(&pigs_with(file, &choices), "the sheets are \"Notes\", \"Yard\" and \"Limits\"");
    }
}

#[test]
fn a_cell_means_what_the_sheet_shows() {
    let weight = "<c><v>1.204</v></c>";
    let cells = [
        (r#"<c s="1"><v>7.0999999999999994E-2</v></c>"#, "1,1.204,7.1"),
        (r#"<c t="str"><f>A1</f><v>&lt;0,5</v></c>"#, "1,1.204,<0.5"),
        (r#"<c t="e"><v>#DIV/0!</v></c>"#, "id,weight,Si | 1,1.204,"),
        (r#"<c s="2"><v>46149</v></c>"#, "is a date"),
        (r#"<c s="1" t="inlineStr"><is><t>0.075</t></is></c>"#, "text under a percent format"),
        ("<c><f>A1</f><v/></c>", "no saved result"),
        ("<c><v>1e300</v></c>", "past the limit"),
    ];
    cells.iter().for_each(|(cell, read)| assert_says(&pigs(xlsx(&row(1, weight, cell), "")), read));
    let lost_format = row(1, weight, cells[0].0) + &row(2, weight, "<c><v>0.068</v></c>");
    assert_says(&pigs(xlsx(&lost_format, "")), "line 3, column C (Si): \"0.068\" has no percent format");
    let shared_weight = row(1, weight, weight) + &row(2, "<c/>", weight);
    assert_says(&pigs(xlsx(&shared_weight, r#"<mergeCell ref="B2:B3"/>"#)), "merged over several pigs");
}

#[test]
fn an_xls_string_may_change_its_width_where_its_record_continues() {
    let begin = record(0x809, &[0, 6]);
    let strings =
        [record(0xFC, b"\0\0\0\0\x01\0\0\0\x06\0\0wei"), record(0x3C, b"\x01g\0h\0t\0"), record(0x0A, &[])].concat();
    let offset = (begin.len() + 13 + strings.len()) as u8;
    let sheet = record(0x85, &[offset, 0, 0, 0, 0, 0, 1, 0, b'A']);
    let formula = record(0x06, &[&[1, 0, 0, 0, 0, 0][..], &2.5f64.to_le_bytes()].concat());
    let cells = [formula, record(0xFD, &[0; 10]), record(0x0A, &[])].concat();
    assert_eq!(
        pigs(compound("Workbook", &[begin.clone(), sheet, strings, begin, cells].concat())),
        "id,weight | 1,2.5"
    );
}

#[test]
fn web_pages_and_old_xml_that_are_called_xls() {
    let page = "<html><body><table><tr><th rowspan=2>Lot<th rowspan=\"2\">Weight<br>(kg)<th colspan='2'>ppm</tr>\
                <tr><th>Pb<th>Sn<tr><td><b>A&amp;1</b><td>1&nbsp;410,5<td>&lt;10<td>< 20</td></tr></table></body></html>";
    assert_eq!(pigs(page), "id,weight,Pb,Sn | A&1,1410.5,<0.001,<0.002");
    let xml = r#"<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
        <Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style></Styles><Worksheet ss:Name="A"><Table>
        <Row><Cell><Data ss:Type="String">Mass</Data></Cell><Cell ss:Index="3"><Data ss:Type="String">Si</Data></Cell></Row>
        <Row><Cell><Data ss:Type="Number">410</Data></Cell><Cell/><Cell ss:StyleID="p"><Data ss:Type="Number">0.07</Data></Cell></Row>
        </Table></Worksheet></Workbook>"#;
    assert_eq!(pigs(xml), "id,weight,Si | 1,410,7");
}

#[test]
fn locked_damaged_and_foreign_files_say_so() {
    let locked = [
        compound("EncryptedPackage", b"secret"),
        compound("Workbook", &[record(0x809, &[0, 6]), record(0x2F, &[0; 6])].concat()),
        zipped(&[("content.xml", "?"), ("META-INF/manifest.xml", "<m><manifest:encryption-data/></m>")]),
    ];
    locked.iter().for_each(|file| assert_says(&pigs(file), "password"));
    for file in YARDS {
        assert_says(&pigs(&file[..file.len() / 2]), "truncated");
    }
    assert_says(&pigs(xlsx("<row><c><v>1", "")), "truncated");
    assert_says(&pigs(zipped(&[("word/document.xml", "<a/>")])), "Word document");
    assert_says(&pigs(zipped(&[("stock.csv", "id")])), "ZIP archive");
}
