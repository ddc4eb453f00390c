//! Matchers as values, and the interpreter that runs them.
//!
//! Matching transforms a list of alternative sets of bindings, as in Clang: `forEach` and `eachOf`
//! multiply the alternatives, and `equalsBoundNode` filters them. A failed match leaves the list
//! unspecified, so whatever tries a second way starts from a copy.

use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::kind::Kinds;
use super::{Node, Tree};

/// A pattern over the typed AST. It is cheap to clone.
#[derive(Clone)]
pub struct Matcher {
    /// No other node can match. An empty set marks a matcher that makes no sense.
    pub(super) kinds: Kinds,
    test: Arc<Test>,
}

/// Whether matchers see the nodes that the compiler adds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Traversal {
    /// Every node is seen.
    #[default]
    AsIs,
    /// Parentheses, implicit conversions and implicit declarations are not seen.
    IgnoreUnlessSpelledInSource,
}

impl Traversal {
    /// Reads Clang's name for a traversal, with or without `TK_`.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.strip_prefix("TK_").unwrap_or(name) {
            "AsIs" => Some(Self::AsIs),
            "IgnoreUnlessSpelledInSource" => Some(Self::IgnoreUnlessSpelledInSource),
            _ => None,
        }
    }
}

type Query<T> = Box<dyn Fn(&Tree, Node) -> T + Send + Sync>;

pub(super) enum Test {
    Predicate(Query<bool>),
    /// The inner matcher holds for the node that the query leads to.
    Step(Query<Option<Node>>, Matcher),
    /// The inner matcher holds for what is left when some nodes are taken off the outside.
    Ignoring(Query<Node>, Matcher),
    Related(Relation, Quantity, Matcher),
    /// The two matchers hold for a pair of nodes that the query lists.
    Pairs(Query<Vec<(Node, Node)>>, Quantity, Matcher, Matcher),
    AllOf(Vec<Matcher>),
    Alternatives(Vec<Matcher>, Quantity),
    Unless(Matcher),
    Bind(Arc<str>, Matcher),
    EqualsBound(String),
    Traverse(Traversal, Matcher),
}

pub(super) enum Relation {
    Child,
    Descendant,
    Parent,
    Ancestor,
    Listed(Query<Vec<Node>>),
}

/// Whether the first way to match is enough, or each one gives a match of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantity {
    First,
    Each,
}

struct Binding {
    name: Arc<str>,
    node: Node,
    earlier: Bindings,
}

type Bindings = Option<Rc<Binding>>;
type Alternatives = SmallVec<[Bindings; 1]>;

fn newest_first(bindings: &Bindings) -> impl Iterator<Item = &Binding> {
    std::iter::successors(bindings.as_deref(), |binding| binding.earlier.as_deref())
}

/// One way in which a matcher matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    root: Node,
    bound: Vec<(Arc<str>, Node)>,
}

impl Match {
    fn new(root: Node, bindings: &Bindings) -> Self {
        let mut bound: Vec<_> =
            newest_first(bindings).map(|it| (it.name.clone(), it.node)).collect();
        bound.sort_by(|a, b| a.0.cmp(&b.0));
        bound.dedup_by(|a, b| a.0 == b.0);
        Match { root, bound }
    }

    /// The node that the outermost matcher matched.
    pub fn root(&self) -> Node {
        self.root
    }

    /// The node that was bound to a name.
    pub fn get(&self, name: &str) -> Option<Node> {
        self.bindings().find(|binding| binding.0 == name).map(|binding| binding.1)
    }

    /// The bound nodes, in the order of their names.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, Node)> {
        self.bound.iter().map(|(name, node)| (&**name, *node))
    }
}

impl Matcher {
    pub(super) fn new(kinds: Kinds, test: Test) -> Self {
        Matcher { kinds, test: Arc::new(test) }
    }

    /// Makes the matched node available under a name.
    pub fn bind(self, name: &str) -> Self {
        Matcher::new(self.kinds, Test::Bind(name.into(), self))
    }

