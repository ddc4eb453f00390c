//! Joins two cases into one that covers both.
//!
//! What they agree in stays. Any other value becomes a symbol, and whatever resource it might
//! have been counts as kept, so that no leak is reported for it.

use cvet_ir::Scalar;

use super::{
    Case, Cell, Condition, Content, Contents, Effect, Expr, Object, Post, Release, Symbol, Trace,
};
use crate::solver::IntegerSet;
use crate::{Provenance, Status};

impl Case {
    pub(super) fn join(&self, other: &Self) -> Self {
        let mut joiner = Joiner {
            sides: [self, other],
            post: Post::default(),
            pairs: Vec::new(),
            lost: Vec::new(),
        };
        joiner.join_posts();
        Self {
            pre: common_conditions(&self.pre, &other.pre),
            post: joiner.post,
            is_failure: self.is_failure || other.is_failure,
            hidden: self.hidden_after_join(other),
            refinements: Vec::new(),
            trace: if other.is_failure && !self.is_failure { &other.trace } else { &self.trace }
                .clone(),
        }
    }

    /// The conditions that a join drops still decide.
    fn hidden_after_join(&self, other: &Self) -> Option<Provenance> {
        let is_about_same = self.pre.iter().map(|it| &it.0).eq(other.pre.iter().map(|it| &it.0));
        let differences = self.pre.iter().zip(&other.pre).filter(|(a, b)| a != b).count();
        let dropped = (!is_about_same || differences > 1).then_some(Provenance::Input);
        self.hidden.min(other.hidden).max(dropped)
    }

    /// Makes the case cover another that has the same effects.
    pub(super) fn add_condition_of(&mut self, other: &Self) {
        self.hidden = self.hidden_after_join(other);
        self.pre = common_conditions(&self.pre, &other.pre);
        if other.is_failure && !self.is_failure {
            (self.is_failure, self.trace) = (true, other.trace.clone());
        }
    }
}

fn common_conditions(first: &[Condition], second: &[Condition]) -> Vec<Condition> {
    let common = first.iter().filter_map(|(value, set)| {
        let other = second.iter().find(|it| it.0 == *value)?;
        Some((value.clone(), set.union(&other.1)))
    });
    common.collect()
}

struct Joiner<'a> {
    sides: [&'a Case; 2],
    post: Post,
    /// What each symbol of the joined case is on the two sides.
    pairs: Vec<[Expr; 2]>,
    /// The symbols that may be somewhere that the joined case does not tell, each with its side.
    lost: Vec<(usize, u32)>,
}

impl<'a> Joiner<'a> {
    fn join_posts(&mut self) {
        let [left, right] = self.sides.map(|side| &side.post);
        self.post.havoc = left.havoc.union(right.havoc);
        if let (Some((first, ty)), Some((second, _))) = (&left.result, &right.result) {
            self.post.result = Some((self.value([first, second], *ty), *ty));
        }
        self.join_writes();
        self.join_releases();
        self.join_effects();
        for (index, pair) in self.pairs.iter().enumerate() {
            let is_doubtful = |side: usize| match pair[side] {
                Expr::Symbol(own) => {
                    self.lost.contains(&(side, own))
                        || self.pairs.iter().filter(|it| it[side] == pair[side]).count() > 1
                }
                _ => false,
            };
            if let Some((_, status)) = &mut self.post.symbols[index].resource
                && (is_doubtful(0) || is_doubtful(1))
            {
                *status = Status::Escaped;
            }
        }
    }

    fn join_writes(&mut self) {
        static UNCHANGED: Contents = Contents { filling: None, cells: Vec::new() };
        let mut objects: Vec<&Expr> =
            self.sides.iter().flat_map(|it| &it.post.writes).map(|it| &it.0).collect();
        objects.sort();
        objects.dedup();
        for object in objects {
            let written = self.sides.map(|side| side.post.writes.iter().find(|it| it.0 == *object));
            let contents = written.map(|write| write.map_or(&UNCHANGED, |it| &it.1));
            let contents = self.contents(contents);
            self.post.writes.push((object.clone(), contents));
        }
    }

    /// Releasing null does nothing, so a release need not be made where there is only null.
    fn join_releases(&mut self) {
        for (side, other) in [(0, 1), (1, 0)] {
            let other = self.sides[other];
            for release in &self.sides[side].post.releases {
                let is_same = |it: &Release| it.handle == release.handle;
                if !other.post.releases.contains(release) && !other.rules_out(&release.handle) {
                    self.lose(side, &release.handle);
                } else if !self.post.releases.iter().any(is_same) {
                    self.post.releases.push(release.clone());
                }
            }
        }
    }

