//! The matchers that select a class of nodes, and require all of their arguments to match too.

use super::node;
use crate::Matcher;
use crate::kind::{Kind, Kinds};

macro_rules! node_matchers {
    ($(#[doc = $doc:literal] $name:literal $function:ident = $kinds:expr;)*) => {
        matchers! {$(#[doc = $doc] $name fn $function(all: &[Matcher]) { node($kinds, all) })*}
    };
}

node_matchers! {
    /// Any declaration.
    "decl" decl = Kinds::DECL;
    /// The whole translation unit.
    "translationUnitDecl" translation_unit_decl = Kind::TranslationUnitDecl.only();
    /// A declaration that can have a name.
    "namedDecl" named_decl = Kinds::NAMED;
    /// A namespace block.
    "namespaceDecl" namespace_decl = Kind::NamespaceDecl.only();
    /// `namespace a = b;`.
    "namespaceAliasDecl" namespace_alias_decl = Kind::NamespaceAliasDecl.only();
    /// `using namespace a;`.
    "usingDirectiveDecl" using_directive_decl = Kind::UsingDirectiveDecl.only();
    /// `using a::b;`.
    "usingDecl" using_decl = Kind::UsingDecl.only();
    /// What a label declares.
    "labelDecl" label_decl = Kind::LabelDecl.only();
    /// A static assertion.
    "staticAssertDecl" static_assert_decl = Kind::StaticAssertDecl.only();
    /// `public:` and the like.
    "accessSpecDecl" access_spec_decl = Kind::AccessSpecDecl.only();
    /// A friend declaration.
    "friendDecl" friend_decl = Kind::FriendDecl.only();
    /// A class template. Its children are its instantiations.
    "classTemplateDecl" class_template_decl = Kind::ClassTemplateDecl.only();
    /// A function template. Its children are its instantiations.
    "functionTemplateDecl" function_template_decl = Kind::FunctionTemplateDecl.only();
    /// A `typedef`.
    "typedefDecl" typedef_decl = Kind::TypedefDecl.only();
    /// `using A = B;`.
    "typeAliasDecl" type_alias_decl = Kind::TypeAliasDecl.only();
    /// A `typedef` or an alias.
    "typedefNameDecl" typedef_name_decl = Kinds::TYPEDEF;
    /// A struct, class, union or enum.
    "tagDecl" tag_decl = Kinds::TAG;
    /// An enum.
    "enumDecl" enum_decl = Kind::EnumDecl.only();
    /// A struct, class or union.
    "recordDecl" record_decl = Kinds::RECORD;
    /// A struct, class or union in C++.
    "cxxRecordDecl" cxx_record_decl = Kind::CXXRecordDecl.to(Kind::ClassTemplateSpecializationDecl);
    /// A specialisation of a class template.
    "classTemplateSpecializationDecl" class_template_specialization_decl =
        Kind::ClassTemplateSpecializationDecl.only();
    /// A declaration that has a type.
    "valueDecl" value_decl = Kinds::VALUE;
    /// A field, variable or function.
    "declaratorDecl" declarator_decl = Kind::FieldDecl.to(Kind::CXXConversionDecl);
    /// An enumerator.
    "enumConstantDecl" enum_constant_decl = Kind::EnumConstantDecl.only();
    /// A member of an anonymous struct or union, seen from outside.
    "indirectFieldDecl" indirect_field_decl = Kind::IndirectFieldDecl.only();
    /// One name of a structured binding.
    "bindingDecl" binding_decl = Kind::BindingDecl.only();
    /// A non-static data member.
    "fieldDecl" field_decl = Kind::FieldDecl.only();
    /// A variable or parameter.
    "varDecl" var_decl = Kinds::VARIABLE;
    /// A parameter.
    "parmVarDecl" parm_var_decl = Kind::ParmVarDecl.only();
    /// The hidden variable of a structured binding.
    "decompositionDecl" decomposition_decl = Kind::DecompositionDecl.only();
    /// A function or method.
    "functionDecl" function_decl = Kinds::FUNCTION;
    /// A member function.
    "cxxMethodDecl" cxx_method_decl = Kinds::METHOD;
    /// A constructor.
    "cxxConstructorDecl" cxx_constructor_decl = Kind::CXXConstructorDecl.only();
    /// A destructor.
    "cxxDestructorDecl" cxx_destructor_decl = Kind::CXXDestructorDecl.only();
    /// A conversion function.
    "cxxConversionDecl" cxx_conversion_decl = Kind::CXXConversionDecl.only();
    /// Any statement or expression.
    "stmt" stmt = Kinds::STMT;
    /// A lone `;`.
    "nullStmt" null_stmt = Kind::NullStmt.only();
    /// A declaration in a block.
    "declStmt" decl_stmt = Kind::DeclStmt.only();
    /// A block.
    "compoundStmt" compound_stmt = Kind::CompoundStmt.only();
    /// An `if`.
    "ifStmt" if_stmt = Kind::IfStmt.only();
    /// A `switch`.
    "switchStmt" switch_stmt = Kind::SwitchStmt.only();
    /// A `case` or `default`.
    "switchCase" switch_case = Kind::CaseStmt.to(Kind::DefaultStmt);
    /// A `case`.
    "caseStmt" case_stmt = Kind::CaseStmt.only();
    /// A `default`.
    "defaultStmt" default_stmt = Kind::DefaultStmt.only();
    /// A `while` loop.
    "whileStmt" while_stmt = Kind::WhileStmt.only();
    /// A `do` loop.
    "doStmt" do_stmt = Kind::DoStmt.only();
    /// A `for` loop with three clauses.
    "forStmt" for_stmt = Kind::ForStmt.only();
    /// A range-based `for`.
    "cxxForRangeStmt" cxx_for_range_stmt = Kind::CXXForRangeStmt.only();
    /// A labelled statement.
    "labelStmt" label_stmt = Kind::LabelStmt.only();
    /// A `goto`.
    "gotoStmt" goto_stmt = Kind::GotoStmt.only();
    /// A `break`.
    "breakStmt" break_stmt = Kind::BreakStmt.only();
    /// A `continue`.
    "continueStmt" continue_stmt = Kind::ContinueStmt.only();
    /// A `return`.
    "returnStmt" return_stmt = Kind::ReturnStmt.only();
    /// A `try`.
    "cxxTryStmt" cxx_try_stmt = Kind::CXXTryStmt.only();
    /// A `catch`.
    "cxxCatchStmt" cxx_catch_stmt = Kind::CXXCatchStmt.only();
    /// Inline assembly.
    "asmStmt" asm_stmt = Kind::AsmStmt.only();
    /// Any expression.
    "expr" expr = Kinds::EXPR;
    /// An integer literal.
    "integerLiteral" integer_literal = Kind::IntegerLiteral.only();
    /// A floating literal.
    "floatLiteral" float_literal = Kind::FloatingLiteral.only();
    /// A character literal.
    "characterLiteral" character_literal = Kind::CharacterLiteral.only();
    /// An imaginary literal.
    "imaginaryLiteral" imaginary_literal = Kind::ImaginaryLiteral.only();
    /// A string literal.
    "stringLiteral" string_literal = Kind::StringLiteral.only();
    /// `true` or `false`.
    "cxxBoolLiteral" cxx_bool_literal = Kind::CXXBoolLiteralExpr.only();
    /// `nullptr`.
    "cxxNullPtrLiteralExpr" cxx_null_ptr_literal_expr = Kind::CXXNullPtrLiteralExpr.only();
    /// `__null`, which `NULL` stands for in C++.
    "gnuNullExpr" gnu_null_expr = Kind::GNUNullExpr.only();
    /// `__func__` and the like.
    "predefinedExpr" predefined_expr = Kind::PredefinedExpr.only();
    /// The name of a variable, function or enumerator.
    "declRefExpr" decl_ref_expr = Kind::DeclRefExpr.only();
    /// `this`, written or implied.
    "cxxThisExpr" cxx_this_expr = Kind::CXXThisExpr.only();
    /// An expression in parentheses.
    "parenExpr" paren_expr = Kind::ParenExpr.only();
    /// A built-in unary operator.
    "unaryOperator" unary_operator = Kind::UnaryOperator.only();
    /// A built-in binary operator or assignment.
    "binaryOperator" binary_operator = Kinds::BINARY;
    /// A built-in binary operator or an overloaded operator.
    "binaryOperation" binary_operation = Kinds::BINARY | Kind::CXXOperatorCallExpr;
    /// `a ? b : c`.
    "conditionalOperator" conditional_operator = Kind::ConditionalOperator.only();
    /// `a ?: b`.
    "binaryConditionalOperator" binary_conditional_operator =
        Kind::BinaryConditionalOperator.only();
    /// A value that an enclosing node has already computed.
    "opaqueValueExpr" opaque_value_expr = Kind::OpaqueValueExpr.only();
    /// Any cast, written or implied.
    "castExpr" cast_expr = Kinds::CAST;
    /// A conversion that is not written.
    "implicitCastExpr" implicit_cast_expr = Kind::ImplicitCastExpr.only();
    /// A written cast.
    "explicitCastExpr" explicit_cast_expr = Kind::CStyleCastExpr.to(Kind::CXXReinterpretCastExpr);
    /// `(T)x`.
    "cStyleCastExpr" c_style_cast_expr = Kind::CStyleCastExpr.only();
    /// `T(x)`.
    "cxxFunctionalCastExpr" cxx_functional_cast_expr = Kind::CXXFunctionalCastExpr.only();
    /// One of the four named casts.
    "cxxNamedCastExpr" cxx_named_cast_expr =
        Kind::CXXStaticCastExpr.to(Kind::CXXReinterpretCastExpr);
    /// A `static_cast`.
    "cxxStaticCastExpr" cxx_static_cast_expr = Kind::CXXStaticCastExpr.only();
    /// A `dynamic_cast`.
    "cxxDynamicCastExpr" cxx_dynamic_cast_expr = Kind::CXXDynamicCastExpr.only();
    /// A `const_cast`.
    "cxxConstCastExpr" cxx_const_cast_expr = Kind::CXXConstCastExpr.only();
    /// A `reinterpret_cast`.
    "cxxReinterpretCastExpr" cxx_reinterpret_cast_expr = Kind::CXXReinterpretCastExpr.only();
    /// A built-in `a[i]`.
    "arraySubscriptExpr" array_subscript_expr = Kind::ArraySubscriptExpr.only();
    /// `a.b` or `a->b`.
    "memberExpr" member_expr = Kind::MemberExpr.only();
    /// A call of a function, method or overloaded operator.
    "callExpr" call_expr = Kinds::CALL;
    /// A call of a non-static method.
    "cxxMemberCallExpr" cxx_member_call_expr = Kind::CXXMemberCallExpr.only();
    /// A use of an overloaded operator.
    "cxxOperatorCallExpr" cxx_operator_call_expr = Kind::CXXOperatorCallExpr.only();
    /// A call or a construction.
    "invocation" invocation = Kinds::INVOCATION;
    /// A call of a constructor, written or implied.
    "cxxConstructExpr" cxx_construct_expr = Kinds::CONSTRUCT;
    /// `T(a, b)` or `T{a}`.
    "cxxTemporaryObjectExpr" cxx_temporary_object_expr = Kind::CXXTemporaryObjectExpr.only();
    /// An argument that is left to its default.
    "cxxDefaultArgExpr" cxx_default_arg_expr = Kind::CXXDefaultArgExpr.only();
    /// A value that becomes a temporary object.
    "materializeTemporaryExpr" materialize_temporary_expr = Kind::MaterializeTemporaryExpr.only();
    /// A braced initialiser of an aggregate.
    "initListExpr" init_list_expr = Kind::InitListExpr.only();
    /// Initialisation with zero.
    "implicitValueInitExpr" implicit_value_init_expr = Kind::ImplicitValueInitExpr.only();
    /// The making of a `std::initializer_list`.
    "cxxStdInitializerListExpr" cxx_std_initializer_list_expr =
        Kind::CXXStdInitializerListExpr.only();
    /// `(T){…}`.
    "compoundLiteralExpr" compound_literal_expr = Kind::CompoundLiteralExpr.only();
    /// `sizeof` or `alignof`.
    "unaryExprOrTypeTraitExpr" unary_expr_or_type_trait_expr =
        Kind::UnaryExprOrTypeTraitExpr.only();
    /// `({…})`.
    "stmtExpr" stmt_expr = Kind::StmtExpr.only();
    /// `_Generic`.
    "genericSelectionExpr" generic_selection_expr = Kind::GenericSelectionExpr.only();
    /// `&&label`.
    "addrLabelExpr" addr_label_expr = Kind::AddrLabelExpr.only();
    /// A `new`.
    "cxxNewExpr" cxx_new_expr = Kind::CXXNewExpr.only();
    /// A `delete`.
    "cxxDeleteExpr" cxx_delete_expr = Kind::CXXDeleteExpr.only();
    /// A `throw`.
    "cxxThrowExpr" cxx_throw_expr = Kind::CXXThrowExpr.only();
    /// A lambda.
    "lambdaExpr" lambda_expr = Kind::LambdaExpr.only();
    /// The `noexcept` operator.
    "cxxNoexceptExpr" cxx_noexcept_expr = Kind::CXXNoexceptExpr.only();
    /// Around a full expression that makes temporaries.
    "exprWithCleanups" expr_with_cleanups = Kind::ExprWithCleanups.only();
    /// Around a temporary that has a destructor.
    "cxxBindTemporaryExpr" cxx_bind_temporary_expr = Kind::CXXBindTemporaryExpr.only();
    /// Any type.
    "qualType" qual_type = Kinds::TYPE;
    /// Any type, as `qualType`.
    "type" any_type = Kinds::TYPE;
    /// `void` or an arithmetic type.
    "builtinType" builtin_type = Kind::BuiltinType.only();
    /// A `_Complex` type.
    "complexType" complex_type = Kind::ComplexType.only();
    /// A pointer type.
    "pointerType" pointer_type = Kind::PointerType.only();
    /// A reference type.
    "referenceType" reference_type = Kind::LValueReferenceType.to(Kind::RValueReferenceType);
    /// `T &`.
    "lValueReferenceType" lvalue_reference_type = Kind::LValueReferenceType.only();
    /// `T &&`.
    "rValueReferenceType" rvalue_reference_type = Kind::RValueReferenceType.only();
    /// A pointer to a member.
    "memberPointerType" member_pointer_type = Kind::MemberPointerType.only();
    /// An array type.
    "arrayType" array_type = Kinds::ARRAY;
    /// An array type of constant length.
    "constantArrayType" constant_array_type = Kind::ConstantArrayType.only();
    /// An array type of unknown length.
    "incompleteArrayType" incomplete_array_type = Kind::IncompleteArrayType.only();
    /// A variable-length array type.
    "variableArrayType" variable_array_type = Kind::VariableArrayType.only();
    /// A function type.
    "functionType" function_type = Kind::FunctionProtoType.to(Kind::FunctionNoProtoType);
    /// A function type with a prototype.
    "functionProtoType" function_proto_type = Kind::FunctionProtoType.only();
    /// A struct, class, union or enum type.
    "tagType" tag_type = Kind::RecordType.to(Kind::EnumType);
    /// A struct, class or union type.
    "recordType" record_type = Kind::RecordType.only();
    /// An enum type.
    "enumType" enum_type = Kind::EnumType.only();
    /// A type that is named through a typedef.
    "typedefType" typedef_type = Kind::TypedefType.only();
    /// A type that is written as `auto`.
    "autoType" auto_type = Kind::AutoType.only();
    /// A constructor's initialiser of a member or base.
    "cxxCtorInitializer" cxx_ctor_initializer = Kind::CXXCtorInitializer.only();
    /// A base class of a class.
    "cxxBaseSpecifier" cxx_base_specifier = Kind::CXXBaseSpecifier.only();
    /// An argument of a template.
    "templateArgument" template_argument = Kind::TemplateArgument.only();
    /// A capture of a lambda.
    "lambdaCapture" lambda_capture = Kind::LambdaCapture.only();
}
