//! What functions do, for calls that are not inlined.
//!
//! A [`Model`] comes from the first of these that has one: the user's declarations, the table of
//! the C library, the function's attributes, a summary of its definition, and its prototype.

mod contract;
mod declared;
mod family;
mod model;
mod parse;
mod prototype;
mod tables;

use std::collections::BTreeSet;

pub use contract::*;
use cvet_ir::{Function, FunctionFlags, Program};
use declared::Declarations;
pub use declared::FunctionModels;
pub use family::{Family, LibraryFamily};
pub use model::*;
pub use parse::ModelError;
pub(crate) use prototype::borrows_descriptors;
pub use tables::{LINUX_NUMBERS, TABLES};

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
    declared: Declarations,
}

impl Library {
    pub fn new(declared: &FunctionModels) -> Result<Self, ModelError> {
        Declarations::new(declared).map(|declared| Self { declared })
    }

    /// The names and globs that the user has written.
    pub fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.declared.names()
    }

    /// Those of the declared names that stand for some function of the program.
    pub fn names_used_by(&self, program: &Program) -> BTreeSet<String> {
        let names = program.functions.values().flat_map(|it| self.declared.names_of(it));
        names.map(str::to_owned).collect()
    }

    /// The model of a function whose definition is not to be looked at, if it is one. A glob such
    /// as `*_free` is not meant for the functions that the tables know better.
    pub fn stated_model(&self, program: &Program, function: &Function) -> Option<Model> {
        let model = (self.declared.by_name(program, function))
            .or_else(|| tables::model(program, function))
            .or_else(|| self.declared.by_glob(program, function));
        model
            .map(|it| in_bytes(it, program, function))
            .or_else(|| prototype::from_ownership(function))
    }

    /// The model of every function that does not have a stated one or a summary.
    pub fn fallback(program: &Program, function: &Function) -> Model {
        prototype::model(program, function)
    }
}

/// Turns the sizes that count items into bytes, by the types that the function is declared with.
fn in_bytes(mut model: Model, program: &Program, function: &Function) -> Model {
    let convert = |index: usize, argument: &mut ArgumentModel| {
        if argument.roles.contains(&Role::CountsItems) {
            let item = function.parameters.get(index).and_then(|it| program.types[it.ty].size);
            argument.size = match (argument.size, item.map(|size| size as i64)) {
                (Some(Amount::Constant(count)), Some(item)) => {
                    count.checked_mul(item).map(Amount::Constant)
                }
                (Some(Amount::Argument(count)), Some(item)) => Some(Amount::Scaled(count, item)),
                _ => None,
            };
        }
    };
    model.arguments.iter_mut().enumerate().for_each(|(index, it)| convert(index, it));
    if let Some(contract) = &mut model.contract {
        let changed = contract.on_success.iter_mut().chain(&mut contract.on_failure);
        changed.for_each(|(index, argument)| convert(*index, argument));
        for (_, alternative) in &mut contract.alternatives {
            *alternative = in_bytes(std::mem::take(alternative), program, function);
        }
    }
    model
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
    fn the_effects_of_a_model_cover_its_cases() {
        let line =
            "add(list, item, flag); if success(item: keep); if flag == 1 (list: release(malloc))";
        let model = parse::model(line).unwrap();
        assert!(model.arguments[0].effects.contains(Effects::MAY_RELEASE));
        assert!(model.arguments[1].effects.contains(Effects::KEEPS));
        assert!(model.arguments.iter().all(|it| it.effects == it.conditional));
    }

    #[test]
    fn a_parameter_hides_a_keyword() {
        for name in ["unknown", "errno", "borrowed", "result", "PATH_MAX"] {
            let model = parse::model(&format!("get({name}) -> {name}")).unwrap();
            assert_eq!(model.returns, Returns::Argument(0));
        }
    }

    #[test]
    fn no_line_that_is_cut_short_or_lacks_a_word_panics() {
        let line = "f ( a : write ( n items ) attach ( result ) , n : in ( 0 .. ) , ... ) -> 0 .. n \
                    or error ; if success ( a : receive ( malloc , n ) at ( 1 ) ) ; \
                    if n & 4 ( a ) -> never ; flow ( a , ... )";
        parse::model(line).unwrap();
        let words: Vec<&str> = line.split(' ').collect();
        let broken = (0..words.len()).flat_map(|index| {
            [words[..index].join(" "), [&words[..index], &words[index + 1..]].concat().join(" ")]
        });
        assert!(broken.filter(|line| parse::model(line).is_err()).count() > words.len());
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
