use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `new` that goes straight into a `std::unique_ptr`, where `std::make_unique` says it in one step.

```cpp
auto shape = std::unique_ptr<Circle>(new Circle(radius));
std::unique_ptr<Circle> other(new Circle(1));
shape.reset(new Circle(2));
```

There is no fix where an argument would not survive forwarding: a braced list, a bit-field, or a
zero that stands for a pointer.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &options(STANDARD_FUNCTION),
    ..Builtin::new("modernize-make-unique", PAGE, || for_owner("::std::unique_ptr"))
};

const STANDARD_FUNCTION: &str = "std::make_unique";

pub(super) const fn options(function: &'static str) -> [LintOption; 3] {
    [
        LintOption::new(
            "MakeSmartPtrFunction",
            Form::Text,
            function,
            "The function to suggest. `std::make_unique` needs C++14.",
        ),
        LintOption::flag("IgnoreMacros", true, "Leave macros alone."),
        LintOption::flag(
            "IgnoreDefaultInitialization",
            true,
            "Leave alone a `new` that does not initialise, since the function would.",
        ),
    ]
}

pub(super) fn for_owner(class: &str) -> Box<dyn LintCheck> {
    let reset = cxx_member_call_expr(&[
        method_call(&["reset"]),
        on(has_type(any_of(&[
            qual_type(&[has_canonical_type(has_declaration(named_decl(&[has_name(class)])))]),
            qual_type(&[has_canonical_type(points_to(named_decl(&[has_name(class)])))]),
        ]))),
    ]);
    let construction = cxx_construct_expr(&[has_declaration(of_class(has_name(class)))]);
    let allocation =
        has_argument(0, cxx_new_expr(&[unless(has_any_placement_arg(anything()))]).bind("new"));
    for_matches(
        invocation(&[argument_count_is(1), allocation, any_of(&[reset, construction])]),
        check,
    )
}

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (call, allocation) = (found.root().expr()?, found.get("new")?.expr()?);
    let (new, options) = (tree.new_expression(allocation)?, context.options.clone());
    let function = options.text("MakeSmartPtrFunction");
    let owner = tree.ast.record_of(tree.object_type(call).unwrap_or(tree[call].ty))?;
    let mut types = tree.type_arguments(owner);
    let (owned, deleter) = (types.next()?, types.next());
    if deleter.is_none() && new.array_length.is_some() {
        return None;
    }
    let constructor = new
        .initializer
        .and_then(|it| tree.ast.direct_callee(it))
        .filter(|&it| tree[it].name == DeclName::Constructor);
    let (ty, arguments) = parts(tree, allocation)?;
    let is_uninitialized = arguments.is_none()
        && constructor
            .is_none_or(|it| tree.ast.function_flags(it).contains(FunctionFlags::TRIVIAL));
    if function == STANDARD_FUNCTION && !tree.ast.language.at_least(Standard::Cxx14)
        || deleter.is_some_and(|it| !tree.is_class(it, &["::std::default_delete"]))
        || !tree
            .ast
            .innermost_element(owned)
            .same_unqualified(tree.ast.innermost_element(new.allocated))
            && tree.object(call).is_none()
        || constructor.is_some_and(|it| !tree.is_usable(it))
        || is_uninitialized && options.flag("IgnoreDefaultInitialization")
        || tree.is_from_macro(call) && options.flag("IgnoreMacros")
    {
        return None;
    }
    let (place, whole, assignment) = match tree.object(call) {
        Some(_) => (
            tree.method_token(call)?,
            tree[call].span,
            format!("{} = ", tree.object_text(call).filter(|it| it != "*this")?),
        ),
        None => match tree.parent(call)?.decl().filter(|_| tree.temporary(call).is_none()) {
            Some(variable) => {
                tree.ast.variable(variable)?;
                let name = tree[variable].name_token;
                (name, Span::new(name + 1, tree[variable].span.end), " = ".to_owned())
            }
            None => {
                let whole = tree[tree.temporary(call)?].span;
                (whole.start, whole, String::new())
            }
        },
    };
    let edits = || {
        let is_statement = tree
            .parent(tree.dressed(call))
            .is_some_and(|it| tree.kind(it) != Kind::ReturnStmt && it.stmt().is_some());
        (tree.object(call).is_none() || is_statement).then_some(())?;
        let values = match (new.array_length, arguments) {
            (Some(length), list) if list.is_none_or(|it| it.len() == 2) => tree.text(length)?,
            (None, None) => "",
            (None, Some(list)) if list.len() == 2 => "",
            (None, Some(list)) if tree.token_kind(list.start) == TokenKind::LParen => {
                let initializer = new.initializer?;
                let values = if constructor.is_some() {
                    tree.written_arguments(initializer)
                } else {
                    &[initializer]
                };
                values.iter().all(|&it| tree.can_be_forwarded(it)).then_some(())?;
                tree.span_text(Span::new(list.start + 1, list.end - 1))?
            }
            _ => return None,
        };
        let brackets = if new.array_length.is_some() { "[]" } else { "" };
        Some(tree.replace(
            whole,
            format!("{assignment}{function}<{}{brackets}>({values})", tree.span_text(ty)?),
        ))
    };
    let finding = context.report(place, format!("'{function}' can make this object"));
    // `std::make_shared` goes round a class's own `operator new`.
    let is_safe =
        deleter.is_some() || new.allocator.is_none_or(|it| tree.ast.parent_record(it).is_none());
    finding.fix(safe_if(is_safe), format!("Call '{function}'"), edits());
    Some(())
}

/// The allocated type without array bounds, and the brackets of the initialiser.
fn parts(tree: &Tree, allocation: ExprId) -> Option<(Span, Option<Span>)> {
    let span = tree[allocation].span;
    let after_keyword = Span::new(tree.find_token(span, TokenKind::KwNew)? + 1, span.end);
    let is_last_group = |&open: &u32| {
        matches!(tree.token_kind(open), TokenKind::LParen | TokenKind::LBrace)
            && tree.closing_token(open) + 1 == span.end
    };
    let open = (after_keyword.start + 1..span.end).find(is_last_group);
    let is_array = tree.new_expression(allocation)?.array_length.is_some();
    let bound = tree.find_token(after_keyword, TokenKind::LBracket).filter(|_| is_array);
    let ty = Span::new(after_keyword.start, bound.or(open).unwrap_or(span.end));
    Some((ty, open.map(|open| Span::new(open, span.end))))
}
