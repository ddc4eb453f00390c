//! A pointer that is tested by a guard and then dereferenced to initialise a variable.

use cvet_matchers::inspect::precedence::parenthesize;

use super::Inlined;
use super::candidate::{Pointer, dereference};
use super::movement::{Route, ends_unnoticed, is_mere_address, is_shadowed};
use crate::checks::prelude::*;

pub(super) struct Guarded<'a> {
    pub pointer: &'a Pointer,
    guard: StmtId,
    condition: ExprId,
    /// The declaration that the dereference ends up in.
    result: StmtId,
    variable: DeclId,
    value: ExprId,
    /// Only inlined pointers are declared between the guard and the result.
    is_adjacent: bool,
    follows_declaration: bool,
}

impl<'a> Guarded<'a> {
    pub fn new(inlined: &Inlined, pointer: &'a Pointer) -> Option<Self> {
        let tree = inlined.tree;
        let &[test, site] = &pointer.uses[..] else { return None };
        let is_supported =
            tree.ast.language.at_least(Standard::Cxx17) && dereference(tree, test).is_none();
        dereference(tree, site).filter(|_| is_supported)?;
        let statements = pointer.later_statements(tree);
        let holding =
            |id: ExprId| statements.iter().position(|&it| tree[it].span.contains(tree[id].span));
        let guard_index = holding(test)?;
        let guard = statements[guard_index];
        let condition =
            guard_condition(tree, guard).filter(|&it| tree[it].span.contains(tree[test].span))?;

        let inlined_at =
            |index: usize| inlined.pointers.iter().find(|it| it.statement == statements[index]);
        let mut index = holding(site)?;
        while let Some(next) = inlined_at(index) {
            index = holding(next.uses[0])?;
        }
        let result = statements[index];
        let variable = tree.single_declaration(result)?;
        let value = tree
            .ast
            .variable(variable)
            .filter(|it| it.duration == Duration::Automatic && it.bindings.is_empty())?
            .initializer?;
        let feeding = inlined.feeding(tree[value].span);
        let is_fed = |&it: &StmtId| feeding.iter().any(|pointer| pointer.statement == it);
        let between: Vec<_> = statements
            .get(guard_index + 1..index)?
            .iter()
            .copied()
            .filter(|it| !is_fed(it))
            .collect();

        // The result's name comes into scope earlier, and its value is computed earlier.
        let name = tree.decl_name(variable);
        let is_name_taken = tree
            .mentions(Span::new(tree[pointer.statement].span.start, tree[result].span.end), &name)
            .count()
            > 1;
        let moved = inlined.effects(value);
        let is_obstacle = |&statement: &StmtId| {
            let effects = tree.effects(statement);
            let declares_operand = tree.subtree(statement).filter_map(Node::decl).any(|decl| {
                let mut spans =
                    feeding.iter().map(|it| tree[it.value].span).chain([tree[result].span]);
                spans.any(|span| tree.mentions(span, &tree.decl_name(decl)).next().is_some())
            });
            let is_entered = tree.subtree(statement).any(|it| {
                matches!(tree.kind(it), Kind::LabelStmt | Kind::CaseStmt | Kind::DefaultStmt)
            });
            effects.jumps || effects.conflicts_with(&moved) || declares_operand || is_entered
        };
        let is_owner = !is_mere_address(tree, pointer.ty(tree));
        let holds_temporary = tree
            .expressions(condition)
            .any(|it| tree[it].category == Category::XValue && tree.has_destructor(tree[it].ty));
        let is_sound = !is_name_taken
            && !holds_temporary
            && !between.iter().any(is_obstacle)
            && (!is_owner || between.is_empty() && ends_unnoticed(tree, pointer, site))
            && !is_shadowed(inlined, pointer, tree[pointer.statement].span, tree[guard].span.start)
            && Route::new(inlined, pointer, guard.into())?
                .allows(&inlined.effects(tree.initializer(pointer.variable)?));
        is_sound.then_some(Guarded {
            pointer,
            guard,
            condition,
            result,
            variable,
            value,
            is_adjacent: between.is_empty(),
            follows_declaration: guard_index == 0,
        })
    }

    /// Whether the result is the next one's pointer, and that one's guard follows at once.
    pub fn leads_to(&self, next: &Guarded) -> bool {
        self.variable == next.pointer.variable && self.is_adjacent && next.follows_declaration
    }

