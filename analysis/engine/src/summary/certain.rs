//! What a body does on every path to a return.

use cvet_frontend::{Preprocessed, Span};
use cvet_ir::locate::location;
use cvet_ir::{
    Argument, BinaryOperator, Block, BlockId, Body, Callee, Function, Operand, Operation,
    Terminator, UnaryOperator,
};
use cvet_reports::{Step, StepKind};

use super::flow::{index_of, returned_slots};
use super::{Forward, Outline};
use crate::models::{Amount, Contents, Family, ResourceUse, Returns};

/// What a slot always holds, in terms of a parameter.
#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Other,
    Parameter(usize),
    /// The address of a member of what the parameter points to, and its offset if that is fixed.
    Member(usize, Option<i64>),
    /// What was loaded from that offset.
    Field(usize, i64),
    /// Whether the parameter is non-zero, or with `false` whether it is zero.
    Test(usize, bool),
}

struct Certain<'a> {
    body: &'a Body,
    function: &'a Function,
    source: &'a Preprocessed,
    slots: Vec<Holds>,
    can_return: Vec<bool>,
}

pub(super) fn add(outline: &mut Outline, function: &Function, body: &Body, source: &Preprocessed) {
    outline.defined_at = location(source, function.span);
    let certain =
        Certain { body, function, source, slots: classify(body), can_return: can_return(body) };
    if !certain.can_return[body.entry.index()] {
        outline.own.returns = Returns::Never;
        return;
    }
    let always = certain.unavoidable(None);
    outline.last_callees = last_callees(body).unwrap_or_default();
    let operations = always.iter().flat_map(|&block| &body.cfg[block].instructions);
    for instruction in operations {
        if let Operation::Call(call) = &instruction.operation
            && let Callee::Direct(callee) = call.callee
        {
            outline.certain_callees.push(callee.into_raw().into_u32());
        }
    }
    for parameter in 0..body.parameters.len() {
        let is_tested =
            body.cfg.node_weights().any(|block| certain.zero_edge(block, parameter).is_some());
        let blocks = if is_tested { &certain.unavoidable(Some(parameter)) } else { &always };
        certain.add_uses(outline, parameter, blocks, !is_tested);
        certain.add_field_uses(outline, parameter, blocks);
    }
    certain.add_result(outline);
}

fn last_callees(body: &Body) -> Option<Vec<u32>> {
    let returns = |&block: &BlockId| matches!(body.cfg[block].terminator, Terminator::Return(_));
    let mut pending: Vec<BlockId> = body.cfg.node_indices().filter(returns).collect();
    let (mut is_seen, mut callees) = (vec![false; body.cfg.node_count()], Vec::new());
    while let Some(block) = pending.pop() {
        if std::mem::replace(&mut is_seen[block.index()], true) {
            continue;
        }
        let last = body.cfg[block].instructions.iter().rev().find_map(|it| match &it.operation {
            Operation::Call(call) if let Callee::Direct(callee) = call.callee => Some(callee),
            _ => None,
        });
        match last {
            Some(callee) => callees.push(callee.into_raw().into_u32()),
            None if block == body.entry => return None,
            None => pending.extend(body.cfg.neighbors_directed(block, petgraph::Incoming)),
        }
    }
    callees.sort_unstable();
    callees.dedup();
    Some(callees)
}

