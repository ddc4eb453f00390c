//! The control-flow graphs of a program, as text or Graphviz.

use std::fmt::Write;

use super::{
    Access, Block, BlockId, Body, Call, Callee, EdgeKind, Function, FunctionFlags, Member, Operand,
    Operation, Program, Scalar, ScalarKind, SlotId, Terminator, UnaryOperator,
};

/// Prints the functions with the given plain or qualified name, or else all of the user's.
/// Gives `None` if no function with a body has the name.
pub fn dump_cfg(program: &Program, name: Option<&str>, as_dot: bool) -> Option<String> {
    let is_wanted = |function: &&Function| match name {
        Some(name) => name == &*function.name || name == &*function.qualified_name,
        None => function.flags.contains(FunctionFlags::ANALYZED),
    };
    let mut text = String::new();
    for (index, function) in program.functions.values().filter(is_wanted).enumerate() {
        if let Some(body) = &function.body {
            let printer = Printer { program, body };
            text += &if as_dot { printer.cluster(function, index) } else { printer.text(function) };
        }
    }
    if text.is_empty() && name.is_some() {
        return None;
    }
    Some(if as_dot {
        format!("digraph cfg {{\n  node [shape=box, fontname=monospace];\n{text}}}\n")
    } else {
        text
    })
}

/// Writes the instructions of one function.
pub struct Printer<'a> {
    pub program: &'a Program,
    pub body: &'a Body,
}

fn label(block: BlockId) -> String {
    format!("bb{}", block.index())
}

fn scalar(ty: Scalar) -> String {
    match ty.kind {
        ScalarKind::Bool => "bool".to_owned(),
        ScalarKind::Pointer => "ptr".to_owned(),
        ScalarKind::Signed => format!("i{}", ty.bits),
        ScalarKind::Unsigned => format!("u{}", ty.bits),
        ScalarKind::Float => format!("f{}", ty.bits),
        ScalarKind::Other => format!("bits{}", ty.bits),
    }
}

fn access(access: Access) -> String {
    let bits = access.bit_field.map(|it| format!(" bits {}+{}", it.offset, it.width));
    format!("{}{}", bits.unwrap_or_default(), if access.is_volatile { " volatile" } else { "" })
}

