//! No safe fix removes or renames what another configuration needs.

use crate::support::Project;

const MACROS: &str = "#include <assert.h>
#ifdef TRACING
#define TRACE(value) log(value)
#define TRACE_ITEM() log(Item)
#else
#define TRACE(value)
#define TRACE_ITEM()
#endif
int *find();\n";

fn is_changed(check: &str, code: &str) -> bool {
    let code = format!("{MACROS}{code}\n");
    let naming = "options.readability-identifier-naming.VariableCase = 'lower_case'";
    let project = Project::new(&[("a.cpp", &code), ("cvet.toml", naming)]);
    project
        .run(&format!("check a.cpp --enable {check} --fix --exit-zero -- -DNDEBUG"))
        .exits_with(0);
    project.read("a.cpp") != code
}

#[test]
fn a_name_in_dropped_code_stays() {
    for (check, code) in [
        ("readability-redundant-pointer", "int f() { int *Item = find(); USE return *Item; }"),
        ("readability-identifier-naming", "int f() { int Item = 1; USE return Item; }"),
        ("misc-unused-parameters", "int f(int Item) { USE return 1; }"),
        (
            "modernize-loop-convert",
            "int a[2], n; void f() { for (int Item = 0; Item < 2; Item++) { USE n += a[Item]; } }",
        ),
    ] {
        assert!(is_changed(check, &code.replace("USE", "/* Item */")), "{check}");
        for usage in
            ["assert(Item);", "TRACE(Item);", "TRACE_ITEM();", "\n#if 0\nlog(Item);\n#endif\n"]
        {
            assert!(!is_changed(check, &code.replace("USE", usage)), "{check}: {usage}");
        }
    }
}

#[test]
fn code_that_expands_to_nothing_is_not_removed() {
    let check = "modernize-use-equals-default";
    assert!(is_changed(check, "struct S { ~S() { } };"));
    assert!(!is_changed(check, "struct S { ~S() { TRACE(1) } };"));
}
