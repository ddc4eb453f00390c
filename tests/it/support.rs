//! Runs the `cvet` program in a temporary folder.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// One line of C with a `core.DivideZero`.
pub const DIVIDES: &str = "int divide(int n) { int zero = 0; return n / zero; }\n";
/// One line of C with a `core.NullDereference`.
pub const DEREFERENCES: &str = "int load(void) { int *none = 0; return *none; }\n";

/// A folder of files with a cache of its own. Both are removed when it is dropped.
pub struct Project {
    folder: TempDir,
}

impl Project {
    /// Takes each file's name and text.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let project = Self { folder: tempfile::tempdir().unwrap() };
        // The search for compile commands ends at the top of a checkout.
        fs::create_dir_all(project.path(".git")).unwrap();
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    /// The absolute path of a file, or of the project for `""`.
    pub fn path(&self, name: &str) -> PathBuf {
        let root = self.folder.path().canonicalize().unwrap().join("project");
        if name.is_empty() { root } else { root.join(name) }
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `cvet` with these arguments, which are split as a shell would split them.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_cvet"));
        command.args(shlex::split(arguments).expect("an unclosed quote"));
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        Output::of(&mut self.command(arguments))
    }

    /// Runs a shell script in the project, with the program under test in `$CVET`.
    pub fn shell(&self, script: &str) -> Output {
        Output::of(self.program("sh").args(["-c", script]).env("CVET", env!("CARGO_BIN_EXE_cvet")))
    }

    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.current_dir(self.path("")).stdin(Stdio::null());
        command.env("CVET_CACHE_DIR", self.path("../cache"));
        for inherited in ["CVET_URL", "CVET_TOKEN", "CLICOLOR_FORCE", "MAKEFLAGS", "MAKELEVEL"] {
            command.env_remove(inherited);
        }
        command
    }
}

/// What a finished program gave. The assertions can be chained.
#[derive(Debug)]
pub struct Output {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Output {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            status: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits_with(&self, status: i32) -> &Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error holds the text.
    #[track_caller]
    pub fn says(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "`{text}` is not in:\n{}", self.stderr);
        self
    }

    /// Asserts that standard output holds the text.
    #[track_caller]
    pub fn prints(&self, text: &str) -> &Self {
        assert!(self.stdout.contains(text), "`{text}` is not in:\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts the status, and that `--format gcc` gave these reports, as `file:line checker`.
    #[track_caller]
    pub fn expect(&self, status: i32, reports: &[&str]) -> &Self {
        let brief = |line: &str| {
            let (place, message) = line.split_once(": warning: ")?;
            let checker = message.rsplit_once('[')?.1.trim_end_matches(']');
            Some(format!("{} {checker}", place.rsplit_once(':')?.0))
        };
        let found: Vec<_> = self.stdout.lines().filter_map(brief).collect();
        assert_eq!(found, reports, "{}{}", self.stdout, self.stderr);
        self.exits_with(status)
    }
}

/// The text with CRLF, without its last newline, and with each byte-order mark.
pub fn as_people_save(text: &str) -> [Vec<u8>; 5] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.replace('\n', "\r\n").into(),
        text.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}
