//! The logs of AddressSanitizer, and of the leak and undefined-behaviour sanitizers beside it.

use super::line::Located;
use super::{Project, report};
use crate::{Location, Report, Severity, Step, StepKind};

pub(super) fn read(text: &str, project: &Project) -> Vec<Report> {
    let mut findings: Vec<Finding> = Vec::new();
    let mut reports = Vec::new();
    let mut title = "";
    for line in text.lines().map(str::trim) {
        let current = findings.last_mut().filter(|finding| !finding.closed);
        if let Some((_, headline)) = line.split_once("ERROR: AddressSanitizer: ") {
            findings.push(Finding::new(headline.split([' ', ':']).next().unwrap_or_default()));
        } else if line.starts_with("Direct leak of ") || line.starts_with("Indirect leak of ") {
            let detail = if line.starts_with('D') {
                "is never freed"
            } else {
                "is held only by leaked memory"
            };
            findings.push(Finding {
                detail: format!("memory allocated here {detail}"),
                ..Finding::new("memory-leak")
            });
        } else if let Some(report) = undefined_behaviour(line, project) {
            reports.push(report);
        } else if let Some(finding) = current {
            finding.read(line, title, project);
        }
        title = line;
    }
    reports.extend(findings.into_iter().map(Finding::into_report));
    reports
}

fn undefined_behaviour(line: &str, project: &Project) -> Option<Report> {
    let line = Located::parse(line)?;
    let message = line.text.strip_prefix("runtime error: ")?;
    let location = project.location(line.file, line.line, line.column);
    Some(report("ubsan", "ubsan.undefined-behavior", Severity::High, message, location))
}

#[derive(Default)]
struct Finding {
    kind: String,
    detail: String,
    /// Each stack with what happened on it, the latest first.
    stacks: Vec<(&'static str, Vec<Frame>)>,
    closed: bool,
}

impl Finding {
    fn new(kind: &str) -> Self {
        Self { kind: kind.to_owned(), ..Self::default() }
    }

    /// Takes one more line. `title` is the line before it.
    fn read(&mut self, line: &str, title: &str, project: &Project) {
        if let Some(frame) = Frame::parse(line, project) {
            if line.starts_with("#0 ") {
                self.stacks.push((event(title), Vec::new()));
            }
            if let Some((_, stack)) = self.stacks.last_mut() {
                stack.push(frame);
            }
        } else if line.starts_with("READ of size") || line.starts_with("WRITE of size") {
            self.detail = line.split(" at ").next().unwrap_or_default().to_owned();
        } else if let Some(summary) = line.strip_prefix("SUMMARY: AddressSanitizer: ") {
            // The headline says `attempting double-free` where the summary says `double-free`.
            if !summary.starts_with(|first: char| first.is_ascii_digit()) {
                self.kind = summary.split([' ', ':']).next().unwrap_or_default().to_owned();
            }
            self.closed = true;
        }
    }

    fn into_report(self) -> Report {
        let Self { kind, detail, mut stacks, .. } = self;
        let message = if detail.is_empty() { kind.clone() } else { format!("{kind}: {detail}") };
        let unknown = Location::new("<no file>", 0, 1);
        let mut report =
            report("asan", &format!("asan.{kind}"), Severity::Critical, &message, unknown);
        if kind == "memory-leak" {
            report.severity = Severity::High;
        }
        for (_, stack) in &mut stacks {
            keep_users_frames(stack);
        }
        for (event, stack) in stacks.iter().rev() {
            let callers = stack.windows(2).rev().map(|pair| {
                Step::new(
                    StepKind::Call,
                    format!("calling '{}'", pair[0].function),
                    pair[1].location.clone(),
                )
            });
            let innermost = stack
                .first()
                .map(|frame| Step::new(StepKind::Event, *event, frame.location.clone()));
            report.path.extend(
                (0..).zip(callers.chain(innermost)).map(|(depth, step)| Step { depth, ..step }),
            );
        }
        if let Some(frame) = stacks.first().and_then(|(_, stack)| stack.first()) {
            report.path.pop();
            report.location = frame.location.clone();
            report.function = Some(frame.function.clone());
        }
        report
    }
}

fn event(title: &str) -> &'static str {
    if title.starts_with("freed by") {
        "memory is freed"
    } else if title.contains("allocated by") {
        "memory is allocated"
    } else if title.starts_with("Thread ") {
        "the thread is started"
    } else {
        "the memory belongs to this function's frame"
    }
}

/// Drops the frames of the runtime and of libraries, unless nothing else is left.
fn keep_users_frames(stack: &mut Vec<Frame>) {
    let filters: [fn(&Frame) -> bool; 3] = [
        |it| !it.in_runtime,
        |it| it.location.line > 0,
        |it| !it.location.file.starts_with("/usr/"),
    ];
    for keeps in filters {
        if stack.iter().any(keeps) {
            stack.retain(keeps);
        }
    }
}

struct Frame {
    function: String,
    /// Without debug information, the binary and line 0.
    location: Location,
    in_runtime: bool,
}

impl Frame {
    /// Reads `#1 0x55ae in main /src/a.c:23:5`, or `#1 0x55ae in main (/bin/a+0x10c0)`.
    fn parse(line: &str, project: &Project) -> Option<Self> {
        let (index, rest) = line.strip_prefix('#')?.split_once(" 0x")?;
        index.parse::<u32>().ok()?;
        let rest = rest.split_once(' ')?.1.split(" (BuildId: ").next()?;
        let rest = rest.strip_prefix("in ").unwrap_or(rest);
        // Both the function and the path may hold spaces.
        let space = [" /", " (/", " ./", " ../"].iter().filter_map(|start| rest.find(start)).min();
        let (function, place) = rest.split_at(space.or_else(|| rest.rfind(' ')).unwrap_or(0));
        let place = format!("{}:", place.trim());
        let location = match Located::parse(&place) {
            Some(place) => project.location(place.file, place.line, place.column),
            None => Location::new(
                project.name(place.trim_matches(['(', ')', ':']).split("+0x").next()?),
                0,
                1,
            ),
        };
        let functions =
            ["__interceptor_", "__asan", "__sanitizer", "__libc_", "_start", "start_thread"];
        let places = ["libsanitizer/", "compiler-rt/", "sysdeps/", "libasan.so", "libc.so"];
        let in_runtime = functions.iter().any(|it| function.starts_with(it))
            || places.iter().any(|it| place.contains(it));
        Some(Self { function: function.to_owned(), location, in_runtime })
    }
}
