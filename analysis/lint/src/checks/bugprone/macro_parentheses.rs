use TokenKind::*;
use cvet_frontend::{MacroDefinition, Token};

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds macros whose body or parameters are not protected by parentheses.

An operator at the place of use, or in an argument, can then bind more tightly than the macro's own.

```c
#define DOUBLE(x) x * 2   // DOUBLE(a + 1) is a + 2
```

The fix is unsafe: some use may rely on the missing parentheses, or pass a type. In C++ there is
none for a parameter after `<<`, which often stands for a chain of `<<`.
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Low,
    ..Builtin::new("bugprone-macro-parentheses", PAGE, || {
        for_matches(translation_unit_decl(&[]), check)
    })
};

fn check(tree: &Tree, _: &Match, context: &mut LintContext) -> Option<()> {
    let sources = &tree.source.sources;
    for definition in &tree.source.macros {
        let body = &definition.body;
        let mut report = |at: Token, first: Token, last: Token, message: &str| {
            let is_streamed =
                |[before, token]: &[Token; 2]| before.kind == LessLess && token.loc == first.loc;
            let has_fix = tree.ast.language.is_c() || !body.array_windows().any(is_streamed);
            let whole = FileRange { end: tree.token_range(last).end, ..tree.token_range(first) };
            let edits = tree.insert_before(whole, "(").and(tree.insert_after(whole, ")"));
            context.report(tree.token_range(at), message).fix(
                Unsafe,
                "Add parentheses",
                has_fix.then_some(edits),
            );
        };
        if !tree.is_written_macro(definition) || sources.is_in_system_header(definition.name_loc) {
            continue;
        }
        if let Some(operator) = exposed_operator(body) {
            report(
                operator,
                body[0],
                body[body.len() - 1],
                "the macro's body is not in parentheses",
            );
        }
        for parameter in exposed_parameters(definition, tree.ast.language.is_cxx()) {
            let message = format!(
                "the macro's parameter '{}' is not in parentheses",
                tree.ast.text(parameter.symbol)
            );
            report(parameter, parameter, parameter, &message);
        }
    }
    Some(())
}

/// The last arithmetic operator outside brackets, if the body is an expression.
fn exposed_operator(body: &[Token]) -> Option<Token> {
    if may_declare(body) {
        return None;
    }
    let (mut depth, mut exposed) = (0, None);
    for (index, token) in body.iter().enumerate() {
        match token.kind {
            LParen | LBracket | LBrace => depth += 1,
            RParen | RBracket | RBrace => depth -= 1,
            _ if depth != 0 => {}
            Comma | Semicolon => return None,
            kind if marks_statement_or_type(kind) => return None,
            // The body continues an expression, as in `#define TIMES_TWO * 2`.
            Star | Slash | Percent | Amp | Pipe | Caret if index == 0 && body.len() > 1 => {
                return None;
            }
            Star | Amp if body.get(index + 1).is_some_and(|it| it.kind == Greater) => {}
            Plus | Minus | Star | Slash | Percent | Amp | Pipe | Caret => exposed = Some(*token),
            _ => {}
        }
    }
    exposed.filter(|_| body.last().is_some_and(|last| last.kind != Star))
}

fn exposed_parameters(definition: &MacroDefinition, is_cxx: bool) -> Vec<Token> {
    let Some(parameters) = definition.parameters.as_ref().filter(|_| !definition.is_variadic)
    else {
        return Vec::new();
    };
    let body = &definition.body;
    let mut is_in_declaration = may_declare(body);
    let mut exposed = Vec::new();
    for (index, [before, token, after]) in body.array_windows().enumerate() {
        if is_in_declaration {
            is_in_declaration = !matches!(token.kind, Equal | Semicolon | LBracket | LParen);
            continue;
        }
        let is_word =
            |kind| matches!(kind, Identifier | StringLiteral) || marks_statement_or_type(kind);
        let is_harmless = match (before.kind, after.kind) {
            (
                LParen | LBracket | LBrace | Comma | Semicolon,
                RParen | RBracket | RBrace | Comma | Semicolon,
            )
            | (
                Hash | HashHash | Dot | Arrow | ColonColon | DotStar | ArrowStar | KwNamespace
                | KwGoto,
                _,
            )
            | (_, HashHash | ColonColon | LParen)
            | (Equal | KwReturn, Semicolon) => true,
            (LParen, Star) => body.get(index + 3).is_some_and(|it| it.kind == RParen),
            (Comma | Less, Comma | Greater) => is_cxx,
            (before, after) => is_word(before) || is_word(after),
        };
        if token.kind == Identifier && parameters.contains(&token.symbol) && !is_harmless {
            exposed.push(*token);
        }
    }
    exposed
}

fn marks_statement_or_type(kind: TokenKind) -> bool {
    matches!(kind, KwIf | KwCase | KwConst | KwVolatile | KwStruct)
}

fn is_type_keyword(kind: TokenKind) -> bool {
    matches!(
        kind,
        KwBool
            | KwChar
            | KwShort
            | KwInt
            | KwLong
            | KwFloat
            | KwDouble
            | KwSigned
            | KwUnsigned
            | KwConst
            | KwEnum
            | KwStruct
            | KwInline
            | KwStatic
    )
}

/// Whether the body starts like the declaration of a variable.
fn may_declare(body: &[Token]) -> bool {
    let is_part = |kind: &TokenKind| {
        matches!(kind, Identifier | ColonColon | Star | Amp | AmpAmp | Less | Greater)
    };
    match body.first().map(|token| token.kind) {
        Some(Identifier | ColonColon) => {
            let next = body.iter().map(|token| token.kind).find(|kind| !is_part(kind));
            next.is_none_or(|kind| {
                matches!(kind, Equal | Semicolon | LBracket | LParen) || is_type_keyword(kind)
            })
        }
        first => first.is_some_and(is_type_keyword),
    }
}
