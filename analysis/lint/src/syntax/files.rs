//! Tokens, macros, directives and files.

use cvet_frontend::{FileId, FileRange, Span};
use cvet_matchers::inspect::edits::Edits;
use cvet_matchers::inspect::unseen::{Directive, Unseen};
use cvet_matchers::{Node, Tree};

/// The tokens of the user's declarations, also those of templates that nothing instantiates.
pub(crate) fn own_tokens(tree: &Tree) -> impl Iterator<Item = u32> {
    let declarations =
        tree.children(tree.root()).into_iter().filter(|&it| !tree.is_in_system_header(it));
    let mut spans: Vec<Span> = declarations.map(|it| tree.span(it)).collect();
    spans.sort();
    let mut done = 0;
    spans.into_iter().flat_map(move |span| {
        let start = span.start.max(done);
        done = done.max(span.end);
        start..span.end
    })
}

/// Whether the tokens from here on are spelled so.
pub(crate) fn spells(tree: &Tree, start: u32, words: &[&str]) -> bool {
    (start..).zip(words).all(|(token, word)| tree.spelling(token) == *word)
}

/// Whether the first token is written in the body of a macro, rather than in an argument or a file.
pub(crate) fn is_in_macro_body(tree: &Tree, node: impl Into<Node>) -> bool {
    tree.source.sources.is_in_macro_body(tree.token(tree.span(node).start).loc)
}

/// The macros that a token came through, innermost first, each with where it is used.
pub(crate) fn macros_at<'a>(tree: &Tree<'a>, token: u32) -> Vec<(&'a str, FileRange)> {
    let sources = &tree.source.sources;
    let mut macros = Vec::new();
    let mut loc = tree.token(token).loc;
    while let Some(step) = sources.macro_expansion(loc) {
        let (name, at) = (tree.ast.text(step.name), sources.position(step.invocation_start));
        let range =
            FileRange { file: at.file, start: at.offset, end: at.offset + name.len() as u32 };
        macros.extend((!sources.is_system_file(at.file)).then_some((name, range)));
        loc = step.invocation_start;
    }
    macros
}

/// The column of a token, or of the macro that it came from.
pub(crate) fn column(tree: &Tree, token: u32) -> u32 {
    tree.source.sources.line_column(tree.source.sources.expansion_loc(tree.token(token).loc)).column
}

/// Whether a token's file is named as a header.
pub(crate) fn is_in_header(tree: &Tree, token: u32) -> bool {
    let extension = tree.source.sources.path(tree.position(token).file).extension();
    extension.is_none_or(|it| ["h", "hh", "hpp", "hxx"].iter().any(|known| it == *known))
}

pub(crate) fn is_in_main_file(tree: &Tree, token: u32) -> bool {
    tree.position(token).file == FileId::MAIN
}

/// The directives of the user's files, apart from those within a branch that is left out.
pub(crate) fn directives<'t>(tree: &'t Tree) -> impl Iterator<Item = &'t Directive> {
    Unseen::of(tree).directives.iter().filter(|it| it.is_active)
}

/// Each `#include` with its operand, such as `<vector>`.
pub(crate) fn includes<'t>(tree: &'t Tree) -> impl Iterator<Item = (&'t Directive, String)> {
    directives(tree).filter(|it| it.name() == "include").map(|it| (it, it.operands()))
}

/// From a directive's operands to its end.
pub(crate) fn operand_range(directive: &Directive) -> FileRange {
    let start = directive.pieces.get(1).map_or(directive.range.end, |piece| piece.0);
    FileRange { start, ..directive.range }
}

/// Includes a standard header in a token's file, unless it does so already. The new line goes
/// before an `#include` that no condition holds but those around the token.
pub(crate) fn include_header(tree: &Tree, token: u32, header: &str) -> Edits {
    let position = tree.position(token);
    let all = Unseen::of(tree).directives.iter();
    // For each open conditional, the includes directly in it.
    let mut open = vec![Vec::new()];
    for directive in
        all.filter(|it| it.range.file == position.file && it.range.start < position.offset)
    {
        let name = directive.name();
        if (name.starts_with("el") || name == "endif") && open.len() > 1 {
            open.pop();
        }
        if name.starts_with("el") || name.starts_with("if") {
            open.push(Vec::new());
        }
        open.last_mut().into_iter().filter(|_| name == "include").for_each(|it| it.push(directive));
    }
    let certain = open.concat();
    if certain.iter().any(|it| it.operands() == header) {
        return Edits::default();
    }
    let neighbour = certain.iter().find(|it| it.operands().starts_with('<')).or(certain.last());
    let start = neighbour.map_or(0, |it| it.range.start);
    tree.replace(
        FileRange { file: position.file, start, end: start },
        format!("#include {header}\n"),
    )
}
