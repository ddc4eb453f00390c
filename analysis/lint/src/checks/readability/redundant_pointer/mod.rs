mod candidate;
mod guard;
mod movement;

use candidate::Pointer;
use cvet_matchers::inspect::effects::Effects;
use cvet_matchers::inspect::precedence::parenthesize;
use guard::Guarded;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a local pointer that only passes a value on, so that the code is shorter without it.

A pointer that is used once is replaced by its initialiser:

```cpp
Node *node = find(key);
return node->value;          // return find(key)->value;
```

From C++17 on, a pointer that is tested in a guard and then dereferenced to initialise a variable
moves into the guard. A guard is an `if` without `else` whose only statement is `return`, `break`,
`continue`, `goto`, `throw` or a call that does not return. The variable's type must be
default-constructible and assignable. Where this rewrite is not possible, nothing is reported.

```cpp
Node *node = find(key);      // int value;
if (!node) return;           // if (Node *node = find(key); (!node) || ((value = node->value), false))
int value = node->value;     //     return;
```

The check covers `auto`, and classes with unary `*` and `->`, such as iterators and smart pointers.
A chain of such variables is one report with one fix. Parameters, loop variables, declarations of
several names, templates and uses inside macros are left alone.

The fix never changes behaviour, so nothing is reported if it would:

- move the initialiser across a write or call that may affect it, or that it may affect;
- put an initialiser with effects into a loop, a branch or a lambda;
- drop a conversion;
- end the life of an owner, such as a `std::unique_ptr`, before something that could notice;
- replace a construction by a default construction and an assignment that could be told from it.
";

pub(crate) const LINT: Builtin = Builtin {
    options: &[LintOption::flag(
        "RewriteGuards",
        true,
        "Report the pointers whose fix uses the comma operator.",
    )],
    ..Builtin::new("readability-redundant-pointer", PAGE, || Box::new(RedundantPointer::default()))
};

#[derive(Default)]
struct RedundantPointer {
    /// In order of declaration, so that a chain is met from its start.
    pointers: Vec<Pointer>,
}

impl LintCheck for RedundantPointer {
    fn matcher(&self) -> Matcher {
        let local =
            var_decl(&[has_local_storage(), has_initializer(anything()), unless(is_implicit())]);
        decl_stmt(&[has_single_decl(local), has_parent(compound_stmt(&[]))])
    }

    fn check(&mut self, tree: &Tree, found: &Match, _: &mut LintContext) {
        self.pointers.extend(found.root().stmt().and_then(|it| Pointer::declared_by(tree, it)));
    }

    fn finish(&mut self, tree: &Tree, context: &mut LintContext) {
        for pointers in by_function(&mut self.pointers) {
            let mut inlined = Inlined { tree, pointers: Vec::new() };
            for pointer in pointers {
                if let [only] = pointer.uses[..]
                    && movement::can_move(&inlined, pointer, only)
                {
                    inlined.pointers.push(pointer);
                }
            }
            let rewrites_guards = context.options.flag("RewriteGuards");
            let guarded: Vec<_> = pointers
                .iter()
                .filter(|_| rewrites_guards)
                .filter_map(|it| Guarded::new(&inlined, it))
                .collect();
            let mut replaced = Vec::new();
            for chain in guarded.chunk_by(|a, b| a.leads_to(b)) {
                replaced.extend(report_guarded(&inlined, chain, context));
            }
            for last in &inlined.pointers {
                let site = tree[last.uses[0]].span;
                let is_continued =
                    inlined.pointers.iter().any(|it| tree[it.statement].span.contains(site));
                if !is_continued && !replaced.iter().any(|span: &Span| span.contains(site)) {
                    report_inlined(&inlined, last, context);
                }
            }
        }
    }
}

/// The pointers of each function.
fn by_function(pointers: &mut [Pointer]) -> impl Iterator<Item = &[Pointer]> {
    pointers.sort_by_key(|it| it.function.into_raw());
    pointers.chunk_by(|a, b| a.function == b.function)
}

/// The pointers of a function that their initialisers will replace.
struct Inlined<'a> {
    tree: &'a Tree<'a>,
    pointers: Vec<&'a Pointer>,
}

