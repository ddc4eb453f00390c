//! What users say about their own functions.

use cvet_ir::{Function, FunctionFlags, Program};
use glob::Pattern;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{
    ArgumentModel, Condition, Contents, Errno, Family, Model, ModelError, Relation, Returns,
    Source, parse, prototype,
};

/// Names may be qualified, as in `pool::take`, and may be globs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FunctionModels {
    /// Return memory that must be released.
    pub allocators: Vec<String>,
    /// Release their first `void *` argument, or else their first pointer.
    pub deallocators: Vec<String>,
    pub noreturn: Vec<String>,
    /// Return only if their first argument is true, or with `name:N` their Nth.
    pub assertions: Vec<String>,
    /// Return null if they fail, which each caller must test for.
    pub nullable: Vec<String>,
    /// Lines in the notation of the built-in tables.
    pub models: Vec<String>,
}

#[derive(Clone, Debug)]
enum Statement {
    Allocates,
    Deallocates,
    NeverReturns,
    /// Counts the arguments that are written, from zero.
    Asserts(usize),
    MayReturnNull,
    Line(Box<Model>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Declarations {
    exact: FxHashMap<String, Vec<Statement>>,
    globs: Vec<(Pattern, Statement)>,
}

/// The signs in the name of an operator are no wildcards.
fn is_glob(name: &str) -> bool {
    let is_operator = name
        .rsplit("::")
        .next()
        .and_then(|last| last.strip_prefix("operator"))
        .is_some_and(|sign| !sign.starts_with(|it: char| it == '_' || it.is_alphanumeric()));
    name.contains(['*', '?', '[']) && !is_operator
}

fn assertion(entry: &str) -> Result<(&str, Statement), ModelError> {
    let Some((name, number)) = entry.rsplit_once(':').filter(|it| !it.0.ends_with(':')) else {
        return Ok((entry, Statement::Asserts(0)));
    };
    match number.parse::<u8>() {
        Ok(position @ 1..) => Ok((name, Statement::Asserts(usize::from(position) - 1))),
        _ => Err(ModelError::new(entry, "the position of an argument, from 1", number)),
    }
}

impl Declarations {
    pub fn new(declared: &FunctionModels) -> Result<Self, ModelError> {
        let mut all = Self::default();
        for (names, statement) in [
            (&declared.allocators, Statement::Allocates),
            (&declared.deallocators, Statement::Deallocates),
            (&declared.nullable, Statement::MayReturnNull),
            (&declared.noreturn, Statement::NeverReturns),
        ] {
            names.iter().try_for_each(|name| all.add(name, statement.clone()))?;
        }
        for entry in &declared.assertions {
            let (name, statement) = assertion(entry)?;
            all.add(name, statement)?;
        }
        for line in &declared.models {
            let statement = Statement::Line(Box::new(parse::model(line)?));
            parse::names(line).try_for_each(|name| all.add(name, statement.clone()))?;
        }
        Ok(all)
    }

    fn add(&mut self, name: &str, statement: Statement) -> Result<(), ModelError> {
        if is_glob(name) {
            let pattern =
                Pattern::new(name).map_err(|_| ModelError::new(name, "a name or a glob", name))?;
            self.globs.push((pattern, statement));
        } else {
            self.exact.entry(name.to_owned()).or_default().push(statement);
        }
        Ok(())
    }

    /// The names and globs, as they were written.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.exact.keys().map(String::as_str).chain(self.globs.iter().map(|it| it.0.as_str()))
    }

    /// Those of the names and globs that stand for the function.
    pub fn names_of<'a>(&'a self, function: &'a Function) -> impl Iterator<Item = &'a str> {
        let exact = self.exact.get_key_value(&*function.qualified_name).map(|it| it.0.as_str());
        exact.into_iter().chain(self.matching(function).map(|it| it.0.as_str()))
    }

    fn matching<'a>(
        &'a self,
        function: &'a Function,
    ) -> impl Iterator<Item = &'a (Pattern, Statement)> {
        self.globs.iter().filter(|it| it.0.matches(&function.qualified_name))
    }

    pub fn by_name(&self, program: &Program, function: &Function) -> Option<Model> {
        combine(self.exact.get(&*function.qualified_name)?.iter(), program, function)
    }

    pub fn by_glob(&self, program: &Program, function: &Function) -> Option<Model> {
        combine(self.matching(function).map(|it| &it.1), program, function)
    }
}

/// The last line says it all. Without one, the statements add up.
fn combine<'a>(
    statements: impl Iterator<Item = &'a Statement>,
    program: &Program,
    function: &Function,
) -> Option<Model> {
    let mut model = None;
    for statement in statements {
        let is_first = model.is_none();
        let model = model.get_or_insert_with(|| prototype::stated(function));
        match statement {
            Statement::Allocates => {
                let (family, contents) = (Family::Declared, Contents::Unknown);
                model.returns = Returns::Resource { family, size: None, contents };
                model.may_be_null = true;
            }
            Statement::Deallocates => prototype::release_first_pointer(function, model, program),
            Statement::NeverReturns => model.returns = Returns::Never,
            Statement::MayReturnNull => {
                model.may_be_null = false;
                model.contract_mut().is_nullable = true;
                model.writes_globals |= is_first;
            }
            &Statement::Asserts(position) => {
                if is_first {
                    *model = Model {
                        source: Source::Table,
                        rest: Some(ArgumentModel::default()),
                        ..Model::default()
                    };
                    model.contract_mut().errno = Errno::Kept;
                }
                let argument =
                    position + usize::from(function.flags.contains(FunctionFlags::HAS_THIS));
                let condition = Condition { argument, relation: Relation::Equal, number: 0 };
                let failed = Model { returns: Returns::Never, contract: None, ..model.clone() };
                model.contract_mut().alternatives.push((condition, failed));
            }
            Statement::Line(line) => *model = (**line).clone(),
        }
    }
    model
}
