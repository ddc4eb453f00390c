//! Runs the preprocessor and sema for compile commands, and words what they object to.

mod files;
mod problem;
mod setup;
mod typing;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cvet_frontend::{
    DiagnosticKind, Headers, Interner, Loc, Preprocessed, PreprocessorOptions, Switches,
};

#[cfg(feature = "cli")]
pub(crate) use self::files::FileKey;
pub(crate) use self::files::Files;
pub use self::problem::Problem;
pub(crate) use self::typing::{lower, sema_options};
use crate::command::{CompileCommand, Flags};
use crate::threads::contain;
use crate::toolchain::Toolchains;

/// Lets code tell an analyzer from a compiler. Clang's name is the one that projects test.
const ANALYZER_MACROS: &str = "#define __cvet__ 1\n#define __clang_analyzer__ 1\n";

const MAX_NOTES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// See the code exactly as the compiler does.
    #[cfg(feature = "cli")]
    Compile,
    /// See it as an unoptimised build does, which spares the C library's inline wrappers.
    Analyze,
}

/// What the translation units of one run share. It assumes that no file changes meanwhile.
pub(crate) struct Frontend {
    /// File names in messages are relative to this folder.
    pub root: PathBuf,
    pub interner: Arc<Interner>,
    pub headers: Headers,
    toolchains: Toolchains,
    purpose: Purpose,
}

/// A command with its compiler's share filled in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Job {
    pub file: PathBuf,
    pub options: PreprocessorOptions,
}

impl Job {
    /// The same for jobs that need only one analysis.
    pub fn identity(&self) -> u128 {
        let mut options = self.options.clone();
        if options.forced_includes.is_empty() && options.macro_files.is_empty() {
            options.working_folder.clear();
        }
        // Builds often compile a file twice, for a static and for a shared library.
        let predefines = std::mem::take(&mut options.predefines);
        let counts = |line: &&str| {
            !matches!(line.split(' ').nth(1), Some("__pic__" | "__PIC__" | "__pie__" | "__PIE__"))
        };
        let macros: Vec<_> = predefines.lines().filter(counts).collect();
        crate::storage::digest((&self.file, options, macros))
    }
}

impl Frontend {
    pub fn new(root: &Path, files: Files, toolchains: Toolchains, purpose: Purpose) -> Self {
        let headers = Headers::new(Arc::new(files));
        Self { root: root.to_owned(), interner: Arc::default(), headers, toolchains, purpose }
    }

    /// Also returns warnings about the command.
    pub fn job(&self, command: &CompileCommand) -> (Job, Vec<Problem>) {
        let mut flags = Flags::of(command);
        let is_analysis = self.purpose == Purpose::Analyze;
        if is_analysis {
            flags.optimization = None;
        }
        let toolchain = self.toolchains.get(command, &flags);
        if flags.is_microsoft {
            flags.switches |= Switches::MICROSOFT;
        }
        let warnings = std::mem::take(&mut flags.remarks)
            .into_iter()
            .chain(toolchain.caveat.clone())
            .map(|message| Problem::of_file(&command.file, &self.root, message).into_warning())
            .collect();
        let own_macros = if is_analysis { ANALYZER_MACROS } else { "" };
        let options =
            setup::preprocessor_options(flags, &toolchain, own_macros, command.directory.clone());
        (Job { file: command.file.clone(), options }, warnings)
    }

    pub fn preprocess(&self, job: &Job) -> Result<Preprocessed, Problem> {
        let work =
            || cvet_frontend::preprocess(&job.file, &job.options, &self.headers, &self.interner);
        self.guarded(job, work)?.map_err(|error| {
            Problem::of_file(&job.file, &self.root, format!("cannot read the file: {error}"))
        })
    }

    /// Runs one stage for a job. An internal error costs that file only.
    pub fn guarded<T>(&self, job: &Job, stage: impl FnOnce() -> T) -> Result<T, Problem> {
        contain(stage).map_err(|message| Problem::of_file(&job.file, &self.root, message))
    }

    pub fn preprocessor_problems(&self, source: &Preprocessed) -> Vec<Problem> {
        let problems = source.diagnostics.iter().map(|diagnostic| {
            let mut problem = self.problem(source, diagnostic.loc, diagnostic.kind.to_string());
            problem.is_error = diagnostic.kind.is_error();
            if let DiagnosticKind::IncludeNotFound(name) = &diagnostic.kind {
                problem.notes.push(format!("note: {}", missing_header_advice(name)));
            }
            problem
        });
        problems.collect()
    }

    /// A problem with notes on the macros that it came through.
    pub fn problem(&self, source: &Preprocessed, loc: Loc, message: String) -> Problem {
        let sources = &source.sources;
        let mut problem = Problem::at(loc, sources, &self.root, message);
        for step in sources.macro_chain(loc).filter(|step| !step.is_argument).take(MAX_NOTES) {
            let message = format!("in the macro '{}'", self.interner.text(step.name));
            problem.note(&Problem::at(step.origin, sources, &self.root, message));
        }
        problem
    }
}

fn missing_header_advice(name: &str) -> &'static str {
    const C_LIBRARY: &str = "assert.h ctype.h errno.h inttypes.h locale.h math.h pthread.h \
        setjmp.h signal.h stdio.h stdlib.h string.h sys/types.h time.h unistd.h wchar.h";
    if C_LIBRARY.split(' ').any(|header| header == name) {
        "the C library's headers are missing: install them (libc6-dev, glibc-devel), or point to \
         them with `-- -isystem DIR` or `-- --sysroot DIR`"
    } else if !name.contains(['.', '/']) {
        "the C++ library's headers are missing or too old, or this file is read as C: install \
         them (libstdc++-dev), point to them with `-- -isystem DIR`, or pass `-- -x c++`"
    } else {
        "name its folder with `-- -I DIR`, pass the build's compile_commands.json with `-p`, or \
         build first if it is generated"
    }
}
