//! What a function's declaration alone says about it.

use cvet_ir::{Function, FunctionFlags, FunctionKind, Ownership, Passing, Program};

use super::{
    Amount, ArgumentModel, Contents, Effects, Family, Model, Purity, ResourceUse, Returns, Source,
};

/// What an unknown function may do with an argument.
pub(super) fn effects_of(passing: Passing) -> Effects {
    match passing {
        Passing::Value => Effects::KEEPS,
        Passing::Pointer | Passing::Reference | Passing::RvalueReference => Effects::ANYTHING,
        Passing::ConstPointer | Passing::ConstReference => {
            Effects::WRITES_DEEPLY | Effects::KEEPS_CONTENTS
        }
        Passing::Object => Effects::ANYTHING,
    }
}

pub(super) fn model(program: &Program, function: &Function) -> Model {
    let flags = function.flags;
    let is_system = flags.contains(FunctionFlags::SYSTEM);
    let mut model = Model { writes_globals: !is_system, ..Model::default() };
    if flags.contains(FunctionFlags::NO_RETURN) {
        model.returns = Returns::Never;
    } else if function.result.as_ref().is_some_and(|result| result.is_nonnull) {
        model.returns = Returns::NonNull;
    } else if is_system
        && flags.contains(FunctionFlags::HAS_THIS)
        && function.kind != FunctionKind::Conversion
        && function.result.as_ref().is_some_and(|result| {
            result.passing == Passing::Reference && Some(result.ty) == function.class
        })
    {
        model.returns = Returns::Argument(0);
    }
    if flags.intersects(FunctionFlags::PURE | FunctionFlags::CONST) {
        model.writes_globals = false;
        let is_const = flags.contains(FunctionFlags::CONST) || is_system;
        model.purity = if is_const { Purity::ReadsArguments } else { Purity::ReadsGlobals };
        let returns_pointer = function.result.as_ref().is_some_and(|it| it.scalar.is_pointer());
        let effects = if returns_pointer {
            Effects::KEEPS | Effects::KEEPS_CONTENTS
        } else {
            Effects::empty()
        };
        model.rest = Some(ArgumentModel { effects, ..ArgumentModel::default() });
    } else if is_system && is_observer(program, function) {
        model.purity = Purity::ReadsArguments;
        model.rest = Some(ArgumentModel::default());
    } else if is_system {
        // The system's own pointers and callbacks lead anywhere; its plain data does not.
        let is_callback = |parameter: &cvet_ir::Parameter| {
            let ty = &program.types[parameter.ty];
            ty.is_callable || parameter.scalar.is_pointer() && ty.spelling.contains('(')
        };
        model.writes_globals = function.parameters.iter().any(is_callback)
            || flags.contains(FunctionFlags::VIRTUAL)
            || matches!(
                &*function.name,
                "operator()" | "wait" | "wait_for" | "wait_until" | "join"
            );
        if only_borrows(function) {
            let borrowed = |parameter: &cvet_ir::Parameter| {
                let is_pointer =
                    matches!(parameter.passing, Passing::Pointer | Passing::ConstPointer);
                let kept = if is_pointer { Effects::KEEPS } else { Effects::empty() };
                ArgumentModel {
                    effects: effects_of(parameter.passing) - kept,
                    ..ArgumentModel::default()
                }
            };
            model.arguments = function.parameters.iter().map(borrowed).collect();
        }
    }
    model
}

/// Whether a function of the system has nowhere to keep a descriptor: it neither returns an object
/// nor is given one that it may change.
pub(crate) fn borrows_descriptors(program: &Program, function: &Function) -> bool {
    let is_object = |parameter: &cvet_ir::Parameter| {
        !matches!(parameter.passing, Passing::Value | Passing::ConstPointer)
            && program.types[parameter.ty].scalar.is_none_or(|scalar| scalar.is_pointer())
    };
    function.flags.contains(FunctionFlags::SYSTEM)
        && !function.flags.intersects(FunctionFlags::VARIADIC | FunctionFlags::HAS_THIS)
        && function.qualified_name == function.name
        && function.result.as_ref().is_none_or(|result| result.passing == Passing::Value)
        && !function.parameters.iter().any(is_object)
}

