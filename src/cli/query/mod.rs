//! `cvet query`.

mod prompt;
mod session;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use cvet_matchers::Tree;
use rayon::prelude::*;

use self::session::{Flow, Session, commands_in};
use super::input::{self, Compilation};
use super::{Status, report_problems, say};
use crate::frontend::Purpose;
use crate::storage::read_text;
use crate::threads::in_pool;

const MAX_ERRORS_PER_FILE: usize = 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Run this command, such as 'match callExpr()', instead of prompting for commands
    #[arg(short = 'c', value_name = "COMMAND")]
    commands: Vec<String>,
    /// Run the commands in this file, before those of -c
    #[arg(short = 'f', value_name = "SCRIPT")]
    scripts: Vec<PathBuf>,
    /// The source files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    compilation: Compilation,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let scripts = arguments.scripts.iter().map(|path| read_text(path));
    let scripts: Vec<_> =
        scripts.chain(arguments.commands.iter().cloned().map(Ok)).collect::<Result<_, _>>()?;
    let frontend = input::frontend(Purpose::Analyze)?;
    let commands = arguments.compilation.commands(&arguments.files)?;
    let parse = |command| {
        let (job, mut problems) = frontend.job(command);
        let unit = frontend.analyze(&job, &cvet_sema::Options::default());
        match &unit {
            Ok(unit) => problems.extend(frontend.problems(unit, false, MAX_ERRORS_PER_FILE)),
            Err(problem) => problems.push(problem.clone()),
        }
        (unit.ok(), problems)
    };
    in_pool(None, || {
        let (units, problems): (Vec<_>, Vec<_>) =
            commands.par_iter().with_max_len(1).map(parse).unzip();
        let status = report_problems(&problems.concat());
        let trees: Vec<_> =
            units.iter().flatten().map(|unit| Tree::new(&unit.ast, &unit.source)).collect();
        let mut session = Session::new(&trees, &frontend.root);
        Ok(status.max(match &scripts[..] {
            _ if trees.is_empty() => Status::Failure,
            [] if io::stdin().is_terminal() => prompt::run(&mut session)?,
            [] => run_scripts(&mut session, &[io::read_to_string(io::stdin())?]),
            scripts => run_scripts(&mut session, scripts),
        }))
    })?
}

fn run_scripts(session: &mut Session, scripts: &[String]) -> Status {
    let mut status = Status::Clean;
    for command in scripts.iter().flat_map(|script| commands_in(script)) {
        match session.execute(command) {
            Ok(Flow::Continue) => {}
            Ok(Flow::Quit) => break,
            Err(error) => {
                say(format_args!("error: {error}"));
                status = Status::Failure;
            }
        }
    }
    status
}
