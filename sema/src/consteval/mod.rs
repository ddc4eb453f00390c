//! Constant evaluation: an interpreter over the typed AST.
//!
//! Objects are trees of [`Value`]s, and a pointer is an object with a path into it. Each
//! evaluation has storage of its own, as typing a body on demand may start another.
//!
//! The code is known to compile, so only under substitution is an expression held to the letter
//! of the standard. Elsewhere overflow wraps and addresses fold, as they do for GCC in C.

mod address;
mod bits;
mod call;
mod cast;
mod expression;
mod library;
mod lifetime;
mod memory;
mod numerics;
mod object;
mod operator;
mod statement;

use std::sync::Arc;

use cvet_frontend::Span;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ast::*;
use crate::error::{Problem, Res, fail};
use crate::sema::Sema;

/// For an expression that must be constant.
const REQUIRED_STEPS: u64 = 1 << 25;
/// For one that is only folded if it can be.
const OPTIONAL_STEPS: u64 = 1 << 16;
const CALL_DEPTH_LIMIT: usize = 512;
/// Of expressions and statements, in all evaluations under way.
const NESTING_LIMIT: u32 = 12_000;

#[derive(Default)]
pub(crate) struct State {
    /// The temporaries that constant variables refer to.
    temporaries: FxHashMap<ExprId, Value>,
    /// The variables that are being evaluated, or turned out not to be constant.
    unavailable: FxHashSet<DeclId>,
    /// By closure type.
    lambdas: FxHashMap<DeclId, Arc<Lambda>>,
    /// The results of calls from integers to an integer.
    calls: FxHashMap<(DeclId, Vec<i128>), i128>,
    nesting: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// The language needs a constant here.
    Required,
    /// The initialiser of a variable, which is evaluated at run time if it is not constant.
    Initializer,
    Folding,
}

struct Evaluator<'a, 's> {
    sema: &'a mut Sema<'s>,
    purpose: Purpose,
    is_strict: bool,
    steps: u64,
    /// What is being evaluated.
    span: Span,
    slots: Vec<memory::Slot>,
    free_slots: Vec<u32>,
    /// The objects with static storage whose lives began in this evaluation.
    statics: Vec<(Object, Value)>,
    frame: Frame,
    callers: Vec<Frame>,
    /// The objects that die at the end of a block, and of a full expression.
    variables: Vec<u32>,
    temporaries: Vec<u32>,
    opaque_values: Vec<(ExprId, Value)>,
    array_index: u64,
}

#[derive(Default)]
struct Frame {
    function: Option<DeclId>,
    this: Option<Address>,
    /// Where each variable is, or what it refers to.
    locals: Vec<(DeclId, Address)>,
    /// Where a result of class type goes.
    result: Option<Address>,
    returned: Value,
}

impl Sema<'_> {
    /// The value of a prvalue, or the address of a glvalue.
    pub(crate) fn evaluate(&mut self, expression: ExprId) -> Res<Value> {
        if self.ast[expression].category == Category::PrValue
            && let Some(value) = self.ast.fold_integer(expression)
        {
            return Ok(Value::Integer(value));
        }
        Evaluator::new(self, Purpose::Required).complete_value(expression)
    }

    pub(crate) fn evaluate_integer(&mut self, expression: ExprId) -> Res<i128> {
        match self.evaluate(expression)? {
            Value::Integer(value) => Ok(value),
            _ => fail(self.ast[expression].span, Problem::NotConstant("it is not an integer")),
        }
    }

    pub(crate) fn try_fold(&mut self, expression: ExprId) -> Option<i128> {
        self.ast.fold_integer(expression).or_else(|| {
            Evaluator::new(self, Purpose::Folding).complete_value(expression).ok()?.as_integer()
        })
    }

    /// Scalars are folded now, for later layers. Other objects wait until an evaluation reads them.
    pub(crate) fn fold_constant_variable(&mut self, variable: DeclId) {
        let first = self.ast.first_declaration(variable);
        let Some(declared) = self.ast.variable(variable) else { return };
        let Some(initializer) = declared.initializer else { return };
        if !self.ast.is_arithmetic(declared.ty) && self.ast.enum_of(declared.ty).is_none()
            || !self.is_usable_as_constant(variable)
        {
            return;
        }
        if let Some(value) = self.ast.fold_integer(initializer) {
            self.ast.constants.insert(first, Value::Integer(value));
        } else if declared.flags.contains(VariableFlags::CONSTEXPR) {
            if let Err(error) = self.evaluate_variable(first, initializer, Purpose::Required)
                && matches!(error.problem, Problem::LimitExceeded { .. })
            {
                self.report(error);
            }
        } else if declared.duration != Duration::Automatic {
            self.evaluate_variable(first, initializer, Purpose::Initializer).ok();
        }
    }

    fn is_usable_as_constant(&self, id: DeclId) -> bool {
        self.ast.variable(id).is_some_and(|variable| {
            let ty = variable.ty;
            !variable.flags.intersects(VariableFlags::PARAMETER | VariableFlags::INIT_CAPTURE)
                && (self.ast.is_reference(ty) || ty.is_const() && !ty.is_volatile())
                && !self.ast.has_attribute(id, cvet_frontend::sym::weak)
        })
    }

    /// Makes sure that `constant_value` has the variable's value.
    fn require_constant(&mut self, variable: DeclId, span: Span) -> Res<()> {
        if self.ast.constants.contains_key(&variable) {
            return Ok(());
        }
        let is_available =
            self.is_usable_as_constant(variable) && !self.evaluator.unavailable.contains(&variable);
        let initializer = if is_available { self.require_initializer(variable) } else { None };
        let Some(initializer) = initializer else {
            return fail(span, Problem::InvalidDecl("a constant expression cannot read", variable));
        };
        if self.ast.constants.contains_key(&variable) {
            return Ok(());
        }
        let is_constexpr =
            self.ast.variable(variable).is_some_and(|v| v.flags.contains(VariableFlags::CONSTEXPR));
        let purpose = if is_constexpr { Purpose::Required } else { Purpose::Initializer };
        let result = self.evaluate_variable(variable, initializer, purpose);
        if result.is_err() && !is_constexpr {
            self.evaluator.unavailable.insert(variable);
        }
        result
    }

    fn evaluate_variable(
        &mut self,
        variable: DeclId,
        initializer: ExprId,
        purpose: Purpose,
    ) -> Res<()> {
        self.evaluator.unavailable.insert(variable);
        let mut evaluator = Evaluator::new(self, purpose);
        evaluator.is_strict = false;
        let objects = evaluator.initialize_static(variable, initializer);
        self.evaluator.unavailable.remove(&variable);
        for (object, value) in objects? {
            match object {
                Object::Literal(temporary) => self.evaluator.temporaries.insert(temporary, value),
                _ => self.ast.constants.insert(variable, value),
            };
        }
        Ok(())
    }
}

