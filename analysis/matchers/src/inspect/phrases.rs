//! Questions and rewritings that several checks share.

use cvet_frontend::{FileRange, MacroDefinition, Span, TokenKind};
use cvet_sema::ast::*;

use super::edits::Edits;
use crate::{Node, Tree};

impl Tree<'_> {
    /// Whether the macro is defined in a file, and not on the command line.
    #[doc(hidden)]
    pub fn is_written_macro(&self, definition: &MacroDefinition) -> bool {
        let sources = &self.source.sources;
        !sources.path(sources.file(definition.name_loc)).to_string_lossy().starts_with('<')
    }

    /// Whether a fix may introduce this identifier: it is no keyword, and no macro that is known.
    #[doc(hidden)]
    pub fn is_available_name(&self, name: &str) -> bool {
        let keyword =
            cvet_frontend::preprocess_text(name, cvet_frontend::Language::CXX, &self.ast.interner);
        matches!(keyword.tokens[..], [word, _] if word.kind == TokenKind::Identifier)
            && !self.source.macros.iter().any(|it| self.ast.text(it.name) == name)
            && !["errno", "stdin", "stdout", "stderr", "linux", "unix", "restrict"].contains(&name)
    }

    /// The written `T(…)` or `T{…}` that a construction stands for.
    #[doc(hidden)]
    pub fn temporary(&self, construction: ExprId) -> Option<ExprId> {
        if matches!(&self[construction].kind, ExprKind::Construct(it) if it.is_temporary_object) {
            return Some(construction);
        }
        let cast = self.parent(self.dressed(construction))?.expr()?;
        matches!(self[cast].kind, ExprKind::Cast { style: CastStyle::Functional, .. })
            .then_some(cast)
    }

    #[doc(hidden)]
    pub fn is_bit_field(&self, id: ExprId) -> bool {
        let field = self.declaration(self.bare(id).into()).and_then(|it| self.ast.field(it));
        field.is_some_and(|it| it.bit_width.is_some())
    }

    /// Whether an argument means the same after it has gone through a forwarding reference.
    #[doc(hidden)]
    pub fn can_be_forwarded(&self, argument: ExprId) -> bool {
        let written = self.written(argument);
        let named =
            self.declaration(written.into()).filter(|_| self.ast.direct_callee(written).is_none());
        let is_overloadable = self.ast.is_function(self[written].ty);
        // Binding a reference needs a definition, which a constant in a class may lack.
        let is_undefined = named.is_some_and(|it| {
            self.ast.parent_record(it).is_some()
                && self.ast.variable(it).is_some_and(|it| it.definition.is_none())
        });
        let is_zero_as_pointer = self.ast.is_integral(self[written].ty)
            && self.expressions(argument).any(|it| self.is_null_pointer(it));
        self.token_kind(self[argument].span.start) != TokenKind::LBrace
            && !(self.is_bit_field(written)
                || is_overloadable
                || is_undefined
                || is_zero_as_pointer)
    }

    /// Makes a variable or parameter of class type a const reference.
    #[doc(hidden)]
    pub fn as_const_reference(&self, variable: DeclId) -> Option<Edits> {
        let decl = &self[variable];
        let has_bindings = !self.ast.variable(variable)?.bindings.is_empty();
        let type_end = match decl.name {
            _ if has_bindings => self.find_token(decl.span, TokenKind::LBracket)?,
            DeclName::Anonymous => {
                self.find_token(decl.span, TokenKind::Equal).unwrap_or(decl.span.end)
            }
            _ => decl.name_token,
        };
        let ty = Span::new(decl.span.start, type_end);
        let is_plain =
            |token| !matches!(self.token_kind(token), TokenKind::LParen | TokenKind::LBracket);
        (is_plain(ty.start) && is_plain(type_end - 1)).then_some(())?;
        let is_const = self.ast.type_of(variable).is_const();
        let constant = if is_const { Edits::default() } else { self.insert_before(ty, "const ") };
        Some(constant.and(self.insert_after(ty, "&")))
    }

    /// Whether control never goes on to the next statement.
    #[doc(hidden)]
    pub fn leaves(&self, statement: Node) -> bool {
        match (self.stmt_kind(statement), statement.expr().map(|it| self.bare(it))) {
            (Some(kind), _) => matches!(
                kind,
                StmtKind::Return(_)
                    | StmtKind::CoReturn(_)
                    | StmtKind::Break
                    | StmtKind::Continue
                    | StmtKind::Goto(_)
            ),
            (_, Some(id)) => {
                matches!(self[id].kind, ExprKind::Throw(_))
                    || self
                        .ast
                        .direct_callee(id)
                        .is_some_and(|it| self.ast.attribute(it, "noreturn").is_some())
            }
            _ => false,
        }
    }

    /// The text between two tokens that are written in the same file.
    #[doc(hidden)]
    pub fn gap(&self, after: u32, before: u32) -> Option<FileRange> {
        let sources = &self.source.sources;
        let start = self.token_range(self.token(after));
        let end = sources.position(sources.expansion_loc(self.token(before).loc));
        (start.file == end.file && start.end <= end.offset).then_some(FileRange {
            file: start.file,
            start: start.end,
            end: end.offset,
        })
    }
}
