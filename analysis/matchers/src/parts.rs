//! The named parts of nodes, for matchers and checks alike.

use cvet_sema::ast::*;

use super::{Node, Tree};

impl<'a> Tree<'a> {
    pub(crate) fn constructor_initializer(&self, node: Node) -> Option<&'a ConstructorInitializer> {
        let Node::Initializer { constructor, index } = node else { return None };
        self.ast.function(constructor)?.initializers.get(index)
    }

    pub(crate) fn base(&self, node: Node) -> Option<&'a Base> {
        let Node::Base { derived, index } = node else { return None };
        self.ast.bases(derived).get(index)
    }

    pub(crate) fn capture(&self, node: Node) -> Option<&'a Capture> {
        let Node::Capture { lambda, index } = node else { return None };
        let ExprKind::Lambda(lambda) = &self.ast[lambda].kind else { return None };
        lambda.captures.get(index)
    }

    #[doc(hidden)]
    pub fn function(&self, node: Node) -> Option<&'a Function> {
        self.ast.function(node.decl()?)
    }

    #[doc(hidden)]
    pub fn variable(&self, node: Node) -> Option<&'a Variable> {
        self.ast.variable(node.decl()?)
    }

    /// The flags of a function's declaration together with those of its first declaration.
    #[doc(hidden)]
    pub fn function_flags(&self, id: DeclId) -> FunctionFlags {
        let inherited = self.ast.function_flags(self.ast.first_declaration(id));
        self.ast.function_flags(id) | (inherited - FunctionFlags::HAS_BODY)
    }

    /// The initialiser that is written in this very declaration, or that it implies.
    #[doc(hidden)]
    pub fn initializer(&self, id: DeclId) -> Option<ExprId> {
        match &self[id].kind {
            DeclKind::Variable(it) if it.definition.is_none_or(|defining| defining == id) => {
                it.initializer
            }
            DeclKind::Variable(it) => {
                it.initializer.filter(|&it| self[id].span.contains(self[it].span))
            }
            DeclKind::Field(field) => field.initializer,
            DeclKind::Enumerator { initializer, .. } => *initializer,
            _ => None,
        }
    }

    /// The declaration of a statement that declares exactly one thing.
    #[doc(hidden)]
    pub fn single_declaration(&self, statement: StmtId) -> Option<DeclId> {
        match &self[statement].kind {
            StmtKind::Decl(decls) if decls.len() == 1 => Some(decls[0]),
            _ => None,
        }
    }

    pub(crate) fn statement_condition(&self, node: Node) -> Option<Condition> {
        match *self.stmt_kind(node)? {
            StmtKind::If { condition, .. }
            | StmtKind::Switch { condition, .. }
            | StmtKind::While { condition, .. } => Some(condition),
            StmtKind::For { condition, .. } => condition,
            StmtKind::Do { condition, .. } => {
                Some(Condition { declaration: None, value: condition })
            }
            _ => None,
        }
    }

    /// The condition of a statement or of a conditional operator.
    #[doc(hidden)]
    pub fn condition(&self, node: Node) -> Option<ExprId> {
        match self.expr_of(node) {
            Some(
                ExprKind::Conditional { condition, .. }
                | ExprKind::BinaryConditional { condition, .. },
            ) => Some(*condition),
            _ => Some(self.statement_condition(node)?.value),
        }
    }

    /// The body of a function, a loop or a `switch`.
    #[doc(hidden)]
    pub fn body(&self, node: Node) -> Option<StmtId> {
        match self.stmt_kind(node) {
            Some(
                StmtKind::While { body, .. }
                | StmtKind::Do { body, .. }
                | StmtKind::For { body, .. }
                | StmtKind::Switch { body, .. },
            ) => Some(*body),
            Some(StmtKind::RangeFor(it)) => Some(it.body),
            _ => self.function(node)?.body,
        }
    }

    /// The statements of a block, or else the statement itself.
    #[doc(hidden)]
    pub fn statements(&self, id: StmtId) -> Vec<StmtId> {
        match &self[id].kind {
            StmtKind::Compound(statements) => statements.clone(),
            _ => vec![id],
        }
    }

    #[doc(hidden)]
    pub fn loop_variable(&self, range_for: Node) -> Option<DeclId> {
        let StmtKind::RangeFor(it) = self.stmt_kind(range_for)? else { return None };
        let StmtKind::Decl(decls) = &self[it.variable].kind else { return None };
        decls.first().copied()
    }

    /// What a range-based `for` runs over.
    #[doc(hidden)]
    pub fn range(&self, range_for: Node) -> Option<ExprId> {
        let StmtKind::RangeFor(it) = self.stmt_kind(range_for)? else { return None };
        self.initializer(self.single_declaration(it.range)?)
    }

    /// The arguments of a call or construction. An overloaded operator's begin with its object.
    #[doc(hidden)]
    pub fn arguments(&self, call: ExprId) -> &'a [ExprId] {
        match &self.ast[call].kind {
            ExprKind::Call { arguments, .. }
            | ExprKind::MemberCall { arguments, .. }
            | ExprKind::OperatorCall { arguments, .. } => arguments,
            ExprKind::Construct(construct) => &construct.arguments,
            _ => &[],
        }
    }

    /// The arguments without the default ones.
    #[doc(hidden)]
    pub fn written_arguments(&self, call: ExprId) -> &'a [ExprId] {
        let arguments = self.arguments(call);
        let is_default = |&it: &ExprId| matches!(self[it].kind, ExprKind::DefaultArgument(_));
        &arguments[..arguments.iter().position(is_default).unwrap_or(arguments.len())]
    }

    /// Each argument of a direct call with the parameter that it initialises.
    #[doc(hidden)]
    pub fn arguments_with_parameters(&self, call: ExprId) -> Vec<(ExprId, DeclId)> {
        let callee = self.ast.direct_callee(call).and_then(|callee| self.ast.function(callee));
        let Some(callee) = callee else { return Vec::new() };
        let has_object = matches!(self[call].kind, ExprKind::OperatorCall { .. })
            && callee.flags.contains(FunctionFlags::METHOD);
        let arguments = self.arguments(call).iter().copied().skip(has_object.into());
        arguments.zip(callee.parameters.iter().copied()).collect()
    }

    /// The object, or pointer to it, on which a member is accessed or a method is called.
    #[doc(hidden)]
    pub fn object(&self, id: ExprId) -> Option<ExprId> {
        match &self[id].kind {
            ExprKind::Member { base, .. } => Some(*base),
            ExprKind::MemberCall { callee, .. } => match self[self.bare(*callee)].kind {
                ExprKind::Member { base, .. } | ExprKind::Binary { left: base, .. } => Some(base),
                _ => None,
            },
            _ => None,
        }
    }

    /// The declaration that an expression names, in whatever parentheses and implicit casts.
    #[doc(hidden)]
    pub fn named(&self, id: ExprId) -> Option<DeclId> {
        match self[self.bare(id)].kind {
            ExprKind::DeclRef(decl) => Some(decl),
            _ => None,
        }
    }

    /// The declaration that a node refers to: a callee, a named value, or what declares a type.
    #[doc(hidden)]
    pub fn declaration(&self, node: Node) -> Option<DeclId> {
        match node {
            Node::Type(ty) => self.typedef_of(ty).or_else(|| self.deduced_typedef(ty)).or(
                match self.ast.kind(ty) {
                    TypeKind::Record(decl) | TypeKind::Enum(decl) => Some(decl),
                    _ => None,
                },
            ),
            Node::Implied(call, role) if !role.is_wrapper() => self.declaration(call.into()),
            Node::Stmt(id) => match self[id].kind {
                StmtKind::Label { label, .. } | StmtKind::Goto(label) => Some(label),
                _ => None,
            },
            Node::Expr(id) => match &self[id].kind {
                ExprKind::DeclRef(decl)
                | ExprKind::Member { member: decl, .. }
                | ExprKind::AddressOfLabel(decl) => Some(self.visible_declaration(*decl, id)),
                ExprKind::New(new) => new.allocator,
                ExprKind::Call { callee, .. } | ExprKind::MemberCall { callee, .. } => {
                    self.declaration(self.through_dereference(*callee).into())
                }
                _ => Some(self.visible_declaration(self.ast.direct_callee(id)?, id)),
            },
            _ => None,
        }
    }

    fn through_dereference(&self, callee: ExprId) -> ExprId {
        match self[self.bare(callee)].kind {
            ExprKind::Unary { operator: UnaryOperator::Deref, operand } => {
                self.through_dereference(operand)
            }
            _ => self.bare(callee),
        }
    }

    /// A function's definition if it comes before the use, and otherwise its first declaration.
    fn visible_declaration(&self, decl: DeclId, at: ExprId) -> DeclId {
        let definition = self.ast.function(decl).and_then(|function| function.definition);
        definition.filter(|&it| self[it].span.start <= self[at].span.start).unwrap_or(decl)
    }

    /// The operands of a built-in or overloaded binary operator, or of a subscript.
    #[doc(hidden)]
    pub fn operands(&self, id: ExprId) -> Option<(ExprId, ExprId)> {
        match &self[id].kind {
            ExprKind::Binary { left, right, .. }
            | ExprKind::CompoundAssign { left, right, .. }
            | ExprKind::Subscript { base: left, index: right } => Some((*left, *right)),
            ExprKind::OperatorCall { operator, arguments, .. } => {
                match (operator, &arguments[..]) {
                    (Operator::Increment | Operator::Decrement | Operator::Call, _) => None,
                    (_, &[left, right]) => Some((left, right)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The operand of a built-in or overloaded unary operator.
    #[doc(hidden)]
    pub fn unary_operand(&self, id: ExprId) -> Option<ExprId> {
        match &self[id].kind {
            ExprKind::Unary { operand, .. } => Some(*operand),
            ExprKind::OperatorCall { operator, arguments, .. } if *operator != Operator::Call => {
                arguments.first().copied().filter(|_| self.operands(id).is_none())
            }
            _ => None,
        }
    }

    /// The token of a binary or overloaded operator, or else the expression's first.
    #[doc(hidden)]
    pub fn operator_token(&self, id: ExprId) -> u32 {
        match self[id].kind {
            ExprKind::Binary { operator_token, .. }
            | ExprKind::CompoundAssign { operator_token, .. }
            | ExprKind::OperatorCall { operator_token, .. } => operator_token,
            _ => self[id].span.start,
        }
    }

    /// Whether this is `nullptr`, `NULL` or a zero that becomes a pointer.
    #[doc(hidden)]
    pub fn is_null_pointer(&self, mut id: ExprId) -> bool {
        loop {
            id = match self[id].kind {
                ExprKind::NullLiteral
                | ExprKind::Cast {
                    kind: CastKind::NullToPointer | CastKind::NullToMemberPointer,
                    ..
                } => return true,
                ExprKind::Cast { operand, .. } | ExprKind::Paren(operand) => operand,
                _ => return false,
            };
        }
    }

    /// Whether this is a copy constructor or assignment, or with `is_move` a move.
    #[doc(hidden)]
    pub fn transfers_own_class(&self, function: DeclId, is_move: bool) -> bool {
        let first = self.ast.first_declaration(function);
        let parameters = self.ast.function(first).map_or(&[][..], |it| &it.parameters);
        let Some((&source, rest)) = parameters.split_first() else { return false };
        let ty = self.ast.type_of(source);
        let is_right_reference = match self.ast.kind(ty) {
            TypeKind::RValueReference(_) => is_move,
            TypeKind::LValueReference(_) => !is_move,
            _ => !is_move && self[function].name != DeclName::Constructor,
        };
        is_right_reference
            && self[first].specialization.is_none()
            && self.ast.record_of(self.ast.non_reference(ty)) == self[function].parent
            && rest.iter().all(|&parameter| self.has_default_argument(parameter))
    }

    #[doc(hidden)]
    pub fn needs_no_arguments(&self, function: DeclId) -> bool {
        let first = self.ast.function(self.ast.first_declaration(function));
        first.is_some_and(|it| it.parameters.iter().all(|&it| self.has_default_argument(it)))
    }

    #[doc(hidden)]
    pub fn new_expression(&self, id: ExprId) -> Option<&'a New> {
        if let ExprKind::New(new) = &self.ast[id].kind { Some(new) } else { None }
    }

    pub(crate) fn has_default_argument(&self, parameter: DeclId) -> bool {
        let variable = self.ast.variable(parameter);
        variable.is_some_and(|it| it.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
    }

    #[doc(hidden)]
    pub fn is_const_method(&self, function: DeclId) -> bool {
        self.ast.function_type(function).is_some_and(|it| it.qualifiers.contains(Qualifiers::CONST))
    }
}
