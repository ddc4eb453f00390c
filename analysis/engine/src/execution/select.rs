//! Folds equal paths, and chooses which go on when there are too many.
//!
//! Each state is hashed to a signature, in which a difference between two states flips a bit.
//! States are then picked greedily so that both values of every bit are represented: first among
//! all the states, then among those with and those without each hazard.

use smallvec::SmallVec;

use super::Engine;
use super::state::State;
use crate::solver::{SetId, Value};

/// How many paths go on from a join: in the function that is analyzed, and once it is very costly.
const MOST_PATHS: usize = 12;
const FEWEST_PATHS: usize = 4;
/// How many hazards are combined with all other differences.
const MOST_CLASSES: usize = 6;

const HAZARD_WORDS: usize = 2;
const WORDS: usize = 6;

/// The first words are for hazards: nulls, zeros, and what checkers know.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Signature([u64; WORDS]);

impl Signature {
    fn flip(&mut self, is_hazard: bool, place: u64, content: u64) {
        let mixed = (place.wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ content)
            .wrapping_mul(0xD6E8_FEB8_6659_FD93);
        let (first, count) =
            if is_hazard { (0, HAZARD_WORDS) } else { (HAZARD_WORDS, WORDS - HAZARD_WORDS) };
        let bit = (mixed >> 40) as usize % (count * 64);
        self.0[first + bit / 64] ^= 1 << (bit % 64);
    }

    fn add_value(&mut self, place: u64, value: Value) {
        self.flip(value == Value::ZERO || value == Value::UNDEFINED, place, value.index() as u64);
    }

    fn has(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 != 0
    }

    fn of(state: &State) -> Self {
        let mut signature = Self::default();
        for &(key, value) in &state.slots {
            signature.add_value(key.into(), value);
        }
        for (region, cluster) in &state.store.clusters {
            let place = (region.index() as u64) << 32;
            signature.flip(false, place, cluster.filling.index() as u64);
            for cell in &cluster.cells {
                let place = place.wrapping_add(cell.bits.start as u64);
                signature.flip(false, place, cell.value.index() as u64);
            }
        }
        for &(value, set) in state.constraints.entries() {
            let is_held = || state.slots.iter().any(|slot| slot.1 == value);
            signature.flip(
                set == SetId::ZERO && is_held(),
                !(value.index() as u64),
                set.index() as u64,
            );
        }
        for entry in &state.facts {
            signature.flip(entry.is_hazard, (entry.subject.index() as u64) << 24, entry.id.into());
        }
        if state.footprint.kept_pointers.bits() != 0 {
            signature.flip(true, u64::MAX - 1, state.footprint.kept_pointers.bits());
        }
        if let Some(result) = state.result {
            signature.flip(true, u64::MAX, result.index() as u64);
        }
        signature
    }
}

/// The bits that the states chosen from a class have shown as one and as zero.
#[derive(Clone, Copy, Default)]
struct Coverage {
    ones: Signature,
    zeros: Signature,
}

impl Coverage {
    fn gain(&self, signature: &Signature, varying: &Signature) -> u32 {
        let word_gain = |word: usize| {
            let bits = signature.0[word];
            let new = (bits & !self.ones.0[word] | !bits & !self.zeros.0[word]) & varying.0[word];
            new.count_ones() * if word < HAZARD_WORDS { 8 } else { 1 }
        };
        (0..WORDS).map(word_gain).sum()
    }

    fn add(&mut self, signature: &Signature) {
        for word in 0..WORDS {
            self.ones.0[word] |= signature.0[word];
            self.zeros.0[word] |= !signature.0[word];
        }
    }
}

/// Marks `count` of the signatures.
fn choose(signatures: &[Signature], count: usize) -> Vec<bool> {
    let mut all = Coverage::default();
    signatures.iter().for_each(|signature| all.add(signature));
    let varying = Signature(std::array::from_fn(|word| all.ones.0[word] & all.zeros.0[word]));
    // The hazards that split the states most evenly have been carried the longest.
    let mut hazards: SmallVec<[usize; 16]> =
        (0..HAZARD_WORDS * 64).filter(|&bit| varying.has(bit)).collect();
    hazards.sort_by_cached_key(|&bit| {
        (2 * signatures.iter().filter(|it| it.has(bit)).count()).abs_diff(signatures.len())
    });
    hazards.truncate(MOST_CLASSES);
    let mut overall = Coverage::default();
    let mut classes = [[Coverage::default(); 2]; MOST_CLASSES];
    let mut is_chosen = vec![false; signatures.len()];
    // A gain only shrinks as more is covered, so one that was too small before still is.
    let mut last_gains = vec![u32::MAX; signatures.len()];
    for turn in 0..count {
        let gain = |signature: &Signature| {
            let in_classes = hazards.iter().zip(&classes).map(|(&bit, class)| {
                class[usize::from(signature.has(bit))].gain(signature, &varying)
            });
            8 * overall.gain(signature, &varying) + in_classes.sum::<u32>()
        };
        let mut leader: Option<(usize, u32)> = None;
        // The last to arrive has run a loop to its end, if any has.
        let first = if turn == 0 { signatures.len() - 1 } else { 0 };
        for index in (first..signatures.len()).filter(|&index| !is_chosen[index]) {
            let beats_leader = |gain: u32| leader.is_none_or(|(_, best)| gain > best);
            if beats_leader(last_gains[index]) {
                last_gains[index] = gain(&signatures[index]);
                if beats_leader(last_gains[index]) {
                    leader = Some((index, last_gains[index]));
                }
            }
        }
        let Some((best, best_gain)) = leader else { break };
        if best_gain == 0 {
            last_gains.fill(u32::MAX);
            (overall, classes) = Default::default();
        }
        is_chosen[best] = true;
        overall.add(&signatures[best]);
        for (&bit, class) in hazards.iter().zip(&mut classes) {
            class[usize::from(signatures[best].has(bit))].add(&signatures[best]);
        }
    }
    is_chosen
}

impl Engine<'_> {
    pub(super) fn most_paths(&self) -> usize {
        if self.is_exhausted() { FEWEST_PATHS } else { MOST_PATHS }
    }

    pub(super) fn thin_out(&mut self, states: &mut Vec<State>) {
        let mut signatures: Vec<Signature> = Vec::with_capacity(states.len());
        let mut distinct: Vec<State> = Vec::with_capacity(states.len());
        for state in states.drain(..) {
            let signature = Signature::of(&state);
            let recent = signatures.iter().zip(&mut distinct).rev().take(8 * MOST_PATHS);
            match { recent }
                .find(|(other, kept)| **other == signature && kept.is_equivalent(&state))
            {
                Some((_, kept)) => self.fold_footprint(&mut kept.footprint, &state.footprint),
                None => {
                    signatures.push(signature);
                    distinct.push(state);
                }
            }
        }
        let most = self.most_paths();
        if distinct.len() > most {
            self.effort.dropped_paths += (distinct.len() - most) as u64;
            let mut is_chosen = choose(&signatures, most).into_iter();
            let dropped: Vec<State> =
                distinct.extract_if(.., |_| is_chosen.next() != Some(true)).collect();
            self.cover_dropped(&mut distinct, &dropped);
        }
        *states = distinct;
    }
}
