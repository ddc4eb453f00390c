//! The matchers, one function for each. `has_name` here is `hasName` in text.

use super::kind::Kinds;
use super::matcher::{Quantity, Relation, Test};
use super::{Matcher, Node, Tree};

/// Defines each matcher's function, and lists it for the text form under Clang's name.
macro_rules! matchers {
    ($(
        $(#[doc = $doc:literal])+
        $name:literal fn $function:ident($($parameter:ident: $type:ty),*) $body:block
    )*) => {
        $(
            $(#[doc = $doc])+
            pub fn $function($($parameter: $type),*) -> Matcher $body
        )*
        pub(super) static ENTRIES: &[super::Entry] = &[$(super::Entry {
            name: $name,
            summary: concat!($($doc),+),
            parameters: &[$(<$type as super::signature::Parameter>::NAME),*],
            build: |_arguments| Some($function($(_arguments.take::<$type>()?),*)),
        }),*];
    };
}

mod combinators;
mod declarations;
mod expressions;
mod functions;
mod nodes;
mod records;
pub(super) mod signature;
mod statements;
mod types;

pub use combinators::*;
pub use declarations::*;
pub use expressions::*;
pub use functions::*;
pub use nodes::*;
pub use records::*;
use signature::Entry;
pub use statements::*;
pub use types::*;

/// Every matcher, by group.
pub(super) static GROUPS: [(&str, &[Entry]); 8] = [
    ("Nodes", nodes::ENTRIES),
    ("Combining and searching", combinators::ENTRIES),
    ("Declarations", declarations::ENTRIES),
    ("Functions", functions::ENTRIES),
    ("Classes and templates", records::ENTRIES),
    ("Statements", statements::ENTRIES),
    ("Expressions", expressions::ENTRIES),
    ("Types", types::ENTRIES),
];

fn node(kinds: Kinds, all: &[Matcher]) -> Matcher {
    let kinds = all.iter().fold(kinds, |kinds, inner| kinds & inner.kinds);
    Matcher::new(kinds, Test::AllOf(all.to_vec()))
}

fn narrow(on: Kinds, holds: impl Fn(&Tree, Node) -> bool + Send + Sync + 'static) -> Matcher {
    Matcher::new(on, Test::Predicate(Box::new(holds)))
}

/// Like [`narrow`], for a question that not every node can answer.
fn narrow_some(
    on: Kinds,
    holds: impl Fn(&Tree, Node) -> Option<bool> + Send + Sync + 'static,
) -> Matcher {
    narrow(on, move |tree, node| holds(tree, node) == Some(true))
}

/// The kinds `on`, unless `inner` cannot match any of the kinds `to` that it will be given.
fn leading(on: Kinds, to: Kinds, inner: &Matcher) -> Kinds {
    if inner.kinds.intersects(to) { on } else { Kinds::NONE }
}

fn step<N: Into<Node>>(
    on: Kinds,
    to: Kinds,
    inner: Matcher,
    next: impl Fn(&Tree, Node) -> Option<N> + Send + Sync + 'static,
) -> Matcher {
    let next = move |tree: &Tree, node| match next(tree, node)?.into() {
        Node::Stmt(id) => Some(tree.statement(id)),
        node => Some(node),
    };
    Matcher::new(leading(on, to, &inner), Test::Step(Box::new(next), inner))
}

fn among(
    quantity: Quantity,
    on: Kinds,
    to: Kinds,
    inner: Matcher,
    list: fn(&Tree, Node) -> Option<Vec<Node>>,
) -> Matcher {
    let list = Relation::Listed(Box::new(move |tree, node| list(tree, node).unwrap_or_default()));
    Matcher::new(leading(on, to, &inner), Test::Related(list, quantity, inner))
}

fn listed<T: Copy + Into<Node>>(ids: &[T]) -> Option<Vec<Node>> {
    Some(ids.iter().map(|&id| id.into()).collect())
}

/// Lets a matcher of declarations stand for the types that they declare.
fn type_or_declaration(inner: Matcher) -> Matcher {
    if inner.kinds.intersects(Kinds::TYPE) { inner } else { qual_type(&[has_declaration(inner)]) }
}

fn owned(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}
