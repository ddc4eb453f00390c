//! `#line` in generated files: which lines were copied from a grammar, and which are the
//! generator's own skeleton.
//!
//! Bison, flex, re2c, Ragel and Lemon all put a `#line` that names their input before the user's
//! code, and one that names their output after it. So no generator is known by name.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use crate::suppress::comments;
use crate::text::{SourceText, Texts};
use crate::{Location, Report, Sources, relative_name};

const C_EXTENSIONS: [&str; 12] =
    ["c", "cc", "cpp", "cxx", "c++", "h", "hh", "hpp", "hxx", "inc", "inl", "tcc"];

/// Moves reports to the files that `#line` names.
pub struct LineDirectives<'a> {
    texts: Texts<'a>,
    root: &'a Path,
    files: HashMap<String, Rc<FileMap>>,
    /// By the file with the directive, and the name in it.
    inputs: HashMap<(String, Rc<str>), Option<String>>,
}

#[derive(Default)]
struct FileMap {
    /// The first line of each stretch, ascending, with where the stretch comes from.
    stretches: Vec<(u32, Option<Origin>)>,
    is_generated: bool,
}

/// Another file, from which lines were copied.
#[derive(Clone)]
struct Origin {
    name: Rc<str>,
    /// What to add to a line's number to get that in the other file.
    shift: i64,
}

impl<'a> LineDirectives<'a> {
    /// Relative names in reports start at `root`.
    pub fn new(sources: &'a dyn Sources, root: &'a Path) -> Self {
        Self { texts: Texts::new(sources), root, files: HashMap::new(), inputs: HashMap::new() }
    }

    /// Whether a generator wrote the code at the place, rather than copied it from its input.
    pub fn is_in_skeleton(&mut self, place: &Location) -> bool {
        let map = self.map(&place.file);
        map.is_generated && map.origin(place.line).is_none()
    }

    /// Moves each place of the report that has its origin in a file at hand. The hash stays.
    pub fn follow(&mut self, report: &mut Report) {
        if let Some(place) = self.origin(&report.location) {
            report.keep_identity();
            report.location = place;
            // They would edit the generator's output.
            report.fixes.clear();
        }
        let steps = report.path.iter_mut().map(|step| &mut step.location);
        let macros = report.macro_expansions.iter_mut().filter_map(|it| it.location.as_mut());
        for place in steps.chain(macros) {
            if let Some(origin) = self.origin(place) {
                *place = origin;
            }
        }
    }

    fn map(&mut self, file: &str) -> Rc<FileMap> {
        let read = || self.texts.get(file).map(|text| FileMap::read(file, &text));
        let map = self.files.entry(file.to_owned());
        map.or_insert_with(|| read().unwrap_or_default().into()).clone()
    }

    fn origin(&mut self, place: &Location) -> Option<Location> {
        let map = self.map(&place.file);
        let origin = map.origin(place.line)?;
        let file = self.input(&place.file, &origin.name)?;
        let (copy, original) = (self.texts.get(&place.file)?, self.texts.get(&file)?);
        let line = u32::try_from(i64::from(place.line) + origin.shift).ok()?;
        let line_start = copy.line_range(place.line).start;
        let (copied, span) = (copy.line(place.line), copy.span(place));
        let marked = span.start - line_start..(span.end - line_start).min(copied.len());
        let marked = same_text(copied, marked, (line > 0).then(|| original.line(line))?)?;
        Some(Location::new(file, line, marked.start as u32 + 1).until(line, marked.end as u32 + 1))
    }