fn classify(body: &Body) -> Vec<Holds> {
    let operations =
        || body.cfg.node_weights().flat_map(|it| &it.instructions).map(|it| &it.operation);
    let mut writes = vec![0u32; body.slots.len()];
    operations().flat_map(Operation::dests).for_each(|&dest| writes[index_of(dest)] += 1);
    let mut slots = vec![Holds::Other; body.slots.len()];
    for (parameter, &slot) in body.parameters.iter().enumerate() {
        writes[index_of(slot)] += 1;
        if writes[index_of(slot)] == 1 {
            slots[index_of(slot)] = Holds::Parameter(parameter);
        }
    }
    for operation in operations() {
        let &[dest] = operation.dests() else { continue };
        let test = |operand, polarity: bool| match holds(&slots, operand) {
            Holds::Parameter(parameter) => Holds::Test(parameter, polarity),
            Holds::Test(parameter, inner) => Holds::Test(parameter, inner == polarity),
            _ => Holds::Other,
        };
        let meaning = match *operation {
            _ if writes[index_of(dest)] != 1 => continue,
            Operation::Assign { value, .. } => holds(&slots, value),
            Operation::Cast { value, .. } => test(value, true),
            Operation::Unary { operator: UnaryOperator::Not, operand, .. } => test(operand, false),
            Operation::Binary { operator, left, right, .. } => match (operator, left, right) {
                (BinaryOperator::Equal | BinaryOperator::NotEqual, it, Operand::Integer(0, _))
                | (BinaryOperator::Equal | BinaryOperator::NotEqual, Operand::Integer(0, _), it) => {
                    test(it, operator == BinaryOperator::NotEqual)
                }
                _ => Holds::Other,
            },
            Operation::Member { base, offset, .. } => member(&slots, base)
                .map_or(Holds::Other, |(parameter, start)| {
                    Holds::Member(parameter, start.map(|it| it + offset))
                }),
            Operation::Element { base, .. } => member(&slots, base)
                .map_or(Holds::Other, |(parameter, _)| Holds::Member(parameter, None)),
            Operation::Load { address, .. } => match member(&slots, address) {
                Some((parameter, Some(offset))) => Holds::Field(parameter, offset),
                _ => Holds::Other,
            },
            _ => Holds::Other,
        };
        slots[index_of(dest)] = meaning;
    }
    slots
}

/// The parameter into whose object an address points, and the offset.
fn member(slots: &[Holds], address: Operand) -> Option<(usize, Option<i64>)> {
    match holds(slots, address) {
        Holds::Parameter(parameter) => Some((parameter, Some(0))),
        Holds::Member(parameter, offset) => Some((parameter, offset)),
        _ => None,
    }
}

fn holds(slots: &[Holds], operand: Operand) -> Holds {
    match operand {
        Operand::Slot(slot) => slots[index_of(slot)],
        _ => Holds::Other,
    }
}

fn can_return(body: &Body) -> Vec<bool> {
    body.blocks_leading_to(|block| matches!(block.terminator, Terminator::Return(_)))
}