impl<'a> Inlined<'a> {
    /// Those that are used in the span.
    fn used_in(&self, span: Span) -> Vec<&'a Pointer> {
        let mut used: Vec<_> = self
            .pointers
            .iter()
            .copied()
            .filter(|it| span.contains(self.tree[it.uses[0]].span))
            .collect();
        used.sort_by_key(|it| self.tree[it.uses[0]].span);
        used
    }

    /// Those that end up in the span, through any number of others.
    fn feeding(&self, span: Span) -> Vec<&'a Pointer> {
        let mut all = self.used_in(span);
        let mut next = 0;
        while let Some(pointer) = all.get(next) {
            all.extend(self.used_in(self.tree[pointer.value].span));
            next += 1;
        }
        all
    }

    /// The effects of an expression once the initialisers are in it.
    fn effects(&self, id: ExprId) -> Effects {
        let mut effects = self.tree.effects(id);
        for pointer in self.feeding(self.tree[id].span) {
            effects.add(&self.tree.effects(pointer.value));
        }
        effects
    }

    /// The text of the tokens once the initialisers are in it.
    fn text(&self, span: Span) -> Option<String> {
        let range = self.tree.whole_expansions(span)?;
        let (mut text, mut start) = (String::new(), range.start);
        for pointer in self.used_in(span) {
            let site = self.tree.whole_expansions(self.tree[pointer.uses[0]].span)?;
            text += self.tree.range_text(FileRange { start, end: site.start, ..range });
            text += &self.replacement(pointer)?;
            start = site.end;
        }
        Some(text + self.tree.range_text(FileRange { start, ..range }))
    }

    fn replacement(&self, pointer: &Pointer) -> Option<String> {
        let tree = self.tree;
        let text = self.text(tree[pointer.value].span)?;
        let site = pointer.uses[0];
        // `Holder holder(Link(node));` would declare a function.
        let kind = tree.kind(tree.ignore_implicit(pointer.value).into());
        if matches!(kind, Kind::CXXFunctionalCastExpr | Kind::CXXTemporaryObjectExpr)
            && tree.token_kind(tree[site].span.end) != TokenKind::Arrow
        {
            return Some(format!("({text})"));
        }
        Some(parenthesize(&text, self.precedence(pointer.value), tree.precedence_needed_at(site)))
    }

    /// An initialiser that is nothing but another inlined pointer is in parentheses only if it
    /// binds more loosely than an assignment.
    fn precedence(&self, value: ExprId) -> Precedence {
        match self.used_in(self.tree[value].span)[..] {
            [inner] if self.tree[inner.uses[0]].span == self.tree[value].span => {
                self.precedence(inner.value)
            }
            _ => self.tree.precedence(value),
        }
    }

    fn removal(&self, pointers: &[&Pointer]) -> Edits {
        pointers.iter().map(|it| self.tree.remove(it.statement)).collect()
    }
}

fn report_inlined(inlined: &Inlined, last: &Pointer, context: &mut LintContext) -> Option<()> {
    let tree = inlined.tree;
    let site = last.uses[0];
    let chain = inlined.feeding(tree[site].span);
    let edits = inlined.removal(&chain).and(tree.replace(site, inlined.replacement(last)?));
    report(tree, chain, "used only once", "Put the initialiser in its place", edits, context);
    Some(())
}

/// Gives the statements that the fix rewrites.
fn report_guarded(inlined: &Inlined, chain: &[Guarded], context: &mut LintContext) -> Vec<Span> {
    let Some(edits) = guard::rewrite(inlined, chain) else { return Vec::new() };
    let rewritten: Vec<_> = chain.iter().flat_map(|it| it.moved_code(inlined.tree)).collect();
    let mut pointers: Vec<_> = rewritten.iter().flat_map(|&span| inlined.feeding(span)).collect();
    pointers.sort_by_key(|it| it.variable.into_raw());
    pointers.dedup_by_key(|it| it.variable);
    let edits = edits.and(inlined.removal(&pointers));
    pointers.extend(chain.iter().map(|it| it.pointer));
    report(
        inlined.tree,
        pointers,
        "only tested and then dereferenced once",
        "Declare it in the guard",
        edits,
        context,
    );
    rewritten
}

fn report(
    tree: &Tree,
    mut chain: Vec<&Pointer>,
    fault: &str,
    repair: &str,
    edits: Edits,
    context: &mut LintContext,
) {
    chain.sort_by_key(|it| tree[it.variable].name_token);
    let names: Vec<_> =
        chain.iter().map(|it| format!("'{}'", tree.decl_name(it.variable))).collect();
    let message = match &names[..] {
        [name] => format!("pointer {name} is {fault}"),
        _ => format!("pointers {} only pass a value on", names.join(", ")),
    };
    let finding = context.report(tree[chain[0].variable].name_token, message);
    for (pointer, name) in chain.iter().zip(&names) {
        for &site in &pointer.uses {
            finding.note(site, format!("{name} is used here"));
        }
    }
    finding.fix(Safe, repair, edits);
}
