//! What checks of nearly the same purpose have in common.

use super::prelude::*;

/// Reports an array that is given to this smart pointer, if that is to a single object.
pub(super) fn array_in_single_owner(
    tree: &Tree,
    call: ExprId,
    owner: &str,
    context: &mut LintContext,
) -> Option<()> {
    let class = tree
        .ast
        .record_of(tree[call].ty)
        .filter(|_| is_std_class(tree, tree[call].ty, &[owner]))?;
    let mut arguments = tree.type_arguments(class);
    if tree.ast.is_array(arguments.next()?)
        || arguments.next().is_some_and(|it| !is_std_class(tree, it, &["default_delete"]))
    {
        return None;
    }
    let spelled = match holder(tree, call)?.decl() {
        Some(variable) if tree.temporary(call).is_none() => type_tokens(tree, variable),
        _ => tree[tree.temporary(call).unwrap_or(call)].span,
    };
    let name = (spelled.start..spelled.end).find(|&it| tree.spelling(it) == owner);
    let close = name
        .and_then(|it| closing_angle(tree, it + 1))
        .filter(|&it| tree.token_kind(it) == TokenKind::Greater);
    context.report(call, format!("this '{owner}' to one object is given an array")).fix(
        Unsafe,
        "Make it one to an array",
        close.map(|it| tree.insert_before(it, "[]")),
    );
    Some(())
}

/// Reports a function that may throw, unless it says so.
pub(super) fn ask_for_noexcept(
    tree: &Tree,
    id: DeclId,
    what: &str,
    context: &mut LintContext,
) -> Option<()> {
    if tree[id].is_implicit || has_flag(tree, id, FunctionFlags::DELETED) {
        return None;
    }
    let next = after_qualifiers(tree, id)?;
    let is_specified = matches!(tree.token_kind(next), TokenKind::KwNoexcept | TokenKind::KwThrow);
    let is_inherited = !is_specified
        && (tree[id].name == DeclName::Destructor
            || tree
                .ast
                .function_flags(tree.ast.first_declaration(id))
                .contains(FunctionFlags::DEFAULTED));
    let throws = if is_inherited {
        has_throwing_part(tree, tree.ast.parent_record(id)?, id)
    } else {
        may_throw(tree, id)
    };
    if !throws
        || is_specified
            && (tree.token_kind(next + 2) == TokenKind::KwFalse || tree.is_instantiated(id.into()))
    {
        return None;
    }
    let mark = |it| Some(tree.insert_after(after_qualifiers(tree, it)? - 1, " noexcept"));
    let edits = redeclarations(tree, id)
        .into_iter()
        .map(mark)
        .collect::<Option<Edits>>()
        .filter(|_| !is_specified);
    context
        .report(tree[id].name_token, format!("this {what} is not 'noexcept'"))
        .fix(Unsafe, "Mark it", edits);
    Some(())
}

/// Whether the same special function of some base or member may throw.
fn has_throwing_part(tree: &Tree, class: DeclId, special: DeclId) -> bool {
    let mut parts = tree
        .subobject_types(class)
        .filter_map(|it| tree.ast.record_of(tree.ast.innermost_element(it)));
    parts.any(|part| {
        let written = |is_move| {
            let is_same = |&it: &DeclId| {
                tree[it].name == tree[special].name
                    && (tree[it].name == DeclName::Destructor
                        || tree.transfers_own_class(it, is_move))
            };
            written_methods(tree, part).find(is_same)
        };
        match written(true)
            .or_else(|| written(false))
            .filter(|&it| !has_flag(tree, it, FunctionFlags::DEFAULTED))
        {
            Some(own) => may_throw(tree, own),
            None => has_throwing_part(tree, part, special),
        }
    })
}

/// Reports a declaration of a source file whose name no later token and no dropped code has.
pub(super) fn report_if_never_named(
    tree: &Tree,
    id: DeclId,
    context: &mut LintContext,
) -> Option<()> {
    let (span, name) = (tree[id].span, tree.decl_name(id));
    if !is_in_main_file(tree, span.start)
        || is_in_header(tree, span.start)
        || tree.is_from_macro(id)
    {
        return None;
    }
    let symbol = tree[id].name.identifier()?;
    let mut later = span.end..tree.source.tokens.len() as u32;
    if later.any(|it| tree.token(it).symbol == symbol) {
        return None;
    }
    let end = span.end + u32::from(tree.token_kind(span.end) == TokenKind::Semicolon);
    let is_alone = tree.find_token(Span::new(span.start, end), TokenKind::Comma).is_none()
        && tree.token_kind(end - 1) == TokenKind::Semicolon;
    let edits = (is_alone && !Unseen::of(tree).may_name_anywhere(&name))
        .then(|| tree.remove(Span::new(span.start, end)));
    context.report(tree[id].name_token, format!("'{name}' is never used")).fix(
        Safe,
        "Remove it",
        edits,
    );
    Some(())
}

/// The literal of a call like `printf`, at this index, in the notation of `std::format`. Only
/// conversions that mean just the same there are translated.
pub(super) fn braced_format(tree: &Tree, call: ExprId, index: usize) -> Option<String> {
    let (&literal, values) = tree.written_arguments(call).get(index..)?.split_first()?;
    let text = tree
        .text(literal)
        .filter(|it| it.starts_with('"') && !tree.has_macro_token(tree[literal].span))?;
    let (mut values, mut characters, mut braced) = (values.iter(), text.chars(), String::new());
    while let Some(character) = characters.next() {
        match character {
            '{' | '}' => braced.extend([character; 2]),
            '%' => {
                let conversion = characters.find(|it| !"lzjt".contains(*it))?;
                if conversion == '%' {
                    braced.push('%');
                    continue;
                }
                let value = *values.next()?;
                let ty = bare_type(tree, value);
                let is_number = is_plain_integer(tree, ty) && !is_character(tree, ty);
                let fits = match conversion {
                    'd' | 'i' => is_number && is_signed(tree, ty),
                    'u' => is_number && !is_signed(tree, ty),
                    'c' => ty.same_unqualified(Type::CHAR),
                    's' => {
                        target_type(tree, value).is_some_and(|it| it.same_unqualified(Type::CHAR))
                    }
                    _ => false,
                };
                braced += fits.then_some("{}")?;
            }
            _ => braced.push(character),
        }
    }
    Some(braced)
}
