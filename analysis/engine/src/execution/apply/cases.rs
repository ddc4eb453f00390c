//! The cases of a model: those that the arguments choose, and success and failure.

use cvet_ir::{BinaryOperator, Call, Scalar};

use crate::execution::plan::index_of;
use crate::execution::{CallEvent, Context};
use crate::models::{ArgumentModel, Condition, Model, Relation, ResourceUse, Returns, Source};
use crate::solver::Value;

impl Context<'_, '_> {
    fn condition(
        &mut self,
        condition: Condition,
        call: &Call,
        arguments: &[Value],
    ) -> Option<Value> {
        let value =
            arguments.get(condition.argument).copied().filter(|&it| it != Value::UNDEFINED)?;
        let ty = self.type_of(call.arguments.get(condition.argument)?.value);
        let number = condition.number.into();
        let number = self.integer(if ty.is_pointer() { ty.wrap(number) } else { number });
        let operator = match condition.relation {
            Relation::Equal => BinaryOperator::Equal,
            Relation::NotEqual => BinaryOperator::NotEqual,
            Relation::Less => BinaryOperator::Less,
            Relation::Greater => BinaryOperator::Greater,
            Relation::SharesBits => {
                let mask = self.convert(number, ty);
                return Some(self.binary(BinaryOperator::And, value, mask, ty));
            }
        };
        Some(self.compare(operator, value, number))
    }

    /// The alternative that the arguments certainly choose, or else the model itself.
    pub(in crate::execution) fn case_of<'m>(
        &mut self,
        model: &'m Model,
        call: &Call,
        arguments: &[Value],
    ) -> &'m Model {
        let chosen = model.contract().alternatives.iter().find(|(condition, _)| {
            self.condition(*condition, call, arguments)
                .is_some_and(|it| self.truth(it) == Some(true))
        });
        chosen.map_or(model, |alternative| &alternative.1)
    }

    /// Goes on only with the arguments for which the function returns.
    pub(super) fn assume_return(&mut self, call: &CallEvent) {
        // Any other function that does not return may still throw.
        self.state.is_stopped |=
            call.model.returns == Returns::Never && call.model.source == Source::Table;
        for (condition, alternative) in &call.model.contract().alternatives {
            if alternative.returns == Returns::Never
                && let Some(holds) = self.condition(*condition, call.call, call.arguments)
            {
                self.assume(holds, false);
            }
        }
    }

    /// A program that drops a result counts on success, and its failure would only be noise.
    pub fn is_result_read(&self, call: &CallEvent) -> bool {
        let next = self.engine.sites[self.engine.tick as usize].index as usize + 1;
        let plan = self.engine.current().plan;
        call.call.dest.is_some_and(|dest| plan.is_needed_from(index_of(dest) as u32, next))
    }

    /// Gives the failure a path of its own, if more than the result tells it from success.
    pub(super) fn split_by_outcome(&mut self, call: &CallEvent, ty: Scalar) {
        let (model, contract) = (call.model, call.model.contract());
        let receivers = || {
            let arguments = model.arguments.iter().take(call.arguments.len()).enumerate();
            arguments.filter(|it| matches!(it.1.resource, Some(ResourceUse::Receives(_))))
        };
        let receives = receivers().next().is_some();
        if !receives && !has_outcomes(model) {
            return;
        }
        if let Some(result) = self.result() {
            let success = model.successful_results(ty);
            if receives || self.is_result_read(call) {
                self.fork(|cx| {
                    cx.restrict(result, &success.complement());
                    receivers().for_each(|(index, it)| cx.forget_received(call, index, it));
                    cx.apply_case(call, &contract.on_failure);
                });
            }
            self.restrict(result, &success);
            if let Returns::Argument(index) = model.returns {
                self.set_result(call.argument(index).unwrap_or(result));
            }
        }
        receivers().for_each(|(index, argument)| self.receive(call, index, argument));
        self.apply_case(call, &contract.on_success);
    }

    fn apply_case(&mut self, call: &CallEvent, changed: &[(usize, ArgumentModel)]) {
        for (index, argument) in changed.iter().filter(|it| it.0 < call.arguments.len()) {
            if self.is_stopped() {
                return;
            }
            let exposure = self.use_argument(call, *index, Some(argument));
            self.expose(exposure.as_slice(), false);
            match argument.resource {
                Some(ResourceUse::Releases(family)) => self.release_argument(call, *index, family),
                Some(ResourceUse::Receives(_)) => self.receive(call, *index, argument),
                _ => {}
            }
            self.play_roles(call, *index, argument);
        }
    }
}

pub(super) fn has_outcomes(model: &Model) -> bool {
    !model.contract().on_success.is_empty() || !model.contract().on_failure.is_empty()
}
