//! Files of further arguments: `@file`, and Clang's `--config`.

use std::path::Path;

use super::CommandLine;
use super::line::IGNORED_WITH_VALUE;
use crate::storage;

/// Response files may name each other, even in a circle.
const MAX_RESPONSE_FILES: usize = 64;

/// Splits as GCC does: a backslash escapes any character, also within quotes.
fn split(text: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '\\' => word.get_or_insert_default().extend(letters.next()),
            _ if quote == Some(letter) => quote = None,
            '\'' | '"' if quote.is_none() => {
                quote = Some(letter);
                word.get_or_insert_default();
            }
            _ if quote.is_none() && letter.is_ascii_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(letter),
        }
    }
    words.extend(word);
    words
}

/// A configuration file also has comments and continued lines, and may name its own folder.
fn split_configuration(text: &str, folder: &Path) -> Vec<String> {
    let text = text.replace("\\\n", "");
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('#'));
    let words = lines.flat_map(split);
    words.map(|word| word.replace("<CFGDIR>", &folder.to_string_lossy())).collect()
}

fn read(path: &Path) -> Option<String> {
    let text = path.is_file().then(|| storage::read_text(path).ok())??;
    Some(text.replace("\r\n", "\n"))
}

impl CommandLine {
    /// Replaces each such file by its words, with a remark for each that cannot be read.
    pub fn open_response_files(
        arguments: &[String],
        directory: &Path,
        remarks: &mut Vec<String>,
    ) -> Vec<String> {
        let mut pending: Vec<String> = arguments.iter().rev().cloned().collect();
        let (mut configured, mut words, mut opened) = (Vec::new(), Vec::<String>::new(), 0);
        while let Some(word) = pending.pop() {
            let configuration = match word.strip_prefix("--config") {
                Some("") => pending.pop(),
                joined => joined.and_then(|name| name.strip_prefix('=')).map(str::to_owned),
            };
            if let Some(name) = configuration {
                let path = directory.join(&name);
                match read(&path) {
                    Some(text) => configured
                        .extend(split_configuration(&text, path.parent().unwrap_or(directory))),
                    None => remarks.push(format!("cannot read the configuration file '{name}'")),
                }
                continue;
            }
            // The name of a source or an output may start with `@` too.
            let is_path = || {
                directory.join(&word).exists()
                    || words
                        .last()
                        .is_some_and(|option| IGNORED_WITH_VALUE.contains(&option.as_str()))
            };
            let Some(name) = word.strip_prefix('@').filter(|_| !is_path()) else {
                words.push(word);
                continue;
            };
            opened += 1;
            match read(&directory.join(name)) {
                Some(text) if opened <= MAX_RESPONSE_FILES => {
                    pending.extend(split(&text).into_iter().rev())
                }
                _ => remarks.push(format!("cannot read the response file '{name}'")),
            }
        }
        // The command line overrides a configuration.
        [configured, words].concat()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_are_split_as_gcc_splits_them() {
        let words = super::split("\"-DA=\\1\" '-DB=it\\'s'\n-o #a.o a\\ b '' x");
        assert_eq!(words, ["-DA=1", "-DB=it's", "-o", "#a.o", "a b", "", "x"]);
    }
}
