//! Turns the state at a return into a case.

use cvet_ir::Scalar;

use super::traces::Tracer;
use crate::execution::store::{Bits, Cluster};
use crate::execution::{Context, Provenance, Reallocated, Resource, Status};
use crate::solver::{IntegerSet, Origin, Term, Value};
use crate::summary::{
    Case, Cell, Condition, Content, Contents, Effect, Expr, Object, Post, Release, Symbol,
};

/// Beyond these, what a function makes or writes is told only as unknown.
const MOST_OBJECTS: usize = 8;
const MOST_CELLS: usize = 40;
const MOST_WRITTEN_OBJECTS: usize = 8;
const MOST_CONDITIONS: usize = 10;

struct Exporter<'c, 'a, 'p> {
    cx: &'c mut Context<'a, 'p>,
    post: Post,
    /// What each of the symbols stands for.
    values: Vec<Value>,
}

impl Context<'_, '_> {
    /// Adds the path, which is about to return from the function where it started, to the summary.
    pub(in crate::execution) fn export_exit(
        &mut self,
        result: Option<(Value, Scalar)>,
        parameters: &[Value],
    ) {
        let undecided = self.all::<Reallocated>().first().map(|it| it.0);
        for has_succeeded in undecided.map_or(&[true][..], |_| &[true, false]) {
            let mut state = self.state.clone();
            let mut cx = Context { engine: self.engine, state: &mut state };
            if let Some(pointer) = undecided {
                cx.assume(pointer, *has_succeeded);
                cx.state.footprint.has_failed |= !has_succeeded;
                cx.settle_reallocations();
            }
            if !cx.is_stopped() {
                let case = Exporter { cx: &mut cx, post: Post::default(), values: Vec::new() }
                    .case(result, parameters);
                self.engine.draft.exits.push(case);
            }
        }
    }
}

