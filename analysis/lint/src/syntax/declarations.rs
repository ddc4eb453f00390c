//! Functions and classes, and where the parts of a declaration are written.

use cvet_frontend::{Span, TokenKind};
use cvet_matchers::Tree;
use cvet_matchers::inspect::edits::Edits;
use cvet_sema::ast::*;

pub(crate) fn parameters<'a>(tree: &Tree<'a>, function: DeclId) -> &'a [DeclId] {
    tree.ast.function(function).map_or(&[], |it| &it.parameters)
}

/// Whether a function has one of the flags, here or in its first declaration.
pub(crate) fn has_flag(tree: &Tree, function: DeclId, flags: FunctionFlags) -> bool {
    tree.function_flags(function).intersects(flags)
}

/// The body, if this declaration has one that someone wrote.
pub(crate) fn written_body(tree: &Tree, function: DeclId) -> Option<StmtId> {
    tree.ast.function(function).filter(|it| !it.flags.contains(FunctionFlags::DEFAULTED))?.body
}

/// Whether this declaration of a function is its definition.
pub(crate) fn defines_function(tree: &Tree, id: DeclId) -> bool {
    tree.ast
        .function_flags(id)
        .intersects(FunctionFlags::HAS_BODY | FunctionFlags::DEFAULTED | FunctionFlags::DELETED)
}

/// Whether this declaration of a variable is its definition.
pub(crate) fn defines_variable(tree: &Tree, id: DeclId) -> bool {
    tree.ast.variable(tree.ast.first_declaration(id)).is_some_and(|it| it.definition == Some(id))
}

/// Every declaration of the same function or variable, the first one first. This takes a search.
pub(crate) fn redeclarations(tree: &Tree, id: DeclId) -> Vec<DeclId> {
    let first = tree.ast.first_declaration(id);
    let later = tree.ast.decls.iter().filter(|(_, it)| it.first == Some(first)).map(|(id, _)| id);
    [first].into_iter().chain(later).collect()
}

/// A function's parameters with their parentheses.
pub(crate) fn parameter_list(tree: &Tree, function: DeclId) -> Option<Span> {
    let decl = &tree[function];
    let skipped = if decl.name == DeclName::Operator(Operator::Call) { 3 } else { 1 };
    let open =
        tree.find_token(Span::new(decl.name_token + skipped, decl.span.end), TokenKind::LParen)?;
    Some(Span::new(open, tree.closing_token(open) + 1))
}

/// The token after a function's parameters and qualifiers, where `noexcept` belongs.
pub(crate) fn after_qualifiers(tree: &Tree, function: DeclId) -> Option<u32> {
    let is_qualifier = |&it: &u32| {
        matches!(
            tree.token_kind(it),
            TokenKind::KwConst | TokenKind::KwVolatile | TokenKind::Amp | TokenKind::AmpAmp
        )
    };
    (parameter_list(tree, function)?.end..).find(|it| !is_qualifier(it))
}

/// A keyword before the name of a declaration.
pub(crate) fn specifier(tree: &Tree, id: DeclId, keyword: TokenKind) -> Option<u32> {
    tree.find_token(Span::new(tree[id].span.start, tree[id].name_token), keyword)
}

/// The tokens before the name of a variable, or all of an unnamed parameter but its default.
pub(crate) fn type_tokens(tree: &Tree, id: DeclId) -> Span {
    let span = tree[id].span;
    match tree[id].name {
        DeclName::Anonymous => {
            Span::new(span.start, tree.find_token(span, TokenKind::Equal).unwrap_or(span.end))
        }
        _ => Span::new(span.start, tree[id].name_token),
    }
}

/// The `const` among these tokens of a type that applies to its outermost level.
pub(crate) fn outer_const(tree: &Tree, tokens: Span) -> Option<u32> {
    let mut depth = 0;
    for token in (tokens.start..tokens.end).rev() {
        match tree.token_kind(token) {
            TokenKind::Greater | TokenKind::RParen => depth += 1,
            TokenKind::GreaterGreater => depth += 2,
            TokenKind::Less | TokenKind::LParen => depth -= 1,
            TokenKind::KwConst if depth <= 0 => return Some(token),
            TokenKind::Star | TokenKind::Amp if depth <= 0 => return None,
            _ => {}
        }
    }
    None
}

/// The token that closes the template arguments which open here.
pub(crate) fn closing_angle(tree: &Tree, open: u32) -> Option<u32> {
    let (mut token, mut depth) = (open, 0);
    (tree.token_kind(open) == TokenKind::Less).then_some(())?;
    loop {
        match tree.token_kind(token) {
            TokenKind::Less => depth += 1,
            TokenKind::Greater => depth -= 1,
            TokenKind::GreaterGreater => depth -= 2,
            TokenKind::Semicolon | TokenKind::RParen | TokenKind::RBrace | TokenKind::Eof => {
                return None;
            }
            _ => {}
        }
        if depth <= 0 {
            return Some(token);
        }
        token = tree.closing_token(token) + 1;
    }
}

