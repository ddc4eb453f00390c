//! The interactive prompt of `cvet query`, with history and completion.

use cvet_matchers::NamedMatchers;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};

use super::session::{Flow, Session, WORDS, open_parentheses};
use crate::cli::{Status, input, say};

struct Assistant(NamedMatchers);

impl Assistant {
    /// Where the last word starts, and what it could become.
    fn completions(&self, typed: &str) -> (usize, Vec<String>) {
        let before = typed.trim_end_matches(|it: char| it.is_alphanumeric() || "_-".contains(it));
        let word = &typed[before.len()..];
        let completions = match before.split_whitespace().next() {
            _ if before.ends_with('.') => vec!["bind(\"".to_owned()],
            Some("match" | "m" | "let" | "l" | "unlet") => self.0.completions(word),
            _ => {
                WORDS.iter().filter(|it| it.starts_with(word)).map(|it| format!("{it} ")).collect()
            }
        };
        (before.len(), completions)
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.completions(&line[..cursor]))
    }
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let open: isize = context.input().lines().map(open_parentheses).sum();
        // An empty line ends the command all the same, so that a mistake can be told.
        let goes_on = open > 0 && !context.input().ends_with('\n');
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Assistant {}
impl rustyline::Helper for Assistant {}

pub(super) fn run(session: &mut Session) -> anyhow::Result<Status> {
    let config =
        Config::builder().completion_type(CompletionType::List).auto_add_history(true).build();
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config)?;
    // The prompt works without its history.
    let folder = input::cache_folder().filter(|folder| std::fs::create_dir_all(folder).is_ok());
    let history = folder.map(|folder| folder.join("query-history"));
    _ = history.as_ref().map(|path| editor.load_history(path));
    loop {
        editor.set_helper(Some(Assistant(session.names.clone())));
        let command = match editor.readline("cvet> ") {
            Ok(command) => command,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error.into()),
        };
        _ = history.as_ref().map(|path| editor.append_history(path));
        match session.execute(&command) {
            Ok(Flow::Continue) => {}
            Ok(Flow::Quit) => break,
            Err(error) => say(format_args!("error: {error}")),
        }
    }
    Ok(Status::Clean)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_and_matchers_are_completed_in_their_places() {
        let assistant = Assistant(NamedMatchers::default());
        assert_eq!(assistant.completions("set trav"), (4, vec!["traversal ".to_owned()]));
        assert_eq!(assistant.completions("m ifStmt(hasEls"), (9, vec!["hasElse(".to_owned()]));
    }
}
