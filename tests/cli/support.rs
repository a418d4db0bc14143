//! Runs the program in a folder of its own.

use std::{
    fs,
    path::PathBuf,
    process::Command,
    sync::atomic::{AtomicU32, Ordering},
};

use serde_json::Value;

/// Four clean pigs and four dirty ones. Two clean make A; B also takes a clean and a dirty, if its limit is 0.3.
pub const STOCK: &str = "id,weight (kg),source,cost,Fe (%)\n\
    N1,500,North,9,0.1\nN2,500,North,8,0.1\nN3,500,North,7,0.1\nN4,500,North,6,0.1\n\
    S1,500,South,4,0.5\nS2,500,South,3,0.5\nS3,500,South,2,0.5\nS4,500,South,1,0.5\n";

pub fn alloys(limit_of_b: &str, order_of_a: u32) -> String {
    format!(
        "alloy,weight min (kg),weight max (kg),Fe max (%),ingots min\nA,1000,1000,0.1,{order_of_a}\nB,1000,1000,{limit_of_b},\n"
    )
}

/// Removed when it is dropped.
pub struct Folder(pub PathBuf);

pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let name = format!("cli-{}-{}", std::process::id(), MADE.fetch_add(1, Ordering::Relaxed));
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn with_tables(stock: &str, alloys: &str) -> Self {
        let folder = Self::new();
        folder.write("inventory.csv", stock);
        folder.write("alloys.csv", alloys);
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.join(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ingot-blend"));
        command.current_dir(&self.0).args(arguments);
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a command that plans, on this folder's tables, with a budget in effort.
    pub fn ask(&self, command: &str, options: &[&str]) -> Run {
        self.run(&[&[command, "inventory.csv", "--alloys", "alloys.csv", "--effort", "10000"], options].concat())
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|fault| panic!("{fault}: {}{}", self.out, self.err))
    }

    /// Checks for exit code 2, with nothing on standard output, and gives the message.
    #[track_caller]
    pub fn refusal(self) -> String {
        assert_eq!((self.code, &self.out[..]), (Some(2), ""), "{}", self.err);
        self.err
    }
}