/// The member functions that a class declares in its text, without templates.
pub(crate) fn written_methods(tree: &Tree, class: DeclId) -> impl Iterator<Item = DeclId> {
    tree.members(class).filter(|&it| tree.ast.function(it).is_some() && !tree[it].is_implicit)
}

pub(crate) fn is_assignment(tree: &Tree, function: DeclId) -> bool {
    tree[function].name == DeclName::Operator(Operator::Binary(BinaryOperator::Assign))
}

/// Every direct and indirect base, each once.
pub(crate) fn all_bases(tree: &Tree, class: DeclId) -> Vec<DeclId> {
    let mut all = vec![class];
    let mut next = 0;
    while let Some(&class) = all.get(next) {
        for base in tree.ast.bases(class) {
            all.extend((!all.contains(&base.record)).then_some(base.record));
        }
        next += 1;
    }
    all.split_off(1)
}

/// Whether this is the definition of a class, and not a closure or a declaration alone.
pub(crate) fn defines_class(tree: &Tree, id: DeclId) -> bool {
    tree.ast.record(id).is_some_and(|it| {
        it.completion == Completion::Complete && !it.flags.contains(RecordFlags::LAMBDA)
    })
}

pub(crate) fn enumeration<'a>(tree: &Tree<'a>, id: DeclId) -> Option<&'a Enum> {
    if let DeclKind::Enum(it) = &tree.ast[id].kind { Some(it) } else { None }
}

pub(crate) fn enumerator_values(tree: &Tree, enumeration: &Enum) -> Vec<i128> {
    let value = |&it: &DeclId| {
        if let DeclKind::Enumerator { value, .. } = tree[it].kind { Some(value) } else { None }
    };
    enumeration.enumerators.iter().filter_map(value).collect()
}

/// Whether a call of the function is known not to throw.
pub(crate) fn is_noexcept(tree: &Tree, function: DeclId) -> bool {
    has_flag(tree, function, FunctionFlags::NOEXCEPT)
        || tree.ast.function_type(function).is_some_and(|it| it.is_noexcept)
}

/// Whether the exception specification is written and lets exceptions out, or is absent where that
/// means the same.
pub(crate) fn may_throw(tree: &Tree, function: DeclId) -> bool {
    let is_computed = tree[function].name == DeclName::Destructor
        || has_flag(tree, function, FunctionFlags::DEFAULTED);
    let specification = after_qualifiers(tree, function).filter(|_| !tree[function].is_implicit);
    match specification
        .map(|it| (tree.token_kind(it), tree.token_kind(it + 1), tree.token_kind(it + 2)))
    {
        Some((TokenKind::KwNoexcept, TokenKind::LParen, TokenKind::KwFalse)) => true,
        Some((TokenKind::KwThrow, _, next)) => next != TokenKind::RParen,
        // Sema works out a condition only where something asks for it.
        Some((TokenKind::KwNoexcept, ..)) => false,
        _ if is_computed => {
            has_flag(tree, function, FunctionFlags::EXCEPTIONS_KNOWN)
                && !has_flag(tree, function, FunctionFlags::TRIVIAL)
                && !is_noexcept(tree, function)
        }
        _ => !is_noexcept(tree, function),
    }
}

/// Whether an exception that leaves the function ends the program. A condition that nothing has
/// worked out counts neither here nor in [`may_throw`].
pub(crate) fn must_not_throw(tree: &Tree, function: DeclId) -> bool {
    let is_conditional = after_qualifiers(tree, function)
        .is_some_and(|it| super::spells(tree, it, &["noexcept", "("]));
    is_noexcept(tree, function) || !is_conditional && !may_throw(tree, function)
}

pub(crate) fn is_in_anonymous_namespace_scope(tree: &Tree, id: DeclId) -> bool {
    let is_unnamed = |it: DeclId| it != tree.ast.root && tree[it].name == DeclName::Anonymous;
    tree.ast
        .ancestors(id)
        .any(|it| matches!(tree[it].kind, DeclKind::Namespace(_)) && is_unnamed(it))
}

pub(crate) fn is_at_namespace_scope(tree: &Tree, id: DeclId) -> bool {
    tree.parent(id)
        .and_then(|it| it.decl())
        .is_some_and(|it| matches!(tree[it].kind, DeclKind::Namespace(_)))
}

/// Takes one initialiser out of a constructor's list, with the comma or colon that it needs.
pub(crate) fn without_initializer(tree: &Tree, initializer: Span) -> Option<Edits> {
    let Span { start, end } = initializer;
    let is_followed = tree.token_kind(end) == TokenKind::Comma;
    let rest = if is_followed { Span::new(start, end + 1) } else { Span::new(start - 1, end) };
    // Another configuration may have more initialisers, which need the comma.
    (!tree.covering_text(Span::new(start - 1, end + 2)).contains('#')).then(|| tree.remove(rest))
}
