//! Which of two declarations is more constrained, [temp.constr.order].

use std::cmp::Ordering;
use std::rc::Rc;

use cvet_frontend::Span;
use cvet_frontend::syntax::{self as syn, BinaryOperator};

use super::constraint::concept_of;
use super::{Body, Written};
use crate::ast::{DeclId, WrittenArgument};
use crate::decl::Pending;
use crate::error::{Problem, Res, fail};
use crate::names::{Filter, Meaning, fingerprint};
use crate::sema::Sema;

/// A constraint with its concepts written out.
pub(super) enum Formula {
    /// A hash of where it is written and of the arguments that it names.
    Atom(u64),
    All(Vec<Rc<Formula>>),
    Any(Vec<Rc<Formula>>),
}

/// Whether everything in `known` together implies `goal`.
fn implies(mut known: Vec<&Formula>, goal: &Formula) -> bool {
    let mut atoms = Vec::new();
    let mut choices: Vec<&Formula> = Vec::new();
    while let Some(formula) = known.pop() {
        match formula {
            Formula::Atom(_) => atoms.push(formula),
            Formula::All(parts) => known.extend(parts.iter().map(Rc::as_ref)),
            Formula::Any(_) if choices.iter().any(|&seen| std::ptr::eq(seen, formula)) => {}
            Formula::Any(_) => choices.push(formula),
        }
    }
    follows(&atoms, &choices, goal)
}

/// Splits on one disjunction at a time, which keeps the work polynomial.
fn follows(atoms: &[&Formula], choices: &[&Formula], goal: &Formula) -> bool {
    let directly = match goal {
        Formula::Atom(wanted) => {
            atoms.iter().any(|atom| matches!(atom, Formula::Atom(found) if found == wanted))
        }
        Formula::All(parts) => return parts.iter().all(|part| follows(atoms, choices, part)),
        Formula::Any(parts) => parts.iter().any(|part| follows(atoms, choices, part)),
    };
    directly
        || choices.iter().any(|&choice| match choice {
            _ if std::ptr::eq(choice, goal) => true,
            Formula::Any(cases) => cases.iter().all(|case| implies(vec![case], goal)),
            _ => false,
        })
}

impl<'s> Sema<'s> {
    /// Of two templates, or of two functions that are none.
    pub(super) fn compare_constraints(&mut self, a: DeclId, b: DeclId) -> Ordering {
        let (a, b) = (Formula::All(self.constraints_of(a)), Formula::All(self.constraints_of(b)));
        implies(vec![&a], &b).cmp(&implies(vec![&b], &a))
    }

    fn constraints_of(&mut self, decl: DeclId) -> Vec<Rc<Formula>> {
        if let Some(&Pending { syntax, context }) = self.decls.constraints.get(&decl) {
            return vec![self.with_context(context, |sema| sema.normal_form(syntax))];
        }
        let Some(&Written { head, body }) = self.first_written(decl) else { return Vec::new() };
        let placeholders = self.placeholders(self.ast.root, &head);
        let formulas = self.try_with_arguments(decl, &head, &placeholders, |sema| {
            let mut formulas = Vec::new();
            for (parameter, &placeholder) in head.parameters.iter().zip(&placeholders) {
                let Some(name) = concept_of(parameter) else { continue };
                let concept =
                    sema.type_constraint(name, placeholder).ok().filter(|_| !parameter.is_pack);
                let formula = concept.and_then(|(concept, arguments)| {
                    sema.concept_form(concept, &arguments, name.span).ok()
                });
                formulas.push(formula.unwrap_or_else(|| sema.atom(name.span)));
            }
            let trailing =
                if let Body::Function(function) = body { function.suffix.requires } else { None };
            formulas.extend(
                head.requires.into_iter().chain(trailing).map(|clause| sema.normal_form(clause)),
            );
            Ok(formulas)
        });
        formulas.unwrap_or_default()
    }

    fn normal_form(&mut self, constraint: &syn::Expr<'s>) -> Rc<Formula> {
        match constraint.kind {
            syn::ExprKind::Paren(inner) => self.normal_form(inner),
            syn::ExprKind::Binary {
                operator: operator @ (BinaryOperator::LogicalAnd | BinaryOperator::LogicalOr),
                left,
                right,
            } => {
                let parts = vec![self.normal_form(left), self.normal_form(right)];
                Rc::new(if operator == BinaryOperator::LogicalAnd {
                    Formula::All(parts)
                } else {
                    Formula::Any(parts)
                })
            }
            syn::ExprKind::Name(name) if let Ok(formula) = self.named_concept_form(name) => formula,
            _ => self.atom(constraint.span),
        }
    }

    fn atom(&self, span: Span) -> Rc<Formula> {
        Rc::new(Formula::Atom(fingerprint(&(span.start, self.substituted_fingerprint(span)))))
    }

    fn named_concept_form(&mut self, name: &syn::Name<'s>) -> Res<Rc<Formula>> {
        let not_a_concept = || fail(name.span, Problem::Dependent);
        // What follows a class is no concept, and finding the class could instantiate it.
        if name
            .qualifier
            .iter()
            .any(|segment| !matches!(segment, syn::Segment::Named { template_arguments: None, .. }))
        {
            return not_a_concept();
        }
        let (Some(written), Meaning::Decl(concept)) =
            (name.template_arguments, self.resolve_name(name, Filter::Ordinary)?.meaning)
        else {
            return not_a_concept();
        };
        if self
            .ast
            .template(concept)
            .is_none_or(|found| found.kind != crate::ast::TemplateKind::Concept)
        {
            return not_a_concept();
        }
        let arguments = self.lower_written_arguments(written)?;
        self.concept_form(concept, &arguments, name.span)
    }

    fn concept_form(
        &mut self,
        concept: DeclId,
        written: &[WrittenArgument],
        span: Span,
    ) -> Res<Rc<Formula>> {
        let key = self.specialization_key(concept, written, span)?;
        if let Some(known) = self.templates.normal_forms.get(&key) {
            return Ok(Rc::clone(known));
        }
        let &Written { head, body: Body::Concept(constraint) } = self.require_written(concept)?
        else {
            return fail(span, Problem::Dependent);
        };
        let arguments = self.ast.types.shared_arguments(key.1);
        let formula = self
            .with_arguments(concept, &head, &arguments, |sema| Ok(sema.normal_form(constraint)))?;
        self.templates.normal_forms.insert(key, Rc::clone(&formula));
        Ok(formula)
    }
}
