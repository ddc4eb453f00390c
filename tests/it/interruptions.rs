//! A closed pipe, a full disk and Ctrl-C.

use std::fs::File;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use crate::support::{DIVIDES, Output, Project};

const WRITERS: [&str; 9] = [
    "check",
    "check --format html",
    "preprocess a.c",
    "dump ast a.c",
    "query -c 'match functionDecl()' a.c",
    "checkers",
    "explain unix.Malloc",
    "completions bash",
    "man",
];

fn leftovers(project: &Project) -> String {
    project.shell("find .. -name '*.tmp'").stdout
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = Project::new(&[("a.c", DIVIDES)]);
    for arguments in WRITERS {
        let closed = || std::io::pipe().unwrap().1;
        let status = arguments.starts_with("check ") || arguments == "check";
        let run = Output::of(project.command(arguments).stdout(closed()));
        assert!(!run.exits_with(status.into()).stderr.contains("error"), "{run:?}");
        Output::of(project.command(arguments).stderr(closed())).exits_with(status.into());
    }
}

#[test]
fn a_full_device_is_an_error() {
    let project = Project::new(&[("a.c", DIVIDES)]);
    for arguments in WRITERS {
        let full = File::options().write(true).open("/dev/full").unwrap();
        Output::of(project.command(arguments).stdout(full)).exits_with(2).says("No space left");
    }
}

#[test]
fn a_write_that_fails_leaves_the_old_result_and_a_sound_cache() {
    let project = Project::new(&[("a.c", DIVIDES), ("out.html", "earlier")]);
    let run = project.shell("ulimit -f 1; $CVET check --format html -o out.html");
    run.exits_with(2).says("cannot write 'out.html'");
    assert_eq!(project.read("out.html"), "earlier");
    assert_eq!(leftovers(&project), "");
    project.run("check --format gcc").expect(1, &["a.c:1 core.DivideZero"]);
}

#[test]
fn ctrl_c_ends_a_run_and_leaves_the_old_result() {
    let project = Project::new(&[("a.c", DIVIDES), ("out.json", "earlier")]);
    project.shell("mkfifo skip").exits_with(0);
    let mut command = project.command("check --skip skip --format json -o out.json");
    let mut process = command.stderr(Stdio::null()).spawn().unwrap();
    // Opening the pipe waits for the run to start, and keeping it open holds the run there.
    let mut pipe = File::options().write(true).open(project.path("skip")).unwrap();
    pipe.write_all(b"+*").unwrap();
    project.shell(&format!("kill -INT {}", process.id())).exits_with(0);
    assert_eq!(process.wait().unwrap().signal(), Some(2));
    assert_eq!(project.read("out.json"), "earlier");
    assert_eq!(leftovers(&project), "");
}
