//! The tree as indented text, with Clang's names for the nodes.

use super::*;

/// Deeper levels share one indentation, so that a long operator chain gives linear output.
const MAX_INDENT: usize = 200;

impl Ast {
    /// One line per node. `locate` describes a span, and may return an empty string.
    pub fn dump(&self, root: impl Into<Node>, locate: &dyn Fn(Span) -> String) -> String {
        let mut text = String::new();
        let mut pending = vec![(root.into(), 0)];
        while let Some((node, depth)) = pending.pop() {
            let mut words = vec![self.node_name(node).to_owned(), locate(self.span_of(node))];
            words.extend(self.details(node));
            words.retain(|word| !word.is_empty());
            text += &"  ".repeat(MAX_INDENT.min(depth));
            text += &words.join(" ");
            text.push('\n');
            pending.extend(self.children(node).into_iter().rev().map(|child| (child, depth + 1)));
        }
        text
    }

    /// The name of the class that Clang has for such a node, such as `IfStmt`.
    pub fn node_name(&self, node: impl Into<Node>) -> &'static str {
        match node.into() {
            Node::Decl(id) => self.decl_class(id),
            Node::Stmt(id) => stmt_class(&self[id].kind),
            Node::Expr(id) => self.expr_class(id),
        }
    }

    fn details(&self, node: Node) -> Vec<String> {
        match node {
            Node::Decl(id) => {
                let ty = self.type_of(id);
                let arguments = self[id].specialization.map(|s| self.arguments_text(s.arguments));
                let mut words = vec![self.name_of(id) + &arguments.unwrap_or_default()];
                words.extend((!ty.is_error()).then(|| self.quoted(ty)));
                words.extend(self[id].is_implicit.then(|| "implicit".to_owned()));
                if let DeclKind::Enumerator { value, .. } = self[id].kind {
                    words.push(value.to_string());
                }
                words
            }
            Node::Stmt(id) => match self[id].kind {
                StmtKind::Label { label, .. } | StmtKind::Goto(label) => vec![self.name_of(label)],
                _ => Vec::new(),
            },
            Node::Expr(id) => {
                let category = match self[id].category {
                    Category::PrValue => "",
                    Category::LValue => "lvalue",
                    Category::XValue => "xvalue",
                };
                vec![self.quoted(self[id].ty), category.to_owned(), self.expr_detail(id)]
            }
        }
    }

    fn quoted(&self, ty: Type) -> String {
        let (written, canonical) = (self.type_name(ty), self.type_name(ty.canonical()));
        if written == canonical {
            format!("'{written}'")
        } else {
            format!("'{written}':'{canonical}'")
        }
    }

    fn expr_detail(&self, id: ExprId) -> String {
        let signature = |f| format!("{} {}", self.qualified_name(f), self.quoted(self.type_of(f)));
        match &self[id].kind {
            ExprKind::IntegerLiteral(value) | ExprKind::SizeOf { value: Some(value), .. } => {
                value.to_string()
            }
            ExprKind::FloatingLiteral(value) => format!("{value:?}"),
            ExprKind::CharacterLiteral(value) => value.to_string(),
            ExprKind::BoolLiteral(value) => value.to_string(),
            ExprKind::StringLiteral(bytes) => format!("\"{}\"", bytes.escape_ascii()),
            ExprKind::Computed { value, .. } => value.to_string(),
            ExprKind::DeclRef(decl) | ExprKind::AddressOfLabel(decl) => self.qualified_name(*decl),
            ExprKind::Unary { operator, .. } => {
                use UnaryOperator::{PostDecrement, PostIncrement};
                let is_postfix = matches!(operator, PostIncrement | PostDecrement);
                format!(
                    "{} '{}'",
                    if is_postfix { "postfix" } else { "prefix" },
                    operator.spelling()
                )
            }
            ExprKind::Binary { operator, .. } => format!("'{}'", operator.spelling()),
            ExprKind::CompoundAssign { operator, .. } => {
                format!("'{}'", operator.compound_spelling())
            }
            ExprKind::Cast { kind, .. } => format!("<{kind:?}>"),
            ExprKind::Member { member, is_arrow, .. } => {
                format!("{}{}", if *is_arrow { "->" } else { "." }, self.name_of(*member))
            }
            ExprKind::OperatorCall { function, .. } => signature(*function),
            ExprKind::Construct(construct) => signature(construct.constructor),
            _ => String::new(),
        }
    }

    fn decl_class(&self, id: DeclId) -> &'static str {
        match &self[id].kind {
            DeclKind::Namespace(_) if id == self.root => "TranslationUnitDecl",
            DeclKind::Namespace(_) => "NamespaceDecl",
            DeclKind::NamespaceAlias(_) => "NamespaceAliasDecl",
            DeclKind::UsingDirective(_) => "UsingDirectiveDecl",
            DeclKind::Using(_) => "UsingDecl",
            DeclKind::Typedef { is_alias_declaration: true, .. } => "TypeAliasDecl",
            DeclKind::Typedef { .. } => "TypedefDecl",
            DeclKind::Record(_) if self.language.is_c() => "RecordDecl",
            DeclKind::Record(_) if self[id].specialization.is_some() => {
                "ClassTemplateSpecializationDecl"
            }
            DeclKind::Record(_) => "CXXRecordDecl",
            DeclKind::Enum(_) => "EnumDecl",
            DeclKind::Forward(tag) => self.decl_class(*tag),
            DeclKind::Enumerator { .. } => "EnumConstantDecl",
            DeclKind::Field(_) => "FieldDecl",
            DeclKind::IndirectField(_) => "IndirectFieldDecl",
            DeclKind::Variable(v) if v.flags.contains(VariableFlags::PARAMETER) => "ParmVarDecl",
            DeclKind::Variable(variable) if !variable.bindings.is_empty() => "DecompositionDecl",
            DeclKind::Variable(_) => "VarDecl",
            DeclKind::Binding { .. } => "BindingDecl",
            DeclKind::Function(_) => match self[id].name {
                DeclName::Constructor => "CXXConstructorDecl",
                DeclName::Destructor => "CXXDestructorDecl",
                DeclName::Conversion => "CXXConversionDecl",
                _ if self.parent_record(id).is_some() => "CXXMethodDecl",
                _ => "FunctionDecl",
            },
            DeclKind::Template(template) => match template.kind {
                TemplateKind::Class => "ClassTemplateDecl",
                TemplateKind::Function => "FunctionTemplateDecl",
                TemplateKind::Variable => "VarTemplateDecl",
                TemplateKind::Alias => "TypeAliasTemplateDecl",
                TemplateKind::Concept => "ConceptDecl",
            },
            DeclKind::Label => "LabelDecl",
            DeclKind::StaticAssert(_) => "StaticAssertDecl",
            DeclKind::AccessSpecifier => "AccessSpecDecl",
            DeclKind::Friend(_) => "FriendDecl",
        }
    }

    fn expr_class(&self, id: ExprId) -> &'static str {
        use ExprKind::*;
        match &self[id].kind {
            Error => "RecoveryExpr",
            IntegerLiteral(_) => "IntegerLiteral",
            FloatingLiteral(_) => "FloatingLiteral",
            ImaginaryLiteral(_) => "ImaginaryLiteral",
            CharacterLiteral(_) => "CharacterLiteral",
            BoolLiteral(_) => "CXXBoolLiteralExpr",
            NullLiteral if self.is_integral(self[id].ty) => "GNUNullExpr",
            NullLiteral => "CXXNullPtrLiteralExpr",
            StringLiteral(_) => "StringLiteral",
            Computed { origin, .. } => match origin {
                ComputedFrom::TemplateArgument => "SubstNonTypeTemplateParmExpr",
                ComputedFrom::OffsetOf => "OffsetOfExpr",
                ComputedFrom::PackSize => "SizeOfPackExpr",
                ComputedFrom::Noexcept => "CXXNoexceptExpr",
                ComputedFrom::TypeTrait => "TypeTraitExpr",
                ComputedFrom::Constraint => "ConceptSpecializationExpr",
                ComputedFrom::Builtin => "ConstantExpr",
            },
            TemplateValue(_) => "SubstNonTypeTemplateParmExpr",
            DeclRef(_) => "DeclRefExpr",
            This { .. } => "CXXThisExpr",
            Dependent(_) => "DependentExpr",
            Paren(_) => "ParenExpr",
            Unary { .. } => "UnaryOperator",
            Binary { .. } => "BinaryOperator",
            CompoundAssign { .. } => "CompoundAssignOperator",
            Conditional { .. } => "ConditionalOperator",
            BinaryConditional { .. } => "BinaryConditionalOperator",
            OpaqueValue(_) => "OpaqueValueExpr",
            Cast { style, .. } => match style {
                CastStyle::Implicit => "ImplicitCastExpr",
                CastStyle::CStyle => "CStyleCastExpr",
                CastStyle::Functional => "CXXFunctionalCastExpr",
                CastStyle::Static => "CXXStaticCastExpr",
                CastStyle::Dynamic => "CXXDynamicCastExpr",
                CastStyle::Const => "CXXConstCastExpr",
                CastStyle::Reinterpret => "CXXReinterpretCastExpr",
            },
            Subscript { .. } => "ArraySubscriptExpr",
            Member { .. } => "MemberExpr",
            Call { .. } => "CallExpr",
            MemberCall { .. } => "CXXMemberCallExpr",
            OperatorCall { .. } => "CXXOperatorCallExpr",
            Construct(construct) if construct.is_temporary_object => "CXXTemporaryObjectExpr",
            Construct(_) => "CXXConstructExpr",
            DefaultArgument(_) => "CXXDefaultArgExpr",
            DefaultInit(_) => "CXXDefaultInitExpr",
            MaterializeTemporary { .. } => "MaterializeTemporaryExpr",
            InitList(_) | BracedList(_) => "InitListExpr",
            ZeroInit => "ImplicitValueInitExpr",
            StdInitializerList(_) => "CXXStdInitializerListExpr",
            ArrayInitLoop { .. } => "ArrayInitLoopExpr",
            ArrayInitIndex => "ArrayInitIndexExpr",
            CompoundLiteral { .. } => "CompoundLiteralExpr",
            SizeOf { .. } => "UnaryExprOrTypeTraitExpr",
            StmtExpr(_) => "StmtExpr",
            Selection(_) => "GenericSelectionExpr",
            VaArg(_) => "VAArgExpr",
            AddressOfLabel(_) => "AddrLabelExpr",
            New(_) => "CXXNewExpr",
            Delete { .. } => "CXXDeleteExpr",
            Throw(_) => "CXXThrowExpr",
            Await(it) if it.is_yield => "CoyieldExpr",
            Await(_) => "CoawaitExpr",
            Lambda(_) => "LambdaExpr",
            TypeId { .. } => "CXXTypeidExpr",
            PseudoDestructorCall(_) => "CXXPseudoDestructorExpr",
            Invented | Overloads(_) => "UnresolvedLookupExpr",
        }
    }
}

