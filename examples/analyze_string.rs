//! Analyzes C code that is held in a string, and prints each report with its path.

use cvet::{Analysis, CompileCommand};

const CODE: &str = r"
int average(const int *values, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++)
        sum += values[i];
    return sum / count;
}

int average_of_nothing(void) { return average(NOTHING, 0); }
";

fn main() -> Result<(), cvet::Error> {
    let command = CompileCommand::new("average.c").flags(["-std=c11", "-DNOTHING=0"]);
    let outcome = Analysis::new(".").source("average.c", CODE).run(&[command])?;

    for problem in &outcome.problems {
        eprintln!("{problem}");
    }
    for report in &outcome.reports {
        println!("{}: {} [{}]", report.location, report.message, report.checker);
        for step in &report.path {
            println!("  {}: {}", step.location, step.message);
        }
    }
    assert!(outcome.reports.iter().any(|report| report.checker == "core.DivideZero"));
    Ok(())
}
