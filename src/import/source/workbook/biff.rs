//! The records of an XLS workbook, and the values in them.

use super::{DAMAGED, Read, raised::append_raised};

const CONTINUE: u16 = 0x3C;

/// One record, with the records that continue it.
pub struct Record<'a> {
    /// Where it starts in the stream.
    pub offset: usize,
    pub kind: u16,
    rest: &'a [u8],
    /// The stream after `rest`.
    after: &'a [u8],
}

fn split(stream: &[u8]) -> Option<(u16, &[u8], &[u8])> {
    let ([kind_low, kind_high, low, high], rest) = stream.split_first_chunk()?;
    let (body, after) = rest.split_at_checked(u16::from_le_bytes([*low, *high]).into())?;
    Some((u16::from_le_bytes([*kind_low, *kind_high]), body, after))
}

pub fn records(stream: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut unread = stream;
    std::iter::from_fn(move || {
        let offset = stream.len() - unread.len();
        let (kind, rest, after) = split(unread)?;
        unread = after;
        Some(Record { offset, kind, rest, after })
    })
}

impl Record<'_> {
    /// The bytes left before any continuation.
    pub fn len(&self) -> usize {
        self.rest.len()
    }

    /// Whether those bytes have these among them.
    pub fn has(&self, bytes: &[u8]) -> bool {
        self.rest.windows(bytes.len()).any(|window| window == bytes)
    }

    fn go_on(&mut self) -> Read<()> {
        (_, self.rest, self.after) = split(self.after).filter(|(kind, ..)| *kind == CONTINUE).ok_or(DAMAGED)?;
        Ok(())
    }

    pub fn byte(&mut self) -> Read<u8> {
        while self.rest.is_empty() {
            self.go_on()?;
        }
        let byte = self.rest[0];
        self.rest = &self.rest[1..];
        Ok(byte)
    }

    pub fn bytes<const N: usize>(&mut self) -> Read<[u8; N]> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.byte()?;
        }
        Ok(bytes)
    }

    pub fn short(&mut self) -> Read<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn long(&mut self) -> Read<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// A number packed in four bytes.
    pub fn packed(&mut self) -> Read<f64> {
        let bits = self.long()?;
        let number =
            if bits & 2 == 0 { f64::from_bits(u64::from(bits & !3) << 32) } else { f64::from(bits as i32 >> 2) };
        Ok(if bits & 1 == 0 { number } else { number / 100.0 })
    }

    pub fn text(&mut self) -> Read<String> {
        let length = self.short()?;
        self.text_of(length)
    }

    pub fn text_of(&mut self, length: u16) -> Read<String> {
        self.rich_text_of(length, &[])
    }

    /// `raised_fonts` are the numbers of the fonts that stand above the line, in order.
    pub fn rich_text(&mut self, raised_fonts: &[u16]) -> Read<String> {
        let length = self.short()?;
        self.rich_text_of(length, raised_fonts)
    }

    /// Each continuation says afresh whether its characters take one byte or two.
    fn rich_text_of(&mut self, length: u16, raised_fonts: &[u16]) -> Read<String> {
        let flags = self.byte()?;
        let runs = if flags & 8 == 0 { 0 } else { self.short()? };
        let phonetic = if flags & 4 == 0 { 0 } else { self.long()? };
        let (mut wide, mut units) = (flags & 1 == 1, Vec::new());
        for _ in 0..length {
            if self.rest.is_empty() {
                wide = self.byte()? & 1 == 1;
            }
            units.push(if wide { self.short()? } else { self.byte()?.into() });
        }
        let (mut text, mut start, mut raised) = (String::new(), 0, false);
        for run in 0..=runs {
            let (end, font) = if run < runs { (self.short()?, self.short()?) } else { (length, 0) };
            let end = usize::from(end).clamp(start, units.len());
            let part = String::from_utf16_lossy(&units[start..end]);
            if raised {
                append_raised(&mut text, &part)
            } else {
                text.push_str(&part)
            }
            (start, raised) = (end, raised_fonts.binary_search(&font).is_ok());
        }
        for _ in 0..phonetic {
            self.byte()?;
        }
        Ok(text)
    }
}
