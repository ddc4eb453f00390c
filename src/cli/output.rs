//! Where reports go, and in which format.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::Context as _;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cvet_reports::{CheckerDoc, Context, Format, Report, Sources};

use super::print;
use crate::storage::write_atomically;

#[derive(clap::Args, Clone, Debug, Default)]
pub(super) struct Output {
    /// How to write the reports [default: by the extension of -o, if it names a format]
    #[arg(long, value_parser = PossibleValuesParser::new(Format::NAMES).try_map(|name| name.parse::<Format>()))]
    format: Option<Format>,
    /// Write to this file or folder instead of standard output
    #[arg(short = 'o', long = "output", value_name = "PATH")]
    pub path: Option<PathBuf>,
}

impl Output {
    pub fn format(&self) -> Option<Format> {
        self.format.or_else(|| self.file()?.extension()?.to_str()?.parse().ok())
    }

    /// Writes reports in the format that was asked for, or else in `usual`.
    pub fn write_reports(
        &self,
        usual: Format,
        reports: &[Report],
        sources: &dyn Sources,
        root: &Path,
    ) -> anyhow::Result<()> {
        let format = self.format().unwrap_or(usual);
        let context =
            Context { sources, root, color: self.wants_color(), checkers: &checker_docs() };
        self.write(format, |out| format.write(reports, &context, out))
    }

    pub fn write(
        &self,
        format: Format,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> anyhow::Result<()> {
        let Some(path) = self.file() else { return print(write) };
        let path = format.output_file(path);
        write_atomically(&path, write).with_context(|| format!("cannot write '{}'", path.display()))
    }

    fn file(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| path.as_os_str() != "-")
    }

    fn wants_color(&self) -> bool {
        let is_set =
            |name| env::var_os(name).is_some_and(|value| !value.is_empty() && value != "0");
        let is_terminal =
            io::stdout().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb");
        self.file().is_none() && !is_set("NO_COLOR") && (is_terminal || is_set("CLICOLOR_FORCE"))
    }
}

pub(super) fn checker_docs() -> Vec<CheckerDoc> {
    let document = |entry: &crate::checks::Entry| CheckerDoc {
        name: entry.name().into(),
        summary: entry.summary().into(),
        page: entry.page(),
    };
    crate::checks::Registry::builtin().iter().map(document).collect()
}
