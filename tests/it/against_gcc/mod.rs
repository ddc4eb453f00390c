//! Seeded comparisons with GCC: it computes the values of generated constant expressions, and
//! `cvet parse` must accept static assertions of them.

mod classes;
mod expressions;
mod programs;
mod structures;

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::random::Random;

/// Declarations, and integer constant expressions about them.
#[derive(Default)]
struct Sample {
    declarations: String,
    queries: Vec<String>,
}

/// Set `CVET_SEEDS` to try more.
fn compare(file_name: &str, flags: &[&str], generate: fn(&mut Random) -> Sample) {
    let seeds = std::env::var("CVET_SEEDS").map_or(2, |count| count.parse().unwrap());
    let targets: &[&str] = if cfg!(target_arch = "x86_64") { &["-m64", "-m32"] } else { &["-g0"] };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(file_name);
    let mut faults = String::new();
    for seed in 0..seeds {
        let sample = generate(&mut Random(seed));
        for target in targets {
            let flags = [flags, &[target]].concat();
            let values = values_from_gcc(&sample, &path, &flags);
            let errors = errors_from_cvet(&sample, &values, &path, &flags);
            if !errors.is_empty() {
                writeln!(
                    faults,
                    "---- seed {seed} with {flags:?}:\n{}\n{errors}",
                    sample.declarations
                )
                .unwrap();
            }
            if seed == 0 {
                let wrong: Vec<i32> = values.iter().map(|value| value ^ 1).collect();
                let errors = errors_from_cvet(&sample, &wrong, &path, &flags);
                assert!(errors.contains("static assertion failed"), "wrong values are accepted");
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

/// Reads the values from the assembly, so that no library for the target is needed.
fn values_from_gcc(sample: &Sample, path: &Path, flags: &[&str]) -> Vec<i32> {
    let mut text = sample.declarations.clone() + "void print(void) {\n";
    for query in &sample.queries {
        writeln!(text, r#"{{ enum {{ v = (int)({query}) }}; __asm__("@value %c0" :: "n"(v)); }}"#)
            .unwrap();
    }
    std::fs::write(path, text + "}\n").unwrap();
    let output = Command::new("gcc")
        .args(["-S", "-w", "-fwrapv", "-o-"])
        .args(flags)
        .arg(path)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let assembly = String::from_utf8(output.stdout).unwrap();
    let values = assembly.lines().filter_map(|line| line.trim().strip_prefix("@value "));
    let values: Vec<i32> = values.map(|value| value.parse::<i64>().unwrap() as i32).collect();
    assert_eq!(values.len(), sample.queries.len());
    values
}

fn errors_from_cvet(sample: &Sample, values: &[i32], path: &Path, flags: &[&str]) -> String {
    let keyword = if path.extension().is_some_and(|it| it == "c") {
        "_Static_assert"
    } else {
        "static_assert"
    };
    let mut text = sample.declarations.clone();
    for (query, value) in sample.queries.iter().zip(values) {
        writeln!(text, r#"{keyword}((int)({query}) == {value}LL, "{query} == {value}");"#).unwrap();
    }
    std::fs::write(path, text).unwrap();
    let mut cvet = Command::new(env!("CARGO_BIN_EXE_cvet"));
    let output = cvet.arg("parse").arg(path).arg("--").args(flags).output().unwrap();
    if output.status.success() {
        String::new()
    } else {
        format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr))
    }
}

#[test]
fn structures_are_laid_out_alike() {
    compare("structures.c", &[], structures::generate);
}

#[test]
fn structures_are_laid_out_alike_in_cpp() {
    compare("structures.cpp", &[], structures::generate);
}

#[test]
fn classes_have_the_same_layout_and_traits() {
    compare("classes.cpp", &["-std=gnu++17"], classes::generate);
    compare("classes.cpp", &["-std=gnu++20"], classes::generate);
}

#[test]
fn constant_expressions_have_the_same_values() {
    compare("expressions.c", &[], expressions::generate);
    compare("expressions.c", &["-funsigned-char"], expressions::generate);
    compare("expressions.cpp", &["-std=gnu++20"], expressions::generate);
}