    /// Whether some part of the matcher binds this name.
    #[doc(hidden)]
    pub fn binds(&self, name: &str) -> bool {
        match &*self.test {
            Test::Predicate(_) | Test::EqualsBound(_) | Test::Unless(_) => false,
            Test::Bind(bound, inner) => **bound == *name || inner.binds(name),
            Test::Step(_, inner)
            | Test::Ignoring(_, inner)
            | Test::Related(_, _, inner)
            | Test::Traverse(_, inner) => inner.binds(name),
            Test::Pairs(_, _, first, second) => first.binds(name) || second.binds(name),
            Test::AllOf(inner) | Test::Alternatives(inner, _) => {
                inner.iter().any(|it| it.binds(name))
            }
        }
    }

    /// Whether it can match at the top level, where types and the like are not visited.
    pub(crate) fn is_searchable(&self) -> bool {
        self.kinds.intersects(Kinds::DECL | Kinds::STMT | super::Kind::CXXCtorInitializer)
    }

    #[doc(hidden)]
    pub fn accepts(&self, kind: super::Kind) -> bool {
        self.kinds.contains(kind)
    }

    /// Every way in which the matcher matches this node.
    pub fn match_node(&self, tree: &Tree, node: Node) -> Vec<Match> {
        Search { tree, traversal: Traversal::AsIs, makes_up_nodes: true }.all(self, node)
    }

    /// The matches of a node of the walk, and of the nodes that Clang would add to it.
    #[doc(hidden)]
    pub fn match_with_implied(&self, tree: &Tree, node: Node) -> Vec<Match> {
        tree.with_implied(node, self.kinds).flat_map(|it| self.match_node(tree, it)).collect()
    }

    /// The matches in a tree that has only sema's own nodes.
    #[doc(hidden)]
    pub fn match_plainly(&self, tree: &Tree, node: Node) -> Vec<Match> {
        Search { tree, traversal: Traversal::AsIs, makes_up_nodes: false }.all(self, node)
    }

    /// Every match outside system headers, outer nodes first.
    pub fn find(&self, tree: &Tree) -> Vec<Match> {
        tree.nodes().flat_map(|node| self.match_with_implied(tree, node)).collect()
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Matcher").finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
struct Search<'a> {
    tree: &'a Tree<'a>,
    traversal: Traversal,
    makes_up_nodes: bool,
}

impl<'a> Search<'a> {
    fn all(self, matcher: &Matcher, node: Node) -> Vec<Match> {
        let mut alternatives = smallvec![None];
        match self.matches(matcher, node, &mut alternatives) {
            true => alternatives.iter().map(|bindings| Match::new(node, bindings)).collect(),
            false => Vec::new(),
        }
    }

    fn sees_implied(self) -> bool {
        self.makes_up_nodes && self.traversal == Traversal::AsIs
    }

    /// A part of a node as that node holds it.
    fn part(self, node: Node) -> Node {
        if self.sees_implied() { self.tree.wrapped(node) } else { node }
    }

    fn matches(self, matcher: &Matcher, node: Node, bound: &mut Alternatives) -> bool {
        if !matcher.kinds.contains(self.tree.kind(node)) {
            return false;
        }
        match &*matcher.test {
            Test::Predicate(holds) => holds(self.tree, node),
            Test::Step(next, inner) => {
                next(self.tree, node).is_some_and(|next| self.step(inner, self.part(next), bound))
            }
            Test::Ignoring(rest, inner) => self.step(inner, rest(self.tree, node), bound),
            Test::Related(relation, quantity, inner) => {
                try_each(self.related(relation, node), *quantity, bound, |other, bound| {
                    self.step(inner, other, bound)
                })
            }
            Test::Pairs(pairs, quantity, first, second) => {
                try_each(pairs(self.tree, node), *quantity, bound, |pair, bound| {
                    self.step(first, self.part(pair.0), bound) && self.step(second, pair.1, bound)
                })
            }
            Test::AllOf(all) => all.iter().all(|inner| self.matches(inner, node, bound)),
            Test::Alternatives(all, quantity) => {
                try_each(all, *quantity, bound, |inner, bound| self.matches(inner, node, bound))
            }
            Test::Unless(inner) => !self.matches(inner, node, &mut bound.clone()),
            Test::Bind(name, inner) => {
                let is_match = self.matches(inner, node, bound);
                for bindings in bound.iter_mut().filter(|_| is_match) {
                    let earlier = bindings.take();
                    *bindings = Some(Rc::new(Binding { name: name.clone(), node, earlier }));
                }
                is_match
            }
            Test::EqualsBound(name) => {
                bound.retain(|bindings| {
                    newest_first(bindings)
                        .find(|it| *it.name == **name)
                        .is_some_and(|it| it.node == node)
                });
                !bound.is_empty()
            }
            Test::Traverse(traversal, inner) => {
                let search = Search { traversal: *traversal, ..self };
                search.is_visible(node) && search.matches(inner, node, bound)
            }
        }
    }

