//! The grade for each kind of cause and of guard. Measured precision sets the cells.

use cvet_reports::Confidence::{self, Certain, Likely, Possible};

use crate::execution::Provenance;
use crate::project::Belief;

/// What must be decided for the value to be bad.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(in crate::execution) enum Cause {
    /// It is bad whenever the use is reached.
    None,
    /// An outcome of the environment that the function itself tests.
    Environment,
    /// A particular round of a loop.
    Round,
    /// A branch of this function on what external code gives, which no input can be tied to.
    ExternalBranch,
    /// One branch of this function: that edge is dead, or the defect is real.
    Branch,
    /// A failure of the environment in a callee, which most other callers allow for.
    ExpectedFailure,
    /// Another case of a callee, which most other callers allow for.
    ExpectedCase,
    /// A callee leaves a value unset, in a case that external code or a number parameter decides.
    FreeCase,
    /// Any other case of a callee or a macro. Whoever wrote the call may know that it does not arise.
    Case,
    /// An edge that nobody vouches for: a `switch` that matches nothing, one that a constant table
    /// picks, or a null that a test only implies.
    Unwritten,
    /// A loop that ends after a supposed number of rounds.
    LoopEnd,
    Several,
}

/// What must then be decided for the use to be reached. Nested branches are one decision.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub(in crate::execution) enum Guard {
    None,
    /// It rests on the environment, on external code that knows nothing of the value, or on the very
    /// numbers that the cause tests.
    Independent,
    Parameter,
    Input,
    Havoc,
    /// It is in a callee, which may be meant never to get there from this call.
    Callee,
}

impl Guard {
    pub fn of(provenance: Provenance, is_in_callee: bool) -> Self {
        match provenance {
            Provenance::Environment | Provenance::External => Self::Independent,
            _ if is_in_callee => Self::Callee,
            Provenance::Parameter => Self::Parameter,
            Provenance::Input => Self::Input,
            Provenance::Havoc => Self::Havoc,
        }
    }
}

#[rustfmt::skip]
const TABLE: [[Confidence; 6]; 12] = [
    // None    Independent Parameter Input     Havoc     Callee
    [Certain,  Certain,    Likely,   Likely,   Likely,   Possible], // None
    [Certain,  Certain,    Likely,   Likely,   Possible, Possible], // Environment
    [Certain,  Likely,     Possible, Possible, Possible, Possible], // Round
    [Likely,   Likely,     Likely,   Likely,   Possible, Possible], // ExternalBranch
    [Likely,   Likely,     Possible, Possible, Possible, Possible], // Branch
    [Likely,   Likely,     Likely,   Likely,   Likely,   Possible], // ExpectedFailure
    [Likely,   Likely,     Possible, Possible, Possible, Possible], // ExpectedCase
    [Likely,   Likely,     Possible, Possible, Possible, Possible], // FreeCase
    [Possible, Possible,   Possible, Possible, Possible, Possible], // Case
    [Possible, Possible,   Possible, Possible, Possible, Possible], // Unwritten
    [Possible, Possible,   Possible, Possible, Possible, Possible], // LoopEnd
    [Possible, Possible,   Possible, Possible, Possible, Possible], // Several
];

pub(super) fn grade(cause: Cause, guard: Guard) -> Confidence {
    TABLE[cause as usize][guard as usize]
}

/// How many other calls must test a result, and how many percent of them.
struct Majority {
    calls: u32,
    percent: u32,
}

const FOR_A_FAILURE: Majority = Majority { calls: 1, percent: 50 };
const FOR_ALL_ALLOCATIONS: Majority = Majority { calls: 5, percent: 60 };
const FOR_A_CASE: Majority = Majority { calls: 4, percent: 85 };

impl Majority {
    /// The call at fault is one of the untested ones, and has no vote.
    fn holds(&self, belief: &Belief) -> bool {
        let others = belief.tested + belief.untested.saturating_sub(1);
        belief.tested >= self.calls && belief.tested * 100 >= others * self.percent
    }
}

/// Whether callers expect a function to fail for the environment's sake.
pub(super) fn expects_failure(belief: &Belief) -> bool {
    FOR_A_FAILURE.holds(belief)
}

/// Whether the project is in the habit of testing what it allocates.
pub(super) fn expects_no_memory(allocations: &Belief) -> bool {
    FOR_ALL_ALLOCATIONS.holds(allocations)
}

/// Whether callers expect a function to fail for the sake of its inputs, as a lookup does.
pub(super) fn expects_case(belief: &Belief) -> bool {
    FOR_A_CASE.holds(belief)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_environment_leaves_a_defect_certain() {
        assert_eq!(grade(Cause::None, Guard::None), Certain);
        assert_eq!(grade(Cause::Environment, Guard::Independent), Certain);
        assert_eq!(grade(Cause::Branch, Guard::None), Likely);
        assert_eq!(grade(Cause::None, Guard::Parameter), Likely);
    }

    #[test]
    fn one_decision_is_likely_whatever_it_rests_on_and_two_are_not() {
        assert_eq!(grade(Cause::None, Guard::Havoc), Likely);
        assert_eq!(grade(Cause::Branch, Guard::Input), Possible);
        assert_eq!(grade(Cause::Several, Guard::None), Possible);
    }

    #[test]
    fn a_callee_decides_nothing_unless_other_callers_expect_it() {
        assert_eq!(grade(Cause::Case, Guard::None), Possible);
        assert_eq!(grade(Cause::None, Guard::of(Provenance::Parameter, true)), Possible);
        assert_eq!(grade(Cause::None, Guard::of(Provenance::Environment, true)), Certain);
        assert_eq!(grade(Cause::ExpectedCase, Guard::None), Likely);
    }

    #[test]
    fn a_less_free_guard_never_raises_a_grade() {
        assert!(TABLE.iter().all(|row| row.is_sorted_by(|a, b| a >= b)));
    }

    #[test]
    fn a_lookup_needs_a_larger_majority_than_an_allocation() {
        let belief = |tested, untested| Belief { tested, untested, examples: Vec::new() };
        assert!(expects_failure(&belief(1, 1)) && !expects_case(&belief(1, 1)));
        assert!(expects_case(&belief(9, 2)) && !expects_case(&belief(9, 4)));
        assert!(!expects_failure(&belief(0, 1)) && !expects_no_memory(&belief(4, 1)));
    }
}