impl Certain<'_> {
    fn step(&self, message: String, span: Span) -> Vec<Step> {
        vec![Step::new(StepKind::Event, message, location(self.source, span))]
    }

    /// Where the block goes if it tests the parameter and finds it zero.
    fn zero_edge(&self, block: &Block, parameter: usize) -> Option<BlockId> {
        let Terminator::Branch { condition, if_true, if_false, .. } = block.terminator else {
            return None;
        };
        match holds(&self.slots, condition) {
            Holds::Parameter(tested) | Holds::Test(tested, true) if tested == parameter => {
                Some(if_false)
            }
            Holds::Test(tested, false) if tested == parameter => Some(if_true),
            _ => None,
        }
    }

    /// The blocks on every path to a return, perhaps given that a parameter is not zero.
    /// In reverse postorder, these are the ones over which no edge jumps.
    fn unavoidable(&self, nonzero: Option<usize>) -> Vec<BlockId> {
        let mut is_reached = vec![false; self.can_return.len()];
        is_reached[self.body.entry.index()] = true;
        let (mut found, mut farthest) = (Vec::new(), self.body.entry);
        for id in self.body.cfg.node_indices() {
            let block = &self.body.cfg[id];
            if !is_reached[id.index()] {
                continue;
            }
            if id == farthest {
                found.push(id);
            }
            if matches!(block.terminator, Terminator::Return(_)) {
                break;
            }
            let excluded = nonzero.and_then(|parameter| self.zero_edge(block, parameter));
            block.for_each_successor(|target, _| {
                if Some(target) != excluded && self.can_return[target.index()] {
                    is_reached[target.index()] = true;
                    farthest = farthest.max(target);
                }
            });
        }
        found
    }

    fn add_uses(
        &self,
        outline: &mut Outline,
        parameter: usize,
        blocks: &[BlockId],
        is_unconditional: bool,
    ) {
        let name = self.function.parameters.get(parameter).and_then(|it| it.name.as_deref());
        let name = name.unwrap_or("the parameter");
        let is_it = |operand| holds(&self.slots, operand) == Holds::Parameter(parameter);
        let Some(argument) = outline.own.arguments.get_mut(parameter) else { return };
        // An earlier call may have checked the parameter, and not returned.
        let mut is_unchecked = is_unconditional;
        for instruction in blocks.iter().flat_map(|&block| &self.body.cfg[block].instructions) {
            let span = instruction.span;
            match instruction.operation {
                Operation::Load { address, .. } | Operation::Store { address, .. }
                    if is_unchecked
                        && argument.dereference_steps.is_empty()
                        && member(&self.slots, address).is_some_and(|it| it.0 == parameter) =>
                {
                    argument.dereference_steps =
                        self.step(format!("'{name}' is dereferenced here"), span);
                }
                Operation::Binary {
                    operator: BinaryOperator::Divide | BinaryOperator::Remainder,
                    right,
                    ..
                } if is_unchecked
                    && is_it(right)
                    && self.body.type_of(right, cvet_ir::Scalar::BOOL).is_integer() =>
                {
                    argument.division_steps =
                        self.step(format!("'{name}' is the divisor here"), span);
                }
                Operation::Delete { pointer, is_array, .. } if is_it(pointer) => {
                    let family = if is_array { Family::NewArray } else { Family::New };
                    argument.resource = Some(ResourceUse::Releases(family));
                    argument.release_steps = self.step(family.release_note().to_owned(), span);
                }
                Operation::Call(ref call) => {
                    let Callee::Direct(callee) = call.callee else { continue };
                    let positions =
                        call.arguments.iter().enumerate().filter(|it| is_it(it.1.value));
                    for (position, _) in positions {
                        outline.forwards.push(Forward {
                            parameter,
                            field: None,
                            callee: callee.into_raw().into_u32(),
                            position,
                            is_unconditional: std::mem::take(&mut is_unchecked),
                            at: location(self.source, span),
                        });
                    }
                }
                _ => {}
            }
        }
    }

    /// Notes the calls that get a field of the parameter, before anything can have changed it.
    fn add_field_uses(&self, outline: &mut Outline, parameter: usize, blocks: &[BlockId]) {
        let is_part = |operand| member(&self.slots, operand).is_some_and(|it| it.0 == parameter);
        let mut changed = Vec::new();
        for block in self.body.cfg.node_indices().take_while(|it| Some(it) <= blocks.last()) {
            for instruction in &self.body.cfg[block].instructions {
                match instruction.operation {
                    Operation::Store { address, .. }
                        if let Some((_, offset)) = member(&self.slots, address) =>
                    {
                        match offset {
                            Some(offset) => changed.push(offset),
                            None => return,
                        }
                    }
                    Operation::CopyMemory { to, .. } if is_part(to) => return,
                    Operation::Call(ref call)
                        if call.arguments.iter().any(|it| is_part(it.value)) =>
                    {
                        return;
                    }
                    Operation::Call(ref call)
                        if let (Callee::Direct(callee), [only]) =
                            (call.callee, &call.arguments[..])
                            && let Holds::Field(owner, offset) = holds(&self.slots, only.value)
                            && owner == parameter
                            && !changed.contains(&offset)
                            && blocks.binary_search(&block).is_ok() =>
                    {
                        outline.forwards.push(Forward {
                            parameter,
                            field: Some(offset),
                            callee: callee.into_raw().into_u32(),
                            position: 0,
                            is_unconditional: false,
                            at: location(self.source, instruction.span),
                        });
                    }
                    _ => {}
                }
            }
        }
    }

    /// The arguments of the one call at `span`, in terms of this function's.
    fn amounts_of_call(&self, span: Span) -> Vec<Option<Amount>> {
        let mut instructions = self.body.cfg.node_weights().flat_map(|block| &block.instructions);
        let call = instructions.find_map(|it| match &it.operation {
            Operation::Call(call) if it.span == span => Some(call),
            _ => None,
        });
        let amount =
            |argument: &Argument| match (argument.value, holds(&self.slots, argument.value)) {
                (Operand::Integer(number, _), _) => Some(Amount::Constant(number)),
                (_, Holds::Parameter(parameter)) => Some(Amount::Argument(parameter)),
                _ => None,
            };
        call.map_or(Vec::new(), |call| call.arguments.iter().map(amount).collect())
    }

    fn add_result(&self, outline: &mut Outline) {
        let Some(result) = self.function.result.as_ref().filter(|it| it.scalar.is_tracked()) else {
            return;
        };
        let is_returned = returned_slots(self.body);
        let mut sources = ResultSources::default();
        for (parameter, &slot) in self.body.parameters.iter().enumerate() {
            if is_returned[index_of(slot)] {
                sources.parameters.push(parameter);
            }
        }
        for block in self.body.cfg.node_weights() {
            match block.terminator {
                Terminator::Return(Some(value)) => {
                    sources.add_operand(value, block.terminator_span)
                }
                Terminator::Return(None) => sources.has_others = true,
                _ => {}
            }
            for instruction in &block.instructions {
                if instruction.operation.dests().iter().any(|&dest| is_returned[index_of(dest)]) {
                    sources.add_operation(&instruction.operation, instruction.span);
                }
            }
        }
        let ResultSources { has_others: false, constants, parameters, callees, news } = sources
        else {
            return;
        };
        let is_failure =
            |&(number, _): &(i64, Span)| number == if result.scalar.is_pointer() { 0 } else { -1 };
        match (&parameters[..], &callees[..], &news[..]) {
            (&[parameter], [], []) if constants.is_empty() => {
                outline.own.returns = Returns::Argument(parameter)
            }
            ([], [], []) => {
                let numbers = || constants.iter().map(|constant| constant.0);
                let (Some(low), Some(high)) = (numbers().min(), numbers().max()) else { return };
                outline.own.returns =
                    Returns::Range(Some(Amount::Constant(low)), Some(Amount::Constant(high)));
                if (low, high) == (0, 0) {
                    let what = if result.scalar.is_pointer() { "null pointer" } else { "zero" };
                    outline.own.result_steps =
                        self.step(format!("Returning {what}"), constants[0].1);
                }
            }
            ([], [(_, span), ..], []) if constants.iter().all(is_failure) => {
                let indexes = callees.iter().map(|callee| callee.0).collect();
                if callees.len() == 1 {
                    outline.result_arguments = self.amounts_of_call(*span);
                }
                outline.result_callees = Some((indexes, location(self.source, *span)));
            }
            ([], [], &[(family, span)]) if constants.iter().all(is_failure) => {
                outline.own.returns =
                    Returns::Resource { family, size: None, contents: Contents::Unknown };
                outline.own.may_be_null = !constants.is_empty();
                outline.own.result_steps = self.step(family.acquisition_note().to_owned(), span);
            }
            _ => {}
        }
    }
}

/// Everything from which a returned value may be copied.
#[derive(Default)]
struct ResultSources {
    constants: Vec<(i64, Span)>,
    parameters: Vec<usize>,
    callees: Vec<(u32, Span)>,
    news: Vec<(Family, Span)>,
    has_others: bool,
}

impl ResultSources {
    fn add_operand(&mut self, operand: Operand, span: Span) {
        match operand {
            Operand::Slot(_) => {}
            Operand::Integer(bits, ty) => match i64::try_from(ty.wrap(bits.into())) {
                Ok(number) => self.constants.push((number, span)),
                Err(_) => self.has_others = true,
            },
            _ => self.has_others = true,
        }
    }

    fn add_operation(&mut self, operation: &Operation, span: Span) {
        match *operation {
            Operation::Declare { .. } => {}
            Operation::Assign { value, .. } => self.add_operand(value, span),
            Operation::New { is_array, .. } => {
                self.news.push((if is_array { Family::NewArray } else { Family::New }, span));
            }
            Operation::Call(ref call) if let Callee::Direct(callee) = call.callee => {
                self.callees.push((callee.into_raw().into_u32(), span));
            }
            _ => self.has_others = true,
        }
    }
}
