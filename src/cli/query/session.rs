//! The commands of `cvet query`, which are those of `clang-query`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, anyhow, bail};
use cvet_matchers::library::traverse;
use cvet_matchers::{MatcherError, NamedMatchers, Node, Traversal, Tree};
use cvet_reports::relative_name;

use crate::cli::print;

const HELP: &str = "\
match MATCHER, m MATCHER     Show every match outside system headers.
let NAME MATCHER, l …        Name a matcher, string or number. `unlet NAME` forgets it.
set output diag|print|dump   Show each bound node's place, its text or its tree.
enable|disable output FORM   Add or take away one of those forms.
set traversal AsIs|IgnoreUnlessSpelledInSource
                             Whether to see the nodes that the compiler adds.
set bind-root true|false     Whether to show the matched node as \"root\".
set print-matcher true|false Whether to repeat each matcher before its matches.
matchers                     List the matchers.
help, quit                   A command goes on over lines while a `(` is open.";

pub(super) const WORDS: [&str; 20] = [
    "match",
    "let",
    "unlet",
    "set",
    "enable",
    "disable",
    "matchers",
    "help",
    "quit",
    "output",
    "traversal",
    "bind-root",
    "print-matcher",
    "diag",
    "print",
    "dump",
    "AsIs",
    "IgnoreUnlessSpelledInSource",
    "true",
    "false",
];

pub(super) enum Flow {
    Continue,
    Quit,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Output {
    Place,
    Text,
    Tree,
}

pub(super) struct Session<'a> {
    trees: &'a [Tree<'a>],
    root: &'a Path,
    pub names: NamedMatchers,
    outputs: BTreeSet<Output>,
    traversal: Traversal,
    binds_root: bool,
    repeats_matcher: bool,
}

impl<'a> Session<'a> {
    pub fn new(trees: &'a [Tree<'a>], root: &'a Path) -> Self {
        Session {
            trees,
            root,
            names: NamedMatchers::default(),
            outputs: [Output::Place].into(),
            traversal: Traversal::AsIs,
            binds_root: true,
            repeats_matcher: false,
        }
    }

    pub fn execute(&mut self, command: &str) -> anyhow::Result<Flow> {
        let (verb, rest) = first_word(command);
        match verb {
            _ if verb.is_empty() || verb.starts_with('#') => {}
            "match" | "m" => self.find(rest)?,
            "let" | "l" | "unlet" => {
                let (name, value) = first_word(rest);
                if !name.starts_with(char::is_alphabetic)
                    || !name.chars().all(|it| it.is_alphanumeric() || it == '_')
                {
                    bail!("expected a name after `{verb}`");
                }
                let value = if verb == "unlet" { "" } else { value };
                self.names.define(name, value).map_err(|error| point_at(value, &error))?;
            }
            "set" | "enable" | "disable" => self.set(verb, rest)?,
            "help" => print(|out| writeln!(out, "{HELP}"))?,
            "matchers" => print(|out| write!(out, "{}", NamedMatchers::reference()))?,
            "quit" | "q" | "exit" => return Ok(Flow::Quit),
            _ => bail!("unknown command `{verb}`; `help` lists them"),
        }
        Ok(Flow::Continue)
    }

    fn set(&mut self, verb: &str, arguments: &str) -> anyhow::Result<()> {
        let (setting, rest) = first_word(arguments);
        let value = rest.split('#').next().unwrap_or_default().trim();
        let flag = || {
            value.parse::<bool>().with_context(|| format!("expected true or false, not `{value}`"))
        };
        match (verb, setting) {
            (_, "output") => {
                let output = match value {
                    "diag" => Output::Place,
                    "print" => Output::Text,
                    "dump" | "detailed-ast" => Output::Tree,
                    _ => bail!("expected diag, print or dump, not `{value}`"),
                };
                self.outputs.retain(|&it| verb != "set" && it != output);
                self.outputs.extend((verb != "disable").then_some(output));
            }
            ("set", "traversal") => {
                let traversal = Traversal::from_name(value);
                self.traversal = traversal.with_context(|| {
                    format!("expected AsIs or IgnoreUnlessSpelledInSource, not `{value}`")
                })?;
            }
            ("set", "bind-root") => self.binds_root = flag()?,
            ("set", "print-matcher") => self.repeats_matcher = flag()?,
            _ => bail!("cannot {verb} `{setting}`; `help` lists the settings"),
        }
        Ok(())
    }

    fn find(&self, text: &str) -> anyhow::Result<()> {
        let matcher = traverse(
            self.traversal,
            self.names.parse(text).map_err(|error| point_at(text, &error))?,
        );
        let matcher = if self.binds_root { matcher.bind("root") } else { matcher };
        print(|out| {
            if self.repeats_matcher {
                writeln!(out, "\n  Matcher: {}", text.trim())?;
            }
            let mut count = 0;
            for tree in self.trees {
                for found in matcher.find(tree) {
                    count += 1;
                    writeln!(out, "\nMatch #{count}:\n")?;
                    found
                        .bindings()
                        .try_for_each(|(name, node)| self.show(tree, name, node, out))?;
                }
            }
            writeln!(out, "{count} matches.")
        })
    }

    fn show(&self, tree: &Tree, name: &str, node: Node, out: &mut dyn Write) -> io::Result<()> {
        for output in &self.outputs {
            match (output, tree.location(node).zip(tree.first_line(node))) {
                (Output::Place, Some((place, line))) => {
                    let file = relative_name(&self.root.join(&place.file), self.root);
                    writeln!(
                        out,
                        "{file}:{}:{}: note: \"{name}\" binds here",
                        place.line, place.column
                    )?;
                    let (before, rest) =
                        line.split_at(line.floor_char_boundary(place.column as usize - 1));
                    let length = if place.end_line == place.line {
                        (place.end_column - place.column) as usize
                    } else {
                        rest.len()
                    };
                    let marked = rest[..rest.floor_char_boundary(length)].chars().count();
                    let margin: String =
                        before.chars().map(|it| if it == '\t' { it } else { ' ' }).collect();
                    writeln!(
                        out,
                        "{:5} | {line}\n      | {margin}^{}",
                        place.line,
                        "~".repeat(marked.saturating_sub(1))
                    )?;
                }
                (Output::Tree, _) => {
                    writeln!(out, "Binding for \"{name}\":")?;
                    dump(tree, node, out)?;
                }
                _ => {
                    let text = tree.text(node).map(str::to_owned).or_else(|| tree.type_name(node));
                    writeln!(
                        out,
                        "Binding for \"{name}\":\n{}",
                        text.unwrap_or_else(|| tree.kind_name(node))
                    )?;
                }
            }
        }
        Ok(())
    }
}

