use std::path::Path;
use std::sync::Arc;

use super::*;

fn words(unit: &Preprocessed, interner: &Interner) -> String {
    let words: Vec<_> = unit.tokens.iter().map(|token| interner.text(token.symbol)).collect();
    words.join(" ").trim_end().to_owned()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    let interner = Interner::new();
    let unit = preprocess_text(text, Language::CXX, &interner);
    assert_eq!(unit.diagnostics, []);
    assert_eq!(words(&unit, &interner), expected);
}

#[track_caller]
fn check_error(text: &str, line: u32, message: &str) {
    let unit = preprocess_text(text, Language::C, &Interner::new());
    let [error] = &unit.diagnostics[..] else { panic!("{:?}", unit.diagnostics) };
    assert!(error.kind.to_string().contains(message), "{}", error.kind);
    assert_eq!(unit.sources.line_column(error.loc).line, line);
}

/// The first file is the main one, and `a` and `b` are the search path.
fn with_files(files: &[(&str, &[u8])]) -> (Preprocessed, String) {
    let mut memory = MemoryFiles::default();
    files.iter().for_each(|(path, content)| memory.insert(path, *content));
    let mut options = PreprocessorOptions::bare(Language::C);
    options.search_path =
        ["a", "b"].map(|path| SearchFolder { path: path.into(), is_system: path == "b" }).into();
    let (headers, interner) = (Headers::new(Arc::new(memory)), Interner::new());
    let unit = preprocess(Path::new(files[0].0), &options, &headers, &interner).unwrap();
    let words = words(&unit, &interner);
    (unit, words)
}

#[test]
fn tokens() {
    check("a..b...c.*d->*e<::f<:1e+5.x 1'0 .5", "a . . b ... c .* d ->* e < :: f <: 1e+5.x 1'0 .5");
    check("in\\\nt/*/ */x// y\\ \r\nz\n+\\\n+", "int x ++");
    check(
        "R\"x(a\\\n\")x\" u8\"\\\"\"_s \"%\"PRI L'\\''",
        "R\"x(a\\\n\")x\" u8\"\\\"\"_s \"%\" PRI L'\\''",
    );
    check("caf\\u00e9 \\u00e9t\\u00e9 été", "café été été");
}

#[test]
fn keywords_depend_on_the_language() {
    let kinds = |language| {
        let unit = preprocess_text("class _Bool and __inline", language, &Interner::new());
        unit.tokens.iter().map(|token| token.kind).collect::<Vec<_>>()
    };
    use TokenKind::*;
    assert_eq!(kinds(Language::C), [Identifier, KwBool, Identifier, KwInline, Eof]);
    assert_eq!(kinds(Language::CXX), [KwClass, Identifier, AmpAmp, KwInline, Eof]);
}

#[test]
fn rescanning() {
    check("#define a a b\n#define b a\na b", "a a a b");
    check("#define f(x) x*g\n#define g(x) f(x)\nf(2)(9)", "2 * 9 * g");
    check("#define f(x) x\n#define open f(open\nopen)", "open");
    check("#define f(x) [x]\nf f\n(f(1))", "f [ [ 1 ] ]");
    check("#define f(x) x\nf(1\n#if 0\n2\n#endif\n3)", "1 3");
}

