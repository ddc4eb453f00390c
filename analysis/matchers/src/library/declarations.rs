//! Matchers of declarations in general, and of variables and fields.

use cvet_frontend::{Span, TokenKind};
use cvet_sema::ast::*;

use super::combinators::matching;
use super::{narrow, narrow_some, owned, step};
use crate::kind::{Kind, Kinds};
use crate::{Matcher, Node, Tree};

matchers! {
    /// It has this name, which may be qualified in part or, with a leading `::`, in full.
    "hasName" fn has_name(name: &str) { has_any_name(&[name]) }
    /// It has one of these names.
    "hasAnyName" fn has_any_name(names: &[&str]) {
        let names = owned(names);
        narrow_some(Kinds::NAMED, move |tree, node| {
            let decl = node.decl()?;
            Some(names.iter().any(|name| tree.has_name(decl, name)))
        })
    }
    /// Its qualified name, with a leading `::`, matches the regular expression.
    "matchesName" fn matches_name(pattern: &str) {
        matching(Kinds::NAMED, pattern, |tree, node| {
            Some(format!("::{}", tree.ast.qualified_name(node.decl()?)))
        })
    }
    /// The compiler declared it.
    "isImplicit" fn is_implicit() {
        narrow_some(Kinds::DECL | Kind::LambdaCapture, |tree, node| match tree.capture(node) {
            Some(capture) => Some(capture.is_implicit),
            None => Some(tree[node.decl()?].is_implicit),
        })
    }
    /// It defines its function, variable, class or enum.
    "isDefinition" fn is_definition() {
        narrow_some(Kinds::TAG | Kinds::VARIABLE | Kinds::FUNCTION, defines)
    }
    /// The member or base is public.
    "isPublic" fn is_public() { access(Access::Public) }
    /// The member or base is protected.
    "isProtected" fn is_protected() { access(Access::Protected) }
    /// The member or base is private.
    "isPrivate" fn is_private() { access(Access::Private) }
    /// It has the attribute, written as `"attr::NoReturn"` or `"noreturn"`.
    "hasAttr" fn has_attr(name: &str) {
        let fold = |name: &str| name.replace('_', "").to_lowercase();
        let name = fold(name.trim_start_matches("attr::")).replace("warnunusedresult", "nodiscard");
        narrow_some(Kinds::DECL, move |tree, node| {
            let decl = node.decl()?;
            let flags = tree.ast.function_flags(decl);
            let mut written = tree[tree.ast.first_declaration(decl)].attributes.iter();
            Some(match name.as_str() {
                "override" => flags.contains(FunctionFlags::WRITTEN_OVERRIDE),
                "final" => is_marked_final(tree, decl),
                _ => written.any(|it| {
                    fold(tree.ast.text(it.name)).replace("warnunusedresult", "nodiscard") == name
                }),
            })
        })
    }
    /// The class or method is `final`.
    "isFinal" fn is_final() {
        narrow_some(Kinds::RECORD | Kinds::METHOD, |tree, node| Some(is_marked_final(tree, node.decl()?)))
    }
    /// The namespace, class or function that it belongs to matches.
    "hasDeclContext" fn has_decl_context(inner: Matcher) {
        step(Kinds::DECL, Kinds::DECL, inner, |tree, node| tree[node.decl()?].parent)
    }
    /// It is directly in `std`, or in an inline namespace of it.
    "isInStdNamespace" fn is_in_std_namespace() {
        narrow_some(Kinds::DECL, |tree, node| {
            let is_inline = |&it: &DeclId| tree.ast.namespace(it).is_some_and(|it| it.is_inline);
            let scope = tree.ast.ancestors(node.decl()?).find(|it| !is_inline(it))?;
            Some(tree.has_name(scope, "::std"))
        })
    }
    /// It is inside an anonymous namespace.
    "isInAnonymousNamespace" fn is_in_anonymous_namespace() {
        narrow_some(Kinds::DECL, |tree, node| {
            Some(tree.ast.ancestors(node.decl()?).any(|it| is_anonymous_namespace(tree, it)))
        })
    }
    /// The namespace has no name.
    "isAnonymous" fn is_anonymous() {
        narrow_some(Kind::NamespaceDecl.only(), |tree, node| Some(is_anonymous_namespace(tree, node.decl()?)))
    }
    /// Other translation units can name it.
    "hasExternalFormalLinkage" fn has_external_formal_linkage() {
        narrow_some(Kinds::NAMED, |tree, node| Some(tree.has_external_linkage(node.decl()?)))
    }
    /// The function or variable has C linkage.
    "isExternC" fn is_extern_c() {
        narrow_some(Kinds::FUNCTION | Kinds::VARIABLE, |tree, node| {
            let first = tree.ast.first_declaration(node.decl()?);
            let is_marked = has_flag(tree, first, FunctionFlags::EXTERN_C, VariableFlags::EXTERN_C);
            Some((is_marked || tree.ast.language.is_c()) && tree.has_external_linkage(first))
        })
    }
    /// The function or variable is declared `static`.
    "isStaticStorageClass" fn is_static_storage_class() {
        narrow_some(Kinds::FUNCTION | Kinds::VARIABLE, |tree, node| {
            Some(has_specifier(tree, node.decl()?, TokenKind::KwStatic))
        })
    }
    /// The function, variable or `if` is `constexpr`.
    "isConstexpr" fn is_constexpr() {
        narrow_some(Kinds::FUNCTION | Kinds::VARIABLE | Kind::IfStmt, |tree, node| {
            match tree.stmt_kind(node) {
                Some(StmtKind::If { is_constexpr, .. }) => Some(*is_constexpr),
                _ => Some(has_flag(tree, node.decl()?, FunctionFlags::CONSTEXPR, VariableFlags::CONSTEXPR)),
            }
        })
    }
    /// The function, variable or namespace is declared `inline`.
    "isInline" fn is_inline() {
        narrow_some(Kinds::FUNCTION | Kinds::VARIABLE | Kind::NamespaceDecl, |tree, node| {
            Some(has_specifier(tree, node.decl()?, TokenKind::KwInline))
        })
    }
    /// The variable is automatic.
    "hasLocalStorage" fn has_local_storage() { variable(|it| it.duration == Duration::Automatic) }
    /// The variable is static or thread-local.
    "hasGlobalStorage" fn has_global_storage() { variable(|it| it.duration != Duration::Automatic) }
    /// The variable is automatic.
    "hasAutomaticStorageDuration" fn has_automatic_storage_duration() { has_local_storage() }
    /// The variable lives as long as the program.
    "hasStaticStorageDuration" fn has_static_storage_duration() {
        variable(|it| it.duration == Duration::Static)
    }
    /// The variable is thread-local.
    "hasThreadStorageDuration" fn has_thread_storage_duration() {
        variable(|it| it.duration == Duration::Thread)
    }
    /// The variable is a `static` one inside a function.
    "isStaticLocal" fn is_static_local() {
        narrow_some(Kinds::VARIABLE, |tree, node| {
            let is_local = tree.ast.function(tree[node.decl()?].parent?).is_some();
            Some(is_local && tree.variable(node)?.storage == StorageClass::Static)
        })
    }
    /// The variable is that of a `catch`.
    "isExceptionVariable" fn is_exception_variable() {
        variable(|it| it.flags.contains(VariableFlags::EXCEPTION))
    }
    /// The variable is declared by a lambda's capture.
    "isInitCapture" fn is_init_capture() {
        variable(|it| it.flags.contains(VariableFlags::INIT_CAPTURE))
    }
    /// The parameter has a default argument.
    "hasDefaultArgument" fn has_default_argument() {
        variable(|it| it.flags.contains(VariableFlags::HAS_DEFAULT_ARGUMENT))
    }
    /// The variable's initialiser matches.
    "hasInitializer" fn has_initializer(inner: Matcher) {
        step(Kinds::VARIABLE, Kinds::EXPR, inner, |tree, node| {
            tree.initializer(node.decl()?).or_else(|| inherited_default(tree, node.decl()?))
        })
    }
    /// The field's default initialiser matches.
    "hasInClassInitializer" fn has_in_class_initializer(inner: Matcher) {
        step(Kind::FieldDecl.only(), Kinds::EXPR, inner, |tree, node| tree.initializer(node.decl()?))
    }
    /// The field is a bit-field.
    "isBitField" fn is_bit_field() {
        narrow_some(Kind::FieldDecl.only(), |tree, node| Some(tree.ast.field(node.decl()?)?.bit_width.is_some()))
    }
    /// The bit-field has this width.
    "hasBitWidth" fn has_bit_width(width: usize) {
        narrow_some(Kind::FieldDecl.only(), move |tree, node| {
            Some(tree.ast.field(node.decl()?)?.bit_width? as usize == width)
        })
    }
    /// The enum is an `enum class`.
    "isScoped" fn is_scoped() {
        narrow_some(Kind::EnumDecl.only(), |tree, node| Some(tree.ast.enumeration(node.decl()?)?.is_scoped))
    }
}

