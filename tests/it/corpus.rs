//! The programs in `corpus/` and the examples on the checkers' pages.

use cvet_checkers::{ALL, CheckerInfo};

use crate::support::Project;

#[track_caller]
fn verify(folder: &str) {
    let path = format!("{}/corpus/{folder}", env!("CARGO_MANIFEST_DIR"));
    Project::new(&[]).run(&format!("verify {}", shlex::try_quote(&path).unwrap())).exits_with(0);
}

#[test]
fn each_checker_reports_what_its_corpus_expects() {
    verify("checkers");
}

#[test]
fn the_cpp_models_give_the_same_reports_with_libcxx() {
    let path = format!("{}/corpus/checkers/cplusplus", env!("CARGO_MANIFEST_DIR"));
    let arguments = format!("verify {} -- -stdlib=libc++", shlex::try_quote(&path).unwrap());
    Project::new(&[]).run(&arguments).exits_with(0);
}

#[test]
fn the_classes_of_boost_abseil_and_qt_behave_like_the_standard_ones() {
    verify("libraries");
}

#[test]
fn the_engine_follows_files_and_distrusts_guesses() {
    verify("engine");
}

#[test]
fn each_defect_is_found_in_every_shape_and_no_twin_is() {
    verify("shapes");
}

#[test]
fn each_page_has_an_example_that_is_reported_and_one_that_is_not() {
    let file = |info: &CheckerInfo, folder: &str| {
        format!("{folder}/{}.{}", info.name, if info.is_cpp { "cpp" } else { "c" })
    };
    // The driver's own checker is about comments, and has its own tests.
    let pages = || ALL.iter().filter(|info| !info.name.starts_with("cvet."));
    // Only Clang's dialect has `_Nonnull`.
    let dialect = "[[override]]\npaths = ['nullability.*']\nflags = ['-stdlib=libc++']\n";
    let project = Project::new(&[("cvet.toml", dialect)]);
    for info in pages() {
        assert!(info.cwe.is_some(), "{} has no CWE number", info.name);
        project.write(&file(info, "bad"), info.bad);
        project.write(&file(info, "good"), info.good);
    }
    let check = "check --no-ctu --enable security,deadcode,nullability --format gcc";
    project.run(&format!("{check} good")).expect(0, &[]);
    let run = project.run(&format!("{check} bad"));
    run.exits_with(1);
    for info in pages() {
        let (start, end) = (file(info, "bad") + ":", format!("[{}]", info.name));
        let is_reported =
            run.stdout.lines().any(|line| line.starts_with(&start) && line.ends_with(&end));
        assert!(is_reported, "the bad example of {} gives no report:\n{}", info.name, run.stdout);
    }
}
