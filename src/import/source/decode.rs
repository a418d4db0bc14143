//! From bytes to text.

use std::{borrow::Cow, collections::BTreeSet};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, WINDOWS_1252};

use crate::import::remark::quoted;

pub const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// With fewer different characters than this, the detector cannot tell Chinese from Korean.
const ENOUGH_CHARACTERS: usize = 20;
/// Aluminium, ingot, steel, iron, other metals, lot, furnace, weight, works, store and number, in each script.
const CHINESE_WORDS: &str = "铝 锭 钢 铁 铜 锌 铅 锡 镁 硅 批 炉 重量 厂 仓库 编号 合金";
const KOREAN_WORDS: &str = "알루미늄 잉곳 중량 무게 번호 로트 공장 창고 합금 금속";

/// The code page that a web page or an XML file names for itself, if it is one that we know.
pub fn declared(bytes: &[u8]) -> Option<&str> {
    let start = bytes[..bytes.len().min(2000)].utf8_chunks().next()?.valid().trim_start();
    let lower = Some(start.to_ascii_lowercase()).filter(|start| start.starts_with('<'))?;
    let at = ["charset=", "encoding="].iter().find_map(|name| Some(lower.find(name)? + name.len()))?;
    let label = start[at..].trim_start_matches(['"', '\'']).split(['"', '\'', ' ', ';', '>']).next()?;
    // This is asked only of text that has proved not to be Unicode.
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.output_encoding() != UTF_8)
        .map(|_| label)
}

/// UTF-8, UTF-16 or UTF-32; none for a legacy code page.
pub fn unicode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    if let Some((width, big_endian)) = wide_form(bytes) {
        let unit = |bytes: &[u8]| {
            let next = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
            if big_endian { bytes.iter().fold(0, next) } else { bytes.iter().rev().fold(0, next) }
        };
        let units = bytes.chunks_exact(width).map(unit);
        let unknown = char::REPLACEMENT_CHARACTER;
        return Some(Cow::Owned(if width == 2 {
            char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.unwrap_or(unknown)).collect()
        } else {
            units.map(|unit| char::from_u32(unit).unwrap_or(unknown)).collect()
        }));
    }
    std::str::from_utf8(bytes).ok().map(Cow::Borrowed)
}

/// The bytes to a character and their order, by the byte-order mark or else by where the zeros fall.
pub fn wide_form(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => return Some((4, false)),
        [0, 0, 0xFE, 0xFF, ..] => return Some((4, true)),
        [0xFF, 0xFE, ..] => return Some((2, false)),
        [0xFE, 0xFF, ..] => return Some((2, true)),
        _ => {}
    }
    let start = &bytes[..bytes.len().min(2000)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) * 4 > start.len() && even.min(odd) * 40 <= start.len()).then_some((2, even > odd))
}

/// Text in the named code page, or in the likeliest; with that code page's name.
pub fn legacy(bytes: &[u8], label: Option<&str>) -> Result<(String, &'static str), String> {
    let bytes = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    let encoding = match label {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| format!("{} is no known encoding; try windows-1252 or utf-8", quoted(label)))?,
        None => east_asian(bytes, likeliest(bytes))?,
    };
    Ok((encoding.decode(bytes).0.into_owned(), encoding.name()))
}

fn likeliest(bytes: &[u8]) -> &'static Encoding {
    // One stray byte does not make a file of UTF-8 anything else.
    let chunks = || bytes.utf8_chunks().take(1000);
    let sound: usize = chunks().map(|chunk| chunk.valid().bytes().filter(|byte| *byte >= 0xC0).count()).sum();
    if sound > 2 * chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return UTF_8;
    }
    // Figures tell the detector nothing, and it is slow.
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let mut foreign = 0;
    for line in lines.take(500) {
        let line = &line[..line.len().min(2000)];
        foreign += line.iter().filter(|byte| !byte.is_ascii() && !is_western_sign(**byte)).count();
        detector.feed(line, false);
        detector.feed(b"\n", false);
    }
    detector.feed(b"", true);
    if foreign == 0 { WINDOWS_1252 } else { detector.guess(None, Utf8Detection::Deny) }
}

