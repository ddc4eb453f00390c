use crate::checks::prelude::*;

const PAGE: &str = "\
Finds an `operator=` that does not behave as the built-in one.

It should return `*this` as a reference to the class, take its own class by value, const reference
or rvalue reference, and be neither const nor virtual.

```cpp
struct Silent { void operator=(const Silent &); };
struct Greedy { Greedy &operator=(Greedy &); };
```
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    ..Builtin::new("misc-unconventional-assign-operator", PAGE, || {
        for_matches(
            cxx_method_decl(&[
                has_overloaded_operator_name("="),
                unless(is_implicit()),
                unless(is_deleted()),
                unless(is_private()),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    let (class, function) =
        (tree.ast.type_of(tree.ast.parent_record(id)?), tree.ast.function_type(id)?);
    let returns_class =
        matches!(tree.ast.kind(function.result), TypeKind::LValueReference(to) if to == class);
    let parameter = tree.ast.type_of(*parameters(tree, id).first()?);
    let is_own = tree.ast.non_reference(parameter).same_unqualified(class);
    let is_odd = match tree.ast.kind(parameter) {
        TypeKind::LValueReference(to) => !to.is_const(),
        TypeKind::RValueReference(to) => to.is_const(),
        _ => false,
    };
    for (is_wrong, advice) in [
        (!returns_class, "return a reference to its class"),
        (is_own && is_odd, "take a value, a const reference or an rvalue reference"),
        (
            is_own && (tree.is_const_method(id) || has_flag(tree, id, FunctionFlags::VIRTUAL)),
            "be neither const nor virtual",
        ),
    ] {
        if is_wrong {
            context.report(tree[id].span.start, format!("'operator=' should {advice}"));
        }
    }
    for node in own_nodes(tree, written_body(tree, id).filter(|_| returns_class)?) {
        let Some(&StmtKind::Return(Some(value))) = tree.stmt_kind(node) else { continue };
        let is_self = unary(tree, value, UnaryOperator::Deref).is_some_and(|it| is_this(tree, it))
            || tree.ast.direct_callee(tree.bare(value)).is_some_and(|it| is_assignment(tree, it));
        if !is_self {
            context.report(node, "'operator=' should return '*this'");
        }
    }
    Some(())
}