/// A function of the standard library that is done with its pointers when it returns.
fn only_borrows(function: &Function) -> bool {
    const BORROWERS: &[&str] = &[
        "accumulate",
        "basic_istream::getline",
        "basic_istream::read",
        "basic_ostream::write",
        "copy",
        "copy_n",
        "count",
        "count_if",
        "equal",
        "fill",
        "fill_n",
        "generate",
        "iota",
        "operator+",
        "operator<<",
        "reverse",
        "sort",
        "stable_sort",
        "transform",
    ];
    let name = function.qualified_name.strip_prefix("std::");
    name.is_some_and(|name| BORROWERS.contains(&name) || name.starts_with("basic_string::"))
}

/// A function of the standard library that only looks at its arguments and gives a number.
fn is_observer(program: &Program, function: &Function) -> bool {
    let is_read_only = |passing| {
        matches!(passing, Passing::Value | Passing::ConstPointer | Passing::ConstReference)
    };
    let is_shared = function.class.is_some_and(|class| {
        let name = &program.types[class].qualified_name;
        name.contains("atomic") || name.contains("future") || name.contains("weak")
    });
    function.flags.contains(FunctionFlags::STANDARD)
        && !is_shared
        && &*function.name != "operator()"
        && !function.flags.intersects(FunctionFlags::VIRTUAL | FunctionFlags::VARIADIC)
        && function.parameters.first().is_some_and(|first| first.passing != Passing::Value)
        && function.parameters.iter().all(|parameter| is_read_only(parameter.passing))
        && function.result.as_ref().is_some_and(|result| result.passing == Passing::Value)
}

/// A start for a model that the user states.
pub(super) fn stated(function: &Function) -> Model {
    let argument = |parameter: &cvet_ir::Parameter| ArgumentModel {
        effects: effects_of(parameter.passing),
        ..ArgumentModel::default()
    };
    let arguments = function.parameters.iter().map(argument).collect();
    Model { source: Source::Table, arguments, ..Model::default() }
}

pub(super) fn release(model: &mut Model, index: usize, family: Family) {
    if let Some(argument) = model.arguments.get_mut(index) {
        argument.effects = Effects::KEEPS_CONTENTS | Effects::MAY_RELEASE;
        argument.resource = Some(ResourceUse::Releases(family));
    }
}

/// A `void *` is preferred, as a pool or context often comes first.
pub(super) fn release_first_pointer(function: &Function, model: &mut Model, program: &Program) {
    let skipped = usize::from(function.flags.contains(FunctionFlags::HAS_THIS));
    let pointers = || {
        function.parameters.iter().enumerate().skip(skipped).filter(|it| it.1.scalar.is_pointer())
    };
    let untyped = pointers().find(|it| &*program.types[it.1.ty].spelling == "void");
    if let Some((index, _)) = untyped.or_else(|| pointers().next()) {
        release(model, index, Family::Declared);
    }
}

pub(super) fn from_ownership(function: &Function) -> Option<Model> {
    let mut model = None;
    for ownership in &function.ownership {
        let model = model.get_or_insert_with(|| stated(function));
        let mut allocates = |family, size| {
            model.returns = Returns::Resource { family, size, contents: Contents::Unknown };
            model.may_be_null = !function.result.as_ref().is_some_and(|result| result.is_nonnull);
        };
        match ownership {
            Ownership::Returns { family, size_parameter } => {
                allocates(Family::named(family), size_parameter.map(Amount::Argument));
            }
            Ownership::ReleasedBy { .. } => allocates(Family::Declared, None),
            Ownership::Takes { family, parameter } => {
                release(model, *parameter, Family::named(family))
            }
            Ownership::Holds { parameter, .. } => {
                if let Some(argument) = model.arguments.get_mut(*parameter) {
                    argument.effects |= Effects::KEEPS;
                }
            }
        }
    }
    let is_plain_allocator = model.is_none()
        && function.flags.contains(FunctionFlags::MALLOC)
        && !function.flags.contains(FunctionFlags::SYSTEM)
        && function.body.is_none()
        && function
            .parameters
            .iter()
            .all(|it| matches!(it.passing, Passing::Value | Passing::ConstPointer));
    if is_plain_allocator {
        let (family, contents) = (Family::Declared, Contents::Unknown);
        let returns = Returns::Resource { family, size: None, contents };
        let may_be_null = !function.result.as_ref().is_some_and(|result| result.is_nonnull);
        return Some(Model { returns, may_be_null, ..stated(function) });
    }
    model
}
