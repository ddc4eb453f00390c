//! Carries out a call as the callee's summary says.

use cvet_ir::{FunctionFlags, Name, Operand, Passing, Scalar};
use smallvec::SmallVec;

use super::instantiate::{Binding, OpenConditions};
use crate::execution::invalidate::Exposure;
use crate::execution::store::{self, Bits};
use crate::execution::trail::{EventKind, Remark};
use crate::execution::{CallEvent, Context, Provenance, Release, Status};
use crate::models::{Effects, Purity};
use crate::solver::{Term, Value};
use crate::summary::{Case, Content, Contents, Expr, Havoc, Post, Summary, Symbol, Trace};

type Choices<'s> = SmallVec<[(&'s Case, OpenConditions); 4]>;

/// What a case writes to one object, computed before anything is written.
struct Writes {
    object: Value,
    filling: Option<Value>,
    /// `None` for unknown contents.
    cells: Vec<(Bits, Option<Value>)>,
}

impl Context<'_, '_> {
    /// The answer is false, and nothing happens, if the call does not fit the summary.
    pub(in crate::execution) fn apply_summary(
        &mut self,
        call: &CallEvent,
        summary: &Summary,
    ) -> bool {
        let is_variadic = call.function.flags.contains(FunctionFlags::VARIADIC);
        let Some(binding) = self.bind(call, summary, is_variadic) else { return false };
        self.check_requirements(call, summary, &binding);
        if self.is_stopped() {
            return true;
        }
        let choices = summary
            .returns
            .as_ref()
            .map(|all| self.choose(call, summary, &binding, all))
            .unwrap_or_default();
        let Some(((last, open), others)) = choices.split_last() else {
            match summary.returns.as_ref().filter(|_| !summary.is_complete) {
                Some(_) => self.apply_model(call),
                None => self.stop(),
            }
            return true;
        };
        for (outcome, (case, open)) in (1..).zip(others) {
            let mut state = self.state.clone();
            Context { engine: self.engine, state: &mut state }.apply_summary_case(
                call,
                binding.clone(),
                case,
                open,
                Some(outcome),
            );
            self.engine.forks.push(state);
        }
        self.apply_summary_case(call, binding, last, open, (!others.is_empty()).then_some(0));
        true
    }

