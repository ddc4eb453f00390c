//! What checkers remember about a path.

use std::any::{Any, TypeId};
use std::fmt::Debug;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Context;
use crate::solver::Value;

/// Something that a checker knows about a value, its subject. A path has at most one fact of each
/// type per subject, and loses it when the program can no longer reach the subject. For a fact
/// about the path as a whole, the subject is [`Value::ZERO`].
pub trait Fact: Clone + Eq + Hash + Debug + 'static {
    /// The subject is an address, and the fact is forgotten when code that the engine does not
    /// follow may have changed the memory there.
    const DESCRIBES_CONTENTS: bool = false;

    /// The other values that the fact mentions, whose constraints and facts must be kept.
    fn values(&self) -> Vec<Value> {
        Vec::new()
    }

    /// Whether losing the subject is a defect. Its death is then announced at the very
    /// instruction that loses it, rather than at some later time.
    fn is_obligation(&self) -> bool {
        false
    }

    /// Whether a defect may follow from it. When paths must be dropped, those that differ in such
    /// facts are kept first.
    fn is_hazard(&self) -> bool {
        true
    }
}

/// A fact in a state, which are sorted by subject and kind.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Entry {
    pub subject: Value,
    kind: u16,
    pub is_obligation: bool,
    pub is_hazard: bool,
    pub describes_contents: bool,
    pub id: u32,
}

trait AnyFact: Any + Debug {}

impl<T: Fact> AnyFact for T {}

/// Every distinct fact of one analysis, so that states compare and copy them as numbers.
#[derive(Default)]
pub(super) struct FactTable {
    kinds: Vec<TypeId>,
    facts: Vec<(Box<dyn AnyFact>, Vec<Value>)>,
    by_hash: FxHashMap<u64, SmallVec<[u32; 2]>>,
}

impl FactTable {
    fn kind<T: Fact>(&self) -> Option<u16> {
        self.kinds.iter().position(|&kind| kind == TypeId::of::<T>()).map(|index| index as u16)
    }

    fn fact<T: Fact>(&self, id: u32) -> Option<&T> {
        (self.facts[id as usize].0.as_ref() as &dyn Any).downcast_ref()
    }

    fn entry<T: Fact>(&mut self, subject: Value, fact: T) -> Entry {
        let kind = self.kind::<T>().unwrap_or_else(|| {
            self.kinds.push(TypeId::of::<T>());
            self.kinds.len() as u16 - 1
        });
        let (is_obligation, is_hazard) = (fact.is_obligation(), fact.is_hazard());
        let hash = FxBuildHasher.hash_one((kind, &fact));
        let mut similar = self.by_hash.get(&hash).into_iter().flatten().copied();
        let id = similar.find(|&id| self.fact(id) == Some(&fact)).unwrap_or_else(|| {
            let (id, values) = (self.facts.len() as u32, fact.values());
            self.facts.push((Box::new(fact), values));
            self.by_hash.entry(hash).or_default().push(id);
            id
        });
        let describes_contents = T::DESCRIBES_CONTENTS;
        Entry { subject, kind, is_obligation, is_hazard, describes_contents, id }
    }

    pub fn values(&self, entry: &Entry) -> &[Value] {
        &self.facts[entry.id as usize].1
    }

    pub fn describe(&self, entry: &Entry) -> String {
        format!("{:?}", self.facts[entry.id as usize].0)
    }
}

impl Context<'_, '_> {
    fn fact_position(&self, subject: Value, kind: u16) -> Result<usize, usize> {
        self.state.facts.binary_search_by_key(&(subject, kind), |entry| (entry.subject, entry.kind))
    }

    pub fn get<T: Fact>(&self, subject: Value) -> Option<T> {
        if self.state.facts.is_empty() {
            return None;
        }
        let position = self.fact_position(subject, self.engine.facts.kind::<T>()?).ok()?;
        self.engine.facts.fact(self.state.facts[position].id).cloned()
    }

    pub fn set<T: Fact>(&mut self, subject: Value, fact: T) {
        let entry = self.engine.facts.entry(subject, fact);
        match self.fact_position(subject, entry.kind) {
            Ok(position) => self.state.facts[position] = entry,
            Err(position) => self.state.facts.insert(position, entry),
        }
    }

    pub fn remove<T: Fact>(&mut self, subject: Value) -> Option<T> {
        let position = self.fact_position(subject, self.engine.facts.kind::<T>()?).ok()?;
        self.engine.facts.fact(self.state.facts.remove(position).id).cloned()
    }

    /// Every fact of the type on this path, with its subject.
    pub fn all<T: Fact>(&self) -> Vec<(Value, T)> {
        let Some(kind) = self.engine.facts.kind::<T>() else { return Vec::new() };
        let entries = self.state.facts.iter().filter(|entry| entry.kind == kind);
        let with_fact =
            |entry: &Entry| Some((entry.subject, self.engine.facts.fact::<T>(entry.id)?.clone()));
        entries.filter_map(with_fact).collect()
    }
}
