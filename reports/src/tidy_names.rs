//! The names of clang-tidy's checks, and which of them are aliases.

use std::sync::LazyLock;

/// A name that clang-tidy knows.
#[derive(Debug)]
pub struct TidyName {
    pub name: &'static str,
    /// The check that does the work: itself, the one that it is an alias of, or a path checker.
    pub check: &'static str,
    /// Where the alias's defaults differ from those of its check.
    pub options: Vec<(&'static str, &'static str)>,
}

static ALL: LazyLock<Vec<TidyName>> = LazyLock::new(|| {
    let read = |line: &'static str| {
        let mut words = line.split(' ');
        let name = words.next()?;
        let check = words.next().unwrap_or(name);
        Some(TidyName { name, check, options: words.filter_map(|it| it.split_once('=')).collect() })
    };
    include_str!("tidy-names.txt")
        .lines()
        .filter(|it| !it.starts_with('#'))
        .filter_map(read)
        .collect()
});

impl TidyName {
    /// In order of name.
    pub fn all() -> &'static [Self] {
        &ALL
    }

    pub fn find(name: &str) -> Option<&'static Self> {
        ALL.binary_search_by_key(&name, |it| it.name).ok().map(|index| &ALL[index])
    }

    /// The check behind a name that may be an alias.
    pub fn resolve(name: &str) -> &str {
        Self::find(name).map_or(name, |it| it.check)
    }

    pub fn aliases_of(check: &str) -> impl Iterator<Item = &'static Self> {
        ALL.iter().filter(move |it| it.check == check && it.is_alias())
    }

    pub fn is_alias(&self) -> bool {
        self.name != self.check
    }
}

/// As in clang-tidy, only `*` is special.
pub fn matches_check_glob(glob: &str, name: &str) -> bool {
    let mut parts = glob.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    parts.all(|part| rest.split_once(part).map(|(_, after)| rest = after).is_some())
        && rest.ends_with(last)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_sorted_and_no_alias_leads_to_another() {
        assert!(ALL.is_sorted_by_key(|it| it.name));
        assert!(ALL.iter().all(|it| TidyName::resolve(it.check) == it.check));
    }
}
