//! The parser alone, with an oracle that goes by spelling.

use bumpalo::Bump;

use super::{DeclarationContext, NameKind, NameOracle, Parser};
use crate::syntax::{
    Chunk, DeclarationKind, Expr, ExprKind, Name, StatementKind, TypeOrExpr, TypeSpecifier,
};
use crate::{Interner, Language, Span, Standard, TokenKind, preprocess_text};

const CXX20: Language = Language::new(Standard::Cxx20, true);

/// `T`, `U` and `type` are types, `Vec` and `get` templates, `Small` a concept, and any other single
/// letter a value.
struct Spelling<'a>(&'a Interner);

impl<'s> NameOracle<'s> for Spelling<'_> {
    fn classify(&mut self, name: &Name<'s>, _: Option<&Name<'s>>) -> NameKind {
        match name.identifier().map_or("", |symbol| self.0.text(symbol)) {
            "T" | "U" | "type" => NameKind::Type,
            "Vec" => NameKind::TypeTemplate,
            "get" => NameKind::ValueTemplate,
            "Small" => NameKind::Concept,
            text if text.len() == 1 => NameKind::Value,
            _ => NameKind::Unknown,
        }
    }
}

fn with_parser<R>(
    text: &str,
    language: Language,
    test: impl for<'s> FnOnce(&Parser<'s>, &mut Spelling<'_>, Span) -> R,
) -> R {
    let (interner, arena) = (Interner::new(), Bump::new());
    let tokens = preprocess_text(text, language, &interner).tokens;
    let parser = Parser::new(&tokens, &interner, language, &arena);
    test(&parser, &mut Spelling(&interner), Span::new(0, tokens.len() as u32 - 1))
}

fn spell(parser: &Parser<'_>, span: Span) -> String {
    parser.tokens[span.range()].iter().map(|token| parser.interner.text(token.symbol)).collect()
}

/// The expression with each operation in square brackets.
fn bracketed(parser: &Parser<'_>, expr: &Expr<'_>) -> String {
    let show = |inner: &Expr<'_>| bracketed(parser, inner);
    match expr.kind {
        ExprKind::Binary { left, right, .. } | ExprKind::Assign { left, right, .. } => {
            format!(
                "[{} {} {}]",
                show(left),
                spell(parser, Span::single(left.span.end)),
                show(right)
            )
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            format!(
                "[{} ? {} : {}]",
                show(condition),
                then.map(show).unwrap_or_default(),
                show(otherwise)
            )
        }
        ExprKind::CStyleCast { target, operand } => {
            format!("[cast {} {}]", spell(parser, target.span), show(operand))
        }
        ExprKind::FunctionalCast { target, .. } => format!("[make {}]", spell(parser, target.span)),
        ExprKind::Sizeof(TypeOrExpr::Type(ty)) => {
            format!("[size of type {}]", spell(parser, ty.span))
        }
        ExprKind::Call { callee, arguments } => {
            format!("[call {} {}]", show(callee), arguments.len())
        }
        ExprKind::Paren(inner) => show(inner),
        ExprKind::Fold { .. } => "[fold]".into(),
        _ => spell(parser, expr.span),
    }
}

