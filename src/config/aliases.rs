//! clang-tidy's aliases in the choice of checkers.

use cvet_reports::{TidyName, matches_check_glob};

use super::Options;
use crate::checks::{Registry, Toggle};

fn selects(pattern: &str, name: &str) -> bool {
    let is_package = name.strip_prefix(pattern).is_some_and(|it| it.starts_with(['.', '-']));
    is_package || matches_check_glob(pattern, name)
}

/// Rewrites the toggles in the checkers' own names, and gives the aliases whose defaults apply.
///
/// An alias that is named outright stands for its check. A glob such as `hicpp-*` turns on the
/// checks of the aliases that it matches, and turns off only what an alias has turned on.
pub(super) fn resolve(
    toggles: &[Toggle],
    registry: &Registry,
) -> (Vec<Toggle>, Vec<&'static TidyName>) {
    let mut resolved: Vec<(Toggle, Option<&TidyName>)> = Vec::new();
    let mut own_patterns = Vec::new();
    for toggle in toggles {
        let (Toggle::Enable(patterns) | Toggle::Disable(patterns)) = toggle;
        for pattern in patterns.split(',').map(str::trim) {
            let aliases = TidyName::all().iter().filter(|it| {
                it.is_alias() && selects(pattern, it.name) && registry.find(it.check).is_some()
            });
            let aliases: Vec<_> = aliases.collect();
            let is_own =
                aliases.is_empty() || registry.iter().any(|it| selects(pattern, it.name()));
            if let Toggle::Enable(_) = toggle {
                let enable = |name: &str| Toggle::Enable(name.into());
                resolved.extend(aliases.iter().map(|&it| (enable(it.check), Some(it))));
                resolved.extend(is_own.then(|| (enable(pattern), None)));
                own_patterns.push(pattern);
            } else {
                resolved.retain(|(_, alias)| alias.is_none_or(|it| !selects(pattern, it.name)));
                let name = TidyName::resolve(pattern);
                let is_named = is_own || name != pattern;
                resolved.extend(is_named.then(|| (Toggle::Disable(name.into()), None)));
            }
        }
    }
    let is_alone = |alias: &&TidyName| {
        let has_it = |it: &&str| matches!(*it, "all" | "extreme") || selects(it, alias.check);
        !own_patterns.iter().any(has_it)
    };
    let aliases = resolved.iter().filter_map(|(_, alias)| *alias).filter(is_alone).collect();
    (resolved.into_iter().map(|(toggle, _)| toggle).collect(), aliases)
}

/// Adds options under the checkers' own names.
pub(super) fn add_options(all: &mut Options, more: Options, registry: &Registry) {
    for (name, values) in more {
        let name = registry.find(&name).map_or_else(|| TidyName::resolve(&name), |it| it.name());
        all.entry(name.to_owned()).or_default().extend(values);
    }
}
