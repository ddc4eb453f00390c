//! What a checker says when it finds something.

use cvet_frontend::Span;
use cvet_ir::Operand;
use cvet_reports::Step;

use crate::solver::Value;

/// A finding, which becomes a report if its path turns out to be possible and convincing.
#[derive(Clone, Debug)]
pub struct Defect {
    pub(crate) checker: &'static str,
    pub(crate) message: String,
    pub(crate) cwe: Option<u32>,
    pub(crate) span: Option<Span>,
    pub(crate) causes: Vec<Operand>,
    pub(crate) null_state: Option<Value>,
    pub(crate) subjects: Vec<Value>,
    pub(crate) identity: Option<Span>,
    pub(crate) last_steps: Vec<Step>,
    pub(crate) blames_caller: bool,
    pub(crate) needs_certain_path: bool,
    pub(crate) needs_known_rounds: bool,
    pub(crate) is_arithmetic: bool,
    pub(crate) measures: Vec<Value>,
    pub(crate) object: Option<Value>,
    pub(crate) object_may_decide: bool,
}

impl Defect {
    /// A defect at the current instruction, under the name of any registered checker.
    pub fn new(checker: &'static str, message: impl Into<String>) -> Self {
        Self {
            checker,
            message: message.into(),
            cwe: None,
            span: None,
            causes: Vec::new(),
            null_state: None,
            subjects: Vec::new(),
            identity: None,
            last_steps: Vec::new(),
            blames_caller: false,
            needs_certain_path: false,
            needs_known_rounds: false,
            is_arithmetic: false,
            measures: Vec::new(),
            object: None,
            object_may_decide: false,
        }
    }

    /// For a defect of another weakness than the one that its checker's page names.
    pub fn with_cwe(self, cwe: u32) -> Self {
        Self { cwe: Some(cwe), ..self }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    /// Traces the operand's value back to its source, with a note at each step. If the value is
    /// null or zero for no good reason, such as a callee's defensive test, nothing is reported.
    pub fn because_of(mut self, operand: Operand) -> Self {
        self.causes.push(operand);
        self
    }

    /// Like [`Defect::because_of`], for a null that a modelled object holds and no operand does.
    pub fn because_null(self, value: Value) -> Self {
        Self { null_state: Some(value), ..self }.about(value)
    }

    /// Shows the [notes](super::Context::note) about the value, and the tests of it.
    pub fn about(mut self, subject: Value) -> Self {
        self.subjects.push(subject);
        self
    }

    /// Of the defects in one function with this checker and span, only one is reported.
    pub fn identified_by(self, span: Span) -> Self {
        Self { identity: Some(span), ..self }
    }

    /// Ends the path with steps that the engine did not take itself, such as those of a summary.
    pub fn continuing_with(mut self, steps: &[Step]) -> Self {
        self.last_steps.extend_from_slice(steps);
        self
    }

    /// Drops the defect if the path guessed at the contents of its subject, which may well say
    /// that the subject is not to be treated so.
    pub fn unless_object_decides(self) -> Self {
        Self { object_may_decide: true, ..self }
    }

    /// Drops the defect if the path supposes that a loop of unknown length goes round again.
    pub fn unless_rounds_are_supposed(self) -> Self {
        Self { needs_known_rounds: true, ..self }
    }

    /// Drops the defect if the path guessed at a branch after the latest note about its subject.
    pub fn unless_guessed_since_note(self) -> Self {
        Self { needs_certain_path: true, ..self }
    }

    /// Drops the defect if the number has its bounds from the end of a loop or from a callee's test.
    pub fn resting_on(mut self, number: Value) -> Self {
        self.measures.push(number);
        self
    }

    /// Like [`Defect::because_of`], for a number that is out of range. It must not come from a
    /// series of guesses, or be what a callee gives in a special case.
    pub fn because_of_number(self, operand: Operand, number: Value) -> Self {
        Self { is_arithmetic: true, ..self }.because_of(operand).about(number).resting_on(number)
    }

    /// Drops the defect if the object's size, or a callee's idea of it, is only supposed.
    pub fn unless_size_is_supposed(self, object: Value) -> Self {
        Self { object: Some(object), ..self }
    }

    /// A defect inside a system header is normally dropped. This one moves to the user's call.
    pub fn blaming_caller(self) -> Self {
        Self { blames_caller: true, ..self }
    }
}

/// A finding of a checker that looks at a function without exploring its paths.
#[derive(Clone, Debug)]
pub struct Finding {
    pub message: String,
    pub span: Span,
    pub notes: Vec<(Span, String)>,
}