fn dump(tree: &Tree, root: Node, out: &mut dyn Write) -> io::Result<()> {
    let mut pending = vec![(root, 0)];
    while let Some((node, depth)) = pending.pop() {
        let place = tree.location(node).map(|it| format!("<{}:{}>", it.line, it.column));
        let details = [
            Some(tree.kind_name(node)),
            place,
            tree.name(node),
            tree.type_name(node).map(|it| format!("'{it}'")),
        ];
        writeln!(
            out,
            "{}{}",
            "  ".repeat(depth),
            details.into_iter().flatten().collect::<Vec<_>>().join(" ")
        )?;
        pending
            .extend(tree.implied_children(node).into_iter().rev().map(|child| (child, depth + 1)));
    }
    Ok(())
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

fn point_at(text: &str, error: &MatcherError) -> anyhow::Error {
    let line = text.lines().nth(error.line - 1).unwrap_or_default();
    anyhow!("{}\n  {line}\n  {}^", error.message, " ".repeat(error.column - 1))
}

/// How many more `(` than `)` a line has outside its strings and its comment.
pub(super) fn open_parentheses(line: &str) -> isize {
    let (mut open, mut quote) = (0, None);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (Some(_), '\\') => _ = characters.next(),
            (Some(_), _) => quote = quote.filter(|&it| it != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '#') => break,
            (None, _) => open += isize::from(character == '(') - isize::from(character == ')'),
        }
    }
    open
}

/// A command ends with the first line that leaves no parenthesis open and its matcher not missing.
pub(super) fn commands_in(script: &str) -> Vec<&str> {
    let (mut commands, mut start, mut end, mut open) = (Vec::new(), 0, 0, 0);
    for line in script.split_inclusive('\n') {
        open += open_parentheses(line);
        end += line.len();
        let goes_on = open > 0
            || matches!(script[start..end].trim(), "match" | "m")
            || script[end..].trim_start().starts_with('.');
        if !goes_on || end == script.len() {
            commands.push(&script[start..end]);
            (start, open) = (end, 0);
        }
    }
    commands
}
