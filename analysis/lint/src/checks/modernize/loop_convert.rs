use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `for` loop over a whole array or container that could be range-based.

The counter or iterator must serve only to reach the current element.

```cpp
for (auto it = names.begin(); it != names.end(); ++it) print(*it);
for (size_t i = 0; i < names.size(); ++i) print(names[i]);
```

A range-based loop finds its range and its end once. So the fix is unsafe if the body could change
either. Unlike clang-tidy, cvet does not convert loops in reverse.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &[LintOption::new(
        "MinConfidence",
        Form::Choice(&["risky", "reasonable", "safe"]),
        "reasonable",
        "`risky` adds loops whose body mentions the container. `safe` keeps only those with a safe fix.",
    )],
    ..Builtin::new("modernize-loop-convert", PAGE, || Box::new(LoopConvert::default()))
};

#[derive(Default)]
struct LoopConvert {
    /// An inner loop whose range depends on one of these waits until the outer loop is converted.
    converted: Vec<DeclId>,
}

struct Loop {
    id: StmtId,
    body: StmtId,
    counter: DeclId,
    range: Range,
    /// The expressions that stand for the current element.
    elements: Vec<ExprId>,
}

#[derive(Clone, Copy)]
enum Range {
    Array(ExprId),
    /// The call of `size`.
    Indexed(ExprId),
    /// The call of `begin`.
    Iterated(ExprId),
}

impl LintCheck for LoopConvert {
    fn matcher(&self) -> Matcher {
        for_stmt(&[
            has_loop_init(decl_stmt(&[])),
            has_increment(ignoring_implicit(has_operator_name("++"))),
        ])
    }

    fn check(&mut self, tree: &Tree, found: &Match, context: &mut LintContext) {
        let Some(it) = found.root().stmt().and_then(|id| recognize(tree, id)) else { return };
        let Some(container) = it.container(tree) else { return };
        let variables: Vec<_> =
            tree.expressions(container).filter_map(|it| tree.named(it)).collect();
        let is_inner = |decl: &DeclId| {
            self.converted.contains(decl) || tree[it.id].span.contains(tree[*decl].span)
        };
        let is_element = |id: &ExprId| {
            it.elements.iter().any(|&element| tree[element].span.contains(tree[*id].span))
        };
        let is_mentioned = |&decl: &DeclId| {
            tree.references(decl)
                .iter()
                .any(|id| tree[it.body].span.contains(tree[*id].span) && !is_element(id))
        };
        let is_risky = match it.range {
            Range::Array(_) => {
                !matches!(tree.kind(container.into()), Kind::DeclRefExpr | Kind::MemberExpr)
            }
            _ => variables.iter().any(is_mentioned),
        };
        let is_safe = !is_risky && it.keeps_its_range(tree, container);
        let is_wanted = match context.options.text("MinConfidence") {
            "safe" => is_safe,
            level => !is_risky || level == "risky",
        };
        if is_wanted && !variables.iter().any(is_inner) {
            self.converted.push(it.counter);
            let finding = context.report(tree[it.id].span.start, "this loop could be range-based");
            finding.fix(safe_if(is_safe), "Make it range-based", it.rewrite(tree, container));
        }
    }
}

/// The call, if the expression is `container.name()` or `std::name(container)` with one of these names.
fn method_call(tree: &Tree, id: ExprId, names: &[&str]) -> Option<ExprId> {
    let call = tree.written(id);
    let is_wanted = match (tree.method_token(call), tree.arguments(call)) {
        (Some(token), []) => names.contains(&tree.spelling(token)),
        (None, [_]) => names.iter().any(|name| tree.calls(call, &format!("::std::{name}"))),
        _ => false,
    };
    is_wanted.then_some(call)
}

/// The container of a [`method_call`], or a pointer to it.
fn subject(tree: &Tree, call: ExprId) -> Option<ExprId> {
    tree.object(call).or_else(|| tree.arguments(call).first().copied())
}

