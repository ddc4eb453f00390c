//! `#embed` and `__has_embed`.

use std::io::ErrorKind;
use std::path::Path;

use super::Preprocessor;
use super::include::HeaderName;
use crate::diagnostic::Limit;
use crate::{DiagnosticKind, Loc, Token, TokenFlags, TokenKind};

/// What follows the name of the resource.
#[derive(Default)]
struct Parameters<'t> {
    offset: &'t [Token],
    limit: &'t [Token],
    prefix: &'t [Token],
    suffix: &'t [Token],
    if_empty: &'t [Token],
}

impl Preprocessor<'_> {
    pub(super) fn embed(&mut self, directive: Token, operands: &[Token]) {
        let tokens = self.expand_line(operands);
        let Some(resource) = self.header_name(&tokens, directive.loc) else { return };
        let Some(parameters) = self.embed_parameters(&tokens) else {
            let expected = "limit, prefix, suffix or if_empty, with an operand";
            return self.report(directive.loc, DiagnosticKind::Expected(expected));
        };
        let Some(bytes) = self.embedded_bytes(resource, &parameters) else {
            let name = self.text(resource.name).to_owned();
            return self.report(resource.loc, DiagnosticKind::IncludeNotFound(name));
        };
        if bytes.is_empty() {
            return self.pending.extend(parameters.if_empty.iter().rev());
        }
        let total = self.output.tokens.len() + 2 * bytes.len();
        if !self.stays_within(Limit::TOKENS, total, resource.loc) {
            return;
        }
        let token = |kind, text: &str| Token {
            kind,
            flags: TokenFlags::empty(),
            symbol: self.interner.intern(text),
            loc: resource.loc,
        };
        let comma = token(TokenKind::Comma, ",");
        let numbers: Vec<_> =
            (0..=u8::MAX).map(|byte| token(TokenKind::Number, &byte.to_string())).collect();
        let list = bytes.iter().rev().flat_map(|&byte| [comma, numbers[usize::from(byte)]]).skip(1);
        self.pending.extend(parameters.suffix.iter().rev());
        self.pending.extend(list);
        self.pending.extend(parameters.prefix.iter().rev());
    }

    /// 1 for a resource that has content, and 2 for an empty one.
    pub(super) fn has_embed(&mut self, operand: &[Token], loc: Loc) -> Option<u32> {
        let resource = self.header_name(operand, loc)?;
        let parameters = self.embed_parameters(operand)?;
        Some(if self.embedded_bytes(resource, &parameters)?.is_empty() { 2 } else { 1 })
    }

    /// `None` if one is unknown or malformed. The tokens start with the name of the resource.
    fn embed_parameters<'t>(&self, tokens: &'t [Token]) -> Option<Parameters<'t>> {
        let ends_name =
            |token: &Token| matches!(token.kind, TokenKind::StringLiteral | TokenKind::Greater);
        let mut rest = &tokens[tokens.iter().position(ends_name)? + 1..];
        let mut parameters = Parameters::default();
        while !rest.is_empty() {
            let open = rest.iter().position(|token| token.kind == TokenKind::LParen)?;
            let mut depth = 0;
            let length = rest[open..].iter().position(|token| {
                depth += i32::from(token.kind == TokenKind::LParen);
                depth -= i32::from(token.kind == TokenKind::RParen);
                depth == 0
            })?;
            let slot = match self.spell(&rest[..open]).replace("__", "").as_str() {
                "gnu::offset" | "clang::offset" => &mut parameters.offset,
                "limit" => &mut parameters.limit,
                "prefix" => &mut parameters.prefix,
                "suffix" => &mut parameters.suffix,
                "if_empty" => &mut parameters.if_empty,
                _ => return None,
            };
            *slot = &rest[open + 1..open + length];
            rest = &rest[open + length + 1..];
        }
        Some(parameters)
    }

    fn embedded_bytes(&mut self, resource: HeaderName, parameters: &Parameters) -> Option<Vec<u8>> {
        let mut count = |tokens: &[Token]| {
            let value = (!tokens.is_empty()).then(|| self.constant(resource.loc, tokens))??;
            Some(usize::try_from(value).unwrap_or(usize::MAX))
        };
        let (offset, limit) = (count(parameters.offset), count(parameters.limit));
        let (options, includer) = (self.options, self.frame.file);
        let beside = includer.path.parent().filter(|_| !resource.is_angled);
        let folders = (beside.into_iter())
            .chain(options.embed_folders.iter().map(|folder| folder.as_path()))
            .chain(options.search_path.iter().map(|folder| folder.path.as_path()));
        let name = Path::new(self.text(resource.name));
        for path in folders.map(|folder| folder.join(name)) {
            match self.headers.files().read(&path) {
                Ok(bytes) => {
                    let wanted = bytes.iter().skip(offset.unwrap_or(0));
                    let wanted = wanted.take(limit.unwrap_or(usize::MAX)).copied().collect();
                    self.output.files_embedded.push((path, bytes));
                    return Some(wanted);
                }
                Err(error)
                    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
                {
                    self.output.missed_probes.push(path);
                }
                Err(error) => {
                    let (name, reason) = (name.display().to_string(), error.to_string());
                    self.report(resource.loc, DiagnosticKind::UnreadableInclude { name, reason });
                    self.output.missed_probes.push(path);
                    return Some(Vec::new());
                }
            }
        }
        None
    }
}
