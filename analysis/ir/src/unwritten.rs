//! Finds the variables of a C file that keep their initial value.

use rustc_hash::FxHashMap;

use super::{Constant, GlobalFlags, GlobalId, Operand, Operation, Program, SlotId};

impl Program {
    /// Marks as constant each global that no other file can name and that this one only reads.
    /// In C++ some bodies are never lowered, so nothing is marked there.
    pub fn mark_unwritten_globals(&mut self) {
        let bodies = || self.functions.values().filter_map(|function| function.body.as_ref());
        if self.is_cpp || bodies().any(|body| body.gap.is_some()) {
            return;
        }
        let mut is_exposed = vec![false; self.globals.len()];
        let mut expose =
            |global: GlobalId| is_exposed[global.into_raw().into_u32() as usize] = true;
        for data in self.globals.values().flat_map(|global| global.initializer.iter().flatten()) {
            if let Constant::Global(global, _) = data.value {
                expose(global);
            }
        }
        for body in bodies() {
            // An intermediate result comes before its uses.
            let mut parts: FxHashMap<SlotId, GlobalId> = FxHashMap::default();
            for block in body.cfg.node_weights() {
                let owner = |parts: &FxHashMap<_, _>, operand| match operand {
                    Operand::Global(global) => Some(global),
                    Operand::Slot(slot) => parts.get(&slot).copied(),
                    _ => None,
                };
                for instruction in &block.instructions {
                    match instruction.operation {
                        Operation::Member { dest, base, .. }
                        | Operation::Element { dest, base, .. } => {
                            parts.extend(owner(&parts, base).map(|global| (dest, global)));
                        }
                        Operation::Load { .. } => {}
                        Operation::CopyMemory { to, .. } => {
                            owner(&parts, to).into_iter().for_each(&mut expose)
                        }
                        ref other => other.for_each_operand(|it| {
                            owner(&parts, it).into_iter().for_each(&mut expose)
                        }),
                    }
                }
                block
                    .terminator
                    .operand()
                    .and_then(|it| owner(&parts, it))
                    .into_iter()
                    .for_each(&mut expose);
            }
        }
        for (global, is_exposed) in self.globals.values_mut().zip(is_exposed) {
            if !is_exposed
                && global.flags.contains(GlobalFlags::INTERNAL)
                && global.initializer.is_some()
            {
                global.flags |= GlobalFlags::CONSTANT;
            }
        }
    }
}
