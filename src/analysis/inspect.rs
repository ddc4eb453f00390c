//! What the engine has learnt of a project, as text for `cvet dump` and `cvet why`.

use cvet_engine::Engine;
use cvet_engine::project::CalleeId;
use cvet_ir::{Function, locate};
use cvet_reports::{Confidence, Location, Report};

use super::explore::Explorer;
use super::{Analysis, run};
use crate::threads::in_pool;
use crate::{CompileCommand, Error, Problem};

pub(crate) enum Question<'a> {
    Facts,
    /// Why this line of the file has no report.
    Why(u32),

    /// Of the functions with this name, or of all.
    Summary(Option<&'a str>),
    States {
        function: Option<&'a str>,
        as_dot: bool,
    },
}

impl Analysis {
    /// The answer is `None` if no function of the commands' files fits the question.
    pub(crate) fn inspect(
        &self,
        commands: &[CompileCommand],
        question: &Question,
    ) -> Result<(Option<String>, Vec<Problem>), Error> {
        let look = |explorer: &Explorer, units: &[usize]| answer(explorer, units, question);
        let (answer, mut problems) =
            in_pool(self.jobs, || run::inspect(self, &self.frontend(), commands, look))??;
        let text = answer.unwrap_or_else(|problem| {
            problems.push(problem);
            Some(String::new())
        });
        Ok((text, problems))
    }
}

fn functions<'a>(
    explorer: &'a Explorer,
    units: &[usize],
) -> Result<Vec<(CalleeId, &'a Function)>, Problem> {
    let mut all = Vec::new();
    for &unit in units {
        let program = &explorer.lowered(unit)?.0.program;
        let function =
            |id| program.functions.values().nth(explorer.project.place_of(id).1).map(|it| (id, it));
        all.extend(explorer.functions_of(unit).filter_map(function));
    }
    Ok(all)
}

fn answer(
    explorer: &Explorer,
    units: &[usize],
    question: &Question,
) -> Result<Option<String>, Problem> {
    let name = match *question {
        Question::Facts => return Ok(Some(explorer.project.to_string())),
        Question::Why(line) => return why(explorer, units, line),
        Question::Summary(name) | Question::States { function: name, .. } => name,
    };
    let mut chosen = functions(explorer, units)?;
    chosen
        .retain(|(_, it)| name.is_none_or(|name| name == &*it.name || name == &*it.qualified_name));
    let text = |&(id, function): &(CalleeId, &Function)| match *question {
        Question::States { as_dot, .. } => {
            let dump = explorer.with_engine(explorer.project.definition(id), |unit, id| {
                Engine::dump(unit, id, as_dot)
            });
            dump.map(|it| it.0)
        }
        _ => {
            let summary = explorer
                .summary_of(id)
                .map_or("  has no summary\n".to_owned(), |it| it.to_string());
            Ok(format!("function {}\n{summary}", function.qualified_name))
        }
    };
    let texts = chosen.iter().map(text).collect::<Result<Vec<_>, _>>()?;
    Ok((name.is_none() || !texts.is_empty()).then(|| texts.join("\n")))
}

fn why(explorer: &Explorer, units: &[usize], line: u32) -> Result<Option<String>, Problem> {
    let mut text = String::new();
    for &unit in units {
        let (source, file) = (&explorer.lowered(unit)?.0.source, explorer.file_of(unit));
        let is_asked = |it: &Location| it.line == line && file.ends_with(&it.file);
        let reports = explorer.findings(unit).reports;
        text.extend(reports.iter().filter(|it| is_asked(&it.location)).map(found));
        for (id, function) in functions(explorer, &[unit])? {
            let (sentences, _) = explorer.with_engine(id, |unit, id| {
                Engine::why(unit, id, &|span| is_asked(&locate::location(source, span)))
            })?;
            if !sentences.is_empty() {
                text += &format!("In {}:\n  {}\n", function.qualified_name, sentences.join("\n  "));
            }
        }
    }
    Ok((!text.is_empty()).then_some(text))
}

fn found(report: &Report) -> String {
    let grade = report.confidence.unwrap_or(Confidence::Certain);
    let advice =
        if grade == Confidence::Possible { ", which `--confidence possible` shows" } else { "" };
    let mut text = format!(
        "A defect is found and graded {grade}{advice}:\n  {} [{}]\n",
        report.message, report.checker
    );
    for step in &report.path {
        text += &format!("    {}:{}: {}\n", step.location.file, step.location.line, step.message);
    }
    text
}
