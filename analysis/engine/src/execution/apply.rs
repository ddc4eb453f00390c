//! Carries out a call as its model says.

mod cases;
mod errno;
mod formats;
mod operators;
mod ownership;
mod roles;

use cvet_ir::{BinaryOperator, Callee, Function, FunctionFlags, Operand, Passing, Scalar};
use smallvec::SmallVec;

use super::invalidate::Exposure;
use super::memory::fingerprint;
use super::store::Bits;
use super::{CallEvent, Context, Events, Fact, MemoryAccess, Region, Release, Status};
use crate::models::{
    self, Action, Amount, ArgumentModel, Contents, Effects, Family, Purity, ResourceUse, Returns,
    Source,
};
use crate::solver::{IntegerSet, Value};

/// The subject replaced `old` by reallocation. If the subject turns out null, `old` is still valid.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Reallocated {
    pub old: Value,
    pub old_status: Status,
    pub family: Family,
    pub size: Option<Value>,
}

impl Fact for Reallocated {
    fn values(&self) -> Vec<Value> {
        std::iter::once(self.old).chain(self.size).collect()
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

fn returns_twice(function: &Function) -> bool {
    function.flags.contains(FunctionFlags::RETURNS_TWICE) || function.name.ends_with("setjmp")
}

impl Context<'_, '_> {
    /// The value of an amount in a call.
    pub fn amount(&mut self, call: &CallEvent, amount: Amount) -> Option<Value> {
        let ty = self.program().size_type();
        let value = match amount {
            Amount::Constant(number) => self.integer(number.into()),
            Amount::Argument(index) => call.argument(index)?,
            Amount::Product(first, second) => {
                let (first, second) = (
                    self.convert(call.argument(first)?, ty),
                    self.convert(call.argument(second)?, ty),
                );
                self.binary(BinaryOperator::Multiply, first, second, ty)
            }
            Amount::Scaled(index, factor) => {
                let count = self.convert(call.argument(index)?, ty);
                let factor = self.integer(ty.wrap(factor.into()));
                self.binary(BinaryOperator::Multiply, count, factor, ty)
            }
        };
        (value != Value::UNDEFINED).then_some(value)
    }

    /// Does what the engine does for a call that is not inlined. A checker that evaluates a call
    /// only in part can leave the rest to this.
    pub fn apply_model(&mut self, call: &CallEvent) {
        let model = call.model;
        let mut exposures = SmallVec::<[Exposure; 6]>::new();
        if let Some(Action::Checked(operation)) = model.action
            && self.compute_checked(call, operation)
        {
            return;
        }
        let (renewal, scan) = (self.plan_renewal(call), self.plan_scan(call));
        let embedded = self.take_embedded(call);
        for index in 0..call.arguments.len() {
            exposures.extend(self.use_argument(call, index, model.argument(index)));
        }
        self.assume_return(call);
        if self.is_stopped() {
            return;
        }
        let result_type = call.call.dest.map(|dest| self.body().slots[dest].ty);
        if let Some(ty) = result_type.filter(|_| model.purity != Purity::Impure) {
            self.state.result = Some(self.pure_result(call, &exposures, ty));
        }
        if let Some(written) = self.act_exactly(call) {
            exposures.retain(|exposure| !written.contains(&exposure.pointer));
        }
        exposures.extend(self.attached_exposures(call));
        self.expose(&exposures, model.writes_globals);
        if let (Some(address), Some((_, size))) = (call.result_address, call.call.result_address) {
            self.invalidate(address, Some(size));
        }
        embedded.into_iter().for_each(|embedded| self.return_embedded(call, embedded));
        self.store_printed_counts(call);
        for index in 0..call.arguments.len() {
            model.argument(index).into_iter().for_each(|it| self.play_roles(call, index, it));
        }
        let ty = result_type.unwrap_or(match model.returns {
            Returns::Resource { family: Family::Descriptor, .. } => Scalar::INT,
            _ => self.terms().pointer_type(),
        });
        let is_nullable =
            model.contract().is_nullable && result_type.is_some_and(Scalar::is_pointer);
        if is_nullable {
            self.fork(|cx| cx.set_result(Value::ZERO));
        }
        self.make_result(call, ty);
        if let Some(result) = self.result().filter(|_| is_nullable) {
            self.assume(result, true);
        }
        for index in 0..call.arguments.len() {
            if let Some(ResourceUse::Releases(family)) =
                model.argument(index).and_then(|it| it.resource)
            {
                self.release_argument(call, index, family);
            }
        }
        self.rule_out_printing_error(call);
        self.split_by_outcome(call, ty);
        renewal.into_iter().for_each(|renewal| self.renew(call, renewal));
        scan.into_iter().for_each(|scan| self.finish_scan(call, &scan));
        if returns_twice(call.function)
            && let Some(result) = self.result()
        {
            // Before the second return, the code that follows has run and done anything.
            self.fork(|cx| {
                cx.assume(result, true);
                cx.forget_memory();
            });
            self.assume(result, false);
        }
    }

    /// Tells the checkers of what the callee reads and writes, and gives what it may change.
    fn use_argument(
        &mut self,
        call: &CallEvent,
        index: usize,
        described: Option<&ArgumentModel>,
    ) -> Option<Exposure> {
        let (argument, value) = (call.call.arguments[index], call.arguments[index]);
        // A pointer to a function may have been cast, so the function's own parameter counts.
        let declared = call.function.parameters.get(index).map(|parameter| parameter.passing);
        let is_const = matches!(call.call.callee, Callee::Indirect(_))
            && declared == Some(Passing::ConstPointer);
        let mut effects = match described {
            Some(described) => described.effects - described.conditional,
            None => call
                .model
                .effects(index, if is_const { Passing::ConstPointer } else { argument.passing }),
        };
        let size = described.and_then(|it| it.size).and_then(|size| self.amount(call, size));
        let is_certain = call.model.source == Source::Table && argument.passing != Passing::Value;
        if is_certain && !self.is_null(value) && size.is_none_or(|size| !self.is_null(size)) {
            let writes =
                Effects::WRITES | if size.is_some() { Effects::empty() } else { Effects::NONNULL };
            for (effect, is_write) in [(Effects::READS, false), (writes, true)] {
                if effects.contains(effect) {
                    let (operand, span) = (argument.value, argument.span);
                    let access = MemoryAccess {
                        is_write,
                        address: value,
                        operand,
                        size,
                        stored: None,
                        call: Some((call, index)),
                        span,
                    };
                    self.notify(Events::ACCESS, |checker, cx| checker.access(cx, &access));
                }
            }
        }
        let is_released =
            described.is_some_and(|it| matches!(it.resource, Some(ResourceUse::Releases(_))));
        if effects.contains(Effects::MAY_RELEASE) && !is_released {
            effects |= Effects::KEEPS;
        }
        // Only C programs are in the habit of leaving const pointers to their owner.
        let is_unknown = described.is_none() && call.model.source == Source::Prototype;
        if is_unknown
            && self
                .resource(value)
                .is_some_and(|it| matches!(it.family, Family::New | Family::NewArray))
        {
            effects |= Effects::KEEPS;
        }
        if is_unknown
            && self.resource(value).is_some_and(|it| it.family == Family::Descriptor)
            && models::borrows_descriptors(self.program(), call.function)
        {
            return None;
        }
        self.terms().type_of(self.base(value))?;
        if argument.passing == Passing::Value {
            return Some(self.exposure(value, None, effects & Effects::KEEPS));
        }
        // From a field, C code finds its way to the object around it.
        if is_unknown
            && !self.program().is_cpp
            && !call.function.flags.contains(FunctionFlags::SYSTEM)
        {
            self.expose(&[self.exposure(value, None, effects & Effects::KEEPS_CONTENTS)], false);
        }
        Some(Exposure { pointer: value, bits: self.exposed_bits(call, index, size), effects })
    }

    /// The part of an object that a callee is taken to stay within.
    fn exposed_bits(&self, call: &CallEvent, index: usize, size: Option<Value>) -> Bits {
        let (argument, pointer) = (call.call.arguments[index], call.arguments[index]);
        let is_library = call.model.source == Source::Table
            || call.function.flags.contains(FunctionFlags::SYSTEM);
        let is_cpp = self.program().is_cpp;
        // A short array at the end of an allocation is often longer than declared.
        let may_be_flexible = |size: u64| {
            size == 0 || size <= 8 && !is_cpp && matches!(self.region(pointer), Region::Allocated)
        };
        let field = self.engine.current().plan.field_size(self.body(), argument.value);
        let field =
            field.filter(|&size| !may_be_flexible(size) && (is_library || is_cpp || size <= 8));
        let is_object = !matches!(argument.passing, Passing::Pointer | Passing::ConstPointer)
            || index == 0 && call.function.flags.contains(FunctionFlags::HAS_THIS);
        let declared = call.function.parameters.get(index).filter(|_| {
            is_library && is_object && !call.function.flags.contains(FunctionFlags::VIRTUAL)
        });
        let declared = declared.and_then(|parameter| self.program().types[parameter.ty].size);
        let stated = size.map(|size| self.bounds(size));
        let length = match (stated, field.or(declared)) {
            (Some((low, high)), _) if low == high => high,
            (Some((_, high)), Some(field)) => high.min(field.into()),
            (Some((_, high)), None) => high,
            (None, Some(field)) => field.into(),
            (None, None) if call.model.source == Source::Table => i64::MAX.into(),
            (None, None) => return Bits::ALL,
        };
        self.place(pointer, length).bits
    }

    /// Copies or fills memory if the size is known, and gives the pointers that this covers.
    fn act_exactly(&mut self, call: &CallEvent) -> Option<[Value; 2]> {
        let length = |cx: &Self, size| u64::try_from(cx.constant(call.argument(size)?)?).ok();
        match call.model.action? {
            Action::Copy { to, from, size } => {
                let (to, from) = (call.argument(to)?, call.argument(from)?);
                let Some(length) = length(self, size) else {
                    self.expose(&[self.exposure(from, None, Effects::KEEPS_CONTENTS)], false);
                    return None;
                };
                self.forget_facts_within(self.base(to), Some(self.place(to, length.into()).bits));
                self.copy_memory(to, from, length);
                Some([to, from])
            }
            Action::Fill { to, byte, size } => {
                let (to, size) =
                    (call.argument(to)?, call.argument(size).map(|value| (size, value))?);
                let byte = byte.map_or(Some(0), |byte| self.constant(call.argument(byte)?))? as u8;
                let is_whole = self.offset(to) == Value::ZERO && self.extent(to) == Some(size.1);
                let length = if is_whole { u64::MAX } else { length(self, size.0)? };
                self.forget_facts_within(self.base(to), Some(self.place(to, length.into()).bits));
                self.set_bytes(to, byte, length);
                Some([to, to])
            }
            Action::CloseAll(family) => {
                self.close_all(family);
                None
            }
            _ => None,
        }
    }

    pub(super) fn pure_result(
        &mut self,
        call: &CallEvent,
        exposures: &[Exposure],
        ty: Scalar,
    ) -> Value {
        let is_pointer =
            |it: &&Exposure| self.terms().type_of(it.pointer).is_some_and(Scalar::is_pointer);
        let pointers: SmallVec<[Exposure; 4]> =
            exposures.iter().filter(is_pointer).copied().collect();
        let memory = self.fingerprint_memory(&pointers, call.model.purity == Purity::ReadsGlobals);
        let operation = fingerprint((
            &call.function.qualified_name,
            call.function.span,
            call.arguments,
            memory,
        ));
        let operands = [0, 1].map(|index| call.argument(index).unwrap_or(Value::ZERO));
        self.engine.terms.applied(operation, operands, ty)
    }

    /// A result of which only the declaration says anything.
    pub(super) fn unknown_result(&mut self, function: &Function, ty: Scalar) -> Value {
        let value = self.state.result.unwrap_or_else(|| self.fresh(ty));
        let is_reference = |passing| {
            matches!(
                passing,
                Passing::Reference | Passing::ConstReference | Passing::RvalueReference
            )
        };
        if function.result.as_ref().is_some_and(|it| it.is_nonnull || is_reference(it.passing)) {
            self.assume(value, true);
        }
        value
    }

    fn make_result(&mut self, call: &CallEvent, ty: Scalar) {
        let model = call.model;
        let value = match model.returns {
            Returns::Resource { family, size, contents }
                if ty.is_pointer() == (family != Family::Descriptor) =>
            {
                self.new_resource(call, family, size, contents)
            }
            _ if call.call.dest.is_none() => return,
            Returns::Argument(index) if !model.may_be_null && index < call.arguments.len() => {
                call.arguments[index]
            }
            // Success, which has a path of its own, gives the argument.
            Returns::Argument(_) if cases::has_outcomes(model) => self.fresh(ty),
            Returns::Errno => self.errno_address(),
            Returns::DescriptorOf(index) if index < call.arguments.len() => {
                self.descriptor_of(call.arguments[index])
            }
            Returns::Borrowed(owner) if ty.is_pointer() => self.borrowed_result(call, owner, ty),
            _ if model.action == Some(Action::IsConstant) => {
                let number = call.argument(0).and_then(|it| self.terms().as_integer(it));
                self.integer(number.is_some().into())
            }
            Returns::Argument(index) | Returns::Within(index) if index < call.arguments.len() => {
                self.pointer_into(call, call.arguments[index])
            }
            Returns::Range(Some(Amount::Constant(low)), Some(Amount::Constant(high)))
                if low == high =>
            {
                self.integer(low.into())
            }
            _ => self.unknown_result(call.function, ty),
        };
        match model.returns {
            Returns::NonNull => _ = self.assume(value, true),
            Returns::Range(low, high) if ty.is_integer() => {
                for (bound, operator) in
                    [(low, BinaryOperator::GreaterOrEqual), (high, BinaryOperator::LessOrEqual)]
                {
                    if let Some(bound) = bound.and_then(|bound| self.amount(call, bound)) {
                        let holds = self.compare(operator, value, bound);
                        // A declaration with other types than the library's must not end the path.
                        if self.truth(holds).is_none() {
                            self.assume(holds, true);
                        }
                    }
                }
            }
            _ => {}
        }

        self.state.result = Some(value);
        if let Some(Action::Count(count)) = model.action {
            self.count_bits(call, count);
        }
    }

    fn borrowed_result(&mut self, call: &CallEvent, owner: Option<usize>, ty: Scalar) -> Value {
        let pointer = self.unknown_result(call.function, ty);
        if !call.model.may_be_null {
            self.assume(pointer, true);
        }
        self.set_status(pointer, Family::Borrowed, Status::Escaped);
        self.note(pointer, "The library lends this memory");
        if let Some(owner) = owner.and_then(|index| call.argument(index)) {
            self.make_part(pointer, owner, false);
        }
        pointer
    }

    /// A search in an object that the path has made goes both ways. Any other result that may be
    /// null is a symbol of its own, which costs no second path.
    fn pointer_into(&mut self, call: &CallEvent, pointer: Value) -> Value {
        if call.model.may_be_null {
            if !matches!(self.region(pointer), Region::Stack { .. } | Region::Allocated) {
                self.invalidate_on_result(call, pointer);
                let found = self.unknown_result(call.function, self.terms().pointer_type());
                self.make_part(found, pointer, false);
                return found;
            }
            self.fork(|cx| cx.set_result(Value::ZERO));
            if matches!(call.model.returns, Returns::Argument(_)) {
                return pointer;
            }
        }
        self.somewhere_after(pointer)
    }

    fn somewhere_after(&mut self, pointer: Value) -> Value {
        let distance = self.fresh(Scalar::OFFSET);
        self.restrict(distance, &IntegerSet::between(0, i32::MAX.into()));
        self.offset_by(pointer, distance)
    }

    /// The program may write the object through the result, so what it holds is no longer sure.
    fn invalidate_on_result(&mut self, call: &CallEvent, pointer: Value) {
        if matches!(call.model.returns, Returns::Within(_))
            && self.state.store.get(self.base(pointer)).is_some()
        {
            self.expose(
                &[Exposure {
                    pointer,
                    bits: self.exposed_bits(call, 0, None),
                    effects: Effects::WRITES,
                }],
                false,
            );
        }
    }

    fn new_resource(
        &mut self,
        call: &CallEvent,
        family: Family,
        size: Option<Amount>,
        contents: Contents,
    ) -> Value {
        if family == Family::Descriptor {
            return self.new_descriptor();
        }
        let size = size.and_then(|size| self.amount(call, size));
        let pointer = self.allocate(size);
        match contents {
            Contents::Uninitialized => self.fill_region(pointer, Value::UNDEFINED),
            Contents::Zeroed => self.fill_region(pointer, Value::ZEROS),
            Contents::Unknown => {}
        }
        if !call.model.may_be_null {
            self.assume(pointer, true);
        }
        if let Some(Action::Reallocate(index)) = call.model.action
            && let Some(old) = call.argument(index).filter(|&old| !self.is_null(old))
        {
            self.expose(&[self.exposure(old, None, Effects::KEEPS_CONTENTS)], false);
            let old_status = self.resource(old).map_or(Status::Escaped, |it| it.status);
            let sizes = self.constant_extent(old).zip(self.constant_extent(pointer));
            let is_stated =
                call.call.arguments[1..].iter().all(|it| matches!(it.value, Operand::Integer(..)));
            if let Some((kept, total)) =
                sizes.filter(|_| is_stated && self.offset(old) == Value::ZERO)
            {
                self.fill_region(pointer, Value::UNDEFINED);
                self.copy_memory(pointer, old, kept.min(total) as u64);
            }
            // Pointers into the block stay valid if the call fails.
            self.take_parts(self.base(old));
            self.release_argument(call, index, family);
            self.set(pointer, Reallocated { old: self.base(old), old_status, family, size });
        }
        match family {
            Family::Alloca => self.set_status(pointer, family, Status::Escaped),
            _ => self.acquire(pointer, family),
        }
        pointer
    }

    fn release_argument(&mut self, call: &CallEvent, index: usize, family: Family) {
        let by = &format!("{}()", call.function.name);
        let release = Release {
            handle: call.arguments[index],
            operand: Some(call.call.arguments[index].value),
            family,
            by,
        };
        if family == Family::Descriptor {
            self.set_vacant(release.handle, true);
        }
        self.release(&release);
    }
}
