//! The ZIP file around an XLSX or ODS workbook.

use std::io::{self, Cursor};

use zip::{ZipArchive, result::ZipError};

use super::{
    DAMAGED, LOCKED, MISSTATED, Read,
    xml::{self, Flow, Node},
};

const MOST_UNPACKED: u64 = 500 << 20;
const TOO_LARGE: &str = "the workbook unpacks to more than the limit of 500 MB";

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// In lower case and with forward slashes, for writers differ.
    names: Vec<String>,
    /// A part counts each time that it is read, since many sheets can name one part.
    allowance: u64,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Read<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
        let mut total = 0u64;
        for place in 0..zip.len() {
            total = total.saturating_add(zip.by_index_data(place).map_err(|_| DAMAGED)?.size());
        }
        if total > MOST_UNPACKED {
            return Err(TOO_LARGE.into());
        }
        let names = zip.file_names_raw().map(|name| plain(&String::from_utf8_lossy(name))).collect();
        Ok(Self { zip, names, allowance: MOST_UNPACKED })
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(&plain(name))
    }

    /// Walks a part's XML. A part that is not there has no nodes.
    pub fn walk(&mut self, name: &str, visit: &mut dyn FnMut(Node) -> Read<Flow>) -> Read<()> {
        let name = plain(name);
        let Some(place) = self.names.iter().position(|known| *known == name) else { return Ok(()) };
        let part = self.zip.by_index(place).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => LOCKED,
            _ => DAMAGED,
        })?;
        let stated = part.size();
        self.allowance = self.allowance.checked_sub(stated).ok_or(TOO_LARGE)?;
        let mut part = io::Read::take(part, stated + 1);
        let walked = xml::walk(&mut part, visit);
        if part.limit() == 0 { Err(MISSTATED.into()) } else { walked }
    }
}

fn plain(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').replace("%20", " ").to_lowercase()
}
