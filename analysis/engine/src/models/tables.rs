//! The built-in tables, and whether a declaration is the function that a line means.

use std::sync::LazyLock;

use cvet_ir::{Function, FunctionFlags, Parameter, Program};
use rustc_hash::FxHashMap;

use super::{ArgumentModel, Effects, Family, Model, ResourceUse, Returns, library_name, parse};

pub struct Table {
    pub name: &'static str,
    text: &'static str,
    /// Its names are common words that no standard reserves, so programs have their own.
    needs_system_header: bool,
}

macro_rules! table {
    ($name:literal, needs_system_header: $needs:literal) => {
        Table {
            name: $name,
            text: include_str!(concat!("tables/", $name, ".txt")),
            needs_system_header: $needs,
        }
    };
}

pub const TABLES: &[Table] = &[
    table!("libc", needs_system_header: false),
    table!("posix", needs_system_header: false),
    table!("linux", needs_system_header: true),
    table!("builtins", needs_system_header: true),
    table!("glib", needs_system_header: false),
    table!("openssl", needs_system_header: false),
    table!("sqlite", needs_system_header: false),
    table!("zlib", needs_system_header: true),
    table!("curl", needs_system_header: false),
];

/// The numbers that lines may name, as Linux has them. Elsewhere, what uses one is left out.
pub const LINUX_NUMBERS: &[(&str, i64)] = &[
    ("F_DUPFD", 0),
    ("F_DUPFD_CLOEXEC", 1030),
    ("F_GETFD", 1),
    ("F_GETFL", 3),
    ("MAP_FIXED", 0x10),
    ("MSG_TRUNC", 0x20),
    ("PATH_MAX", 4096),
    ("RTLD_GLOBAL", 0x100),
    ("RTLD_NODELETE", 0x1000),
];

static LINES: LazyLock<FxHashMap<&str, (&str, &Table)>> = LazyLock::new(|| {
    let lines = TABLES.iter().flat_map(|table| table.lines().map(move |line| (line, table)));
    lines.flat_map(|entry| parse::names(entry.0).map(move |name| (name, entry))).collect()
});

impl Table {
    fn lines(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'))
    }

    pub fn functions(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.lines().flat_map(parse::names)
    }
}

pub(super) fn model(program: &Program, function: &Function) -> Option<Model> {
    let &(line, table) = LINES.get(library_name(function)?)?;
    if table.needs_system_header && !function.flags.contains(FunctionFlags::SYSTEM) {
        return None;
    }
    let model = parse::model_for(line, program.is_linux).ok()?;
    // A program may have its own `read` or `index`, with other parameters.
    let takes_any_more = line.contains("...)") && model.rest.is_none();
    let (declared, stated) = (function.parameters.len(), model.arguments.len());
    let fits = function.flags.contains(FunctionFlags::NO_PROTOTYPE)
        || (declared == stated || takes_any_more && declared > stated)
            && model.arguments.iter().zip(&function.parameters).all(parameter_fits)
            && function.result.as_ref().is_none_or(|result| result_fits(model.returns, result));
    fits.then_some(model)
}

fn parameter_fits((argument, parameter): (&ArgumentModel, &Parameter)) -> bool {
    let for_any_value = Effects::KEEPS | Effects::KEEPS_CONTENTS;
    match argument.resource {
        Some(ResourceUse::Uses(family) | ResourceUse::Releases(family)) => {
            parameter.scalar.is_pointer() == (family != Family::Descriptor)
        }
        _ => parameter.scalar.is_pointer() || for_any_value.contains(argument.effects),
    }
}

fn result_fits(returns: Returns, result: &Parameter) -> bool {
    match returns {
        Returns::Unknown | Returns::Never | Returns::Argument(_) => true,
        Returns::Range(..)
        | Returns::DescriptorOf(_)
        | Returns::Resource { family: Family::Descriptor, .. } => result.scalar.is_integer(),
        _ => result.scalar.is_pointer(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_parses_and_no_name_repeats() {
        let mut seen = rustc_hash::FxHashSet::default();
        for table in TABLES {
            for line in table.lines() {
                let model = parse::model(line).unwrap();
                assert!(!format!("{model:?}").contains("Named("), "an unknown family in {line}");
            }
            table.functions().for_each(|name| assert!(seen.insert(name), "{name} repeats"));
        }
    }

    #[test]
    fn what_rests_on_a_number_of_linux_is_left_out_elsewhere() {
        let line = "get(to: write(PATH_MAX), flags); if flags & MSG_TRUNC -> 0";
        let [linux, other] = [true, false].map(|it| parse::model_for(line, it).unwrap());
        assert!(linux.arguments[0].size.is_some() && linux.contract().alternatives.len() == 1);
        assert!(other.arguments[0].size.is_none() && other.contract().alternatives.is_empty());
    }
}
