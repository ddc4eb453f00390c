//! Sorts the paths through a function into a few cases.
//!
//! Paths form a case if they agree in the class of their result and in what becomes of each
//! argument. A caller forks only into these. The single paths stay as refinements, for the calls
//! whose arguments leave no doubt.

use cvet_ir::Scalar;

use super::{Case, Content, Contents, Expr, Post, Summary};
use crate::Status;
use crate::solver::IntegerSet;

const MOST_CASES: usize = 8;
const MOST_REFINEMENTS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ResultClass {
    None,
    /// Whether it may be negative, zero and positive.
    Signs([bool; 3]),
    /// A resource for the caller to release.
    Owned,
    Argument(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Borrowed,
    Kept,
    Released,
}

impl Case {
    /// The numbers that a value may be.
    pub fn range_of(&self, value: &Expr, ty: Scalar) -> IntegerSet {
        let whole = IntegerSet::of_type(ty);
        let nonzero = || IntegerSet::of_type(ty).intersect(&IntegerSet::except(0));
        match value {
            &Expr::Integer(number) => IntegerSet::only(number),
            &Expr::Symbol(index) => self.post.symbols[index as usize].range.clone(),
            Expr::Global(..) => nonzero(),
            Expr::Address(base, _) if !self.range_of(base, ty).contains(0) => nonzero(),
            Expr::Binary { operator, .. } if operator.is_comparison() => IntegerSet::between(0, 1),
            _ => self
                .pre
                .iter()
                .find(|it| it.0 == *value)
                .map_or(whole.clone(), |it| it.1.intersect(&whole)),
        }
    }

    /// Whether the case comes about only if the input is null, an invalid descriptor, or not there.
    pub(super) fn rules_out(&self, input: &Expr) -> bool {
        input.access_path().any(|step| {
            let is_invalid = |set: &IntegerSet| set.single() == Some(0) || set.bounds().1 < 0;
            self.pre.iter().any(|(value, set)| value == step && is_invalid(set))
        })
    }

    pub fn result_class(&self) -> ResultClass {
        let Some((result, ty)) = &self.post.result else { return ResultClass::None };
        let range = self.range_of(result, *ty);
        match *result.base() {
            Expr::Symbol(index)
                if matches!(
                    self.post.symbols[index as usize].resource,
                    Some((_, Status::Held))
                ) =>
            {
                ResultClass::Owned
            }
            Expr::Parameter(index) if ty.is_pointer() && range.single().is_none() => {
                ResultClass::Argument(index)
            }
            _ => {
                ResultClass::Signs([range.bounds().0 < 0, range.contains(0), range.bounds().1 > 0])
            }
        }
    }

    /// `None` if there is nothing to own in this case.
    pub fn fate(&self, parameter: u32) -> Option<Fate> {
        let (post, input) = (&self.post, Expr::Parameter(parameter));
        Some(match () {
            () if self.rules_out(&input) => return None,
            () if post.releases.iter().any(|it| it.handle == input) => Fate::Released,
            () if post.havoc.keeps.contains(parameter) || post.stores(&input) => Fate::Kept,
            () => Fate::Borrowed,
        })
    }

    /// Whether the caller has the same things to release after either case.
    pub fn owns_alike(&self, other: &Self, parameters: &[Scalar]) -> bool {
        let mut pointers = (0..).zip(parameters).filter(|it| it.1.is_pointer());
        pointers
            .all(|(index, _)| self.fate(index).zip(other.fate(index)).is_none_or(|(a, b)| a == b))
    }

    /// The case that covers all the paths, with the cases among them as its refinements.
    pub fn of_paths(mut paths: Vec<Self>, parameters: &[Scalar]) -> Option<Self> {
        // A path on which an argument is null fits any case, so it should not start one.
        paths.sort_by_cached_key(|path| {
            (0..parameters.len() as u32).filter(|&it| path.fate(it).is_none()).count()
        });
        let mut distinct: Vec<Self> = Vec::new();
        for path in with_disjoint_results(paths) {
            match distinct.iter_mut().find(|it| it.post == path.post) {
                Some(equal) => equal.add_condition_of(&path),
                None => distinct.push(path),
            }
        }
        let same_result = |a: &Self, b: &Self| a.result_class() == b.result_class();
        let mut cases = group(&distinct, |a, b| same_result(a, b) && a.owns_alike(b, parameters));
        if cases.len() > MOST_CASES {
            cases = group(&distinct, same_result);
        }
        cases.sort_by_key(Self::result_class);
        let cases: Vec<&Self> = cases.iter().collect();
        covering(&cases, MOST_CASES)
    }
}

/// Splits each path whose unknown result has signs that other paths tell apart. A case then has
/// all the paths that can give a result of its class.
fn with_disjoint_results(paths: Vec<Case>) -> Vec<Case> {
    let signs_of = |path: &Case| match path.result_class() {
        ResultClass::Signs(signs) => Some(signs),
        _ => None,
    };
    let all: Vec<[bool; 3]> = paths.iter().filter_map(signs_of).collect();
    let sets = [IntegerSet::at_most(-1), IntegerSet::only(0), IntegerSet::at_least(1)];
    let go_together = |a: usize, b: usize| all.iter().all(|signs| signs[a] == signs[b]);
    let parts =
        (0..3).filter(|&sign| (0..sign).all(|lower| !go_together(lower, sign))).map(|sign| {
            (sign..3)
                .filter(|&it| go_together(sign, it))
                .fold(IntegerSet::default(), |set, it| set.union(&sets[it]))
        });
    let parts: Vec<IntegerSet> = parts.collect();
    let split = |path: Case| match path.post.result {
        Some((Expr::Symbol(index), _)) if signs_of(&path).is_some() => {
            let narrowed = parts.iter().filter_map(|part| {
                let range = path.post.symbols[index as usize].range.intersect(part);
                let mut narrowed = (!range.is_empty()).then(|| path.clone())?;
                narrowed.post.symbols[index as usize].range = range;
                Some(narrowed)
            });
            narrowed.collect()
        }
        _ => vec![path],
    };
    paths.into_iter().flat_map(split).collect()
}

fn group(paths: &[Case], belong_together: impl Fn(&Case, &Case) -> bool) -> Vec<Case> {
    let mut groups: Vec<Vec<&Case>> = Vec::new();
    for path in paths {
        match groups.iter_mut().find(|group| group.iter().all(|it| belong_together(it, path))) {
            Some(group) => group.push(path),
            None => groups.push(vec![path]),
        }
    }
    groups.iter().filter_map(|group| covering(group, MOST_REFINEMENTS)).collect()
}

fn covering(cases: &[&Case], most_refinements: usize) -> Option<Case> {
    let (&first, rest) = cases.split_first()?;
    let mut joined = rest.iter().fold(first.clone(), |joined, case| joined.join(case));
    if !rest.is_empty() && cases.len() <= most_refinements {
        joined.refinements = cases.iter().copied().cloned().collect();
    }
    Some(joined)
}

impl Post {
    fn contents(&self) -> impl Iterator<Item = &Contents> {
        let objects = self.symbols.iter().filter_map(|symbol| symbol.object.as_ref());
        self.writes.iter().map(|write| &write.1).chain(objects.map(|object| &object.contents))
    }

    fn stores(&self, pointer: &Expr) -> bool {
        let mut cells = self.contents().flat_map(|contents| &contents.cells);
        cells.any(
            |cell| matches!(&cell.content, Content::Scalar(value, _) if value.base() == pointer),
        )
    }
}

impl Summary {
    fn fates(&self, argument: usize) -> impl Iterator<Item = Fate> {
        let cases =
            self.returns.iter().flat_map(|all| std::iter::once(all).chain(&all.refinements));
        cases.filter_map(move |case| case.fate(argument as u32))
    }

    /// Whether the function is always done with the argument when it returns.
    pub fn borrows(&self, argument: usize) -> bool {
        argument < self.parameters.len() && self.fates(argument).all(|fate| fate == Fate::Borrowed)
    }

    pub fn may_release(&self, argument: usize) -> bool {
        self.fates(argument).any(|fate| fate == Fate::Released)
    }
}
