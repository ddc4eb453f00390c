//! Assignments whose value is never read.

use cvet_engine::Finding;
use cvet_frontend::{Preprocessed, TokenKind};
use cvet_ir::dataflow::{Edges, Liveness, reachable_blocks};
use cvet_ir::{
    Body, Callee, Function, FunctionFlags, Instruction, Operand, Operation, Program, SlotId,
};
use cvet_reports::Severity;

use crate::{CheckerInfo, Implementation};

pub(crate) const DEAD_STORES: CheckerInfo = CheckerInfo {
    name: "deadcode.DeadStores",
    summary: "A value is stored in a variable and never read.",
    description: "No path reads the value before it is overwritten or the variable ends. Often the \
        value was an error code that should have been tested, or the wrong variable was assigned.\n\n\
        Habits that do no harm are left alone: initialising with a constant or a parameter, setting a \
        pointer to null, `++` and `--`, stores inside macros, and variables that are cast to `void` \
        or marked `unused`. So are variables whose address is taken, and values that code under a \
        constant condition such as `if (DEBUG)` would read.",
    bad: "
int open_port(void), bind_port(void);

int start(void) {
  int status = open_port();
  status = bind_port();
  return status;
}",
    good: "
int open_port(void), bind_port(void);

int start(void) {
  int status = open_port();
  if (status == 0)
    status = bind_port();
  return status;
}",
    severity: Severity::Low,
    cwe: Some(563),
    implementation: Implementation::Function(find),
    profile: crate::Profile::Sensitive,
    ..CheckerInfo::BASE
};

fn find(program: &Program, function: &Function, source: &Preprocessed) -> Vec<Finding> {
    // Another instantiation may read the value in a branch that this one discards.
    let is_checked = |body: &&Body| {
        body.gap.is_none() && !body.has_discarded_code && !calls_setjmp(program, body)
    };
    let Some(body) = function.body.as_ref().filter(is_checked) else { return Vec::new() };
    let edges = Edges::with_disabled(body);
    let (liveness, is_reachable) =
        (Liveness::over(&edges), reachable_blocks(&Edges::feasible(body)));
    let mut findings = Vec::new();
    for block in body.cfg.node_indices().filter(|block| is_reachable[block.index()]) {
        liveness.walk_back(&edges, block, |index, live| {
            let store = &body.cfg[block].instructions[index];
            if let Operation::Assign { dest, is_initialization, .. } = store.operation
                && let Some(name) = &body.slots[dest].name
                && !live.has_slot(dest)
                && !is_harmless(body, store, source)
            {
                let when = if is_initialization { " during its initialization" } else { "" };
                let message = format!("Value stored to '{name}'{when} is never read");
                findings.push(Finding { message, span: store.span, notes: Vec::new() });
            }
        });
    }
    findings
}

fn instructions(body: &Body) -> impl Iterator<Item = &Instruction> {
    body.cfg.node_weights().flat_map(|block| &block.instructions)
}

fn calls_setjmp(program: &Program, body: &Body) -> bool {
    instructions(body).any(|instruction| match &instruction.operation {
        Operation::Call(call) => matches!(call.callee, Callee::Direct(callee)
            if program.functions[callee].flags.contains(FunctionFlags::RETURNS_TWICE)
                || program.functions[callee].name.ends_with("setjmp")),
        _ => false,
    })
}

fn is_harmless(body: &Body, store: &Instruction, source: &Preprocessed) -> bool {
    let Operation::Assign { dest, value, is_initialization } = store.operation else { return true };
    let slot = &body.slots[dest];
    let token = |index: u32| source.tokens.get(index as usize).map(|token| token.kind);
    let is_step = [store.span.start, store.span.end.saturating_sub(1)]
        .into_iter()
        .any(|index| matches!(token(index), Some(TokenKind::PlusPlus | TokenKind::MinusMinus)));
    let is_habit = match value {
        Operand::Slot(source) if source == dest => true,
        Operand::Slot(source) if is_initialization => {
            body.parameters.contains(&source) || !is_ever_read(body, dest)
        }
        Operand::Integer(0, ty) if ty.is_pointer() => true,
        _ => is_initialization,
    };
    // The hidden variable of a range-for is read by its step; the user's need not be.
    let is_loop_variable = is_initialization && token(slot.span.end) == Some(TokenKind::Colon);
    is_habit
        || is_step
        || is_loop_variable
        || slot.may_be_unused
        || slot.is_reference
        || source.loc(store.span.start).is_macro()
}

/// Compilers warn of a variable that is never read, and often an `assert` would have read it.
fn is_ever_read(body: &Body, slot: SlotId) -> bool {
    let mut is_read =
        body.cfg.node_weights().any(|it| it.terminator.operand() == Some(Operand::Slot(slot)));
    for instruction in instructions(body) {
        instruction.operation.for_each_operand(|operand| is_read |= operand == Operand::Slot(slot));
    }
    is_read
}
