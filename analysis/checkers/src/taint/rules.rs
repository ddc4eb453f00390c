//! What functions do with untrusted data: what their models say or imply, and what the user adds.

use cvet_engine::CallEvent;
pub(super) use cvet_engine::models::Place;
use cvet_engine::models::{Action, Amount, DataFlow, Effects, Model, Returns};
use cvet_ir::FunctionFlags;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) enum Danger {
    Command,
    Format,
    AllocationSize,
    /// A string that is copied to this argument without a limit.
    UnboundedCopy(usize),
    Declared,
}

/// Arguments count as in a model, where the object of a member function comes first.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Source(Place),
    /// The second place becomes untrusted if the first is.
    Flow(Place, Place),
    /// As `Flow`, but the second place also becomes trusted if the first is.
    Replace(Place, Place),
    Filter(Place),
    Sink(Place, Danger),
}

/// The rules that a model states, and those that follow from its formats, copies and result.
fn of_model(model: &Model) -> Vec<Rule> {
    let mut rules = Vec::new();
    for &flow in &model.contract().flows {
        rules.push(match flow {
            DataFlow::Source(place) => Rule::Source(place),
            DataFlow::Flow(from, to) => Rule::Flow(from, to),
            DataFlow::Replace(from, to) => Rule::Replace(from, to),
            DataFlow::Command(place) => Rule::Sink(place, Danger::Command),
        });
        if let DataFlow::Flow(source @ Place::Argument(from), Place::Argument(to))
        | DataFlow::Replace(source @ Place::Argument(from), Place::Argument(to)) = flow
            && model.argument(from).is_some_and(|it| it.effects.contains(Effects::STRING))
            && model.argument(to).is_some_and(|it| {
                it.size.is_none() && it.effects.contains(Effects::WRITES | Effects::NONNULL)
            })
        {
            rules.push(Rule::Sink(source, Danger::UnboundedCopy(to)));
        }
    }
    rules.extend(model.format().map(|it| Rule::Sink(Place::Argument(it.0), Danger::Format)));
    if let Some(Action::Copy { to, from, .. }) = model.action {
        rules.push(Rule::Flow(Place::Argument(from), Place::Argument(to)));
    }
    let allocates = |index| Rule::Sink(Place::Argument(index), Danger::AllocationSize);
    match model.returns {
        Returns::Within(index) | Returns::Argument(index) => {
            rules.push(Rule::Flow(Place::Argument(index), Place::Result));
        }
        Returns::Resource { size: Some(size), .. } => match size {
            Amount::Argument(index) | Amount::Scaled(index, _) => rules.push(allocates(index)),
            Amount::Product(first, second) => rules.extend([first, second].map(allocates)),
            Amount::Constant(_) => {}
        },
        _ => {}
    }
    rules
}

/// A rule of the user's, who does not count the object of a member function.
type Declared = (Place, fn(Place) -> Rule);

#[derive(Default)]
pub(super) struct Rules {
    declared: FxHashMap<String, Vec<Declared>>,
}

impl Rules {
    pub(super) fn new(sources: &[&str], sinks: &[&str], filters: &[&str]) -> Result<Self, String> {
        let mut rules = Self::default();
        rules.declare(sources, Place::Result, Rule::Source)?;
        rules.declare(sinks, Place::From(0), |place| Rule::Sink(place, Danger::Declared))?;
        rules.declare(filters, Place::Result, Rule::Filter)?;
        Ok(rules)
    }

    fn declare(
        &mut self,
        entries: &[&str],
        default: Place,
        rule: fn(Place) -> Rule,
    ) -> Result<(), String> {
        for &entry in entries {
            let (name, place) =
                match entry.rsplit_once(':').filter(|(name, _)| !name.ends_with(':')) {
                    None => (entry, default),
                    Some((name, number)) => match number.parse::<usize>() {
                        Ok(number @ 1..) => (name, Place::Argument(number - 1)),
                        _ => {
                            return Err(format!(
                                "'{entry}' should be a function's name, or 'name:N' with N from 1"
                            ));
                        }
                    },
                };
            self.declared.entry(name.to_owned()).or_default().push((place, rule));
        }
        Ok(())
    }

    pub(super) fn of(&self, call: &CallEvent) -> Vec<Rule> {
        let mut rules = of_model(call.model);
        let skipped = usize::from(call.function.flags.contains(FunctionFlags::HAS_THIS));
        for &(place, rule) in
            self.declared.get(&*call.function.qualified_name).into_iter().flatten()
        {
            rules.push(rule(match place {
                Place::Argument(index) => Place::Argument(index.saturating_add(skipped)),
                Place::From(index) => Place::From(index + skipped),
                Place::Result => place,
            }));
        }
        rules
    }
}
