//! Declarations: what they declare, and what they leave to be typed on demand.

mod attribute;
mod binding;
mod closure;
mod declarator;
mod deferred;
mod demand;
mod enumeration;
mod field;
mod forwarding;
mod friend;
mod function;
mod namespace;
mod record;
mod redeclaration;
mod sequence;
mod simple;
mod specifier;
mod using;
mod variable;

use std::collections::VecDeque;

use cvet_frontend::Symbol;
use cvet_frontend::syntax as syn;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::closure::{plain_declarator, plain_specifiers};
pub(crate) use self::declarator::Role;
pub(crate) use self::function::FunctionSyntax;
pub(crate) use self::record::record_kind;
pub(crate) use self::redeclaration::has_same_parameters;
pub(crate) use self::sequence::inside;
pub(crate) use self::simple::Declared;
pub(crate) use self::specifier::builtin;
use crate::ast::{DeclId, DeclName};
use crate::sema::{Context, Sema};

/// Syntax that is lowered when something first needs it.
#[derive(Clone, Copy)]
pub(crate) struct Pending<T> {
    pub syntax: T,
    pub context: Context,
}

#[derive(Default)]
pub(crate) struct State<'s> {
    /// What the innermost namespace block, class or statement has declared so far.
    listing: Vec<DeclId>,
    deferred: deferred::Deferred,
    relations: FxHashMap<DeclId, Relations>,
    /// The definitions of the member classes of instantiations, and of system headers' classes.
    member_classes: FxHashMap<DeclId, Pending<&'s syn::ClassSpecifier<'s>>>,
    bodies: FxHashMap<DeclId, Pending<syn::FunctionBody>>,
    /// Those of variables and fields, and the default arguments of parameters.
    initializers: FxHashMap<DeclId, Pending<Option<syn::Initializer<'s>>>>,
    exceptions: FxHashMap<DeclId, Pending<syn::Lazy<'s>>>,
    /// The trailing requires-clauses of functions that are no templates.
    pub constraints: FxHashMap<DeclId, Pending<&'s syn::Expr<'s>>>,
    /// What has C linkage, and so is the same entity in any scope.
    external: FxHashMap<Symbol, DeclId>,
    block_functions: FxHashSet<DeclId>,
    queue: VecDeque<demand::Use>,
    queued: FxHashSet<DeclId>,
    started: FxHashSet<DeclId>,
    /// How many calls deep into the system headers the current body lies.
    system_depth: u32,
    /// The depth of the queued use that is being defined.
    use_depth: usize,
    attribute_names: FxHashMap<Symbol, Symbol>,
}

/// What a class says about other declarations.
#[derive(Default)]
struct Relations {
    friend_functions: Vec<DeclId>,
    friend_names: Vec<DeclName>,
    /// The bases whose constructors it inherits.
    constructor_bases: Vec<DeclId>,
    /// The functions that its using-declarations bring in.
    imported: Vec<DeclId>,
    /// How many paths lead from it to a base, which is what a search of its bases costs.
    base_paths: u64,
}

impl<'s> Sema<'s> {
    /// Adds a declaration to the enclosing namespace block, class or statement.
    pub(crate) fn list(&mut self, decl: DeclId) {
        self.decls.listing.push(decl);
    }

    /// Runs `work`, and gives what it listed.
    pub(crate) fn collecting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Vec<DeclId>) {
        let outer = std::mem::take(&mut self.decls.listing);
        let result = work(self);
        (result, std::mem::replace(&mut self.decls.listing, outer))
    }

    fn relations(&mut self, record: DeclId) -> &mut Relations {
        self.decls.relations.entry(record).or_default()
    }

    pub(crate) fn friend_functions(&self, record: DeclId) -> &[DeclId] {
        self.decls.relations.get(&record).map_or(&[], |found| &found.friend_functions)
    }

    pub(crate) fn friend_names(&self, record: DeclId) -> &[DeclName] {
        self.decls.relations.get(&record).map_or(&[], |found| &found.friend_names)
    }

    pub(crate) fn inherited_constructors(&self, record: DeclId) -> Vec<DeclId> {
        self.decls
            .relations
            .get(&record)
            .map(|found| found.constructor_bases.clone())
            .unwrap_or_default()
    }

    pub(crate) fn is_declared_in_block(&self, function: DeclId) -> bool {
        self.decls.block_functions.contains(&function)
    }

    fn pending<T>(&self, syntax: T) -> Pending<T> {
        Pending { syntax, context: self.context }
    }

    /// The class whose body this is.
    pub(crate) fn current_record(&self) -> Option<DeclId> {
        Some(self.context.owner).filter(|&owner| self.ast.record(owner).is_some())
    }
}