fn subject_text(tree: &Tree, call: ExprId) -> Option<String> {
    tree.object_text(call).or_else(|| Some(tree.text(*tree.arguments(call).first()?)?.to_owned()))
}

fn recognize(tree: &Tree, id: StmtId) -> Option<Loop> {
    let StmtKind::For { init: Some(init), condition: Some(condition), step: Some(step), body } =
        tree[id].kind
    else {
        return None;
    };
    let (counter, end) = match &tree[init].kind {
        StmtKind::Decl(decls) if (1..=2).contains(&decls.len()) => {
            (decls[0], decls.get(1).copied())
        }
        _ => return None,
    };
    let is_counter = |id| tree.named(tree.written(id)) == Some(counter);
    let comparison = tree.bare(condition.value);
    let bound = match (tree.operator_name(comparison.into())?, tree.operands(comparison)?) {
        ("<" | "!=", (left, right)) if is_counter(left) => right,
        (">" | "!=", (left, right)) if is_counter(right) => left,
        _ => return None,
    };
    let bound = match end {
        Some(end)
            if tree.references(end).len() == 1 && tree.named(tree.written(bound)) == Some(end) =>
        {
            tree.initializer(end)?
        }
        Some(_) => return None,
        // As in clang-tidy, an end that is converted to another iterator type does not count.
        None if tree.written(bound) != tree.bare(bound) => return None,
        None => bound,
    };
    let is_stepped = is_counter(tree.unary_operand(tree.bare(step))?);
    (is_stepped && tree.sees_every_use(counter, tree[id].span)).then_some(())?;
    let uses = tree
        .references(counter)
        .iter()
        .copied()
        .filter(|&it| tree[body].span.contains(tree[it].span));
    let user = |it: ExprId| tree.parent(tree.dressed(it))?.expr();
    let start = tree.initializer(counter)?;

    let (range, elements) = if let Some(begin) = method_call(tree, start, &["begin", "cbegin"]) {
        let end = method_call(tree, bound, &["end", "cend"])?;
        let is_paired = subject_text(tree, begin)? == subject_text(tree, end)?
            && tree.operator_name(comparison.into()) == Some("!=");
        let is_dereference = |&it: &ExprId| {
            matches!(tree[it].kind, ExprKind::Member { is_arrow: true, .. })
                || tree.unary_operand(it).is_some()
                    && matches!(tree.operator_name(it.into()), Some("*" | "->"))
        };
        let elements = uses.map(|it| user(it).filter(is_dereference)).collect::<Option<_>>();
        (Range::Iterated(begin), elements.filter(|_| is_paired)?)
    } else {
        let is_from_zero = matches!(tree[tree.bare(start)].kind, ExprKind::IntegerLiteral(0));
        (is_from_zero && tree.ast.is_integral(tree.ast.type_of(counter))).then_some(())?;
        let elements: Vec<_> = uses.map(user).collect::<Option<_>>()?;
        (indexed_range(tree, bound, &elements, &is_counter)?, elements)
    };
    Some(Loop { id, body, counter, range, elements })
}

