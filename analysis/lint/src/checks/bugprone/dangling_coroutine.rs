use crate::checks::coroutines::{is_standard, suspensions};
use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a coroutine that will use an argument, or its lambda's captures, after they are gone.

A coroutine copies its parameters, but not what they refer to, nor the object that it is called on. A
call is reported if its result is kept, returned or left to run on its own, while the body uses a
temporary after it has been suspended. The same goes for a local of a function that returns the
result. The body must be in the same translation unit.

```cpp
Task greet(const std::string &name) { co_await ready(); print(name); }
Task later = greet(\"you\");
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::High,
    is_default: true,
    applies_to: |language| language.is_cxx(),
    sees_instantiations: true,
    ..Builtin::new("bugprone-dangling-coroutine", PAGE, || for_matches(call_expr(&[]), check))
};

const VIEWS: &[&str] = &["basic_string_view", "initializer_list", "reference_wrapper", "span"];

/// What the coroutine outlives.
#[derive(Clone, Copy, PartialEq)]
enum Outlives {
    Statement,
    Caller,
}

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (ast, call) = (tree.ast, found.root().expr().filter(|_| !tree.ast.coroutines.is_empty())?);
    let function = ast.function_definition(ast.direct_callee(call)?)?;
    let coroutine = ast.coroutine(function)?;
    let outlives = outlived(tree, call, coroutine)?;
    let (object, arguments) = operands(tree, call, function)?;
    let parameters = &ast.function(function)?.parameters;
    let borrowed = parameters.iter().zip(arguments).filter_map(|(&parameter, &argument)| {
        let ty = ast.type_of(parameter);
        let borrows = ast.is_reference(ty) || ast.is_pointer(ty) || is_standard(tree, ty, VIEWS);
        let subject = format!("'{}'", ast.name_of(parameter));
        borrows.then(|| (argument, subject, tree.references(parameter).to_vec()))
    });
    let is_lambda = ast
        .parent_record(function)
        .is_some_and(|it| ast.record_flags(it).contains(RecordFlags::LAMBDA));
    let subject = if is_lambda { "its captures" } else { "its object" };
    let object = object.map(|object| (object, subject.to_owned(), uses_of_object(tree, function)));
    for (argument, subject, uses) in object.into_iter().chain(borrowed) {
        if let Some(owner) = short_lived(tree, argument, outlives)
            && let Some(late) = first_late_use(tree, function, coroutine, &uses)
        {
            context
                .report(
                    argument,
                    format!("the coroutine uses {subject} after {owner} is destroyed"),
                )
                .note(late, "it is used here, once the coroutine has resumed");
        }
    }
    Some(())
}

/// The object, unless it is given by a pointer, and the arguments.
fn operands<'t>(
    tree: &'t Tree,
    call: ExprId,
    function: DeclId,
) -> Option<(Option<ExprId>, &'t [ExprId])> {
    let is_method = tree.ast.function_flags(function).contains(FunctionFlags::METHOD);
    Some(match &tree[call].kind {
        ExprKind::OperatorCall { arguments, .. } if is_method => {
            (arguments.first().copied(), arguments.get(1..)?)
        }
        ExprKind::OperatorCall { arguments, .. } | ExprKind::Call { arguments, .. } => {
            (None, arguments)
        }
        ExprKind::MemberCall { callee, arguments } => match tree[*callee].kind {
            ExprKind::Member { base, is_arrow: false, .. } => (Some(base), arguments),
            _ => (None, arguments),
        },
        _ => return None,
    })
}

fn outlived(tree: &Tree, call: ExprId, coroutine: Coroutine) -> Option<Outlives> {
    let class = tree.ast.record_of(tree[call].ty)?;
    let is_detached =
        !coroutine.starts_suspended && tree.ast.record_flags(class).contains(RecordFlags::EMPTY);
    let has_handle =
        tree.subobject_types(class).any(|ty| is_standard(tree, ty, &["coroutine_handle"]));
    // Others may be done when they return, as those are that build an `optional`.
    if !(coroutine.starts_suspended || is_detached || has_handle) {
        return None;
    }
    let passes_on = |node: &Node| {
        node.expr().is_some_and(|id| {
            use ExprKind::{Cast, Construct, MaterializeTemporary, Paren};
            matches!(
                tree[id].kind,
                Cast { .. } | Construct(_) | MaterializeTemporary { .. } | Paren(_)
            ) && tree[id].ty.same_unqualified(tree[call].ty)
        })
    };
    let user = tree.ancestors(call).find(|node| !passes_on(node))?;
    let stores = |id: ExprId| {
        let name = tree.ast.direct_callee(id).map(|callee| tree.ast.name_of(callee));
        matches!(
            name.as_deref(),
            Some("operator=" | "push_back" | "emplace_back" | "push" | "emplace")
        )
    };
    match tree.stmt_kind(user) {
        Some(StmtKind::Return(_)) => Some(Outlives::Caller),
        _ => (is_detached || user.decl().is_some() || user.expr().is_some_and(stores))
            .then_some(Outlives::Statement),
    }
}

/// Names the object behind an argument, if the coroutine outlives it.
fn short_lived(tree: &Tree, mut id: ExprId, outlives: Outlives) -> Option<String> {
    let ast = tree.ast;
    let is_handle = |ty| ast.is_pointer(ty) || is_standard(tree, ty, VIEWS);
    loop {
        id = match &tree[id].kind {
            // A copy of a pointer or a view refers to whatever the original does.
            ExprKind::Cast { kind: CastKind::LValueToRValue, .. } => return None,
            ExprKind::Construct(it) if is_handle(tree[id].ty) => {
                let source = *it.arguments.first()?;
                let is_copy =
                    tree[source].category != Category::PrValue && is_handle(tree[source].ty);
                Some(source).filter(|_| !is_copy)?
            }
            ExprKind::MemberCall { callee, .. } if is_handle(tree[id].ty) => match tree[*callee]
                .kind
            {
                ExprKind::Member { base, is_arrow: false, .. }
                    if is_standard(tree, tree[base].ty, &["array", "basic_string", "vector"]) =>
                {
                    base
                }
                _ => return None,
            },
            &ExprKind::Member { base, member, is_arrow: false, .. }
                if ast.field(member).is_some_and(|it| !ast.is_reference(it.ty)) =>
            {
                base
            }
            &(ExprKind::Paren(inner)
            | ExprKind::DefaultArgument(inner)
            | ExprKind::StdInitializerList(inner)
            | ExprKind::Cast { operand: inner, .. }
            | ExprKind::Unary { operator: UnaryOperator::AddressOf, operand: inner }) => inner,
            ExprKind::MaterializeTemporary { extended_by: None, .. } => {
                let is_empty = ast
                    .record_of(tree[id].ty)
                    .is_some_and(|it| ast.record_flags(it).contains(RecordFlags::EMPTY));
                return (!is_empty).then(|| "this temporary".to_owned());
            }
            &ExprKind::DeclRef(named) if outlives == Outlives::Caller => {
                let variable = ast.variable(named)?;
                let is_own = variable.duration == Duration::Automatic
                    && !ast.is_reference(variable.ty)
                    && ast[named].parent == tree.enclosing_function(id);
                return is_own.then(|| format!("'{}'", ast.name_of(named)));
            }
            _ => return None,
        };
    }
}

/// `this`, and in a lambda each captured variable.
fn uses_of_object(tree: &Tree, function: DeclId) -> Vec<ExprId> {
    let is_use = |&id: &ExprId| match tree[id].kind {
        ExprKind::This { .. } => true,
        ExprKind::DeclRef(named) => {
            tree.ast.variable(named).is_some_and(|it| {
                it.duration == Duration::Automatic && !it.flags.contains(VariableFlags::CONSTEXPR)
            }) && !tree.ast.ancestors(named).any(|outer| outer == function)
        }
        _ => false,
    };
    tree.expressions(function).filter(is_use).collect()
}

fn first_late_use(
    tree: &Tree,
    function: DeclId,
    coroutine: Coroutine,
    uses: &[ExprId],
) -> Option<ExprId> {
    let mut suspensions = suspensions(tree, function);
    suspensions.retain(|&id| !matches!(tree[id].kind, ExprKind::Await(it) if is_standard(tree, tree[it.awaiter].ty, &["suspend_never"])));
    let is_late = |&id: &ExprId| {
        let loops = tree.ancestors(id).filter(|&node| {
            use StmtKind::{Do, For, While};
            matches!(tree.stmt_kind(node), Some(Do { .. } | For { .. } | While { .. }))
        });
        let reach = loops.last().map_or(tree[id].span.start, |outermost| tree.span(outermost).end);
        let is_evaluated = !tree
            .ancestors(id)
            .any(|node| matches!(tree.expr_of(node), Some(ExprKind::SizeOf { .. })));
        is_evaluated
            && (coroutine.starts_suspended
                || suspensions.first().is_some_and(|&first| tree[first].span.end <= reach))
    };
    uses.iter().copied().find(is_late)
}
