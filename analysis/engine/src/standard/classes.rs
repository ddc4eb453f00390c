//! How messages name the classes that have a model.

use cvet_ir::standard::Class;
use cvet_ir::{Program, TypeId};

pub fn class_of(program: &Program, ty: TypeId) -> Option<Class> {
    program.types[ty].class
}

/// How notes name a container, and the note for a pointer that comes from it.
pub struct Wording<'p> {
    pub name: &'p str,
    pub obtained: &'static str,
}

macro_rules! wording {
    ($subject:expr, $part:literal, $($key:literal => $name:literal,)* _ => $other:literal) => {
        match $subject {
            $($key => wording!($part, $name),)*
            _ => wording!($part, $other),
        }
    };
    ($part:literal, $name:literal) => {
        Wording { name: $name, obtained: concat!("Pointer to ", $part, " of '", $name, "' obtained here") }
    };
}

pub fn wording(program: &Program, ty: TypeId) -> Wording<'_> {
    let ty = &program.types[ty];
    match &*ty.qualified_name {
        name if ty.behaves_like.is_some() => {
            Wording { name, obtained: "Pointer into the container obtained here" }
        }
        "std::vector" => wording!("inner buffer", "std::vector"),
        "std::basic_string" => wording!(
            ty.arguments.first().map_or("", |&it| &*program.types[it].spelling), "inner buffer",
            "char" => "std::string",
            "wchar_t" => "std::wstring",
            "char8_t" => "std::u8string",
            "char16_t" => "std::u16string",
            "char32_t" => "std::u32string",
            _ => "std::basic_string"
        ),
        name => wording!(
            name, "element",
            "std::list" => "std::list",
            "std::forward_list" => "std::forward_list",
            "std::map" => "std::map",
            "std::set" => "std::set",
            "std::multimap" => "std::multimap",
            "std::multiset" => "std::multiset",
            "std::unordered_map" => "std::unordered_map",
            "std::unordered_set" => "std::unordered_set",
            "std::unordered_multimap" => "std::unordered_multimap",
            "std::unordered_multiset" => "std::unordered_multiset",
            "std::queue" => "std::queue",
            "std::priority_queue" => "std::priority_queue",
            "std::stack" => "std::stack",
            _ => "std::deque"
        ),
    }
}
