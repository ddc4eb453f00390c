//! What a checker says when it finds something.

use cvet_frontend::Span;
use cvet_ir::Operand;
use cvet_reports::Severity;

use crate::solver::Value;

/// A finding, which becomes a report if its path turns out to be possible. The engine grades it.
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
    pub(crate) severity: Option<Severity>,
    pub(crate) former_message: Option<String>,
    pub(crate) blames_caller: bool,
    /// The subjects are lost, and not misused.
    pub(crate) is_loss: bool,
    pub(crate) is_transferable: bool,
    pub(crate) is_graded: bool,
    /// The numbers whose bounds on the path make the defect.
    pub(crate) measures: Vec<Value>,
    /// The object whose size makes it.
    pub(crate) object: Option<Value>,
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
            severity: None,
            former_message: None,
            blames_caller: false,
            is_loss: false,
            is_transferable: false,
            is_graded: true,
            measures: Vec::new(),
            object: None,
        }
    }

    /// For a checker that does not say what its defect rests on. The report gets no grade to hide
    /// it, and stays where the checker put it.
    pub fn ungraded(self) -> Self {
        Self { is_graded: false, ..self }
    }

    /// For a defect of another weakness than the one that its checker's page names.
    pub fn with_cwe(self, cwe: u32) -> Self {
        Self { cwe: Some(cwe), ..self }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    /// Traces the operand's value back to its source, with a note at each step.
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

    /// For a defect that matters more or less than most of its checker's.
    pub fn with_severity(self, severity: Severity) -> Self {
        Self { severity: Some(severity), ..self }
    }

    /// Improves the message, while the report keeps the hash that the first one gives it.
    pub fn reworded(self, message: String) -> Self {
        Self { former_message: self.former_message.or(Some(self.message)), message, ..self }
    }

    /// The defect is that the subject is lost, so whatever would have released or kept it is a mend.
    pub fn losing(self, subject: Value) -> Self {
        Self { is_loss: true, ..self }.about(subject)
    }

    /// Like [`Defect::losing`], for what a function may leave to its caller, such as a lock.
    pub fn keeping(self, subject: Value) -> Self {
        Self { is_transferable: true, ..self }.losing(subject)
    }

    /// The defect rests on the bounds that the path has given a number.
    pub fn resting_on(mut self, number: Value) -> Self {
        self.measures.push(number);
        self
    }

    /// Like [`Defect::because_of`], for a number that is out of range.
    pub fn because_of_number(self, operand: Operand, number: Value) -> Self {
        self.because_of(operand).about(number).resting_on(number)
    }

    /// The defect rests on how an object came by its size.
    pub fn resting_on_size_of(self, object: Value) -> Self {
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
