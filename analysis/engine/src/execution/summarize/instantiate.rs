//! Computes a summary's expressions in the state of a caller.

use cvet_ir::{BitField, Scalar};
use smallvec::SmallVec;

use crate::execution::{CallEvent, Context};
use crate::solver::{IntegerSet, Term, Value};
use crate::summary::{Condition, Expr, Summary};

/// What the parameters and the symbols of a summary stand for at one call.
#[derive(Clone)]
pub(super) struct Binding {
    pub arguments: SmallVec<[Value; 6]>,
    pub symbols: SmallVec<[Value; 4]>,
}

/// The conditions that the caller's state does not decide.
#[derive(Default)]
pub(super) struct OpenConditions {
    pub known: SmallVec<[(Value, IntegerSet); 4]>,
    /// One is about something that the caller cannot name.
    pub has_others: bool,
}

impl Context<'_, '_> {
    /// `None` if the call does not fit the definition.
    pub(super) fn bind(
        &mut self,
        call: &CallEvent,
        summary: &Summary,
        is_variadic: bool,
    ) -> Option<Binding> {
        let named =
            summary.parameters.len().checked_sub(usize::from(call.result_address.is_some()))?;
        if call.arguments.len() < named || call.arguments.len() > named && !is_variadic {
            return None;
        }
        let values = call.arguments[..named].iter().copied().chain(call.result_address);
        let arguments = values.zip(&summary.parameters).map(|(value, &ty)| self.convert(value, ty));
        Some(Binding { arguments: arguments.collect(), symbols: SmallVec::new() })
    }

    /// The address that a load reads.
    pub(super) fn address_of(&mut self, binding: &Binding, load: &Expr) -> Option<Value> {
        let Expr::Load { object, offset, .. } = load else { return None };
        let object = self
            .instantiate(binding, object)
            .filter(|&it| it != Value::UNDEFINED && !self.is_null(it))?;
        let offset = self.integer((*offset).into());
        Some(self.offset_by(object, offset))
    }

    /// `None` for what is read through a bad pointer, or from a global that this unit lacks.
    pub(super) fn instantiate(&mut self, binding: &Binding, value: &Expr) -> Option<Value> {
        Some(match value {
            Expr::Undefined => Value::UNDEFINED,
            &Expr::Integer(number) => self.integer(number),
            &Expr::Parameter(index) => *binding.arguments.get(index as usize)?,
            &Expr::Symbol(index) => *binding.symbols.get(index as usize)?,
            Expr::Global(..) => {
                self.engine.terms.intern(Term::Global(self.engine.unit.find_global(value)?))
            }
            &Expr::Load { bit, ty, .. } => {
                let address = self.address_of(binding, value)?;
                let is_field = bit != 0 || !ty.bits.is_power_of_two() || ty.bits < 8;
                self.load_field(
                    address,
                    ty,
                    is_field.then_some(BitField { offset: bit, width: ty.bits as u8 }),
                )
            }
            Expr::Address(base, offset) => {
                let (base, offset) =
                    (self.instantiate(binding, base)?, self.instantiate(binding, offset)?);
                self.offset_by(base, offset)
            }
            Expr::Binary { operator, left, right, ty } => {
                let (left, right) =
                    (self.instantiate(binding, left)?, self.instantiate(binding, right)?);
                if operator.is_comparison() {
                    self.compare(*operator, left, right)
                } else {
                    self.binary(*operator, left, right, *ty)
                }
            }
            Expr::Convert(inner, ty) => {
                let inner = self.instantiate(binding, inner)?;
                self.convert(inner, *ty)
            }
        })
    }

    /// Like [`Context::instantiate`], with a new symbol for what cannot be had.
    pub(super) fn instantiate_or_havoc(
        &mut self,
        binding: &Binding,
        value: &Expr,
        ty: Scalar,
    ) -> Value {
        self.instantiate(binding, value).unwrap_or_else(|| {
            let symbol = self.fresh(ty);
            if matches!(value.base(), Expr::Global(..)) {
                self.assume(symbol, true);
            }
            symbol
        })
    }

    /// `None` if one of the conditions cannot hold.
    pub(super) fn open_conditions(
        &mut self,
        binding: &Binding,
        conditions: &[Condition],
    ) -> Option<OpenConditions> {
        let mut open = OpenConditions::default();
        for (value, set) in conditions {
            let Some(mut value) =
                self.instantiate(binding, value).filter(|&it| it != Value::UNDEFINED)
            else {
                open.has_others = true;
                continue;
            };
            if matches!(self.terms()[value], Term::Address { .. }) {
                self.trust_address(value);
                value = self.base(value);
            }
            let possible = self.possible(value);
            let allowed = possible.intersect(set);
            if allowed.is_empty() {
                return None;
            }
            if allowed != possible && !self.terms().is_object(value) {
                open.known.push((value, allowed));
            }
        }
        Some(open)
    }

    pub(super) fn assume_all(&mut self, open: &OpenConditions) -> bool {
        open.known.iter().all(|(value, set)| self.restrict(*value, set))
    }
}
