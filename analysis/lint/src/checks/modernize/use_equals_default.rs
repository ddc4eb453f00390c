use cvet_matchers::inspect::text::has_directive;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a special member function whose body does just what `= default` would.

These are an empty default constructor or destructor, and a copy constructor or assignment that
copies each base and field. A defaulted one lets the class be trivial.

```cpp
struct Point { Point() {} ~Point() {} };
```

There is no fix if the body holds a comment, or if a `const` object without an initialiser needs the
constructor.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    sees_instantiations: true,
    options: &[LintOption::flag("IgnoreMacros", true, "Leave macros alone.")],
    ..Builtin::new("modernize-use-equals-default", PAGE, || {
        let constructor =
            all_of(&[is_default_constructor(), parameter_count_is(0), unless(is_variadic())]);
        let copy = all_of(&[
            any_of(&[is_copy_constructor(), is_copy_assignment_operator()]),
            parameter_count_is(1),
        ]);
        let special = any_of(&[cxx_destructor_decl(&[]), constructor, copy]);
        for_matches(
            cxx_method_decl(&[has_body(compound_stmt(&[])), unless(is_defaulted()), special]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (id, function) = (found.root().decl()?, tree.function(found.root())?);
    let (class, body) = (tree.ast.parent_record(id)?, function.body?);
    let first = tree.ast.first_declaration(id);
    let is_union = |record| tree.ast.record(record).is_some_and(|it| it.kind == RecordKind::Union);
    let holds_union = tree
        .subobject_types(class)
        .filter_map(|it| tree.ast.record_of(it))
        .any(|it| is_union(it) && tree.ast.record_flags(it).contains(RecordFlags::ANONYMOUS));
    if is_union(class)
        || holds_union
        || tree[first].specialization.is_some()
        || has_directive(tree.covering_text(Span::new(tree[id].name_token, tree[body].span.end)))
        || tree.is_macro_token(tree[id].name_token) && context.options.flag("IgnoreMacros")
    {
        return None;
    }
    let statements = tree.statements(body);
    let written: Vec<_> = function.initializers.iter().filter(|it| it.is_written).collect();
    let (what, is_trivial) = match (tree[id].name, &function.parameters[..]) {
        (DeclName::Destructor, _) => ("destructor", statements.is_empty()),
        (DeclName::Constructor, []) => {
            // Before C++20, `T{}` would get round a private constructor that is defaulted in the class.
            let is_exposed = tree[first].access == Access::Public
                || first != id
                || tree.ast.language.at_least(Standard::Cxx20);
            ("default constructor", statements.is_empty() && written.is_empty() && is_exposed)
        }
        (DeclName::Constructor, &[source]) => {
            let copied = written.iter().map(|it| {
                let part = match it.target {
                    InitializerTarget::Base { record, .. } | InitializerTarget::Member(record) => {
                        record
                    }
                    InitializerTarget::Delegating => return None,
                };
                let value = match tree.arguments(tree.bare(it.value)) {
                    &[only]
                        if tree.transfers_own_class(
                            tree.ast.direct_callee(tree.bare(it.value))?,
                            false,
                        ) =>
                    {
                        only
                    }
                    _ => it.value,
                };
                is_part_of(tree, value, part, source).then_some(part)
            });
            ("copy constructor", statements.is_empty() && covers(tree, class, copied.collect()))
        }
        (_, &[source]) => {
            let (&last, assignments) = statements.split_last()?;
            let returns_self =
                tree.span_text(tree[last].span)?.split_whitespace().collect::<String>()
                    == "return*this;";
            let is_usual = tree.ast.is_reference(tree.ast.type_of(source))
                && tree.ast.is_reference(function.written_result);
            let copied = assignments
                .iter()
                .map(|&it| assigned_part(tree, tree.statement(it).expr()?, source));
            ("copy assignment", returns_self && is_usual && covers(tree, class, copied.collect()))
        }
        _ => return None,
    };
    if is_trivial {
        let start =
            written.iter().map(|it| it.span.start - 1).min().unwrap_or(tree[body].span.start);
        let end = tree[body].span.end
            + u32::from(tree.token_kind(tree[body].span.end) == TokenKind::Semicolon);
        let after_declarator = tree.token_range(tree.token(start - 1)).end;
        let range = tree
            .whole_expansions(Span::new(start, end))
            .map(|it| FileRange { start: after_declarator, ..it });
        let finding = context
            .report(tree[id].name_token, format!("this {what} does only what '= default' would"));
        let is_needed =
            what == "default constructor" && first == id && has_bare_constant(tree, class);
        let edits = range.filter(|_| !is_needed).map(|it| tree.replace(it, " = default;"));
        finding.fix(Safe, "Write '= default'", edits);
    }
    Some(())
}

/// Whether there is a `const T t;`, which may need a constructor that the user provides.
fn has_bare_constant(tree: &Tree, class: DeclId) -> bool {
    tree.nodes().filter_map(|it| tree.variable(it)).any(|it| {
        let ty = tree.ast.innermost_element(it.ty);
        ty.is_const()
            && it.init_style == InitStyle::None
            && !it.is_parameter()
            && tree.ast.record_of(ty) == Some(class)
    })
}

/// Whether the expression is this base or field of the source object.
fn is_part_of(tree: &Tree, value: ExprId, part: DeclId, source: DeclId) -> bool {
    match tree[tree.bare(value)].kind {
        ExprKind::Member { base, member, .. } => member == part && tree.named(base) == Some(source),
        _ => tree.ast.record(part).is_some() && tree.named(value) == Some(source),
    }
}

fn assigned_part(tree: &Tree, statement: ExprId, source: DeclId) -> Option<DeclId> {
    let id = tree.bare(statement);
    if let Some(object) = tree.object(id) {
        let (method, &[value]) = (tree.ast.direct_callee(id)?, tree.arguments(id)) else {
            return None;
        };
        let is_on_this = matches!(tree[tree.bare(object)].kind, ExprKind::This { .. });
        let is_copy =
            tree.operator_name(method.into()) == Some("=") && tree.named(value) == Some(source);
        return tree.ast.parent_record(method).filter(|_| is_on_this && is_copy);
    }
    let (target, value) =
        tree.operands(id).filter(|_| tree.operator_name(id.into()) == Some("="))?;
    let ExprKind::Member { base, member, .. } = tree[tree.bare(target)].kind else { return None };
    let is_own = matches!(tree[tree.bare(base)].kind, ExprKind::This { .. })
        && !tree.ast.is_reference(tree.ast.type_of(member));
    (is_own && is_part_of(tree, value, member, source)).then_some(member)
}

/// Whether these are all of the class's bases and fields, in order.
fn covers(tree: &Tree, class: DeclId, parts: Option<Vec<DeclId>>) -> bool {
    let bases = tree.ast.bases(class).iter().map(|base| base.record);
    parts.is_some_and(|parts| {
        parts.into_iter().eq(bases.chain(tree.ast.fields(class).iter().copied()))
    })
}
