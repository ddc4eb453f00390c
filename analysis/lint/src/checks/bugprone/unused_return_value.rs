use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a call that is pointless or wrong unless its result is used.

```cpp
std::remove(names.begin(), names.end(), \"\");  // erases nothing
names.empty();                                // meant clear()
```
";

const FUNCTIONS: &str = "\
    ^::std::(async|launder|remove|remove_if|unique|back_inserter|inserter|distance|make_pair)$;\
    ^::std::(find|find_if|lower_bound|upper_bound|setfill|setprecision|setw)$;\
    ^::std::(unique_ptr::release|basic_string::empty|vector::(at|empty))$;\
    ^::std::((map|set)::(count|find)|map::lower_bound|multimap::(equal_range|upper_bound))$;\
    ^::is(alnum|alpha|ascii|atty|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit)$;\
    ^::(isw(alnum|print|space)|mem(chr|cmp)|wcscmp|bsearch|feof|ferror|difftime|setjmp)$;\
    ^::str(cmp|ncmp|casecmp|coll|pbrk|rchr|spn|str|signal)$;\
    ^::(access|bind|connect|dlsym|fnmatch|getaddrinfo|getopt|hton[ls]|iconv_open|inet_addr|mmap)$;\
    ^::(newlocale|openat|pathconf|pthread_(equal|getspecific|mutex_trylock)|readdir|readlink)$;\
    ^::(recvmsg|regexec|scandir|semget|shm_open|shmget|sigismember|ttyname)$";
const TYPES: &str =
    "^::std::(error_code|error_condition|errc|expected)$;^::boost::system::error_code$";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "CheckedFunctions",
            Form::Patterns,
            FUNCTIONS,
            "Patterns for the names of functions, separated by `;`.",
        ),
        LintOption::new(
            "CheckedReturnTypes",
            Form::Patterns,
            TYPES,
            "Patterns for the names of result types.",
        ),
        LintOption::flag("AllowCastToVoid", false, "Accept a cast to `void` as a use."),
    ],
    ..Builtin::new("bugprone-unused-return-value", PAGE, || {
        for_matches(
            call_expr(&[unless(has_type(void_type())), unless(is_assignment_operator())]),
            check,
        )
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = found.root().expr()?;
    let mut outermost = tree.dressed(call);
    if let Some(Node::Expr(cast)) = tree.parent(outermost)
        && matches!(tree[cast].kind, ExprKind::Cast { kind: CastKind::ToVoid, .. })
        && !context.options.flag("AllowCastToVoid")
    {
        outermost = tree.dressed(cast);
    }
    let function = tree.ast.direct_callee(call).filter(|_| is_discarded(tree, outermost))?;
    let result = tree.declaration(tree[call].ty.canonical().into());
    let is_listed = |option, decl| context.options.is_listed(tree, option, decl);
    if is_listed("CheckedFunctions", function)
        || result.is_some_and(|it| is_listed("CheckedReturnTypes", it))
    {
        context.report(call, format!("the result of '{}' is not used", tree.decl_name(function)));
    }
    Some(())
}

fn is_discarded(tree: &Tree, id: ExprId) -> bool {
    let Some(parent) = tree.parent(id) else { return false };
    match tree.stmt_kind(parent) {
        None | Some(StmtKind::Return(_) | StmtKind::Asm { .. } | StmtKind::IndirectGoto(_)) => {
            false
        }
        Some(StmtKind::Case { value, .. }) => *value != id,
        Some(StmtKind::Compound(statements))
            if tree.parent(parent).is_some_and(|it| it.expr().is_some()) =>
        {
            statements.last().is_some_and(|&last| tree.statement(last) != id.into())
        }
        Some(StmtKind::RangeFor(it)) => tree.statement(it.body) == id.into(),
        _ => tree.condition(parent) != Some(id),
    }
}
