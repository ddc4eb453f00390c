//! Gives the types and functions of a program their parts in the standard library.

use rustc_hash::FxHashMap;

use super::aliases::SHIPPED;
use super::{Class, ClassAlias};
use crate::{Function, FunctionFlags, Parameter, Passing, Program, Type, TypeId};

/// The members of a container whose result is an iterator, or has one first.
const GIVING_ITERATORS: &[&str] = &[
    "before_begin",
    "begin",
    "cbefore_begin",
    "cbegin",
    "cend",
    "crbegin",
    "crend",
    "emplace",
    "end",
    "equal_range",
    "erase",
    "find",
    "insert",
    "lower_bound",
    "rbegin",
    "rend",
    "try_emplace",
    "upper_bound",
];
/// Those whose first parameter is an iterator, if it is an object.
const TAKING_ITERATORS: &[&str] =
    &["emplace", "emplace_hint", "erase", "erase_after", "insert", "insert_after"];

impl Program {
    /// Lowering does this for the standard library and the shipped aliases. Doing it again adds
    /// the user's.
    pub fn recognize_classes(&mut self, declared: &[ClassAlias]) {
        if !self.is_cpp {
            return;
        }
        let aliases = SHIPPED.iter().chain(declared).map(|it| (it.name.as_str(), it));
        let aliases: FxHashMap<&str, &ClassAlias> = aliases.collect();
        let ids: Vec<TypeId> = self.types.iter().map(|entry| entry.0).collect();
        for &id in &ids {
            let ty = &mut self.types[id];
            if let Some(alias) = aliases.get(&*ty.qualified_name) {
                (ty.behaves_like, ty.is_copy_on_write) =
                    (Some(alias.standard_name().into()), alias.copy_on_write);
            }
            self.recognize_by_name(id);
        }
        self.adopt_bases();
        for function in self.functions.values_mut() {
            let class =
                function.class.map(|class| &self.types[class]).filter(|it| it.class.is_some());
            let alias = class.and_then(|class| aliases.get(&*class.qualified_name));
            let renamed = alias.and_then(|alias| alias.members.get(&*function.name));
            function.behaves_like = renamed.map(|name| name.as_str().into());
        }
        self.find_elements();
        self.find_iterators();
        self.adopt_bases();
        self.find_map_elements();
        self.hand_functions_to_models();
    }

    fn assign(&mut self, id: TypeId, class: Class) {
        let needed = class.words() * self.pointer_type().size();
        let ty = &mut self.types[id];
        ty.class = ty.class.or(Some(class).filter(|_| ty.size.is_some_and(|size| size >= needed)));
    }

    fn recognize_by_name(&mut self, id: TypeId) {
        let ty = &self.types[id];
        let first = ty.arguments.first().map(|&it| &*self.types[it].spelling);
        match Class::named(ty.standard_name()) {
            Some(Class::Vector)
                if ty.behaves_like.is_none() && first.is_none_or(|it| it == "bool") => {}
            Some(Class::Optional) if first.is_some_and(|it| it.ends_with('&')) => {}
            Some(class) => self.assign(id, class),
            None if ty.is_gsl_pointer => self.assign(id, Class::Borrower),
            None if is_range_view(ty)
                && let Some(borrowed) = self.borrowed_range(id) =>
            {
                self.types[id].element = Some(borrowed);
                self.assign(id, Class::Borrower);
            }
            None => {}
        }
    }

    /// The range at the bottom of a stack of views, unless one of them owns it.
    fn borrowed_range(&self, view: TypeId) -> Option<TypeId> {
        let ty = &self.types[view];
        match ty.standard_name() {
            "std::ranges::ref_view" => ty.arguments.first().copied(),
            "std::ranges::subrange" | "std::span" | "std::basic_string_view" => Some(view),
            "std::ranges::owning_view" | "std::ranges::single_view" => None,
            _ if is_range_view(ty) => self.borrowed_range(*ty.arguments.first()?),
            _ => None,
        }
    }

    /// Makes what is declared for a library's own base class belong to the class that derives from it.
    fn adopt_bases(&mut self) {
        let mut heirs = FxHashMap::default();
        for (id, ty) in self.types.iter().filter(|it| it.1.class.is_some() && !it.1.is_gsl_pointer)
        {
            for &(base, _) in
                ty.bases.iter().filter(|it| it.1 == 0 && is_implementation(&self.types[it.0]))
            {
                heirs.entry(base).or_insert(id);
            }
        }
        for function in self.functions.values_mut() {
            let parameters = function.parameters.iter_mut().chain(&mut function.result);
            for ty in parameters.map(|it| &mut it.ty).chain(&mut function.class) {
                *ty = heirs.get(ty).copied().unwrap_or(*ty);
            }
        }
    }

    /// The members of modelled classes, each with its class.
    fn members(&self) -> impl Iterator<Item = (&Function, TypeId, Class)> {
        self.functions.values().filter_map(|function| {
            let id = function.class.filter(|_| function.flags.contains(FunctionFlags::HAS_THIS))?;
            Some((function, id, self.types[id].class?))
        })
    }

