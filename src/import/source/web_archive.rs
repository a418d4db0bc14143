//! A web page saved as one file (MHTML), which business software also calls XLS.

use base64::{Engine, engine::general_purpose::STANDARD};

use super::decode;

/// Each of its pages, with the name of its file. None for a file of another kind.
pub fn pages(bytes: &[u8]) -> Option<Vec<(String, String)>> {
    let (headers, _) = parted(bytes.trim_ascii_start()).filter(|_| is_one(bytes))?;
    let Some(boundary) = field(&headers, "boundary=") else { return Some(page(bytes).into_iter().collect()) };
    let boundary = format!("--{boundary}");
    let mut parts: Vec<Vec<u8>> = Vec::new();
    for line in bytes.split_inclusive(|byte| *byte == b'\n') {
        if line.starts_with(boundary.as_bytes()) {
            parts.push(Vec::new());
        } else if let Some(part) = parts.last_mut() {
            part.extend_from_slice(line);
        }
    }
    Some(parts.iter().filter_map(|part| page(part)).collect())
}

pub fn is_one(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(2000)]).to_ascii_lowercase();
    let mut headers = start.trim_start_matches('\u{FEFF}').trim_start().lines().take_while(|line| !line.is_empty());
    headers.any(|line| line.starts_with("mime-version:"))
}

/// The headers, and the body after the empty line.
fn parted(part: &[u8]) -> Option<(String, &[u8])> {
    let mut end = 0;
    part.split_inclusive(|byte| *byte == b'\n').find(|line| {
        end += line.len();
        line.trim_ascii().is_empty()
    })?;
    Some((String::from_utf8_lossy(&part[..end]).into_owned(), &part[end..]))
}

/// What follows a name, which is in lower case, up to the end of its value.
fn field<'a>(headers: &'a str, name: &str) -> Option<&'a str> {
    let rest = headers[headers.to_ascii_lowercase().find(name)? + name.len()..].trim_start_matches([' ', '"']);
    rest.split(['"', ';', '\r', '\n']).next().map(str::trim)
}

fn page(part: &[u8]) -> Option<(String, String)> {
    let (headers, body) = parted(part)?;
    field(&headers, "content-type:").filter(|kind| kind.eq_ignore_ascii_case("text/html"))?;
    let bytes = match field(&headers, "content-transfer-encoding:").map(str::to_ascii_lowercase).as_deref() {
        Some("base64") => {
            STANDARD.decode(body.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect::<Vec<_>>()).ok()?
        }
        Some("quoted-printable") => unquoted(body),
        _ => body.to_vec(),
    };
    let label = field(&headers, "charset=").or_else(|| decode::declared(&bytes));
    let text = decode::unicode(&bytes).map(Into::into).or_else(|| Some(decode::legacy(&bytes, label).ok()?.0))?;
    let name = field(&headers, "content-location:").and_then(|place| place.rsplit(['/', '\\']).next()).unwrap_or("");
    Some((name.chars().take(100).collect(), text))
}

/// `=3D` is a byte, and `=` at the end of a line joins it to the next.
fn unquoted(body: &[u8]) -> Vec<u8> {
    let mut runs = body.split(|byte| *byte == b'=');
    let mut bytes = runs.next().unwrap_or_default().to_vec();
    for run in runs {
        let byte = run.get(..2).and_then(|digits| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok());
        match (byte, run.strip_prefix(b"\r\n").or_else(|| run.strip_prefix(b"\n"))) {
            (Some(byte), _) => bytes.extend([byte].iter().chain(&run[2..])),
            (_, Some(rest)) => bytes.extend(rest),
            _ => bytes.extend(b"=".iter().chain(run)),
        }
    }
    bytes
}
