//! Which options govern a declaration's name.

use crate::checks::prelude::*;

pub(super) const CATEGORIES: &[&str] = &[
    "Namespace",
    "InlineNamespace",
    "Typedef",
    "TypeAlias",
    "Enum",
    "EnumConstant",
    "ScopedEnumConstant",
    "AbstractClass",
    "Class",
    "Struct",
    "Union",
    "Constant",
    "ConstexprVariable",
    "Variable",
    "Member",
    "ConstantMember",
    "PrivateMember",
    "ProtectedMember",
    "PublicMember",
    "ClassConstant",
    "ClassMember",
    "GlobalConstant",
    "GlobalConstantPointer",
    "GlobalPointer",
    "GlobalVariable",
    "StaticConstant",
    "StaticVariable",
    "LocalConstant",
    "LocalConstantPointer",
    "LocalPointer",
    "LocalVariable",
    "Parameter",
    "ConstantParameter",
    "ConstantPointerParameter",
    "PointerParameter",
    "Function",
    "ConstexprFunction",
    "GlobalFunction",
    "Method",
    "ConstexprMethod",
    "VirtualMethod",
    "ClassMethod",
    "PrivateMethod",
    "ProtectedMethod",
    "PublicMethod",
    "MacroDefinition",
];

fn those_that_apply(candidates: &[(bool, &'static str)]) -> Vec<&'static str> {
    candidates.iter().filter(|candidate| candidate.0).map(|candidate| candidate.1).collect()
}

/// The categories of a declaration, the most specific first.
pub(super) fn categories(tree: &Tree, id: DeclId) -> Vec<&'static str> {
    let decl = &tree[id];
    let by_access = |names: [&'static str; 3]| (true, names[decl.access as usize]);
    match &decl.kind {
        DeclKind::Namespace(it) => {
            those_that_apply(&[(it.is_inline, "InlineNamespace"), (true, "Namespace")])
        }
        DeclKind::Typedef { is_alias_declaration, .. } => {
            vec![if *is_alias_declaration { "TypeAlias" } else { "Typedef" }]
        }
        DeclKind::Enum(_) => vec!["Enum"],
        DeclKind::Enumerator { ty, .. } => {
            let is_scoped = tree.ast.enum_of(*ty).is_some_and(|it| it.is_scoped);
            those_that_apply(&[
                (is_scoped, "ScopedEnumConstant"),
                (true, "EnumConstant"),
                (true, "Constant"),
            ])
        }
        DeclKind::Record(it)
            if it.completion == Completion::Complete && tree.ast.language.is_cxx() =>
        {
            those_that_apply(&[
                (it.flags.contains(RecordFlags::ABSTRACT), "AbstractClass"),
                (it.kind == RecordKind::Struct, "Struct"),
                (it.kind != RecordKind::Union, "Class"),
                (it.kind == RecordKind::Class, "Struct"),
                (it.kind == RecordKind::Union, "Union"),
            ])
        }
        DeclKind::Record(it) if it.completion == Completion::Complete => {
            if it.kind == RecordKind::Union { vec!["Union"] } else { vec!["Struct", "Class"] }
        }
        DeclKind::Field(it) => those_that_apply(&[
            (it.ty.is_const(), "ConstantMember"),
            (it.ty.is_const(), "Constant"),
            by_access(["PublicMember", "ProtectedMember", "PrivateMember"]),
            (true, "Member"),
        ]),
        DeclKind::Variable(it)
            if it.is_parameter() && decl.parent.is_some_and(|it| tree.has_name(it, "::main")) =>
        {
            Vec::new()
        }
        DeclKind::Variable(it) => of_variable(tree, id, it),
        DeclKind::Function(it)
            if tree.ast.parent_record(id).is_some() && it.overridden.is_empty() =>
        {
            those_that_apply(&[
                (it.flags.contains(FunctionFlags::CONSTEXPR), "ConstexprMethod"),
                (it.flags.contains(FunctionFlags::CONSTEXPR), "ConstexprFunction"),
                (!it.flags.contains(FunctionFlags::METHOD), "ClassMethod"),
                (it.flags.contains(FunctionFlags::VIRTUAL), "VirtualMethod"),
                by_access(["PublicMethod", "ProtectedMethod", "PrivateMethod"]),
                (true, "Method"),
                (true, "Function"),
            ])
        }
        DeclKind::Function(it) if it.overridden.is_empty() && !tree.has_name(id, "::main") => {
            those_that_apply(&[
                (it.flags.contains(FunctionFlags::CONSTEXPR), "ConstexprFunction"),
                (tree.has_external_linkage(id), "GlobalFunction"),
                (true, "Function"),
            ])
        }
        _ => Vec::new(),
    }
}

fn of_variable(tree: &Tree, id: DeclId, variable: &Variable) -> Vec<&'static str> {
    let (is_const, is_pointer) = (variable.ty.is_const(), tree.ast.is_pointer(variable.ty));
    if variable.flags.contains(VariableFlags::PARAMETER) {
        return those_that_apply(&[
            (is_const && is_pointer, "ConstantPointerParameter"),
            (is_const, "ConstantParameter"),
            (is_const, "Constant"),
            (is_pointer, "PointerParameter"),
            (true, "Parameter"),
        ]);
    }
    let is_member = tree.ast.parent_record(id).is_some();
    let is_local = tree[id].parent.is_some_and(|it| tree.ast.function(it).is_some());
    let (is_global, is_static) =
        (!is_member && !is_local, is_local && variable.duration != Duration::Automatic);
    those_that_apply(&[
        (variable.flags.contains(VariableFlags::CONSTEXPR), "ConstexprVariable"),
        (is_const && is_member, "ClassConstant"),
        (is_const && is_global && is_pointer, "GlobalConstantPointer"),
        (is_const && is_global, "GlobalConstant"),
        (is_const && is_static, "StaticConstant"),
        (is_const && is_local && is_pointer, "LocalConstantPointer"),
        (is_const && is_local, "LocalConstant"),
        (is_const, "Constant"),
        (is_member, "ClassMember"),
        (is_global && is_pointer, "GlobalPointer"),
        (is_global, "GlobalVariable"),
        (is_static, "StaticVariable"),
        (is_local && is_pointer, "LocalPointer"),
        (is_local, "LocalVariable"),
        (true, "Variable"),
    ])
}