    /// Matches a node that was reached from another.
    fn step(self, matcher: &Matcher, node: Node, bound: &mut Alternatives) -> bool {
        let node = if self.sees_implied() { node } else { node.unwrapped() };
        let visible = match (self.traversal, node) {
            (Traversal::IgnoreUnlessSpelledInSource, Node::Expr(_)) => self.tree.spelled(node),
            _ => Some(node),
        };
        visible.is_some_and(|node| self.matches(matcher, node, bound))
    }

    fn is_visible(self, node: Node) -> bool {
        let tree = self.tree;
        let is_hidden = |it: Node| it.expr().is_none() && tree.spelled(it).is_none();
        self.traversal == Traversal::AsIs
            || tree.spelled(node) == Some(node)
                && !tree.ancestors(node).any(|it| is_hidden(it) && !self.holds_range(it))
                && !self.is_loop_machinery(node)
    }

    /// Whether this is the hidden variable that a range-based `for` initialises with its range.
    fn holds_range(self, node: Node) -> bool {
        let range = self.tree.ancestors(node).nth(1).and_then(|it| self.tree.range(it));
        range.is_some() && range == node.decl().and_then(|it| self.tree.initializer(it))
    }

    /// Whether the node is in a range-based `for`, but not in one of its written parts.
    fn is_loop_machinery(self, node: Node) -> bool {
        let tree = self.tree;
        let Some(range_for) = tree.ancestors(node).find(|&it| tree.range(it).is_some()) else {
            return false;
        };
        let written = self.children(range_for);
        let mut below = tree.ancestors(node).take_while(|&it| it != range_for);
        !written.contains(&node) && !below.any(|it| it.decl().is_none() && written.contains(&it))
    }

    fn children(self, node: Node) -> Vec<Node> {
        let mut children = Vec::new();
        match self.traversal {
            _ if self.sees_implied() => return self.tree.implied_children(node),
            Traversal::AsIs => self.tree.push_children(node, &mut children),
            _ => self.tree.push_spelled_children(node, &mut children),
        }
        children
    }

    fn related(self, relation: &Relation, node: Node) -> Box<dyn Iterator<Item = Node> + 'a> {
        let tree = self.tree;
        let parent = move |&it: &Node| {
            if self.sees_implied() { tree.implied_parent(it) } else { tree.parent(it) }
        };
        let ancestors = || {
            std::iter::successors(parent(&node), parent).filter(move |&it| {
                self.traversal == Traversal::AsIs || tree.spelled(it) == Some(it)
            })
        };
        match relation {
            Relation::Child => Box::new(self.children(node).into_iter()),
            Relation::Descendant => {
                let mut pending = self.children(node);
                pending.reverse();
                Box::new(std::iter::from_fn(move || {
                    let next = pending.pop()?;
                    pending.extend(self.children(next).into_iter().rev());
                    Some(next)
                }))
            }
            Relation::Parent => Box::new(ancestors().take(1)),
            Relation::Ancestor => Box::new(ancestors()),
            Relation::Listed(list) => {
                Box::new(list(tree, node).into_iter().map(move |it| self.part(it)))
            }
        }
    }
}

fn try_each<T>(
    candidates: impl IntoIterator<Item = T>,
    quantity: Quantity,
    bound: &mut Alternatives,
    mut attempt: impl FnMut(T, &mut Alternatives) -> bool,
) -> bool {
    let mut results = Alternatives::new();
    for candidate in candidates {
        let mut trial = bound.clone();
        if attempt(candidate, &mut trial) {
            results.append(&mut trial);
            if quantity == Quantity::First {
                break;
            }
        }
    }
    // Ways to match that bind nothing new are one match.
    results.dedup_by(|a, b| a.as_ref().map(Rc::as_ptr) == b.as_ref().map(Rc::as_ptr));
    *bound = results;
    !bound.is_empty()
}
