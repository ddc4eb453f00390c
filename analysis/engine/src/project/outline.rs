//! What other units need to know about one translation unit.

use cvet_frontend::Preprocessed;
use cvet_ir::locate::location;
use cvet_ir::{Body, Function, FunctionFlags, Program};
use cvet_reports::Location;
use serde::{Deserialize, Serialize};

use super::beliefs::{self, ResultUse};
use super::exits::Exits;
use super::frame::{self, Frame};
use super::hooks::{self, Flow, Hooks};
use crate::models::{self, Library, Model, Returns};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outline {
    /// The functions of the program in order, and then its [`Hooks`].
    pub(super) entries: Vec<Entry>,
    pub(super) flows: Vec<Flow>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    pub name: String,
    pub link_name: Option<String>,
    /// The entry stands for whatever the pointer with this name holds.
    pub hook: Option<String>,
    /// Applies unless there is a definition, here or in another file.
    pub model: Model,
    /// It is the user's function, and has a body here.
    pub is_analyzed: bool,
    pub definition: Option<Box<Definition>>,
}

/// A body that was understood in full, and that no stated model replaces.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Definition {
    pub at: Location,
    /// With the place, it tells copies of an inline function from different functions of one name.
    pub size: usize,
    pub frame: Frame,
    pub is_variadic: bool,
    /// One of its parameters is a `va_list`.
    pub takes_list: bool,
    pub exits: Exits,
    pub result_uses: Vec<ResultUse>,
}

impl Outline {
    pub fn new(program: &Program, source: &Preprocessed, library: &Library) -> Self {
        let mut stated: Vec<Option<Model>> =
            program.functions.values().map(|it| library.stated_model(program, it)).collect();
        models::add_paired_deallocators(program, &mut stated);
        let hooks = Hooks::new(program);
        let define = |function: &Function, body: &Body| Definition {
            at: location(source, function.span),
            size: body.slots.len(),
            frame: frame::of(program, function, body, &hooks),
            is_variadic: function.flags.contains(FunctionFlags::VARIADIC),
            takes_list: function
                .parameters
                .iter()
                .any(|it| program.types[it.ty].spelling.contains("va_list")),
            exits: Exits::of(body),
            result_uses: match function.flags.contains(FunctionFlags::ANALYZED) {
                true => beliefs::result_uses(source, body, &hooks),
                false => Vec::new(),
            },
        };
        let functions = program.functions.values().zip(stated).map(|(function, stated)| {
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
                hook: None,
                model,
                is_analyzed: function.flags.contains(FunctionFlags::ANALYZED)
                    && function.body.is_some(),
                definition: body.map(|body| Box::new(define(function, body))),
            }
        });
        let pointers = hooks.names().map(|name| Entry {
            name: String::new(),
            link_name: None,
            hook: Some(name.to_owned()),
            model: Model::unknown(),
            is_analyzed: false,
            definition: None,
        });
        Self { entries: functions.chain(pointers).collect(), flows: hooks::flows(program) }
    }

    /// The positions of the user's functions that the unit defines.
    pub fn analyzed(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().enumerate().filter(|it| it.1.is_analyzed).map(|it| it.0)
    }
}
