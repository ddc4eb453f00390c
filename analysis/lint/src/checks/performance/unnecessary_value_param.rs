use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a parameter that is costly to copy and is only read, or only copied once more.

```cpp
size_t width(std::string text) { return text.size(); }  // const std::string &text
Person(std::string name) : name_(name) {}               // std::move(name)
```

Taking a reference is an unsafe fix: the argument may change during the call, and other files may
take the function's address. Virtual methods get no such fix.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: |language| language.is_cxx(),
    sees_instantiations: true,
    options: &[LintOption::new(
        "AllowedTypes",
        Form::Patterns,
        "",
        "Patterns for the names of types to leave alone, separated by `;`.",
    )],
    ..Builtin::new("performance-unnecessary-value-param", PAGE, || {
        let parameter =
            parm_var_decl(&[has_type(has_canonical_type(record_type(&[])))]).bind("parameter");
        let is_bound_to_signature =
            any_of(&[is_override(), is_final(), is_implicit(), is_defaulted()]);
        for_matches(
            function_decl(&[
                has_body(anything()),
                for_each(parameter),
                unless(is_bound_to_signature),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (function, parameter) = (found.root().decl()?, found.get("parameter")?.decl()?);
    let ty = tree.ast.type_of(parameter);
    if !tree.is_expensive_to_copy(ty)
        || context.options.is_allowed_type(tree, parameter)
        || tree.may_be_mutated(parameter)
    {
        return None;
    }
    let name = tree.decl_name(parameter);
    let subject =
        if name.is_empty() { "this parameter".to_owned() } else { format!("parameter '{name}'") };
    if let Some(source) = only_copy(tree, function, parameter) {
        let is_declared = tree
            .ast
            .decls
            .values()
            .any(|it| it.name.identifier().is_some_and(|it| tree.ast.text(it) == "move"));
        let edits = is_declared.then(|| tree.replace(source, format!("std::move({name})")));
        let finding = context
            .report(source, format!("{subject} is already a copy, so it could be moved here"));
        finding.fix(
            safe_if(tree.has_silent_copies(ty) && !tree.is_instantiated(found.root())),
            "Move it",
            edits,
        );
    } else {
        let place =
            if name.is_empty() { tree[parameter].span.end } else { tree[parameter].name_token };
        let finding =
            context.report(place, format!("{subject} is copied for each call but only read"));
        finding.fix(Unsafe, "Take a const reference", by_reference(tree, function, parameter));
    }
    Some(())
}

/// The parameter's only use, if that copies it and happens once.
fn only_copy(tree: &Tree, function: DeclId, parameter: DeclId) -> Option<ExprId> {
    let (&[source], ty) = (tree.references(parameter), tree.ast.type_of(parameter)) else {
        return None;
    };
    let call = tree.parent(tree.dressed(source))?.expr()?;
    let callee = tree.ast.direct_callee(call)?;
    let is_special = tree[callee].name == DeclName::Constructor
        || tree.operator_name(callee.into()) == Some("=");
    let is_repeated = tree.ancestors(source).take_while(|&it| it != function.into()).any(|it| {
        matches!(
            tree.kind(it),
            Kind::ForStmt
                | Kind::WhileStmt
                | Kind::DoStmt
                | Kind::CXXForRangeStmt
                | Kind::LambdaExpr
        )
    });
    let is_copy = is_special
        && tree.transfers_own_class(callee, false)
        && tree.arguments_with_parameters(call).first()?.0 == tree.dressed(source);
    let can_move =
        tree.ast.language.at_least(Standard::Cxx11) && !ty.is_const() && tree.is_movable(ty);
    (is_copy && can_move && !is_repeated).then_some(source)
}

fn by_reference(tree: &Tree, definition: DeclId, parameter: DeclId) -> Option<Edits> {
    let first = tree.ast.first_declaration(definition);
    let is_called = |&it: &ExprId| {
        tree.parent(tree.dressed(it))
            .and_then(Node::expr)
            .is_some_and(|call| tree.ast.direct_callee(call) == Some(first))
    };
    if tree.function_flags(first).contains(FunctionFlags::VIRTUAL)
        || tree[first].specialization.is_some()
        || tree.is_instantiated(first.into())
        || !tree.references(first).iter().all(is_called)
    {
        return None;
    }
    let index = tree.ast.function(definition)?.parameters.iter().position(|&it| it == parameter)?;
    let declarations =
        tree.nodes().filter_map(Node::decl).filter(|&it| tree.ast.first_declaration(it) == first);
    declarations
        .map(|it| tree.as_const_reference(*tree.ast.function(it)?.parameters.get(index)?))
        .collect()
}