fn indexed_range(
    tree: &Tree,
    bound: ExprId,
    elements: &[ExprId],
    is_counter: &dyn Fn(ExprId) -> bool,
) -> Option<Range> {
    let subscripted = |id: ExprId| {
        let is_subscript = matches!(tree[id].kind, ExprKind::Subscript { .. })
            || tree.operator_name(id.into()) == Some("[]");
        tree.operands(id).filter(|it| is_subscript && is_counter(it.1)).map(|it| tree.bare(it.0))
    };
    let size = method_call(tree, bound, &["size"]);
    let is_of_class =
        |&it: &ExprId| subject(tree, it).is_some_and(|it| !tree.ast.is_array(tree[it].ty));
    if let Some(size) = size.filter(is_of_class) {
        let ty =
            tree.object_type(size).or_else(|| Some(tree[tree.bare(subject(tree, size)?)].ty))?;
        let text = subject_text(tree, size)?;
        let class = tree.ast.record_of(ty)?;
        let has = |name| {
            tree.methods_named(class, name)
                .any(|it| tree.is_usable(it) && (tree.is_const_method(it) || !ty.is_const()))
        };
        let is_element = |&id: &ExprId| match subscripted(id) {
            Some(base) => tree.text(base) == Some(&text),
            None => {
                tree.calls(id, "at")
                    && tree.arguments(id).len() == 1
                    && tree.object_text(id).as_ref() == Some(&text)
            }
        };
        let is_map = tree.members(class).any(|it| tree.decl_name(it) == "mapped_type");
        return (has("begin")
            && has("end")
            && !is_map
            && !elements.is_empty()
            && elements.iter().all(is_element))
        .then_some(Range::Indexed(size));
    }
    let array = subscripted(*elements.first()?)?;
    let TypeKind::Array { length: ArrayLength::Fixed(length), .. } = tree.ast.kind(tree[array].ty)
    else {
        return None;
    };
    let is_same = |&id: &ExprId| subscripted(id).is_some_and(|it| tree.same_expression(it, array));
    (tree.ast.fold_integer(bound)? == length.into() && elements.iter().all(is_same))
        .then_some(Range::Array(array))
}

impl Loop {
    fn container(&self, tree: &Tree) -> Option<ExprId> {
        match self.range {
            Range::Array(array) => Some(array),
            Range::Indexed(call) | Range::Iterated(call) => subject(tree, call).filter(|&it| {
                tree[tree.bare(it)].category == Category::LValue || tree.ast.is_pointer(tree[it].ty)
            }),
        }
    }

    fn keeps_its_range(&self, tree: &Tree, container: ExprId) -> bool {
        let keeps_no_alias = |&id: &ExprId| {
            let user = tree.parent(tree.dressed(id)).map(|it| tree.kind(it));
            tree[tree.dressed(id)].ty.is_const()
                || tree[tree.dressed(id)].category == Category::XValue
                || matches!(user, Some(Kind::MemberExpr | Kind::CXXOperatorCallExpr))
        };
        let is_local = tree.named(container).is_some_and(|decl| {
            let is_object = |it: &Variable| {
                it.duration == Duration::Automatic && tree.ast.record_of(it.ty).is_some()
            };
            tree.ast.variable(decl).is_some_and(is_object)
                && tree.references(decl).iter().all(keeps_no_alias)
        });
        let is_field_mentioned =
            tree.declaration(tree.bare(container).into()).is_some_and(|field| {
                let inside = tree
                    .references(field)
                    .iter()
                    .filter(|&&it| tree[self.body].span.contains(tree[it].span));
                inside.count()
                    > if matches!(self.range, Range::Iterated(_)) { 0 } else { self.elements.len() }
            });
        match self.range {
            Range::Array(_) => {
                let effects = tree.effects(container);
                !effects.changes_anything() && !effects.conflicts_with(&tree.effects(self.body))
            }
            _ if is_field_mentioned || tree.effects(container).changes_anything() => false,
            // Whatever moved the end would have invalidated the iterator too.
            Range::Iterated(_) => true,
            Range::Indexed(_) => is_local || !tree.effects(self.body).writes_memory,
        }
    }

