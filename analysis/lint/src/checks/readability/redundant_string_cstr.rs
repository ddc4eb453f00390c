use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `c_str()` or `data()` whose result goes where the string itself would do.

The detour measures the string again, and often copies it.

```cpp
std::string copy = name.c_str();
if (title == name.c_str())
```

The fix is unsafe, because the pointer ends at the first null character and the string does not.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.is_cxx(),
    options: &[LintOption::new(
        "StringParameterFunctions",
        Form::Patterns,
        "",
        "Further functions that also take a string.",
    )],
    ..Builtin::new("readability-redundant-string-cstr", PAGE, || {
        let accessor = cxx_method_decl(&[
            has_any_name(&["c_str", "data"]),
            of_class(has_name("::std::basic_string")),
        ]);
        for_matches(cxx_member_call_expr(&[callee(accessor)]), check)
    })
};

const SEARCHES: [&str; 6] =
    ["find", "rfind", "find_first_of", "find_last_of", "find_first_not_of", "find_last_not_of"];

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = found.root().expr()?;
    let value = tree.dressed(call);
    let user = tree.parent(value)?.expr()?;
    let callee = tree.ast.direct_callee(user)?;
    let arguments = tree.written_arguments(user);
    let position = (arguments.iter().position(|&it| it == value)?, arguments.len());
    let is_on_string =
        tree.ast.parent_record(callee).is_some_and(|it| tree.has_name(it, "::std::basic_string"));
    let takes_string = match &tree[user].kind {
        ExprKind::Construct(_) => {
            let is_text =
                tree.is_class(tree[user].ty, &["::std::basic_string", "::std::basic_string_view"]);
            is_text && position == (0, 1) && !is_needed_as_rvalue(tree, user)
        }
        ExprKind::OperatorCall { operator, .. } => {
            let other = *arguments.get(1usize.checked_sub(position.0)?)?;
            let is_textual =
                ["=", "+=", "+", "==", "!=", "<", ">", "<=", ">="].contains(&operator.spelling());
            is_textual && tree.is_string(tree[tree.bare(other)].ty)
        }
        _ if is_on_string => match (&*tree.decl_name(callee), position) {
            ("append" | "assign" | "compare", (0, 1))
            | ("compare", (2, 3))
            | ("insert", (1, 2)) => true,
            (name, (0, 1 | 2)) => SEARCHES.contains(&name),
            _ => false,
        },
        _ => context.options.is_listed(tree, "StringParameterFunctions", callee),
    };
    if takes_string {
        let token = tree.method_token(call)?;
        let edits = tree.object_text(call).map(|text| tree.replace(call, text));
        let finding = context.report(
            call,
            format!("the string itself would do, without '{}()'", tree.spelling(token)),
        );
        finding.fix(Unsafe, "Pass the string", edits);
    }
    Some(())
}

/// Whether an implicit temporary is bound to an rvalue reference, which the string could not be.
fn is_needed_as_rvalue(tree: &Tree, construction: ExprId) -> bool {
    let value = tree.dressed(construction);
    let call = tree.parent(value).and_then(Node::expr);
    let mut pairs = call.into_iter().flat_map(|it| tree.arguments_with_parameters(it));
    pairs.any(|(argument, parameter)| {
        argument == value
            && matches!(tree.ast.kind(tree.ast.type_of(parameter)), TypeKind::RValueReference(_))
    })
}
