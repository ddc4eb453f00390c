use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a method that only reads its object, and is not `const`.

Methods that use a private member in any way but to read a number, or call a private method, are
left alone: they may change the object logically.

```cpp
int get() { return count; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    ..Builtin::new("readability-make-member-function-const", PAGE, || {
        for_matches(
            cxx_method_decl(&[
                is_definition(),
                unless(is_const()),
                unless(is_virtual()),
                unless(is_implicit()),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let body = written_body(tree, id)?;
    if matches!(tree[id].name, DeclName::Constructor | DeclName::Destructor)
        || !has_flag(tree, id, FunctionFlags::METHOD)
        || tree.is_call_operator_of_lambda(id)
        || tree.is_macro_token(tree[id].name_token)
    {
        return None;
    }
    let uses: Vec<_> = tree
        .expressions(body)
        .filter(|&it| matches!(tree[it].kind, ExprKind::This { .. }))
        .collect();
    (!uses.is_empty() && uses.iter().all(|&it| only_reads(tree, it))).then_some(())?;
    if tree
        .expressions(body)
        .any(|it| matches!(tree[it].kind, ExprKind::Cast { style: CastStyle::Const, .. }))
    {
        return None;
    }
    let parameters = tree.ast.function_type(id)?.parameters;
    if written_methods(tree, tree.ast.parent_record(id)?).any(|it| {
        tree[it].name == tree[id].name
            && tree.is_const_method(it)
            && tree.ast.function_type(it).is_some_and(|it| it.parameters == parameters)
    }) {
        return None;
    }
    let edits = redeclarations(tree, id)
        .into_iter()
        .map(|it| Some(tree.insert_after(parameter_list(tree, it)?, " const")))
        .collect::<Option<Edits>>();
    // The method gets another type and another symbol.
    context.report(tree[id].name_token, format!("'{}' can be const", tree.decl_name(id))).fix(
        Unsafe,
        "Make it const",
        edits,
    );
    Some(())
}

/// Whether this use of the object, or of a part of it, would work for a const one.
fn only_reads(tree: &Tree, object: ExprId) -> bool {
    let whole = tree.dressed(object);
    let Some(outer) = tree.parent(whole).and_then(Node::expr) else {
        return tree[whole].ty.is_const()
            || tree.ast.pointee(tree[whole].ty).is_some_and(Type::is_const);
    };
    match tree[outer].kind {
        ExprKind::Member { member, .. } if tree.ast.function(member).is_some() => {
            !tree.is_mutating_method(member) && tree[member].access == Access::Public
        }
        ExprKind::Member { member, .. } => {
            let is_number =
                matches!(tree.ast.kind(tree[outer].ty), TypeKind::Int(_) | TypeKind::Float(_));
            is_number && tree.is_loaded(outer)
                || tree[member].access == Access::Public
                    && (tree.is_loaded(outer) || only_reads(tree, outer))
        }
        ExprKind::Unary { operator: UnaryOperator::Deref, .. } if is_this(tree, object) => {
            only_reads(tree, outer)
        }
        _ => {
            tree[whole].ty.is_const() && tree[whole].category == Category::LValue
                || is_this(tree, object)
                    && tree.ast.pointee(tree[whole].ty).is_some_and(Type::is_const)
        }
    }
}