    fn rewrite(&self, tree: &Tree, container: ExprId) -> Option<Edits> {
        let range = match self.range {
            Range::Array(array) => tree.text(array)?.to_owned(),
            Range::Indexed(call) | Range::Iterated(call) => subject_text(tree, call)?,
        };
        let header = Span::new(tree[self.id].span.start + 2, tree[self.body].span.start - 1);
        // A lambda that captured the counter by copy would now copy the element.
        let function = tree.enclosing_function(self.id);
        self.elements.iter().all(|&it| tree.enclosing_function(it) == function).then_some(())?;
        if let Some((statement, declarator)) = self.alias(tree) {
            return Some(
                tree.replace(header, format!("{declarator} : {range}")).and(tree.remove(statement)),
            );
        }
        let name = self.element_name(tree, container);
        let mut edits =
            tree.replace(header, format!("{} {name} : {range}", self.element_type(tree)));
        for &element in &self.elements {
            let start = tree[element].span.start;
            let is_arrow = matches!(tree[element].kind, ExprKind::Member { .. })
                || tree.operator_name(element.into()) == Some("->");
            edits = edits.and(match is_arrow {
                true if tree.token_kind(start + 1) != TokenKind::Arrow => return None,
                true => tree.replace(Span::new(start, start + 2), format!("{name}.")),
                false => {
                    let parenthesized =
                        tree.parent(element).filter(|&it| tree.kind(it) == Kind::ParenExpr);
                    let is_word_before =
                        |it: &Node| tree.token_kind(tree.span(*it).start - 1).is_keyword();
                    tree.replace(
                        parenthesized.filter(|it| !is_word_before(it)).unwrap_or(element.into()),
                        &*name,
                    )
                }
            });
        }
        Some(edits)
    }

    /// A first statement such as `Node *node = *it;` that is the element's only use.
    fn alias<'a>(&self, tree: &Tree<'a>) -> Option<(StmtId, &'a str)> {
        let (&[element], StmtKind::Compound(statements)) =
            (&self.elements[..], &tree[self.body].kind)
        else {
            return None;
        };
        let statement = *statements.first()?;
        let decl = tree.single_declaration(statement)?;
        let variable = tree
            .ast
            .variable(decl)
            .filter(|it| it.init_style == InitStyle::Copy && it.duration == Duration::Automatic)?;
        let declarator = Span::new(tree[statement].span.start, tree[decl].name_token + 1);
        let is_plain = tree.token_kind(declarator.end) == TokenKind::Equal
            && tree.written(variable.initializer?) == element;
        let header = Span::new(tree[self.id].span.start, tree[self.body].span.start);
        let is_member = matches!(tree[element].kind, ExprKind::Member { .. });
        (is_plain && !is_member && tree.mentions(header, &tree.decl_name(decl)).next().is_none())
            .then_some(())?;
        Some((statement, tree.span_text(declarator)?))
    }

    fn element_type(&self, tree: &Tree) -> &'static str {
        let is_const = |&id: &ExprId| match tree[id].kind {
            ExprKind::Member { base, .. } => {
                tree.ast.pointee(tree[base].ty).is_some_and(Type::is_const)
            }
            _ if tree.operator_name(id.into()) == Some("->") => {
                tree.ast.pointee(tree[id].ty).is_some_and(Type::is_const)
            }
            _ => tree[id].ty.is_const(),
        };
        let is_proxy = |&id: &ExprId| {
            tree[id].category == Category::PrValue && tree.operator_name(id.into()) != Some("->")
        };
        match &self.elements[..] {
            elements if elements.iter().any(is_proxy) => "auto&&",
            elements if elements.iter().all(is_const) => "const auto&",
            _ => "auto&",
        }
    }

    /// The container's name in the singular, unless that word is taken.
    fn element_name(&self, tree: &Tree, container: ExprId) -> String {
        let plural = tree.name(tree.bare(container).into()).unwrap_or_default();
        let plural = plural.trim_matches('_');
        let singular = plural.strip_suffix("ies").map(|stem| format!("{stem}y"));
        let singular = singular.or_else(|| {
            plural.strip_suffix('s').filter(|it| !it.ends_with(['s', 'u'])).map(str::to_owned)
        });
        let outermost = tree.ancestors(self.id).filter(|&it| tree.kind(it) == Kind::ForStmt).last();
        let scope = tree.span(outermost.unwrap_or(self.id.into()));
        let is_free = |name: &String| {
            tree.is_available_name(name)
                && (scope.start..scope.end).all(|it| tree.spelling(it) != name)
        };
        // A loop around this one may be given a name in the same round.
        let is_nested = outermost.is_some();
        singular
            .filter(|it| !is_nested && is_free(it))
            .unwrap_or_else(|| tree.decl_name(self.counter).into_owned())
    }
}
