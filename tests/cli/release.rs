//! A script written against release 0.1.0 must still work. The fixture holds what that release did, and never changes.

use serde::Deserialize;
use serde_json::Value;

use crate::support::Folder;

/// Their wording or their figure may change, but not their type.
const FREE_FIELDS: [&str; 3] = ["seconds", "reason", "conflicts"];

#[derive(Deserialize)]
struct Release {
    files: Vec<(String, String)>,
    /// Each command, with its flags.
    flags: Vec<(String, String)>,
    runs: Vec<Recorded>,
}

#[derive(Deserialize)]
struct Recorded {
    /// With a bar between them.
    arguments: String,
    code: i32,
    json: Option<Value>,
    /// Where the text is itself for other programs.
    out: Option<String>,
}

fn release() -> Release {
    serde_json::from_str(include_str!("../fixtures/command-line-0.1.0.json")).unwrap()
}

/// Fields may have been added.
fn still_says(now: &Value, then: &Value, is_free: bool) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then.iter().all(|(name, then)| {
            now.get(name).is_some_and(|now| still_says(now, then, FREE_FIELDS.contains(&name.as_str())))
        }),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| still_says(now, then, is_free))
        }
        _ if is_free => std::mem::discriminant(now) == std::mem::discriminant(then),
        _ => now == then,
    }
}

#[test]
fn every_flag_is_still_there() {
    for (command, flags) in release().flags {
        let help = Folder::new().run(&[&command, "--help"]).out;
        for flag in flags.split(' ') {
            assert!(
                help.lines().any(|line| line.split_whitespace().take(2).any(|word| word == flag)),
                "{command} {flag}"
            );
        }
    }
}

#[test]
fn every_run_gives_its_exit_code_and_its_fields() {
    let (release, folder) = (release(), Folder::new());
    release.files.iter().for_each(|(name, text)| folder.write(name, text));
    for Recorded { arguments, code, json, out } in release.runs {
        let run = folder.run(&arguments.split('|').collect::<Vec<_>>());
        assert_eq!(run.code, Some(code), "{arguments}: {}", run.err);
        assert!(json.is_none_or(|then| still_says(&run.json(), &then, false)), "{arguments}: {}", run.out);
        assert!(out.is_none_or(|then| then == run.out), "{arguments}: {}", run.out);
    }
}
