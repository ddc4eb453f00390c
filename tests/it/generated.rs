//! `#line`, generators' skeletons, and the identity of reports that the first release placed or
//! worded otherwise.

use cvet_reports::{FileSources, Location, Results, finish};

use crate::support::Project;

/// A copy of `first-release/`, which holds a project and what release 0.1.0 stored about it.
pub fn first_release() -> Project {
    let project = Project::new(&[]);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/first-release");
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        project.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    project
}

const ACTION: &str = "sum.y:6 core.DivideZero";
const SKELETON: &str = "sum.c:3 core.NullDereference";

#[test]
fn an_action_is_reported_in_its_grammar_and_the_skeleton_is_left_alone() {
    let project = first_release();
    let check = |rest| project.run(&format!("check sum.c --format gcc {rest}"));
    check("").expect(1, &[ACTION]).prints("sum.y:5:").says("1 more in generated code");
    check("--generated-code all").expect(1, &[SKELETON, ACTION]);
    project.write("cvet.toml", "generated-code = \"raw\"\n");
    check("").expect(1, &[SKELETON, "sum.c:10 core.DivideZero"]);
    project.write("cvet.toml", "exclude = [\"*.y\"]\n");
    check("").expect(0, &[]);
}

#[test]
fn a_comment_in_either_file_hides_the_report() {
    for file in ["sum.y", "sum.c"] {
        let project = first_release();
        project.write(file, project.read(file).replace("/ parts;", "/ parts; /* NOLINT */"));
        project.run("check sum.c").exits_with(0).says("1 more suppressed");
    }
}

#[test]
fn without_its_grammar_an_action_is_reported_in_place() {
    let project = first_release();
    std::fs::remove_file(project.path("sum.y")).unwrap();
    project.run("check sum.c --format gcc").expect(1, &["sum.c:10 core.DivideZero"]);
}

#[test]
fn an_old_baseline_knows_the_reports_that_have_moved() {
    let project = first_release();
    let check = "check --generated-code all";
    project
        .run(&format!("{check} --baseline result.json"))
        .exits_with(0)
        .says("5 more in the baseline");
    project.run(&format!("{check} -o now.sarif")).exits_with(1);
    project.run("import --from sarif now.sarif -o now.json").exits_with(0);
    project.run("diff result.json now.json").says("0 new, 0 resolved, 5 unresolved");
}

#[test]
fn an_old_result_opens_whole() {
    let project = first_release();
    assert_eq!(project.run("import --from cvet result.json").stdout, project.read("result.json"));
}

#[test]
fn a_reworded_report_keeps_its_old_hash() {
    let project = first_release();
    let old = Results::from_json(project.read("result.json").as_bytes()).unwrap().reports;
    let mut improved = old.clone();
    for (line, report) in (1..).zip(&mut improved) {
        report.keep_identity();
        report.message = "Said better".into();
        report.function = Some("caller".into());
        report.location = Location::new("sum.y", line, 1);
    }
    let improved = finish(improved, &FileSources::new(project.path("")));
    assert!(improved.iter().map(|it| &it.hash).eq(old.iter().map(|it| &it.hash)));
}
