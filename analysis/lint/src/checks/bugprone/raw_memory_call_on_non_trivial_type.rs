use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a C function on the bytes of a class that has its own way to be set up, copied or compared.

```cpp
void reset(Counter &counter) { std::memset(&counter, 0, sizeof counter); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("bugprone-raw-memory-call-on-non-trivial-type", PAGE, || {
        for_matches(
            library_call(&[
                "memset", "memcpy", "memmove", "strcpy", "memccpy", "stpncpy", "strncpy", "memcmp",
                "strcmp", "strncmp",
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    let name = callee_name(tree, id);
    let class = |index| {
        tree.ast
            .record_of(target_type(tree, argument(tree, id, index)?)?)
            .filter(|&it| defines_class(tree, it))
    };
    let lacks = |class: Option<DeclId>, flag| {
        class.is_some_and(|it| !tree.ast.record_flags(it).contains(flag))
    };
    let (is_wrong, proper) = match &*name {
        "memset" => (lacks(class(0), RecordFlags::TRIVIAL_DEFAULT_CONSTRUCTOR), "constructor"),
        "memcmp" | "strcmp" | "strncmp" => {
            ([class(0), class(1)].iter().any(Option::is_some), "comparison operator")
        }
        _ => (
            [class(0), class(1)].into_iter().any(|it| lacks(it, RecordFlags::TRIVIALLY_COPYABLE)),
            "copy constructor or assignment",
        ),
    };
    is_wrong.then_some(())?;
    context.report(id, format!("'{name}' goes round the class's {proper}"));
    Some(())
}
