//! Decides whether all the assumptions of one path can hold at once, and for which inputs.

use rustc_hash::FxHashSet;

use super::{Constraints, SetId, Term, Terms, Value};

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Impossible,
    /// Has values for those of the inputs for which they are known.
    Possible(Vec<(Value, i128)>),
}

/// The built-in solver is exact for a symbol that is only ever compared with constants.
/// The assumptions about the other symbols go to Z3, if it is there and the answer is worth the time.
pub fn verify(
    terms: &mut Terms,
    assumptions: &[(Value, SetId)],
    inputs: &[Value],
    is_thorough: bool,
) -> Verdict {
    let mut constraints = Constraints::default();
    for &(value, set) in assumptions {
        let set = terms[set].clone();
        if !constraints.restrict(terms, value, &set) {
            return Verdict::Impossible;
        }
    }
    let mut entangled = FxHashSet::default();
    for &(value, _) in assumptions.iter().filter(|it| !is_simple(terms, it.0)) {
        terms.for_each_leaf(value, &mut |leaf| _ = entangled.insert(leaf));
    }
    let (hard, easy): (Vec<Value>, Vec<Value>) =
        inputs.iter().partition(|input| entangled.contains(input));
    let mut values: Vec<_> = (easy.into_iter())
        .filter_map(|input| Some((input, constraints.possible(terms, input).simplest()?)))
        .collect();
    let involved: Vec<_> = (assumptions.iter().copied())
        .filter(|&(value, _)| terms.any_leaf(value, |leaf| entangled.contains(&leaf)))
        .collect();
    if !is_thorough {
        return Verdict::Possible(values);
    }
    match solve(terms, &constraints, &involved, &hard) {
        Verdict::Impossible => return Verdict::Impossible,
        Verdict::Possible(more) => values.extend(more),
    }
    values.sort_by_key(|&(value, _)| inputs.iter().position(|&input| input == value));
    Verdict::Possible(values)
}

fn is_simple(terms: &Terms, value: Value) -> bool {
    use cvet_ir::BinaryOperator::Add;
    match terms[value] {
        Term::Binary { operator, left, right, .. } => {
            (operator.is_comparison() || operator == Add)
                && terms.as_integer(right).is_some()
                && is_simple(terms, left)
        }
        Term::Convert { value, ty } => {
            terms.type_of(value).is_some_and(|source| source.bits <= ty.bits)
                && is_simple(terms, value)
        }
        _ => true,
    }
}

fn solve(
    terms: &mut Terms,
    constraints: &Constraints,
    assumptions: &[(Value, SetId)],
    inputs: &[Value],
) -> Verdict {
    if let Some(example) = guess(terms, constraints.clone(), assumptions) {
        let value_of = |&input| Some((input, example.constant(terms, input)?));
        return Verdict::Possible(inputs.iter().filter_map(value_of).collect());
    }
    #[cfg(feature = "z3")]
    return super::smt::solve(terms, assumptions, inputs);
    #[cfg(not(feature = "z3"))]
    Verdict::Possible(Vec::new())
}

/// Gives each symbol in turn its simplest value. If every assumption then holds, the path is
/// possible, and no time is spent on starting Z3.
fn guess(
    terms: &mut Terms,
    mut constraints: Constraints,
    assumptions: &[(Value, SetId)],
) -> Option<Constraints> {
    let mut symbols = Vec::new();
    for &(value, _) in assumptions {
        terms.for_each_leaf(value, &mut |leaf| symbols.push(leaf));
    }
    let mut example = Constraints::default();
    for symbol in symbols {
        let choice = super::IntegerSet::only(constraints.possible(terms, symbol).simplest()?);
        (constraints.restrict(terms, symbol, &choice) && example.restrict(terms, symbol, &choice))
            .then_some(())?;
    }
    let holds = |&(value, set): &(Value, SetId)| {
        example.constant(terms, value).is_some_and(|number| terms[set].contains(number))
    };
    assumptions.iter().all(holds).then_some(example)
}