    /// The tokens that the fix copies elsewhere.
    pub fn moved_code(&self, tree: &Tree) -> [Span; 3] {
        [tree[self.pointer.statement].span, tree[self.condition].span, tree[self.result].span]
    }
}

fn guard_condition(tree: &Tree, statement: StmtId) -> Option<ExprId> {
    let StmtKind::If { init: None, condition, then, otherwise: None, is_constexpr: false } =
        tree[statement].kind
    else {
        return None;
    };
    let leaves = matches!(tree.statements(then)[..], [only] if tree.leaves(tree.statement(only)));
    (leaves && condition.declaration.is_none() && !tree.is_from_macro(statement))
        .then_some(condition.value)
}

/// The guards of a chain become one `if` with `else if`s, so that each pointer is in scope for the next.
pub(super) fn rewrite(inlined: &Inlined, chain: &[Guarded]) -> Option<Edits> {
    let tree = inlined.tree;
    let (first, last) = (chain.first()?, chain.last()?);
    let name = tree.decl_name(last.variable);
    let whole = Span::new(tree[first.pointer.statement].span.start, tree[last.result].span.end);
    (tree.mentions(whole, &name).count() == 1 && can_be_assigned_later(tree, last.variable))
        .then_some(())?;
    let (declaration, value) = split(inlined, last)?;
    let indentation = tree.indentation(tree[first.guard].span.start);
    let mut edits = tree.remove(last.result);
    for link in chain {
        let start = if link.guard == first.guard {
            format!("{declaration};\n{indentation}")
        } else {
            "else ".to_owned()
        };
        let (pointer, condition) = (
            inlined.text(tree[link.pointer.statement].span)?,
            inlined.text(tree[link.condition].span)?,
        );
        let test = if link.guard == last.guard {
            format!("({condition}) || (({name} = {value}), false)")
        } else {
            condition
        };
        let header = Span::new(tree[link.guard].span.start, tree[link.condition].span.end + 1);
        edits = edits
            .and(tree.remove(link.pointer.statement))
            .and(tree.replace(header, format!("{start}if ({pointer} {test})")));
    }
    Some(edits)
}

/// Whether default construction and assignment are possible, and as good as the initialisation.
fn can_be_assigned_later(tree: &Tree, variable: DeclId) -> bool {
    let ty = tree.ast.type_of(variable);
    tree[variable].attributes.is_empty() && !tree.ast.is_array(ty) && is_plain_value(tree, ty, &[])
}

/// The library's classes whose default value costs nothing, and whose assignment replaces all of it.
const VALUE_CLASSES: [&str; 11] = [
    "::std::basic_string",
    "::std::basic_string_view",
    "::std::vector",
    "::std::deque",
    "::std::list",
    "::std::set",
    "::std::map",
    "::std::pair",
    "::std::optional",
    "::std::unordered_set",
    "::std::unordered_map",
];
const OWNER_CLASSES: [&str; 3] = ["::std::unique_ptr", "::std::shared_ptr", "::std::weak_ptr"];

