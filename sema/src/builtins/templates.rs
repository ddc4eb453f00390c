//! `__make_integer_seq` and `__type_pack_element`, which act as alias templates.

use cvet_frontend::builtins::{self, Builtin};
use cvet_frontend::{Span, Symbol};

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::names::fingerprint;
use crate::sema::Sema;

impl Sema<'_> {
    pub(crate) fn builtin_template(&mut self, name: Symbol) -> Option<DeclId> {
        let text = self.parser.interner.text(name);
        let Builtin::Template(which) = Builtin::named(text)? else { return None };
        let known = self.builtins.templates.iter().find(|entry| entry.0 == which);
        Some(known.map(|entry| entry.1).unwrap_or_else(|| {
            let payload = Template { kind: TemplateKind::Alias, specializations: Vec::new() };
            let template = self.implicit_decl(text, DeclKind::Template(payload));
            self.builtins.templates.push((which, template));
            template
        }))
    }

    pub(crate) fn as_builtin_template(&self, template: DeclId) -> Option<builtins::Template> {
        self.builtins.templates.iter().find(|entry| entry.1 == template).map(|entry| entry.0)
    }

    pub(crate) fn apply_builtin_template(
        &mut self,
        which: builtins::Template,
        arguments: &[TemplateArgument],
        span: Span,
    ) -> Res<Type> {
        use TemplateArgument::Integer;
        use builtins::Template::*;
        if arguments.iter().any(|&argument| self.ast.types.is_dependent_argument(argument)) {
            let hash = fingerprint(&(which as u8, arguments));
            return Ok(self.ast.types.intern(TypeKind::Dependent(hash)));
        }
        match (which, arguments) {
            (TypePackElement, &[Integer { value, .. }, ref types @ ..]) => {
                match usize::try_from(value).ok().and_then(|index| types.get(index)) {
                    Some(&TemplateArgument::Type(ty)) => Ok(ty),
                    _ => fail(span, Problem::Invalid("the pack has no type at this index")),
                }
            }
            (
                MakeIntegerSequence,
                &[template, TemplateArgument::Type(ty), Integer { value: count @ 0.., .. }],
            ) => {
                let mut written = vec![WrittenArgument::Resolved(TemplateArgument::Type(ty))];
                written.extend(self.integer_pack(count, ty, span)?);
                self.apply_template(template, &written, span)
            }
            _ => fail(span, Problem::Invalid("these arguments do not suit the built-in template")),
        }
    }
}
