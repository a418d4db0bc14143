//! The relationships that lead from one part of an XLSX package to the others.

use super::{
    Archive, MOST_SHEETS, Read,
    xml::{Flow, Node},
};

const LONGEST_PATH: usize = 1000;

pub struct Relationship {
    pub id: String,
    /// The last word of its type, such as `styles`.
    pub kind: String,
    /// From the package's root.
    pub path: String,
}

/// Those of a part, or of the package itself when the path is empty.
pub fn relationships(archive: &mut Archive, part: &str) -> Read<Vec<Relationship>> {
    let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
    let mut found = Vec::new();
    archive.walk(&format!("{folder}/_rels/{name}.rels"), &mut |node| {
        if let Node::Open("Relationship", tag) = node {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|name| tag.text(name).unwrap_or_default());
            if id.len().max(kind.len()).max(target.len()) <= LONGEST_PATH {
                let kind = kind.rsplit('/').next().unwrap_or_default().to_owned();
                found.push(Relationship { id, kind, path: resolved(folder, &target) });
            }
        }
        Ok(if found.len() > 4 * MOST_SHEETS { Flow::Stop } else { Flow::On })
    })?;
    Ok(found)
}

fn resolved(folder: &str, target: &str) -> String {
    let start = if target.starts_with(['/', '\\']) { "" } else { folder };
    let mut steps = Vec::new();
    for step in start.split('/').chain(target.split(['/', '\\'])) {
        match step {
            "" | "." => {}
            ".." => _ = steps.pop(),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

/// The path of the workbook's own part, if the package has one.
pub fn workbook(archive: &mut Archive) -> Read<Option<String>> {
    let named = relationships(archive, "")?.into_iter().filter(|found| found.kind == "officeDocument");
    Ok(named.map(|found| found.path).chain(["xl/workbook.xml".to_owned()]).find(|path| archive.has(path)))
}
