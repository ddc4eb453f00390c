//! The classes of the standard library that have a model, by qualified name.

use cvet_ir::{Program, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Class {
    String,
    Vector,
    StringView,
    Span,
    /// An iterator that wraps a pointer into contiguous storage.
    PointerIterator,
    /// A container whose elements stay where they are when it grows.
    Nodes(NodeKind),
    NodeIterator,
    UniquePointer,
    SharedPointer,
    WeakPointer,
    Optional,
    Function,
    Atomic,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum NodeKind {
    List,
    Ordered,
    Hashed,
    Deque,
    Queue,
    Stack,
}

impl Class {
    /// Whether it points into storage that something else owns.
    pub fn is_view(self) -> bool {
        matches!(self, Self::StringView | Self::Span | Self::PointerIterator | Self::NodeIterator)
    }

    pub fn is_smart_pointer(self) -> bool {
        matches!(self, Self::UniquePointer | Self::SharedPointer)
    }

    /// How many words of the object the model uses.
    fn words(self) -> u64 {
        match self {
            Self::Vector => 3,
            Self::StringView | Self::SharedPointer | Self::WeakPointer | Self::Nodes(_) => 2,
            Self::Span | Self::PointerIterator | Self::NodeIterator => 1,
            Self::UniquePointer | Self::Function => 1,
            Self::String | Self::Optional | Self::Atomic => 0,
        }
    }
}

/// `None` also for an implementation that is too small to hold the model's state.
pub fn class_of(program: &Program, ty: TypeId) -> Option<Class> {
    let ty = &program.types[ty];
    let name = &*ty.qualified_name;
    let class = match name.strip_prefix("std::").or_else(|| name.strip_prefix("__gnu_cxx::"))? {
        "basic_string" => Class::String,
        "vector"
            if ty.arguments.first().is_some_and(|&it| &*program.types[it].spelling != "bool") =>
        {
            Class::Vector
        }
        "basic_string_view" => Class::StringView,
        "span" => Class::Span,
        "__normal_iterator" | "__wrap_iter" => Class::PointerIterator,
        "list" => Class::Nodes(NodeKind::List),
        "map" | "set" | "multimap" | "multiset" => Class::Nodes(NodeKind::Ordered),
        "unordered_map" | "unordered_set" | "unordered_multimap" | "unordered_multiset" => {
            Class::Nodes(NodeKind::Hashed)
        }
        "deque" => Class::Nodes(NodeKind::Deque),
        "queue" => Class::Nodes(NodeKind::Queue),
        "stack" | "priority_queue" => Class::Nodes(NodeKind::Stack),
        "_List_iterator"
        | "_List_const_iterator"
        | "_Rb_tree_iterator"
        | "_Rb_tree_const_iterator"
        | "_Deque_iterator"
        | "__detail::_Node_iterator"
        | "__detail::_Node_const_iterator"
        | "__detail::_Node_iterator_base" => Class::NodeIterator,
        "unique_ptr" => Class::UniquePointer,
        "shared_ptr" | "__shared_ptr" => Class::SharedPointer,
        // The empty base that has the dereferencing operators.
        "__shared_ptr_access" => return Some(Class::SharedPointer),
        "weak_ptr" | "__weak_ptr" => Class::WeakPointer,
        "atomic" | "__atomic_base" => Class::Atomic,
        "optional" => Class::Optional,
        "function" => Class::Function,
        _ => return None,
    };
    (ty.size? >= class.words() * program.pointer_type().size()).then_some(class)
}

/// How notes name a container, and the note for a pointer that comes from it.
pub struct Wording {
    pub name: &'static str,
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

pub fn wording(program: &Program, ty: TypeId) -> Wording {
    let ty = &program.types[ty];
    match &*ty.qualified_name {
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
