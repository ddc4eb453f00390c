//! What can be wrong with an expression or an initialisation.
//!
//! Most faults are met during substitution and never shown, so they hold handles and are put into
//! words only when reported.

use cvet_frontend::literal::LiteralError;
use cvet_frontend::{Span, Symbol};

use crate::ast::{Ast, Category, DeclId, DeclName, ExprId, ExprKind, Type};
use crate::error::{Problem, Res, fail};

#[derive(Clone, Debug)]
pub enum Fault {
    Literal(LiteralError),
    Undeclared(DeclName),
    NotAValue,
    NoMember(Type, DeclName),
    NeedsObject(DeclId),
    NoThis,
    /// An overload set, a bound member function or a braced list where a value is needed.
    Unresolved,
    NoViableFunction(Callable, Vec<ExprId>),
    AmbiguousCall(Callable, Vec<ExprId>),
    ArgumentCount {
        expected: usize,
        given: usize,
    },
    NotCallable(Type),
    NoConversion(ExprId, Type),
    AmbiguousConversion(ExprId, Type),
    Narrowing(Type, Type),
    InvalidCast(ExprId, Type),
    InvalidOperand(Type),
    InvalidOperands(Type, Type),
    NotAnLvalue,
    NotAssignable(Type),
    Abstract(Type),
    ExplicitConstructor(Type),
    NeedsInitializer(Type),
    TooManyInitializers(Type),
    InvalidDesignator(Type),
    NoGenericAssociation(Type),
    EmptyFold,
    MisplacedExpansion,
    MissingLibraryType(Symbol),
}

/// What a failed overload resolution was looking for.
#[derive(Clone, Copy, Debug)]
pub enum Callable {
    Named(DeclName),
    Constructor(Type),
}

pub(crate) fn reject<T>(span: Span, fault: Fault) -> Res<T> {
    fail(span, Problem::Expression(fault))
}

impl Fault {
    pub(crate) fn describe(&self, ast: &Ast) -> String {
        let ty = |ty: &Type| ast.type_name(*ty);
        let name = |name: &DeclName| ast.name_text(*name);
        let call = |callable: &Callable, arguments: &[ExprId]| {
            let arguments: Vec<_> = arguments.iter().map(|&e| describe_operand(ast, e)).collect();
            let callee = match callable {
                Callable::Named(callee) => name(callee),
                Callable::Constructor(class) => ty(class),
            };
            format!("{callee}({})", arguments.join(", "))
        };
        let change = |from: &ExprId, to: &Type| {
            format!("from '{}' to '{}'", describe_operand(ast, *from), ty(to))
        };
        match self {
            Fault::Literal(error) => error.to_string(),
            Fault::Undeclared(missing) => format!("'{}' is not declared", name(missing)),
            Fault::NotAValue => "this name does not denote a value".into(),
            Fault::NoMember(class, member) => {
                format!("'{}' has no member named '{}'", ty(class), name(member))
            }
            Fault::NeedsObject(member) => {
                format!("'{}' is used without an object", ast.name_of(*member))
            }
            Fault::NoThis => "'this' is used outside a non-static member function".into(),
            Fault::Unresolved => "an overloaded function or a braced list has no type here".into(),
            Fault::NoViableFunction(callee, arguments) => {
                format!("no matching function for '{}'", call(callee, arguments))
            }
            Fault::AmbiguousCall(callee, arguments) => {
                format!("the call '{}' is ambiguous", call(callee, arguments))
            }
            Fault::ArgumentCount { expected, given } => {
                format!("the function takes {expected} arguments but is given {given}")
            }
            Fault::NotCallable(callee) => format!("'{}' cannot be called", ty(callee)),
            Fault::NoConversion(from, to) => format!("no conversion {}", change(from, to)),
            Fault::AmbiguousConversion(from, to) => {
                format!("the conversion {} is ambiguous", change(from, to))
            }
            Fault::Narrowing(from, to) => {
                format!("narrowing conversion from '{}' to '{}'", ty(from), ty(to))
            }
            Fault::InvalidCast(from, to) => format!("invalid cast {}", change(from, to)),
            Fault::InvalidOperand(operand) => format!("invalid operand of type '{}'", ty(operand)),
            Fault::InvalidOperands(left, right) => {
                format!("invalid operands of types '{}' and '{}'", ty(left), ty(right))
            }
            Fault::NotAnLvalue => "an lvalue is required".into(),
            Fault::NotAssignable(target) => format!("cannot assign to '{}'", ty(target)),
            Fault::Abstract(class) => format!("'{}' is abstract", ty(class)),
            Fault::ExplicitConstructor(class) => {
                format!("copy-initialization of '{}' chooses an explicit constructor", ty(class))
            }
            Fault::NeedsInitializer(target) => format!("'{}' needs an initializer", ty(target)),
            Fault::TooManyInitializers(target) => {
                format!("too many initializers for '{}'", ty(target))
            }
            Fault::InvalidDesignator(target) => format!("invalid designator for '{}'", ty(target)),
            Fault::NoGenericAssociation(controlling) => {
                format!("no _Generic association matches '{}'", ty(controlling))
            }
            Fault::EmptyFold => "fold of an empty pack".into(),
            Fault::MisplacedExpansion => "a pack cannot be expanded here".into(),
            Fault::MissingLibraryType(missing) => {
                format!("the header that declares 'std::{}' is needed", ast.text(*missing))
            }
        }
    }
}

/// The type as a forwarding reference would see it.
fn describe_operand(ast: &Ast, operand: ExprId) -> String {
    match (&ast[operand].kind, ast[operand].category) {
        (ExprKind::BracedList(_), _) => "{...}".into(),
        (ExprKind::Overloads(_), _) => "<overloaded function>".into(),
        (_, Category::LValue) if ast.language.is_cxx() => {
            format!("{} &", ast.type_name(ast[operand].ty))
        }
        _ => ast.type_name(ast[operand].ty),
    }
}