fn variable(holds: fn(&Variable) -> bool) -> Matcher {
    narrow_some(Kinds::VARIABLE, move |tree, node| tree.variable(node).map(holds))
}

fn has_specifier(tree: &Tree, decl: DeclId, keyword: TokenKind) -> bool {
    tree.find_token(Span::new(tree[decl].span.start, tree[decl].name_token), keyword).is_some()
}

/// The default argument that a parameter has from its function's first declaration.
fn inherited_default(tree: &Tree, parameter: DeclId) -> Option<ExprId> {
    let function = tree.parent(parameter)?.decl()?;
    let index = tree.ast.function(function)?.parameters.iter().position(|&it| it == parameter)?;
    tree.initializer(
        *tree.ast.function(tree.ast.first_declaration(function))?.parameters.get(index)?,
    )
}

fn has_flag(tree: &Tree, decl: DeclId, function: FunctionFlags, variable: VariableFlags) -> bool {
    tree.function_flags(decl).contains(function)
        || tree.ast.variable(decl).is_some_and(|it| it.flags.contains(variable))
}

fn access(access: Access) -> Matcher {
    narrow(Kinds::DECL | Kind::CXXBaseSpecifier, move |tree, node| match node {
        Node::Decl(id) => {
            tree.ast.parent_record(id).is_some()
                && tree[tree.ast.first_declaration(id)].access == access
        }
        _ => tree.base(node).is_some_and(|base| base.access == access),
    })
}

