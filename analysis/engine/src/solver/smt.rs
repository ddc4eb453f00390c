//! Translates assumptions to bit-vector formulas for Z3.

use std::sync::{Mutex, PoisonError};

use cvet_ir::BinaryOperator::{self, *};
use cvet_ir::Scalar;
use rustc_hash::FxHashMap;
use z3::ast::{BV, Bool};
use z3::{Config, Params, SatResult, Solver};

use super::{SetId, Term, Terms, Value, Verdict};

/// Holds every signed and unsigned 64-bit number, so comparisons need no types.
const WIDE: u32 = 65;
/// In Z3's own units of work, which do not depend on the machine.
const RESOURCE_LIMIT: u32 = 300_000;

/// Each query has a context of its own, so that its answer does not depend on earlier ones.
pub(super) fn solve(
    terms: &mut Terms,
    assumptions: &[(Value, SetId)],
    inputs: &[Value],
) -> Verdict {
    // The closure stays on this thread, but must look as if it could leave.
    let terms = Mutex::new(terms);
    z3::with_z3_config(&Config::new(), || {
        let terms: &Terms = terms.into_inner().unwrap_or_else(PoisonError::into_inner);
        let solver = Solver::new_for_logic("QF_BV").unwrap_or_default();
        let mut parameters = Params::new();
        parameters.set_u32("rlimit", RESOURCE_LIMIT);
        solver.set_params(&parameters);
        let mut encoder = Encoder { terms, encoded: FxHashMap::default() };
        for &(value, set) in assumptions {
            solver.assert(encoder.membership(value, set));
        }
        match solver.check() {
            SatResult::Unsat => Verdict::Impossible,
            SatResult::Unknown => Verdict::Possible(Vec::new()),
            SatResult::Sat => {
                let model = solver.get_model();
                let value_of = |&input: &Value| {
                    let bits = encoder.narrow(input, 64);
                    let bits = model.as_ref()?.eval(&bits, true)?.as_u64()?;
                    Some((input, terms.type_of(input)?.wrap(bits.into())))
                };
                Verdict::Possible(inputs.iter().filter_map(value_of).collect())
            }
        }
    })
}

struct Encoder<'a> {
    terms: &'a Terms,
    encoded: FxHashMap<Value, BV>,
}

fn width(ty: Scalar) -> u32 {
    u32::from(ty.bits).clamp(1, 64)
}

fn widen(bits: &BV, ty: Scalar) -> BV {
    let more = WIDE - bits.get_size();
    if ty.is_signed() { bits.sign_ext(more) } else { bits.zero_ext(more) }
}

fn constant(number: i128) -> BV {
    match i64::try_from(number) {
        Ok(signed) => BV::from_i64(signed, 64).sign_ext(1),
        Err(_) => BV::from_u64(number as u64, 64).zero_ext(1),
    }
}

impl Encoder<'_> {
    fn membership(&mut self, value: Value, set: SetId) -> Bool {
        let bits = self.wide(value);
        let (least, most) = (i128::from(i64::MIN), i128::from(u64::MAX));
        let intervals = self.terms[set].intervals().iter();
        let choices: Vec<Bool> = (intervals.filter(|it| it.0 <= most && it.1 >= least))
            .map(|&(low, high)| {
                let (low, high) = (constant(low.max(least)), constant(high.min(most)));
                Bool::and(&[bits.bvsge(&low), bits.bvsle(&high)])
            })
            .collect();
        Bool::or(&choices)
    }

    fn narrow(&mut self, value: Value, bits: u32) -> BV {
        self.wide(value).extract(bits - 1, 0)
    }

    fn wide(&mut self, value: Value) -> BV {
        if let Some(known) = self.encoded.get(&value) {
            return known.clone();
        }
        let pointer = self.terms.pointer_type();
        let bits = match self.terms[value] {
            Term::Integer(number) => constant(number),
            Term::Convert { value, ty } => widen(&self.narrow(value, width(ty)), ty),
            Term::Address { base, offset } => {
                let [base, offset] = [base, offset].map(|it| self.narrow(it, width(pointer)));
                widen(&base.bvadd(&offset), pointer)
            }
            Term::Binary { operator, left, right, .. } if operator.is_comparison() => {
                self.comparison(operator, left, right).ite(&constant(1), &constant(0))
            }
            Term::Binary { operator, left, right, ty } => {
                let [left, right] = [left, right].map(|it| self.narrow(it, width(ty)));
                widen(&arithmetic(operator, &left, &right, ty), ty)
            }
            _ => {
                let ty = self.terms.type_of(value).unwrap_or(pointer);
                let bits = if ty.max_value() == 1 && !ty.is_signed() { 1 } else { width(ty) };
                widen(&BV::new_const(format!("v{}", self.encoded.len()), bits), ty)
            }
        };
        self.encoded.insert(value, bits.clone());
        bits
    }

    fn comparison(&mut self, operator: BinaryOperator, left: Value, right: Value) -> Bool {
        let (left, right) = (self.wide(left), self.wide(right));
        match operator {
            Equal => left.eq(&right),
            Less => left.bvslt(&right),
            LessOrEqual => left.bvsle(&right),
            Greater => left.bvsgt(&right),
            GreaterOrEqual => left.bvsge(&right),
            _ => left.eq(&right).not(),
        }
    }
}

fn arithmetic(operator: BinaryOperator, left: &BV, right: &BV, ty: Scalar) -> BV {
    match operator {
        Add => left.bvadd(right),
        Subtract => left.bvsub(right),
        Multiply => left.bvmul(right),
        Divide if ty.is_signed() => left.bvsdiv(right),
        Divide => left.bvudiv(right),
        Remainder if ty.is_signed() => left.bvsrem(right),
        Remainder => left.bvurem(right),
        ShiftLeft => left.bvshl(right),
        ShiftRight if ty.is_signed() => left.bvashr(right),
        ShiftRight => left.bvlshr(right),
        And => left.bvand(right),
        Or => left.bvor(right),
        _ => left.bvxor(right),
    }
}