    fn feasible<'s>(&mut self, binding: &Binding, cases: &'s [Case]) -> Choices<'s> {
        cases
            .iter()
            .filter_map(|case| Some((case, self.open_conditions(binding, &case.pre)?)))
            .collect()
    }

    /// The cases into which the path forks. There is no use in telling apart results that the
    /// caller ignores.
    fn choose<'s>(
        &mut self,
        call: &CallEvent,
        summary: &Summary,
        binding: &Binding,
        all: &'s Case,
    ) -> Choices<'s> {
        let whole = std::slice::from_ref(all);
        let mut choices = self
            .feasible(binding, if all.refinements.is_empty() { whole } else { &all.refinements });
        let is_used = call.call.dest.is_some_and(|dest| self.engine.current().plan.is_read(dest));
        if let [(first, _), rest @ ..] = &choices[..]
            && !rest.is_empty()
            && rest.iter().all(|(case, _)| {
                case.owns_alike(first, &summary.parameters)
                    && (!is_used || case.result_class() == first.result_class())
            })
        {
            return self.feasible(binding, whole);
        }
        choices.retain(|choice| {
            let mut finer = self.feasible(binding, &choice.0.refinements);
            let is_feasible = !finer.is_empty() || choice.0.refinements.is_empty();
            if finer.len() == 1 {
                *choice = finer.remove(0);
            }
            is_feasible
        });
        choices
    }

    fn apply_summary_case(
        &mut self,
        call: &CallEvent,
        mut binding: Binding,
        case: &Case,
        open: &OpenConditions,
        outcome: Option<u8>,
    ) {
        let (post, callee) = (&case.post, &call.function.name);
        let note =
            self.add_note(Value::UNDEFINED, Remark::Outcome(callee.clone(), case.trace.clone()));
        let is_pointer = |value| self.terms().type_of(value).is_some_and(Scalar::is_pointer);
        let of_condition = |value| {
            self.engine
                .provenance(value)
                .max(self.terms().any_leaf(value, is_pointer).then_some(Provenance::Input))
        };
        let decided_by =
            open.known.iter().map(|it| of_condition(it.0)).fold(case.hidden, Option::max);
        let provenance = match decided_by {
            _ if case.is_failure => Provenance::Environment,
            Some(free) if free <= Provenance::Parameter && !open.has_others => free,
            _ => Provenance::Input,
        };
        if outcome.is_some() {
            self.state.footprint.hidden = self.state.footprint.hidden.max(case.hidden);
        }
        self.record(match outcome {
            Some(outcome) => EventKind::Chose { outcome, provenance, note: Some(note) },
            None => EventKind::Noted(note),
        });
        if outcome.is_some()
            && call.call.dest.is_some_and(|dest| self.engine.current().plan.is_read(dest))
        {
            self.state.footprint.has_failed = case.is_failure;
        }
        if !self.assume_all(open) {
            return;
        }
        let repeatable = self.repeatable_result(call);
        for (index, symbol) in (0..).zip(&post.symbols) {
            let is_result = post.result.as_ref().is_some_and(|it| it.0 == Expr::Symbol(index));
            let value = self.make_symbol(&binding, symbol, repeatable.filter(|_| is_result));
            binding.symbols.push(value);
        }
        let result =
            post.result.as_ref().map(|(value, ty)| self.instantiate_or_havoc(&binding, value, *ty));
        if let Some((answer, number)) =
            repeatable.zip(result.and_then(|it| self.terms().as_integer(it)))
        {
            self.restrict(answer, &crate::solver::IntegerSet::only(number));
        }
        if let Some((Expr::Parameter(index), _)) = post.result {
            self.record(EventKind::Forwarded { argument: index });
        }
        // One of several cases may rest on more than the caller can see.
        let guard = outcome.and(case.hidden);
        self.apply_post(call, &binding, post, guard);
        self.state.result = result.filter(|_| call.call.dest.is_some());
    }

    /// What every call of a pure function gives while its arguments and their memory stay the same.
    fn repeatable_result(&mut self, call: &CallEvent) -> Option<Value> {
        let ty =
            self.body().slots[call.call.dest.filter(|_| call.model.purity != Purity::Impure)?].ty;
        let arguments = call.arguments.iter().filter(|&&it| self.terms().type_of(it).is_some());
        let exposures: SmallVec<[Exposure; 4]> =
            arguments.map(|&it| self.exposure(it, None, Effects::empty())).collect();
        Some(self.pure_result(call, &exposures, ty))
    }

    fn make_symbol(
        &mut self,
        binding: &Binding,
        symbol: &Symbol,
        repeatable: Option<Value>,
    ) -> Value {
        let value = match &symbol.object {
            Some(object) => {
                let size = object.size.as_ref().and_then(|size| self.instantiate(binding, size));
                self.allocate(size)
            }
            None => repeatable
                .filter(|&it| self.terms().type_of(it) == Some(symbol.ty))
                .unwrap_or_else(|| self.fresh(symbol.ty)),
        };
        if Some(value) != repeatable {
            self.engine.sources.by_symbol.insert(value, symbol.provenance);
        }
        if symbol.ty.is_tracked() && symbol.range != crate::solver::IntegerSet::of_type(symbol.ty) {
            self.restrict(value, &symbol.range);
        }
        value
    }

    fn apply_post(
        &mut self,
        call: &CallEvent,
        binding: &Binding,
        post: &Post,
        guard: Option<Provenance>,
    ) {
        let callee = &call.function.name;
        let new_objects = post.symbols.iter().zip(&binding.symbols);
        let new_objects = new_objects
            .filter_map(|(symbol, &value)| Some((Some(value), &symbol.object.as_ref()?.contents)));
        let mut objects: SmallVec<[_; 4]> = new_objects.collect();
        objects.extend(
            post.writes
                .iter()
                .map(|(object, contents)| (self.instantiate(binding, object), contents)),
        );
        let writes: SmallVec<[Writes; 4]> = objects
            .into_iter()
            .filter_map(|(object, contents)| self.prepare(binding, object, contents))
            .collect();
        let released: SmallVec<[_; 4]> =
            post.releases.iter().map(|it| self.instantiate(binding, &it.handle)).collect();
        let subjects: SmallVec<[_; 2]> =
            post.effects.iter().map(|it| self.instantiate(binding, &it.subject)).collect();
        for (symbol, &value) in post.symbols.iter().zip(&binding.symbols) {
            if let Some((family, status)) = symbol.resource {
                self.acquire_quietly(value, family);
                if status != Status::Held {
                    self.log_disposal(value);
                }
                self.set_status(value, family, status);
                self.note_inside(value, callee, &symbol.trace);
            }
        }
        let by = &format!("{callee}()");
        for (release, handle) in post.releases.iter().zip(&released) {
            let Some(handle) = handle.filter(|&it| {
                it != Value::UNDEFINED && !self.is_invalid_handle(it, release.family)
            }) else {
                continue;
            };
            let operand = self.operand_of(call, &release.handle);
            self.engine.demand =
                Some(super::Demand { guard, ..super::Demand::certain(callee, &release.trace) });
            self.check_release(&Release {
                handle: self.base(handle),
                operand,
                family: release.family,
                by,
            });
            self.engine.demand = None;
        }
        for (effect, subject) in post.effects.iter().zip(subjects) {
            let Some(subject) = subject else { continue };
            self.engine.demand = Some(super::Demand::certain(callee, &effect.trace));
            self.replay_effect(&effect.checker, effect.code, subject);
            self.engine.demand = None;
            self.note_inside(subject, callee, &effect.trace);
        }
        self.apply_havoc(call, binding, post.havoc, &released);
        writes.iter().for_each(|writes| self.perform(call, writes));
        self.escape_unplaced(binding, post, &writes);
        for (release, handle) in post.releases.iter().zip(released) {
            if let Some(handle) = handle.filter(|&it| !self.is_invalid_handle(it, release.family)) {
                self.mark_released(handle, release.family, &format!("{}()", call.function.name));
                self.note_inside(handle, callee, &release.trace);
            }
        }
        for (symbol, &value) in post.symbols.iter().zip(&binding.symbols) {
            if symbol.object.is_some() && matches!(symbol.resource, Some((_, Status::Escaped))) {
                self.escape(value);
            }
        }
        self.escape_arguments(binding, post.havoc);
    }

    /// A new resource that was meant for an object which this caller does not have is not lost.
    fn escape_unplaced(&mut self, binding: &Binding, post: &Post, writes: &[Writes]) {
        for (index, &value) in
            (0..).zip(&binding.symbols).filter(|it| post.symbols[it.0 as usize].resource.is_some())
        {
            let is_result =
                post.result.as_ref().is_some_and(|it| *it.0.base() == Expr::Symbol(index));
            let mut cells = writes.iter().flat_map(|writes| &writes.cells);
            if !is_result && !cells.any(|cell| cell.1.is_some_and(|it| self.base(it) == value)) {
                self.escape(value);
            }
        }
    }

    fn note_inside(&mut self, subject: Value, callee: &Name, trace: &Trace) {
        if !trace.0.is_empty() {
            self.remark(subject, Remark::Inside(callee.clone(), trace.clone()));
        }
    }

    fn prepare(
        &mut self,
        binding: &Binding,
        object: Option<Value>,
        contents: &Contents,
    ) -> Option<Writes> {
        let object = object
            .filter(|&it| self.terms().type_of(self.base(it)).is_some() && !self.is_null(it))?;
        let filling = contents.filling.as_ref().map(|filling| match *filling {
            Content::Uninitialized => Value::UNDEFINED,
            Content::Bytes(byte) => self.engine.terms.intern(Term::Repeated(byte)),
            _ => Value::ENDED,
        });
        let mut cells = Vec::with_capacity(contents.cells.len());
        for cell in &contents.cells {
            let bits = Bits { start: cell.bits.0, end: cell.bits.1 };
            match &cell.content {
                Content::Scalar(value, ty) => {
                    cells.push((bits, Some(self.instantiate_or_havoc(binding, value, *ty))))
                }
                &Content::Bytes(byte) => {
                    cells.push((bits, Some(self.engine.terms.intern(Term::Repeated(byte)))))
                }
                Content::Uninitialized => cells.push((bits, Some(Value::UNDEFINED))),
                Content::Copy(source, shift) => match self
                    .instantiate(binding, source)
                    .and_then(|it| self.cells_at(it, bits, *shift))
                {
                    Some(copied) => cells.extend(copied.iter().map(|it| (it.bits, Some(it.value)))),
                    None => cells.push((bits, None)),
                },
                Content::Unknown => cells.push((bits, None)),
            }
        }
        Some(Writes { object, filling, cells })
    }

    fn perform(&mut self, call: &CallEvent, Writes { object, filling, cells }: &Writes) {
        let (region, offset) = self.terms().split_address(*object);
        if self.engine.is_constant(region) {
            return;
        }
        let (low, high) = self.bounds(offset);
        match *filling {
            Some(filling) if filling != Value::ENDED && offset == Value::ZERO => {
                self.fill(region, Bits::ALL, filling)
            }
            Some(_) => {
                let argument = call
                    .arguments
                    .iter()
                    .position(|it| it == object)
                    .map(|it| call.call.arguments[it].value);
                let bits = self
                    .exposure(*object, argument.and_then(|it| self.own_size(it)), Effects::WRITES)
                    .bits;
                self.forget(region, bits);
            }
            None => {}
        }
        for &(bits, value) in cells {
            let bits = bits.moved(low, high);
            match value.filter(|_| low == high) {
                Some(value) => {
                    self.forget_facts_within(region, Some(bits));
                    self.write(region, bits, &[store::Cell { bits, value }]);
                    if bits.width() == i64::from(self.program().pointer_bits)
                        || value == Value::ZERO
                    {
                        let offset = self.integer((bits.start / 8).into());
                        let address = self.offset_by(region, offset);
                        self.record(EventKind::Stored { address, value });
                    }
                }
                None => {
                    self.escape_all(value.as_slice());
                    self.forget(region, bits);
                }
            }
        }
    }

    fn apply_havoc(
        &mut self,
        call: &CallEvent,
        binding: &Binding,
        havoc: Havoc,
        released: &[Option<Value>],
    ) {
        let named = binding.arguments.len() - usize::from(call.result_address.is_some());
        let mut exposures = SmallVec::<[Exposure; 6]>::new();
        for (index, (argument, &value)) in
            (0u32..).zip(call.call.arguments.iter().zip(call.arguments))
        {
            let frame = call.model.effects(index as usize, argument.passing);
            let mut effects = match () {
                () if index as usize >= named => frame,
                () if argument.passing == Passing::Value => continue,
                () if havoc.is_framed => frame & (Effects::ANYTHING - Effects::KEEPS),
                () => Effects::empty(),
            };
            effects.set(
                Effects::KEEPS_CONTENTS,
                effects.contains(Effects::KEEPS_CONTENTS) || havoc.keeps_contents.contains(index),
            );
            effects.set(
                Effects::WRITES_DEEPLY,
                effects.contains(Effects::WRITES_DEEPLY) || havoc.writes_deeply.contains(index),
            );
            // A destroyer is trusted with all that its object owns.
            if released.contains(&Some(value))
                && (havoc.is_framed || havoc.writes_deeply.contains(index))
            {
                effects |= Effects::KEEPS_CONTENTS;
            }
            if !effects.is_empty() && self.terms().type_of(self.base(value)).is_some() {
                exposures.push(self.exposure(value, self.own_size(argument.value), effects));
            }
        }
        let parts = released.iter().flatten().filter(|&handle| !call.arguments.contains(handle));
        exposures.extend(parts.map(|&part| self.exposure(part, None, Effects::KEEPS_CONTENTS)));
        if let (true, Some(address), Some((_, size))) =
            (havoc.is_framed, call.result_address, call.call.result_address)
        {
            self.invalidate(address, Some(size));
        }
        let writes_globals = havoc.writes_globals || havoc.is_framed && call.model.writes_globals;
        if writes_globals || !exposures.is_empty() {
            self.expose(&exposures, writes_globals);
        }
    }

    /// The size of the field that an argument points to. From a struct in a field, C code finds its
    /// way to the object around it.
    fn own_size(&self, argument: Operand) -> Option<u64> {
        self.field_size(argument)
            .filter(|&size| self.program().is_cpp || size <= self.program().pointer_type().size())
    }

    fn escape_arguments(&mut self, binding: &Binding, havoc: Havoc) {
        let kept = (0..).zip(&binding.arguments).filter(|it| havoc.keeps.contains(it.0));
        self.escape_all(&kept.map(|it| *it.1).collect::<SmallVec<[Value; 4]>>());
    }

    /// The cells that the object has `shift` bits after `bits`, moved to `bits`.
    fn cells_at(
        &mut self,
        object: Value,
        bits: Bits,
        shift: i64,
    ) -> Option<SmallVec<[store::Cell; 4]>> {
        let (region, offset) = self.terms().split_address(object);
        self.terms().type_of(region).filter(|&ty| ty == Scalar::pointer(ty.bits))?;
        let Some(offset) = self.constant(offset).and_then(|it| i64::try_from(it * 8).ok()) else {
            self.expose(&[self.exposure(object, None, Effects::KEEPS_CONTENTS)], false);
            return None;
        };
        let distance = offset.checked_add(shift)?;
        let source =
            Bits { start: bits.start.checked_add(distance)?, end: bits.end.checked_add(distance)? };
        Some(self.moved_pieces(region, source, -distance))
    }
}
