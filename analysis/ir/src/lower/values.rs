//! Scalar values, discarded values, and the expressions that pass a result through.

use cvet_sema::ast::{
    BinaryOperator, CastKind, Category, DeclId, DeclKind, ExprId, ExprKind, StmtId, StmtKind,
};

use super::builder::{Builder, integer, last_token};
use super::cleanups::Extent;
use super::places::Place;
use crate::{Operand, Scalar, SlotId};

/// Where the result of an expression goes.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Nowhere,
    Value(SlotId),
    /// The slot receives the address of a glvalue.
    Address(SlotId),
    /// The address of the object to initialise.
    Object(Operand),
}

impl Builder<'_, '_> {
    /// The value of a scalar expression. A glvalue is read, and an array or function decays.
    pub fn value(&mut self, expr: ExprId) -> Operand {
        let expr = self.ast.ignore_parens(expr);
        let (ty, span) = (self.ast[expr].ty, self.ast[expr].span);
        self.nested(span, |this| this.evaluate(expr)).unwrap_or(Operand::Unknown(self.scalar(ty)))
    }

    pub fn value_as(&mut self, expr: ExprId, ty: Scalar) -> Operand {
        let value = self.value(expr);
        self.convert(value, ty, self.ast[expr].span)
    }

    fn evaluate(&mut self, expr: ExprId) -> Operand {
        let ast = self.ast;
        let (ty, span) = (ast[expr].ty, ast[expr].span);
        let scalar = self.scalar(ty);
        if self.unit.is_object(ty) || ast.is_function(ty) {
            return self.address(expr);
        }
        if let ExprKind::DeclRef(decl) | ExprKind::Member { member: decl, .. } = ast[expr].kind
            && let Some(value) = self.named_constant(expr, decl)
        {
            return integer(value, scalar);
        }
        let is_glvalue = ast[expr].category != Category::PrValue;
        match ast[expr].kind {
            ExprKind::Error | ExprKind::Dependent(_) => self.opaque(scalar, span),
            ExprKind::Conditional { .. }
            | ExprKind::BinaryConditional { .. }
            | ExprKind::StmtExpr(_) => {
                let dest = self.temporary_slot(scalar, span);
                self.evaluate_into(
                    if ty.is_void() { Target::Nowhere } else { Target::Value(dest) },
                    expr,
                );
                if ty.is_void() { Operand::Unknown(scalar) } else { Operand::Slot(dest) }
            }
            ExprKind::Binary { operator: BinaryOperator::Comma, left, right, .. } => {
                self.discard(left);
                self.value(right)
            }
            ExprKind::Binary { operator: BinaryOperator::Assign, left, right, .. } => {
                self.assignment(left, right, span).1
            }
            ExprKind::CompoundAssign { .. } => self.compound_assignment(expr).1,
            ExprKind::Cast { kind: CastKind::NoOp, operand, .. }
            | ExprKind::DefaultArgument(operand) => self.value_as(operand, scalar),
            ExprKind::Member { .. }
            | ExprKind::Subscript { .. }
            | ExprKind::CompoundLiteral { .. } => self.read(expr),
            _ if is_glvalue => self.read(expr),
            ExprKind::Unary { operator, operand } => self.unary(expr, operator, operand),
            ExprKind::Binary { .. } => self.binary_chain(expr),
            ExprKind::Cast { kind, operand, .. } => self.cast(expr, kind, operand),
            _ => self.primary(expr, scalar),
        }
    }

    fn read(&mut self, expr: ExprId) -> Operand {
        let place = self.place(expr);
        self.load(place, self.scalar(self.ast[expr].ty), self.ast[expr].span)
    }

    /// An enumerator, or an integer constant that is not one of this function's variables.
    fn named_constant(&self, expr: ExprId, decl: DeclId) -> Option<i128> {
        let ast = self.ast;
        match &ast[decl].kind {
            DeclKind::Enumerator { value, .. } => Some(*value),
            DeclKind::Variable(variable) => {
                let ty = variable.ty;
                let is_fixed = ty.is_const() && !ty.is_volatile() && ast.int_kind(ty).is_some();
                let is_named = matches!(ast[expr].kind, ExprKind::DeclRef(_));
                let is_parameter =
                    variable.flags.contains(cvet_sema::ast::VariableFlags::PARAMETER);
                if !is_fixed || !is_named || is_parameter || self.storage.contains_key(&decl) {
                    return None;
                }
                ast.fold_integer(expr).filter(|_| ast.attribute(decl, "weak").is_none())
            }
            _ => None,
        }
    }

