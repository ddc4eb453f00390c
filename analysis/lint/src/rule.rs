//! Lint checks that users write as data: a matcher, a message and perhaps a replacement.

use cvet_matchers::{Match, Matcher, Node, Tree};
use cvet_reports::Severity;
use serde::{Deserialize, Serialize};

use super::context::safe_if;
use super::{Lint, LintCheck, LintContext, LintError};

/// The name of the whole match, unless the matcher binds it to something else.
const ROOT: &str = "root";

/// A `[[rule]]` of `cvet.toml`. In the message and the replacement, `${name}` stands for the text
/// of a bound node.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rule {
    name: String,
    matcher: String,
    message: String,
    /// The bound node that is reported and replaced.
    at: Option<String>,
    replacement: Option<String>,
    /// The replacement never changes behaviour, so plain `--fix` applies it.
    #[serde(default)]
    safe: bool,
    severity: Option<Severity>,
}

impl Lint {
    #[doc(hidden)]
    pub fn from_rule(rule: &Rule) -> Result<Lint, LintError> {
        let wrong = |problem: String| LintError::Rule { rule: rule.name.clone(), problem };
        let is_allowed = |it: char| it.is_ascii_alphanumeric() || "-_.".contains(it);
        if !rule.name.starts_with(char::is_alphabetic) || !rule.name.chars().all(is_allowed) {
            return Err(wrong(
                "a name is a letter followed by letters, digits, `-`, `_` and `.`".into(),
            ));
        }
        let matcher: Matcher = rule
            .matcher
            .parse()
            .map_err(|error| LintError::Matcher { rule: rule.name.clone(), error })?;
        let mut names = Vec::from_iter(rule.at.clone());
        for template in [&rule.message].into_iter().chain(&rule.replacement) {
            let collect = |name: &str| {
                names.push(name.to_owned());
                Some(String::new())
            };
            fill(template, collect).ok_or_else(|| wrong("a `${` has no `}`".into()))?;
        }
        if let Some(name) = names.iter().find(|&name| name != ROOT && !matcher.binds(name)) {
            return Err(wrong(format!("the matcher binds nothing to `{name}`")));
        }
        let page = format!(
            "A rule of this project: {}\n\n```\n{}\n```\n",
            rule.message,
            rule.matcher.trim()
        );
        let check = RuleCheck { rule: rule.clone(), matcher };
        Ok(Lint::new(&rule.name, rule.severity.unwrap_or(Severity::Low), &page, move || {
            check.clone()
        }))
    }
}

#[derive(Clone)]
struct RuleCheck {
    rule: Rule,
    matcher: Matcher,
}

impl LintCheck for RuleCheck {
    fn matcher(&self) -> Matcher {
        self.matcher.clone()
    }

    fn check(&mut self, tree: &Tree, found: &Match, context: &mut LintContext) {
        let rule = &self.rule;
        let bound = |name: &str| found.get(name).or((name == ROOT).then_some(found.root()));
        let target =
            bound(rule.at.as_deref().unwrap_or(ROOT)).filter(|&it| !tree.span(it).is_empty());
        let message = fill(&rule.message, |name| {
            let text =
                bound(name).and_then(|node| text_of(tree, node)).unwrap_or_else(|| "…".into());
            Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
        });
        let finding = context.report(target.unwrap_or(found.root()), message.unwrap_or_default());
        if let (Some(target), Some(template)) = (target, &rule.replacement)
            && let Some(text) = fill(template, |name| text_of(tree, bound(name)?))
        {
            // A template's other instantiations may not match.
            let is_safe = rule.safe && !tree.is_instantiated(found.root());
            finding.fix(
                safe_if(is_safe),
                "Apply the rule's replacement",
                tree.replace(target, text),
            );
        }
    }
}

/// A declaration stands for its name.
fn text_of(tree: &Tree, node: Node) -> Option<String> {
    match node {
        Node::Decl(_) => tree.name(node),
        Node::Type(_) => tree.type_name(node),
        _ => tree.text(node).map(str::to_owned),
    }
}

fn fill(mut template: &str, mut value: impl FnMut(&str) -> Option<String>) -> Option<String> {
    let mut filled = String::new();
    while let Some((before, after)) = template.split_once("${") {
        let (name, rest) = after.split_once('}')?;
        filled += before;
        filled += &value(name)?;
        template = rest;
    }
    Some(filled + template)
}
