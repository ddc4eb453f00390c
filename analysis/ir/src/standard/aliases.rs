//! Classes that are declared to behave like standard ones, by users and for well-known libraries.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::Class;

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ClassAlias {
    /// Qualified, and without template arguments.
    pub name: String,
    pub like: String,
    /// The standard's name for each member that has another.
    #[serde(default)]
    pub members: BTreeMap<String, String>,
    /// Copies share their storage, so it may outlive any one of them.
    #[serde(default)]
    pub copy_on_write: bool,
}

impl ClassAlias {
    pub(super) fn standard_name(&self) -> &str {
        match self.like.as_str() {
            "std::string" | "std::wstring" => "std::basic_string",
            "std::string_view" | "std::wstring_view" => "std::basic_string_view",
            name => name,
        }
    }

    /// Says what is wrong with a user's declaration.
    pub fn validate(&self) -> Result<(), String> {
        let ClassAlias { name, like, .. } = self;
        if name.is_empty() || name.starts_with("::") || name.contains(['<', ' ']) {
            return Err(format!(
                "`{name}` is not a class name such as `app::List`, without template arguments"
            ));
        }
        match Class::named(self.standard_name()) {
            Some(_) => Ok(()),
            None => Err(format!(
                "`{name}` cannot be like `{like}`, which has no model; name a standard string, view, container or smart pointer, such as `std::vector`"
            )),
        }
    }
}

pub(super) static SHIPPED: LazyLock<Vec<ClassAlias>> = LazyLock::new(|| {
    let lines = include_str!("aliases.txt").lines().filter(|line| !line.starts_with('#'));
    let aliases = lines.filter_map(|line| {
        let mut words = line.split_whitespace();
        let (names, like) = (words.next()?, words.next()?);
        let copy_on_write = words.clone().any(|word| word == "copy-on-write");
        let renamed = words.filter_map(|word| word.split_once('='));
        let members: BTreeMap<_, _> =
            renamed.map(|(own, standard)| (own.into(), standard.into())).collect();
        let alias = move |name: &str| ClassAlias {
            name: name.into(),
            like: like.into(),
            members: members.clone(),
            copy_on_write,
        };
        Some(names.split('|').map(alias))
    });
    aliases.flatten().collect()
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_shipped_alias_names_a_model_or_a_helper_of_one() {
        let helpers = [
            "std::default_delete",
            "std::enable_shared_from_this",
            "std::equal_to",
            "std::nullopt_t",
        ];
        assert!(SHIPPED.iter().any(|alias| alias.name == "QByteArray" && alias.copy_on_write));
        for alias in SHIPPED.iter().filter(|alias| !helpers.contains(&alias.like.as_str())) {
            alias.validate().unwrap();
        }
    }
}