    /// The name starts at the folder in which the generator ran, which is not known.
    fn input(&mut self, generated: &str, name: &Rc<str>) -> Option<String> {
        let search = || {
            let generated = self.root.join(generated);
            let (folder, name) = (generated.parent()?, Path::new(&**name));
            let from_above = folder.ancestors().chain([self.root]).map(|it| it.join(name));
            let candidates = from_above.chain(name.file_name().map(|it| folder.join(it)));
            // Pages and the server hold each file that a report names, so a directive must not
            // bring in one from elsewhere.
            let is_near = |name: &String| {
                Path::new(name).is_relative() || Path::new(name).parent() == Some(folder)
            };
            let mut names = candidates.map(|path| relative_name(&path, self.root)).filter(is_near);
            names.find(|name| self.texts.get(name).is_some())
        };
        self.inputs.entry((generated.to_owned(), name.clone())).or_insert_with(search).clone()
    }
}

/// Where the marked part of a copied line is in the original. Generators rewrite parts of a line,
/// such as `$1`, so that may only be known to be somewhere in its code.
fn same_text(
    copied: &[u8],
    marked: std::ops::Range<usize>,
    original: &[u8],
) -> Option<std::ops::Range<usize>> {
    let text = &copied[marked.clone()];
    let places = |line: &[u8]| -> Vec<usize> {
        (0..line.len()).filter(|&at| line[at..].starts_with(text)).collect()
    };
    let (here, there) = (places(copied), places(original));
    let index = here.iter().position(|&at| at == marked.start);
    match index.filter(|_| here.len() == there.len()) {
        Some(index) => Some(there[index]..there[index] + text.len()),
        None => {
            let start = original.iter().position(|byte| !byte.is_ascii_whitespace())?;
            Some(start..original.trim_ascii_end().len())
        }
    }
}

impl FileMap {
    fn read(file: &str, text: &SourceText) -> Self {
        let mut map = Self::default();
        let mut own_names = HashSet::new();
        let mut current: Option<Origin> = None;
        // Which branch of a conditional was taken is not known, so a directive holds within its own.
        let mut outside_conditionals = Vec::new();
        let (mut has_input, mut returns) = (false, false);
        for (line, directive) in directives(text) {
            let word = directive.split(|it: char| !it.is_ascii_alphabetic()).next();
            match word.unwrap_or_default() {
                "if" | "ifdef" | "ifndef" => outside_conditionals.push(None),
                word @ ("else" | "elif" | "elifdef" | "elifndef" | "endif") => {
                    let before = outside_conditionals.pop().flatten();
                    outside_conditionals.extend((word != "endif").then_some(None));
                    let Some(before) = before else { continue };
                    current = before;
                    map.stretches.push((line, current.clone()));
                }
                _ => {
                    let Some((number, name)) = line_directive(&directive) else { continue };
                    let shift = i64::from(number) - i64::from(line) - 1;
                    if let Some(before) = outside_conditionals.last_mut() {
                        before.get_or_insert_with(|| current.clone());
                    }
                    let name = name.or_else(|| current.as_ref().map(|it| it.name.clone()));
                    // The output may have been renamed, as `y.tab.c` and `<stdout>` always are.
                    own_names.extend(name.clone().filter(|name| {
                        Path::new(&**name).file_name() == Path::new(file).file_name()
                            || (shift == 0 && (is_c_file(name) || &**name == "<stdout>"))
                    }));
                    let is_own = name.as_ref().is_some_and(|name| own_names.contains(name));
                    returns |= has_input && is_own;
                    current = name.filter(|_| !is_own).map(|name| Origin { name, shift });
                    has_input |= current
                        .as_ref()
                        .is_some_and(|it| !is_c_file(&it.name) && !it.name.starts_with('<'));
                    map.stretches.push((line + 1, current.clone()));
                }
            }
        }
        // Preprocessed text has GCC's line markers, and they name each source of the unit.
        let is_preprocessed = file.ends_with(".i") || file.ends_with(".ii");
        Self { is_generated: returns && !is_preprocessed, ..map }
    }

    fn origin(&self, line: u32) -> Option<&Origin> {
        let count = self.stretches.partition_point(|(start, _)| *start <= line);
        self.stretches[..count].last()?.1.as_ref()
    }
}

