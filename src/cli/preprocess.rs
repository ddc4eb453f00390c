//! `cvet preprocess`.

use std::path::PathBuf;

use super::input::{self, Compilation};
use super::{Status, print, report_problems};
use crate::frontend::Purpose;
use crate::threads::in_pool;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The source file
    file: PathBuf,
    #[command(flatten)]
    compilation: Compilation,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let frontend = input::frontend(Purpose::Compile)?;
    let (job, mut problems) = frontend.job(&arguments.compilation.command(&arguments.file)?);
    match in_pool(Some(1), || frontend.preprocess(&job))? {
        Ok(source) => {
            print(|out| cvet_frontend::write_preprocessed(&source, &frontend.interner, out))?;
            problems.extend(frontend.preprocessor_problems(&source));
        }
        Err(problem) => problems.push(problem),
    }
    Ok(report_problems(&problems))
}
