//! The cache, threads and shards, none of which may change a result.

use std::fs;

use crate::support::{DEREFERENCES, DIVIDES, Output, Project};

/// Two defects that need another unit, one in a header that all units include, and one of its own.
fn several_units() -> Project {
    let header = format!("static inline {DIVIDES}int parts(void);\nvoid drop(int *);\n");
    let unit = |name: &str, code: &str| {
        format!("#include \"shared.h\"\n{code}\nint {name}(void) {{ return divide(1); }}\n")
    };
    Project::new(&[
        ("shared.h", &header),
        ("a.c", &unit("a", "int share(int n) { return n / parts(); }")),
        ("b.c", &unit("b", "int parts(void) { return 0; }")),
        ("c.c", &unit("c", "void free(void *); void drop(int *p) { free(p); }")),
        ("d.c", &unit("d", "int reuse(int *p) { drop(p); return *p; }")),
        ("e.c", &unit("e", DEREFERENCES)),
    ])
}

const FOUND: [&str; 4] = [
    "a.c:2 core.DivideZero",
    "d.c:2 unix.Malloc",
    "e.c:2 core.NullDereference",
    "shared.h:1 core.DivideZero",
];

fn cached_files(count: usize) -> String {
    format!(" {count} files from the cache")
}

#[track_caller]
fn assert_same(found: &Output, expected: &Output) {
    assert_eq!((&found.stdout, &found.stderr), (&expected.stdout, &expected.stderr));
    assert_eq!(found.status, expected.status);
}

#[test]
fn threads_and_the_cache_never_change_the_output() {
    let project = several_units();
    project.write("f.c", "int broken(void) { return missing; }\n");
    let cold = project.run("check --format json --no-cache -j1");
    assert!(!project.path("../cache").exists());
    for arguments in ["--no-cache -j7", "-j3", "-j1", "-j2 f.c e.c d.c c.c b.c a.c a.c"] {
        assert_same(&project.run(&format!("check --format json {arguments}")), &cold);
    }
    project.run("check --format gcc --stats").expect(2, &FOUND).says(&cached_files(6));
    project.run("check --format gcc --no-ctu").expect(2, &FOUND[2..]);
}

#[test]
fn a_changed_summary_reaches_only_its_callers() {
    let project = several_units();
    project.run("check").exits_with(1);
    project.write("b.c", project.read("b.c").replace("return 0", "return 2"));
    project.run("check --format gcc --stats").expect(1, &FOUND[1..]).says(&cached_files(3));
}

#[test]
fn the_cache_notices_everything_that_a_result_rests_on() {
    let source = "#include \"parts.h\"
        #if __has_include(<spare.h>)
        #define SPARE 1
        #elif !defined SPARE
        #define SPARE 0
        #endif
        int share(int n) { return n / (PARTS - SPARE); }\n";
    let project = Project::new(&[("src/a.c", source), ("second/parts.h", "#define PARTS 1\n")]);
    project.write("src/b.c", "int unchanged;\n");
    let check = |flags: &str, is_found: bool| {
        let run = project.run(&format!("check --format gcc src -- -Ifirst -Isecond {flags}"));
        run.expect(is_found.into(), &["src/a.c:7 core.DivideZero"][..is_found.into()]);
    };
    check("", false);
    check("-DSPARE=1", true);
    for (file, text, is_found) in [
        ("second/parts.h", "#define PARTS 0\n", true),
        ("first/parts.h", "#define PARTS 2\n", false),
        ("src/parts.h", "#define PARTS 0\n", true),
        ("second/spare.h", "", false),
        ("src/parts.h", "#define PARTS 1\n", true),
        ("cvet.toml", "disable = ['core.DivideZero']", false),
        ("cvet.toml", "", true),
    ] {
        project.write(file, text);
        check("", is_found);
    }
    fs::remove_file(project.path("src/parts.h")).unwrap();
    check("", false);
}

#[test]
fn a_damaged_or_unusable_cache_only_costs_time() {
    let project = several_units();
    let cold = project.run("check --format json");
    let entries = || glob::glob(project.path("../cache/*/*").to_str().unwrap()).unwrap().flatten();
    let other = entries().map(|path| fs::read(path).unwrap()).max_by_key(Vec::len).unwrap();
    let damages: [&dyn Fn(Vec<u8>) -> Vec<u8>; 3] = [
        &|bytes| bytes[..bytes.len() / 2].to_vec(),
        &|bytes| bytes.into_iter().map(|byte| if byte == b'2' { b'3' } else { byte }).collect(),
        &|_| other.clone(),
    ];
    for damage in damages {
        entries().for_each(|path| fs::write(&path, damage(fs::read(&path).unwrap())).unwrap());
        assert_same(&project.run("check --format json"), &cold);
    }
    assert_same(&project.shell("CVET_CACHE_DIR=a.c/cache $CVET check --format json"), &cold);
}

#[test]
fn a_file_that_could_not_be_read_is_tried_again() {
    let project = several_units();
    let text = project.read("b.c");
    project.write("b.c", b"\x7fELF\0\0\0\0");
    project.run("check --format gcc --shard 1/5").expect(1, &FOUND[3..]);
    project.write("b.c", text);
    project.run("check --format gcc --shard 1/5").expect(1, &[FOUND[0], FOUND[3]]);
}

#[test]
fn runs_can_share_a_cache() {
    let project = several_units();
    let cold = project.run("check --format json --no-cache");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_same(&project.run("check --format json"), &cold));
        }
    });
}

#[test]
fn shards_merge_to_a_single_run() {
    let project = several_units();
    let whole = project.run("check --format json --no-cache");
    for (part, count) in [(1, 2), (2, 2), (3, 1)] {
        let arguments = format!("--shard {part}/3 --exit-zero --format json -o parts/{part}.json");
        let run = project.run(&format!("check {arguments}"));
        run.exits_with(0).says(&format!("Analyzed {count} file"));
    }
    assert_eq!(project.run("import --from cvet parts").stdout, whole.stdout);
    project.run("check --format gcc --shard 9/9").expect(0, &[]);
    project.run("check --shard 0/3").exits_with(2).says("1 <= K <= N");
}

#[test]
fn the_summary_counts_reports_and_what_was_not_analyzed() {
    let project = several_units();
    project.write("f.c", "int broken(void) { return missing; }\n");
    project.write("g.c", b"\x7fELF\0\0\0\0");
    let run = project.run("check");
    run.exits_with(2).says("By severity\n").says("2  core.DivideZero\n").says("1  shared.h\n");
    run.says("1 function skipped or only partly understood:\n  broken (f.c:1:");
    run.says("g.c: error: ").says("Analyzed 6 files: 4 reports; 2 files had errors");
}

#[test]
fn only_a_terminal_gets_a_progress_bar() {
    let project = several_units();
    project.shell("TERM=xterm script -qec '$CVET check' /dev/null").exits_with(1).prints("]  50% ");
    assert!(!project.run("check").stderr.contains(['\r', '\x1b']));
}