fn is_c_file(name: &str) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    C_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// The number and the text after the `#` of each directive that is not in a comment.
fn directives(text: &SourceText) -> impl Iterator<Item = (u32, String)> {
    let mut comments = comments(text.bytes()).peekable();
    (1..=text.line_count()).filter_map(move |line| {
        let rest = text.line(line).trim_ascii_start().strip_prefix(b"#")?;
        let start = text.line_range(line).start;
        while comments.next_if(|comment| comment.end <= start).is_some() {}
        let is_code = comments.peek().is_none_or(|comment| !comment.contains(&start));
        is_code.then(|| (line, String::from_utf8_lossy(rest.trim_ascii()).into_owned()))
    })
}

/// Reads `line 12 "a.y"`, or GCC's `12 "a.y"`.
fn line_directive(directive: &str) -> Option<(u32, Option<Rc<str>>)> {
    let operands = directive.strip_prefix("line").unwrap_or(directive).trim_start();
    let (number, rest) = operands.split_once(char::is_whitespace).unwrap_or((operands, ""));
    let name = rest.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'));
    Some((number.parse().ok()?, name.map(|(name, _)| name.replace("\\\\", "/").into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{MemorySources, Severity};

    const GRAMMAR: &str = "%%\nsum: a { $$ = *p + *p; }\n";

    /// For the last `*p` of each line: where it is reported, or that it is in the skeleton.
    fn places(generated: &str) -> Vec<String> {
        let mut sources = MemorySources::default();
        sources.insert("src/parse.c", generated);
        for name in ["src/parse.y", "src/part.c", "/elsewhere/parse.l"] {
            sources.insert(name, GRAMMAR);
        }
        let mut directives = LineDirectives::new(&sources, Path::new("/project"));
        let describe = |(line, code): (u32, &str)| {
            let column = code.rfind("*p")? as u32 + 1;
            let place = Location::new("src/parse.c", line, column).until(line, column + 2);
            if directives.is_in_skeleton(&place) {
                return Some("skeleton".into());
            }
            let mut report = Report::new("core.X", Severity::High, "", place);
            directives.follow(&mut report);
            Some(report.location.to_string())
        };
        (1..).zip(generated.lines()).filter_map(describe).collect()
    }

    #[test]
    fn an_action_is_found_in_its_grammar_and_the_rest_is_skeleton() {
        for input in ["parse.y", "src/parse.y", "/build/machine/parse.y"] {
            for output in ["99 \"out/parse.c\"", "5 \"y.tab.c\"", "5 \"<stdout>\""] {
                let text = format!(
                    "*p;\n#line 2 \"{input}\"\n{{ (yyval) = *p + *p; }}\n # line {output}\n*p;\n"
                );
                assert_eq!(places(&text), ["skeleton", "src/parse.y:2:20", "skeleton"]);
            }
        }
    }

    #[test]
    fn rewritten_code_is_marked_by_its_whole_line() {
        assert_eq!(places("# 2 \"parse.y\"\n*p;"), ["src/parse.y:2:1"]);
    }

    #[test]
    fn joined_sources_have_no_skeleton() {
        let text = "\n#line 2 \"part.c\"\n*p + *p;\n#line 4 \"parse.c\"\n*p;";
        assert_eq!(places(text), ["src/part.c:2:20", "src/parse.c:5:1"]);
    }

    #[test]
    fn a_report_stays_where_the_directive_leads_nowhere() {
        for directive in [
            "#line 2 \"gone.y\"",
            "#line 900 \"parse.y\"",
            "#line 0 \"parse.y\"",
            "#line 4294967295 \"parse.y\"",
            "#line 2 \"/elsewhere/parse.l\"",
            "#line 7",
            "#line N",
            "/*\n#line 1 \"parse.y\"\n*/",
            "#if 0\n#line 1 \"parse.y\"\n#endif",
        ] {
            let line = directive.lines().count() + 1;
            assert_eq!(places(&format!("{directive}\n*p;")), [format!("src/parse.c:{line}:1")]);
        }
    }
}
