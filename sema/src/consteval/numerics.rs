//! The builtins that count bits, check for overflow and do mathematics.

use std::num::FpCategory;

use super::Evaluator;
use crate::ast::*;
use crate::error::Res;

const FLOATING_SUFFIXES: [&str; 11] =
    ["", "f", "l", "q", "f16", "f16b", "f32", "f64", "f128", "f32x", "f64x"];

impl Evaluator<'_, '_> {
    pub(super) fn numeric_function(
        &mut self,
        name: &str,
        arguments: &[ExprId],
        ty: Type,
    ) -> Res<Option<Value>> {
        if let (Some((operation, _)), &[left, right, result]) =
            (name.split_once("_overflow"), arguments)
        {
            return self
                .checked_operation(operation, [left, right, result], !name.ends_with("_p"))
                .map(Some);
        }
        if let ("fpclassify", &[nan, infinite, normal, subnormal, zero, number]) = (name, arguments)
        {
            let chosen = match self.category(number)? {
                FpCategory::Nan => nan,
                FpCategory::Infinite => infinite,
                FpCategory::Normal => normal,
                FpCategory::Subnormal => subnormal,
                FpCategory::Zero => zero,
            };
            return self.value(chosen).map(Some);
        }
        if let ("isnormal", &[number]) = (name, arguments) {
            return Ok(Some(Value::Integer((self.category(number)? == FpCategory::Normal).into())));
        }
        let ast = &self.sema.ast;
        if let ("elementwise_add_sat" | "elementwise_sub_sat", &[left, right], Some(kind)) =
            (name, arguments, ast.int_kind(ty))
        {
            let highest =
                (u128::MAX >> (128 - ast.int_width(kind) + u32::from(ast.is_signed(kind)))) as i128;
            let lowest = if ast.is_signed(kind) { -highest - 1 } else { 0 };
            let (left, right) = (self.integer(left)?, self.integer(right)?);
            let exact = if name.contains("add") {
                left.saturating_add(right)
            } else {
                left.saturating_sub(right)
            };
            return Ok(Some(Value::Integer(exact.max(lowest).min(if highest < 0 {
                i128::MAX
            } else {
                highest
            }))));
        }
        if let &[argument, ref fallback @ ..] = arguments
            && let Some(kind) = ast.int_kind(ast[argument].ty)
            && let Some(function) = integer_function(name)
        {
            let width = ast.int_width(kind);
            return match function(self.integer(argument)?, width) {
                Some(value) => Ok(Some(Value::Integer(self.sema.ast.wrap_integer(value, ty)))),
                None if let &[fallback] = fallback => self.value(fallback).map(Some),
                None => self.refuse("the result of a builtin is undefined"),
            };
        }
        let mut stems = FLOATING_SUFFIXES.iter().filter_map(|suffix| name.strip_suffix(suffix));
        let Some(function) = stems.find_map(floating_function) else { return Ok(None) };
        let mut numbers = [0.0; 2];
        for (number, &argument) in numbers.iter_mut().zip(arguments) {
            if !self.sema.ast.is_pointer(self.sema.ast[argument].ty) {
                *number = self.number(argument)?;
            }
        }
        self.convert(Value::Float(function(numbers[0], numbers[1])), Type::DOUBLE, ty).map(Some)
    }

    fn number(&mut self, argument: ExprId) -> Res<f64> {
        match self.value(argument)? {
            Value::Float(number) => Ok(number),
            Value::Integer(number) => Ok(number as f64),
            _ => self.refuse("the operands are not numbers"),
        }
    }

    fn category(&mut self, argument: ExprId) -> Res<FpCategory> {
        let number = self.number(argument)?;
        let is_single = self.sema.ast.size_of(self.sema.ast[argument].ty) == Some(4);
        Ok(if is_single { (number as f32).classify() } else { number.classify() })
    }

    fn checked_operation(
        &mut self,
        operation: &str,
        [left, right, result]: [ExprId; 3],
        stores: bool,
    ) -> Res<Value> {
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        let (exact, overflows) = match operation {
            _ if operation.contains("add") => left.overflowing_add(right),
            _ if operation.contains("sub") => left.overflowing_sub(right),
            _ => left.overflowing_mul(right),
        };
        let ast = &self.sema.ast;
        let wrapped =
            ast.wrap_integer(exact, ast.pointee(ast[result].ty).unwrap_or(ast[result].ty));
        if stores {
            let address = self.object_of(result, true)?;
            self.write(&address, Value::Integer(wrapped))?;
        }
        Ok(Value::Integer((overflows || wrapped != exact).into()))
    }
}

