//! Fields, and the pointers to functions that fields and globals hold, as other units know them.

use cvet_sema::ast::{DeclId, ExprId, ExprKind, Subobject, Type};

use super::Unit;
use crate::{Constant, Field, FieldId, FunctionId};

impl Unit<'_> {
    pub(super) fn is_hook(&self, ty: Type) -> bool {
        self.ast.pointee(ty).is_some_and(|target| self.ast.is_function(target))
    }

    pub(super) fn field(&mut self, field: DeclId) -> FieldId {
        if let Some(&known) = self.fields.get(&field) {
            return known;
        }
        let ast = self.ast;
        let owner = ast.parent_record(field).map(|record| ast.type_name(ast.type_of(record)));
        let link_name = format!("{}.{}", owner.unwrap_or_default(), ast.name_of(field)).into();
        let is_hook = self.is_hook(ast.type_of(field));
        let id = self.program.fields.alloc(Field { link_name, is_hook });
        self.fields.insert(field, id);
        id
    }

    /// Adds the functions that a constant initialiser names, with the fields that get them.
    pub(super) fn collect_functions(
        &mut self,
        initializer: ExprId,
        field: Option<DeclId>,
        into: &mut Vec<(Option<FieldId>, FunctionId)>,
    ) {
        let ast = self.ast;
        match &ast[ast.ignore_parens(initializer)].kind {
            ExprKind::InitList(list) => {
                for &(subobject, value) in &list.elements {
                    let field = if let Subobject::Field(it) = subobject { Some(it) } else { None };
                    self.collect_functions(value, field, into);
                }
            }
            _ if self.is_hook(ast[initializer].ty)
                && let Some(Constant::Function(function)) = self.constant_pointer(initializer) =>
            {
                into.push((field.map(|field| self.field(field)), function));
            }
            _ => {}
        }
    }
}
