//! The classes of nodes, under Clang's names, and sets of them.

use std::ops::{BitAnd, BitOr};

use cvet_frontend::TokenKind;
use cvet_sema::ast::*;

use super::{Node, Tree};

/// Ordered so that each of Clang's base classes is a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Kind {
    TranslationUnitDecl, StaticAssertDecl, AccessSpecDecl, FriendDecl,
    NamespaceDecl, NamespaceAliasDecl, UsingDirectiveDecl, UsingDecl, LabelDecl,
    ClassTemplateDecl, FunctionTemplateDecl, TemplateDecl, TypedefDecl, TypeAliasDecl,
    EnumDecl, RecordDecl, CXXRecordDecl, ClassTemplateSpecializationDecl,
    EnumConstantDecl, IndirectFieldDecl, BindingDecl, FieldDecl,
    VarDecl, ParmVarDecl, DecompositionDecl,
    FunctionDecl, CXXMethodDecl, CXXConstructorDecl, CXXDestructorDecl, CXXConversionDecl,

    NullStmt, DeclStmt, CompoundStmt, IfStmt, SwitchStmt, CaseStmt, DefaultStmt,
    WhileStmt, DoStmt, ForStmt, CXXForRangeStmt, LabelStmt, GotoStmt, IndirectGotoStmt,
    BreakStmt, ContinueStmt, ReturnStmt, CXXTryStmt, CXXCatchStmt, AsmStmt, Stmt,

    IntegerLiteral, FloatingLiteral, CharacterLiteral, CXXBoolLiteralExpr, ImaginaryLiteral,
    CXXNullPtrLiteralExpr, GNUNullExpr, StringLiteral, PredefinedExpr, DeclRefExpr, CXXThisExpr,
    ParenExpr, UnaryOperator, BinaryOperator, CompoundAssignOperator,
    ConditionalOperator, BinaryConditionalOperator, OpaqueValueExpr,
    ImplicitCastExpr, CStyleCastExpr, CXXFunctionalCastExpr,
    CXXStaticCastExpr, CXXDynamicCastExpr, CXXConstCastExpr, CXXReinterpretCastExpr,
    ArraySubscriptExpr, MemberExpr, CallExpr, CXXMemberCallExpr, CXXOperatorCallExpr,
    CXXConstructExpr, CXXTemporaryObjectExpr, CXXDefaultArgExpr, CXXDefaultInitExpr,
    MaterializeTemporaryExpr, InitListExpr, ImplicitValueInitExpr, CXXStdInitializerListExpr,
    CompoundLiteralExpr, UnaryExprOrTypeTraitExpr, StmtExpr, GenericSelectionExpr, AddrLabelExpr,
    CXXNewExpr, CXXDeleteExpr, CXXThrowExpr, LambdaExpr, CXXNoexceptExpr,
    ExprWithCleanups, CXXBindTemporaryExpr, Expr,

    BuiltinType, ComplexType, PointerType, LValueReferenceType, RValueReferenceType,
    MemberPointerType, ConstantArrayType, IncompleteArrayType, VariableArrayType,
    FunctionProtoType, FunctionNoProtoType, RecordType, EnumType, TypedefType, AutoType, Type,

    CXXCtorInitializer, CXXBaseSpecifier, TemplateArgument, LambdaCapture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kinds(u128);

impl Kind {
    pub(crate) const fn only(self) -> Kinds {
        self.to(self)
    }

    pub(crate) const fn to(self, last: Kind) -> Kinds {
        Kinds((2 << last as u32) - (1 << self as u32))
    }
}