/// A few Chinese words are sound Korean too, byte for byte. The words of the trade settle it, or else the user must.
fn east_asian(bytes: &[u8], guess: &'static Encoding) -> Result<&'static Encoding, String> {
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let sample = lines.take(500).filter(|line| line.len() < 2000).collect::<Vec<_>>().join(&b'\n');
    let high: Vec<u8> = sample.iter().copied().filter(|byte| !byte.is_ascii()).collect();
    let characters: BTreeSet<&[u8]> = high.chunks(2).collect();
    let decoded = |encoding: &'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(&sample);
    // The rows of the common characters of GB 2312, which include those of Korean's syllables.
    let is_common = characters.iter().all(|pair| matches!(pair, [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE]));
    let foreign = |text: &str| quoted(&text.chars().filter(|c| !c.is_ascii()).take(6).collect::<String>());
    let doubt = |[(first, one), (second, other)]: [(&str, &'static Encoding); 2]| {
        let (first, second) = (foreign(first), foreign(second));
        let readings = format!("it reads as {first} in {}, and as {second} in {}", one.name(), other.name());
        format!("the text does not show its encoding: {readings}; say which it is")
    };
    if guess.name().starts_with("windows-125")
        && may_be_japanese(&sample)
        && let Some((japanese, western)) = decoded(SHIFT_JIS).zip(decoded(guess))
    {
        return Err(doubt([(&japanese, SHIFT_JIS), (&western, guess)]));
    }
    let Some(chinese) = decoded(GBK).filter(|_| is_common && guess != UTF_8 && characters.len() < ENOUGH_CHARACTERS)
    else {
        return Ok(guess);
    };
    let mentions = |text: &str, words: &str| words.split(' ').any(|word| text.contains(word));
    let is_hangul = |text: &Cow<str>| text.chars().all(|c| c.is_ascii() || ('가'..='힣').contains(&c));
    let rival = if guess == GBK {
        decoded(EUC_KR).filter(is_hangul).map(|text| (text, EUC_KR))
    } else {
        decoded(guess).zip(Some(guess))
    };
    match rival {
        _ if decoded(EUC_KR).is_some_and(|text| mentions(&text, KOREAN_WORDS)) => Ok(EUC_KR),
        _ if mentions(&chinese, CHINESE_WORDS) => Ok(GBK),
        Some((text, rival)) if [EUC_KR, EUC_JP, BIG5].contains(&rival) => Err(doubt([(&chinese, GBK), (&text, rival)])),
        _ => Ok(guess),
    }
}

/// Whether each run of foreign bytes starts a word as a common character of Shift JIS does, where the Western code
/// pages have signs, and one such sign is followed by another foreign byte, as it is in no Western word.
fn may_be_japanese(mut rest: &[u8]) -> bool {
    let mut is_strange = false;
    while let Some(at) = rest.iter().position(|byte| !byte.is_ascii()) {
        let Some(&[lead @ 0x81..=0x9F, trail]) = rest.get(at..at + 2) else { return false };
        let is_letter = matches!(lead, 0x8A | 0x8C..=0x8F | 0x9A | 0x9C..=0x9F);
        is_strange |= !is_letter && !trail.is_ascii() && !rest[..at].last().is_some_and(u8::is_ascii_alphabetic);
        rest = &rest[at + 2..];
    }
    is_strange
}

/// The signs that tables of figures have in Windows-1252, such as ‰, –, ±, ° and the no-break space.
fn is_western_sign(byte: u8) -> bool {
    matches!(byte, 0x80 | 0x85 | 0x89 | 0x92 | 0x96 | 0x97 | 0xA0 | 0xB0 | 0xB1 | 0xB5 | 0xBA | 0xD7)
}
