//! Matchers that combine others, search the tree, or ask where a node is written.

use regex::Regex;

use super::{leading, narrow, node, step};
use crate::kind::Kinds;
use crate::matcher::Quantity::{self, Each, First};
use crate::matcher::{Relation, Test};
use crate::{Matcher, Node, Traversal, Tree};

matchers! {
    /// Any node.
    "anything" fn anything() { node(Kinds::ALL, &[]) }
    /// All of the matchers match.
    "allOf" fn all_of(all: &[Matcher]) { node(Kinds::ALL, all) }
    /// One of the matchers matches. The first that does gives the bindings.
    "anyOf" fn any_of(all: &[Matcher]) { alternatives(all, First) }
    /// Gives a match for each of the matchers that matches.
    "eachOf" fn each_of(all: &[Matcher]) { alternatives(all, Each) }
    /// The matcher does not match.
    "unless" fn unless(inner: Matcher) { Matcher::new(inner.kinds.families(), Test::Unless(inner)) }
    /// Always matches, with the matcher's bindings if that matches.
    "optionally" fn optionally(inner: Matcher) { any_of(&[inner, anything()]) }
    /// The node is the one that was bound to this name earlier in the match.
    "equalsBoundNode" fn equals_bound_node(name: &str) {
        Matcher::new(Kinds::ALL, Test::EqualsBound(name.to_owned()))
    }
    /// Runs the matcher with or without the nodes that the compiler adds.
    "traverse" fn traverse(traversal: Traversal, inner: Matcher) {
        Matcher::new(inner.kinds, Test::Traverse(traversal, inner))
    }
    /// A child matches.
    "has" fn has(inner: Matcher) { related(Relation::Child, First, inner) }
    /// Gives a match for each child that matches.
    "forEach" fn for_each(inner: Matcher) { related(Relation::Child, Each, inner) }
    /// A node at any depth inside matches.
    "hasDescendant" fn has_descendant(inner: Matcher) {
        related(Relation::Descendant, First, inner)
    }
    /// Gives a match for each node inside that matches.
    "forEachDescendant" fn for_each_descendant(inner: Matcher) {
        related(Relation::Descendant, Each, inner)
    }
    /// Gives a match for the node itself and each node inside that matches.
    "findAll" fn find_all(inner: Matcher) { each_of(&[inner.clone(), for_each_descendant(inner)]) }
    /// The parent matches.
    "hasParent" fn has_parent(inner: Matcher) { related(Relation::Parent, First, inner) }
    /// An enclosing node matches.
    "hasAncestor" fn has_ancestor(inner: Matcher) { related(Relation::Ancestor, First, inner) }
    /// The innermost function or lambda around the statement matches.
    "forFunction" fn for_function(inner: Matcher) {
        step(Kinds::STMT, Kinds::FUNCTION, inner, |tree, node| tree.enclosing_function(node))
    }
    /// The same as `forFunction`.
    "forCallable" fn for_callable(inner: Matcher) { for_function(inner) }
    /// The node is in the main file, or in a macro that is used there.
    "isExpansionInMainFile" fn is_expansion_in_main_file() {
        narrow(Kinds::ALL, |tree, node| {
            !tree.span(node).is_empty() && tree.source.sources.is_in_main_file(start(tree, node))
        })
    }
    /// The node is in a system header, or in a macro that is used there.
    "isExpansionInSystemHeader" fn is_expansion_in_system_header() {
        narrow(Kinds::ALL, |tree, node| tree.is_in_system_header(node))
    }
    /// The path of the node's file matches the regular expression.
    "isExpansionInFileMatching" fn is_expansion_in_file_matching(pattern: &str) {
        matching(Kinds::ALL, pattern, |tree, node| {
            let sources = &tree.source.sources;
            let file = sources.file(sources.expansion_loc(start(tree, node)));
            Some(sources.path(file).to_string_lossy().into_owned())
        })
    }
    /// The whole node comes out of one use of this macro.
    "isExpandedFromMacro" fn is_expanded_from_macro(name: &str) {
        let name = name.to_owned();
        narrow(Kinds::ALL, move |tree, node| {
            let (first, last) = tree.source.span_locs(tree.span(node));
            let first = use_of_macro(tree, first, &name);
            first.is_some() && first == use_of_macro(tree, last, &name)
        })
    }
    /// The statement is part of an instantiation of a template.
    "isInTemplateInstantiation" fn is_in_template_instantiation() {
        narrow(Kinds::STMT, |tree, node| tree.is_instantiated(node))
    }
    /// The declaration is, or is part of, an instantiation of a template.
    "isInstantiated" fn is_instantiated() {
        narrow(Kinds::DECL, |tree, node| tree.is_instantiated(node))
    }
}

fn alternatives(all: &[Matcher], quantity: Quantity) -> Matcher {
    let kinds = all.iter().fold(Kinds::NONE, |kinds, inner| kinds | inner.kinds);
    Matcher::new(kinds, Test::Alternatives(all.to_vec(), quantity))
}

fn related(relation: Relation, quantity: Quantity, inner: Matcher) -> Matcher {
    Matcher::new(leading(Kinds::ALL, Kinds::ALL, &inner), Test::Related(relation, quantity, inner))
}

/// A pattern that is not a regular expression gives a matcher that matches nothing.
pub(super) fn matching(
    on: Kinds,
    pattern: &str,
    text: fn(&Tree, Node) -> Option<String>,
) -> Matcher {
    match Regex::new(pattern) {
        Ok(regex) => {
            narrow(on, move |tree, node| text(tree, node).is_some_and(|it| regex.is_match(&it)))
        }
        Err(_) => node(Kinds::NONE, &[]),
    }
}

fn start(tree: &Tree, node: Node) -> cvet_frontend::Loc {
    tree.token(tree.span(node).start).loc
}

/// Where the macro is used, if the token went through it, as an argument or from its body.
fn use_of_macro(tree: &Tree, loc: cvet_frontend::Loc, name: &str) -> Option<cvet_frontend::Loc> {
    let step = tree.source.sources.macro_expansion(loc)?;
    if tree.ast.text(step.name) == name {
        return Some(step.invocation_start);
    }
    use_of_macro(tree, step.origin, name)
        .or_else(|| use_of_macro(tree, step.invocation_start, name))
}
