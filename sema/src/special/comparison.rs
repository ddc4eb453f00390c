//! Defaulted comparison operators ([class.compare]).

use cvet_frontend::Span;

use super::define::Pair;
use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::init::Init;
use crate::names::Found;
use crate::sema::Sema;

/// From the strongest to the weakest.
const CATEGORIES: [&str; 3] = ["strong_ordering", "weak_ordering", "partial_ordering"];

/// A defaulted comparison.
struct Comparison {
    operator: BinaryOperator,
    record: DeclId,
    result: Type,
}

impl Sema<'_> {
    /// A static member of a comparison category, such as `less`.
    pub(crate) fn ordering_constant(
        &mut self,
        category: Type,
        name: &str,
        span: Span,
    ) -> Res<ExprId> {
        let name = DeclName::Identifier(self.intern(name));
        if let Some(record) = self.ast.record_of(category)
            && let Found::Value(constant) = self.lookup_member(record, name, span)?
        {
            return self.build_reference(constant, span);
        }
        fail(span, Problem::InvalidType("not a comparison category:", category))
    }

    /// Deduces an `auto` result, and gives the comparisons that the function makes. Fails if it is
    /// deleted.
    pub(super) fn resolve_comparison(&mut self, function: DeclId) -> Res<Vec<ExprId>> {
        let span = self.name_span(function);
        let Comparison { operator, record, result } = self.comparison(function)?;
        if !matches!(operator, BinaryOperator::Equal | BinaryOperator::ThreeWay) {
            let objects = self.invented_pair(self.ast.type_of(record), span);
            return Ok(vec![self.secondary_comparison(operator, objects, span)?]);
        }
        let is_deduced = self.has_placeholder(result);
        let mut comparisons = Vec::new();
        for part in self.direct_parts(record) {
            if self.ast.is_reference(part.ty) || self.is_union_record(record) {
                return fail(span, Problem::Deleted(function));
            }
            let (left, right) = self.invented_pair(self.ast.innermost_element(part.ty), span);
            match self.build_binary(operator, left, right, span) {
                Ok(comparison) => comparisons.push(comparison),
                Err(error) if is_deduced || operator == BinaryOperator::Equal => return Err(error),
                Err(_) => {
                    comparisons.push(self.build_binary(
                        BinaryOperator::Equal,
                        left,
                        right,
                        span,
                    )?);
                    comparisons.push(self.build_binary(BinaryOperator::Less, left, right, span)?);
                }
            }
        }
        if is_deduced {
            let result = self.common_category(&comparisons, span)?;
            if let Some(signature) = self.ast.function_type(function) {
                let ty = self.ast.types.function(FunctionType { result, ..signature });
                if let Some(function) = self.ast.function_mut(function) {
                    function.ty = ty;
                    function.written_result = result;
                    function.flags -= FunctionFlags::DEDUCED_RESULT;
                }
            }
        }
        Ok(comparisons)
    }

    fn comparison(&self, function: DeclId) -> Res<Comparison> {
        let ast = &self.ast;
        if let DeclName::Operator(Operator::Binary(operator)) = ast[function].name
            && let Some(signature) = ast.function_type(ast.first_declaration(function))
            && let Some(&parameter) = ast.types.list(signature.parameters).first()
            && let Some(record) = ast.record_of(ast.non_reference(parameter))
        {
            return Ok(Comparison { operator, record, result: signature.result });
        }
        fail(self.name_span(function), Problem::InvalidDecl("cannot be defaulted:", function))
    }

    fn invented_pair(&mut self, ty: Type, span: Span) -> Pair {
        let reference = self.ast.types.lvalue_reference(ty.with(Qualifiers::CONST));
        (self.invented(reference, span), self.invented(reference, span))
    }

    fn common_category(&mut self, comparisons: &[ExprId], span: Span) -> Res<Type> {
        let categories = CATEGORIES.map(|name| match self.lookup_std(name) {
            Found::Type(category) => category,
            _ => Type::ERROR,
        });
        if categories.iter().any(|category| category.is_error()) {
            return fail(span, Problem::Invalid("a defaulted <=> needs the header <compare>"));
        }
        let mut weakest = 0;
        for &comparison in comparisons {
            let ty = self.ast[comparison].ty;
            match categories.iter().position(|category| category.same_unqualified(ty)) {
                Some(strength) => weakest = weakest.max(strength),
                None => return fail(span, Problem::InvalidType("not a comparison category:", ty)),
            }
        }
        Ok(categories[weakest])
    }

    /// `!=` in terms of `==`, or a relation in terms of `<=>`.
    fn secondary_comparison(
        &mut self,
        operator: BinaryOperator,
        (left, right): Pair,
        span: Span,
    ) -> Res<ExprId> {
        if operator == BinaryOperator::NotEqual {
            let equal = self.build_binary(BinaryOperator::Equal, left, right, span)?;
            return self.build_unary(UnaryOperator::Not, equal, span);
        }
        let order = self.build_binary(BinaryOperator::ThreeWay, left, right, span)?;
        self.compare_with_zero(operator, order, span)
    }

    fn compare_with_zero(
        &mut self,
        operator: BinaryOperator,
        order: ExprId,
        span: Span,
    ) -> Res<ExprId> {
        let zero =
            self.ast.add_expr(ExprKind::IntegerLiteral(0), Type::INT, Category::PrValue, span);
        self.build_binary(operator, order, zero, span)
    }

    pub(super) fn comparison_statements(
        &mut self,
        function: DeclId,
        span: Span,
    ) -> Res<Vec<StmtId>> {
        let Comparison { operator, record, result } = self.comparison(function)?;
        let (left, right) = if self.ast.function_flags(function).contains(FunctionFlags::METHOD) {
            (self.own_object(span)?, self.parameter_object(function, 0, span)?)
        } else {
            (self.parameter_object(function, 0, span)?, self.parameter_object(function, 1, span)?)
        };
        if !matches!(operator, BinaryOperator::Equal | BinaryOperator::ThreeWay) {
            let value = self.secondary_comparison(operator, (left, right), span)?;
            return Ok(vec![self.return_of(result, value, span)?]);
        }
        let mut statements = Vec::new();
        for part in self.direct_parts(record) {
            let parts = (self.access_part(left, part, span)?, self.access_part(right, part, span)?);
            statements.push(self.for_each_element(parts, span, &mut |sema, pair| {
                if operator == BinaryOperator::ThreeWay {
                    return sema.return_unless_equivalent(result, pair, span);
                }
                let differ = sema.secondary_comparison(BinaryOperator::NotEqual, pair, span)?;
                let answer = sema.truth(false, span);
                sema.return_if(differ, result, answer, span)
            })?);
        }
        let same = match operator {
            BinaryOperator::Equal => self.truth(true, span),
            _ => self.ordering_constant(result, "equivalent", span)?,
        };
        statements.push(self.return_of(result, same, span)?);
        Ok(statements)
    }

    fn return_unless_equivalent(
        &mut self,
        result: Type,
        (left, right): Pair,
        span: Span,
    ) -> Res<StmtId> {
        let mut statements = Vec::new();
        if let Ok(order) = self.build_binary(BinaryOperator::ThreeWay, left, right, span) {
            let variable = self.declare_variable(None, result, Init::Copy(order), span)?;
            statements.push(self.ast.add_stmt(StmtKind::Decl(vec![variable]), span));
            let order = self.build_reference(variable, span)?;
            let differ = self.compare_with_zero(BinaryOperator::NotEqual, order, span)?;
            statements.push(self.return_if(differ, result, order, span)?);
            return Ok(self.ast.add_stmt(StmtKind::Compound(statements), span));
        }
        // With no `<=>`, the order is made from `==` and `<`.
        for (name, smaller, larger) in [("less", left, right), ("greater", right, left)] {
            let holds = self.build_binary(BinaryOperator::Less, smaller, larger, span)?;
            let order = self.ordering_constant(result, name, span)?;
            statements.push(self.return_if(holds, result, order, span)?);
        }
        if let Ok(unordered) = self.ordering_constant(result, "unordered", span) {
            statements.push(self.return_of(result, unordered, span)?);
        }
        let differ = self.secondary_comparison(BinaryOperator::NotEqual, (left, right), span)?;
        let then = self.ast.add_stmt(StmtKind::Compound(statements), span);
        self.guarded(differ, then, span)
    }

    fn truth(&mut self, value: bool, span: Span) -> ExprId {
        self.ast.add_expr(ExprKind::BoolLiteral(value), Type::BOOL, Category::PrValue, span)
    }

    fn return_of(&mut self, result: Type, value: ExprId, span: Span) -> Res<StmtId> {
        let value = self.copy_initialize(result, value)?;
        Ok(self.ast.add_stmt(StmtKind::Return(Some(value)), span))
    }

    fn return_if(&mut self, test: ExprId, result: Type, value: ExprId, span: Span) -> Res<StmtId> {
        let then = self.return_of(result, value, span)?;
        self.guarded(test, then, span)
    }

    fn guarded(&mut self, test: ExprId, then: StmtId, span: Span) -> Res<StmtId> {
        let condition = Condition { declaration: None, value: self.condition(test)? };
        let kind =
            StmtKind::If { init: None, condition, then, otherwise: None, is_constexpr: false };
        Ok(self.ast.add_stmt(kind, span))
    }
}
