//! Sources as people save them give the reports of the clean file, at the same line and column.

use crate::support::Project;

/// Each `?` stands for one character of the encoding under test.
const SOURCE: &str = "#define LOAD \\\n\tint *p = 0\n// ?\nint f(void) {\n\tLOAD;\n\
                      \treturn sizeof \"?\" /* ? */ + *p;\n}\n";

fn with_letter(letter: &[u8]) -> Vec<u8> {
    SOURCE.split('?').map(str::as_bytes).collect::<Vec<_>>().join(letter)
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_report() {
    let wide = SOURCE.replace('?', "表");
    let forms: [(&str, Vec<u8>); 10] = [
        ("clean", wide.clone().into()),
        ("dossier é/表", wide.clone().into()),
        ("mark", format!("\u{feff}{wide}").into()),
        ("little", utf16(&wide.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("big", utf16(&wide, u16::to_be_bytes)),
        ("latin", with_letter(b"\xe9")),
        // The second byte is a backslash.
        ("shift-jis", with_letter(b"\x95\x5c")),
        ("crlf", wide.replace('\n', "\r\n").into()),
        ("cr", wide.replace('\n', "\r").into()),
        ("unterminated", wide.trim_end().into()),
    ];
    let project = Project::new(&[]);
    for (name, bytes) in forms {
        project.write(&format!("{name}.c"), bytes);
        // Columns count the bytes of the text as UTF-8.
        let column = if name == "latin" { 32 } else { 34 };
        let output = project.run(&format!("check --format gcc '{name}.c'"));
        output
            .expect(1, &[&format!("{name}.c:6 core.NullDereference")])
            .prints(&format!(".c:6:{column}: warning"));
    }
}

#[test]
fn names_may_be_outside_ascii() {
    let text = "int größe(void) { int *\\u8868 = 0; return *表; }\n";
    let output = Project::new(&[("a.c", text)]).run("check --format gcc a.c");
    output.expect(1, &["a.c:1 core.NullDereference"]).prints("'表'");
}

#[test]
fn an_empty_file_is_clean_and_a_binary_one_gets_one_message() {
    let project = Project::new(&[("empty.c", "")]);
    project.run("check --format gcc empty.c").expect(0, &[]);
    project.write("binary.c", (0..=255).cycle().take(5000).collect::<Vec<u8>>());
    let output = project.run("check binary.c");
    output.exits_with(2).says("binary file");
    assert_eq!(output.stderr.matches("error:").count(), 1, "{}", output.stderr);
}

#[cfg(unix)]
#[test]
fn loops_of_links_end() {
    use std::os::unix::fs::symlink;

    let project = Project::new(&[("src/a.c", crate::support::DIVIDES)]);
    symlink("..", project.path("src/up")).unwrap();
    symlink("self.h", project.path("src/self.h")).unwrap();
    project.run("check --format gcc src").expect(1, &["src/a.c:1 core.DivideZero"]);
    project.write("src/b.c", "#include \"self.h\"\n");
    project.run("check src/b.c").exits_with(2).says("b.c:1:10: error:").says("self.h");
}
