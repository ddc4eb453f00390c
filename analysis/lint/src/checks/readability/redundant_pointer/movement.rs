//! Whether an initialiser can be evaluated at a later place with no change in behaviour.

use cvet_matchers::inspect::effects::Effects;

use super::Inlined;
use super::candidate::{Pointer, dereference};
use crate::checks::prelude::*;

/// What lies between a declaration and a later place in its block.
#[derive(Default)]
pub(super) struct Route {
    crossed: Effects,
    /// The place is not reached exactly once.
    is_conditional: bool,
    is_in_loop: bool,
}

impl Route {
    /// `None` if the place can be reached in some way that the route cannot describe.
    pub fn new(inlined: &Inlined, pointer: &Pointer, place: Node) -> Option<Route> {
        let tree = inlined.tree;
        let mut route = Route::default();
        let mut child = place;
        for parent in tree.ancestors(place) {
            let children = tree.children(parent);
            let index = children.iter().position(|&it| it == child)?;
            let (earlier, later) = (&children[..index], &children[index + 1..]);
            if parent == pointer.block.into() {
                let between =
                    earlier.iter().skip_while(|&&it| it != pointer.statement.into()).skip(1);
                between.for_each(|&it| route.cross(tree, it));
                break;
            }
            earlier.iter().for_each(|&it| route.cross(tree, it));
            match tree.kind(parent) {
                Kind::LambdaExpr
                | Kind::UnaryExprOrTypeTraitExpr
                | Kind::GenericSelectionExpr
                | Kind::AsmStmt => return None,
                Kind::LabelStmt | Kind::CXXNoexceptExpr => return None,
                Kind::VarDecl if tree.variable(parent)?.duration != Duration::Automatic => {
                    return None;
                }
                Kind::ForStmt | Kind::CXXForRangeStmt if runs_once(tree, parent, child) => {}
                Kind::ForStmt | Kind::CXXForRangeStmt | Kind::WhileStmt | Kind::DoStmt => {
                    route.cross(tree, parent);
                    route.is_in_loop = true;
                }
                Kind::IfStmt | Kind::SwitchStmt => {
                    route.is_conditional |=
                        tree.condition(parent).is_some_and(|it| earlier.contains(&it.into()))
                }
                Kind::CXXTryStmt | Kind::CXXCatchStmt => route.is_conditional = true,
                Kind::ConditionalOperator | Kind::BinaryConditionalOperator => {
                    route.is_conditional |= index > 0
                }
                Kind::BinaryOperator if matches!(tree.operator_name(parent), Some("&&" | "||")) => {
                    route.is_conditional |= index > 0
                }
                Kind::BinaryOperator if tree.operator_name(parent) == Some(",") => {}
                // From C++17 on, the callee comes before the arguments.
                Kind::CallExpr | Kind::CXXMemberCallExpr
                    if index == 0 && tree.ast.language.at_least(Standard::Cxx17) => {}
                // Operands are evaluated in any order.
                _ if parent.expr().is_some() => later.iter().for_each(|&it| route.cross(tree, it)),
                _ => {}
            }
            child = parent;
        }
        let between = Span::new(tree[pointer.statement].span.end, tree.span(place).start);
        let is_entry = |it: Node| {
            let is_own_case = || {
                tree.ancestors(it)
                    .find(|&it| tree.kind(it) == Kind::SwitchStmt)
                    .is_some_and(|it| tree.span(it).start >= between.start)
            };
            match tree.kind(it) {
                Kind::LabelStmt => true,
                Kind::CaseStmt | Kind::DefaultStmt => !is_own_case(),
                _ => false,
            }
        };
        let mut nodes_between = tree
            .subtree(pointer.block)
            .filter(|&it| between.range().contains(&(tree.span(it).start as usize)));
        (!nodes_between.any(is_entry)).then_some(route)
    }

    fn cross(&mut self, tree: &Tree, node: Node) {
        self.crossed.add(&tree.effects(node));
    }

