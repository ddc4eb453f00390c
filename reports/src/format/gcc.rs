//! One line for each report and each step, as compilers print them and editors read them.

use std::io::{self, Write};

use crate::text::one_line;
use crate::{Location, Report};

pub(super) fn write(reports: &[Report], out: &mut dyn Write) -> io::Result<()> {
    let mut line = |location: &Location, level: &str, message: &str| {
        writeln!(out, "{}", one_line(&format!("{location}: {level}: {message}")))
    };
    for report in reports {
        line(&report.location, "warning", &format!("{} [{}]", report.message, report.checker))?;
        for step in &report.path {
            line(&step.location, "note", &step.message)?;
        }
        for expansion in &report.macro_expansions {
            if let Some(location) = &expansion.location {
                line(location, "note", &format!("expanded from macro '{}'", expansion.name))?;
            }
        }
    }
    Ok(())
}