    fn join_effects(&mut self) {
        let [left, right] = self.sides.map(|side| &side.post.effects);
        for effect in left.iter().chain(right) {
            let is_alike =
                |it: &&Effect| (&it.checker, &it.subject) == (&effect.checker, &effect.subject);
            if effect.subject.has_symbol() || self.post.effects.iter().any(|it| is_alike(&it)) {
                continue;
            }
            if left.iter().filter(is_alike).eq(right.iter().filter(is_alike)) {
                self.post.effects.extend(left.iter().filter(is_alike).cloned());
            } else {
                self.post.effects.push(Effect { code: None, ..effect.clone() });
            }
        }
    }

    fn symbol(&self, side: usize, value: &Expr) -> Option<&'a Symbol> {
        let &Expr::Symbol(index) = value else { return None };
        self.sides[side].post.symbols.get(index as usize)
    }

    fn value(&mut self, values: [&Expr; 2], ty: Scalar) -> Expr {
        if values[0] == values[1] && !values[0].has_symbol() {
            return values[0].clone();
        }
        let [(left, left_offset), (right, right_offset)] = values.map(Expr::split_address);
        let base = match self.resource([left, right]) {
            Some(base) => base,
            None if left == right && ty.is_pointer() && !left.has_symbol() => left.clone(),
            None => return self.unknown(values, ty),
        };
        let offset = match (left, right) {
            (Expr::Integer(_), _) => {
                self.value([right_offset; 2].map(without_symbols), Scalar::OFFSET)
            }
            (_, Expr::Integer(_)) => {
                self.value([left_offset; 2].map(without_symbols), Scalar::OFFSET)
            }
            _ => self.value([left_offset, right_offset], Scalar::OFFSET),
        };
        if offset == Expr::Undefined {
            self.unknown(values, ty)
        } else {
            Expr::address(base, offset)
        }
    }

    fn known_pair(&self, values: [&Expr; 2]) -> Option<Expr> {
        let index = self.pairs.iter().position(|pair| pair.each_ref() == values)?;
        Some(Expr::Symbol(index as u32))
    }

    fn add(&mut self, values: [&Expr; 2], symbol: Symbol) -> usize {
        self.pairs.push(values.map(Expr::clone));
        self.post.symbols.push(symbol);
        self.pairs.len() - 1
    }

    fn range(&self, values: [&Expr; 2], ty: Scalar) -> IntegerSet {
        self.sides[0].range_of(values[0], ty).union(&self.sides[1].range_of(values[1], ty))
    }

    /// Joins two resources of one family, or a resource and the failure to acquire one.
    fn resource(&mut self, values: [&Expr; 2]) -> Option<Expr> {
        let symbols =
            [0, 1].map(|side| self.symbol(side, values[side]).filter(|it| it.resource.is_some()));
        let (first, (family, mut status)) =
            symbols[0].or(symbols[1]).and_then(|it| Some((it, it.resource?)))?;
        let failure = Expr::Integer(if first.ty.is_pointer() { 0 } else { -1 });
        for (symbol, value) in symbols.iter().zip(values) {
            match symbol.and_then(|it| it.resource) {
                Some((other, _)) if other != family => return None,
                Some((_, other)) if other != status => status = Status::Escaped,
                None if *value != failure => return None,
                _ => {}
            }
        }
        if let Some(known) = self.known_pair(values) {
            return Some(known);
        }
        // Only a failure that is the resource's own can be left to the environment.
        let provenance = if symbols.contains(&None) { Provenance::Havoc } else { first.provenance };
        let (range, resource) = (self.range(values, first.ty), Some((family, status)));
        let index = self.add(
            values,
            Symbol {
                range,
                provenance,
                resource,
                object: None,
                trace: first.trace.clone(),
                ty: first.ty,
            },
        );
        self.post.symbols[index].object =
            match symbols.map(|it| it.and_then(|it| it.object.as_ref())) {
                [Some(left), Some(right)] => Some(Object {
                    size: left
                        .size
                        .clone()
                        .filter(|size| !size.has_symbol() && Some(size) == right.size.as_ref()),
                    contents: self.contents([&left.contents, &right.contents]),
                }),
                [Some(only), None] => Some(self.object_of_one_side(0, only)),
                [None, Some(only)] => Some(self.object_of_one_side(1, only)),
                [None, None] => None,
            };
        Some(Expr::Symbol(index as u32))
    }

    fn object_of_one_side(&mut self, side: usize, object: &Object) -> Object {
        let filling = object.contents.filling.clone();
        let cells = object.contents.cells.iter().map(|cell| match &cell.content {
            Content::Scalar(value, _) if value.has_symbol() => {
                self.lose(side, value);
                Cell { bits: cell.bits, content: Content::Unknown }
            }
            _ => cell.clone(),
        });
        let contents = Contents { filling, cells: cells.collect() };
        Object { size: object.size.clone().filter(|size| !size.has_symbol()), contents }
    }

    fn unknown(&mut self, values: [&Expr; 2], ty: Scalar) -> Expr {
        if let Some(known) = self.known_pair(values) {
            return known;
        }
        self.lose(0, values[0]);
        self.lose(1, values[1]);
        let provenances =
            [0, 1].map(|side| self.symbol(side, values[side]).map(|it| it.provenance));
        let provenance =
            provenances[0].zip(provenances[1]).map_or(Provenance::Havoc, |(a, b)| a.max(b));
        let range = self.range(values, ty);
        let symbol =
            Symbol { ty, range, provenance, resource: None, object: None, trace: Trace::default() };
        Expr::Symbol(self.add(values, symbol) as u32)
    }

    fn lose(&mut self, side: usize, value: &Expr) {
        if matches!(value, Expr::Binary { operator, .. } if operator.is_comparison()) {
            return;
        }
        value.base().for_each_leaf(&mut |leaf| match (leaf, leaf.access_path().last()) {
            (&Expr::Parameter(index), _) => self.post.havoc.keeps.insert(index),
            (Expr::Load { .. }, Some(&Expr::Parameter(index))) => {
                self.post.havoc.keeps_contents.insert(index)
            }
            (&Expr::Symbol(index), _) if !self.lost.contains(&(side, index)) => {
                self.lost.push((side, index));
                let object = self.symbol(side, leaf).and_then(|symbol| symbol.object.as_ref());
                for cell in object.iter().flat_map(|object| &object.contents.cells) {
                    self.lose_content(side, &cell.content);
                }
            }
            _ => {}
        });
    }

    fn lose_content(&mut self, side: usize, content: &Content) {
        match content {
            Content::Scalar(value, _) => self.lose(side, value),
            Content::Copy(object, _) => {
                if let Some(&Expr::Parameter(index)) = object.access_path().last() {
                    self.post.havoc.keeps_contents.insert(index);
                }
            }
            _ => {}
        }
    }

    fn contents(&mut self, sides: [&Contents; 2]) -> Contents {
        let [left, right] = sides;
        let filling = if left.filling == right.filling {
            left.filling.clone()
        } else {
            Some(Content::Unknown)
        };
        let mut ranges: Vec<_> =
            left.cells.iter().chain(&right.cells).map(|cell| cell.bits).collect();
        ranges.sort_unstable();
        ranges.dedup();
        let cell = |bits: (i64, i64)| {
            let found = sides.map(|contents| {
                let mut overlapping =
                    contents.cells.iter().filter(|it| it.bits.0 < bits.1 && bits.0 < it.bits.1);
                match overlapping.next() {
                    Some(cell) => {
                        (cell.bits == bits && overlapping.next().is_none()).then_some(&cell.content)
                    }
                    None => contents.filling.as_ref(),
                }
            });
            let content = match found {
                [Some(Content::Scalar(a, ty)), Some(Content::Scalar(b, _))] => {
                    Content::Scalar(self.value([a, b], *ty), *ty)
                }
                [Some(Content::Scalar(a, ty)), Some(Content::Bytes(0))] => {
                    Content::Scalar(self.value([a, &Expr::ZERO], *ty), *ty)
                }
                [Some(Content::Bytes(0)), Some(Content::Scalar(b, ty))] => {
                    Content::Scalar(self.value([&Expr::ZERO, b], *ty), *ty)
                }
                [Some(a), Some(b)] if a == b => a.clone(),
                _ => {
                    for (side, contents) in sides.iter().enumerate() {
                        let own = contents.cells.iter().filter(|cell| cell.bits == bits);
                        own.for_each(|cell| self.lose_content(side, &cell.content));
                    }
                    Content::Unknown
                }
            };
            Cell { bits, content }
        };
        Contents { filling, cells: ranges.into_iter().map(cell).collect() }
    }
}

/// A value of one side alone can stay only if it names none of that side's symbols.
fn without_symbols(value: &Expr) -> &Expr {
    if value.has_symbol() { &Expr::Undefined } else { value }
}
