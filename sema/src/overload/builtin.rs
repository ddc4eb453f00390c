//! Built-in operator candidates ([over.built]).
//!
//! The standard lists one for every pair of types. Only those over types that an operand has or
//! converts to can win, so only those are made.

use smallvec::{SmallVec, smallvec};

use super::candidates::{Callee, Candidate, CandidateSet, Conversions};
use super::sequence::Allow;
use crate::ast::{BinaryOperator, Category, ExprId, Operator, Type, TypeKind};
use crate::sema::Sema;

type TypeSet = SmallVec<[Type; 2]>;
type Signatures = SmallVec<[[Type; 2]; 4]>;

/// The types that an operand can take part as.
#[derive(Default)]
struct Forms {
    /// Promoted.
    arithmetic: TypeSet,
    pointers: TypeSet,
    /// Those of them that have arithmetic.
    object_pointers: TypeSet,
    /// Enums, member pointers and `nullptr_t`, which are only compared.
    others: TypeSet,
    /// References to what can be assigned.
    places: TypeSet,
}

fn insert(set: &mut TypeSet, ty: Type) {
    if !set.contains(&ty) {
        set.push(ty);
    }
}

fn pairs(signatures: &mut Signatures, left: &[Type], right: &[Type]) {
    signatures.extend(left.iter().flat_map(|&a| right.iter().map(move |&b| [a, b])));
}

fn twins<'a>(signatures: &mut Signatures, types: impl IntoIterator<Item = &'a Type>) {
    for &ty in types {
        if !signatures.contains(&[ty, ty]) {
            signatures.push([ty, ty]);
        }
    }
}