/// `outer` holds the classes that are being asked about, since one may hold a container of itself.
fn is_plain_value(tree: &Tree, ty: Type, outer: &[DeclId]) -> bool {
    let Some(class) = tree.ast.record_of(tree.ast.innermost_element(ty)) else {
        return ty.qualifiers.is_empty() && !tree.ast.is_reference(ty);
    };
    if outer.contains(&class) || outer.is_empty() && tree.is_class(ty, &OWNER_CLASSES) {
        return ty.qualifiers.is_empty();
    }
    let inner = [outer, &[class]].concat();
    if tree.is_class(ty, &VALUE_CLASSES) {
        let is_policy =
            |it| tree.is_class(it, &["allocator", "char_traits", "less", "hash", "equal_to"]);
        let mut parts = tree.type_arguments(class).filter(|&it| !is_policy(it));
        return ty.qualifiers.is_empty() && parts.all(|it| is_plain_value(tree, it, &inner));
    }
    // After the fix, a temporary is constructed in the variable's stead.
    let knows_its_address = |constructor| {
        let definition = tree.ast.function_definition(constructor);
        definition.into_iter().flat_map(|it| tree.expressions(it)).any(|it| {
            matches!(tree[it].kind, ExprKind::This { .. })
                && tree.parent(tree.dressed(it)).is_none_or(|it| tree.kind(it) != Kind::MemberExpr)
                || tree.unary_operand(it).is_some() && tree.operator_name(it.into()) == Some("&")
        })
    };
    let is_quiet = |constructor| {
        let flags = tree.ast.function_flags(constructor);
        let definition = tree.ast.function_definition(constructor);
        flags.contains(FunctionFlags::DEFAULTED)
            || definition.is_some_and(|it| !tree.effects(it).writes_memory)
    };
    let default = tree.written_constructors(class).find(|&it| tree.needs_no_arguments(it));
    let is_constructible = match default {
        Some(constructor) => tree.is_usable(constructor) && is_quiet(constructor),
        None => tree.written_constructors(class).next().is_none(),
    };
    let is_default_assignment =
        |it| tree.is_usable(it) && tree.ast.function_flags(it).contains(FunctionFlags::DEFAULTED);
    let has_effectful_default = |&field: &DeclId| {
        tree.initializer(field).is_some_and(|it| tree.effects(it).changes_anything())
    };
    ty.qualifiers.is_empty()
        && is_constructible
        && tree.has_silent_copies(ty)
        && tree.methods_named(class, "operator=").all(is_default_assignment)
        && tree.methods_named(class, "operator,").next().is_none()
        && !tree.written_constructors(class).any(knows_its_address)
        && !tree.ast.fields(class).iter().any(has_effectful_default)
        && tree.subobject_types(class).all(|it| is_plain_value(tree, it, &inner))
}

/// The result's declaration without its initialiser, and what to assign to it.
fn split(inlined: &Inlined, guarded: &Guarded) -> Option<(String, String)> {
    let tree = inlined.tree;
    let (span, name) = (tree[guarded.result].span, tree[guarded.variable].name_token);
    let variable = tree.ast.variable(guarded.variable)?;
    let (ty, declaration) = if variable.flags.contains(VariableFlags::DEDUCED) {
        let ty = deduced_type(tree, guarded)?;
        let blank = if ty.ends_with('*') { "" } else { " " };
        (ty.clone(), format!("{ty}{blank}{}", tree.spelling(name)))
    } else {
        let until = |end| tree.span_text(Span::new(span.start, end)).map(str::to_owned);
        (until(name)?, until(name + 1)?)
    };
    let start = name + 1 + u32::from(tree.token_kind(name + 1) == TokenKind::Equal);
    let initializer = Span::new(start, span.end - 1);
    let is_bracketed = tree.token_kind(start) == TokenKind::LBrace
        || variable.init_style == InitStyle::Parentheses;
    let value = if !is_bracketed {
        (variable.init_style == InitStyle::Copy && start == name + 2).then_some(())?;
        parenthesize(
            &inlined.text(initializer)?,
            inlined.precedence(guarded.value),
            Precedence::Assignment,
        )
    } else if tree.closing_token(start) + 1 != initializer.end {
        return None;
    } else if tree.ast.record_of(variable.ty).is_some() {
        tree.token_kind(span.start).eq(&TokenKind::Identifier).then_some(())?;
        format!("{ty}{}", inlined.text(initializer)?)
    } else {
        let end = initializer.end
            - 1
            - u32::from(tree.token_kind(initializer.end - 2) == TokenKind::Comma);
        // Only direct initialisation may use an explicit conversion function.
        tree.ast.record_of(tree[tree.written(guarded.value)].ty).is_none().then_some(())?;
        inlined.text(Span::new(start + 1, end))?
    };
    Some((declaration, value))
}

/// What `auto` stands for, by the typedef that its initialiser has if that can be named anywhere.
fn deduced_type(tree: &Tree, guarded: &Guarded) -> Option<String> {
    let ty = tree.ast.type_of(guarded.variable).canonical();
    let typedef =
        tree.type_of(tree.written(guarded.value).into()).and_then(|it| tree.typedef_of(it));
    let typedef = typedef.filter(|&it| {
        tree.ast.type_of(it).canonical() == ty
            && tree.ast.ancestors(it).all(|it| tree.ast.namespace(it).is_some())
    });
    let names = typedef.map(|it| tree.full_name(it)[2..].to_owned()).into_iter();
    names.chain([tree.ast.type_name(ty)]).find(|it| !it.contains(['(', '[']) && !it.contains("__"))
}
