//! A walk through XML that holds one tag at a time.

use std::{
    borrow::Cow,
    io::{self, BufReader, Read as _},
};

use quick_xml::{
    Reader,
    escape::{resolve_predefined_entity, unescape},
    events::{BytesStart, Event},
};

use super::{DAMAGED, MISSTATED, Read};

const DEEPEST: usize = 100;
/// Of one tag or one run of text, in bytes.
const LONGEST: u64 = 4 << 20;
const TOO_LONG: &str = "the workbook has a run of text past the limit of 4 MB";

/// Names come without their prefixes.
pub enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

#[derive(PartialEq, Eq)]
pub enum Flow {
    On,
    Stop,
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    /// Each name, with its prefix, and its value as written.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).map(|attribute| (attribute.key.0, attribute.value))
    }

    pub fn text(&self, name: &str) -> Option<String> {
        let (_, value) = self.attributes().find(|(written, _)| local(written) == name)?;
        Some(unescape(&value).map_or_else(|_| value.to_string(), Cow::into_owned))
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.attributes().find(|(written, _)| local(written) == name)?.1.parse().ok()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.attributes().any(|(written, value)| local(written) == name && matches!(&*value, "1" | "true"))
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// Adds to a cell's text.
pub fn append(text: &mut String, more: &str) -> Read<()> {
    text.push_str(more);
    if text.len() as u64 > LONGEST { Err(TOO_LONG.into()) } else { Ok(()) }
}

pub fn walk(source: &mut dyn io::Read, visit: &mut dyn FnMut(Node) -> Read<Flow>) -> Read<()> {
    let mut reader = Reader::from_reader(BufReader::with_capacity(1 << 16, source.take(LONGEST)));
    reader.config_mut().check_end_names = false;
    let (mut buffer, mut depth) = (Vec::new(), 0usize);
    loop {
        buffer.clear();
        reader.get_mut().get_mut().set_limit(LONGEST);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().get_ref().limit() == 0 {
            return Err(TOO_LONG.into());
        }
        let flow =
            match event.map_err(|error| if matches!(error, quick_xml::Error::Io(_)) { MISSTATED } else { DAMAGED })? {
                Event::Start(_) if depth == DEEPEST => {
                    return Err(format!("the workbook is nested deeper than the limit of {DEEPEST}"));
                }
                Event::Start(tag) => {
                    depth += 1;
                    visit(Node::Open(local(tag.name().0), Tag(&tag)))?
                }
                Event::Empty(tag) => {
                    visit(Node::Open(local(tag.name().0), Tag(&tag)))?;
                    visit(Node::Close(local(tag.name().0)))?
                }
                Event::End(tag) => {
                    depth = depth.saturating_sub(1);
                    visit(Node::Close(local(tag.name().0)))?
                }
                Event::Text(text) => visit(Node::Text(&text))?,
                Event::CData(text) => visit(Node::Text(&text))?,
                Event::GeneralRef(name) => match name.resolve_char_ref() {
                    Ok(Some(c)) => visit(Node::Text(c.encode_utf8(&mut [0; 4])))?,
                    _ => visit(Node::Text(resolve_predefined_entity(&name).ok_or(DAMAGED)?))?,
                },
                Event::Eof if depth > 0 => return Err(DAMAGED.into()),
                Event::Eof => Flow::Stop,
                _ => Flow::On,
            };
        if flow == Flow::Stop {
            return Ok(());
        }
    }
}
