//! `cvet why`.

use std::path::PathBuf;

use super::input::Compilation;
use super::targets::Targets;
use super::{Status, print, report_problems};
use crate::analysis::Question;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The line where a report was expected
    #[arg(value_name = "FILE:LINE", value_parser = file_and_line)]
    place: (PathBuf, u32),
    #[command(flatten)]
    compilation: Compilation,
}

fn file_and_line(text: &str) -> Result<(PathBuf, u32), &'static str> {
    text.rsplit_once(':')
        .and_then(|(file, line)| Some((file.into(), line.parse().ok().filter(|&it| it > 0)?)))
        .ok_or("give a file and a line, as in main.c:12")
}

pub(super) fn run(
    Arguments { place: (file, line), compilation }: Arguments,
) -> anyhow::Result<Status> {
    let (text, problems) =
        Targets::of_files(vec![file.clone()], compilation).inspect(&Question::Why(line))?;
    let status = report_problems(&problems);
    match text {
        Some(text) => print(|out| out.write_all(text.as_bytes()))?,
        None if problems.iter().any(|it| it.is_error && it.line == 0) => {}
        None => anyhow::bail!("no function has code on line {line} of {}", file.display()),
    }
    Ok(status)
}
