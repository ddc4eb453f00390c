use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an exception that is thrown as a pointer or a named variable, or caught as a pointer or a copy.

```cpp
try { throw new Failure; } catch (const Failure &) {}
try { throw Failure(); } catch (Failure failure) {}
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[LintOption::flag("CheckThrowTemporaries", true, "Report a thrown variable.")],
    ..Builtin::new("misc-throw-by-value-catch-by-reference", PAGE, || {
        for_matches(any_of(&[cxx_throw_expr(&[]), cxx_catch_stmt(&[])]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root();
    let is_object_pointer = |ty| tree.ast.pointee(ty).is_some_and(|it| !is_character(tree, it));
    if let Some(&StmtKind::Catch { variable, .. }) = tree.stmt_kind(id) {
        let ty = tree.ast.type_of(variable?);
        let is_trivial = tree.is_trivially_copyable(ty)
            && tree.ast.record_of(ty).is_none_or(|it| {
                tree.ast.record_flags(it).contains(RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR)
            });
        (is_object_pointer(ty) || !is_trivial).then_some(())?;
        context.report(variable?, "catch this by reference");
        return None;
    }
    let &ExprKind::Throw(Some(value)) = tree.expr_of(id)? else { return None };
    let variable = named_variable(tree, tree.written(value)).and_then(|it| tree.ast.variable(it));
    if variable.is_some_and(|it| it.flags.contains(VariableFlags::EXCEPTION))
        || literal_bytes(tree, value).is_some()
    {
        return None;
    }
    if tree.ast.is_pointer(tree[value].ty) {
        context.report(value, "throw an object, and not a pointer");
    } else if context.options.flag("CheckThrowTemporaries") && !variable?.is_parameter() {
        context.report(value, "throw a temporary, and not a variable");
    }
    Some(())
}
