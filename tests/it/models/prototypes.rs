//! Each line of the tables against the declaration in the system's headers.

use std::fmt::Write;

use cvet::{Analysis, CompileCommand};
use cvet_engine::models::{
    Amount, Effects, LINUX_NUMBERS, Library, Model, Returns, Source, TABLES,
};
use cvet_ir::{Function, FunctionFlags, Passing, Program};

use super::{includes, library_flags};
use crate::support::Project;

/// Names from other systems and other versions, which these headers need not declare.
const FOREIGN: &str = "reallocf _alloca cfree free_sized free_aligned_sized _strdup __strdup _wcsdup \
    __strndup strlcpy strlcat gets __isoc99_scanf __isoc99_fscanf __isoc99_sscanf __error _errno \
    __errno readline pidfd_open SSL_get_peer_certificate";

/// A program that mentions every function of the tables, but for the builtins.
fn lowered() -> Program {
    let mut text = includes();
    for name in names() {
        writeln!(text, "#undef {name}\nvoid *address_of_{name}(void) {{ return {name}; }}")
            .unwrap();
    }
    let project = Project::new(&[("all.c", &text)]);
    let flags = shlex::split(&library_flags("--cflags")).unwrap();
    let command = CompileCommand::new(project.path("all.c")).flags(flags);
    let unit = Analysis::new(project.path("")).parse(&command).unwrap();
    let tree = unit.tree();
    cvet_ir::lower::lower(tree.ast, tree.source, &[])
}

fn names() -> impl Iterator<Item = &'static str> {
    TABLES.iter().filter(|table| table.name != "builtins").flat_map(|table| table.functions())
}

fn faults(function: &Function, model: &Model) -> Vec<&'static str> {
    let mut faults = Vec::new();
    let mut require = |holds: bool, fault| faults.extend((!holds).then_some(fault));
    let is_number = |index: usize| function.parameters[index].scalar.is_integer();
    let is_sound = |amount| match amount {
        Amount::Constant(_) => true,
        Amount::Argument(index) | Amount::Scaled(index, _) => is_number(index),
        Amount::Product(first, second) => is_number(first) && is_number(second),
    };
    for (argument, parameter) in model.arguments.iter().zip(&function.parameters) {
        let writes_directly = argument.effects & Effects::ANYTHING == Effects::WRITES;
        require(
            !writes_directly || parameter.passing != Passing::ConstPointer,
            "writes a constant",
        );
        require(argument.size.is_none_or(is_sound), "has a size that is no number");
        require(argument.valid.is_none() || parameter.scalar.is_integer(), "limits no number");
    }
    let never_returns = function.flags.contains(FunctionFlags::NO_RETURN);
    require(never_returns == (model.returns == Returns::Never), "disagrees on returning");
    let is_variadic = function.flags.contains(FunctionFlags::VARIADIC);
    require(is_variadic || model.rest.is_none(), "is not variadic");
    match (model.returns, &function.result) {
        (Returns::Unknown | Returns::Never, _) => {}
        (_, None) => require(false, "has no result"),
        (Returns::Range(low, high), Some(result)) => {
            let is_negative = matches!(low, Some(Amount::Constant(..0)));
            require(!is_negative || result.scalar.is_signed(), "has an unsigned result");
            require(high.is_none_or(is_sound), "has a bound that is no number");
        }
        (Returns::Resource { size, .. }, _) => require(size.is_none_or(is_sound), "has a bad size"),
        (Returns::Argument(index) | Returns::Within(index), _) => {
            require(!is_number(index), "returns a number as a pointer")
        }
        _ => {}
    }
    faults
}

#[test]
fn each_model_fits_its_prototype() {
    let (program, library) = (lowered(), Library::default());
    let mut problems = Vec::new();
    for name in names() {
        let Some(function) = program.functions.values().find(|it| &*it.name == name) else {
            if FOREIGN.split_whitespace().all(|foreign| foreign != name) {
                problems.push(format!("{name} is not declared"));
            }
            continue;
        };
        match library.stated_model(&program, function).filter(|it| it.source == Source::Table) {
            Some(model) => {
                problems.extend(faults(function, &model).iter().map(|it| format!("{name} {it}")))
            }
            None => problems.push(format!("{name} has other parameters or another result")),
        }
    }
    assert_eq!(problems, [""; 0]);
}

#[test]
fn the_numbers_in_the_tables_are_those_of_the_headers() {
    let mut text = includes();
    let places = [
        ("offsetof(regex_t, buffer) / sizeof(void *)", 0),
        ("offsetof(glob_t, gl_pathv) / sizeof(void *)", 1),
        ("offsetof(wordexp_t, we_wordv) / sizeof(void *)", 1),
        ("offsetof(z_stream, state) / sizeof(void *)", 7),
        ("IF_NAMESIZE", 16),
        ("O_CREAT", 0o100),
        ("EOWNERDEAD", 130),
    ];
    for (name, number) in LINUX_NUMBERS.iter().chain(&places) {
        writeln!(text, "_Static_assert({name} == {number}, \"{name}\");").unwrap();
    }
    let script = format!("gcc -fsyntax-only {} numbers.c", library_flags("--cflags"));
    Project::new(&[("numbers.c", &text)]).shell(&script).exits_with(0);
}
