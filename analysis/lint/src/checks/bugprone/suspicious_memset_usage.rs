use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `memset` that fills with `'0'`, with a value that is no byte, or fills no bytes.

```c
memset(counts, '0', sizeof counts);  // an int array, so 0 was meant
memset(mask, 0x1ff, size);           // only 0xff is stored
memset(buffer, size, 0);             // the arguments are swapped
```

The fixes are unsafe because they change what is written.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    is_default: true,
    ..Builtin::new("bugprone-suspicious-memset-usage", PAGE, || {
        for_matches(
            call_expr(&[argument_count_is(3), callee(function_decl(&[has_name("::memset")]))]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = found.root().expr()?;
    let &[target, fill, length] = tree.arguments(call) else { return None };
    match tree[tree.bare(fill)].kind {
        ExprKind::CharacterLiteral(value) if value == i64::from(b'0') => {
            let ty = tree[tree.bare(target)].ty;
            let element = tree.ast.innermost_element(tree.ast.pointee(ty).unwrap_or(ty));
            if tree.ast.size_of(element) != Some(1) {
                let finding =
                    context.report(fill, "memory that is no text is filled with the character '0'");
                finding.fix(Unsafe, "Fill with zero", tree.replace(fill, "0"));
            }
        }
        ExprKind::IntegerLiteral(value) if value > u8::MAX.into() => {
            context.report(fill, "'memset' stores only the lowest byte of this value");
        }
        _ if tree.ast.fold_integer(length) == Some(0)
            && tree.ast.fold_integer(fill).is_none_or(|it| it > 0) =>
        {
            let swap = || {
                Some(
                    tree.replace(fill, tree.text(length)?)
                        .and(tree.replace(length, tree.text(fill)?)),
                )
            };
            let finding = context
                .report(call, "'memset' fills no bytes; its last two arguments may be swapped");
            finding.fix(Unsafe, "Swap the arguments", swap());
        }
        _ => {}
    }
    Some(())
}
