//! `cvet import`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use cvet_reports::{Format, Tool, finish, merge};

use super::output::Output;
use super::saved::{self, DecodedSources};
use super::{Status, say};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The tool or format that the files come from
    #[arg(long, value_name = "TOOL", value_parser = tools(), ignore_case = true)]
    from: Tool,
    /// The tool's output: files, folders of files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder in which the tool ran [default: the current one]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
}

fn tools() -> impl TypedValueParser<Value = Tool> {
    let values = Tool::names().map(|names| PossibleValue::new(names[0]).aliases(&names[1..]));
    PossibleValuesParser::new(values).try_map(|name| name.parse())
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let Arguments { from: tool, files, root, output } = arguments;
    let root = saved::root_folder(root.as_deref())?;
    let sources = DecodedSources::new(&root);
    let mut reports = Vec::new();
    for argument in &files {
        for file in expand(argument, tool)? {
            let text = saved::read(&file)?;
            reports.extend(
                tool.import(&text, &root, &sources).with_context(|| file.display().to_string())?,
            );
        }
    }
    let reports = if tool == Tool::Cvet { merge(reports) } else { finish(reports, &sources) };
    output.write_reports(Format::Json, &reports, &sources, &root)?;

    match reports.len() {
        0 if tool != Tool::Cvet => {
            say("imported 0 reports; if there should be some, check --from, \
             and that the tool's standard error was kept")
        }
        1 => say("imported 1 report"),
        count => say(format_args!("imported {count} reports")),
    }
    if tool != Tool::Cvet {
        saved::warn_of_missing_files(&reports, &sources, "hashes cannot use the code");
    }
    Ok(Status::Clean)
}

/// The file itself, or a folder's files. Tools leave other files beside their lists and logs.
fn expand(path: &Path, tool: Tool) -> anyhow::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let extension = match tool {
        Tool::Cvet => Some("json"),
        Tool::Plist => Some("plist"),
        Tool::Sarif => Some("sarif"),
        _ => None,
    };
    let entries = path.read_dir().and_then(|entries| entries.map(|it| Ok(it?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.with_context(|| format!("cannot read '{}'", path.display()))?;
    files.retain(|file| {
        file.is_file() && extension.is_none_or(|wanted| file.extension() == Some(wanted.as_ref()))
    });
    files.sort();
    anyhow::ensure!(
        !files.is_empty(),
        "'{}' holds no {} file",
        path.display(),
        extension.unwrap_or("log")
    );
    Ok(files)
}
