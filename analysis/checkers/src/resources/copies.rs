//! Functions that take a pointer only for its value, so that a stale one does no harm.

use cvet_ir::{Function, Operand, Operation};

/// Whether the function stores, compares or subtracts the parameter, and does nothing else with it.
pub(super) fn only_copies(function: &Function, index: usize) -> bool {
    let Some((body, &parameter)) =
        function.body.as_ref().and_then(|it| Some((it, it.parameters.get(index)?)))
    else {
        return false;
    };
    let blocks = || body.cfg.node_weights();
    let (mut copies, mut next, mut is_used) = (vec![Operand::Slot(parameter)], 0, false);
    while let Some(&copy) = copies.get(next) {
        next += 1;
        for instruction in blocks().flat_map(|block| &block.instructions) {
            let mut reads = false;
            instruction.operation.for_each_operand(|operand| reads |= operand == copy);
            match instruction.operation {
                _ if !reads => {}
                Operation::Assign { dest, .. }
                | Operation::Cast { dest, .. }
                | Operation::Element { dest, .. } => {
                    copies.extend(Some(Operand::Slot(dest)).filter(|it| !copies.contains(it)));
                }
                // What goes into a local in memory may be read back.
                Operation::Store { address, .. }
                    if address != copy && !matches!(address, Operand::Local(_)) =>
                {
                    is_used = true
                }
                Operation::Binary { .. } | Operation::PointerDifference { .. } => is_used = true,
                _ => return false,
            }
        }
    }
    is_used && body.gap.is_none()
}