    /// Gives a string or vector that is no template the element that its accessors show.
    fn find_elements(&mut self) {
        let found = self.members().filter_map(|(function, id, _)| {
            let is_accessor = matches!(
                function.standard_name(),
                "data"
                    | "c_str"
                    | "operator[]"
                    | "front"
                    | "back"
                    | "get"
                    | "operator*"
                    | "operator->"
            );
            let result = function.result.as_ref().filter(|it| is_accessor && is_indirect(it))?;
            Some((id, result.ty))
        });
        for (id, element) in found.collect::<Vec<_>>() {
            let ty = &mut self.types[id];
            if ty.arguments.is_empty()
                && !ty.class.is_some_and(|it| it.is_iterator() || it == Class::Borrower)
            {
                ty.arguments.push(element);
            }
        }
    }

    fn find_iterators(&mut self) {
        let mut found = Vec::new();
        for (function, container, class) in self.members() {
            let class = match class {
                Class::String | Class::Vector | Class::Span | Class::StringView => {
                    Class::PointerIterator
                }
                Class::Nodes(_) => Class::NodeIterator,
                _ => continue,
            };
            let name = function.standard_name();
            let result = function.result.as_ref().filter(|_| GIVING_ITERATORS.contains(&name));
            let position = function.parameters.get(1).filter(|_| TAKING_ITERATORS.contains(&name));
            for object in
                result.into_iter().chain(position).filter(|it| it.passing == Passing::Object)
            {
                found.extend(
                    self.iterator_in(object.ty, container).map(|it| (it, container, class)),
                );
            }
        }
        for (iterator, container, class) in found {
            self.assign(iterator, class);
            let element = self.types[container].arguments.first().copied();
            let ty = &mut self.types[iterator];
            if ty.class == Some(class) {
                (ty.container, ty.element) = (Some(container), element);
            }
        }
    }

    fn iterator_in(&self, id: TypeId, container: TypeId) -> Option<TypeId> {
        let ty = &self.types[id];
        match &*ty.qualified_name {
            "std::pair" | "std::reverse_iterator" => {
                self.iterator_in(*ty.arguments.first()?, container)
            }
            "" | "std::initializer_list" | "std::default_sentinel_t" => None,
            // An element that is passed by value is no position, and `insert` of a node gives more than one.
            _ if self.types[container].arguments.contains(&id) => None,
            name => name.to_lowercase().contains("iter").then_some(id),
        }
    }

    /// A map's element is a pair, unless its iterators lead straight to the value.
    fn find_map_elements(&mut self) {
        let pairs = self.types.iter().filter(|it| {
            &*it.1.qualified_name == "std::pair"
                && it.1.parts.as_ref().is_some_and(|parts| parts.len() == 2)
        });
        let pairs: FxHashMap<&[TypeId], TypeId> =
            pairs.map(|(id, ty)| (&ty.arguments[..], id)).collect();
        let maps = self.types.iter().filter(|it| it.1.is_map());
        let mut found: Vec<_> =
            maps.filter_map(|(id, ty)| Some((id, *pairs.get(ty.arguments.get(..2)?)?))).collect();
        found.extend(self.members().filter_map(|(function, iterator, _)| {
            let map = self.types[iterator].container.filter(|&it| self.types[it].is_map())?;
            let value = function
                .result
                .as_ref()
                .filter(|_| matches!(&*function.name, "operator*" | "operator->"))?
                .ty;
            (self.types[map].arguments.get(1) == Some(&value)).then_some((map, value))
        }));
        for (map, element) in found {
            self.types[map].element = Some(element);
        }
    }

    /// A model keeps its own state in an object, so no code may run that expects the real fields.
    fn hand_functions_to_models(&mut self) {
        let types = &self.types;
        let is_modelled = |ty: TypeId| types[ty].class.is_some() && !types[ty].is_gsl_pointer;
        let is_foreign = |ty: TypeId| {
            is_modelled(ty) && types[types[ty].container.unwrap_or(ty)].behaves_like.is_some()
        };
        for function in self.functions.values_mut() {
            let mut signature = function.parameters.iter().chain(&function.result);
            let is_standard = function.qualified_name.starts_with("std::")
                || function.qualified_name.starts_with("__gnu_cxx::");
            let is_replaced = match function.class {
                Some(class) => is_modelled(class),
                None if is_standard => {
                    function.name.starts_with("operator") && signature.any(|it| is_modelled(it.ty))
                }
                None if function.flags.contains(FunctionFlags::SYSTEM) => {
                    signature.any(|it| is_foreign(it.ty))
                }
                // Such a function is a friend of the class.
                None => {
                    matches!(&*function.name, "operator==" | "operator!=" | "swap")
                        && signature.clone().any(|it| is_foreign(it.ty))
                        && signature.all(|it| is_foreign(it.ty) || types[it.ty].scalar.is_some())
                }
            };
            if is_replaced {
                (function.body, function.link_name) = (None, None);
                function.flags -= FunctionFlags::ANALYZED;
            }
            function.flags.set(FunctionFlags::STANDARD, is_replaced || is_standard);
        }
    }
}

fn is_indirect(parameter: &Parameter) -> bool {
    !matches!(parameter.passing, Passing::Value | Passing::Object)
}

fn is_range_view(ty: &Type) -> bool {
    ty.qualified_name
        .strip_prefix("std::ranges::")
        .is_some_and(|name| name.ends_with("_view") || name == "subrange")
}

/// Whether a base class is only a detail of the classes that derive from it.
fn is_implementation(base: &Type) -> bool {
    let name = &*base.qualified_name;
    base.class.is_none()
        && match name.starts_with("std::") {
            true => name.contains("::_") || name == "std::ranges::view_interface",
            false => !base.arguments.is_empty(),
        }
}
