use crate::checks::prelude::*;

const PAGE: &str = "\
Finds macros for integer constants, which could be an `enum`.

Macros that are defined under a condition, tested or undefined are left alone, with their
neighbours. The fix is unsafe, since other files may test them and an enumerator has a type.

```cpp
#define RED 1
#define BLUE (1 << 2)
```
";

pub(crate) const LINT: Builtin = Builtin::new("modernize-macro-to-enum", PAGE, || for_unit(check));

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let all: Vec<_> = Unseen::of(tree).directives.iter().collect();
    let tested: FxHashSet<&str> = all
        .iter()
        .filter(|it| {
            it.name().starts_with("if") || it.name().starts_with("el") || it.name() == "undef"
        })
        .flat_map(|it| it.pieces.iter().map(|it| &*it.1))
        .collect();
    for file in all.chunk_by(|a, b| a.range.file == b.range.file) {
        let has_guard = matches!(file, [test, define, ..] if test.name() == "ifndef" && define.name() == "define" && test.operands() == define.operands());
        let mut depth = -i32::from(has_guard);
        let constants: Vec<_> = file
            .iter()
            .copied()
            .filter(|it| {
                depth += i32::from(it.name().starts_with("if")) - i32::from(it.name() == "endif");
                depth <= 0 && is_integer_constant(it)
            })
            .collect();
        let between = |a: &Directive, b: &Directive| {
            tree.range_text(FileRange { start: a.range.end, end: b.range.start, ..a.range })
        };
        for group in constants.chunk_by(|a, b| between(a, b).matches('\n').count() == 1) {
            if group.iter().any(|it| tested.contains(&*it.pieces[1].1)) {
                continue;
            }
            let mut edits = Edits::default();
            for (index, directive) in group.iter().enumerate() {
                let (range, name) = (directive.range, &directive.pieces[1]);
                let start = if index == 0 { "enum {\n" } else { "" };
                edits = edits.and(tree.replace(
                    FileRange { end: directive.pieces[2].0, ..range },
                    format!("{start}  {} = ", name.1),
                ));
                let end = if index + 1 == group.len() { " };" } else { "," };
                edits = edits.and(tree.insert_after(range, end));
            }
            for (index, directive) in group.iter().enumerate() {
                context
                    .report(
                        operand_range(directive),
                        format!("'{}' could be an enumerator", directive.pieces[1].1),
                    )
                    .fix(Unsafe, "Write an enum", (index == 0).then(|| edits.clone()));
            }
        }
    }
    Some(())
}

fn is_integer_constant(directive: &Directive) -> bool {
    let [_, (at, name), body @ ..] = &directive.pieces[..] else { return false };
    let is_number = |text: &str| {
        text.starts_with(|it: char| it.is_ascii_digit())
            && (text.starts_with("0x") || !text.contains(['e', 'E']))
    };
    directive.name() == "define"
        && body.first().is_some_and(|it| it.0 > at + name.len() as u32)
        && body.iter().any(|it| is_number(&it.1))
        && body
            .iter()
            .all(|it| is_number(&it.1) || it.1.len() == 1 && "()+-*/%<>&|^~!".contains(&*it.1))
}