    pub fn allows(&self, moved: &Effects) -> bool {
        let may_be_skipped = self.is_conditional || self.is_in_loop;
        !(moved.conflicts_with(&self.crossed)
            || moved.changes_anything() && may_be_skipped
            || moved.calls && self.is_in_loop)
    }
}

fn runs_once(tree: &Tree, for_loop: Node, part: Node) -> bool {
    match tree.stmt_kind(for_loop) {
        Some(StmtKind::For { init, .. }) => init.map(|it| tree.statement(it)) == Some(part),
        Some(StmtKind::RangeFor(it)) => part == it.range.into(),
        _ => false,
    }
}

/// Whether the pointer's only use can be replaced by its initialiser.
pub(super) fn can_move(inlined: &Inlined, pointer: &Pointer, site: ExprId) -> bool {
    let tree = inlined.tree;
    let written = tree.written(pointer.value);
    let is_same_type = tree[written].ty.same_unqualified(pointer.ty(tree));
    let is_used_as_value = if tree.ast.is_pointer(pointer.ty(tree)) {
        tree.is_loaded(site) || is_stored_in_container(tree, site)
    } else {
        can_be_temporary(tree, pointer, site)
    };
    is_same_type
        && is_used_as_value
        && !has_decltype_auto(tree, pointer.function)
        && tree.whole_expansions(tree[pointer.value].span).is_some()
        && !tree
            .expressions(pointer.value)
            .any(|it| it != pointer.value && is_tied_to_its_place(tree, it))
        && !is_shadowed(inlined, pointer, tree[pointer.value].span, tree[site].span.start)
        && Route::new(inlined, pointer, site.into())
            .is_some_and(|route| route.allows(&inlined.effects(pointer.value)))
}

/// These functions take a reference, but only to copy from it.
fn is_stored_in_container(tree: &Tree, site: ExprId) -> bool {
    let Some(call) = tree.parent(tree.dressed(site)).and_then(Node::expr) else { return false };
    let containers =
        ["::std::vector", "::std::deque", "::std::list", "::std::stack", "::std::queue"];
    tree.object_type(call).is_some_and(|it| tree.is_class(it, &containers))
        && ["push_back", "push_front", "push"].iter().any(|name| tree.calls(call, name))
}

/// There a name and another expression of the same type can give different types.
fn has_decltype_auto(tree: &Tree, function: DeclId) -> bool {
    let span = tree[function].span;
    (span.start..span.end).any(|token| {
        tree.token_kind(token) == TokenKind::KwDecltype
            && tree.token_kind(token + 2) == TokenKind::KwAuto
    })
}

/// Whether the expression makes an object whose life depends on where it stands.
fn is_tied_to_its_place(tree: &Tree, id: ExprId) -> bool {
    match tree[id].kind {
        ExprKind::CompoundLiteral { .. } | ExprKind::StmtExpr(_) | ExprKind::Lambda(_) => true,
        ExprKind::MaterializeTemporary { .. } => {
            tree.has_destructor(tree[id].ty) && !tree.is_string(tree[id].ty)
        }
        _ => tree.calls(id, "alloca") || tree.calls(id, "__builtin_alloca"),
    }
}

/// Whether a name in the moved tokens would mean something else at the later token.
pub(super) fn is_shadowed(inlined: &Inlined, pointer: &Pointer, moved: Span, at: u32) -> bool {
    let tree = inlined.tree;
    let mut spans: Vec<_> = inlined.feeding(moved).iter().map(|it| tree[it.value].span).collect();
    spans.push(moved);
    let mut between = tree
        .subtree(pointer.block)
        .filter_map(Node::decl)
        .filter(|&it| (moved.end..at).contains(&tree[it].name_token));
    between.any(|decl| {
        matches!(tree[decl].kind, DeclKind::UsingDirective(_) | DeclKind::Using(_))
            || spans.iter().any(|&span| tree.mentions(span, &tree.decl_name(decl)).next().is_some())
    })
}