impl<'a, 's> Evaluator<'a, 's> {
    fn new(sema: &'a mut Sema<'s>, purpose: Purpose) -> Self {
        Evaluator {
            is_strict: sema.context.is_substituting,
            sema,
            purpose,
            steps: 0,
            span: Span::default(),
            slots: Vec::new(),
            free_slots: Vec::new(),
            statics: Vec::new(),
            frame: Frame::default(),
            callers: Vec::new(),
            variables: Vec::new(),
            temporaries: Vec::new(),
            opaque_values: Vec::new(),
            array_index: 0,
        }
    }

    fn complete_value(&mut self, expression: ExprId) -> Res<Value> {
        let value = self.full_expression(|evaluator| evaluator.operand(expression))?;
        self.check_permanent(&value)?;
        Ok(value)
    }

    /// Gives the variable's value, and those of the temporaries whose lives it extends.
    fn initialize_static(
        &mut self,
        variable: DeclId,
        initializer: ExprId,
    ) -> Res<Vec<(Object, Value)>> {
        let address = self.add_static(Object::Declared(variable));
        self.full_expression(|evaluator| evaluator.initialize(&address, initializer))?;
        self.statics.iter().try_for_each(|(_, value)| self.check_permanent(value))?;
        Ok(std::mem::take(&mut self.statics))
    }

    /// A result may not point to storage that ends with the evaluation.
    fn check_permanent(&self, value: &Value) -> Res<()> {
        match value {
            Value::Address(address) if matches!(address.object, Object::Evaluated { .. }) => {
                self.refuse("it refers to a temporary")
            }
            Value::Record(parts) => parts.iter().try_for_each(|part| self.check_permanent(part)),
            Value::Union(Some(active)) => self.check_permanent(&active.1),
            Value::Array(array) => {
                array.elements.iter().try_for_each(|part| self.check_permanent(part))
            }
            _ => Ok(()),
        }
    }

    fn refuse<T>(&self, reason: &'static str) -> Res<T> {
        fail(self.span, Problem::NotConstant(reason))
    }

    fn charge(&mut self, steps: u64) -> Res<()> {
        let limit = if self.purpose == Purpose::Required { REQUIRED_STEPS } else { OPTIONAL_STEPS };
        self.steps = self.steps.saturating_add(steps);
        if self.steps > limit {
            return fail(
                self.span,
                Problem::LimitExceeded { what: "the work of constant evaluation", limit },
            );
        }
        Ok(())
    }

    /// Takes one step, one level deeper.
    fn step<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Res<T>) -> Res<T> {
        let outer = std::mem::replace(&mut self.span, span);
        self.charge(1)?;
        if self.sema.evaluator.nesting >= NESTING_LIMIT {
            let limit = NESTING_LIMIT.into();
            return fail(
                span,
                Problem::LimitExceeded { what: "the nesting of constant evaluation", limit },
            );
        }
        self.sema.evaluator.nesting += 1;
        let result = work(self);
        self.sema.evaluator.nesting -= 1;
        self.span = outer;
        result
    }
}
