//! Whether a variable could be `const`.

use cvet_sema::ast::*;

use crate::{Node, Tree};

impl Tree<'_> {
    /// Whether some use may change the variable, move from it, or need it to be non-const.
    #[doc(hidden)]
    pub fn may_be_mutated(&self, variable: DeclId) -> bool {
        let bindings = self.ast.variable(variable).map_or(&[][..], |it| &it.bindings);
        // The hidden variable of bindings is used only to make them.
        let names = bindings.is_empty().then_some(&variable).into_iter().chain(bindings);
        names.flat_map(|&name| self.references(name)).any(|&it| self.needs_mutable(it))
    }

    /// Whether this use of an lvalue may change it, move from it, or need it to be non-const.
    #[doc(hidden)]
    pub fn needs_mutable(&self, mut id: ExprId) -> bool {
        while !self[id].ty.is_const() {
            let parent = match self.parent(id) {
                Some(Node::Expr(parent)) => parent,
                Some(Node::Decl(decl)) => return self.binds_mutably(decl, id),
                Some(node @ Node::Stmt(_)) => {
                    return matches!(
                        self.stmt_kind(node),
                        Some(StmtKind::Return(_) | StmtKind::Asm { .. })
                    );
                }
                _ => return true,
            };
            id = match self[parent].kind {
                ExprKind::Cast { kind: CastKind::LValueToRValue | CastKind::ToVoid, .. }
                | ExprKind::SizeOf { .. }
                | ExprKind::TypeId { .. } => return false,
                ExprKind::Member { member, .. } if self.ast.function(member).is_some() => {
                    return self.is_mutating_method(member);
                }
                ExprKind::Cast { kind: CastKind::ArrayToPointerDecay, .. }
                | ExprKind::Unary { operator: UnaryOperator::AddressOf, .. } => {
                    match self.parent_expression(parent) {
                        Some(outer) if matches!(self[outer].kind, ExprKind::Subscript { .. }) => {
                            outer
                        }
                        outer => {
                            let pointee = outer.and_then(|it| self.ast.pointee(self[it].ty));
                            let is_cast = outer
                                .is_some_and(|it| matches!(self[it].kind, ExprKind::Cast { .. }));
                            return !(is_cast && pointee.is_some_and(Type::is_const));
                        }
                    }
                }
                ExprKind::Paren(_)
                | ExprKind::Cast { .. }
                | ExprKind::Member { .. }
                | ExprKind::Conditional { .. }
                | ExprKind::Binary { operator: BinaryOperator::Comma, .. }
                    if self[parent].category == Category::LValue =>
                {
                    parent
                }
                _ => return self.is_passed_mutably(id, parent),
            };
        }
        false
    }

    #[doc(hidden)]
    pub fn is_mutating_method(&self, method: DeclId) -> bool {
        self.ast.function_flags(method).contains(FunctionFlags::METHOD)
            && !self.is_const_method(method)
    }

    fn binds_mutably(&self, decl: DeclId, value: ExprId) -> bool {
        let Some(referee) = self.ast.referee(self.ast.type_of(decl)) else { return true };
        let range_for = self.ancestors(decl).nth(1).filter(|&it| self.range(it) == Some(value));
        match range_for.and_then(|it| self.loop_variable(it)) {
            Some(element) => {
                let is_mutable =
                    self.ast.referee(self.ast.type_of(element)).is_some_and(|it| !it.is_const());
                let has_const_begin = self.ast.record_of(referee).is_none_or(|class| {
                    self.methods_named(class, "begin").any(|it| self.is_const_method(it))
                });
                is_mutable || !has_const_begin
            }
            None => !referee.is_const(),
        }
    }

    fn is_passed_mutably(&self, argument: ExprId, call: ExprId) -> bool {
        let parameters = self.arguments_with_parameters(call);
        match parameters.iter().find(|pair| pair.0 == argument) {
            Some(&(_, parameter)) => {
                self.ast.referee(self.ast.type_of(parameter)).is_some_and(|it| !it.is_const())
            }
            None => match self[call].kind {
                ExprKind::OperatorCall { function, .. } => self.is_mutating_method(function),
                _ => true,
            },
        }
    }
}
