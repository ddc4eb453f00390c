//! The order in which functions are analyzed.

use super::CalleeId;

/// Callees come before their callers, but for one call of each cycle. Functions that are equally
/// far from the leaves stand together, as none of them waits for another.
pub(super) fn bottom_up(
    calls: &[Vec<CalleeId>],
    is_analyzed: impl Fn(usize) -> bool,
) -> Vec<CalleeId> {
    let mut heights: Vec<Option<u32>> = vec![None; calls.len()];
    let mut is_entered = vec![false; calls.len()];
    for root in 0..calls.len() {
        let mut stack = Vec::from_iter((!is_entered[root]).then_some((root, 0)));
        is_entered[root] = true;
        while let Some((function, next)) = stack.pop() {
            if let Some(&CalleeId(callee)) = calls[function].get(next) {
                stack.push((function, next + 1));
                if !std::mem::replace(&mut is_entered[callee], true) {
                    stack.push((callee, 0));
                }
            } else {
                let below = calls[function].iter().filter_map(|callee| heights[callee.0]).max();
                heights[function] = Some(below.map_or(0, |height| height + 1));
            }
        }
    }
    let mut order: Vec<usize> = (0..calls.len()).filter(|&it| is_analyzed(it)).collect();
    order.sort_by_key(|&function| heights[function]);
    order.into_iter().map(CalleeId).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn callees_come_first_and_a_cycle_is_cut_once() {
        let calls = [vec![1, 3], vec![2], vec![1, 3], vec![]];
        let calls = calls.map(|callees| callees.into_iter().map(CalleeId).collect());
        assert_eq!(bottom_up(&calls, |_| true), [3, 2, 1, 0].map(CalleeId));
    }
}
