//! Chooses among the notes of which a report shows only one.

use super::Replay;
use crate::execution::Engine;
use crate::execution::candidates::{Candidate, Group};
use crate::execution::grade::Route;
use crate::execution::trail::{Event, EventKind, Note, Remark};

impl<'a, 'p> Replay<'a, 'p> {
    pub(super) fn new(
        engine: &'a Engine<'p>,
        group: &'a Group,
        candidate: &'a Candidate,
        path: &'a [Event],
    ) -> Self {
        let route = Route::new(engine, path, candidate.tick);
        let mut replay = Replay { engine, group, candidate, path, route, chosen_notes: Vec::new() };
        replay.chosen_notes =
            replay.latest_note().into_iter().chain(replay.source_note()).collect();
        replay
    }

    /// The notes and their positions, the latest first.
    fn notes(&self) -> impl Iterator<Item = (usize, &'a Note)> {
        self.path.iter().enumerate().rev().filter_map(|(index, event)| match event.kind {
            EventKind::Noted(note) => Some((index, &self.engine.trail.notes[note as usize])),
            _ => None,
        })
    }

    /// The note at a position, if the report shows it.
    pub(in crate::execution) fn note_at(&self, index: usize) -> Option<&'a Note> {
        let EventKind::Noted(note) = self.path[index].kind else { return None };
        let (note, terms) = (&self.engine.trail.notes[note as usize], &self.engine.terms);
        let is_about = |&subject| terms.base(subject) == terms.base(note.subject);
        let is_shown = match note.remark {
            Remark::Latest(_) | Remark::Source(_) => self.chosen_notes.contains(&index),
            Remark::Outcome(..) => false,
            Remark::Text(_) | Remark::Inside(..) => {
                self.candidate.defect.subjects.iter().any(is_about)
            }
        };
        is_shown.then_some(note)
    }

    fn latest_note(&self) -> Option<usize> {
        let subjects = &self.candidate.defect.subjects;
        let is_wanted = |note: &Note| {
            matches!(note.remark, Remark::Latest(_)) && subjects.contains(&note.subject)
        };
        self.notes().find(|(_, note)| is_wanted(note)).map(|(index, _)| index)
    }

    /// The call from which the faulty operand came. If a view or iterator hides that, the first
    /// call that gave the same pointer, or else any pointer into the object.
    fn source_note(&self) -> Option<usize> {
        let (terms, subject) = (&self.engine.terms, *self.candidate.defect.subjects.first()?);
        let sources: Vec<(usize, &Note)> = (self.notes())
            .filter(|(_, note)| {
                matches!(note.remark, Remark::Source(_))
                    && terms.base(note.subject) == terms.base(subject)
            })
            .collect();
        if sources.is_empty() {
            return None;
        }
        let call = self
            .origins()
            .first()
            .and_then(|origin| origin.first_call)
            .map(|it| self.path[it].tick);
        let traced = sources.iter().find(|(index, _)| Some(self.path[*index].tick) == call);
        let equal = || sources.iter().rfind(|(_, note)| note.subject == subject);
        traced.or_else(equal).or(sources.last()).map(|source| source.0)
    }
}
