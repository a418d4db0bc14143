//! The habits of the programs that write workbooks.

use ingot_blend::import::Choices;

use crate::{
    support::*,
    workbooks::{compound, record, xlsx, zipped},
};

const ONE_PIG: &str = "id,weight,Si | 1,498,7.5";
const ID_AND_WEIGHT: &str = "<c><v>1</v></c><c><v>498</v></c>";

fn text(text: &str) -> String {
    format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#)
}

/// A sheet of one pig, with this cell for its silicon.
fn sheet(silicon: &str) -> String {
    format!("<w><row>{}</row><row>{ID_AND_WEIGHT}{silicon}</row></w>", ["id", "weight", "Si"].map(text).concat())
}

fn links(links: &[[&str; 3]]) -> String {
    let link =
        |[id, kind, target]: &[&str; 3]| format!(r#"<Relationship Id="{id}" Type="a/{kind}" Target="{target}"/>"#);
    links.iter().map(link).collect()
}

#[test]
fn the_relationships_of_a_package_lead_to_its_parts() {
    let sheet = sheet("<c><v>7.5</v></c>");
    for (workbook, of_workbook, target, part) in [
        ("book/main.xml", "book/_rels/main.xml.rels", "s.xml", "book/s.xml"),
        ("wb.xml", "_rels/wb.xml.rels", "./data/s.xml", "data/s.xml"),
        ("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "../xl/sheets/../s.xml", "xl/s.xml"),
        ("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "..\\Data\\My%20sheet.xml", "data/my sheet.xml"),
    ] {
        let file = zipped(&[
            ("_rels/.rels", &links(&[["w", "officeDocument", workbook]])),
            (workbook, r#"<sheet name="Lost" r:id="x"/><sheet name="Macro" r:id=""/><sheet name="A" r:id="a"/>"#),
            (of_workbook, &links(&[["a", "worksheet", target], ["x", "worksheet", "gone.xml"]])),
            (part, &sheet),
        ]);
        assert_eq!(pigs(&file), ONE_PIG, "{target}");
        assert_says(&lines(&stock(file).notices), "sheet \"Lost\": the workbook lists this sheet");
    }
}

#[test]
fn a_formula_that_nothing_has_calculated_is_refused() {
    let read = |setting: &str, cell: &str| {
        pigs(zipped(&[
            ("xl/workbook.xml", &format!(r#"<sheet name="A" r:id="a"/>{setting}"#)),
            ("xl/_rels/workbook.xml.rels", &links(&[["a", "worksheet", "a.xml"]])),
            ("xl/a.xml", &sheet(cell)),
        ]))
    };
    let of_script = r#"<calcPr fullCalcOnLoad="1"/>"#;
    assert_says(&read(of_script, "<c><f>B2/2</f><v>0</v></c>"), "column C (Si): the cell is a formula with no saved");
    assert_says(&read("", "<c><f>B2/2</f></c>"), "calculate it, and save it");
    assert_eq!(read(of_script, "<c><f>B2/2</f><v>7.5</v></c>"), ONE_PIG);
    assert_eq!(read("", "<c><f>B2-B2</f><v>0</v></c>"), "id,weight,Si | 1,498,0");
    assert_eq!(read(of_script, "<c><v>0</v></c>"), "id,weight,Si | 1,498,0");
}

/// An XLS workbook with these records before its one sheet, and these in it.
fn xls(before: &[u8], cells: &[Vec<u8>]) -> Vec<u8> {
    let (begin, end) = (record(0x809, &[0, 6]), record(0x0A, &[]));
    let offset = (begin.len() + 13 + before.len() + end.len()) as u8;
    let sheet = record(0x85, &[offset, 0, 0, 0, 0, 0, 1, 0, b'A']);
    compound("Workbook", &[&begin, &sheet, before, &end, &begin, &cells.concat(), &end].concat())
}

fn label(row: u8, column: u8, text: &str) -> Vec<u8> {
    record(0x204, &[&[row, 0, column, 0, 0, 0, text.len() as u8, 0, 0], text.as_bytes()].concat())
}

#[test]
fn an_xls_formula_with_no_result_is_refused_unless_it_asks_for_none() {
    let read = |tokens: &[u8]| {
        let formula = record(0x06, &[&[1, 0, 1, 0, 0, 0, 3, 0, 0, 0, 0, 0, 0xFF, 0xFF], tokens].concat());
        pigs(xls(&[], &[label(0, 0, "weight"), label(0, 1, "cost"), label(1, 0, "498"), formula]))
    };
    assert_says(&read(&[0x1E, 5, 0]), "no saved result");
    assert_eq!(read(&[0x17, 0, 0]), "id,weight | 1,498");
}

#[test]
fn a_cell_with_a_value_and_a_text_is_read_once() {
    for cell in [r#"<c t="inlineStr"><v>7.5</v><is><t>7.5</t></is></c>"#, "<c><is><t>7.50</t></is><v>7.5</v></c>"] {
        assert_eq!(pigs(xlsx(&format!("<row>{ID_AND_WEIGHT}{cell}</row>"), "")), ONE_PIG);
    }
}

/// Excel's XML of 2003. Style `p` is a percentage, and `c` its child.
fn old_xml(table: &str, columns: &str, row: &str, silicon: &str) -> String {
    let cell = |text: &str| format!(r#"<Cell ss:StyleID="g"><Data ss:Type="String">{text}</Data></Cell>"#);
    format!(
        r#"<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles><Style ss:ID="g"/>
        <Style ss:ID="p"><NumberFormat ss:Format="0.0%"/></Style><Style ss:ID="c" ss:Parent="p"><Font/></Style></Styles>
        <Worksheet ss:Name="A"><Table {table}>{columns}<Row>{}</Row><Row {row}>{}{silicon}</Row></Table></Worksheet></Workbook>"#,
        ["id", "weight", "Si"].map(cell).concat(),
        ["1", "498"].map(cell).concat(),
    )
}

#[test]
fn a_cell_of_old_xml_inherits_its_format() {
    let fraction = |style: &str| format!(r#"<Cell {style}><Data ss:Type="Number">0.075</Data></Cell>"#);
    let (bare, percent) = (fraction(""), r#"ss:StyleID="p""#);
    for file in [
        old_xml(percent, "", "", &bare),
        old_xml("", r#"<Column ss:Index="3" ss:StyleID="p"/>"#, "", &bare),
        old_xml("", r#"<Column/><Column ss:Span="4" ss:StyleID="c"/>"#, "", &bare),
        old_xml("", "", percent, &bare),
        old_xml("", "", "", &fraction(r#"ss:StyleID="c""#)),
    ] {
        assert_eq!(pigs(&file), ONE_PIG, "{file}");
    }
    assert_says(&pigs(old_xml(percent, "", "", &fraction(r#"ss:StyleID="g""#))), "498,0.075");
}

fn page(silicon: &str) -> String {
    format!("<html><table><tr><td>id<td>weight<td>Si<tr><td>1<td>498{silicon}</td></table></html>")
}

#[test]
fn a_web_page_keeps_the_true_figure_behind_the_rounded_one() {
    for cell in [
        r#"<td class=xl24 x:num="7.5">8"#,
        "<td x:num='7.4999999999999997E-2'>8%",
        "<td x:num>7.5",
        r#"<td sdval="7.5" sdnum="1031;0;0">8"#,
        r#"<td x:num="7.5">####"#,
    ] {
        assert_eq!(pigs(page(cell)), ONE_PIG, "{cell}");
    }
}

#[test]
fn a_raised_mark_is_no_part_of_its_figure() {
    let runs =
        r#"<c t="inlineStr"><is><r><t>7.5</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2)</t></r></is></c>"#;
    let content = r#"<style name="T"><text-properties text-position="super 58%"/></style><spreadsheet><table name="A">
        <table-row><table-cell><p>weight</p></table-cell><table-cell><p>Si</p></table-cell></table-row><table-row>
        <table-cell><p>498<span style-name="T">1</span></p></table-cell><table-cell><p>7.5</p></table-cell>
        </table-row></table></spreadsheet>"#;
    let fonts = [record(0x31, &[0; 10]), record(0x31, &[0, 0, 0, 0, 0, 0, 0, 0, 1, 0])].concat();
    let strings = record(0xFC, b"\0\0\0\0\x01\0\0\0\x04\0\x08\x01\x007.51\x03\0\x01\0");
    let cells =
        [label(0, 0, "weight"), label(0, 1, "Si"), label(1, 0, "498"), record(0xFD, &[1, 0, 1, 0, 0, 0, 0, 0, 0, 0])];
    for file in [
        xlsx(&format!("<row>{ID_AND_WEIGHT}{runs}</row>"), ""),
        xls(&[fonts, strings].concat(), &cells),
        zipped(&[("content.xml", content)]),
        old_xml("", "", "", r#"<Cell><ss:Data ss:Type="String">7.5<Sup>1</Sup></ss:Data></Cell>"#).into(),
        page("<SUP><a href=#n>1</a></SUP><td>7.5<sup>a, b</sup>").into(),
        page("<td>7.5<span style='vertical-align: super'>3</span>").into(),
        page("<td>7.5&sup2;").into(),
        "id,weight¹,Si²\n1,498³,7.5⁽⁴⁾".into(),
    ] {
        assert_eq!(pigs(&file), ONE_PIG, "{}", String::from_utf8_lossy(&file));
    }
    let scaled = "<table><tr><td>weight<td>Si (10<sup>-3</sup> %)<tr><td>498<td>7500</td></table>";
    assert_eq!(pigs(scaled), ONE_PIG);
    assert_says(&pigs(page("<td>7.5 × 10<sup>-3</sup>")), "refused");
}

#[test]
fn a_web_archive_gives_its_table() {
    let archive = |encoding: &str, body: &str| {
        format!(
            "MIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\tboundary=\"=_B\"\r\n\r\n--=_B\r\n\
             Content-Type: text/html\r\n\r\n<html><frameset></frameset></html>\r\n--=_B\r\n\
             Content-Transfer-Encoding: {encoding}\r\nContent-Type: text/html; charset=\"windows-1252\"\r\n\r\n\
             {body}\r\n--=_B--\r\n"
        )
    };
    let quoted = "<table><tr><td>N=B0 de lot<td>Poids<td>Si<tr><td>1<td>4=\r\n98<td x:num=3D\"7.5\">8</td></table>";
    let base64 = "PHRhYmxlPjx0cj48dGQ+TWFzczx0ZD5TaTx0cj48dGQ+\r\nNDk4PHRkPjcuNTwvdGFibGU+";
    for file in [archive("quoted-printable", quoted), archive("base64", base64), archive("8bit", &page("<td>7.5"))] {
        assert_eq!(pigs(&file), ONE_PIG, "{file}");
    }
}

#[test]
fn a_bare_sheet_of_an_old_excel_is_to_be_saved_again() {
    for begin in [record(9, &[2, 0, 16, 0]), record(0x209, &[0; 6]), record(0x409, &[0; 6]), record(0x809, &[0; 8])] {
        assert_says(&pigs([begin, record(0x0A, &[])].concat()), "save it as XLSX");
    }
}

#[test]
fn a_few_east_asian_words_are_read_rightly_or_asked_about() {
    for (encoding, ids) in [
        (encoding_rs::GBK, ["铝锭", "铜块", "东区", "样品", "一号"]),
        (encoding_rs::EUC_KR, ["잉곳", "알루미늄", "시료", "가", "동괴"]),
        (encoding_rs::BIG5, ["鋁錠", "銅塊", "東區", "樣品", "一號"]),
        (encoding_rs::SHIFT_JIS, ["アルミ", "地金", "試料", "インゴット", "東"]),
    ] {
        for id in ids {
            let text = format!("id,weight\n{id}1,5\n{id}2,6\n");
            let (file, right) = (encoding.encode(&text).0, one_line(&text));
            let read = pigs(&file);
            assert!(read == right || read.contains("does not show its encoding"), "{id}: {read}");
            let mut choices = Choices::default();
            choices.encoding = Some(encoding.name().into());
            assert_eq!(pigs_with(&file, &choices), right);
        }
    }
}
