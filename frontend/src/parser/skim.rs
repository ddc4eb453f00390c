//! Tells from its tokens alone what a declaration declares, so that parsing it can wait until that
//! name is needed. Any form that could declare more than one name, or another one, gives `None`.

use super::Parser;
use super::terminal::is_type_word;
use crate::syntax::{OverloadedOperator, UnqualifiedName};
use crate::{Symbol, TokenKind::*};

/// The outline of a declaration.
#[derive(Clone, Copy, Debug)]
pub struct Skim<'s> {
    pub subject: Subject<'s>,
    /// The position after the declaration.
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub enum Subject<'s> {
    /// A static assertion or an `extern template`.
    Nothing,
    /// A function that is not virtual, a friend, defaulted or a special member, or such a template.
    Function(UnqualifiedName<'s>),
    /// A class, variable, alias, concept, using-declaration or deduction guide.
    Other(Symbol),
    /// Something with a qualified name, which starts with this identifier.
    MemberOf(Symbol),
}

/// A possibly qualified name among the tokens.
struct Path<'s> {
    first: Option<Symbol>,
    last: UnqualifiedName<'s>,
    /// The last two parts are the same, as in a constructor's name, or the last is a destructor's.
    needs_no_type: bool,
    end: u32,
}

impl<'s> Parser<'s> {
    pub fn skim(&self, start: u32) -> Option<Skim<'s>> {
        let mut position = start + u32::from(self.kind(start) == KwExtension);
        let mut is_template = false;
        while (self.kind(position), self.kind(position + 1)) == (KwTemplate, Less) {
            position = self.template_head_end(position + 1)?;
            is_template = true;
        }
        let (subject, end) = match (self.kind(position), self.kind(position + 1)) {
            (KwStaticAssert, _) | (KwExtern, KwTemplate) => {
                (Subject::Nothing, self.after_semicolon(position, true)?)
            }
            (KwConcept | KwUsing, Identifier) if self.kind(position + 2) != ColonColon => {
                (Subject::Other(self.symbol(position + 1)), self.after_semicolon(position, true)?)
            }
            (KwUsing, Identifier | ColonColon) => {
                let end = self.after_semicolon(position, false)?;
                let is_plain = (self.kind(end - 3), self.kind(end - 2)) == (ColonColon, Identifier);
                (is_plain.then(|| Subject::Other(self.symbol(end - 2)))?, end)
            }
            (KwStruct | KwClass | KwUnion, _) if self.language.is_cxx() => {
                self.skim_class(position + 1)?
            }
            _ => self.skim_declarator(position, is_template)?,
        };
        Some(Skim { subject, end })
    }

    /// Gives the hint that parsing a member template would have given.
    pub fn note_member_template(&self, name: Symbol) {
        self.member_templates.borrow_mut().insert(name);
    }

    fn symbol(&self, position: u32) -> Symbol {
        self.tokens[position as usize].symbol
    }

    fn template_head_end(&self, open: u32) -> Option<u32> {
        self.scan_angles(open, |kind| kind == LBrace)
    }

    fn after_semicolon(&self, mut position: u32, allows_commas: bool) -> Option<u32> {
        loop {
            match self.kind(position) {
                Semicolon => return Some(position + 1),
                Eof | RBrace => return None,
                Comma if !allows_commas => return None,
                _ => position = self.skip_balanced(position),
            }
        }
    }

    fn skip_attributes(&self, mut position: u32) -> u32 {
        loop {
            position = match (self.kind(position), self.kind(position + 1)) {
                (KwAttribute | KwAlignas | KwAsm, LParen) => self.skip_balanced(position + 1),
                (LBracket, LBracket) => self.skip_balanced(position),
                _ => return position,
            };
        }
    }

    fn skim_class(&self, after_key: u32) -> Option<(Subject<'s>, u32)> {
        let path = self.skim_path(self.skip_attributes(after_key))?;
        let UnqualifiedName::Identifier(name) = path.last else { return None };
        let mut position = path.end;
        if self.kind(position) == Identifier && self.symbol(position) == crate::sym::kw_final {
            position += 1;
        }
        let end = match self.kind(position) {
            Semicolon => position + 1,
            Colon | LBrace => {
                while !matches!(self.kind(position), LBrace | Semicolon | Eof) {
                    position = self.skip_balanced(position);
                }
                let after_body = self.matching_bracket(position)? + 1;
                (self.kind(after_body) == Semicolon).then_some(after_body + 1)?
            }
            _ => return None,
        };
        Some((path.first.map_or(Subject::Other(name), Subject::MemberOf), end))
    }

    fn skim_declarator(&self, start: u32, is_template: bool) -> Option<(Subject<'s>, u32)> {
        let mut position = start;
        let mut has_type = false;
        loop {
            position = self.skip_attributes(position);
            match self.kind(position) {
                KwTypedef | KwExtern | KwStatic | KwInline | KwConstexpr | KwConsteval
                | KwConst | KwVolatile | KwRestrict | KwTypename | KwExtension | KwNoreturn
                | Star | Amp | AmpAmp => position += 1,
                KwDecltype if self.kind(position + 1) == LParen => {
                    (position, has_type) = (self.skip_balanced(position + 1), true);
                    if self.kind(position) == ColonColon {
                        return None;
                    }
                }
                kind if kind == KwAuto || is_type_word(kind) => {
                    (position, has_type) = (position + 1, true)
                }
                _ => {
                    let path = self.skim_path(position)?;
                    position = self.skip_attributes(path.end);
                    let (subject, end) = match self.kind(position) {
                        LParen => self.skim_function(&path, has_type, position, is_template)?,
                        Semicolon | Equal | LBrace | LBracket if has_type => {
                            let UnqualifiedName::Identifier(name) = path.last else { return None };
                            (Subject::Other(name), self.after_semicolon(position, is_template)?)
                        }
                        _ if has_type => return None,
                        _ => {
                            has_type = true;
                            continue;
                        }
                    };
                    return Some((path.first.map_or(subject, Subject::MemberOf), end));
                }
            }
        }
    }

    fn skim_function(
        &self,
        path: &Path<'s>,
        has_type: bool,
        open: u32,
        is_template: bool,
    ) -> Option<(Subject<'s>, u32)> {
        let close = self.matching_bracket(open)?;
        // `struct s *` among the parameters may be what declares `s`.
        if (open..close).any(|inner| matches!(self.kind(inner), KwStruct | KwClass | KwUnion)) {
            return None;
        }
        let subject = match (path.last, self.kind(close + 1)) {
            _ if has_type || path.needs_no_type => Subject::Function(path.last),
            (UnqualifiedName::Identifier(class), Arrow) if is_template => Subject::Other(class),
            _ => return None,
        };
        let mut position = close + 1;
        loop {
            position = self.skip_attributes(position);
            match (self.kind(position), self.kind(position + 1)) {
                (Semicolon, _) => return Some((subject, position + 1)),
                (LBrace, _) => return Some((subject, self.matching_bracket(position)? + 1)),
                (Equal, KwDelete) => position += 2,
                (KwNoexcept | KwThrow, LParen) => position = self.skip_balanced(position + 1),
                (KwConst | KwVolatile | Amp | AmpAmp | KwNoexcept, _) => position += 1,
                (Arrow | KwRequires | Colon, _) if is_template => {
                    return Some((subject, self.skip_declaration(open)));
                }
                _ => return None,
            }
        }
    }

    fn skim_path(&self, start: u32) -> Option<Path<'s>> {
        let mut position = start;
        let (mut first, mut previous) = (None, None);
        if self.kind(position) == ColonColon {
            return None;
        }
        loop {
            position += u32::from(previous.is_some() && self.kind(position) == KwTemplate);
            let (last, mut end) = match self.kind(position) {
                Identifier => (UnqualifiedName::Identifier(self.symbol(position)), position + 1),
                Tilde if previous.is_some() && self.kind(position + 1) == Identifier => {
                    (UnqualifiedName::Destructor(self.symbol(position + 1)), position + 2)
                }
                KwOperator => self.skim_operator(position + 1)?,
                _ => return None,
            };
            if self.kind(end) == Less {
                end = self.angle_end(end)?;
            }
            match last {
                UnqualifiedName::Identifier(name) if self.kind(end) == ColonColon => {
                    (first, previous) = (first.or(Some(name)), Some(name));
                    position = end + 1;
                }
                _ => {
                    let needs_no_type = match last {
                        UnqualifiedName::Identifier(name) => previous == Some(name),
                        other => matches!(other, UnqualifiedName::Destructor(_)),
                    };
                    return Some(Path { first, last, needs_no_type, end });
                }
            }
        }
    }

    /// Assignment, allocation and conversion functions are left out: sema looks for them unasked.
    fn skim_operator(&self, position: u32) -> Option<(UnqualifiedName<'s>, u32)> {
        use OverloadedOperator::*;
        if (self.kind(position), self.kind(position + 1)) == (StringLiteral, LParen) {
            let (_, suffix) = self.interner.text(self.symbol(position)).rsplit_once('"')?;
            let name = UnqualifiedName::LiteralOperator(self.interner.intern(suffix));
            return Some((name, position + 1));
        }
        let (operator, length) = self.operator_at(position)?;
        let can_wait = matches!(
            operator,
            Binary(_)
                | CompoundAssign(_)
                | Call
                | Subscript
                | Increment
                | Decrement
                | OverloadedOperator::Arrow
        );
        can_wait.then_some((UnqualifiedName::Operator(operator), position + length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Interner, Language, Standard, preprocess_text};

    /// What is declared, provided that the declaration takes all of `text`.
    fn subject(text: &str) -> String {
        let (interner, arena) = (Interner::new(), bumpalo::Bump::new());
        let language = Language::new(Standard::Cxx20, true);
        let source = preprocess_text(&format!("{text} int next;"), language, &interner);
        let parser = Parser::new(&source.tokens, &interner, language, &arena);
        let Some(skim) = parser.skim(0) else { return "unknown".into() };
        assert_eq!(skim.end as usize, source.tokens.len() - 4, "{text}");
        match skim.subject {
            Subject::Nothing => "nothing".into(),
            Subject::Function(UnqualifiedName::Identifier(name)) => {
                format!("{}()", interner.text(name))
            }
            Subject::Function(_) => "operator".into(),
            Subject::Other(name) => interner.text(name).into(),
            Subject::MemberOf(name) => format!("{}::", interner.text(name)),
        }
    }

    #[test]
    fn finds_the_one_name_that_is_declared() {
        for (text, expected) in [
            ("extern char *f(const char *) noexcept(true) __attribute__((pure));", "f()"),
            ("template<class T, bool = (1 < 2)> typename A<T>::type f(T) { return 1; }", "f()"),
            ("template<class T> auto f(T t) -> decltype(t.x) { return t.x; }", "f()"),
            ("template<class T> bool operator<(A<T>, A<T>) { return 0; }", "operator"),
            ("template<class T> struct A<T *> : B<T, 1>, C {};", "A"),
            ("template<class T> A<T>::A(int) : a(1), b{2} {}", "A::"),
            ("template<class T> A(T) -> A<T>;", "A"),
            ("template<class T> inline constexpr bool v = B<T, T>::value;", "v"),
            ("typedef A<int, char> B;", "B"),
            ("using ::f;", "f"),
            ("extern template class A<char>;", "nothing"),
        ] {
            assert_eq!(subject(text), expected, "{text}");
        }
    }

    #[test]
    fn gives_up_where_more_or_another_name_could_be_declared() {
        for text in [
            "int a = 1, b;",
            "int f(), g();",
            "T (max)(int);",
            "typedef T (*handler)(int);",
            "struct A {} a;",
            "struct A {} inline constexpr a{};",
            "enum E { e };",
            "int f(struct tm *);",
            "virtual void f();",
            "void f() override;",
            "bool operator==(const A &) const = default;",
            "using namespace n;",
        ] {
            assert_eq!(subject(text), "unknown", "{text}");
        }
    }
}
