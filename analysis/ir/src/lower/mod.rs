//! Turns the typed AST of a translation unit into a [`Program`].
//!
//! Every function that the user's code defines is lowered, with whatever it mentions. What sema
//! could not type becomes an `Opaque` instruction and the function's gap.

mod allocation;
mod builder;
mod builtins;
mod calls;
mod casts;
mod cleanups;
mod conditions;
mod constants;
mod coroutines;
mod definitions;
mod functions;
mod graph;
mod hooks;
mod initializers;
mod jumps;
mod library;
mod nested;
mod operators;
mod places;
mod stand_ins;
mod statements;
mod types;
mod values;
mod variables;

use std::sync::Arc;

use cvet_frontend::{Loc, Preprocessed, Span, Symbol};
use cvet_sema::ast::{self, Ast, DeclId, DeclKind, ExprKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{FieldId, FunctionId, GlobalId, Name, Program, TypeId};

pub use library::{constructed_by, wants_body};

/// `errors` has the text of each of sema's errors, to which a function's first error refers.
pub fn lower(ast: &Ast, source: &Preprocessed, errors: &[String]) -> Program {
    let mut unit = Unit::new(ast, source, errors);
    let mut definitions = ast.bodies.clone();
    definitions.retain(|&function| unit.is_users_definition(function));
    definitions.sort_by_key(|&function| ast[function].name_token);
    for function in definitions {
        unit.function(function);
    }
    unit.lower_initializers(ast.root);
    while let Some(work) = unit.pending.pop() {
        match work {
            Pending::Body(function, definition) => unit.lower_body(function, definition),
            Pending::Initializer(global, variable) => unit.lower_initializer(global, variable),
            Pending::Builder(builder, function) => unit.lower_builder(builder, function),
            Pending::Deleter(deleter, class) => unit.lower_deleter(deleter, class),
        }
    }
    unit.program.mark_unwritten_globals();
    unit.program.recognize_classes(&[]);
    unit.program
}

/// Work that is queued when its subject is first mentioned, so that it never nests.
enum Pending {
    Body(FunctionId, DeclId),
    Initializer(GlobalId, DeclId),
    Builder(FunctionId, DeclId),
    Deleter(FunctionId, ast::Type),
}

struct Unit<'a> {
    ast: &'a Ast,
    source: &'a Preprocessed,
    errors: &'a [String],
    program: Program,
    pending: Vec<Pending>,
    functions: FxHashMap<DeclId, FunctionId>,
    base_variants: FxHashMap<DeclId, FunctionId>,
    va_arg: Option<FunctionId>,
    runtime_functions: FxHashMap<(&'static str, TypeId, Option<TypeId>), FunctionId>,
    /// Whether each class has a `mutable` scalar, which its const members may change.
    has_mutable_scalar: FxHashMap<DeclId, bool>,
    globals: FxHashMap<DeclId, GlobalId>,
    fields: FxHashMap<DeclId, FieldId>,
    /// The tokens of each macro's expansion that has a branch, by where it is invoked.
    expansions: FxHashMap<Loc, Span>,
    /// The unnamed static object that an expression creates.
    static_objects: FxHashMap<ast::ExprId, GlobalId>,
    strings: FxHashMap<(Arc<[u8]>, ast::Type), GlobalId>,
    types: FxHashMap<ast::Type, TypeId>,
    names: FxHashMap<Symbol, Name>,
    /// By closure type.
    lambdas: FxHashMap<DeclId, &'a ast::Lambda>,
    address_taken_labels: FxHashSet<DeclId>,
    /// The functions that have, or will get, a body.
    executed: FxHashSet<FunctionId>,
}

impl<'a> Unit<'a> {
    fn new(ast: &'a Ast, source: &'a Preprocessed, errors: &'a [String]) -> Self {
        let program = Program {
            pointer_bits: ast.target.pointer.size as u16 * 8,
            is_big_endian: ast.target.is_big_endian,
            is_cpp: ast.language.is_cxx(),
            overflow_wraps: ast
                .language
                .switches
                .contains(cvet_frontend::Switches::WRAPPING_OVERFLOW),
            is_linux: ast.target.operating_system == cvet_frontend::target::OperatingSystem::Linux,
            ..Program::default()
        };
        let (mut lambdas, mut address_taken_labels) = (FxHashMap::default(), FxHashSet::default());
        // Leftovers of tentative work are harmless here, as these tables are only searched.
        for expr in ast.exprs.values() {
            match &expr.kind {
                ExprKind::Lambda(lambda) => _ = lambdas.insert(lambda.closure, &**lambda),
                ExprKind::AddressOfLabel(label) => _ = address_taken_labels.insert(*label),
                _ => {}
            }
        }
        Unit {
            ast,
            source,
            errors,
            program,
            pending: Vec::new(),
            functions: FxHashMap::default(),
            base_variants: FxHashMap::default(),
            va_arg: None,
            runtime_functions: FxHashMap::default(),
            has_mutable_scalar: FxHashMap::default(),
            globals: FxHashMap::default(),
            fields: FxHashMap::default(),
            expansions: FxHashMap::default(),
            static_objects: FxHashMap::default(),
            strings: FxHashMap::default(),
            types: FxHashMap::default(),
            names: FxHashMap::default(),
            lambdas,
            address_taken_labels,
            executed: FxHashSet::default(),
        }
    }

    fn is_in_system_header(&self, decl: DeclId) -> bool {
        self.source.sources.is_in_system_header(self.source.loc(self.ast[decl].name_token))
    }

    fn is_users_definition(&self, function: DeclId) -> bool {
        !self.ast.function_flags(function).contains(ast::FunctionFlags::DEFAULTED)
            && !self.is_in_system_header(function)
    }

    fn name(&mut self, decl: DeclId) -> Option<Name> {
        let symbol = self.ast[decl].name.identifier()?;
        Some(self.names.entry(symbol).or_insert_with(|| self.ast.text(symbol).into()).clone())
    }

    /// Gives each of the user's variables that is initialised at run time a function that does so.
    fn lower_initializers(&mut self, namespace: DeclId) {
        let ast = self.ast;
        for &member in ast.namespace(namespace).map_or(&[][..], |block| &block.members) {
            match &ast[member].kind {
                DeclKind::Namespace(_) => self.lower_initializers(member),
                DeclKind::Variable(variable) if variable.initializer.is_some() => {
                    let first = ast.variable(ast.first_declaration(member));
                    let defines = first.and_then(|it| it.definition).is_none_or(|it| it == member);
                    if !defines || self.is_in_system_header(member) {
                        continue;
                    }
                    if self.is_dynamic(member) {
                        self.lower_initializing_function(member);
                    }
                    // Other units may call through it, even if this one never names it.
                    let mut functions = Vec::new();
                    variable
                        .initializer
                        .into_iter()
                        .for_each(|it| self.collect_functions(it, None, &mut functions));
                    if !functions.is_empty() {
                        self.global(member);
                    }
                }
                _ => {}
            }
        }
    }
}
