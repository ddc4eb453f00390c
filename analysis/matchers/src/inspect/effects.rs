//! What evaluating a piece of code may read and write, to tell whether two pieces can change places.
//!
//! A *private* variable is an automatic scalar that is only ever loaded and assigned, so nothing
//! but its name reaches it. Everything else is one lump, *memory*.

use cvet_sema::ast::*;

use crate::{Kind, Node, Tree};

/// How many calls deep a function's body is examined.
const MAX_CALL_DEPTH: u32 = 3;

/// Non-const methods of standard classes that change nothing.
const OBSERVERS: [&str; 16] = [
    "begin",
    "end",
    "rbegin",
    "rend",
    "find",
    "lower_bound",
    "upper_bound",
    "data",
    "front",
    "back",
    "top",
    "get",
    "c_str",
    "operator*",
    "operator->",
    "operator[]",
];
const READING_FUNCTIONS: [&str; 12] = [
    "strlen",
    "strcmp",
    "strncmp",
    "strchr",
    "strrchr",
    "strstr",
    "memchr",
    "memcmp",
    "move",
    "forward",
    "addressof",
    "get",
];

#[derive(Clone, Debug, Default)]
pub struct Effects {
    used: Vec<DeclId>,
    assigned: Vec<DeclId>,
    pub reads_memory: bool,
    /// It may also do input or output, throw, or never return.
    pub writes_memory: bool,
    pub jumps: bool,
    pub calls: bool,
}

impl Effects {
    pub fn add(&mut self, other: &Effects) {
        self.used.extend(&other.used);
        self.assigned.extend(&other.assigned);
        self.reads_memory |= other.reads_memory;
        self.writes_memory |= other.writes_memory;
        self.jumps |= other.jumps;
        self.calls |= other.calls;
    }

    /// Whether it matters how often the code runs.
    pub fn changes_anything(&self) -> bool {
        self.writes_memory || !self.assigned.is_empty()
    }

    pub fn touches_memory(&self) -> bool {
        self.reads_memory || self.writes_memory
    }

    /// Whether the order of the two can matter.
    pub fn conflicts_with(&self, other: &Effects) -> bool {
        let disturbs = |a: &Effects, b: &Effects| {
            a.writes_memory && b.touches_memory()
                || a.changes_anything() && b.jumps
                || a.assigned.iter().any(|variable| b.used.contains(variable))
        };
        disturbs(self, other) || disturbs(other, self)
    }
}

