//! Macro definitions. Most of those in system headers are never used, so a definition stays a
//! slice of its file's tokens until it is needed.

use std::num::NonZeroU32;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtin::Builtin;
use super::{Preprocessor, SPACING};
use crate::DiagnosticKind::{self, Expected, PasteAtEdge, Unterminated};
use crate::{Interner, Language, Loc, MacroDefinition, Symbol, Token, TokenFlags, TokenKind, sym};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(super) struct MacroId(NonZeroU32);

pub(super) struct Macro<'a> {
    pub meaning: Meaning<'a>,
    /// Its replacement is being read.
    pub is_disabled: bool,
}

#[derive(Clone)]
pub(super) enum Meaning<'a> {
    Builtin(Builtin),
    /// What follows the name in the directive, and the location of its file.
    Unparsed {
        tokens: &'a [Token],
        base: u32,
    },
    Parsed(Rc<Definition>),
}

#[derive(Default)]
pub(super) struct Definition {
    pub parameters: Option<Vec<Symbol>>,
    pub is_variadic: bool,
    pub body: Vec<Element>,
}

/// One operand of a replacement list.
pub(super) struct Element {
    pub token: Token,
    pub role: Role,
    /// `#` comes before it.
    pub is_stringized: bool,
    /// `##` comes after it.
    pub is_pasted: bool,
}

pub(super) enum Role {
    Plain,
    Parameter(usize),
    /// `__VA_OPT__`, with its content.
    Optional(Vec<Element>),
}

#[derive(Default)]
pub(super) struct Macros<'a> {
    by_symbol: Vec<Option<MacroId>>,
    macros: Vec<Macro<'a>>,
    /// The stacks of `#pragma push_macro`.
    saved: FxHashMap<Symbol, Vec<Option<MacroId>>>,
}

impl<'a> Macros<'a> {
    pub fn with_builtins(language: Language, interner: &Interner) -> Self {
        let mut macros = Self::default();
        for (name, builtin) in Builtin::all(language) {
            macros.add(interner.intern(name), Meaning::Builtin(builtin));
        }
        macros
    }

    #[inline]
    pub fn lookup(&self, name: Symbol) -> Option<MacroId> {
        *self.by_symbol.get(name.index())?
    }

    pub fn get(&mut self, id: MacroId) -> &mut Macro<'a> {
        &mut self.macros[id.0.get() as usize - 1]
    }

    fn add(&mut self, name: Symbol, meaning: Meaning<'a>) {
        self.macros.push(Macro { meaning, is_disabled: false });
        self.bind(name, NonZeroU32::new(self.macros.len() as u32).map(MacroId));
    }

    pub fn bind(&mut self, name: Symbol, id: Option<MacroId>) {
        if self.by_symbol.len() <= name.index() {
            self.by_symbol.resize(name.index() + 1, None);
        }
        self.by_symbol[name.index()] = id;
    }

    pub fn save(&mut self, name: Symbol) {
        let current = self.lookup(name);
        self.saved.entry(name).or_default().push(current);
    }

    pub fn restore(&mut self, name: Symbol) {
        if let Some(id) = self.saved.get_mut(&name).and_then(Vec::pop) {
            self.bind(name, id);
        }
    }

    /// The value of a macro that is defined as a decimal number.
    pub fn numeric_value(&self, name: Symbol, interner: &Interner) -> Option<u64> {
        let token = match &self.macros[self.lookup(name)?.0.get() as usize - 1].meaning {
            Meaning::Unparsed { tokens, .. } => *tokens.first()?,
            Meaning::Parsed(definition) => definition.body.first()?.token,
            Meaning::Builtin(_) => return None,
        };
        interner.text(token.symbol).trim_end_matches('L').parse().ok()
    }
}

impl<'a> Preprocessor<'a> {
    pub(super) fn define(&mut self, directive: Token, operands: &'a [Token]) {
        let Some(name) = self.macro_name(directive, operands) else { return };
        let (tokens, base) = (&operands[1..], self.frame.base);
        if self.output.sources.is_system_file(self.frame.id) {
            return self.macros.add(name.symbol, Meaning::Unparsed { tokens, base });
        }
        let (definition, body) = self.parse_definition(tokens, base);
        self.output.macros.push(MacroDefinition {
            name: name.symbol,
            name_loc: name.loc,
            parameters: definition.parameters.clone(),
            is_variadic: definition.is_variadic,
            body: body
                .iter()
                .map(|&token| self.keywords.resolve(self.frame.locate(token)))
                .collect(),
        });
        self.macros.add(name.symbol, Meaning::Parsed(definition));
    }

