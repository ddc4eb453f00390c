//! The children of any node, in source order.

use smallvec::SmallVec;

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Decl(DeclId),
    Stmt(StmtId),
    Expr(ExprId),
}

impl From<DeclId> for Node {
    fn from(id: DeclId) -> Self {
        Node::Decl(id)
    }
}

impl From<StmtId> for Node {
    fn from(id: StmtId) -> Self {
        Node::Stmt(id)
    }
}

impl From<ExprId> for Node {
    fn from(id: ExprId) -> Self {
        Node::Expr(id)
    }
}

#[derive(Default)]
struct Children(SmallVec<[Node; 4]>);

impl Children {
    fn add<T: Into<Node>>(&mut self, nodes: impl IntoIterator<Item = T>) -> &mut Self {
        self.0.extend(nodes.into_iter().map(Into::into));
        self
    }

    fn condition(&mut self, condition: &Condition) -> &mut Self {
        self.add(condition.declaration).add([condition.value])
    }
}

impl Ast {
    pub fn span_of(&self, node: impl Into<Node>) -> Span {
        match node.into() {
            Node::Decl(id) => self[id].span,
            Node::Stmt(id) => self[id].span,
            Node::Expr(id) => self[id].span,
        }
    }

    /// A template's children are its instantiations, and a lambda's are the initialisers of its
    /// captures and its call operator. A default argument or member initialiser is a child of each use.
    pub fn children(&self, node: impl Into<Node>) -> SmallVec<[Node; 4]> {
        let mut children = Children::default();
        match node.into() {
            Node::Decl(id) => self.decl_children(id, &mut children),
            Node::Stmt(id) => self.stmt_children(id, &mut children),
            Node::Expr(id) => self.expr_children(id, &mut children),
        };
        children.0
    }