/// The function takes a value and its width.
fn integer_function(name: &str) -> Option<fn(i128, u32) -> Option<i128>> {
    fn leading_zeros(value: i128, width: u32) -> i128 {
        (wrap_to_width(value, width, false).leading_zeros() - (128 - width)).into()
    }
    Some(match name.trim_end_matches(['l', 'g']) {
        "clz" => |value, width| (value != 0).then(|| leading_zeros(value, width)),
        "ctz" => |value, _| (value != 0).then(|| value.trailing_zeros().into()),
        "ffs" => |value, _| Some(if value == 0 { 0 } else { (value.trailing_zeros() + 1).into() }),
        "popcount" => |value, _| Some(value.count_ones().into()),
        "parity" => |value, _| Some((value.count_ones() & 1).into()),
        "clrsb" => |value, width| {
            let signed = wrap_to_width(value, width, true);
            Some(leading_zeros(if signed < 0 { !signed } else { signed }, width) - 1)
        },
        "abs" | "labs" | "llabs" | "imaxabs" => |value, _| value.checked_abs(),
        "bswap16" | "bswap32" | "bswap64" | "bswap128" => {
            |value, width| Some(((value as u128).swap_bytes() >> (128 - width)) as i128)
        }
        "bitreverse8" | "bitreverse16" | "bitreverse32" | "bitreverse64" => {
            |value, width| Some(((value as u128).reverse_bits() >> (128 - width)) as i128)
        }
        _ => return None,
    })
}

/// Missing arguments are zero, and a truth is 0 or 1.
fn floating_function(name: &str) -> Option<fn(f64, f64) -> f64> {
    Some(match name {
        "inf" | "huge_val" => |_, _| f64::INFINITY,
        "nan" | "nans" => |_, _| f64::NAN,
        "isnan" => |x, _| x.is_nan().into(),
        "isinf" => |x, _| x.is_infinite().into(),
        "isinf_sign" => |x, _| if x.is_infinite() { x.signum() } else { 0.0 },
        "isfinite" | "finite" => |x, _| x.is_finite().into(),
        "signbit" => |x, _| x.is_sign_negative().into(),
        "isgreater" => |x, y| (x > y).into(),
        "isgreaterequal" => |x, y| (x >= y).into(),
        "isless" => |x, y| (x < y).into(),
        "islessequal" => |x, y| (x <= y).into(),
        "islessgreater" => |x, y| x.partial_cmp(&y).is_some_and(|order| order.is_ne()).into(),
        "isunordered" => |x, y| x.partial_cmp(&y).is_none().into(),
        "fabs" => |x, _| x.abs(),
        "floor" => |x, _| x.floor(),
        "ceil" => |x, _| x.ceil(),
        "trunc" => |x, _| x.trunc(),
        "round" | "lround" | "llround" => |x, _| x.round(),
        "rint" | "lrint" | "llrint" | "nearbyint" | "roundeven" => |x, _| x.round_ties_even(),
        "sqrt" => |x, _| x.sqrt(),
        "cbrt" => |x, _| x.cbrt(),
        "exp" => |x, _| x.exp(),
        "exp2" => |x, _| x.exp2(),
        "expm1" => |x, _| x.exp_m1(),
        "log" => |x, _| x.ln(),
        "log2" => |x, _| x.log2(),
        "log10" => |x, _| x.log10(),
        "log1p" => |x, _| x.ln_1p(),
        "logb" | "ilogb" => |x, _| x.abs().log2().floor(),
        "sin" => |x, _| x.sin(),
        "cos" => |x, _| x.cos(),
        "tan" => |x, _| x.tan(),
        "asin" => |x, _| x.asin(),
        "acos" => |x, _| x.acos(),
        "atan" => |x, _| x.atan(),
        "sinh" => |x, _| x.sinh(),
        "cosh" => |x, _| x.cosh(),
        "tanh" => |x, _| x.tanh(),
        "atan2" => f64::atan2,
        "pow" | "powi" => f64::powf,
        "hypot" => f64::hypot,
        "copysign" => f64::copysign,
        "fmax" => f64::max,
        "fmin" => f64::min,
        "fmod" => |x, y| x % y,
        "ldexp" | "scalbn" | "scalbln" => |x, exponent| x * exponent.exp2(),
        _ => return None,
    })
}
