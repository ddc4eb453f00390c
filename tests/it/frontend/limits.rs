//! Long chains work, and what is past a limit gets a located message.

use crate::support::{DEREFERENCES, Output, Project};

/// The pattern `count` times, with the index for `$` and the next index for `@`.
fn each(pattern: &str, count: usize) -> String {
    let one = |index: usize| {
        pattern.replace('$', &index.to_string()).replace('@', &(index + 1).to_string())
    };
    (0..count).map(one).collect()
}

fn nest(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

/// Whatever follows it, the bug in the first line must be found.
#[track_caller]
fn check(name: &str, text: &str, status: i32) -> Output {
    let project = Project::new(&[(name, &format!("{DEREFERENCES}{text}\n"))]);
    let output = project.run(&format!("check --format gcc {name}"));
    output.expect(status, &[&format!("{name}:1 core.NullDereference")]);
    output
}

#[test]
fn long_chains_are_analyzed() {
    for text in [
        format!("int f(int x) {{ {} return 0; }}", each("if (x == $) return $; else ", 10_000)),
        format!("int f(int x) {{ return x{}; }}", " + x".repeat(50_000)),
        format!("_Static_assert(0{} == 50000, \"\");", " + 1".repeat(50_000)),
        format!("int f(int x) {{ switch (x) {{ {} x++; }} return x; }}", each("case $: ", 20_000)),
        format!("const unsigned long t[] = {{ {} }};", "0x0123456789abcdef, ".repeat(250_000)),
        format!("int t[] = {{ {} }};", each("[20000 - $] = 1, ", 20_000)),
    ] {
        check("a.c", &text, 1);
    }
    let doubling = each("struct s@ { s$ a, b; };", 40);
    check("a.cpp", &format!("struct s0 {{ char c; }}; {doubling} s40 zeros = {{}};"), 1);
}

#[test]
fn deep_nesting_gets_a_message() {
    for text in [
        format!("int v = {};", nest("(", "1", ")", 20_000)),
        format!("int v = {};", nest("!", "1", "", 20_000)),
        format!("int v = {};", nest("{", "1", "}", 20_000)),
        format!("int {};", nest("*", "v", "", 20_000)),
        format!("void f() {}", nest("{", "", "}", 20_000)),
        format!("void f() {{ {} }}", nest("[] {", "", "};", 20_000)),
        format!("template <class> struct a; {} *v;", nest("a<", "int", ">", 20_000)),
        nest("namespace a {", "", "}", 20_000),
        each("struct s$ {", 20_000) + &"};".repeat(20_000),
    ] {
        check("a.cpp", &text, 2).says("a.cpp:2:").says("the limit of");
    }
}

#[test]
fn runaway_preprocessing_gets_a_message() {
    let doubling = each("#define M@ M$ M$\n", 40);
    for (text, message) in [
        ("#include __FILE__".into(), "the nesting of #include"),
        (format!("#define M0 {}\n{doubling}M40", ";".repeat(1000)), "tokens in macro expansions"),
        (format!("#define F(x) x\n{}", nest("F(", "", ")", 1100)), "nesting of macro arguments"),
        (format!("#define C(a) a##a\n#define D(a) C(a)\n{}", nest("D(", "a", ")", 40)), "'##'"),
    ] {
        let project = Project::new(&[("a.c", &text)]);
        project.run("check a.c").exits_with(2).says("a.c:").says(message);
    }
}

#[test]
fn runaway_instantiation_and_evaluation_get_a_message() {
    let diamonds =
        each("struct l$ : virtual s$ {}; struct r$ : virtual s$ {}; struct s@ : l$, r$ {};", 40);
    for (text, message) in [
        (
            "template <int n> struct a { enum { v = a<n + 1>::v + a<n + 2>::v }; }; int v = a<0>::v;",
            "the depth of template instantiation",
        ),
        (
            "template <class T> void f(T *t) { f(&t); } template void f(int *);",
            "the depth of template instantiation",
        ),
        ("constexpr int f() { for (;;); } static_assert(f());", "the work of constant evaluation"),
        ("constexpr int f() { return f(); } static_assert(f());", "the depth of constexpr calls"),
        (&format!("struct s0 {{}}; {diamonds}"), "paths to base classes"),
    ] {
        check("a.cpp", text, 2).says("a.cpp:2:").says(message);
    }
}
