//! What functions do, for calls that are not inlined.
//!
//! A [`Model`] comes from the first of these that has one: the user's declarations, the table of
//! the C library, the function's attributes, a summary of its definition, and its prototype.

mod model;
mod parse;
mod prototype;

use std::sync::LazyLock;

pub use model::*;
pub use parse::ModelError;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use cvet_ir::{Function, FunctionFlags, Program};

/// What users say about their own functions. Names may be qualified, as in `pool::take`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FunctionModels {
    /// Return memory that must be released.
    pub allocators: Vec<String>,
    /// Release their first `void *` argument, or else their first pointer.
    pub deallocators: Vec<String>,
    pub noreturn: Vec<String>,
    /// Lines in the notation of the built-in table.
    pub models: Vec<String>,
}

static BUILT_IN: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let entries = table_lines().flat_map(|line| parse::names(line).map(move |name| (name, line)));
    entries.collect()
});

fn table_lines() -> impl Iterator<Item = &'static str> {
    let lines = include_str!("libc.txt").lines().chain(include_str!("posix.txt").lines());
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The name under which a function would be in the C library, if it can be.
pub fn library_name(function: &Function) -> Option<&str> {
    let scope = function.qualified_name.strip_suffix(&*function.name)?;
    let is_replaced = (function.body.is_some() && !function.flags.contains(FunctionFlags::SYSTEM))
        || function.flags.contains(FunctionFlags::NOT_LIBRARY);
    let is_template = !scope.is_empty() && function.body.is_some();
    (matches!(scope, "" | "std::") && !is_replaced && !is_template).then_some(&function.name)
}

/// The built-in table and the user's additions.
#[derive(Clone, Debug, Default)]
pub struct Library {
    declared: FunctionModels,
    lines: FxHashMap<String, Model>,
}

impl Library {
    pub fn new(declared: &FunctionModels) -> Result<Self, ModelError> {
        let mut lines = FxHashMap::default();
        for line in &declared.models {
            let model = parse::model(line)?;
            lines.extend(parse::names(line).map(|name| (name.to_owned(), model.clone())));
        }
        Ok(Self { declared: declared.clone(), lines })
    }

    /// The model of a function whose definition is not to be looked at, if it is one.
    pub fn stated_model(&self, program: &Program, function: &Function) -> Option<Model> {
        if let Some(model) = self.lines.get(&*function.qualified_name) {
            return Some(model.clone());
        }
        let is_in = |names: &[String]| names.iter().any(|name| *name == *function.qualified_name);
        let mut model = None;
        if is_in(&self.declared.allocators) {
            let (family, contents) = (Family::Declared, Contents::Unknown);
            let model = model.get_or_insert_with(|| prototype::stated(function));
            model.returns = Returns::Resource { family, size: None, contents };
            model.may_be_null = true;
        }
        if is_in(&self.declared.deallocators) {
            let model = model.get_or_insert_with(|| prototype::stated(function));
            prototype::release_first_pointer(function, model, program);
        }
        if is_in(&self.declared.noreturn) {
            model.get_or_insert_with(|| prototype::stated(function)).returns = Returns::Never;
        }
        model.or_else(|| built_in(function)).or_else(|| prototype::from_ownership(function))
    }

    /// The model of every function that does not have a stated one or a summary.
    pub fn fallback(program: &Program, function: &Function) -> Model {
        prototype::model(program, function)
    }
}

fn built_in(function: &Function) -> Option<Model> {
    let model = parse::model(BUILT_IN.get(library_name(function)?)?).ok()?;
    // A program may have its own `read` or `index`, with other parameters.
    let fits = |(argument, parameter): (&ArgumentModel, &cvet_ir::Parameter)| {
        argument.effects.is_empty() || parameter.scalar.is_pointer()
    };
    let matches = function.flags.contains(FunctionFlags::NO_PROTOTYPE)
        || function.parameters.len() == model.arguments.len()
            && model.arguments.iter().zip(&function.parameters).all(fits);
    matches.then_some(model)
}

/// Gives the deallocators that `malloc(deallocator)` attributes name their effect.
pub(crate) fn add_paired_deallocators(program: &Program, models: &mut [Option<Model>]) {
    for ownership in program.functions.values().flat_map(|function| &function.ownership) {
        if let cvet_ir::Ownership::ReleasedBy { deallocator, parameter } = *ownership {
            let function = &program.functions[deallocator];
            let model = &mut models[deallocator.into_raw().into_u32() as usize];
            if model.is_none() && function.body.is_none() {
                let stated = model.insert(prototype::stated(function));
                prototype::release(stated, parameter, Family::Declared);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_of_the_table_parses_and_no_name_repeats() {
        for line in table_lines() {
            parse::model(line).unwrap();
        }
        assert_eq!(table_lines().flat_map(parse::names).count(), BUILT_IN.len());
    }

    #[test]
    fn a_line_gives_sizes_by_parameter_name() {
        let model = parse::model("get(to: write(a * b), a, b) -> -1..b").unwrap();
        assert_eq!(model.arguments[0].size, Some(Amount::Product(1, 2)));
        assert_eq!(
            model.returns,
            Returns::Range(Some(Amount::Constant(-1)), Some(Amount::Argument(2)))
        );
    }

    #[test]
    fn a_bad_line_says_what_was_expected() {
        let error = parse::model("get(to: write(size))").unwrap_err();
        assert_eq!(
            error.to_string(),
            "in the model `get(to: write(size))`: expected a number or a parameter's name, \
             found `size`"
        );
    }
}
