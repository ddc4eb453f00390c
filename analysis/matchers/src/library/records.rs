//! Matchers of classes, their bases, and template specialisations.

use cvet_sema::ast::*;

use super::{among, any_of, has_type, listed, narrow_some, node, step};
use crate::kind::{Kind, Kinds};
use crate::matcher::Quantity::{Each, First};
use crate::{Matcher, Node, Tree};

const BASE: Kinds = Kind::CXXBaseSpecifier.only();
const ARGUMENT: Kinds = Kind::TemplateArgument.only();

matchers! {
    /// It is declared with `struct`.
    "isStruct" fn is_struct() { keyword(RecordKind::Struct) }
    /// It is declared with `class`.
    "isClass" fn is_class() { keyword(RecordKind::Class) }
    /// It is declared with `union`.
    "isUnion" fn is_union() { keyword(RecordKind::Union) }
    /// It is declared with `enum`.
    "isEnum" fn is_enum() { node(Kind::EnumDecl.only(), &[]) }
    /// The class is a lambda's.
    "isLambda" fn is_lambda() {
        narrow_some(Kinds::RECORD, |tree, node| Some(record(tree, node)?.flags.contains(RecordFlags::LAMBDA)))
    }
    /// The class is defined somewhere in the translation unit.
    "hasDefinition" fn has_definition() {
        narrow_some(Kinds::RECORD, |tree, node| Some(record(tree, node)?.completion == Completion::Complete))
    }
    /// A method that the class declares matches.
    "hasMethod" fn has_method(inner: Matcher) {
        among(First, Kinds::RECORD, Kinds::METHOD, node(Kinds::METHOD, &[inner]), |tree, node| {
            listed(&tree.ast.record(node.decl()?)?.members)
        })
    }
    /// A direct base specifier matches.
    "hasDirectBase" fn has_direct_base(inner: Matcher) {
        among(First, Kinds::RECORD, BASE, inner, |tree, node| Some(bases(tree, entity(tree, node)?)))
    }
    /// A direct or indirect base specifier matches.
    "hasAnyBase" fn has_any_base(inner: Matcher) {
        among(First, Kinds::RECORD, BASE, inner, |tree, node| {
            let mut all = bases(tree, entity(tree, node)?);
            let mut next = 0;
            while let Some(base) = all.get(next).and_then(|&it| tree.base(it)) {
                let new: Vec<_> = bases(tree, base.record).into_iter().filter(|it| !all.contains(it)).collect();
                all.extend(new);
                next += 1;
            }
            Some(all)
        })
    }
    /// A direct or indirect base class matches. In text, a string stands for `hasName`.
    "isDerivedFrom" fn is_derived_from(inner: Matcher) { has_any_base(has_type(inner)) }
    /// A direct base class matches. In text, a string stands for `hasName`.
    "isDirectlyDerivedFrom" fn is_directly_derived_from(inner: Matcher) {
        has_direct_base(has_type(inner))
    }
    /// The class or one of its bases matches. In text, a string stands for `hasName`.
    "isSameOrDerivedFrom" fn is_same_or_derived_from(inner: Matcher) {
        node(Kinds::RECORD, &[any_of(&[inner.clone(), is_derived_from(inner)])])
    }
    /// It is instantiated from a template, or is a member of a class that is.
    "isTemplateInstantiation" fn is_template_instantiation() {
        narrow_some(specializable(), |tree, node| {
            let decl = tree.ast.first_declaration(node.decl()?);
            let is_local = tree.variable(node).is_some_and(|it| it.duration == Duration::Automatic);
            Some(!is_local && tree.ast.is_instantiated(decl))
        })
    }
    /// It is written as `template <>`.
    "isExplicitTemplateSpecialization" fn is_explicit_template_specialization() {
        narrow_some(specializable(), |tree, node| Some(specialization(tree, node)?.is_explicit))
    }
    /// The template that it specialises matches.
    "hasSpecializedTemplate" fn has_specialized_template(inner: Matcher) {
        step(specializable(), Kinds::DECL, inner, |tree, node| Some(specialization(tree, node)?.template))
    }
    /// The specialisation has this many template arguments. A pack counts as one.
    "templateArgumentCountIs" fn template_argument_count_is(count: usize) {
        narrow_some(specializable(), move |tree, node| Some(arguments(tree, node)?.len() == count))
    }
    /// The template argument at this index matches.
    "hasTemplateArgument" fn has_template_argument(index: usize, inner: Matcher) {
        step(specializable(), ARGUMENT, inner, move |tree, node| arguments(tree, node)?.get(index).copied())
    }
    /// A template argument matches.
    "hasAnyTemplateArgument" fn has_any_template_argument(inner: Matcher) {
        among(First, specializable(), ARGUMENT, inner, arguments)
    }
    /// Gives a match for each template argument that matches.
    "forEachTemplateArgument" fn for_each_template_argument(inner: Matcher) {
        among(Each, specializable(), ARGUMENT, inner, arguments)
    }
    /// The template argument is a type that matches.
    "refersToType" fn refers_to_type(inner: Matcher) {
        step(ARGUMENT, Kinds::TYPE, inner, |tree, node| match argument(tree, node)? {
            TemplateArgument::Type(ty) => Some(ty),
            _ => None,
        })
    }
    /// The template argument is an integer.
    "isIntegral" fn is_integral() {
        narrow_some(ARGUMENT, |tree, node| Some(matches!(argument(tree, node)?, TemplateArgument::Integer { .. })))
    }
    /// The template argument is the integer with these decimal digits.
    "equalsIntegralValue" fn equals_integral_value(digits: &str) {
        let wanted = digits.parse::<i128>().ok();
        narrow_some(ARGUMENT, move |tree, node| {
            Some(matches!(argument(tree, node)?, TemplateArgument::Integer { value, .. } if Some(value) == wanted))
        })
    }
}

fn specializable() -> Kinds {
    Kinds::RECORD | Kinds::FUNCTION | Kinds::VARIABLE
}

/// The class itself, for a forward declaration too.
fn entity(tree: &Tree, node: Node) -> Option<DeclId> {
    match tree[node.decl()?].kind {
        DeclKind::Forward(entity) => Some(entity),
        _ => node.decl(),
    }
}

fn record<'a>(tree: &Tree<'a>, node: Node) -> Option<&'a Record> {
    tree.ast.record(entity(tree, node)?)
}

fn keyword(kind: RecordKind) -> Matcher {
    narrow_some(Kinds::TAG, move |tree, node| Some(record(tree, node)?.kind == kind))
}

fn bases(tree: &Tree, derived: DeclId) -> Vec<Node> {
    (0..tree.ast.bases(derived).len()).map(|index| Node::Base { derived, index }).collect()
}

fn specialization(tree: &Tree, node: Node) -> Option<Specialization> {
    tree[tree.ast.first_declaration(node.decl()?)].specialization
}

fn arguments(tree: &Tree, node: Node) -> Option<Vec<Node>> {
    let list = specialization(tree, node)?.arguments;
    let indices = 0..tree.ast.types.arguments(list).len();
    Some(indices.map(|index| Node::TemplateArgument { list, index }).collect())
}

fn argument(tree: &Tree, node: Node) -> Option<TemplateArgument> {
    let Node::TemplateArgument { list, index } = node else { return None };
    tree.ast.types.arguments(list).get(index).copied()
}
