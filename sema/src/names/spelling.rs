//! The names of declarations, from their syntax.

use cvet_frontend::syntax as syn;

use crate::ast::{BinaryOperator, DeclName, Operator};
use crate::sema::Sema;

impl<'s> Sema<'s> {
    pub(crate) fn decl_name(&mut self, name: &syn::Name<'s>) -> DeclName {
        unqualified_name(name.last)
    }
}

pub(crate) fn unqualified_name(written: syn::UnqualifiedName<'_>) -> DeclName {
    match written {
        syn::UnqualifiedName::Identifier(symbol) => DeclName::Identifier(symbol),
        syn::UnqualifiedName::Operator(written) => DeclName::Operator(operator(written)),
        syn::UnqualifiedName::Conversion(_) => DeclName::Conversion,
        syn::UnqualifiedName::Destructor(_) | syn::UnqualifiedName::DecltypeDestructor(_) => {
            DeclName::Destructor
        }
        syn::UnqualifiedName::LiteralOperator(suffix) => DeclName::LiteralOperator(suffix),
    }
}

pub(crate) fn operator(written: syn::OverloadedOperator) -> Operator {
    use syn::OverloadedOperator as Written;
    match written {
        Written::Binary(binary) => Operator::Binary(binary_operator(binary)),
        Written::Assign => Operator::Binary(BinaryOperator::Assign),
        Written::CompoundAssign(binary) => Operator::CompoundAssign(binary_operator(binary)),
        Written::Not => Operator::Not,
        Written::Complement => Operator::Complement,
        Written::Increment => Operator::Increment,
        Written::Decrement => Operator::Decrement,
        Written::Arrow => Operator::Arrow,
        Written::Call => Operator::Call,
        Written::Subscript => Operator::Subscript,
        Written::New => Operator::New,
        Written::NewArray => Operator::NewArray,
        Written::Delete => Operator::Delete,
        Written::DeleteArray => Operator::DeleteArray,
        Written::CoAwait => Operator::CoAwait,
    }
}

pub(crate) fn binary_operator(written: syn::BinaryOperator) -> BinaryOperator {
    macro_rules! same_names {
        ($($name:ident)*) => {
            match written {
                $(syn::BinaryOperator::$name => BinaryOperator::$name,)*
                syn::BinaryOperator::LogicalAnd => BinaryOperator::And,
                syn::BinaryOperator::LogicalOr => BinaryOperator::Or,
            }
        };
    }
    same_names!(
        MemberPointer ArrowMemberPointer Multiply Divide Remainder Add Subtract ShiftLeft ShiftRight
        ThreeWay Less Greater LessEqual GreaterEqual Equal NotEqual BitAnd BitXor BitOr Comma
    )
}
