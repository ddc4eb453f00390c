//! The text of the user's files that gives no token: directives, inactive branches, and the
//! arguments that macros discard. Another configuration may need what it names.

use cvet_frontend::{FileId, FilePosition, FileRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::text::literal_length;
use crate::Tree;

/// A preprocessor directive in one of the user's files.
#[derive(Clone, Debug)]
pub struct Directive {
    /// From the `#` to the last token.
    pub range: FileRange,
    /// Its tokens after the `#`, each with its offset. Every punctuator is one character.
    pub pieces: Vec<(u32, String)>,
    /// False within a branch that is left out.
    pub is_active: bool,
}

impl Directive {
    pub fn name(&self) -> &str {
        self.pieces.first().map_or("", |piece| &piece.1)
    }

    /// What follows the name, without blanks.
    pub fn operands(&self) -> String {
        self.pieces.iter().skip(1).map(|piece| &*piece.1).collect()
    }
}

#[derive(Debug, Default)]
pub struct Unseen {
    /// By file, in order. A file that is included twice is here twice.
    pub directives: Vec<Directive>,
    /// The identifiers outside directives that gave no token, in order.
    dropped: Vec<(FilePosition, String)>,
    /// For each identifier, the macros whose bodies have it, in any branch.
    users: FxHashMap<String, Vec<String>>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '$'
}

/// Words, literals, line ends and single other characters, with their offsets.
pub fn pieces(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let (length, is_piece) = match rest.as_bytes() {
                [b'/', b'/', ..] => (rest.find('\n').unwrap_or(rest.len()), false),
                [b'/', b'*', ..] => (rest[2..].find("*/").map_or(rest.len(), |end| end + 4), false),
                [b'\\', b'\n', ..] => (2, false),
                [b'\\', b'\r', b'\n', ..] => (3, false),
                [b'"' | b'\'', ..] => (literal_length(rest.as_bytes()), true),
                _ if is_word(first) => (rest.find(|it| !is_word(it)).unwrap_or(rest.len()), true),
                _ => (first.len_utf8(), first == '\n' || !first.is_whitespace()),
            };
            at += length;
            if is_piece {
                return Some(((at - length) as u32, &rest[..length]));
            }
        }
    })
}

impl Unseen {
    pub fn of<'t>(tree: &'t Tree) -> &'t Self {
        tree.unseen.get_or_init(|| {
            let sources = &tree.source.sources;
            let own = tree.source.tokens.iter().filter(|it| !sources.is_in_system_header(it.loc));
            let mut seen = FxHashSet::default();
            for token in own {
                seen.insert(sources.position(token.loc));
                let steps = sources.macro_chain(token.loc);
                seen.extend(steps.map(|step| sources.position(step.invocation_start)));
            }
            let mut unseen = Self::default();
            let is_written = |&file: &FileId| {
                !sources.is_system_file(file)
                    && !sources.path(file).to_string_lossy().starts_with('<')
            };
            for file in sources.files().filter(is_written) {
                unseen.read(tree, file, &seen);
            }
            unseen
        })
    }

    fn read(&mut self, tree: &Tree, file: FileId, seen: &FxHashSet<FilePosition>) {
        let inactive: Vec<_> = tree.source.inactive.iter().filter(|it| it.file == file).collect();
        let mut pieces = pieces(tree.source.sources.text(file));
        let mut starts_line = true;
        while let Some((offset, piece)) = pieces.next() {
            let position = FilePosition { file, offset };
            if starts_line && piece == "#" {
                let line = pieces.by_ref().take_while(|it| it.1 != "\n");
                let pieces: Vec<_> = line.map(|(at, text)| (at, text.to_owned())).collect();
                let end = pieces.last().map_or(offset + 1, |(at, text)| at + text.len() as u32);
                let is_active = !inactive.iter().any(|it| it.start < offset && offset < it.end);
                self.add(Directive {
                    range: FileRange { file, start: offset, end },
                    pieces,
                    is_active,
                });
                continue;
            }
            if piece.starts_with(|it: char| is_word(it) && !it.is_numeric())
                && !seen.contains(&position)
            {
                self.dropped.push((position, piece.into()));
            }
            starts_line = piece == "\n";
        }
    }

    fn add(&mut self, directive: Directive) {
        if let [_, (at, name), rest @ ..] = &directive.pieces[..]
            && directive.name() == "define"
        {
            let has_parameters =
                rest.first().is_some_and(|it| it.0 == at + name.len() as u32 && it.1 == "(");
            let end = rest.iter().position(|it| has_parameters && it.1 == ")").unwrap_or(0);
            let (parameters, body) = rest.split_at(end);
            for (_, word) in body.iter().filter(|it| it.1.starts_with(is_word)) {
                if parameters.iter().all(|it| it.1 != *word) {
                    self.users.entry(word.clone()).or_default().push(name.clone());
                }
            }
        }
        self.directives.push(directive);
    }

    /// The identifiers in the range that gave no token, apart from those in directives.
    pub fn dropped_in(&self, range: FileRange) -> impl Iterator<Item = &str> {
        let index = |offset| {
            self.dropped.partition_point(|it| it.0 < FilePosition { file: range.file, offset })
        };
        self.dropped[index(range.start)..index(range.end.max(range.start))].iter().map(|it| &*it.1)
    }

    /// Whether the name occurs in the range without giving a token, or in some definition of a
    /// macro that is used there.
    pub fn may_name(&self, tree: &Tree, name: &str, range: FileRange) -> bool {
        let first = self.directives.partition_point(|it| it.range < range);
        let mut directives = self.directives[first..]
            .iter()
            .take_while(|it| it.range.file == range.file && it.range.start < range.end);
        let users = |name: &str| self.users.get(name).into_iter().flatten().map(String::as_str);
        let mut macros: Vec<_> = users(name).collect();
        let mut next = 0;
        while let Some(inner) = macros.get(next) {
            for outer in users(inner) {
                macros.extend((!macros.contains(&outer)).then_some(outer));
            }
            next += 1;
        }
        self.dropped_in(range).any(|word| word == name)
            || directives.any(|it| it.pieces.iter().skip(1).any(|piece| piece.1 == name))
            || !macros.is_empty() && pieces(tree.range_text(range)).any(|it| macros.contains(&it.1))
    }

    /// Whether the name occurs anywhere without giving a token, or in the body of a macro.
    pub fn may_name_anywhere(&self, name: &str) -> bool {
        self.users.contains_key(name) || self.dropped.iter().any(|it| it.1 == name)
    }
}