fn unwind(target: Option<BlockId>) -> String {
    target.map(|block| format!(" unwind {}", label(block))).unwrap_or_default()
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn quoted(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\l")
}

impl Printer<'_> {
    fn heading(&self, function: &Function) -> String {
        let slots = self.body.parameters.iter().chain(&self.body.result_address);
        let typed =
            slots.map(|&it| format!("{}: {}", self.slot(it), scalar(self.body.slots[it].ty)));
        format!("{}({})", function.qualified_name, list(typed))
    }

    fn text(&self, function: &Function) -> String {
        let mut text = format!("function {}\n", self.heading(function));
        for block in self.body.cfg.node_indices() {
            text += &self.block(block, &self.body.cfg[block]);
        }
        text + "\n"
    }

    fn cluster(&self, function: &Function, index: usize) -> String {
        let cfg = &self.body.cfg;
        let node = |block| format!("f{index}_{}", label(block));
        let title = quoted(&self.heading(function));
        let mut text = format!("  subgraph cluster_{index} {{\n    label=\"{title}\";\n");
        for block in cfg.node_indices() {
            let contents = quoted(&self.block(block, &cfg[block]));
            let _ = writeln!(text, "    {} [label=\"{contents}\"];", node(block));
        }
        for edge in cfg.raw_edges() {
            let style = if edge.weight == EdgeKind::Unwind { " [style=dashed]" } else { "" };
            let _ =
                writeln!(text, "    {} -> {}{style};", node(edge.source()), node(edge.target()));
        }
        text + "  }\n"
    }

    fn block(&self, id: BlockId, block: &Block) -> String {
        let mut text = format!("{}:\n", label(id));
        for instruction in &block.instructions {
            let _ = writeln!(text, "  {}", self.operation(&instruction.operation));
        }
        let _ = writeln!(text, "  {}", self.terminator(&block.terminator));
        text
    }

    fn slot(&self, slot: SlotId) -> String {
        format!("{}%{}", self.body.slots[slot].name.as_deref().unwrap_or(""), slot.into_raw())
    }

    pub fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Slot(slot) => self.slot(slot),
            Operand::Integer(0, ty) if ty.is_pointer() => "null".to_owned(),
            Operand::Integer(bits, ty) => ty.wrap(bits.into()).to_string(),
            Operand::Local(local) => {
                let name = self.body.locals[local].name.as_deref().unwrap_or("");
                format!("&{name}#{}", local.into_raw())
            }
            Operand::Global(global) => match &self.program.globals[global].name {
                Some(name) => format!("@{name}"),
                None => format!("@{}", global.into_raw()),
            },
            Operand::Function(function) => {
                self.program.functions[function].qualified_name.to_string()
            }
            Operand::Float(bits, _) => format!("{:?}", f64::from_bits(bits)),
            Operand::Unknown(_) => "unknown".to_owned(),
        }
    }

    pub fn operation(&self, operation: &Operation) -> String {
        let effect = self.effect(operation);
        match operation.dests() {
            [] => effect,
            dests => format!("{} = {effect}", list(dests.iter().map(|&dest| self.slot(dest)))),
        }
    }

    fn effect(&self, operation: &Operation) -> String {
        let show = |operand| self.operand(operand);
        let type_of = |slot: SlotId| scalar(self.body.slots[slot].ty);
        let spelling = |ty: super::TypeId| &self.program.types[ty].spelling;
        let brackets = |is_array| if is_array { "[]" } else { "" };
        match *operation {
            Operation::Declare { .. } => "uninitialized".to_owned(),
            Operation::Assign { value, .. } => show(value),
            Operation::Unary { operator, operand, .. } => match operator {
                UnaryOperator::Negate => format!("-{}", show(operand)),
                UnaryOperator::Complement => format!("~{}", show(operand)),
                UnaryOperator::Not => format!("!{}", show(operand)),
            },
            Operation::Binary { operator, left, right, .. } => {
                format!("{} {} {}", show(left), operator.spelling(), show(right))
            }
            Operation::Cast { dest, value } => format!("{} as {}", show(value), type_of(dest)),
            Operation::Member { base, offset, ref member, .. } => match member {
                Member::Field(name) => format!("field {name} at {offset} of {}", show(base)),
                Member::Base => format!("base at {offset} of {}", show(base)),
            },
            Operation::Element { base, index, stride, .. } => {
                format!("element {} by {stride} of {}", show(index), show(base))
            }
            Operation::PointerDifference { left, right, stride, .. } => {
                format!("({} - {}) / {stride}", show(left), show(right))
            }
            Operation::Load { dest, address, access: how } => {
                format!("load {} from {}{}", type_of(dest), show(address), access(how))
            }
            Operation::Store { address, value, access: how } => {
                format!("store {} to {}{}", show(value), show(address), access(how))
            }
            Operation::CopyMemory { to, from, size } => {
                format!("copy {size} bytes from {} to {}", show(from), show(to))
            }
            Operation::ZeroMemory { address, size } => {
                format!("zero {size} bytes at {}", show(address))
            }
            Operation::ForgetMemory { address, .. } => format!("forget {}", show(address)),
            Operation::BindReference { address } => format!("bind {}", show(address)),
            Operation::StartLifetime { local, variable_length } => {
                let length =
                    variable_length.map(|it| format!(" [{} by {}]", show(it.0), show(it.1)));
                format!("start {}{}", show(Operand::Local(local)), length.unwrap_or_default())
            }
            Operation::EndLifetime { local } => format!("end {}", show(Operand::Local(local))),
            Operation::Call(ref call) => self.call(call),
            Operation::New { size, ty, is_array, .. } => {
                format!("new{} {} of {} bytes", brackets(is_array), spelling(ty), show(size))
            }
            Operation::Delete { pointer, is_array, .. } => {
                format!("delete{} {}", brackets(is_array), show(pointer))
            }
            Operation::SetDynamicType { object, class } => {
                format!("{} becomes {}", show(object), spelling(class))
            }
            Operation::BeginCatch { .. } => "caught exception".to_owned(),
            Operation::Clobber { ref operands, .. } => {
                format!("clobber({})", list(operands.iter().copied().map(show)))
            }
            Operation::Opaque { .. } => "not understood".to_owned(),
        }
    }

    fn call(&self, call: &Call) -> String {
        let callee = match call.callee {
            Callee::Direct(function) => self.operand(Operand::Function(function)),
            Callee::Virtual(function) => {
                format!("virtual {}", self.operand(Operand::Function(function)))
            }
            Callee::Indirect(pointer) => format!("*{}", self.operand(pointer)),
        };
        let arguments = list(call.arguments.iter().map(|it| self.operand(it.value)));
        let into = call.result_address.map(|it| format!(" into {}", self.operand(it.0)));
        format!("call {callee}({arguments}){}{}", into.unwrap_or_default(), unwind(call.unwind))
    }

    pub fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Goto(target) => format!("goto {}", label(*target)),
            Terminator::Branch { condition, if_true, if_false, .. } => {
                let condition = self.operand(*condition);
                format!("if {condition} then {} else {}", label(*if_true), label(*if_false))
            }
            Terminator::Switch { value, cases, default } => {
                let cases = cases.iter().map(|case| match case.low == case.high {
                    true => format!("{}: {}", case.low, label(case.target)),
                    false => format!("{}...{}: {}", case.low, case.high, label(case.target)),
                });
                format!(
                    "switch {} [{}] else {}",
                    self.operand(*value),
                    list(cases),
                    label(*default)
                )
            }
            Terminator::Choose(targets) => {
                format!("goto any of {}", list(targets.iter().copied().map(label)))
            }
            Terminator::Return(None) => "return".to_owned(),
            Terminator::Return(Some(value)) => format!("return {}", self.operand(*value)),
            Terminator::Throw { exception: None, unwind: target } => {
                format!("resume{}", unwind(*target))
            }
            Terminator::Throw { exception: Some((object, ty)), unwind: target } => {
                let ty = &self.program.types[*ty].spelling;
                format!("throw {ty} at {}{}", self.operand(*object), unwind(*target))
            }
            Terminator::Catch { handlers, otherwise } => {
                let handlers = handlers.iter().map(|&(ty, block)| {
                    format!(
                        "{}: {}",
                        ty.map_or("...", |ty| &self.program.types[ty].spelling),
                        label(block)
                    )
                });
                format!("catch [{}]{}", list(handlers), unwind(*otherwise))
            }
            Terminator::Unreachable => "unreachable".to_owned(),
        }
    }
}
