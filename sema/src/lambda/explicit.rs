//! The captures that a lambda lists.

use cvet_frontend::syntax::{self as syn, CaptureMode};

use super::capture::Request;
use crate::ast::{DeclId, DeclName, Duration, Placeholder, TypeKind, VariableFlags};
use crate::error::{Problem, Res, fail};
use crate::names::Found;
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(super) fn capture_explicitly(
        &mut self,
        closure: DeclId,
        list: &[syn::Capture<'s>],
    ) -> Res<()> {
        let mut declared = Vec::new();
        for written in list {
            let one = |sema: &mut Self| sema.listed_capture(closure, written);
            let variables =
                if written.is_pack { self.expand(written.span, one)? } else { vec![one(self)?] };
            if let (Some(name), Some(_)) = (written.name, written.initializer) {
                declared.push((name.symbol, written.is_pack, variables));
            }
        }
        // No initialiser sees the names that the list declares.
        for (name, is_pack, variables) in declared {
            let variables: Vec<_> = variables.into_iter().flatten().collect();
            match variables[..] {
                [variable] if !is_pack => self.bind_name(name, variable),
                _ => self.bind_pack(name, variables),
            }
        }
        Ok(())
    }

    /// Gives the variable that is captured, or `None` for `this`.
    fn listed_capture(
        &mut self,
        closure: DeclId,
        written: &syn::Capture<'s>,
    ) -> Res<Option<DeclId>> {
        let mut request =
            Request { variable: None, mode: written.mode, is_implicit: false, span: written.span };
        if let Some(name) = written.name {
            if written.initializer.is_some() {
                return self.init_capture(closure, name, written, request).map(Some);
            }
            let Found::Value(variable) = self.lookup(&syn::Name::from_identifier(name))?.found
            else {
                return fail(written.span, Problem::Undeclared(DeclName::Identifier(name.symbol)));
            };
            request.variable = Some(variable);
        }
        self.capture(closure, request).map(|capture| capture.variable)
    }

    /// `name = value` declares a variable that has no storage but the closure's field.
    fn init_capture(
        &mut self,
        closure: DeclId,
        name: syn::Identifier,
        written: &syn::Capture<'s>,
        request: Request,
    ) -> Res<DeclId> {
        let mut ty = self.ast.types.intern(TypeKind::Placeholder(Placeholder::Auto));
        if written.mode == CaptureMode::ByReference {
            ty = self.ast.types.lvalue_reference(ty);
        }
        let init = self.lower_initializer(written.initializer)?;
        let variable = self.declare_variable(None, ty, init, written.span)?;
        let decl = &mut self.ast[variable];
        decl.name = DeclName::Identifier(name.symbol);
        (decl.name_token, decl.is_implicit) = (name.position, false);
        let initializer = self.ast.variable_mut(variable).and_then(|found| {
            found.flags |= VariableFlags::INIT_CAPTURE | VariableFlags::DEDUCED;
            found.duration = Duration::Automatic;
            found.initializer.take()
        });
        let Some(initializer) = initializer else { return fail(written.span, Problem::Poisoned) };
        let request = Request { variable: Some(variable), ..request };
        self.add_capture(closure, request, self.ast.type_of(variable), initializer);
        Ok(variable)
    }
}