#[test]
fn stringizing_and_pasting() {
    check("#define s(x) #x\ns( a  +\n\"\\n\" ) s()", r#""a + \"\\n\"" """#);
    check(
        "#define c(a,b,d) a##b##d\nc(1,,2) c(,,) c(x y,z,) c(<,<,=) c(L,,'a')",
        "12 x yz <<= L'a'",
    );
    check("#define s(x) #x\n#define t(x) s(x)\n#define e\nt(a e+e b)", "\"a + b\"");
}

#[test]
fn empty_operands_leave_their_spacing() {
    let macros = "#define s(x) #x\n#define t(x) s(x)\n#define e\n#define j(a,b) a b\n";
    check(&format!("{macros}t(-j(,y)) t(j(y,)z) t(-j(e a,b e)c)"), r#""- y" "y z" "- a b c""#);
}

#[test]
fn variadics() {
    check(
        "#define f(a,...) g(a,##__VA_ARGS__)\nf(1) f(1,) f(1,2,3)",
        "g ( 1 ) g ( 1 , ) g ( 1 , 2 , 3 )",
    );
    check("#define f(rest...) [0,##rest]\nf() f(1)", "[ 0 ] [ 0 , 1 ]");
    check(
        "#define e\n#define f(a,...) a##__VA_OPT__(x __VA_ARGS__) #__VA_OPT__(a)\nf(p,e) f(p,1)",
        "p \"\" px 1 \"p\"",
    );
}

#[test]
fn conditions() {
    for condition in [
        "-1 > 0u && -1 < 0 && (-8 >> 1) == -4 && (1 << 64) == 0",
        "1 || 1 / 0",
        "(0 ? 1 % 0 : 0 ? 2 : 3) == 3",
        "'\\377' < 0 and not unknown and true",
        "defined __LINE__ && !defined(x) && __has_builtin(__builtin_fabsf)",
        "__has_cpp_attribute(nodiscard) == 201907 && !__has_attribute(clang::fallthrough)",
    ] {
        check(&format!("#if {condition}\nyes\n#elif 1/0\n#else\nit's not\n#endif"), "yes");
    }
}

#[test]
fn builtins_and_pragmas() {
    check("__COUNTER__ __COUNTER__\n#line 7 \"x.y\"\n__LINE__ __FILE__", "0 1 7 \"x.y\"");
    check(
        "#define a 1\n#pragma push_macro(\"a\")\n#undef a\na _Pragma(\"pop_macro(\\\"a\\\")\") a",
        "a 1",
    );
    let text = "a\n#pragma pack(push, 2)\nb _Pragma(\"pack(1)\") c\n#pragma pack(pop)\nd";
    let unit = preprocess_text(text, Language::C, &Interner::new());
    assert_eq!(
        [0, 1, 2, 3].map(|index| unit.pack_alignment(index)),
        [None, Some(2), Some(1), None]
    );
}

#[test]
fn locations_lead_to_arguments_and_invocations() {
    let unit = preprocess_text("#define f(x) -x\n  f(\\\n y)", Language::C, &Interner::new());
    let position = |index| {
        let position = unit.sources.line_column(unit.loc(index));
        (position.line, position.column)
    };
    assert_eq!([position(0), position(1)], [(2, 3), (3, 2)]);
}

#[test]
fn includes() {
    let (unit, words) = with_files(&[
        (
            "m.c",
            b"#define H <x.h>\n#include H\n#include \"o.h\"\n#include \"a/../o.h\"\n#include <x.h>",
        ),
        ("a/x.h", b"#ifndef X\n#define X\nfirst\n#include_next <x.h>\n#endif"),
        ("b/x.h", b"#if __has_include(<x.h>) && !__has_include_next(<x.h>)\nsecond\n#endif"),
        ("o.h", b"#pragma once\nonce"),
    ]);
    assert_eq!((words.as_str(), &unit.diagnostics[..]), ("first second once", &[][..]));
    assert_eq!(
        [0, 1].map(|index| unit.sources.is_in_system_header(unit.loc(index))),
        [false, true]
    );
}

#[test]
fn legacy_bytes_stay_in_literals() {
    assert_eq!(with_files(&[("m.c", b"\"caf\xe9\" /* \xe9 */")]).1, r#""caf\351""#);
    assert_eq!(with_files(&[("m.c", b"// \x95\x5c\n\"\x95\x5c\" x")]).1, r#""\225\134" x"#);
}

#[test]
fn errors_are_located() {
    check_error("\n#include <none.h>\n", 2, "'none.h' file not found");
    check_error("#if 1\n", 1, "unterminated #if");
    check_error("#if 1 +\n#endif", 1, "expected a value");
    check_error("x\n/* y", 2, "unterminated comment");
    check_error("#define f(a) a\nf(1,2)", 2, "takes 1 arguments");
    check_error("#define f(a) a\nf(1", 2, "unterminated macro argument list");
    check_error("#define f(a) #b", 1, "parameter after '#'");
    check_error("#define f(a) a##+\nf(x)", 2, "'x+'");
    check_error("#else", 1, "without #if");
}

#[test]
fn limits_end_runaway_input() {
    let (unit, words) = with_files(&[("m.c", b"#include \"m.c\"\n#include \"m.c\"\nx")]);
    assert_eq!(unit.diagnostics[0].kind, DiagnosticKind::LimitExceeded(Limit::INCLUDE_DEPTH));
    assert!(words.ends_with('x'));
    let deep = || {
        check_error(&format!("#if {}\n#endif", "(".repeat(5000)), 1, "exceeds the limit");
        let calls = format!("#define f(x) x\n{}{}", "f(".repeat(1100), ")".repeat(1100));
        check_error(&calls, 2, "exceeds the limit");
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn printing_keeps_tokens_apart() {
    let interner = Interner::new();
    let unit = preprocess_text("#define p +\n#pragma x y\np+p a\nb", Language::C, &interner);
    let mut text = Vec::new();
    write_preprocessed(&unit, &interner, &mut text).unwrap();
    assert_eq!(String::from_utf8(text).unwrap(), "#pragma x y\n+ + + a\nb\n");
}