/// Whether an object of a pointer-like class can be a temporary of the expression that uses it.
fn can_be_temporary(tree: &Tree, pointer: &Pointer, site: ExprId) -> bool {
    let ty = pointer.ty(tree);
    let Some(access) = dereference(tree, site) else {
        return is_mere_address(tree, ty) && is_copied_or_compared(tree, site);
    };
    let value = &tree[tree.written(pointer.value)];
    let is_copy = value.category != Category::PrValue;
    // The operator must not tell the initialiser from the variable, or change the original of a copy.
    let is_alike = !is_copy && value.ty.is_const() == ty.is_const();
    let is_indifferent = |operator| {
        let signature = tree.ast.function_type(operator);
        signature.is_some_and(|it| it.ref_qualifier == RefQualifier::None)
            && (is_alike || tree.is_const_method(operator))
    };
    let is_unary = |&it: &DeclId| tree.ast.function(it).is_some_and(|it| it.parameters.is_empty());
    let operator =
        tree.ast.direct_callee(access).filter(|&it| tree.ast.parent_record(it).is_some());
    let is_indifferent = operator.zip(tree.ast.record_of(ty)).is_some_and(|(operator, class)| {
        tree.methods_named(class, &tree.decl_name(operator)).filter(is_unary).all(is_indifferent)
    });
    is_indifferent
        && match is_mere_address(tree, ty) {
            true => true,
            false => !is_copy && ends_unnoticed(tree, pointer, site),
        }
}

/// Whether a use hands the object to a function that keeps no reference to it.
fn is_copied_or_compared(tree: &Tree, site: ExprId) -> bool {
    let Some(call) = tree.parent(tree.dressed(site)).and_then(Node::expr) else { return false };
    tree.ast.direct_callee(call).is_some_and(|callee| {
        let is_library = tree.is_in_system_header(callee.into());
        match tree[call].kind {
            ExprKind::Construct(_) if is_library => tree.decl_name(callee).contains("iterator"),
            ExprKind::Construct(_) => tree.function_flags(callee).contains(FunctionFlags::TRIVIAL),
            _ => is_library && matches!(tree.operator_name(call.into()), Some("==" | "!=")),
        }
    })
}

/// Whether the class only holds addresses, so that what it leads to outlives it.
pub(super) fn is_mere_address(tree: &Tree, ty: Type) -> bool {
    match tree.ast.record_of(ty) {
        Some(class) => {
            tree.is_trivially_copyable(ty)
                && tree.subobject_types(class).all(|it| is_mere_address(tree, it))
        }
        None => tree.ast.is_pointer(ty),
    }
}

/// Whether nothing could notice that an owner dies with the statement that holds this use.
pub(super) fn ends_unnoticed(tree: &Tree, pointer: &Pointer, site: ExprId) -> bool {
    let statements = pointer.later_statements(tree);
    let Some(index) = statements.iter().position(|&it| tree[it].span.contains(tree[site].span))
    else {
        return false;
    };
    let is_full_expression = match tree[statements[index]].kind {
        StmtKind::Expr(_) | StmtKind::Return(_) => true,
        StmtKind::Decl(_) => tree.single_declaration(statements[index]).is_some_and(|it| {
            let ty = tree.ast.type_of(it);
            tree.ast.is_arithmetic(ty) || tree.ast.enum_of(ty).is_some()
        }),
        _ => false,
    };
    let has_other_owner = statements.iter().flat_map(|&it| tree.subtree(it)).any(|it| match it {
        Node::Decl(decl) => tree.ast.variable(decl).is_some_and(|it| tree.has_destructor(it.ty)),
        Node::Expr(id) => tree.makes_owner(id),
        _ => false,
    });
    is_full_expression
        && !has_other_owner
        && !statements[index + 1..].iter().any(|&it| tree.effects(it).touches_memory())
}