fn defines(tree: &Tree, node: Node) -> Option<bool> {
    let id = node.decl()?;
    Some(match &tree[id].kind {
        DeclKind::Function(function) => {
            let defining =
                FunctionFlags::HAS_BODY | FunctionFlags::DEFAULTED | FunctionFlags::DELETED;
            function.body.is_some() || function.flags.intersects(defining)
        }
        DeclKind::Variable(variable) => {
            variable.duration == Duration::Automatic
                || tree.ast.variable(tree.ast.first_declaration(id))?.definition == Some(id)
        }
        DeclKind::Record(record) => record.completion == Completion::Complete,
        DeclKind::Enum(enumeration) => enumeration.is_complete,
        _ => false,
    })
}

fn is_marked_final(tree: &Tree, decl: DeclId) -> bool {
    tree.ast.function_flags(decl).contains(FunctionFlags::FINAL)
        || tree.ast.record_flags(decl).contains(RecordFlags::FINAL)
}

fn is_anonymous_namespace(tree: &Tree, id: DeclId) -> bool {
    id != tree.ast.root && tree.ast.namespace(id).is_some() && tree[id].name == DeclName::Anonymous
}

impl Tree<'_> {
    #[doc(hidden)]
    pub fn has_external_linkage(&self, decl: DeclId) -> bool {
        let first = self.ast.first_declaration(decl);
        let is_hiding = |it| is_anonymous_namespace(self, it) || self.ast.function(it).is_some();
        !has_flag(self, first, FunctionFlags::INTERNAL_LINKAGE, VariableFlags::INTERNAL_LINKAGE)
            && !matches!(self[first].kind, DeclKind::Typedef { .. })
            && !self.ast.ancestors(first).any(is_hiding)
    }
}