impl Kinds {
    pub const NONE: Kinds = Kinds(0);
    pub const ALL: Kinds = Kind::TranslationUnitDecl.to(Kind::LambdaCapture);
    pub const DECL: Kinds = Kind::TranslationUnitDecl.to(Kind::CXXConversionDecl);
    pub const NAMED: Kinds = Kind::NamespaceDecl.to(Kind::CXXConversionDecl);
    pub const TYPEDEF: Kinds = Kind::TypedefDecl.to(Kind::TypeAliasDecl);
    pub const TAG: Kinds = Kind::EnumDecl.to(Kind::ClassTemplateSpecializationDecl);
    pub const RECORD: Kinds = Kind::RecordDecl.to(Kind::ClassTemplateSpecializationDecl);
    pub const VALUE: Kinds = Kind::EnumConstantDecl.to(Kind::CXXConversionDecl);
    pub const VARIABLE: Kinds = Kind::VarDecl.to(Kind::DecompositionDecl);
    pub const FUNCTION: Kinds = Kind::FunctionDecl.to(Kind::CXXConversionDecl);
    pub const METHOD: Kinds = Kind::CXXMethodDecl.to(Kind::CXXConversionDecl);
    pub const STMT: Kinds = Kind::NullStmt.to(Kind::Expr);
    pub const LOOP: Kinds = Kind::WhileStmt.to(Kind::CXXForRangeStmt);
    pub const EXPR: Kinds = Kind::IntegerLiteral.to(Kind::Expr);
    pub const BINARY: Kinds = Kind::BinaryOperator.to(Kind::CompoundAssignOperator);
    pub const CONDITIONAL: Kinds = Kind::ConditionalOperator.to(Kind::BinaryConditionalOperator);
    pub const CAST: Kinds = Kind::ImplicitCastExpr.to(Kind::CXXReinterpretCastExpr);
    pub const CALL: Kinds = Kind::CallExpr.to(Kind::CXXOperatorCallExpr);
    pub const CONSTRUCT: Kinds = Kind::CXXConstructExpr.to(Kind::CXXTemporaryObjectExpr);
    pub const INVOCATION: Kinds = Kind::CallExpr.to(Kind::CXXTemporaryObjectExpr);
    pub const TYPE: Kinds = Kind::BuiltinType.to(Kind::Type);
    pub const ARRAY: Kinds = Kind::ConstantArrayType.to(Kind::VariableArrayType);

    pub fn contains(self, kind: Kind) -> bool {
        self.0 & (1 << kind as u32) != 0
    }

    pub fn intersects(self, other: Kinds) -> bool {
        self.0 & other.0 != 0
    }

    /// Widens the set to every declaration if it holds one, and so for statements and types.
    pub fn families(self) -> Kinds {
        let families = [Kinds::DECL, Kinds::STMT, Kinds::TYPE].into_iter();
        families.filter(|&family| self.intersects(family)).fold(self, BitOr::bitor)
    }
}

impl BitOr for Kinds {
    type Output = Kinds;
    fn bitor(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }
}

impl BitOr<Kind> for Kinds {
    type Output = Kinds;
    fn bitor(self, kind: Kind) -> Kinds {
        self | kind.only()
    }
}

impl BitAnd for Kinds {
    type Output = Kinds;
    fn bitand(self, other: Kinds) -> Kinds {
        Kinds(self.0 & other.0)
    }
}

