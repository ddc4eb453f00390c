//! Lists of paths in configuration files.

use std::path::Path;

use glob::{MatchOptions, Pattern, PatternError};
use serde::Deserialize;

/// Globs that work as in `.gitignore`: a folder stands for all below it, and a pattern without an
/// inner slash matches at any depth.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Vec<String>")]
pub(crate) struct Patterns(Vec<Pattern>);

impl TryFrom<Vec<String>> for Patterns {
    type Error = PatternError;

    fn try_from(texts: Vec<String>) -> Result<Self, PatternError> {
        let compile = |text: &String| match text.trim_end_matches('/') {
            name if !name.contains('/') => Pattern::new(&format!("**/{name}")),
            path => Pattern::new(path.trim_start_matches("./").trim_start_matches('/')),
        };
        texts.iter().map(compile).collect::<Result<_, _>>().map(Self)
    }
}

impl Patterns {
    /// Patterns start at `folder`, and match nothing outside it.
    pub fn matches(&self, file: &Path, folder: &Path) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        let is_listed =
            |path| self.0.iter().any(|pattern| pattern.matches_path_with(path, options));
        file.strip_prefix(folder).is_ok_and(|relative| relative.ancestors().any(is_listed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_work_as_in_gitignore() {
        let patterns = Patterns::try_from(
            ["vendor/", "*.pb.cc", "/top.c", "a/*.c"].map(String::from).to_vec(),
        );
        let matches = |file| patterns.as_ref().unwrap().matches(Path::new(file), Path::new("/p"));
        assert!(
            ["/p/x/vendor/y/z.c", "/p/x/m.pb.cc", "/p/top.c", "/p/a/b.c"].into_iter().all(matches)
        );
        assert!(!["/p/x/top.c", "/p/a/b/c.c", "/q/vendor/z.c"].into_iter().any(matches));
    }
}