impl Sema<'_> {
    pub(super) fn add_builtin_operators(
        &mut self,
        set: &mut CandidateSet,
        operator: Operator,
        operands: &[ExprId],
    ) {
        use BinaryOperator::{And, Or};
        let (signatures, allow) = match operator {
            Operator::Not | Operator::Binary(And | Or) => {
                (smallvec![[Type::BOOL; 2]], Allow::Explicit)
            }
            _ => (self.builtin_signatures(operator, operands), Allow::Implicit),
        };
        self.add_signatures(set, &signatures, operands, allow);
    }

    /// The candidates that give both arms of `?:` one scalar type.
    pub(crate) fn add_builtin_conditionals(&mut self, set: &mut CandidateSet, arms: [ExprId; 2]) {
        let signatures = self.builtin_signatures(Operator::Binary(BinaryOperator::Equal), &arms);
        self.add_signatures(set, &signatures, &arms, Allow::Implicit);
    }

    fn add_signatures(
        &mut self,
        set: &mut CandidateSet,
        signatures: &[[Type; 2]],
        operands: &[ExprId],
        allow: Allow,
    ) {
        for &parameters in signatures {
            let conversions: Option<Conversions> = (operands.iter().zip(parameters))
                .map(|(&operand, parameter)| self.implicit_conversion(operand, parameter, allow))
                .collect();
            if let Some(conversions) = conversions {
                set.push(Candidate::new(Callee::Builtin(parameters), conversions));
            }
        }
    }

    fn builtin_signatures(&mut self, operator: Operator, operands: &[ExprId]) -> Signatures {
        let mut signatures = Signatures::new();
        let mut left = self.operand_forms(operands[0]);
        let Some(&second) = operands.get(1) else {
            match operator {
                Operator::Binary(BinaryOperator::Add) => {
                    twins(&mut signatures, left.arithmetic.iter().chain(&left.pointers));
                }
                Operator::Binary(BinaryOperator::Subtract) | Operator::Complement => {
                    twins(&mut signatures, &left.arithmetic);
                }
                Operator::Binary(BinaryOperator::Multiply) => {
                    let has_target =
                        |&&ty: &&Type| self.ast.pointee(ty).is_some_and(|to| !to.is_void());
                    twins(&mut signatures, left.pointers.iter().filter(has_target));
                }
                Operator::Increment | Operator::Decrement => twins(&mut signatures, &left.places),
                _ => {}
            }
            return signatures;
        };
        let mut right = self.operand_forms(second);
        // A conversion template can yield whatever the other operand is.
        if left.arithmetic.is_empty() {
            left.arithmetic.clone_from(&right.arithmetic);
        } else if right.arithmetic.is_empty() {
            right.arithmetic.clone_from(&left.arithmetic);
        }
        let offset = [self.ast.ptrdiff_type()];
        match operator {
            Operator::Binary(operator) => {
                self.binary_signatures(&mut signatures, operator, &left, &right);
            }
            Operator::Subscript => {
                pairs(&mut signatures, &left.object_pointers, &offset);
                pairs(&mut signatures, &offset, &right.object_pointers);
            }
            Operator::Increment | Operator::Decrement => {
                pairs(&mut signatures, &left.places, &[Type::INT]);
            }
            Operator::CompoundAssign(_) => {
                for &place in &left.places {
                    let is_pointer = self.ast.is_pointer(self.ast.non_reference(place));
                    let values = if is_pointer { &offset[..] } else { &right.arithmetic };
                    pairs(&mut signatures, &[place], values);
                }
            }
            _ => {}
        }
        signatures
    }

    fn binary_signatures(
        &self,
        signatures: &mut Signatures,
        operator: BinaryOperator,
        left: &Forms,
        right: &Forms,
    ) {
        use BinaryOperator::*;
        let offset = [self.ast.ptrdiff_type()];
        let pointers = left.pointers.iter().chain(&right.pointers);
        match operator {
            Assign | Comma | MemberPointer | And | Or => return,
            ArrowMemberPointer => return pairs(signatures, &left.pointers, &right.others),
            _ => pairs(signatures, &left.arithmetic, &right.arithmetic),
        }
        match operator {
            Remainder | ShiftLeft | ShiftRight | BitAnd | BitXor | BitOr => {
                signatures.retain(|pair| pair.iter().all(|&ty| self.ast.is_integral(ty)));
            }
            Add => {
                pairs(signatures, &left.object_pointers, &offset);
                pairs(signatures, &offset, &right.object_pointers);
            }
            Subtract => {
                pairs(signatures, &left.object_pointers, &offset);
                twins(signatures, left.object_pointers.iter().chain(&right.object_pointers));
            }
            Equal | NotEqual => {
                twins(signatures, pointers.chain(&left.others).chain(&right.others))
            }
            Less | Greater | LessEqual | GreaterEqual | ThreeWay => {
                let others = left.others.iter().chain(&right.others);
                let enums = others.filter(|&&ty| self.ast.enum_of(ty).is_some());
                twins(signatures, pointers.chain(enums));
            }
            _ => {}
        }
    }

    fn operand_forms(&mut self, operand: ExprId) -> Forms {
        let mut forms = Forms::default();
        let source = self.source_of(operand);
        if self.ast.record_of(source.ty).is_none() {
            self.add_form(&mut forms, source.ty, source.category);
        }
        for (_, result) in self.plain_conversions(source.ty) {
            let (ty, category) = self.expression_type(result);
            self.add_form(&mut forms, ty, category);
        }
        forms
    }

    fn add_form(&mut self, forms: &mut Forms, ty: Type, category: Category) {
        let is_assignable = category == Category::LValue
            && !ty.is_const()
            && self.ast.enum_of(ty).is_none()
            && (self.ast.is_arithmetic(ty) || self.ast.is_pointer(ty));
        if is_assignable {
            insert(&mut forms.places, self.ast.types.lvalue_reference(ty));
        }
        let value = self.ast.types.decay(ty);
        if self.ast.is_arithmetic(value) {
            insert(&mut forms.arithmetic, self.promoted_type(value));
        }
        match self.ast.kind(value) {
            TypeKind::Pointer(pointee) => {
                insert(&mut forms.pointers, value);
                if !pointee.is_void() && !self.ast.is_function(pointee) {
                    insert(&mut forms.object_pointers, value);
                }
            }
            TypeKind::Enum(_) | TypeKind::MemberPointer { .. } | TypeKind::NullPtr => {
                insert(&mut forms.others, value);
            }
            _ => {}
        }
    }
}
