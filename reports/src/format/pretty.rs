//! Reports for people: source excerpts with the path as numbered steps.
//!
//! An excerpt shows its lines from the top down. So a path is cut wherever it calls, returns or
//! loops back, and each piece becomes an excerpt of its own. Steps then always read in order.

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::Range;
use std::rc::Rc;

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{Ansi, Color, ColorSpec};
use codespan_reporting::term::{self, Config, Styles, StylesWriter};

use super::Context;
use crate::preview::hunks;
use crate::text::{SourceText, Texts, one_line};
use crate::{Fix, FixSafety, Location, Report, StepKind};

pub(super) fn write(reports: &[Report], context: &Context, out: &mut dyn Write) -> io::Result<()> {
    let texts = Texts::new(context.sources);
    let config = Config { start_context_lines: 2, end_context_lines: 1, ..Config::default() };
    let styles = styles();
    let mut printable = HashMap::new();
    for report in reports {
        let mut page = Page {
            texts: &texts,
            printable: &mut printable,
            excerpts: Vec::new(),
            labels: Vec::new(),
            notes: Vec::new(),
        };
        page.describe(report);
        let diagnostic = Diagnostic::warning()
            .with_code(one_line(&report.checker))
            .with_message(one_line(&report.message))
            .with_labels(page.labels)
            .with_notes(page.notes);
        let excerpts = Excerpts(page.excerpts);
        let written = if context.color {
            let mut writer = StylesWriter::new(Ansi::new(&mut *out), &styles);
            term::emit_to_write_style(&mut writer, &config, &excerpts, &diagnostic)
        } else {
            term::emit_to_io_write(out, &config, &excerpts, &diagnostic)
        };
        written.map_err(|error| match error {
            files::Error::Io(error) => error,
            other => io::Error::other(other),
        })?;
    }
    Ok(())
}

/// The default blue is hard to read on a dark terminal.
fn styles() -> Styles {
    let cyan = ColorSpec::new().set_fg(Some(Color::Cyan)).clone();
    let dim = ColorSpec::new().set_dimmed(true).clone();
    Styles {
        secondary_label: cyan,
        line_number: dim.clone(),
        source_border: dim.clone(),
        note_bullet: dim,
        ..Styles::default()
    }
}

/// One report as it is put together.
struct Page<'a> {
    texts: &'a Texts<'a>,
    printable: &'a mut HashMap<String, Rc<str>>,
    excerpts: Vec<Excerpt>,
    labels: Vec<Label<usize>>,
    notes: Vec<String>,
}

impl Page<'_> {
    fn describe(&mut self, report: &Report) {
        self.add_path(report);
        for expansion in &report.macro_expansions {
            let name = &expansion.name;
            if let Some(location) = &expansion.location {
                let message = format!("expanded from macro '{name}'");
                self.add_label(location, LabelStyle::Secondary, &message, true);
            }
            match &expansion.expansion {
                Some(text) => self.add_note(&format!("macro '{name}' expands to: {text}")),
                None if expansion.location.is_none() => {
                    self.add_note(&format!("expanded from macro '{name}'"));
                }
                None => {}
            }
        }
        if !report.inputs.is_empty() {
            let inputs: Vec<_> =
                report.inputs.iter().map(|it| format!("{} = {}", it.name, it.value)).collect();
            self.add_note(&format!("happens with {}", inputs.join(", ")));
        }
        if let Some(reason) = &report.confirmed {
            self.add_note(&format!("confirmed in the source: {reason}"));
        }
        for fix in &report.fixes {
            self.add_fix(fix);
        }
        let mut facts = vec![format!("{} severity", report.severity)];
        facts.extend(report.confidence.map(|grade| grade.to_string()));
        facts.extend(report.cwe.map(|number| format!("CWE-{number}")));
        facts.extend(report.function.as_ref().map(|name| format!("in '{name}'")));
        self.add_note(&facts.join(", "));
    }

    fn add_path(&mut self, report: &Report) {
        let (notes, mut steps): (Vec<_>, Vec<_>) =
            report.steps().into_iter().partition(|step| step.kind == StepKind::Note);
        if steps.len() == 1 {
            steps.clear();
        }
        // The first place shown is where terminals and editors jump to, so it is the defect's.
        let pieces: Vec<_> = steps
            .chunk_by(|a, b| {
                a.location.file == b.location.file
                    && a.depth == b.depth
                    && a.location.line <= b.location.line
            })
            .collect();
        if pieces.len() != 1 {
            self.add_label(&report.location, LabelStyle::Primary, "", true);
        }
        let numbered = pieces.iter().flat_map(|piece| piece.iter().enumerate());
        for (number, (index_in_piece, step)) in (1..).zip(numbered) {
            let style =
                if number == steps.len() { LabelStyle::Primary } else { LabelStyle::Secondary };
            let message = format!("{number}. {}", step.message);
            self.add_label(&step.location, style, &message, index_in_piece == 0);
        }
        for note in notes {
            self.add_label(&note.location, LabelStyle::Secondary, &note.message, pieces.len() > 1);
        }
    }

    /// Marks a place, or names it in a note if its file is gone or has become too short.
    fn add_label(&mut self, location: &Location, style: LabelStyle, message: &str, apart: bool) {
        let text = self.texts.get(&location.file);
        let Some(text) = text.filter(|text| (1..=text.line_count()).contains(&location.line))
        else {
            let separator = if message.is_empty() { "" } else { ": " };
            return self.add_note(&format!("at {location}{separator}{message}"));
        };
        let name = one_line(&location.file);
        if apart || self.excerpts.last().is_none_or(|last| last.name != name) {
            let printable = self.printable.entry(location.file.clone());
            let printable = printable.or_insert_with(|| text.printable().into()).clone();
            self.excerpts.push(Excerpt { name: name.into_owned(), text: text.clone(), printable });
        }
        let id = self.excerpts.len() - 1;
        let printable = &self.excerpts[id].printable;
        // The brackets of ranges over several lines would tangle with the other steps.
        let span = text.span(location);
        let end = span.end.min(text.line_range(location.line).end);
        let span = printable.floor_char_boundary(span.start)..printable.ceil_char_boundary(end);
        self.labels.push(Label::new(style, id, span).with_message(one_line(message)));
    }

    fn add_note(&mut self, note: &str) {
        self.notes.push(one_line(note).into_owned());
    }

    fn add_fix(&mut self, fix: &Fix) {
        let title = match fix.safety {
            FixSafety::Safe => "fix",
            FixSafety::Unsafe => "unsafe fix",
        };
        let mut note = format!("{title}: {}", one_line(&fix.message));
        for hunk in hunks(fix, self.texts) {
            for (sign, lines) in [('-', &hunk.before), ('+', &hunk.after)] {
                for line in lines {
                    note +=
                        format!("\n{sign} {}", one_line(&line.replace('\t', "    "))).trim_end();
                }
            }
        }
        self.notes.push(note);
    }
}

struct Excerpt {
    name: String,
    text: Rc<SourceText>,
    printable: Rc<str>,
}

/// The renderer draws one excerpt for each file, so each excerpt poses as a file.
struct Excerpts(Vec<Excerpt>);

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].name)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].printable)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0[id].text.position(offset).0 as usize - 1)
    }

    fn column_number(&'a self, id: usize, _: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.0[id].text.position(offset).1 as usize)
    }

    fn line_range(&'a self, id: usize, index: usize) -> Result<Range<usize>, files::Error> {
        let text = &self.0[id].text;
        let line = index as u32 + 1;
        Ok(text.line_range(line).start..text.line_range(line + 1).start)
    }
}