    /// The node and everything below it, parents first. It uses no recursion.
    pub fn descendants<N: Into<Node>>(&self, node: N) -> impl Iterator<Item = Node> {
        let mut pending = vec![node.into()];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.children(next).into_iter().rev());
            Some(next)
        })
    }

    /// The bounds of the variable-length arrays that a type spells out, outermost first. Those
    /// behind a typedef belong to the typedef.
    pub fn variable_lengths(&self, ty: Type) -> impl Iterator<Item = ExprId> {
        let levels = std::iter::successors(ty.alias().is_none().then_some(ty), |&level| {
            self.element(level).or_else(|| self.pointee(level))
        });
        levels.filter_map(|level| match self.kind(level) {
            TypeKind::Array { length: ArrayLength::Variable(length), .. } => Some(length),
            _ => None,
        })
    }

    fn decl_children<'c>(&self, id: DeclId, out: &'c mut Children) -> &'c mut Children {
        match &self[id].kind {
            DeclKind::Namespace(namespace) => out.add(namespace.members.iter().copied()),
            DeclKind::Record(record) => out.add(record.members.iter().copied()),
            DeclKind::Enum(enumeration) => out.add(enumeration.enumerators.iter().copied()),
            DeclKind::Typedef { ty, .. } => out.add(self.variable_lengths(*ty)),
            DeclKind::Enumerator { initializer, .. }
            | DeclKind::Field(Field { initializer, .. }) => out.add(*initializer),
            DeclKind::Variable(variable) => {
                let is_own = variable.definition.is_none_or(|definition| definition == id);
                out.add(self.variable_lengths(variable.ty))
                    .add(variable.initializer.filter(|_| is_own))
                    .add(variable.bindings.iter().copied())
            }
            DeclKind::Function(function) => out
                .add(function.parameters.iter().copied())
                .add(function.initializers.iter().map(|initializer| initializer.value))
                .add(function.body),
            DeclKind::Template(template) => {
                let is_written =
                    |id: DeclId| self[id].specialization.is_some_and(|from| from.is_explicit);
                out.add(template.specializations.iter().copied().filter(|&id| !is_written(id)))
            }
            DeclKind::Binding { value, .. } | DeclKind::StaticAssert(value) => out.add([*value]),
            &DeclKind::Friend(friend) => {
                let is_function = self.function(friend).is_some()
                    || self.template(friend).is_some_and(|t| t.kind == TemplateKind::Function);
                out.add(
                    (is_function && self[id].span.contains(self[friend].span)).then_some(friend),
                )
            }
            DeclKind::NamespaceAlias(_)
            | DeclKind::UsingDirective(_)
            | DeclKind::Using(_)
            | DeclKind::Forward(_)
            | DeclKind::IndirectField(_)
            | DeclKind::Label
            | DeclKind::AccessSpecifier => out,
        }
    }

    fn stmt_children<'c>(&self, id: StmtId, out: &'c mut Children) -> &'c mut Children {
        match &self[id].kind {
            StmtKind::Error
            | StmtKind::Null
            | StmtKind::Fallthrough
            | StmtKind::Goto(_)
            | StmtKind::Break
            | StmtKind::Continue => out,
            StmtKind::Expr(value) | StmtKind::IndirectGoto(value) | StmtKind::CoReturn(value) => {
                out.add([*value])
            }
            StmtKind::Decl(decls) => out.add(decls.iter().copied()),
            StmtKind::Compound(statements) => out.add(statements.iter().copied()),
            StmtKind::If { init, condition, then, otherwise, .. } => {
                out.add(*init).condition(condition).add([*then]).add(*otherwise)
            }
            StmtKind::Switch { init, condition, body } => {
                out.add(*init).condition(condition).add([*body])
            }
            StmtKind::Case { value, body, .. } => out.add([*value]).add([*body]),
            StmtKind::Default(body) | StmtKind::Label { body, .. } => out.add([*body]),
            StmtKind::While { condition, body } => out.condition(condition).add([*body]),
            StmtKind::Do { body, condition } => out.add([*body]).add([*condition]),
            StmtKind::For { init, condition, step, body } => out
                .add(*init)
                .add(condition.and_then(|condition| condition.declaration))
                .add(condition.map(|condition| condition.value))
                .add(*step)
                .add([*body]),
            StmtKind::RangeFor(range) => out
                .add(range.init)
                .add([range.range, range.begin, range.end])
                .add([range.condition, range.step])
                .add([range.variable, range.body]),
            StmtKind::Return(value) => out.add(*value),
            StmtKind::Try { body, handlers } => out.add([*body]).add(handlers.iter().copied()),
            StmtKind::Catch { variable, body } => out.add(*variable).add([*body]),
            StmtKind::Asm { outputs, inputs, .. } => out.add(outputs.iter().chain(inputs).copied()),
        }
    }

    fn expr_children<'c>(&self, id: ExprId, out: &'c mut Children) -> &'c mut Children {
        use ExprKind::*;
        match &self[id].kind {
            Error
            | IntegerLiteral(_)
            | FloatingLiteral(_)
            | CharacterLiteral(_)
            | BoolLiteral(_)
            | NullLiteral
            | StringLiteral(_)
            | Computed { .. }
            | TemplateValue(_)
            | DeclRef(_)
            | This { .. }
            | OpaqueValue(_)
            | ZeroInit
            | ArrayInitIndex
            | AddressOfLabel(_)
            | Invented
            | Overloads(_) => out,
            ImaginaryLiteral(only)
            | Paren(only)
            | Unary { operand: only, .. }
            | Cast { operand: only, .. }
            | Member { base: only, .. }
            | DefaultArgument(only)
            | DefaultInit(only)
            | MaterializeTemporary { value: only, .. }
            | StdInitializerList(only)
            | ArrayInitLoop { element: only }
            | CompoundLiteral { initializer: only, .. }
            | Selection(only)
            | VaArg(only)
            | Delete { operand: only, .. }
            | PseudoDestructorCall(only) => out.add([*only]),
            Binary { left, right, .. } | CompoundAssign { left, right, .. } => {
                out.add([*left, *right])
            }
            Subscript { base, index } => out.add([*base, *index]),
            Conditional { condition, then, otherwise } => out.add([*condition, *then, *otherwise]),
            BinaryConditional { common, condition, then, otherwise } => {
                out.add([*common, *condition, *then, *otherwise])
            }
            Call { callee, arguments } | MemberCall { callee, arguments } => {
                out.add([*callee]).add(arguments.iter().copied())
            }
            OperatorCall { arguments, .. } | Dependent(arguments) => {
                out.add(arguments.iter().copied())
            }
            Construct(construct) => out.add(construct.arguments.iter().copied()),
            InitList(list) => {
                out.add(list.elements.iter().map(|&(_, value)| value)).add(list.filler)
            }
            SizeOf { operand: None, operand_type, .. } => {
                out.add(self.variable_lengths(*operand_type))
            }
            SizeOf { operand, .. } | TypeId { operand, .. } | Throw(operand) => out.add(*operand),
            Await(it) => out.add([it.awaiter]),
            StmtExpr(body) => out.add([*body]),
            New(new) => {
                out.add(new.placement.iter().copied()).add(new.array_length).add(new.initializer)
            }
            Lambda(lambda) => out
                .add(lambda.captures.iter().map(|capture| capture.initializer))
                .add([lambda.call_operator]),
            BracedList(elements) => out.add(elements.iter().map(|element| element.value)),
        }
    }
}
