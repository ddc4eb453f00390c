//! GNU C's nested functions. Each takes, after its own parameters, the addresses of the outer
//! variables that it uses.

use cvet_frontend::Span;
use cvet_sema::ast::{Ast, DeclId, Duration, ExprKind, FunctionFlags, Node};

use super::Unit;
use super::builder::Builder;
use super::variables::Storage;
use crate::{Argument, Function, Operand, Operation, Passing};

fn is_nested(ast: &Ast, function: DeclId) -> bool {
    ast.function_flags(function).contains(FunctionFlags::NESTED)
}

/// Those that the function names, or the nested functions that it mentions do.
fn outer_variables(ast: &Ast, function: DeclId) -> Vec<DeclId> {
    let (mut variables, mut functions) = (Vec::new(), vec![ast.first_declaration(function)]);
    let is_outer = |variable: DeclId| {
        ast.variable(variable).is_some_and(|it| it.duration == Duration::Automatic)
            && ast.ancestors(function).any(|outer| Some(outer) == ast[variable].parent)
    };
    let mut searched = 0;
    while let Some(&next) = functions.get(searched).filter(|&&it| is_nested(ast, it)) {
        searched += 1;
        for node in ast.function_definition(next).into_iter().flat_map(|it| ast.descendants(it)) {
            let Node::Expr(expr) = node else { continue };
            let ExprKind::DeclRef(named) = ast[expr].kind else { continue };
            if is_nested(ast, named) && !functions.contains(&named) {
                functions.push(named);
            } else if is_outer(named) && !variables.contains(&named) {
                variables.push(named);
            }
        }
    }
    variables
}

impl Unit<'_> {
    pub(super) fn add_outer_parameters(&mut self, function: &mut Function, decl: DeclId) {
        for variable in outer_variables(self.ast, decl) {
            function
                .parameters
                .push(self.pointer_parameter(self.ast.type_of(variable).unqualified()));
        }
    }
}

impl Builder<'_, '_> {
    pub fn receive_outer_variables(&mut self, function: DeclId) {
        let slots = self.body.parameters.iter().rev();
        for (variable, &slot) in outer_variables(self.ast, function).into_iter().rev().zip(slots) {
            self.storage.insert(variable, Storage::Indirect(slot));
        }
    }

    pub fn outer_arguments(&mut self, function: DeclId, span: Span) -> Vec<Argument> {
        let arguments = outer_variables(self.ast, function).into_iter().map(|variable| {
            let place = self.named_place(variable, self.ast.type_of(variable), span);
            Argument { value: self.address_of(place), passing: Passing::Pointer, span }
        });
        arguments.collect()
    }

    /// A call through the address cannot pass the outer variables, so they escape with it.
    pub fn function_address(&mut self, function: DeclId, span: Span) -> Operand {
        let id = self.unit.function(function);
        let operands: Vec<_> =
            self.outer_arguments(function, span).iter().map(|it| it.value).collect();
        if operands.is_empty() {
            return Operand::Function(id);
        }
        self.emit(Operation::Clobber { dests: Vec::new(), operands }, span);
        Operand::Unknown(self.pointer())
    }
}
