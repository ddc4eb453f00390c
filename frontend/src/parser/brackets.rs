//! Pairs up the brackets of a translation unit.

use crate::{Token, TokenKind};

pub(super) struct Brackets {
    /// For each opening bracket the position of its partner, and zero for any other token.
    closers: Vec<u32>,
}

impl Brackets {
    /// Braces outrank the other brackets, so a stray `(` or `)` spoils only its own block.
    pub(super) fn new(tokens: &[Token]) -> Self {
        let mut closers = vec![0; tokens.len()];
        let mut open: Vec<(TokenKind, usize)> = Vec::new();
        for (position, token) in tokens.iter().enumerate() {
            let opener = match token.kind {
                TokenKind::LParen | TokenKind::LBracket | TokenKind::LBrace => {
                    open.push((token.kind, position));
                    continue;
                }
                TokenKind::RParen => TokenKind::LParen,
                TokenKind::RBracket => TokenKind::LBracket,
                TokenKind::RBrace => {
                    while open.pop_if(|(kind, _)| *kind != TokenKind::LBrace).is_some() {}
                    TokenKind::LBrace
                }
                _ => continue,
            };
            if let Some((_, start)) = open.pop_if(|(kind, _)| *kind == opener) {
                closers[start] = position as u32;
            }
        }
        Self { closers }
    }

    pub(super) fn closer(&self, position: u32) -> Option<u32> {
        self.closers.get(position as usize).copied().filter(|&closer| closer != 0)
    }
}
