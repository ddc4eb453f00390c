//! The project's facts as text.

use std::fmt;

use super::{CalleeId, Project};
use crate::models::Returns;

impl fmt::Display for Project {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (hook, target) in &self.targets {
            writeln!(out, "{hook} calls {}", self.callee(*target).name)?;
        }
        let definitions =
            (0..self.callees.len()).filter(|&it| self.definitions[it] == CalleeId(it));
        let mut lines = Vec::new();
        for callee in definitions.map(|index| &self.callees[index]).filter(|it| !it.name.is_empty())
        {
            let (name, belief) = (&callee.name, &callee.belief);
            if callee.is_defined && callee.model.returns == Returns::Never {
                lines.push(format!("{name} does not return"));
            }
            if belief.tested > 0 {
                let all = belief.tested + belief.untested;
                lines.push(format!(
                    "{name} has its result tested by {} of {all} calls",
                    belief.tested
                ));
            }
        }
        lines.sort();
        lines.dedup();
        lines.iter().try_for_each(|line| writeln!(out, "{line}"))
    }
}
