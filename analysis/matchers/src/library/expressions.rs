//! Matchers of expressions.

use cvet_sema::ast::*;

use super::{all_of, among, any_of, has_type, leading, listed, narrow, narrow_some, node, owned};
use super::{points_to, step, type_or_declaration};
use crate::implied::Role;
use crate::kind::{Kind, Kinds};
use crate::matcher::Quantity::{Each, First};
use crate::matcher::Test;
use crate::{Matcher, Node, Tree};

const MEMBER_CALL: Kinds = Kind::CXXMemberCallExpr.only();
const SIZE_OF: Kinds = Kind::UnaryExprOrTypeTraitExpr.only();
const NEW: Kinds = Kind::CXXNewExpr.only();
const CAPTURE: Kinds = Kind::LambdaCapture.only();

matchers! {
    /// Looks through implicit casts and temporaries.
    "ignoringImplicit" fn ignoring_implicit(inner: Matcher) {
        let rest = |tree: &Tree, node: Node| match node.unwrapped() {
            Node::Expr(id) => tree.ignore_implicit(id).into(),
            node => without(tree, node, |_, id| id),
        };
        Matcher::new(leading(Kinds::EXPR, Kinds::EXPR, &inner), Test::Ignoring(Box::new(rest), inner))
    }
    /// Looks through implicit casts.
    "ignoringImpCasts" fn ignoring_imp_casts(inner: Matcher) {
        ignoring(inner, |tree, mut id| {
            while let ExprKind::Cast { style: CastStyle::Implicit, operand, .. } = tree[id].kind {
                id = operand;
            }
            id
        })
    }
    /// Looks through parentheses.
    "ignoringParens" fn ignoring_parens(inner: Matcher) {
        let rest = |tree: &Tree, node: Node| match node {
            Node::Expr(_) => without(tree, node, |tree, id| tree.ast.ignore_parens(id)),
            _ => node,
        };
        let on = Kinds::EXPR | Kinds::TYPE;
        Matcher::new(leading(on, on, &inner), Test::Ignoring(Box::new(rest), inner))
    }
    /// Looks through parentheses and implicit casts.
    "ignoringParenImpCasts" fn ignoring_paren_imp_casts(inner: Matcher) { ignoring(inner, |tree, id| tree.bare(id)) }
    /// Looks through parentheses and all casts.
    "ignoringParenCasts" fn ignoring_paren_casts(inner: Matcher) { ignoring(inner, |tree, id| tree.uncast(id)) }
    /// Never matches, since a template is seen only through its instantiations.
    "isTypeDependent" fn is_type_dependent() { narrow(Kinds::EXPR, |_, _| false) }
    /// The same as `isTypeDependent`.
    "isValueDependent" fn is_value_dependent() { is_type_dependent() }
    /// The same as `isTypeDependent`.
    "isInstantiationDependent" fn is_instantiation_dependent() { is_type_dependent() }
    /// Matches the expression itself, since the tree has no elidable copies in any standard.
    "ignoringElidableConstructorCall" fn ignoring_elidable_constructor_call(inner: Matcher) {
        node(Kinds::EXPR, &[inner])
    }
    /// The literal has this value. In text, `true` and `false` are 1 and 0.
    "equals" fn equals(value: f64) {
        narrow_some(Kind::IntegerLiteral.to(Kind::CXXBoolLiteralExpr), move |tree, node| {
            match *tree.expr_of(node)? {
                ExprKind::FloatingLiteral(literal) => Some(literal == value),
                _ => Some(tree.ast.fold_integer(node.expr()?)? as f64 == value),
            }
        })
    }
    /// It is `nullptr`, `NULL`, or a zero that is converted to a pointer.
    "nullPointerConstant" fn null_pointer_constant() {
        narrow_some(Kinds::EXPR, |tree, node| match tree.expr_of(node)? {
            ExprKind::IntegerLiteral(0) => Some(tree.ast.is_pointer(tree[tree.parent(node)?.expr()?].ty)),
            kind => Some(matches!(kind, ExprKind::NullLiteral)),
        })
    }
    /// The declaration that the name refers to matches.
    "to" fn to(inner: Matcher) { all_of(&[node(Kind::DeclRefExpr.only(), &[]), has_declaration(inner)]) }
    /// The declaration behind the name, call, construction, label or type matches.
    "hasDeclaration" fn has_declaration(inner: Matcher) {
        let named = Kinds::INVOCATION | Kind::DeclRefExpr | Kind::MemberExpr | Kind::CXXNewExpr;
        let on = named | Kinds::TYPE | Kind::LabelStmt | Kind::GotoStmt | Kind::AddrLabelExpr;
        step(on, Kinds::DECL, inner, |tree, node| tree.declaration(node))
    }
    /// The accessed member matches.
    "member" fn member(inner: Matcher) { all_of(&[node(Kind::MemberExpr.only(), &[]), has_declaration(inner)]) }
    /// The member is accessed through a pointer.
    "isArrow" fn is_arrow() {
        narrow_some(Kind::MemberExpr.only(), |tree, node| {
            Some(matches!(tree.expr_of(node)?, ExprKind::Member { is_arrow: true, .. }))
        })
    }
    /// The object whose member is accessed matches.
    "hasObjectExpression" fn has_object_expression(inner: Matcher) {
        operand(Kind::MemberExpr.only(), inner, |tree, id| tree.object(id))
    }
    /// The called declaration matches, or for a matcher of expressions the callee expression.
    "callee" fn callee(inner: Matcher) {
        if inner.kinds.intersects(Kinds::DECL) {
            return node(Kinds::CALL, &[has_declaration(inner)]);
        }
        step(Kinds::CALL, Kinds::EXPR, inner, |tree, node| match *tree.expr_of(node)? {
            ExprKind::Call { callee, .. } | ExprKind::MemberCall { callee, .. } => Some(callee.into()),
            _ => Some(Node::Implied(node.expr()?, Role::CalleeDecay)),
        })
    }
    /// The object of the method call matches, without parentheses and implicit casts.
    "on" fn on(inner: Matcher) { operand(MEMBER_CALL, inner, |tree, id| Some(tree.bare(tree.object(id)?))) }
    /// The object of the method call matches as it is.
    "onImplicitObjectArgument" fn on_implicit_object_argument(inner: Matcher) {
        operand(MEMBER_CALL, inner, |tree, id| tree.object(id))
    }
    /// The type of the method call's object, or of what it points to, matches.
    "thisPointerType" fn this_pointer_type(inner: Matcher) {
        let inner = type_or_declaration(inner);
        on_implicit_object_argument(any_of(&[has_type(inner.clone()), has_type(points_to(inner))]))
    }
    /// The call has this many arguments, default ones included.
    "argumentCountIs" fn argument_count_is(count: usize) {
        narrow_some(Kinds::INVOCATION, move |tree, node| Some(tree.arguments(node.expr()?).len() == count))
    }
    /// The call has at least this many arguments, default ones included.
    "argumentCountAtLeast" fn argument_count_at_least(count: usize) {
        narrow_some(Kinds::INVOCATION, move |tree, node| Some(tree.arguments(node.expr()?).len() >= count))
    }
    /// The argument at this index matches, without parentheses and implicit casts.
    "hasArgument" fn has_argument(index: usize, inner: Matcher) {
        step(Kinds::INVOCATION, Kinds::EXPR, inner, move |tree, node| {
            Some(tree.bare(*tree.arguments(node.expr()?).get(index)?))
        })
    }
    /// An argument matches as it is.
    "hasAnyArgument" fn has_any_argument(inner: Matcher) {
        among(First, Kinds::INVOCATION, Kinds::EXPR, inner, |tree, node| listed(tree.arguments(node.expr()?)))
    }
    /// Gives a match for each argument that matches together with its parameter.
    "forEachArgumentWithParam" fn for_each_argument_with_param(argument: Matcher, parameter: Matcher) {
        let on = leading(leading(Kinds::INVOCATION, Kinds::EXPR, &argument), Kinds::VARIABLE, &parameter);
        let pairs = |tree: &Tree, node: Node| {
            let pairs = node.expr().into_iter().flat_map(|call| tree.arguments_with_parameters(call));
            pairs.map(|(argument, parameter)| (tree.uncast(argument).into(), parameter.into())).collect()
        };
        Matcher::new(on, Test::Pairs(Box::new(pairs), Each, argument, parameter))
    }
    /// The construction is written with braces.
    "isListInitialization" fn is_list_initialization() {
        narrow_some(Kinds::CONSTRUCT, |tree, node| {
            Some(matches!(tree.expr_of(node)?, ExprKind::Construct(it) if it.is_list))
        })
    }
    /// The object is zeroed before its constructor runs.
    "requiresZeroInitialization" fn requires_zero_initialization() {
        narrow_some(Kinds::CONSTRUCT, |tree, node| {
            Some(matches!(tree.expr_of(node)?, ExprKind::Construct(it) if it.is_zeroed))
        })
    }
    /// The operator is spelled so.
    "hasOperatorName" fn has_operator_name(name: &str) { has_any_operator_name(&[name]) }
    /// The operator is spelled as one of these.
    "hasAnyOperatorName" fn has_any_operator_name(names: &[&str]) {
        operator_among(binary() | Kind::UnaryOperator, names)
    }
    /// The overloaded operator, or the function that declares it, is spelled so.
    "hasOverloadedOperatorName" fn has_overloaded_operator_name(name: &str) {
        has_any_overloaded_operator_name(&[name])
    }
    /// The overloaded operator, or the function that declares it, is spelled as one of these.
    "hasAnyOverloadedOperatorName" fn has_any_overloaded_operator_name(names: &[&str]) {
        operator_among(Kinds::FUNCTION | Kind::CXXOperatorCallExpr, names)
    }
    /// The operator is `=` or a compound assignment.
    "isAssignmentOperator" fn is_assignment_operator() {
        operator_among(binary(), &["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="])
    }
    /// The operator compares.
    "isComparisonOperator" fn is_comparison_operator() {
        operator_among(binary(), &["==", "!=", "<", ">", "<=", ">=", "<=>"])
    }
    /// The left operand matches.
    "hasLHS" fn has_lhs(inner: Matcher) {
        operand(binary() | Kind::ArraySubscriptExpr, inner, |tree, id| Some(tree.operands(id)?.0))
    }
    /// The right operand matches.
    "hasRHS" fn has_rhs(inner: Matcher) {
        operand(binary() | Kind::ArraySubscriptExpr, inner, |tree, id| Some(tree.operands(id)?.1))
    }
    /// One of the two operands matches.
    "hasEitherOperand" fn has_either_operand(inner: Matcher) {
        node(binary(), &[any_of(&[has_lhs(inner.clone()), has_rhs(inner)])])
    }
    /// The two operands match, in either order.
    "hasOperands" fn has_operands(one: Matcher, other: Matcher) {
        let in_order = all_of(&[has_lhs(one.clone()), has_rhs(other.clone())]);
        node(binary(), &[any_of(&[in_order, all_of(&[has_lhs(other), has_rhs(one)])])])
    }
    /// The operand of the unary operator matches.
    "hasUnaryOperand" fn has_unary_operand(inner: Matcher) {
        operand(Kind::UnaryOperator.only() | Kind::CXXOperatorCallExpr, inner, |tree, id| tree.unary_operand(id))
    }
    /// The subscripted pointer matches.
    "hasBase" fn has_base(inner: Matcher) { node(Kind::ArraySubscriptExpr.only(), &[has_lhs(inner)]) }
    /// The subscript matches.
    "hasIndex" fn has_index(inner: Matcher) { node(Kind::ArraySubscriptExpr.only(), &[has_rhs(inner)]) }
    /// The value of `?:` for a true condition matches.
    "hasTrueExpression" fn has_true_expression(inner: Matcher) {
        step(Kinds::CONDITIONAL, Kinds::EXPR, inner, |tree, node| tree.children(node).into_iter().nth_back(1))
    }
    /// The value of `?:` for a false condition matches.
    "hasFalseExpression" fn has_false_expression(inner: Matcher) {
        step(Kinds::CONDITIONAL, Kinds::EXPR, inner, |tree, node| tree.children(node).pop())
    }
    /// The operand of the cast matches.
    "hasSourceExpression" fn has_source_expression(inner: Matcher) {
        operand(Kinds::CAST | Kind::OpaqueValueExpr, inner, |tree, id| match tree[id].kind {
            ExprKind::Cast { operand, .. } | ExprKind::OpaqueValue(operand) => Some(operand),
            _ => None,
        })
    }
    /// The cast is of this kind, such as `"CK_NullToPointer"`.
    "hasCastKind" fn has_cast_kind(name: &str) {
        let name = name.trim_start_matches("CK_").replace("Unchecked", "");
        narrow_some(Kinds::CAST, move |tree, node| {
            let kind = node.expr().map_or(Some(CastKind::FunctionToPointerDecay), |id| cast_kind(tree, id));
            Some(format!("{:?}", kind?) == name)
        })
    }
    /// The type that the written cast converts to matches.
    "hasDestinationType" fn has_destination_type(inner: Matcher) {
        node(Kind::CStyleCastExpr.to(Kind::CXXReinterpretCastExpr), &[has_type(inner)])
    }
    /// The type that the implicit cast converts to matches.
    "hasImplicitDestinationType" fn has_implicit_destination_type(inner: Matcher) {
        node(Kind::ImplicitCastExpr.only(), &[has_type(inner)])
    }
    /// It is `sizeof` for `"UETT_SizeOf"`, and `alignof` for `"UETT_AlignOf"`.
    "ofKind" fn of_kind(name: &str) {
        let is_alignment = name.ends_with("AlignOf");
        let on = if is_alignment || name.ends_with("SizeOf") { SIZE_OF } else { Kinds::NONE };
        narrow(on, move |tree, node| {
            matches!(tree.expr_of(node), Some(ExprKind::SizeOf { is_alignment: it, .. }) if *it == is_alignment)
        })
    }
    /// A `sizeof` that matches.
    "sizeOfExpr" fn size_of_expr(inner: Matcher) { all_of(&[of_kind("SizeOf"), inner]) }
    /// An `alignof` that matches.
    "alignOfExpr" fn align_of_expr(inner: Matcher) { all_of(&[of_kind("AlignOf"), inner]) }
    /// The type that `sizeof` or `alignof` measures matches.
    "hasArgumentOfType" fn has_argument_of_type(inner: Matcher) {
        step(SIZE_OF, Kinds::TYPE, inner, |tree, node| match *tree.expr_of(node)? {
            ExprKind::SizeOf { operand: Some(operand), .. } => tree.type_of(operand.into()),
            ExprKind::SizeOf { operand_type, .. } => Some(operand_type),
            _ => None,
        })
    }
    /// The element of the braced list at this index matches.
    "hasInit" fn has_init(index: usize, inner: Matcher) {
        step(Kind::InitListExpr.only(), Kinds::EXPR, inner, move |tree, node| tree.children(node).get(index).copied())
    }
    /// The `new` makes an array.
    "isArray" fn is_array() { has_array_size(all_of(&[])) }
    /// The length of the `new` array matches.
    "hasArraySize" fn has_array_size(inner: Matcher) {
        operand(NEW, inner, |tree, id| tree.new_expression(id)?.array_length)
    }
    /// The placement argument of the `new` at this index matches.
    "hasPlacementArg" fn has_placement_arg(index: usize, inner: Matcher) {
        step(NEW, Kinds::EXPR, inner, move |tree, node| tree.new_expression(node.expr()?)?.placement.get(index).copied())
    }
    /// A placement argument of the `new` matches.
    "hasAnyPlacementArg" fn has_any_placement_arg(inner: Matcher) {
        among(First, NEW, Kinds::EXPR, inner, |tree, node| listed(&tree.new_expression(node.expr()?)?.placement))
    }
    /// A capture of the lambda matches.
    "hasAnyCapture" fn has_any_capture(inner: Matcher) {
        among(First, Kind::LambdaExpr.only(), CAPTURE, inner, captures)
    }
    /// Gives a match for each capture of the lambda that matches.
    "forEachLambdaCapture" fn for_each_lambda_capture(inner: Matcher) {
        among(Each, Kind::LambdaExpr.only(), CAPTURE, inner, captures)
    }
    /// The captured variable matches.
    "capturesVar" fn captures_var(inner: Matcher) {
        step(CAPTURE, Kinds::VALUE, inner, |tree, node| tree.capture(node)?.variable)
    }
    /// The capture is of `this`.
    "capturesThis" fn captures_this() {
        narrow_some(CAPTURE, |tree, node| Some(tree.capture(node)?.variable.is_none()))
    }
}