    fn primary(&mut self, expr: ExprId, scalar: Scalar) -> Operand {
        let ast = self.ast;
        let span = ast[expr].span;
        match ast[expr].kind {
            ExprKind::IntegerLiteral(value) | ExprKind::SizeOf { value: Some(value), .. } => {
                integer(value.into(), scalar)
            }
            ExprKind::CharacterLiteral(value) => integer(value.into(), scalar),
            ExprKind::BoolLiteral(value) => integer(value.into(), scalar),
            ExprKind::Computed { value, .. } => integer(value, scalar),
            ExprKind::NullLiteral | ExprKind::ZeroInit => integer(0, scalar),
            ExprKind::ArrayInitIndex => integer(self.array_index.into(), scalar),
            ExprKind::SizeOf { operand_type, .. } => self.size_of(operand_type, span),
            ExprKind::This { .. } => self.this_pointer(span),
            ExprKind::OpaqueValue(source) => match self.evaluated.get(&source) {
                Some(&value) => value,
                None => self.value(source),
            },
            ExprKind::DefaultInit(inner) => self.in_default_init(|this| this.value(inner)),
            ExprKind::Call { .. }
            | ExprKind::MemberCall { .. }
            | ExprKind::OperatorCall { .. }
            | ExprKind::Await(_) => self.call(expr, None),
            ExprKind::InitList(ref list) => match list.elements[..] {
                [] => integer(0, scalar),
                [(_, only)] if ast[only].ty.same_unqualified(ast[expr].ty) => self.value(only),
                _ => {
                    list.elements.iter().for_each(|&(_, element)| self.consume(element));
                    Operand::Unknown(scalar)
                }
            },
            ExprKind::VaArg(list) => self.va_arg(expr, list, None),
            ExprKind::New(ref new) => self.new_expression(new, span),
            ExprKind::Delete { operand, is_array, deallocator } => {
                self.delete_expression(operand, is_array, deallocator, span);
                Operand::Unknown(scalar)
            }
            ExprKind::Throw(operand) => {
                self.throw(operand, span);
                Operand::Unknown(scalar)
            }
            ExprKind::PseudoDestructorCall(object) => {
                self.discard(object);
                Operand::Unknown(scalar)
            }
            ExprKind::FloatingLiteral(value) => Operand::Float(value.to_bits(), scalar),
            ExprKind::ImaginaryLiteral(_)
            | ExprKind::AddressOfLabel(_)
            | ExprKind::TemplateValue(_)
            | ExprKind::DeclRef(_) => Operand::Unknown(scalar),
            _ => self.opaque(scalar, span),
        }
    }

    /// Evaluates an operand of something whose result is not tracked.
    pub fn consume(&mut self, expr: ExprId) {
        let value = self.value(expr);
        self.snapshot(value, self.ast[expr].span);
    }