impl Tree<'_> {
    /// The name of the node's class in Clang, such as `CallExpr`.
    pub fn kind_name(&self, node: Node) -> String {
        format!("{:?}", self.kind(node))
    }

    #[doc(hidden)]
    pub fn kind(&self, node: Node) -> Kind {
        match node {
            Node::Decl(id) => self.decl_kind(id),
            Node::Stmt(id) => stmt_kind(&self[id].kind),
            Node::Expr(id) => self.expr_kind(id),
            Node::Type(ty) => self.type_kind(ty),
            Node::Initializer { .. } => Kind::CXXCtorInitializer,
            Node::Base { .. } => Kind::CXXBaseSpecifier,
            Node::TemplateArgument { .. } => Kind::TemplateArgument,
            Node::Capture { .. } => Kind::LambdaCapture,
            Node::Implied(_, role) => role.kind(),
        }
    }

    fn decl_kind(&self, id: DeclId) -> Kind {
        let decl = &self[id];
        match &decl.kind {
            DeclKind::Namespace(_) if id == self.ast.root => Kind::TranslationUnitDecl,
            DeclKind::Namespace(_) => Kind::NamespaceDecl,
            DeclKind::NamespaceAlias(_) => Kind::NamespaceAliasDecl,
            DeclKind::UsingDirective(_) => Kind::UsingDirectiveDecl,
            DeclKind::Using(_) => Kind::UsingDecl,
            DeclKind::Typedef { is_alias_declaration: true, .. } => Kind::TypeAliasDecl,
            DeclKind::Typedef { .. } => Kind::TypedefDecl,
            DeclKind::Record(_) if self.ast.language.is_c() => Kind::RecordDecl,
            DeclKind::Record(_) if decl.specialization.is_some() => {
                Kind::ClassTemplateSpecializationDecl
            }
            DeclKind::Record(_) => Kind::CXXRecordDecl,
            DeclKind::Enum(_) => Kind::EnumDecl,
            DeclKind::Forward(entity) => self.decl_kind(*entity),
            DeclKind::Enumerator { .. } => Kind::EnumConstantDecl,
            DeclKind::Field(_) => Kind::FieldDecl,
            DeclKind::IndirectField(_) => Kind::IndirectFieldDecl,
            DeclKind::Variable(it) if it.flags.contains(VariableFlags::PARAMETER) => {
                Kind::ParmVarDecl
            }
            DeclKind::Variable(it) if !it.bindings.is_empty() => Kind::DecompositionDecl,
            DeclKind::Variable(_) => Kind::VarDecl,
            DeclKind::Binding { .. } => Kind::BindingDecl,
            DeclKind::Function(_) => match decl.name {
                DeclName::Constructor => Kind::CXXConstructorDecl,
                DeclName::Destructor => Kind::CXXDestructorDecl,
                DeclName::Conversion => Kind::CXXConversionDecl,
                _ if self.ast.parent_record(id).is_some() => Kind::CXXMethodDecl,
                _ => Kind::FunctionDecl,
            },
            DeclKind::Template(template) => match template.kind {
                TemplateKind::Class => Kind::ClassTemplateDecl,
                TemplateKind::Function => Kind::FunctionTemplateDecl,
                _ => Kind::TemplateDecl,
            },
            DeclKind::Label => Kind::LabelDecl,
            DeclKind::StaticAssert(_) => Kind::StaticAssertDecl,
            DeclKind::AccessSpecifier => Kind::AccessSpecDecl,
            DeclKind::Friend(_) => Kind::FriendDecl,
        }
    }

    fn expr_kind(&self, id: ExprId) -> Kind {
        let expr = &self[id];
        match &expr.kind {
            ExprKind::IntegerLiteral(_) => Kind::IntegerLiteral,
            ExprKind::FloatingLiteral(_) => Kind::FloatingLiteral,
            ExprKind::ImaginaryLiteral(_) => Kind::ImaginaryLiteral,
            ExprKind::CharacterLiteral(_) => Kind::CharacterLiteral,
            ExprKind::BoolLiteral(_) => Kind::CXXBoolLiteralExpr,
            ExprKind::NullLiteral if expr.ty == Type::NULLPTR => Kind::CXXNullPtrLiteralExpr,
            ExprKind::NullLiteral => Kind::GNUNullExpr,
            ExprKind::StringLiteral(_) => match self.token_kind(expr.span.start) {
                TokenKind::Identifier => Kind::PredefinedExpr,
                _ => Kind::StringLiteral,
            },
            ExprKind::DeclRef(_) => Kind::DeclRefExpr,
            ExprKind::This { .. } => Kind::CXXThisExpr,
            ExprKind::Paren(_) => Kind::ParenExpr,
            ExprKind::Unary { .. } => Kind::UnaryOperator,
            ExprKind::Binary { .. } => Kind::BinaryOperator,
            ExprKind::CompoundAssign { .. } => Kind::CompoundAssignOperator,
            ExprKind::Conditional { .. } => Kind::ConditionalOperator,
            ExprKind::BinaryConditional { .. } => Kind::BinaryConditionalOperator,
            ExprKind::OpaqueValue(_) => Kind::OpaqueValueExpr,
            ExprKind::Cast { style, .. } => match style {
                CastStyle::Implicit => Kind::ImplicitCastExpr,
                CastStyle::CStyle => Kind::CStyleCastExpr,
                CastStyle::Functional => Kind::CXXFunctionalCastExpr,
                CastStyle::Static => Kind::CXXStaticCastExpr,
                CastStyle::Dynamic => Kind::CXXDynamicCastExpr,
                CastStyle::Const => Kind::CXXConstCastExpr,
                CastStyle::Reinterpret => Kind::CXXReinterpretCastExpr,
            },
            ExprKind::Subscript { .. } => Kind::ArraySubscriptExpr,
            ExprKind::Member { .. } => Kind::MemberExpr,
            ExprKind::Call { .. } => Kind::CallExpr,
            ExprKind::MemberCall { .. } => Kind::CXXMemberCallExpr,
            ExprKind::OperatorCall { .. } => Kind::CXXOperatorCallExpr,
            ExprKind::Construct(it) if it.is_temporary_object => Kind::CXXTemporaryObjectExpr,
            ExprKind::Construct(_) => Kind::CXXConstructExpr,
            ExprKind::DefaultArgument(_) => Kind::CXXDefaultArgExpr,
            ExprKind::DefaultInit(_) => Kind::CXXDefaultInitExpr,
            ExprKind::MaterializeTemporary { .. } => Kind::MaterializeTemporaryExpr,
            ExprKind::InitList(_) => Kind::InitListExpr,
            ExprKind::ZeroInit => Kind::ImplicitValueInitExpr,
            ExprKind::StdInitializerList(_) => Kind::CXXStdInitializerListExpr,
            ExprKind::CompoundLiteral { .. } => Kind::CompoundLiteralExpr,
            ExprKind::SizeOf { .. } => Kind::UnaryExprOrTypeTraitExpr,
            ExprKind::StmtExpr(_) => Kind::StmtExpr,
            ExprKind::Selection(_) => Kind::GenericSelectionExpr,
            ExprKind::AddressOfLabel(_) => Kind::AddrLabelExpr,
            ExprKind::New(_) => Kind::CXXNewExpr,
            ExprKind::Delete { .. } => Kind::CXXDeleteExpr,
            ExprKind::Throw(_) => Kind::CXXThrowExpr,
            ExprKind::Lambda(_) => Kind::LambdaExpr,
            ExprKind::Computed { origin: ComputedFrom::Noexcept, .. } => Kind::CXXNoexceptExpr,
            _ => Kind::Expr,
        }
    }

    fn type_kind(&self, ty: Type) -> Kind {
        if self.is_auto(ty) {
            return Kind::AutoType;
        }
        if self.typedef_of(ty).is_some() {
            return Kind::TypedefType;
        }
        match self.ast.kind(ty) {
            TypeKind::Void | TypeKind::NullPtr | TypeKind::Int(_) | TypeKind::Float(_) => {
                Kind::BuiltinType
            }
            TypeKind::Complex(_) => Kind::ComplexType,
            TypeKind::Pointer(_) => Kind::PointerType,
            TypeKind::LValueReference(_) => Kind::LValueReferenceType,
            TypeKind::RValueReference(_) => Kind::RValueReferenceType,
            TypeKind::MemberPointer { .. } => Kind::MemberPointerType,
            TypeKind::Array { length: ArrayLength::Fixed(_), .. } => Kind::ConstantArrayType,
            TypeKind::Array { length: ArrayLength::Variable(_), .. } => Kind::VariableArrayType,
            TypeKind::Array { .. } => Kind::IncompleteArrayType,
            TypeKind::Function(it) if it.has_prototype => Kind::FunctionProtoType,
            TypeKind::Function(_) => Kind::FunctionNoProtoType,
            TypeKind::Record(_) => Kind::RecordType,
            TypeKind::Enum(_) => Kind::EnumType,
            _ => Kind::Type,
        }
    }
}

