//! Finds lost knowledge that lowers a grade whatever the table says.

use super::slice::{Doubt, Slice};
use super::table::Cause;
use crate::execution::Provenance;
use crate::execution::candidates::Exit;
use crate::execution::explain::Replay;
use crate::execution::trail::{Event, EventId};
use crate::solver::Term;

impl Replay<'_, '_> {
    /// Whether the path's result means success, and no path that releases the subject gives it.
    fn is_told_by_result(&self) -> bool {
        let history = &self.engine.history;
        let is_release = |event: &(EventId, Event)| {
            self.candidate
                .defect
                .subjects
                .iter()
                .any(|&it| history.disposals.contains(&(it, event.1.tick)))
        };
        let has_released =
            |exit: &&Exit| self.engine.trail.ancestry(exit.last_event).any(|it| is_release(&it));
        let own = history
            .exits
            .iter()
            .find(|exit| exit.arrival == self.candidate.arrival && exit.arrival.is_some());
        let mut releasing = history.exits.iter().filter(has_released).peekable();
        releasing.peek().is_none()
            || own.is_some_and(|own| {
                own.is_success
                    && releasing.all(|other| other.results.intersect(&own.results).is_empty())
            })
    }

    pub(super) fn other_doubt(&self, slice: &Slice, is_always_bad: bool) -> Option<Doubt> {
        let (engine, defect) = (self.engine, &self.candidate.defect);
        let is_main = &*engine.frames[0].function.qualified_name == "main";
        if defect.is_loss
            && is_main
            && engine.instruction_at(self.route.tick).is_none()
            && self.route.last_frame() == 0
        {
            return Some(Doubt::EndOfProgram);
        }
        if defect.is_transferable && self.is_told_by_result() {
            return Some(Doubt::HandedOver);
        }
        let mut made_up = None;
        for &measure in defect.measures.iter().filter(|_| !is_always_bad) {
            engine.terms.for_each_leaf(measure, &mut |leaf| {
                let is_widened = matches!(
                    engine.terms[leaf],
                    Term::Symbol { origin: crate::solver::Origin::Widened { .. }, .. }
                );
                let is_untested = !matches!(slice.cause, Cause::Branch | Cause::ExternalBranch)
                    && engine.provenance(leaf) == Some(Provenance::Havoc);
                made_up = made_up.or((is_widened || is_untested).then_some(leaf));
            });
        }
        made_up.map(Doubt::Havoc)
    }
}
