use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a temporary that is made only to be put into a container, which could construct it in place.

```cpp
points.push_back(Point(1, 2));            // points.emplace_back(1, 2);
entries.push_back(std::make_pair(key, 1));
points.emplace_back(Point(1, 2));
```

Smart pointers and arguments with `new` are left alone, since a failed insertion would leak. The
fix is unsafe if the element's class could notice the missing copy.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[
        LintOption::new(
            "ContainersWithPushBack",
            Form::Text,
            "::std::vector;::std::list;::std::deque",
            "Classes with `emplace_back`.",
        ),
        LintOption::new(
            "ContainersWithPushFront",
            Form::Text,
            "::std::forward_list;::std::list;::std::deque",
            "Classes with `emplace_front`.",
        ),
        LintOption::new(
            "ContainersWithPush",
            Form::Text,
            "::std::stack;::std::queue;::std::priority_queue",
            "Classes with `emplace`.",
        ),
        LintOption::new(
            "SmartPointers",
            Form::Text,
            "::std::shared_ptr;::std::unique_ptr;::std::auto_ptr;::std::weak_ptr",
            "Element classes to leave alone.",
        ),
        LintOption::new(
            "TupleTypes",
            Form::Text,
            "::std::pair;::std::tuple",
            "What the next functions make.",
        ),
        LintOption::new(
            "TupleMakeFunctions",
            Form::Text,
            "::std::make_pair;::std::make_tuple",
            "Functions that only construct.",
        ),
        LintOption::flag(
            "IgnoreImplicitConstructors",
            false,
            "Leave alone a conversion that is not written.",
        ),
    ],
    ..Builtin::new("modernize-use-emplace", PAGE, || {
        let names = ["push_back", "push_front", "push", "emplace_back", "emplace_front", "emplace"];
        for_matches(
            cxx_member_call_expr(&[
                argument_count_is(1),
                callee(function_decl(&[has_any_name(&names)])),
            ]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let (call, options) = (found.root().expr()?, context.options.clone());
    let token = tree.method_token(call)?;
    let method = tree.spelling(token);
    let option = match method {
        "push_back" | "emplace_back" => "ContainersWithPushBack",
        "push_front" | "emplace_front" => "ContainersWithPushFront",
        _ => "ContainersWithPush",
    };
    let container = tree.object_type(call)?;
    let is_associative = || {
        tree.is_class(
            container,
            &["set", "map", "multiset", "multimap", "unordered_set", "unordered_map"],
        )
    };
    (tree.is_class(container, &options.list(option)) || method == "emplace" && is_associative())
        .then_some(())?;
    let element =
        tree.members(tree.ast.record_of(container)?).find(|&it| tree.decl_name(it) == "value_type");
    let element = element
        .map(|it| tree.ast.type_of(it))
        .or_else(|| tree.type_arguments(tree.ast.record_of(container)?).next())?;

    let argument = tree.arguments(call)[0];
    let is_maker = |id| options.list("TupleMakeFunctions").iter().any(|name| tree.calls(id, name));
    let is_tuple = tree.is_class(element, &options.list("TupleTypes"));
    let maker = Some(tree.written(argument)).filter(|&it| is_tuple && is_maker(it));
    let made = maker.or_else(|| construction(tree, argument, element))?;
    let written = maker.or_else(|| tree.temporary(made));
    let values = tree.written_arguments(made);
    let is_unsuitable = |&value: &ExprId| {
        let value = tree.written(value);
        matches!(tree[value].kind, ExprKind::New(_))
            || tree.token_kind(tree[value].span.start) == TokenKind::LBrace
            || tree.is_bit_field(value)
    };
    if tree.is_class(element, &options.list("SmartPointers"))
        || values.iter().any(is_unsuitable)
        || written.is_none() && options.flag("IgnoreImplicitConstructors")
    {
        return None;
    }

    let emplace = method.replace("push", "emplace");
    let edits = || {
        values.iter().all(|&it| tree.can_be_forwarded(it)).then_some(())?;
        let is_braced = tree.token_kind(tree[argument].span.start) == TokenKind::LBrace;
        let unwrapped = match values {
            _ if written.is_none() && !is_braced => Edits::default(),
            [] => tree.replace(argument, ""),
            [first, .., last] | [first @ last] => {
                tree.rewrap(tree[argument].span, tree[*first].span.to(tree[*last].span), "", "")
            }
        };
        Some(tree.replace(token, &*emplace).and(unwrapped))
    };
    // Explicit template arguments of a maker convert, and the element's own constructor might not.
    let converts =
        maker.is_some_and(|it| tree.find_token(tree[it].span, TokenKind::Less).is_some());
    let place = if method == emplace { tree[argument].span.start } else { token };
    let finding =
        context.report(place, format!("'{emplace}' can construct the element without a temporary"));
    finding.fix(
        safe_if(tree.has_silent_copies(element) && !converts),
        "Construct it in place",
        edits(),
    );
    Some(())
}

/// The call of a public constructor that makes the argument.
fn construction(tree: &Tree, argument: ExprId, element: Type) -> Option<ExprId> {
    let mut id = tree.bare(argument);
    if let ExprKind::Cast { style: CastStyle::Functional, operand, .. } = tree[id].kind {
        id = tree.bare(operand);
    }
    let ExprKind::Construct(construct) = &tree[id].kind else { return None };
    (tree[id].ty.same_unqualified(element) && tree.is_usable(construct.constructor)).then_some(id)
}
