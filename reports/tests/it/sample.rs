//! A small project with reports that use every part of the model.

use std::path::Path;

use cvet_reports::{
    CheckerDoc, Context, Edit, Fix, FixSafety, Format, InputValue, Location, MacroExpansion,
    MemorySources, Report, Severity, Step, StepKind, finish,
};

/// Text that would be markup, an escape sequence or the end of a script if it were not kept as
/// text.
pub const HOSTILE: &str = "</script><img src=x onerror=alert(1)> ]]> &amp; \"'; \x1b[2J <!--";

const MAIN: &str = "#include \"list.h\"

int total(struct list *items, int fresh) {
    if (fresh)
        clear(items);
    return FIRST(items);
}

int ratio(int count) {
    int parts = 0;
    if (count > 3)
\treturn /* é😀 */ count / parts;
    int *none = 0;
    return 0;
}
";

const HEADER: &str = "struct list { int *values; };
#define FIRST(list) ((list)->values[0])

static void clear(struct list *list) {
    free(list->values);
}
";

pub fn sources() -> MemorySources {
    let mut sources = MemorySources::default();
    sources.insert("src/main.c", MAIN);
    sources.insert("src/list.h", HEADER);
    sources.insert("odd <b>.c", [b"puts(\"\xff\"); // ", HOSTILE.as_bytes()].concat());
    sources
}

pub fn reports() -> Vec<Report> {
    let main = |line, column| Location::new("src/main.c", line, column);
    let header = |line, column| Location::new("src/list.h", line, column);
    let place = main(6, 12).until(6, 24);
    let mut freed = Report::new("unix.Malloc", Severity::Critical, "use of freed memory", place);
    freed.cwe = Some(416);
    freed.function = Some("total".into());
    freed.path = vec![
        Step::new(StepKind::Branch, "assuming 'fresh' is not 0", main(4, 9)),
        Step::new(StepKind::Call, "calling 'clear'", main(5, 9).until(5, 21)),
        Step::new(StepKind::Event, "memory is freed", header(5, 5).until(5, 23)).at_depth(1),
        Step::new(StepKind::Return, "returning from 'clear'", main(5, 9).until(5, 21)),
    ];
    let mut first = MacroExpansion::new("FIRST", Some(header(2, 22).until(2, 39)));
    first.expansion = Some("((items)->values[0])".into());
    freed.macro_expansions = vec![first];

    let mut division =
        Report::new("core.DivideZero", Severity::High, "division by zero", main(12, 28));
    division.function = Some("ratio".into());
    division.path = vec![
        Step::new(StepKind::Event, "'parts' is set to 0", main(10, 9)),
        Step::new(StepKind::Branch, "assuming 'count' is above 3", main(11, 9).until(11, 18)),
    ];
    division.inputs = vec![InputValue::new("count", "4")];

    let start = MAIN.find("none = 0").unwrap() as u32 + 7;
    let edit = Edit::new("src/main.c", start..start + 1, "nullptr");
    let mut style = Report::new(
        "modernize-use-nullptr",
        Severity::Style,
        "0 is used as a pointer",
        main(13, 17),
    );
    style.path = vec![Step::new(StepKind::Note, "'none' is a pointer", main(13, 10))];
    style.fixes = vec![Fix::new("write nullptr", FixSafety::Safe, vec![edit])];
    finish(vec![freed, division, style], &sources())
}

pub fn hostile_report() -> Report {
    let location = Location::new("odd <b>.c", 1, 1);
    let mut report = Report::new("odd<i>", Severity::Low, HOSTILE, location.clone());
    report.path = vec![Step::new(StepKind::Event, HOSTILE, location)];
    finish(vec![report], &sources()).remove(0)
}

pub fn checkers() -> Vec<CheckerDoc> {
    let summary = "Finds misuse of heap memory.".to_owned();
    vec![CheckerDoc {
        name: "unix.Malloc".into(),
        page: format!("{summary}\n\n```c\nfree(p);\n```"),
        summary,
    }]
}

pub fn render(format: Format, reports: &[Report]) -> String {
    let context = Context {
        sources: &sources(),
        root: Path::new("/project"),
        color: false,
        checkers: &checkers(),
    };
    let mut output = Vec::new();
    format.write(reports, &context, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}
