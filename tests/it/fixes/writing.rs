//! Fixes under links, shards, failing writes and odd files.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

use crate::support::Project;

const FIX: &str = "check --enable modernize-use-nullptr --fix";
const TYPEDEF: &str = "typedef int Count;\n";

#[test]
fn a_header_that_c_reads_under_another_name_or_in_another_shard_is_left_untouched() {
    for (header, shard) in
        [("link.h", "1/1"), ("hard.h", "1/1"), ("linked/s.h", "1/1"), ("src/s.h", "1/2")]
    {
        let project = Project::new(&[
            ("src/s.h", TYPEDEF),
            ("src/c.c", "#include \"s.h\"\n"),
            ("b.cpp", &format!("#include \"{header}\"\n")),
        ]);
        symlink("src/s.h", project.path("link.h")).unwrap();
        symlink("src", project.path("linked")).unwrap();
        fs::hard_link(project.path("src/s.h"), project.path("hard.h")).unwrap();
        let run = project
            .run(&format!("check b.cpp src --enable modernize-use-using --fix --shard {shard}"));
        run.exits_with(2).says("would no longer parse");
        assert_eq!(project.read("src/s.h"), TYPEDEF);
    }
}

#[test]
fn the_fixes_under_each_name_of_a_header_are_all_made() {
    let project = Project::new(&[
        ("s.h", "#ifdef A\nint *p = 0;\n#else\nint *q = 0;\n#endif\n"),
        ("a.cpp", "#define A\n#include \"s.h\"\n"),
        ("b.cpp", "#include \"link.h\"\n"),
    ]);
    symlink("s.h", project.path("link.h")).unwrap();
    project.run(FIX).exits_with(0).says("Fixed 2 reports in 1 file");
}

#[test]
fn a_fix_across_files_is_made_whole_or_not_at_all() {
    let header = "struct Text { ~Text(); int n; };\nint length(Text text);\n";
    let source = "#include \"a.h\"\nint length(Text text) { return text.n; }\n";
    let filler = "// A line that makes the file too large to be written.\n".repeat(200);
    for large in ["a.h", "a.cpp"] {
        let project = Project::new(&[("a.h", header), ("a.cpp", source)]);
        project.write(large, project.read(large) + &filler);
        let fix =
            "$CVET check --no-cache --enable performance-unnecessary-value-param --unsafe-fixes";
        let run = project.shell(&format!("ulimit -f 4; {fix}"));
        run.exits_with(2).says("cannot be written").says("its fixes need those of");
        assert!(
            project.read("a.h").starts_with(header) && project.read("a.cpp").starts_with(source)
        );
        assert_eq!(project.shell("ls -A").stdout, ".git\na.cpp\na.h\n");
    }
}

#[test]
fn links_and_owners_are_kept_and_a_read_only_file_is_left_untouched() {
    let project = Project::new(&["a.cpp", "b.cpp", "c.cpp"].map(|name| (name, "int *p = 0;\n")));
    fs::hard_link(project.path("a.cpp"), project.path("a.txt")).unwrap();
    fs::set_permissions(project.path("b.cpp"), fs::Permissions::from_mode(0o444)).unwrap();
    // Only root can give a file away.
    _ = chown(project.path("c.cpp"), Some(1234), None);
    let owner = || project.path("c.cpp").metadata().unwrap().uid();
    let before = owner();
    let run = project.shell(&format!("TMPDIR=missing $CVET {FIX}"));
    run.exits_with(2).says("b.cpp: error: left untouched, because it is read-only");
    assert_eq!(["a.txt", "c.cpp"].map(|it| project.read(it)), ["int *p = nullptr;\n"; 2]);
    assert_eq!((project.read("b.cpp"), owner()), ("int *p = 0;\n".into(), before));
}

#[test]
fn the_drafts_of_a_killed_run_are_removed() {
    let project = Project::new(&[("a.cpp", "int *p = 0;\n"), (".cvet-2-0.tmp", "")]);
    project.shell("touch -t 200001010000 .cvet-1-0.tmp .cvet-notes.tmp").exits_with(0);
    project.run(FIX).exits_with(0);
    let left =
        [".cvet-1-0.tmp", ".cvet-2-0.tmp", ".cvet-notes.tmp"].map(|it| project.path(it).exists());
    assert_eq!(left, [false, true, true]);
}

#[test]
fn a_patch_does_what_a_fix_does() {
    let code = "// é\nvoid f(int *p) {\n  if (p)\n    p = 0;\n}\n";
    let files: [(&str, Vec<u8>); 7] = [
        ("a b.cpp", code.into()),
        ("quote\"d.cpp", code.into()),
        ("latin.cpp", code.chars().map(|it| it as u8).collect()),
        ("wide.cpp", format!("\u{feff}{code}").encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("dos.cpp", code.replace('\n', "\r\n").into()),
        ("mac.cpp", code.replace('\n', "\r").into()),
        ("cut.cpp", code.trim_end().into()),
    ];
    let [fixed, patched] = ["--fix", "--diff | patch -p1"].map(|action| {
        let project = Project::new(&[]);
        files.iter().for_each(|(name, bytes)| project.write(name, bytes));
        let check = "$CVET check --enable 'modernize-use-nullptr,readability-braces-*'";
        project.shell(&format!("{check} {action}")).exits_with(0);
        files.each_ref().map(|(name, _)| fs::read(project.path(name)).unwrap())
    });
    assert_eq!(fixed, patched);
    assert_eq!(
        fixed[5],
        "// é\rvoid f(int *p) {\r  if (p) {\r    p = nullptr;\r  }\r}\r".as_bytes()
    );
}
