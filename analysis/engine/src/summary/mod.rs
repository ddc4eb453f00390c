//! Summaries of functions, for calls that are not inlined and for calls into other files.
//!
//! One pass over a body gives its [`Outline`]: what it does itself, and what it hands to which
//! callee. No path is explored for that. Linking then combines outlines into models, within a file
//! or across a project, and so every function can be analyzed independently of the others.

mod certain;
mod flow;
mod link;

use std::collections::BTreeMap;

use cvet_frontend::Preprocessed;
use cvet_ir::{FunctionFlags, Program};
use cvet_reports::{Location, Step};
use serde::{Deserialize, Serialize};

use crate::models::{self, Amount, Effects, Library, Model, Returns};

/// A set of the places from which a value may come. The low bits stand for parameters.
type Sources = u32;

const MOST_PARAMETERS: usize = 29;
/// The result of one of the calls whose result the function returns.
const RESULT: Sources = 1 << 29;
const STACK: Sources = 1 << 30;
/// A global, or the result of a call.
const ELSEWHERE: Sources = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default, Serialize, Deserialize)]
struct Provenance {
    /// The value is one of these, or points into the same object.
    direct: Sources,
    /// The value was loaded, in any number of steps, from one of these.
    loaded: Sources,
}

/// An argument of a call.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Handover {
    callee: u32,
    position: usize,
    value: Provenance,
    /// The effects if the callee's model does not cover this position.
    by_type: Effects,
}

/// A parameter that is passed on, unchanged, on every path where it is not null.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Forward {
    parameter: usize,
    /// What is passed is the field at this offset.
    field: Option<i64>,
    callee: u32,
    position: usize,
    /// The call is made even if the parameter is null or zero.
    is_unconditional: bool,
    at: Location,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Outline {
    /// Tells copies of an inline function from different functions with one name.
    defined_at: Location,
    /// What the body does without its callees. Its last argument is for [`RESULT`].
    own: Model,
    callees: Vec<u32>,
    /// The callees that every path to a return calls.
    certain_callees: Vec<u32>,
    /// The last callee of each path to a return. Empty if a path has none.
    last_callees: Vec<u32>,
    handovers: Vec<Handover>,
    /// Everything that is stored in a local.
    stack_contents: Provenance,
    forwards: Vec<Forward>,
    /// If every result is null or comes from one of some calls: those, and where the first is.
    result_callees: Option<(Vec<u32>, Location)>,
    /// If there is just one such call, those of its arguments that are constants or parameters.
    result_arguments: Vec<Option<Amount>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Entry {
    name: String,
    link_name: Option<String>,
    /// Applies unless there is an outline, here or in another file.
    model: Model,
    outline: Option<Box<Outline>>,
}

/// What other files need to know about one translation unit.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UnitSummary {
    /// In the order of the program's functions.
    functions: Vec<Entry>,
}

impl UnitSummary {
    pub fn new(program: &Program, source: &Preprocessed, library: &Library) -> Self {
        let mut stated: Vec<Option<Model>> =
            program.functions.values().map(|it| library.stated_model(program, it)).collect();
        models::add_paired_deallocators(program, &mut stated);
        let entries = program.functions.values().zip(stated).map(|(function, stated)| {
            let is_open = stated.is_none() && !function.flags.contains(FunctionFlags::WEAK);
            let body = function.body.as_ref().filter(|body| is_open && body.gap.is_none());
            let mut model = stated.unwrap_or_else(|| Library::fallback(program, function));
            if function.flags.contains(FunctionFlags::NO_RETURN) {
                model.returns = Returns::Never;
            }
            let is_linked = is_open && !function.flags.contains(FunctionFlags::SYSTEM);
            Entry {
                name: function.name.to_string(),
                link_name: function.link_name.as_deref().filter(|_| is_linked).map(str::to_owned),
                model,
                outline: body.map(|body| {
                    let mut outline = flow::outline(program, function, body);
                    if !function.flags.contains(FunctionFlags::SYSTEM) {
                        certain::add(&mut outline, function, body, source);
                    }
                    Box::new(outline)
                }),
            }
        });
        Self { functions: entries.collect() }
    }

    /// A model for each function of the unit.
    pub fn into_models(mut self, external: &Summaries) -> Vec<Model> {
        for entry in self.functions.iter_mut().filter(|entry| entry.outline.is_none()) {
            if let Some(model) = entry.link_name.as_ref().and_then(|name| external.models.get(name))
            {
                let declared = std::mem::replace(&mut entry.model, model.clone()).returns;
                if declared == Returns::Never || model.returns == Returns::Unknown {
                    entry.model.returns = declared;
                }
            }
        }
        link::solve(&[&self], &BTreeMap::new())
    }

    /// Rewrites the name of every file that a step may mention.
    pub fn rename_files(&mut self, mut rename: impl FnMut(&mut String)) {
        for outline in self.functions.iter_mut().filter_map(|entry| entry.outline.as_deref_mut()) {
            let arguments = outline.own.arguments.iter_mut().flat_map(|it| {
                it.release_steps
                    .iter_mut()
                    .chain(&mut it.dereference_steps)
                    .chain(&mut it.division_steps)
            });
            let steps = arguments.chain(&mut outline.own.result_steps);
            (steps.map(|step: &mut Step| &mut step.location))
                .chain([&mut outline.defined_at])
                .chain(outline.forwards.iter_mut().map(|forward| &mut forward.at))
                .chain(outline.result_callees.iter_mut().map(|result| &mut result.1))
                .for_each(|location| rename(&mut location.file));
        }
    }
}

/// The models of the functions that a project's files define for each other.
#[derive(Clone, Debug, Default)]
pub struct Summaries {
    models: BTreeMap<String, Model>,
}

impl Summaries {
    /// A name that has several definitions, as in a project of several programs, gets no model.
    pub fn link(units: &[&UnitSummary]) -> Self {
        let mut definitions: BTreeMap<&str, Option<(usize, &Outline)>> = BTreeMap::new();
        let entries = units.iter().flat_map(|unit| &unit.functions);
        for (index, entry) in entries.enumerate() {
            if let (Some(name), Some(outline)) = (&entry.link_name, &entry.outline) {
                let first = definitions.entry(name).or_insert(Some((index, outline)));
                let place = |it: &Outline| {
                    (
                        it.defined_at.line,
                        it.defined_at.column,
                        it.defined_at.file.rsplit('/').next().map(str::to_owned),
                    )
                };
                if first.is_some_and(|(_, first)| place(first) != place(outline)) {
                    *first = None;
                }
            }
        }
        let definitions: BTreeMap<&str, usize> =
            definitions.into_iter().filter_map(|(name, found)| Some((name, found?.0))).collect();
        let mut models = link::solve(units, &definitions);
        let named = definitions
            .iter()
            .map(|(&name, &index)| (name.to_owned(), std::mem::take(&mut models[index])));
        Self { models: named.collect() }
    }

    /// The models on which the analysis of a unit depends.
    pub fn used_by<'a>(&'a self, unit: &UnitSummary) -> impl Serialize + use<'a> {
        let imports = unit.functions.iter().filter(|entry| entry.outline.is_none());
        let used = imports.filter_map(|entry| self.models.get_key_value(entry.link_name.as_ref()?));
        used.collect::<BTreeMap<_, _>>()
    }
}
