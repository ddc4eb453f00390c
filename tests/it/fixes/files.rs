//! How fixes reach the files.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::Project;

const NULLPTR: &str = "check --enable modernize-use-nullptr --format gcc";

#[test]
fn a_diff_changes_nothing_and_applies_as_a_patch() {
    let project = Project::new(&[("src/a.cpp", "int *p = 0;")]);
    let diff = "check --enable modernize-use-nullptr --diff";
    let patch = project.run(diff);
    patch.exits_with(1).says("Would fix 1 report in 1 file");
    assert_eq!(project.read("src/a.cpp"), "int *p = 0;");
    project.run(&format!("{diff} --exit-zero")).exits_with(0);
    project.write("fix.patch", &patch.stdout);
    project.shell("patch -p1 < fix.patch").exits_with(0);
    assert_eq!(project.read("src/a.cpp"), "int *p = nullptr;");
    project.run(diff).exits_with(0);
}

#[test]
fn a_header_is_fixed_once_under_all_its_names() {
    let project = Project::new(&[
        ("common.h", "inline int *none() { return 0; }\n"),
        ("a.cpp", "#include \"common.h\"\n"),
        ("sub/b.cpp", "#include \"../common.h\"\n"),
        ("c.cpp", "#include \"link.h\"\n"),
    ]);
    std::os::unix::fs::symlink("common.h", project.path("link.h")).unwrap();
    project.run(&format!("{NULLPTR} --fix")).expect(0, &[]).says("Fixed 1 report in 1 file");
    assert_eq!(project.read("common.h"), "inline int *none() { return nullptr; }\n");
    assert!(project.path("link.h").is_symlink());
}

#[test]
fn encoding_line_ends_and_permissions_are_kept() {
    let before = "// é\r\nvoid f(int *p) {\r\n  if (p)\r\n    p = 0;\r\n}\r\n";
    let after = "// é\r\nvoid f(int *p) {\r\n  if (p) {\r\n    p = nullptr;\r\n  }\r\n}\r\n";
    type Encoder = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encoder); 3] = [
        ("marked.cpp", |text| format!("\u{feff}{text}").into()),
        ("latin.cpp", |text| text.chars().map(|it| it as u8).collect()),
        ("wide.cpp", |text| {
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
    ];
    let project = Project::new(&[]);
    for (name, encode) in encodings {
        project.write(name, encode(before));
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(0o751)).unwrap();
    }
    project.run(&format!("{NULLPTR} --enable readability-braces-* --fix")).expect(0, &[]);
    for (name, encode) in encodings {
        assert_eq!(fs::read(project.path(name)).unwrap(), encode(after), "{name}");
        assert_eq!(project.path(name).metadata().unwrap().permissions().mode() & 0o777, 0o751);
    }
}

#[test]
fn overlapping_fixes_wait_for_the_next_round() {
    let code = "bool f(int *q) {\n  int *p = q + 1;\n  return p == 0 ? true : false;\n}\n";
    let project = Project::new(&[("a.cpp", code)]);
    project
        .run(&format!(
            "{NULLPTR} --enable readability-redundant-pointer,readability-simplify-* --fix"
        ))
        .expect(0, &[]);
    assert_eq!(project.read("a.cpp"), "bool f(int *q) {\n  return q + 1 == nullptr;\n}\n");
}

#[test]
fn unsafe_suppressed_and_known_reports_are_not_fixed() {
    let project = Project::new(&[("a.cpp", "int *known = 0;\n")]);
    project.run("check --enable modernize-use-nullptr --format json -o old.json").exits_with(1);
    let kept = "int *known = 0;\nint *hidden = 0; // NOLINT\n";
    project.write("a.cpp", format!("{kept}#define TWICE(x) (x * 2)\nint *fresh = 0;\n"));
    let check = format!("{NULLPTR} --enable bugprone-macro-parentheses --baseline old.json --fix");
    project.run(&check).expect(1, &["a.cpp:3 bugprone-macro-parentheses"]);
    project.run(&format!("{check} --unsafe-fixes")).expect(0, &[]);
    let fixed = format!("{kept}#define TWICE(x) ((x) * 2)\nint *fresh = nullptr;\n");
    assert_eq!(project.read("a.cpp"), fixed);
}
