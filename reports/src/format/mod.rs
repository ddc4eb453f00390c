//! The output formats.

mod codeclimate;
mod gcc;
mod html;
mod plist;
mod pretty;
mod sarif;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::{Report, Results, Sources};

/// A checker's documentation, for the formats that show it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CheckerDoc {
    pub name: String,
    /// One sentence.
    pub summary: String,
    /// The whole page, in Markdown.
    pub page: String,
}

/// What a format may need besides the reports.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub sources: &'a dyn Sources,
    /// The absolute folder at which relative file names start.
    pub root: &'a Path,
    /// Whether the pretty format uses a terminal's colours.
    pub color: bool,
    pub checkers: &'a [CheckerDoc],
}

impl Context<'_> {
    fn checker(&self, name: &str) -> Option<&CheckerDoc> {
        self.checkers.iter().find(|checker| checker.name == name)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Pretty,
    Gcc,
    Json,
    Sarif,
    Plist,
    Html,
    CodeClimate,
}

impl Format {
    const ALL: [Self; 7] = [
        Self::Pretty,
        Self::Gcc,
        Self::Json,
        Self::Sarif,
        Self::Plist,
        Self::Html,
        Self::CodeClimate,
    ];

    /// The spellings that [`FromStr`] accepts.
    pub const NAMES: [&str; 7] = ["pretty", "gcc", "json", "sarif", "plist", "html", "codeclimate"];

    pub fn write(
        self,
        reports: &[Report],
        context: &Context,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match self {
            Self::Pretty => pretty::write(reports, context, out),
            Self::Gcc => gcc::write(reports, out),
            Self::Json => Results::new(reports.to_vec()).write_json(out),
            Self::Sarif => sarif::write(reports, context, out),
            Self::Plist => plist::write(reports, context, out),
            Self::Html => html::write(reports, context, out),
            Self::CodeClimate => codeclimate::write(reports, out),
        }
    }

    /// The file to write for `-o path`. A folder gets a file with the format's usual name.
    /// For HTML, a new name without an extension is a folder. The caller creates the folders.
    pub fn output_file(self, path: &Path) -> PathBuf {
        let names_folder = path.is_dir()
            || path.to_string_lossy().ends_with('/')
            || (self == Self::Html && !path.exists() && path.extension().is_none());
        let usual_name = match self {
            Self::Pretty | Self::Gcc => "reports.txt",
            Self::Json => "reports.json",
            Self::Sarif => "reports.sarif",
            Self::Plist => "reports.plist",
            Self::Html => "index.html",
            Self::CodeClimate => "gl-code-quality-report.json",
        };
        if names_folder { path.join(usual_name) } else { path.to_owned() }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let index = Self::NAMES.iter().position(|known| known.eq_ignore_ascii_case(name));
        let unknown = || format!("unknown format `{name}`; expected {}", Self::NAMES.join(", "));
        index.map(|index| Self::ALL[index]).ok_or_else(unknown)
    }
}
