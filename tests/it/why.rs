//! `cvet why`.

use crate::support::Project;

const TEXT: &str = "void refill(int *); void abort(void);
int dead(int n) {
  int limit = 3;
  if (limit > 5)
    return n / 0;
  return n;
}
int lost(int n) {
  int count = 0;
  refill(&count);
  return n / count;
}
int doubtful(int *cell, int *flag) {
  if (!cell) refill(0);
  return *flag ? *cell : 0;
}
int looped(int n) {
  int total = 1;
  while (n--) total *= 3;
  return 7 / total;
}
";

#[test]
fn a_line_is_unreached_or_has_lost_its_value_or_has_a_low_grade() {
    let project = Project::new(&[("a.c", TEXT)]);
    let why = |line| project.run(&format!("why a.c:{line}"));
    why(5)
        .exits_with(0)
        .prints("not reached: on every path, 'limit > 5' on line 4 leads elsewhere");
    why(11).prints("lost to the call 'refill(&count)' on line 10");
    why(15).prints("graded possible").prints("a.c:14: Assuming");
    why(20).prints("lost to the loop");
}

#[test]
fn a_place_without_code_is_refused() {
    let project = Project::new(&[("a.c", TEXT)]);
    project.run("why a.c:1").exits_with(2).says("no function has code on line 1");
    project.run("why a.c").exits_with(2).says("a file and a line");
    project.run("why b.c:1").exits_with(2).says("b.c");
}