impl Exporter<'_, '_, '_> {
    fn case(mut self, result: Option<(Value, Scalar)>, parameters: &[Value]) -> Case {
        self.post.result = result.map(|(value, ty)| (self.value(value, ty), ty));
        self.add_writes(parameters);
        let mut released = Vec::new();
        for (subject, resource) in self.cx.all::<Resource>() {
            match self.cx.engine.export_input(subject) {
                _ if resource.status != Status::Released => {}
                Some(handle) => released.push((
                    subject,
                    Release { handle, family: resource.family, trace: <_>::default() },
                )),
                None => self.cx.note_kept(subject),
            }
        }
        // What a released object points to comes first, while it can still be read.
        released.sort_by(|a, b| b.1.handle.cmp(&a.1.handle));
        let pre = self.conditions();
        let effects = self.cx.effects();
        let effects: Vec<_> =
            effects.iter().filter_map(|it| Some((it, self.subject(it.subject)?))).collect();
        let (is_doubtful, outputs) =
            (self.cx.state.footprint.hidden == Some(Provenance::Havoc), self.outputs(result));
        let tracer = Tracer::new(self.cx.engine, self.cx.state.last_event);
        for (symbol, &value) in self.post.symbols.iter_mut().zip(&self.values) {
            symbol.resource = self.cx.get::<Resource>(value).map(|it| (it.family, it.status));
            // Other paths may leave a field as it was, and the caller may know that they do.
            if let Some((_, status @ Status::Held)) = &mut symbol.resource
                && is_doubtful
                && !outputs.contains(&value)
            {
                *status = Status::Escaped;
            }
            if symbol.resource.is_some() {
                symbol.trace = tracer.about(value);
            }
        }
        let releases = released
            .into_iter()
            .map(|(subject, it)| Release { trace: tracer.about(subject), ..it });
        self.post.releases = releases.collect();
        self.post.effects = (effects.into_iter())
            .map(|(it, subject)| Effect {
                checker: it.checker.into(),
                code: it.code,
                subject,
                trace: tracer.of_effect(it),
            })
            .collect();
        let footprint = &self.cx.state.footprint;
        self.post.havoc = footprint.havoc;
        let trace = tracer.of_exit(result);
        Case {
            pre,
            post: self.post,
            is_failure: footprint.has_failed,
            hidden: footprint.hidden,
            refinements: Vec::new(),
            trace,
        }
    }

    /// The result, and what the function leaves where a parameter points to a scalar.
    fn outputs(&mut self, result: Option<(Value, Scalar)>) -> Vec<Value> {
        let (program, mut outputs) = (self.cx.program(), Vec::from_iter(result.map(|it| it.0)));
        for (index, parameter) in (0..).zip(&self.cx.function().parameters) {
            if let Some(ty) =
                program.types[parameter.ty].scalar.filter(|_| parameter.scalar.is_pointer())
            {
                let place = self.cx.engine.terms.symbol(Origin::Parameter(index), parameter.scalar);
                outputs.push(self.cx.load(place, ty));
            }
        }
        outputs.into_iter().map(|value| self.cx.base(value)).collect()
    }

    /// The subject of a checker's effect, if the caller can have it.
    fn subject(&mut self, value: Value) -> Option<Expr> {
        let is_known = self.values.contains(&self.cx.base(value)) || self.cx.engine.is_input(value);
        is_known.then(|| self.value(value, self.cx.terms().pointer_type()))
    }

    /// Those on the parameters themselves matter most.
    fn conditions(&mut self) -> Vec<Condition> {
        let (engine, state) = (&mut *self.cx.engine, &*self.cx.state);
        let retired = state.footprint.retired.iter().flat_map(|it| it.iter());
        let retired = retired.filter(|it| state.constraints.recorded(it.0).is_none());
        let mut entries: Vec<_> =
            state.constraints.entries().iter().chain(retired).copied().collect();
        entries.retain(|it| engine.is_input(it.0) && !engine.draft.blurred.contains(&it.0));
        entries.sort_by_key(|it| (engine.depth_of(it.0), it.0));
        let condition = |(value, set): (Value, crate::solver::SetId)| {
            engine.export_condition(value, &engine.terms[set].clone())
        };
        entries.into_iter().filter_map(condition).take(MOST_CONDITIONS).collect()
    }

    fn add_writes(&mut self, parameters: &[Value]) {
        let clusters = self.cx.state.store.clusters.clone();
        let mut hidden = Vec::new();
        for (region, cluster) in &clusters {
            let is_global =
                matches!(self.cx.terms()[self.cx.engine.root_of(*region)], Term::Global(_));
            let has_room =
                self.post.writes.len() < MOST_WRITTEN_OBJECTS || parameters.contains(region);
            match self.cx.engine.export_input(*region).filter(|_| has_room && !is_global) {
                Some(object) => {
                    let contents = self.contents(*region, cluster);
                    self.post.writes.push((object, contents));
                }
                None => hidden.push((*region, cluster, is_global)),
            }
        }
        self.post.writes.sort_by(|a, b| a.0.cmp(&b.0));
        for (region, cluster, is_global) in hidden {
            let is_own = matches!(
                self.cx.terms()[region],
                Term::Local { .. } | Term::Symbol { origin: Origin::Allocation { .. }, .. }
            );
            let is_held = self.cx.resource(region).is_none_or(|it| it.status == Status::Held);
            if !is_own || !is_held && !self.values.contains(&region) {
                self.cx.state.footprint.havoc.writes_globals |= is_global;
                self.cx.note_deep_write(region);
                self.cx.escape_all(&cluster.values(Bits::ALL).collect::<Vec<_>>());
            }
        }
    }

    fn contents(&mut self, region: Value, cluster: &Cluster) -> Contents {
        self.cx.escape_all(&cluster.indexed.iter().map(|cell| cell.value).collect::<Vec<_>>());
        if cluster.cells.len() > MOST_CELLS {
            self.cx.escape_all(&cluster.values(Bits::ALL).collect::<Vec<_>>());
            return Contents { filling: Some(Content::Unknown), cells: Vec::new() };
        }
        let is_unchanged = self.cx.terms()[cluster.filling]
            == Term::Contents { region, version: 0, shift: 0 }
            && self.cx.engine.is_input(region);
        let filling = (!is_unchanged).then(|| self.content(cluster.filling, Bits::ALL));
        let cells = cluster.cells.iter().map(|cell| Cell {
            bits: (cell.bits.start, cell.bits.end),
            content: self.content(cell.value, cell.bits),
        });
        Contents { filling, cells: cells.collect() }
    }

    fn content(&mut self, value: Value, bits: Bits) -> Content {
        match self.cx.terms()[value] {
            Term::Undefined => Content::Uninitialized,
            Term::Repeated(byte) => Content::Bytes(byte),
            Term::Contents { region, version, shift } => {
                let source = self
                    .cx
                    .engine
                    .export_input(region)
                    .filter(|_| version == 0 && bits != Bits::ALL);
                if source.is_none() && shift != 0 {
                    self.cx.note_contents_kept(region);
                }
                source.map_or(Content::Unknown, |source| Content::Copy(source, shift))
            }
            Term::Ended | Term::Float(_) => Content::Unknown,
            term => {
                let width = bits.width().min(128) as u16;
                let plain = if matches!(term, Term::Integer(..0)) {
                    Scalar::signed(width)
                } else {
                    Scalar::unsigned(width)
                };
                let ty =
                    self.cx.terms().type_of(value).filter(|ty| ty.bits == width).unwrap_or(plain);
                Content::Scalar(self.value(value, ty), ty)
            }
        }
    }

    fn value(&mut self, value: Value, ty: Scalar) -> Expr {
        if let Some(number) =
            self.cx.constant(value).filter(|_| self.cx.resource(value).is_none() || ty.is_pointer())
        {
            return Expr::Integer(number);
        }
        if let Some(input) = self.cx.engine.export_input(value) {
            return input;
        }
        match self.cx.terms()[value] {
            Term::Undefined => Expr::Undefined,
            Term::Address { base, offset } => {
                Expr::address(self.value(base, ty), self.value(offset, Scalar::OFFSET))
            }
            _ => self.symbol(value, ty),
        }
    }

    fn symbol(&mut self, value: Value, ty: Scalar) -> Expr {
        if let Some(known) = self.values.iter().position(|&it| it == value) {
            return Expr::Symbol(known as u32);
        }
        let index = self.values.len();
        let range = self.cx.possible(value).intersect(&IntegerSet::of_type(ty));
        let provenance = self.cx.engine.provenance(value).filter(|&it| it <= Provenance::External);
        let provenance = provenance.unwrap_or(Provenance::Havoc);
        self.values.push(value);
        self.post.symbols.push(Symbol {
            ty,
            range,
            provenance,
            resource: None,
            object: None,
            trace: <_>::default(),
        });
        let has_room =
            self.post.symbols.iter().filter(|it| it.object.is_some()).count() < MOST_OBJECTS;
        match self.cx.terms()[value] {
            Term::Symbol { origin: Origin::Allocation { .. }, .. } if has_room => {
                self.post.symbols[index].object =
                    Some(Object { size: None, contents: Contents::default() });
                let size = self.cx.extent(value).and_then(|size| self.cx.engine.export_input(size));
                let cluster = self.cx.state.store.get(value).cloned();
                let unknown = || Contents { filling: Some(Content::Unknown), cells: Vec::new() };
                let contents =
                    cluster.map_or_else(unknown, |cluster| self.contents(value, &cluster));
                self.post.symbols[index].object = Some(Object { size, contents });
            }
            // A descriptor is the caller's to close.
            Term::Symbol { .. } if !ty.is_pointer() && self.cx.resource(value).is_some() => {}
            _ => self.cx.escape(value),
        }
        Expr::Symbol(index as u32)
    }
}