fn stmt_class(kind: &StmtKind) -> &'static str {
    match kind {
        StmtKind::Error => "RecoveryStmt",
        StmtKind::Null => "NullStmt",
        StmtKind::Fallthrough => "AttributedStmt",
        StmtKind::Expr(_) => "ExprStmt",
        StmtKind::Decl(_) => "DeclStmt",
        StmtKind::Compound(_) => "CompoundStmt",
        StmtKind::If { .. } => "IfStmt",
        StmtKind::Switch { .. } => "SwitchStmt",
        StmtKind::Case { .. } => "CaseStmt",
        StmtKind::Default(_) => "DefaultStmt",
        StmtKind::While { .. } => "WhileStmt",
        StmtKind::Do { .. } => "DoStmt",
        StmtKind::For { .. } => "ForStmt",
        StmtKind::RangeFor(_) => "CXXForRangeStmt",
        StmtKind::Label { .. } => "LabelStmt",
        StmtKind::Goto(_) => "GotoStmt",
        StmtKind::IndirectGoto(_) => "IndirectGotoStmt",
        StmtKind::Break => "BreakStmt",
        StmtKind::Continue => "ContinueStmt",
        StmtKind::Return(_) => "ReturnStmt",
        StmtKind::CoReturn(_) => "CoreturnStmt",
        StmtKind::Try { .. } => "CXXTryStmt",
        StmtKind::Catch { .. } => "CXXCatchStmt",
        StmtKind::Asm { .. } => "GCCAsmStmt",
    }
}
