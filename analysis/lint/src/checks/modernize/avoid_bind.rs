use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `std::bind`, where a lambda is clearer.

There is a fix for a plain function whose bound arguments are placeholders, literals and local
variables.

```cpp
auto plus(int n) { return std::bind(add, n, std::placeholders::_1); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx14),
    ..Builtin::new("modernize-avoid-bind", PAGE, || {
        for_matches(
            call_expr(&[callee(function_decl(&[has_any_name(&["::std::bind", "::boost::bind"])]))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    context.report(id, "a lambda is clearer than 'bind'").fix(
        Unsafe,
        "Write a lambda",
        lambda(tree, id).map(|it| tree.replace(id, it)),
    );
    Some(())
}

fn lambda(tree: &Tree, call: ExprId) -> Option<String> {
    let (&target, bound) = tree.written_arguments(call).split_first()?;
    let target = unary(tree, target, UnaryOperator::AddressOf).unwrap_or(target);
    tree.named(target).filter(|&it| {
        tree.ast.function(it).is_some() && !has_flag(tree, it, FunctionFlags::METHOD)
    })?;
    let (mut captures, mut values, mut count) = (Vec::new(), Vec::new(), 0);
    for &value in bound {
        let variable = named_variable(tree, value);
        let name = variable.map(|it| tree.full_name(it)).unwrap_or_default();
        if let Some(number) =
            name.strip_prefix("::std::placeholders::_").and_then(|it| it.parse::<usize>().ok())
        {
            count = count.max(number);
            values.push(format!("std::forward<decltype(arg{number})>(arg{number})"));
            continue;
        }
        match variable {
            Some(it) if tree.ast.variable(it)?.duration == Duration::Automatic => captures
                .extend((!captures.contains(&tree.decl_name(it))).then(|| tree.decl_name(it))),
            _ => {
                (tree.ast.fold_integer(value).is_some() || literal_bytes(tree, value).is_some())
                    .then_some(())?;
            }
        }
        values.push(tree.text(value)?.to_owned());
    }
    let parameters: Vec<_> = (1..=count).map(|it| format!("auto &&arg{it}")).collect();
    Some(format!(
        "[{}]({}) {{ return {}({}); }}",
        captures.join(", "),
        parameters.join(", "),
        tree.text(target)?,
        values.join(", ")
    ))
}
