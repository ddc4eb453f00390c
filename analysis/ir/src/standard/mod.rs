//! Which classes behave like those of the C++ standard library.
//!
//! Only the standard's names are known. What a library calls its iterators and the bases that hold
//! its members is found out from the signatures, so every implementation gives the same IR.

mod aliases;
mod recognize;

pub use aliases::ClassAlias;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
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
    /// A range view of something that it does not own, or a `[[gsl::Pointer]]`.
    Borrower,
    UniquePointer,
    SharedPointer,
    WeakPointer,
    Optional,
    Expected,
    Variant,
    Any,
    Function,
    Atomic,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum NodeKind {
    List,
    ForwardList,
    Ordered,
    Hashed,
    Deque,
    Queue,
    Stack,
}

impl Class {
    fn named(standard_name: &str) -> Option<Self> {
        Some(match standard_name.strip_prefix("std::")? {
            "basic_string" => Self::String,
            "vector" => Self::Vector,
            "basic_string_view" => Self::StringView,
            "span" => Self::Span,
            "list" => Self::Nodes(NodeKind::List),
            "forward_list" => Self::Nodes(NodeKind::ForwardList),
            "map" | "set" | "multimap" | "multiset" => Self::Nodes(NodeKind::Ordered),
            "unordered_map" | "unordered_set" | "unordered_multimap" | "unordered_multiset" => {
                Self::Nodes(NodeKind::Hashed)
            }
            "deque" => Self::Nodes(NodeKind::Deque),
            "queue" => Self::Nodes(NodeKind::Queue),
            "stack" | "priority_queue" => Self::Nodes(NodeKind::Stack),
            "unique_ptr" => Self::UniquePointer,
            "shared_ptr" => Self::SharedPointer,
            "weak_ptr" => Self::WeakPointer,
            "optional" => Self::Optional,
            "expected" => Self::Expected,
            "variant" => Self::Variant,
            "any" => Self::Any,
            "function" => Self::Function,
            "atomic" => Self::Atomic,
            _ => return None,
        })
    }

    /// Whether it points into storage that something else owns.
    pub fn is_view(self) -> bool {
        self.is_iterator() || matches!(self, Self::StringView | Self::Span | Self::Borrower)
    }

    pub fn is_iterator(self) -> bool {
        matches!(self, Self::PointerIterator | Self::NodeIterator)
    }

    pub fn is_smart_pointer(self) -> bool {
        matches!(self, Self::UniquePointer | Self::SharedPointer)
    }

    /// How many words of the object its model needs.
    fn words(self) -> u64 {
        match self {
            Self::Vector => 3,
            Self::StringView | Self::SharedPointer | Self::WeakPointer | Self::Any => 2,
            Self::String | Self::Optional | Self::Expected | Self::Variant | Self::Atomic => 0,
            _ => 1,
        }
    }
}
