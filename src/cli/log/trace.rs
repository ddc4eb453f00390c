//! Follows a build's processes with `ptrace`, which sees every compiler however it is called.
//! Processes stop only when they fork or execute, so the build runs at full speed.

use std::collections::HashSet;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::{env, fs, io};

use libc::{c_int, c_long, pid_t};

use super::{entries_of, shell, split_words};
use crate::command::database::Entry;
use crate::command::program;

const OPTIONS: c_int = libc::PTRACE_O_TRACEFORK
    | libc::PTRACE_O_TRACEVFORK
    | libc::PTRACE_O_TRACECLONE
    | libc::PTRACE_O_TRACEEXEC;

/// Returns `None`, with nothing built, where tracing is not allowed.
pub(super) fn run(build: &str, entries: &mut Vec<Entry>) -> io::Result<Option<ExitStatus>> {
    // The shell stops itself, so that nothing runs before it is traced.
    let mut command = shell(&format!("kill -STOP $$\n{build}"));
    // LeakSanitizer aborts when it is traced, and a build may run the tools that it has made.
    let options = env::var("LSAN_OPTIONS").unwrap_or_default();
    let mut child = command.env("LSAN_OPTIONS", format!("{options}:detect_leaks=0")).spawn()?;
    let root = child.id() as pid_t;
    let (_, status) = wait(root, libc::WUNTRACED)?;
    if !libc::WIFSTOPPED(status) {
        return Ok(Some(ExitStatus::from_raw(status)));
    }
    if !request(libc::PTRACE_SEIZE as c_long, root, OPTIONS) {
        child.kill()?;
        return child.wait().map(|_| None);
    }
    resume_stopped(root);
    // What these start in turn, as ccache starts gcc, is no new compilation.
    let mut compilers = HashSet::new();
    loop {
        let (process, status) = wait(-1, libc::__WALL)?;
        if !libc::WIFSTOPPED(status) {
            if process == root {
                return Ok(Some(ExitStatus::from_raw(status)));
            }
            compilers.remove(&process);
            continue;
        }
        let event = status >> 16;
        if event == libc::PTRACE_EVENT_EXEC {
            let found = compilations(process).unwrap_or_default();
            let mut lineage =
                std::iter::successors(Some(process), |&id| parent(id).filter(|_| id != root));
            if !found.is_empty() && !lineage.any(|id| compilers.contains(&id)) {
                compilers.insert(process);
                entries.extend(found);
            }
        }
        let signal = if event == 0 { libc::WSTOPSIG(status) } else { 0 };
        request(libc::PTRACE_CONT as c_long, process, signal);
    }
}

fn compilations(process: pid_t) -> io::Result<Vec<Entry>> {
    let words = split_words(&fs::read(format!("/proc/{process}/cmdline"))?);
    let directory = fs::read_link(format!("/proc/{process}/cwd"))?;
    let mut entries = entries_of(&words, directory.clone());
    let compilers = entries.iter_mut().filter_map(|entry| entry.arguments.as_mut()?.first_mut());
    for compiler in compilers.filter(|compiler| !compiler.contains('/')) {
        // A build may bring its own `PATH`, which a later analysis does not have.
        let environment = split_words(&fs::read(format!("/proc/{process}/environ"))?);
        let path = environment.iter().find_map(|variable| variable.strip_prefix("PATH="));
        let theirs = path.and_then(|path| program::locate(compiler, path.as_ref(), &directory));
        let ours =
            env::var_os("PATH").and_then(|path| program::locate(compiler, &path, &directory));
        if let Some(found) = theirs.filter(|found| Some(found) != ours.as_ref()) {
            *compiler = found.display().to_string();
        }
    }
    Ok(entries)
}

fn parent(process: pid_t) -> Option<pid_t> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim().parse().ok()
}

// The standard library has none of these three calls, and the safe wrappers lose a stopped
// process when its signal is a real-time one.

fn wait(process: pid_t, flags: c_int) -> io::Result<(pid_t, c_int)> {
    loop {
        let mut status = 0;
        // SAFETY: the pointer is to a local variable.
        let changed = unsafe { libc::waitpid(process, &raw mut status, flags) };
        let error = io::Error::last_os_error();
        match changed {
            0.. => return Ok((changed, status)),
            _ if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
    }
}

fn request(request: c_long, process: pid_t, data: c_int) -> bool {
    // SAFETY: the requests made here take numbers only, and touch no memory of this process.
    unsafe {
        libc::syscall(libc::SYS_ptrace, request, process as c_long, 0 as c_long, data as c_long)
            == 0
    }
}

fn resume_stopped(process: pid_t) {
    // SAFETY: takes no pointers.
    unsafe { libc::kill(process, libc::SIGCONT) };
}