/// Where C compares a pointer with `(void *)0`, Clang sees only a change of the pointer's type.
fn cast_kind(tree: &Tree, id: ExprId) -> Option<CastKind> {
    let ExprKind::Cast { kind, operand, .. } = tree[id].kind else { return None };
    let is_compared =
        || matches!(tree.parent(id).and_then(|it| tree.operator_name(it)), Some("==" | "!="));
    let is_retyped =
        kind == CastKind::NullToPointer && tree.ast.is_pointer(tree[operand].ty) && is_compared();
    Some(if is_retyped { CastKind::BitCast } else { kind })
}

fn ignoring(inner: Matcher, strip: fn(&Tree, ExprId) -> ExprId) -> Matcher {
    let rest = move |tree: &Tree, node| without(tree, node, strip);
    Matcher::new(leading(Kinds::EXPR, Kinds::EXPR, &inner), Test::Ignoring(Box::new(rest), inner))
}

/// As in Clang, this looks through the cleanups of a full expression, and stops at a bound temporary.
fn without(tree: &Tree, node: Node, strip: fn(&Tree, ExprId) -> ExprId) -> Node {
    match node {
        Node::Expr(id) if strip(tree, id) == id => node,
        Node::Expr(id) | Node::Implied(id, Role::Cleanups) => tree.bound(strip(tree, id)),
        Node::Implied(call, Role::CalleeDecay) => Node::Implied(call, Role::Callee),
        _ => node,
    }
}

fn binary() -> Kinds {
    Kinds::BINARY | Kind::CXXOperatorCallExpr
}

fn operand(on: Kinds, inner: Matcher, next: fn(&Tree, ExprId) -> Option<ExprId>) -> Matcher {
    step(on, Kinds::EXPR, inner, move |tree, node| next(tree, node.expr()?))
}

fn operator_among(on: Kinds, names: &[&str]) -> Matcher {
    let names = owned(names);
    narrow_some(on, move |tree, node| {
        let spelling = tree.operator_name(node)?;
        Some(names.iter().any(|name| name == spelling))
    })
}

fn captures(tree: &Tree, node: Node) -> Option<Vec<Node>> {
    let lambda = node.expr()?;
    let ExprKind::Lambda(it) = &tree[lambda].kind else { return None };
    Some((0..it.captures.len()).map(|index| Node::Capture { lambda, index }).collect())
}