    /// Evaluates an expression for its effects.
    pub fn discard(&mut self, expr: ExprId) {
        let ast = self.ast;
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            let expr = ast.ignore_parens(expr);
            match ast[expr].kind {
                ExprKind::Binary { operator: BinaryOperator::Comma, left, right, .. } => {
                    pending.extend([right, left]);
                }
                ExprKind::Cast { kind: CastKind::ToVoid, operand, .. } => pending.push(operand),
                ExprKind::Cast { kind: CastKind::LValueToRValue, operand, .. }
                    if matches!(ast[ast.ignore_parens(operand)].kind, ExprKind::DeclRef(_)) =>
                {
                    pending.push(operand);
                }
                _ => _ = self.nested(ast[expr].span, |this| this.discard_operand(expr)),
            }
        }
    }

    fn discard_operand(&mut self, expr: ExprId) {
        let ast = self.ast;
        match ast[expr].kind {
            ExprKind::Conditional { .. }
            | ExprKind::BinaryConditional { .. }
            | ExprKind::StmtExpr(_)
                if !self.unit.is_object(ast[expr].ty) =>
            {
                self.evaluate_into(Target::Nowhere, expr);
            }
            ExprKind::Binary { operator: BinaryOperator::And | BinaryOperator::Or, .. } => {
                self.discard_logical(expr);
            }
            ExprKind::Binary { operator: BinaryOperator::Assign, left, right, .. } => {
                self.assignment(left, right, ast[expr].span);
            }
            ExprKind::Unary { operator, operand } if super::operators::is_step(operator) => {
                self.step(super::operators::as_prefix(operator), operand, ast[expr].span);
            }
            ExprKind::DeclRef(_) => {
                if let Place::Slot(slot) = self.place(expr) {
                    self.body.slots[slot].may_be_unused = true;
                }
            }
            _ if ast[expr].category != Category::PrValue => _ = self.place(expr),
            _ if self.unit.is_object(ast[expr].ty) => _ = self.materialize(expr, Extent::Innermost),
            _ => _ = self.value(expr),
        }
    }

    /// Sends the result of an expression, or of whichever arm is chosen, to a target.
    pub fn evaluate_into(&mut self, target: Target, expr: ExprId) {
        let ast = self.ast;
        let expr = ast.ignore_parens(expr);
        let span = ast[expr].span;
        match (&ast[expr].kind, target) {
            (ExprKind::Conditional { .. } | ExprKind::BinaryConditional { .. }, _) => {
                self.nested(span, |this| this.forked(|this| this.conditional(target, expr)));
            }
            (&ExprKind::StmtExpr(body), _) => self.statement_expression(target, body),
            (ExprKind::Throw(_), _) | (_, Target::Nowhere) => self.discard(expr),
            (_, Target::Object(address)) => self.initialize(address, expr),
            (_, Target::Value(dest)) => {
                let value = self.value_as(expr, self.body.slots[dest].ty);
                self.define(dest, value, span);
            }
            (_, Target::Address(dest)) => {
                let address = self.address(expr);
                self.define(dest, address, span);
            }
        }
    }

    fn conditional(&mut self, target: Target, mut expr: ExprId) {
        let ast = self.ast;
        let join = self.new_block();
        loop {
            let (condition, then, otherwise) = match ast[expr].kind {
                ExprKind::Conditional { condition, then, otherwise } => {
                    (condition, then, otherwise)
                }
                ExprKind::BinaryConditional { common, condition, then, otherwise } => {
                    let is_value = ast[common].category == Category::PrValue;
                    let shared = if is_value { self.value(common) } else { self.address(common) };
                    self.evaluated.insert(common, shared);
                    (condition, then, otherwise)
                }
                _ => break,
            };
            let (if_true, if_false) = (self.new_block(), self.new_block());
            let kind = self.kind_of_operator(condition);
            self.branch(condition, if_true, if_false, kind);
            self.current = if_true;
            self.evaluate_into(target, then);
            self.leave_for(join, if_false);
            expr = ast.ignore_parens(otherwise);
        }
        self.evaluate_into(target, expr);
        self.fall_into(join);
    }

    fn statement_expression(&mut self, target: Target, body: StmtId) {
        let ast = self.ast;
        let statements = match &ast[body].kind {
            StmtKind::Compound(statements) => &statements[..],
            _ => std::slice::from_ref(&body),
        };
        let last = statements.iter().rposition(|&it| !matches!(ast[it].kind, StmtKind::Null));
        let Some(last) = last else { return };
        self.scoped(last_token(ast[body].span), |this| {
            statements[..last].iter().for_each(|&statement| this.statement(statement));
            let last = this.enter_labels(statements[last]);
            match (&ast[last].kind, target) {
                (&StmtKind::Expr(result), _) => {
                    this.full_expression(ast[last].span, |this| this.evaluate_into(target, result));
                }
                (_, Target::Value(dest) | Target::Address(dest)) => {
                    this.statement(last);
                    this.define(dest, Operand::Unknown(this.body.slots[dest].ty), ast[last].span);
                }
                _ => this.statement(last),
            }
        });
    }
}
