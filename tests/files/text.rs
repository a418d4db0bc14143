//! Encodings, separators, line ends and quotation marks.

use ingot_blend::import::Choices;

use crate::support::*;

const TWO: &str = "id,weight,Si | A1,410.5,6.9 | A2,395,7.25";

#[test]
fn any_separator_and_line_end() {
    let files = [
        "id,weight,Si\nA1,410.5,6.9\nA2,395,7.25",
        "id,weight,Si\rA1,410.5,6.9\rA2,395,7.25\r",
        "id,weight,Si\r\r\nA1,410.5,6.9\r\r\nA2,395,7.25\n\n  \n,,\n\u{1A}",
        "\u{FEFF}id;weight;Si\nA1;410,5;6,9\nA2;395;7,25\n",
        "\u{FEFF}\"sep=|\"\nid|weight|Si\nA1|410,5|6,9\nA2|395|7,25\n",
        "id\tweight\tSi\t\nA1\t410,5\t6,9\t\nA2\t395\t7,25\t\n",
        "id,weight,Si\nA1,410.5,6.9,\nA2,395,7.25,\n",
        "Pig;Weight, kg;Si, %\nA1;410.5;6.9\nA2;395;7.25\n",
        "\"id\", \"weight\", \"Si\"\n\"A1\", \"410,5\", \"6,9\"\n\"A2\", \"395\", \"7,25\"\n",
        " ID , WEIGHT ,\u{A0}SI\n A1 , 410.5 , 6.9\n=\"A2\" , 395\u{200B} , 7.25 \n",
        "Pig no.   Net wt    Si\nA1        410.5     6.9\nA2        395       7.25\n",
        "id weight Si\nA1 410,5 6,9\nA2 395 7,25\n",
        "```\n| id | weight | Si |\n|----|---:|---|\n| A1 | 410.5 | 6.9 |\n| A2 | 395 | 7.25 |\n```\n",
        "id,\"weight\n(kg)\",Si,note\nA1,410.5,6.9,\"wet;\nsay \"\"dry\"\"\"\nA2,395,7.25,12\" pig\n",
        "Stock, as counted, on Monday, by the day shift\nid;weight;Si\nA1;410,5;6,9\nA2;395;7,25\n",
    ];
    assert_reads(pigs, &files.map(|file| (file, TWO)));
}

#[test]
fn unicode_with_or_without_its_mark() {
    let text = "id\tweight\tSi\r\nA1\t410.5\t6.9\r\nA2\t395\t7.25\r\n";
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        assert_eq!(pigs(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), TWO);
        assert_eq!(pigs(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), TWO);
    }
    assert_eq!(
        pigs(format!("\u{FEFF}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>()),
        TWO
    );
}

#[test]
fn legacy_code_pages() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
    let sources = [
        (WINDOWS_1252, "Gießerei Köln"),
        (WINDOWS_1252, "Fundición Ibérica"),
        (WINDOWS_1250, "Huta Łabędy Śląsk"),
        (WINDOWS_1251, "Уральский завод"),
        (SHIFT_JIS, "東京の工場"),
    ];
    for (encoding, source) in sources {
        let read = stock(encoding.encode(&format!("id,weight,source\nA1,410,{source}\nA2,395,{source}\n")).0);
        assert_eq!(read.table.pigs[0].labels, [source]);
        assert_says(&lines(&read.notices), encoding.name());
    }
    let stray = ["id,weight,note\nSüd-Köln-Görz,5,".as_bytes(), b"\xFF\n"].concat();
    assert_eq!(pigs(stray), "id,weight | Süd-Köln-Görz,5");
    let signs = WINDOWS_1252.encode("N° lot;Poids;Ag (‰)\nA1;1\u{A0}410,5;925–926\n").0;
    assert_eq!(pigs(signs), "id,weight,Ag | A1,1410.5,92.5-92.6");
    let mut choices = Choices::default();
    choices.encoding = Some("macintosh".into());
    assert_eq!(pigs_with(b"id,weight\nS\x9Fd,5\n", &choices), "id,weight | Süd,5");
}

#[test]
fn cells_that_may_have_shifted_are_refused() {
    assert_refuses(
        pigs,
        &[
            ("id,weight,Si\nA1,1,410.5,6.9\nA2,395,7.25\n", "line 2…4 cells under 3 headings"),
            ("id,weight,Si\nA1,410,6,9\nA2,395,7,25\n", "line 2…line 3"),
            ("id  weight  Si   Fe\nA1  410          0.1\nA2  395     7.2  0.2\n", "line 2…spaces"),
            ("id,weight,Si,Fe\nA1,410,6.9,0.1\nA2,39", "line 3…truncated"),
            ("id,weight,Si\nA1,410,6.9\n\"A2,395,7\n", "line 3…never closes"),
        ],
    );
    assert_says(&lines(&stock("id,weight,Si,Fe\nA1,410,6.9\nA2,395,7,0.1\n").notices), "fewer cells");
}

#[test]
fn lines_keep_their_numbers() {
    let file = "sep=;\r\nid;weight;note\r\n\r\nA1;410;\"two\r\nlines\"\r\nA2;x;\r\n";
    assert_says(&pigs(file), "line 6, column B (weight)");
}

#[test]
fn a_file_of_another_kind_is_named() {
    let files: [(&[u8], &str); 9] = [
        (b"", "empty"),
        (b"\xEF\xBB\xBF \r\n,,\r\n", "empty"),
        (b"id,weight,Si\n", "no pig"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1A\n", "picture"),
        (b"\xFF\xD8\xFF\xE0", "picture"),
        (b"PK\x03\x04\x14\0\0\0", "truncated"),
        (b"\x01\x02\x03\x04\x05\x06\x07\x08\x90\x91", "binary"),
        (b"<!DOCTYPE html><html><p>Sign in</p></html>", "web page"),
    ];
    files.iter().for_each(|(file, cause)| assert_says(&pigs(file), cause));
}

#[test]
fn a_quoted_cell_cannot_outvote_the_separator_of_the_headings() {
    let file = "id,weight\n\"A;990;LB;Si;6,8;1\",5\n";
    assert_eq!(pigs(file), one_line(file));
}
