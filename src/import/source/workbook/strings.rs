//! The texts of an XLSX workbook.

use std::ops::Range;

use super::{
    Archive, DAMAGED, Read,
    raised::append_raised,
    xml::{Flow, Node, append},
};

const MOST_SHARED_TEXT: usize = 100 << 20;
const MOST_SHARED_STRINGS: usize = 10_000_000;

/// Gathers the runs of one string, less their guides to pronunciation and the marks of footnotes.
#[derive(Default)]
pub struct Runs {
    pub text: String,
    reading: bool,
    phonetic: bool,
    raised: bool,
}

impl Runs {
    pub fn visit(&mut self, node: &Node) -> Read<()> {
        match node {
            Node::Open("t", _) => self.reading = !self.phonetic,
            Node::Close("t") => self.reading = false,
            Node::Open("vertAlign", tag) => self.raised = tag.text("val").is_some_and(|align| align == "superscript"),
            Node::Close("r") => self.raised = false,
            Node::Text(text) if self.reading && self.raised => append_raised(&mut self.text, text),
            Node::Open("rPh", _) => self.phonetic = true,
            Node::Close("rPh") => self.phonetic = false,
            Node::Text(text) if self.reading => append(&mut self.text, text)?,
            _ => {}
        }
        Ok(())
    }

    /// Undoes escapes such as `_x000D_`.
    pub fn unescape(&mut self) {
        if !self.text.contains("_x") {
            return;
        }
        let (mut plain, mut rest) = (String::new(), self.text.as_str());
        while let Some((before, after)) = rest.split_once("_x") {
            let code = after.get(..4).filter(|_| after[4..].starts_with('_'));
            let escaped = code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?));
            plain.push_str(before);
            plain.extend(escaped.map_or(vec!['_', 'x'], |c| vec![c]));
            rest = if escaped.is_some() { &after[5..] } else { after };
        }
        self.text = plain + rest;
    }
}

/// The shared strings, end to end.
#[derive(Default)]
pub struct Strings {
    text: String,
    spans: Vec<Range<u32>>,
}

impl Strings {
    pub fn read(archive: &mut Archive, path: &str) -> Read<Self> {
        let (mut strings, mut runs) = (Self::default(), Runs::default());
        archive.walk(path, &mut |node| {
            runs.visit(&node)?;
            if let Node::Close("si") = node {
                runs.unescape();
                let start = strings.text.len() as u32;
                strings.text.push_str(&runs.text);
                strings.spans.push(start..strings.text.len() as u32);
                runs.text.clear();
                if strings.text.len() > MOST_SHARED_TEXT || strings.spans.len() > MOST_SHARED_STRINGS {
                    return Err("the workbook holds more text than the limit of 100 MB or 10,000,000 cells".into());
                }
            }
            Ok(Flow::On)
        })?;
        Ok(strings)
    }

    pub fn get(&self, index: &str) -> Read<&str> {
        let span = index.trim().parse().ok().and_then(|index: usize| self.spans.get(index)).ok_or(DAMAGED)?;
        Ok(&self.text[span.start as usize..span.end as usize])
    }
}