#[test]
fn expressions_get_their_shape() {
    for (text, expected) in [
        ("a + b * c - d", "[[a + [b * c]] - d]"),
        (
            "a || b && c | d ^ e & f == g < h << i",
            "[a || [b && [c | [d ^ [e & [f == [g < [h << i]]]]]]]]",
        ),
        ("(a = b += c, d)", "[[a = [b += c]] , d]"),
        ("a ? b, c : d ? e : f = g", "[a ? [b , c] : [d ? e : [f = g]]]"),
        ("a ?: b", "[a ?  : b]"),
        ("(T) * a", "[cast T *a]"),
        ("(a) * b", "[a * b]"),
        ("(T(*)(int)) a", "[cast T(*)(int) a]"),
        ("(T()) + a", "[[make T] + a]"),
        ("sizeof (T) * a", "[[size of type T] * a]"),
        ("a < b > (c)", "[[a < b] > c]"),
        ("get<b>(c)", "[call get<b> 1]"),
        ("Vec<Vec<T>>{} >> a", "[[make Vec<Vec<T>>] >> a]"),
        ("a.size < b && c > (d)", "[[a.size < b] && [c > d]]"),
        ("a.size < b >> (c)", "[a.size < [b >> c]]"),
        ("a.as<T>() < b.at<0>(c)", "[[call a.as<T> 0] < [call b.at<0> 1]]"),
        ("f(a.x < b, c > (d))", "[call f 2]"),
        ("(a + ... + b) * (... && c)", "[[fold] * [fold]]"),
        ("new (a) T*[b] - c", "[new(a)T*[b] - c]"),
    ] {
        let shown = with_parser(text, CXX20, |parser, oracle, all| {
            parser.expression(all, oracle).map(|expr| bracketed(parser, expr))
        });
        assert_eq!(shown.as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn a_statement_declares_whenever_it_can() {
    for (text, expected) in [
        ("T * a;", "object"),
        ("b * a;", "expression"),
        ("T(a);", "object"),
        ("T(a) = b;", "object"),
        ("T(a).f();", "expression"),
        ("T(a, b);", "expression"),
        ("T{a};", "expression"),
        ("T a(b);", "object"),
        ("T a();", "function"),
        ("T a(U(b));", "function"),
        ("T a(U(b), 1);", "object"),
        ("T a(U(f(b)));", "object"),
        ("T (*a)(U);", "object"),
        ("T U::*a;", "object"),
        ("Vec<T>::type a;", "object"),
        ("decltype(a)::b(c);", "expression"),
        ("int(a) + 1;", "expression"),
    ] {
        let found = with_parser(text, CXX20, |parser, oracle, _| {
            parser.statement(0, oracle).map(|(statement, _)| match statement.kind {
                StatementKind::Declaration(declaration) => match declaration.kind {
                    DeclarationKind::Simple(simple) => {
                        match simple.declarators[0].declarator.chunks {
                            [Chunk::Function(_), ..] => "function",
                            _ => "object",
                        }
                    }
                    _ => "other",
                },
                _ => "expression",
            })
        });
        assert_eq!(found, Ok(expected), "{text}");
    }
}

fn assert_each_parses(texts: &[&str], language: Language, context: Option<DeclarationContext>) {
    for text in texts {
        with_parser(text, language, |parser, oracle, all| {
            let end = match context {
                Some(DeclarationContext::Member { .. }) => {
                    let class_name = Some(parser.interner.intern("T"));
                    let context = DeclarationContext::Member { class_name };
                    parser.declaration(0, context, oracle).map(|(_, end)| end)
                }
                Some(context) => parser.declaration(0, context, oracle).map(|(_, end)| end),
                None => parser.statement(0, oracle).map(|(_, end)| end),
            };
            assert_eq!(end, Ok(all.end), "{text}");
        });
    }
}

#[test]
fn c_declarations_parse() {
    let texts = [
        "typedef int A, *P, F(A);",
        "static count;",
        "main() {}",
        "int f(a, b) int a; register char *b; {}",
        "void (*signal(int, void (*)(int)))(int);",
        "void f(int n, int a[static restrict n], int b[*], int (T), ...);",
        "__extension__ extern int __attribute__((a)) *const __attribute__((b)) f(void) __asm__(\"g\" \"h\") __attribute__((c(1, 2), , const));",
        "struct __attribute__((packed)) S {} __attribute__((aligned(8))) s = {}, *p = &(struct S){};",
        "_Atomic(long unsigned) a; ",
        "_Alignas(T) _Thread_local __typeof__(a + 1) b[sizeof(struct { int c; })];",
        "_Static_assert(_Generic(a, T *: 1, enum E: 2, default: __builtin_offsetof(T, a.b[1])), \"\");",
    ];
    assert_each_parses(&texts, Language::C, Some(DeclarationContext::Namespace));
}

#[test]
fn cxx_declarations_parse() {
    let texts = [
        "template <class A, int N = (1 > 2), template <class> class... W, Small S, typename A::x V = 0> struct X final : A::template Y<N>, public virtual W<A>... {};",
        "template <class A = Vec<int>> requires Small<A> && (sizeof(A) > 1) auto f(A&&... a) noexcept(noexcept((a, ...))) -> decltype(auto) requires requires { a; } {}",
        "template <class A> using F = Vec<A(A::x < 1 ? 2 : 3)>;",
        "template <class R, class C, class... A> struct X<R (C::*)(A......) const && noexcept>;",
        "template <class A> explicit(a) Vec(A, A) -> Vec<A>;",
        "template <int N> constexpr int fact = N * fact<N - 1>;",
        "template <class A> concept C = __is_same(A, int) || requires (A a) {};",
        "extern template class Vec<int>;",
        "template bool operator< <int>(T, T);",
        "T::T() try : a(1), Vec<T>{2} {} catch (...) {}",
        "T::~T() = default;",
        "T::operator const U *() const {}",
        "T operator\"\"_x(const char *);",
        "void *operator new[](unsigned long) throw(T, U);",
        "inline namespace a::inline b __attribute__((c)) {}",
        "enum class [[a]] E : unsigned char {};",
        "using typename T::a, U::operator=;",
        "Small auto a = []<class A>(A b) mutable noexcept -> A {}, c = [&, d = 1, *this] {};",
        "auto &&[a, b] = c;",
    ];
    assert_each_parses(&texts, CXX20, Some(DeclarationContext::Namespace));
}

#[test]
fn members_parse() {
    let texts = [
        "explicit T(int a = Later<int, int>::b, T * = 0) noexcept(later);",
        "T (*callback)(int);",
        "virtual ~T() override = 0;",
        "int a : 3, : 0, b : 1 {1}, c = x<1, 2>(), d{};",
        "enum E : 2;",
        "friend class U;",
        "template <class A> friend void Vec<A>::f();",
        "operator bool() const & = delete;",
        "public:",
    ];
    assert_each_parses(&texts, CXX20, Some(DeclarationContext::Member { class_name: None }));
}

#[test]
fn statements_and_heads_parse() {
    let texts = [
        "if constexpr (T a = 1; U b{a})",
        "if (T(a))",
        "for (;;)",
        "for (T a, *b = &a; a; ++a, --b)",
        "for (T a; const auto &[b, c] : {1, 2})",
        "case a ? 1 : 2 ... 3:",
        "[[fallthrough]];",
        "goto *&&a;",
        "catch (const T &)",
        "return a ? throw : ::delete[] b;",
        "a->T::~T(), b.template operator()<T>(c...);",
        "asm volatile goto (\"\" :: [x] \"r\"(a) : \"memory\" : done);",
        "a = ({});",
    ];
    assert_each_parses(&texts, CXX20, None);
}

#[test]
fn a_declarator_hides_a_type_from_the_next() {
    with_parser("int T, a = sizeof(T);", Language::C, |parser, oracle, _| {
        let (declaration, _) = parser.declaration(0, DeclarationContext::Block, oracle).unwrap();
        assert!(format!("{declaration:?}").contains("Sizeof(Expression("));
    });
}

#[test]
fn a_member_of_a_class_template_waits_for_its_arguments() {
    let text = "template <class A> typename Vec<A>::type Vec<A>::f(type a) {} int next;";
    with_parser(text, CXX20, |parser, oracle, _| {
        let context = DeclarationContext::Namespace;
        let (outer, end) = parser.declaration(0, context, oracle).unwrap();
        let DeclarationKind::Template { inner, inner_start, .. } = outer.kind else { panic!() };
        assert!(matches!(inner.kind, DeclarationKind::OutOfLineMember { .. }));
        assert_eq!(parser.kind(end), TokenKind::KwInt);

        let (member, member_end) = parser.declaration(inner_start, context, oracle).unwrap();
        let DeclarationKind::Function(function) = member.kind else { panic!() };
        assert!(matches!(function.specifiers.type_specifier, TypeSpecifier::Named(_)));
        assert_eq!(member_end, end);
    });
}

fn error_of(text: &str) -> (u32, String) {
    let error = with_parser(text, CXX20, |parser, oracle, _| parser.statement(0, oracle).err());
    error.map(|error| (error.position, error.to_string())).unwrap_or_default()
}

#[test]
fn errors_say_what_is_missing_and_where() {
    for (text, position, message) in [
        ("a = ;", 2, "expected an expression before ';'"),
        ("a = else;", 2, "expected an expression before 'else'"),
        ("f(a b);", 3, "expected ')' before identifier"),
        ("return a }", 2, "expected ';' before '}'"),
        ("int 3;", 1, "expected a name before number"),
        ("long char a;", 0, "these type specifiers cannot be combined"),
        ("Vec<int a;", 3, "expected '>' before identifier"),
        ("a = {1, 2;", 2, "'{' is never closed"),
    ] {
        assert_eq!(error_of(text), (position, message.to_owned()), "{text}");
    }
}

#[test]
fn long_chains_parse_and_deep_nesting_is_refused() {
    let check = || {
        assert_eq!(error_of(&format!("a{};", " + a".repeat(50_000))).1, "");
        // Each level is first tried as a type, which must not double the work.
        assert_eq!(error_of(&format!("f({}1{});", "Vec<T(".repeat(60), ")>()".repeat(60))).1, "");
        for (open, close) in [("(", ")"), ("Vec<", ">"), ("T(", ")"), ("[a = ", "]{}")] {
            let (_, message) = error_of(&format!("{}1{};", open.repeat(1100), close.repeat(1100)));
            assert_eq!(message, "nesting is deeper than the limit of 1024 levels", "{open}");
        }
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_deferred_default_argument_ends_at_its_comma() {
    with_parser("T(), int b", CXX20, |parser, oracle, _| {
        assert_eq!(parser.expression(Span::new(0, 3), oracle).map(|expr| expr.span.end), Ok(3));
    });
}
