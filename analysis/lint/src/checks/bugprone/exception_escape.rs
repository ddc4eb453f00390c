use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a function that must not throw, and that can reach a `throw` which nothing handles.

These are `main`, destructors, moves, `swap` and `noexcept` functions. The check follows calls into
the bodies that the translation unit has typed, which are not those of the system headers.

```cpp
void validate(int n) { if (n < 0) throw n; }
void store(int n) noexcept { validate(n); }
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    applies_to: Language::is_cxx,
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "FunctionsThatShouldNotThrow",
            Form::Text,
            "",
            "More such functions, separated by commas.",
        ),
        LintOption::new(
            "IgnoredExceptions",
            Form::Text,
            "",
            "The exceptions that do not count, separated by commas. `bad_alloc` never does.",
        ),
        LintOption::flag("CheckMain", true, "Look at `main`."),
        LintOption::flag("CheckDestructors", true, "Look at destructors."),
        LintOption::flag(
            "CheckMoveMemberFunctions",
            true,
            "Look at move constructors and assignments.",
        ),
        LintOption::flag("CheckNothrowFunctions", true, "Look at `noexcept` functions."),
        LintOption::new(
            "CheckedSwapFunctions",
            Form::Text,
            "swap,iter_swap,iter_move",
            "The names of functions that swap.",
        ),
    ],
    ..Builtin::new("bugprone-exception-escape", PAGE, || {
        for_matches(function_decl(&[is_definition()]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().decl()?;
    written_body(tree, id)?;
    let name = tree.decl_name(id);
    let lists = |option: &str, name: &str| {
        context.options.text(option).split(',').any(|it| it.trim() == name)
    };
    let is_move = (tree[id].name == DeclName::Constructor || is_assignment(tree, id))
        && tree.transfers_own_class(id, true);
    let admits_it = after_qualifiers(tree, id).is_some_and(|it| {
        matches!(tree.token_kind(it), TokenKind::KwNoexcept | TokenKind::KwThrow)
    }) && !must_not_throw(tree, id);
    let is_special = name == "main" && context.options.flag("CheckMain")
        || tree[id].name == DeclName::Destructor && context.options.flag("CheckDestructors")
        || is_move && context.options.flag("CheckMoveMemberFunctions")
        || lists("CheckedSwapFunctions", &name);
    (is_special && !admits_it
        || must_not_throw(tree, id) && context.options.flag("CheckNothrowFunctions")
        || lists("FunctionsThatShouldNotThrow", &name))
    .then_some(())?;
    let counts = |&(ty, _): &(Type, ExprId)| {
        tree.ast
            .record_of(ty)
            .map(|it| tree.decl_name(it))
            .is_none_or(|it| it != "bad_alloc" && !lists("IgnoredExceptions", &it))
    };
    let (_, place) = escaping(tree, id, &mut FxHashMap::default(), 0).into_iter().find(counts)?;
    context
        .report(
            tree[id].name_token,
            format!("an exception can leave '{name}', which must not throw"),
        )
        .note(place, "it is thrown here");
    Some(())
}

/// Each type that can leave a function, with a place that throws it.
type Thrown = Vec<(Type, ExprId)>;

const MAX_CALL_DEPTH: usize = 64;

fn escaping(
    tree: &Tree,
    function: DeclId,
    known: &mut FxHashMap<DeclId, Thrown>,
    depth: usize,
) -> Thrown {
    if known.contains_key(&function) || depth > MAX_CALL_DEPTH {
        return known.get(&function).cloned().unwrap_or_default();
    }
    known.insert(function, Vec::new());
    let mut all = Thrown::new();
    for id in own_nodes(tree, function).into_iter().filter_map(Node::expr) {
        let callee = tree
            .ast
            .direct_callee(id)
            .filter(|&it| !tree.is_in_system_header(it.into()) && may_throw(tree, it));
        let thrown = match (&tree[id].kind, callee.and_then(|it| tree.ast.function_definition(it)))
        {
            (&ExprKind::Throw(Some(value)), _) => vec![(tree[value].ty, id)],
            (ExprKind::Throw(None), _) => vec![(Type::VOID, id)],
            (_, Some(callee)) => escaping(tree, callee, known, depth + 1),
            _ => continue,
        };
        for (ty, place) in thrown {
            if all.iter().all(|it| it.0 != ty)
                && !is_unevaluated(tree, id)
                && !is_handled(tree, id, ty)
            {
                all.push((ty, place));
            }
        }
    }
    known.insert(function, all.clone());
    all
}

fn is_handled(tree: &Tree, place: ExprId, thrown: Type) -> bool {
    let catches = |&handler: &StmtId| {
        let StmtKind::Catch { variable: Some(variable), .. } = tree[handler].kind else {
            return true;
        };
        let caught = tree.ast.non_reference(tree.ast.type_of(variable));
        let (caught, thrown) =
            tree.ast.pointee(caught).zip(tree.ast.pointee(thrown)).unwrap_or((caught, thrown));
        caught.same_unqualified(thrown)
            || tree
                .ast
                .record_of(thrown)
                .zip(tree.ast.record_of(caught))
                .is_some_and(|(a, b)| tree.ast.is_derived_from(a, b))
    };
    surroundings(tree, place).any(|it| matches!(tree.stmt_kind(it), Some(StmtKind::Try { body, handlers }) if tree[*body].span.contains(tree[place].span) && handlers.iter().any(catches)))
}
