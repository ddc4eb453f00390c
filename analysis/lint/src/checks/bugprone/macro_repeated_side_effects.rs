use crate::checks::prelude::*;

const PAGE: &str = "\
Finds `++` or `--` in an argument that a macro evaluates more than once.

```c
#define SQUARE(x) ((x) * (x))
int area = SQUARE(n++);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    ..Builtin::new("bugprone-macro-repeated-side-effects", PAGE, || for_unit(check))
};

fn check(tree: &Tree, context: &mut LintContext) -> Option<()> {
    let sources = &tree.source.sources;
    let definitions: FxHashMap<_, _> = tree.source.macros.iter().map(|it| (it.name, it)).collect();
    for (name, loc) in
        sources.invocations().filter(|it| !it.1.is_macro() && !sources.is_in_system_header(it.1))
    {
        let Some((definition, names)) =
            definitions.get(&name).and_then(|it| Some((it, it.parameters.as_ref()?)))
        else {
            continue;
        };
        let branches = |it: &Token| {
            matches!(
                it.kind,
                TokenKind::KwIf
                    | TokenKind::KwElse
                    | TokenKind::KwSwitch
                    | TokenKind::KwCase
                    | TokenKind::KwBreak
                    | TokenKind::KwWhile
                    | TokenKind::KwDo
                    | TokenKind::KwFor
                    | TokenKind::KwContinue
                    | TokenKind::KwGoto
                    | TokenKind::KwReturn
            )
        };
        if definition.body.iter().any(branches) {
            continue;
        }
        let at = sources.position(loc);
        for (index, offset) in stepping_arguments(&sources.text(at.file)[at.offset as usize..]) {
            let skips = |word: &Token| {
                matches!(
                    word.kind,
                    TokenKind::KwSizeof | TokenKind::KwTypeof | TokenKind::KwDecltype
                ) || definitions.contains_key(&word.symbol)
                    || tree.ast.text(word.symbol) == "__builtin_constant_p"
            };
            if names.get(index).is_some_and(|&it| evaluations(&definition.body, it, skips) > 1) {
                let start = at.offset + offset;
                context.report(
                    FileRange { file: at.file, start, end: start + 2 },
                    format!("'{}' repeats the side effect of this argument", tree.ast.text(name)),
                );
            }
        }
    }
    Some(())
}

/// For each `++` and `--` in the use of a macro, the number of its argument and its offset.
fn stepping_arguments(text: &str) -> Vec<(usize, u32)> {
    let (mut found, mut depth, mut index) = (Vec::new(), 0, 0);
    for (offset, piece) in pieces(text).skip(1).filter(|it| it.1 != "\n") {
        match piece {
            "(" => depth += 1,
            ")" => depth -= 1,
            "," if depth == 1 => index += 1,
            "+" | "-" if text[offset as usize + 1..].starts_with(piece) => {
                found.push((index, offset))
            }
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    found
}

/// The most uses of a parameter on one way through the conditional operators of a body.
fn evaluations(body: &[Token], parameter: Symbol, skips: impl Fn(&Token) -> bool) -> usize {
    let (mut count, mut most, mut forks) = (0, 0, Vec::new());
    let mut tokens = body.iter().peekable();
    while let Some(token) = tokens.next() {
        match token.kind {
            TokenKind::Question => forks.push(count),
            TokenKind::Colon => count = forks.pop().unwrap_or(count),
            TokenKind::Hash => _ = tokens.next(),
            _ if token.symbol == parameter => count += 1,
            _ if skips(token) && tokens.next_if(|it| it.kind == TokenKind::LParen).is_some() => {
                let mut depth = 1;
                tokens.find(|it| {
                    depth += i32::from(it.kind == TokenKind::LParen)
                        - i32::from(it.kind == TokenKind::RParen);
                    depth == 0
                });
            }
            _ => {}
        }
        most = most.max(count);
    }
    most
}
