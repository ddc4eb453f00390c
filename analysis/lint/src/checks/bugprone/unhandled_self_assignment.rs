use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a copy assignment that is not prepared for assigning an object to itself.

It neither compares with `this` nor works on a copy.

```cpp
Box &operator=(const Box &other) { delete value; value = new int(*other.value); return *this; }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[LintOption::flag(
        "WarnOnlyIfThisHasSuspiciousField",
        true,
        "Report only classes with a pointer, a smart pointer or an array.",
    )],
    ..Builtin::new("bugprone-unhandled-self-assignment", PAGE, || {
        for_matches(cxx_method_decl(&[is_copy_assignment_operator()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (body, class) = (written_body(tree, id)?, tree.ast.parent_record(id)?);
    tree.ast.is_reference(tree.ast.type_of(parameters(tree, id)[0])).then_some(())?;
    let is_delicate = |&field: &DeclId| {
        let ty = tree.ast.type_of(field);
        tree.ast.is_pointer(ty)
            || tree.ast.is_array(ty)
            || is_std_class(tree, ty, &["unique_ptr", "shared_ptr", "weak_ptr", "auto_ptr"])
    };
    (!context.options.flag("WarnOnlyIfThisHasSuspiciousField")
        || tree.ast.fields(class).iter().any(is_delicate))
    .then_some(())?;
    let handles_it = |it: ExprId| {
        let is_own = |it| is_this(tree, tree.uncast(it));
        let compares = operation(tree, it).is_some_and(|(operator, a, b)| {
            matches!(operator, BinaryOperator::Equal | BinaryOperator::NotEqual)
                && (is_own(a) || is_own(b))
        });
        let callee =
            tree.ast.direct_callee(it).filter(|&it| tree.ast.parent_record(it) == Some(class));
        compares
            || callee.is_some_and(|it| {
                is_assignment(tree, it)
                    || tree[it].name == DeclName::Constructor
                        && [false, true]
                            .into_iter()
                            .any(|is_move| tree.transfers_own_class(it, is_move))
            })
    };
    if tree.expressions(body).any(handles_it) {
        return None;
    }
    context.report(
        tree[id].name_token,
        "this assignment does not handle an object that is assigned to itself",
    );
    Some(())
}