fn stmt_kind(kind: &StmtKind) -> Kind {
    match kind {
        StmtKind::Null => Kind::NullStmt,
        StmtKind::Decl(_) => Kind::DeclStmt,
        StmtKind::Compound(_) => Kind::CompoundStmt,
        StmtKind::If { .. } => Kind::IfStmt,
        StmtKind::Switch { .. } => Kind::SwitchStmt,
        StmtKind::Case { .. } => Kind::CaseStmt,
        StmtKind::Default(_) => Kind::DefaultStmt,
        StmtKind::While { .. } => Kind::WhileStmt,
        StmtKind::Do { .. } => Kind::DoStmt,
        StmtKind::For { .. } => Kind::ForStmt,
        StmtKind::RangeFor(_) => Kind::CXXForRangeStmt,
        StmtKind::Label { .. } => Kind::LabelStmt,
        StmtKind::Goto(_) => Kind::GotoStmt,
        StmtKind::IndirectGoto(_) => Kind::IndirectGotoStmt,
        StmtKind::Break => Kind::BreakStmt,
        StmtKind::Continue => Kind::ContinueStmt,
        StmtKind::Return(_) => Kind::ReturnStmt,
        StmtKind::Try { .. } => Kind::CXXTryStmt,
        StmtKind::Catch { .. } => Kind::CXXCatchStmt,
        StmtKind::Asm { .. } => Kind::AsmStmt,
        _ => Kind::Stmt,
    }
}