    /// Also returns the tokens of the body. A faulty definition is reported, and taken as empty.
    pub(super) fn parse_definition(
        &mut self,
        mut tokens: &'a [Token],
        base: u32,
    ) -> (Rc<Definition>, &'a [Token]) {
        let mut definition = Definition::default();
        let body = definition
            .parse_parameters(&mut tokens)
            .and_then(|()| definition.parse_elements(tokens, base, false));
        match body {
            Ok(body) => definition.body = body,
            Err((token, kind)) => self.report(Loc(base + token.loc.0), kind),
        }
        (Rc::new(definition), tokens)
    }
}

type Parsed<T> = Result<T, (Token, DiagnosticKind)>;

impl Definition {
    fn parse_parameters(&mut self, tokens: &mut &[Token]) -> Parsed<()> {
        use TokenKind::{Comma, Ellipsis, Identifier, LParen, RParen};
        let Some(&open) = tokens.first() else { return Ok(()) };
        if open.kind != LParen || open.flags.intersects(SPACING) {
            return Ok(());
        }
        let close = tokens.iter().position(|token| token.kind == RParen);
        let close = close.ok_or((open, Unterminated("macro parameter list")))?;
        let list = &tokens[1..close];
        *tokens = &tokens[close + 1..];
        let parameters = self.parameters.insert(Vec::new());
        for parameter in list.split(|token| token.kind == Comma).filter(|_| !list.is_empty()) {
            let (name, is_variadic) = match *parameter {
                [Token { kind: Identifier, symbol, .. }] => (symbol, false),
                [Token { kind: Ellipsis, .. }] => (sym::__VA_ARGS__, true),
                [Token { kind: Identifier, symbol, .. }, Token { kind: Ellipsis, .. }] => {
                    (symbol, true)
                }
                _ => return Err((open, Expected("a parameter name"))),
            };
            if self.is_variadic {
                return Err((open, Expected("')' after '...'")));
            }
            if parameters.contains(&name) {
                return Err((open, Expected("parameters with different names")));
            }
            parameters.push(name);
            self.is_variadic = is_variadic;
        }
        Ok(())
    }

    fn parse_elements(
        &self,
        mut tokens: &[Token],
        base: u32,
        is_optional: bool,
    ) -> Parsed<Vec<Element>> {
        let mut elements: Vec<Element> = Vec::with_capacity(tokens.len());
        while let Some(&first) = tokens.split_off_first() {
            if first.kind == TokenKind::HashHash {
                let left = elements.last_mut().filter(|_| !tokens.is_empty());
                left.ok_or((first, PasteAtEdge))?.is_pasted = true;
                continue;
            }
            let is_stringized = first.kind == TokenKind::Hash && self.parameters.is_some();
            let operand = if is_stringized { tokens.split_off_first() } else { Some(&first) };
            let name = operand.map_or(sym::empty, |operand| operand.symbol);
            let parameter = self.parameters.iter().flatten().position(|&found| found == name);
            let role = if let Some(index) = parameter {
                Role::Parameter(index)
            } else if name == sym::__VA_OPT__ && self.is_variadic && !is_optional {
                let content =
                    parenthesized(&mut tokens).ok_or((first, Unterminated("__VA_OPT__")))?;
                Role::Optional(self.parse_elements(content, base, true)?)
            } else if is_stringized {
                return Err((first, Expected("a macro parameter after '#'")));
            } else {
                Role::Plain
            };
            let mut token = Token { loc: Loc(base + first.loc.0), ..first };
            token.flags.set(
                TokenFlags::LEADING_SPACE,
                first.flags.intersects(SPACING) && !elements.is_empty(),
            );
            elements.push(Element { token, role, is_stringized, is_pasted: false });
        }
        Ok(elements)
    }
}

/// Takes a balanced `( … )` off the front, and returns what is inside.
fn parenthesized<'a>(tokens: &mut &'a [Token]) -> Option<&'a [Token]> {
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i32::from(token.kind == TokenKind::LParen);
        depth -= i32::from(token.kind == TokenKind::RParen);
        depth <= 0
    })?;
    let content = tokens.get(1..close)?;
    *tokens = &tokens[close + 1..];
    Some(content)
}