impl Tree<'_> {
    #[doc(hidden)]
    pub fn effects(&self, node: impl Into<Node>) -> Effects {
        self.effects_within(node.into(), MAX_CALL_DEPTH)
    }

    fn effects_within(&self, node: Node, depth: u32) -> Effects {
        let mut effects = Effects::default();
        for node in self.subtree(node) {
            match node {
                Node::Expr(id) => self.add_own_effects(id, depth, &mut effects),
                Node::Decl(id) => {
                    let variable = self.ast.variable(id);
                    effects.writes_memory |= variable.is_some_and(|it| self.has_destructor(it.ty))
                        || self.ast.attribute(id, "cleanup").is_some();
                }
                Node::Stmt(id) => match self[id].kind {
                    StmtKind::Asm { .. } | StmtKind::Error => effects.writes_memory = true,
                    StmtKind::Return(_)
                    | StmtKind::CoReturn(_)
                    | StmtKind::Break
                    | StmtKind::Continue
                    | StmtKind::Goto(_)
                    | StmtKind::IndirectGoto(_) => effects.jumps = true,
                    _ => {}
                },
                _ => {}
            }
        }
        effects
    }

    fn add_own_effects(&self, id: ExprId, depth: u32, effects: &mut Effects) {
        let private = |operand| self.named(operand).filter(|&it| self.is_private(it));
        if let Some(target) = self.assigned_operand(id) {
            effects.assigned.extend(self.named(target));
            effects.writes_memory |= private(target).is_none();
        }
        effects.writes_memory |= self.makes_owner(id) && !self.is_string(self[id].ty);
        match self[id].kind {
            ExprKind::DeclRef(decl) => effects.used.push(decl),
            ExprKind::Cast { kind: CastKind::LValueToRValue, operand, .. } => {
                let variable = self.named(operand).and_then(|it| self.ast.variable(it));
                let is_constant = variable.is_some_and(|it| it.ty.is_const());
                let qualifiers = self[operand].ty.qualifiers;
                effects.writes_memory |=
                    qualifiers.intersects(Qualifiers::VOLATILE | Qualifiers::ATOMIC);
                effects.reads_memory |= !is_constant && private(operand).is_none();
            }
            ExprKind::Cast {
                kind: CastKind::Dynamic | CastKind::LValueToRValueBitCast, ..
            } => {
                effects.reads_memory = true;
                // A cast to a reference throws if it fails.
                effects.writes_memory |= self[id].category != Category::PrValue;
            }
            ExprKind::Call { .. }
            | ExprKind::MemberCall { .. }
            | ExprKind::OperatorCall { .. }
            | ExprKind::Construct(_) => {
                effects.calls = true;
                effects.reads_memory = true;
                effects.writes_memory |= !self.only_reads(id, depth);
            }
            ExprKind::DefaultArgument(value) | ExprKind::DefaultInit(value) => {
                effects.add(&self.effects_within(value.into(), depth));
            }
            ExprKind::New(_)
            | ExprKind::Delete { .. }
            | ExprKind::Await(_)
            | ExprKind::Throw(_)
            | ExprKind::VaArg(_)
            | ExprKind::Dependent(_)
            | ExprKind::Error => effects.writes_memory = true,
            _ => {}
        }
    }

    /// Whether the expression makes a temporary that has a destructor.
    #[doc(hidden)]
    pub fn makes_owner(&self, id: ExprId) -> bool {
        let is_discarded = || {
            let kind = self.parent(id).and_then(|it| self.stmt_kind(it));
            self[id].category == Category::PrValue
                && kind.is_some_and(|it| !matches!(it, StmtKind::Return(_)))
        };
        self.has_destructor(self[id].ty)
            && (matches!(self[id].kind, ExprKind::MaterializeTemporary { .. }) || is_discarded())
    }

    /// What a built-in assignment, increment or decrement changes.
    #[doc(hidden)]
    pub fn assigned_operand(&self, id: ExprId) -> Option<ExprId> {
        use UnaryOperator::*;
        match self[id].kind {
            ExprKind::Binary { operator: BinaryOperator::Assign, left, .. }
            | ExprKind::CompoundAssign { left, .. } => Some(left),
            ExprKind::Unary {
                operator: PreIncrement | PreDecrement | PostIncrement | PostDecrement,
                operand,
            } => Some(operand),
            _ => None,
        }
    }

    fn is_private(&self, decl: DeclId) -> bool {
        *self.privacy.borrow_mut().entry(decl).or_insert_with(|| self.has_only_plain_uses(decl))
    }

    fn has_only_plain_uses(&self, decl: DeclId) -> bool {
        // A handler can tell whether the assignment came before a call that threw.
        let is_watched = |id: ExprId| {
            let mut around = self.ancestors(id).take_while(|it| self.function(*it).is_none());
            around.any(|it| {
                self.kind(it) == Kind::CXXTryStmt && !self.span(it).contains(self[decl].span)
            })
        };
        let is_plain_use = |&id: &ExprId| {
            self.is_loaded(id)
                || self.parent_expression(id).is_some_and(|parent| {
                    let is_target =
                        self.assigned_operand(parent).is_some_and(|it| self.bare(it) == id);
                    is_target && self.is_value_only(parent) && !is_watched(id)
                })
        };
        self.ast.variable(decl).is_some_and(|variable| {
            variable.duration == Duration::Automatic
                && self.ast.is_scalar(variable.ty)
                && !variable.ty.is_volatile()
                && !self.references(decl).is_empty()
                && self.references(decl).iter().all(is_plain_use)
        })
    }

    /// Whether no reference to the result of an assignment can be kept.
    fn is_value_only(&self, id: ExprId) -> bool {
        self[id].category == Category::PrValue
            || self.is_loaded(id)
            || self.parent(id).is_some_and(|it| {
                it.stmt().is_some() && !matches!(self.stmt_kind(it), Some(StmtKind::Return(_)))
            })
    }

    /// The expression around this one, past parentheses.
    pub(crate) fn parent_expression(&self, id: ExprId) -> Option<ExprId> {
        let is_paren = |it: &Node| matches!(self.expr_of(*it), Some(ExprKind::Paren(_)));
        self.ancestors(id).find(|it| !is_paren(it))?.expr()
    }

    /// Whether the value of this glvalue is read, and nothing else is done with it.
    #[doc(hidden)]
    pub fn is_loaded(&self, id: ExprId) -> bool {
        let parent = self.parent_expression(id);
        parent.is_some_and(|it| {
            matches!(self[it].kind, ExprKind::Cast { kind: CastKind::LValueToRValue, .. })
        })
    }

    fn only_reads(&self, call: ExprId, depth: u32) -> bool {
        let Some(callee) = self.ast.direct_callee(call) else { return false };
        let flags = self.ast.function_flags(callee);
        let is_constructor = self[callee].name == DeclName::Constructor;
        if flags.contains(FunctionFlags::TRIVIAL) {
            return is_constructor;
        }
        if ["pure", "const"].iter().any(|name| self.ast.attribute(callee, name).is_some()) {
            return true;
        }
        if self.is_in_system_header(callee.into()) {
            return self.library_call_only_reads(callee);
        }
        let definition = self.ast.function_definition(callee).filter(|_| depth > 0);
        !flags.contains(FunctionFlags::VIRTUAL)
            && definition.is_some_and(|it| !self.effects_within(it.into(), depth - 1).writes_memory)
    }

    fn library_call_only_reads(&self, callee: DeclId) -> bool {
        let name = self.decl_name(callee);
        let Some(class) = self.ast.parent_record(callee) else {
            let is_operator = ["==", "!=", "<", ">", "<=", ">=", "-"]
                .map(Some)
                .contains(&self.operator_name(callee.into()));
            let is_algorithm = name == "move"
                && self.ast.function(callee).is_some_and(|it| it.parameters.len() > 1);
            return is_operator || READING_FUNCTIONS.contains(&&*name) && !is_algorithm;
        };
        let class_name = self.decl_name(class);
        if class_name.contains("atomic") {
            return false;
        }
        let is_standard =
            ["::std::", "::__gnu_cxx::"].iter().any(|it| self.full_name(class).starts_with(it));
        if self[callee].name == DeclName::Constructor {
            let is_light =
                ["iterator", "allocator", "basic_string"].iter().any(|it| class_name.contains(it));
            return is_light
                && !class_name.contains("stream")
                && !self.transfers_own_class(callee, true);
        }
        match &*name {
            "operator[]" if class_name.contains("map") => false,
            "copy" => false,
            // These call back, throw, or are const and yet change something.
            "operator()" | "at" | "value" | "substr" | "load" | "lock" | "wait" | "swap" => false,
            "get" => class_name.contains("ptr"),
            name => is_standard && OBSERVERS.contains(&name) || self.is_const_method(callee),
        }
    }
}
