//! Argument-dependent lookup.

use smallvec::SmallVec;

use super::{Candidates, Entry, Filter, Meaning, remove_repeats};
use crate::ast::{DeclId, DeclName, ExprId, ExprKind, TemplateArgument, Type, TypeKind};
use crate::sema::Sema;

#[derive(Default)]
struct Associated {
    namespaces: SmallVec<[DeclId; 4]>,
    classes: SmallVec<[DeclId; 8]>,
    /// The classes whose template arguments were visited.
    opened: SmallVec<[DeclId; 8]>,
}

impl Sema<'_> {
    pub(crate) fn lookup_associated(
        &mut self,
        name: DeclName,
        arguments: &[ExprId],
        into: &mut Candidates,
    ) {
        let mut associated = Associated::default();
        for &argument in arguments {
            let argument = &self.ast[self.ast.ignore_parens(argument)];
            let types: SmallVec<[Type; 2]> = match &argument.kind {
                ExprKind::Overloads(set) => {
                    set.candidates.iter().map(|&f| self.ast.type_of(f)).collect()
                }
                _ => smallvec::smallvec![argument.ty],
            };
            for ty in types {
                self.complete(self.ast.pointee(ty).unwrap_or(ty));
                self.associate(ty, &mut associated);
            }
        }
        if !associated.namespaces.is_empty() {
            self.take_up(name, 0);
        }
        let known_count = into.len();
        for &namespace in &associated.namespaces {
            if let Meaning::Functions(found) =
                self.declared_in(namespace, name, Filter::Ordinary, Entry::END)
            {
                into.extend(found);
            }
        }
        for &class in &associated.classes {
            into.extend(
                self.friend_functions(class).iter().copied().filter(|&f| self.ast[f].name == name),
            );
        }
        if into.len() > known_count {
            remove_repeats(into);
        }
    }

    fn associate(&self, ty: Type, associated: &mut Associated) {
        match self.ast.kind(ty) {
            TypeKind::Pointer(inner)
            | TypeKind::LValueReference(inner)
            | TypeKind::RValueReference(inner)
            | TypeKind::Array { element: inner, .. } => self.associate(inner, associated),
            TypeKind::MemberPointer { class, pointee } => {
                self.associate(class, associated);
                self.associate(pointee, associated);
            }
            TypeKind::Function(function) => {
                self.associate(function.result, associated);
                for &parameter in self.ast.types.list(function.parameters) {
                    self.associate(parameter, associated);
                }
            }
            TypeKind::Enum(enumeration) => self.associate_surroundings(enumeration, associated),
            TypeKind::Record(record) if !associated.opened.contains(&record) => {
                associated.opened.push(record);
                self.associate_class(record, associated);
                if let Some(specialization) = self.ast[record].specialization {
                    self.associate_argument(
                        TemplateArgument::Pack(specialization.arguments),
                        associated,
                    );
                }
            }
            _ => {}
        }
    }

    fn associate_argument(&self, argument: TemplateArgument, associated: &mut Associated) {
        match argument {
            TemplateArgument::Type(ty) => self.associate(ty, associated),
            TemplateArgument::Template(template) => {
                self.associate_surroundings(template, associated)
            }
            TemplateArgument::Pack(list) => {
                for &element in self.ast.types.arguments(list) {
                    self.associate_argument(element, associated);
                }
            }
            _ => {}
        }
    }

    fn associate_class(&self, record: DeclId, associated: &mut Associated) {
        add_once(&mut associated.classes, record);
        self.associate_surroundings(record, associated);
        for base in self.ast.bases(record) {
            self.associate_class(base.record, associated);
        }
    }

    /// The class that `decl` is a member of, and the namespace around it.
    fn associate_surroundings(&self, decl: DeclId, associated: &mut Associated) {
        if let Some(class) = self.ast.parent_record(decl) {
            add_once(&mut associated.classes, class);
        }
        // The namespace around an inline one holds its names too.
        let is_closed =
            |&outer: &DeclId| self.ast.namespace(outer).is_some_and(|found| !found.is_inline);
        if let Some(namespace) = self.ast.ancestors(decl).find(is_closed) {
            add_once(&mut associated.namespaces, namespace);
        }
    }
}

fn add_once<A: smallvec::Array<Item = DeclId>>(set: &mut SmallVec<A>, decl: DeclId) {
    if !set.contains(&decl) {
        set.push(decl);
    }
}
