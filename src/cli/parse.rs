//! `cvet parse`.

use std::path::PathBuf;

use cvet_sema::Options;
use rayon::prelude::*;

use super::input::{self, Compilation};
use super::{Status, report_problems};
use crate::frontend::Purpose;
use crate::threads::in_pool;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The source files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Use this many threads [default: one per core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<usize>,
    /// Show at most this many errors for each file
    #[arg(long, value_name = "N", default_value_t = 50)]
    max_errors: usize,
    /// Also type every used instantiation of the system headers' templates
    #[arg(long)]
    system_templates: bool,
    #[command(flatten)]
    compilation: Compilation,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let frontend = input::frontend(Purpose::Compile)?;
    let commands = arguments.compilation.commands(&arguments.files)?;
    let mut options = Options { is_strict: true, ..Options::default() };
    if arguments.system_templates {
        options.wants_system_body = |_, _, _| true;
    }
    let parse = |command| {
        let (job, mut problems) = frontend.job(command);
        let found = frontend.analyze(&job, &options).and_then(|unit| {
            frontend.guarded(&job, || frontend.problems(&unit, true, arguments.max_errors.max(1)))
        });
        problems.extend(found.unwrap_or_else(|problem| vec![problem]));
        problems
    };
    let mut problems: Vec<_> = in_pool(arguments.jobs, || {
        commands.par_iter().with_max_len(1).flat_map_iter(parse).collect()
    })?;
    let mut seen = std::collections::HashSet::new();
    problems.retain(|it| !it.concerns_build() || seen.insert(it.message.clone()));
    Ok(report_problems(&problems))
}
