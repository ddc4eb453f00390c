//! The macros that the preprocessor computes.

use std::path::Path;

use super::substitute::push_escaped;
use super::{Preprocessor, features};
use crate::builtins;
use crate::{DiagnosticKind, FileId, Language, Token, TokenKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Builtin {
    Line,
    File,
    FileName,
    BaseFile,
    Counter,
    IncludeLevel,
    /// A date or time of the right length. It is fixed so that results never depend on the clock.
    Clock(&'static str),
    /// `_Pragma` counts as defined, but acts only when it reaches the output.
    Pragma,
    Has(Query),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Query {
    Include,
    IncludeNext,
    Builtin,
    Attribute,
    StandardAttribute,
    Embed,
    Feature,
    Extension,
    Identifier,
    Warning,
    TargetArchitecture,
    TargetSystem,
    /// About what cvet never has, such as modules.
    Never,
}

const NEWER_QUERIES: &[(&str, Query)] =
    &[("__has_feature", Query::Feature), ("__has_extension", Query::Extension)];

const CLANG_QUERIES: &[(&str, Query)] = &[
    ("__building_module", Query::Never),
    ("__has_constexpr_builtin", Query::Builtin),
    ("__has_declspec_attribute", Query::Never),
    ("__has_warning", Query::Warning),
    ("__is_identifier", Query::Identifier),
    ("__is_target_arch", Query::TargetArchitecture),
    ("__is_target_environment", Query::Never),
    ("__is_target_os", Query::TargetSystem),
    ("__is_target_variant_environment", Query::Never),
    ("__is_target_variant_os", Query::Never),
    ("__is_target_vendor", Query::TargetSystem),
];

impl Builtin {
    pub fn all(language: Language) -> impl Iterator<Item = (&'static str, Self)> {
        let groups: [(bool, &[(&str, Query)]); 5] = [
            (language.is_c(), &[("__has_c_attribute", Query::StandardAttribute)]),
            (
                language.is_cxx() || !language.is_clang(),
                &[("__has_cpp_attribute", Query::Attribute)],
            ),
            (language.is_clang_or_gcc(14), NEWER_QUERIES),
            (language.is_clang_or_gcc(15), &[("__has_embed", Query::Embed)]),
            (language.is_clang(), CLANG_QUERIES),
        ];
        let optional = groups.into_iter().filter(|group| group.0).flat_map(|group| group.1);
        [
            ("__LINE__", Self::Line),
            ("__FILE__", Self::File),
            ("__FILE_NAME__", Self::FileName),
            ("__BASE_FILE__", Self::BaseFile),
            ("__COUNTER__", Self::Counter),
            ("__INCLUDE_LEVEL__", Self::IncludeLevel),
            ("__DATE__", Self::Clock("\"Jan  1 1970\"")),
            ("__TIME__", Self::Clock("\"00:00:00\"")),
            ("__TIMESTAMP__", Self::Clock("\"Thu Jan  1 00:00:00 1970\"")),
            ("_Pragma", Self::Pragma),
            ("__has_include", Self::Has(Query::Include)),
            ("__has_include_next", Self::Has(Query::IncludeNext)),
            ("__has_builtin", Self::Has(Query::Builtin)),
            ("__has_attribute", Self::Has(Query::Attribute)),
        ]
        .into_iter()
        .chain(optional.map(|&(name, query)| (name, Self::Has(query))))
    }
}

impl Preprocessor<'_> {
    pub(super) fn expand_builtin(&mut self, builtin: Builtin, name: Token) -> Token {
        let number = |value: i64| (TokenKind::Number, value.to_string());
        let string = |text: &str| (TokenKind::StringLiteral, text.to_owned());
        let file = self.frame.file;
        let (kind, text) = match builtin {
            Builtin::Pragma => return name,
            Builtin::Line => {
                let sources = &self.output.sources;
                let position = sources.position(sources.expansion_loc(name.loc));
                let line = sources.source(position.file).line(position.offset);
                number(i64::from(line) + self.frame.line_shift)
            }
            Builtin::File => match self.frame.presumed_name {
                Some(literal) => string(self.text(literal)),
                None => string(&self.quote_path(&file.path)),
            },
            Builtin::FileName => {
                string(&self.quote_path(file.path.file_name().unwrap_or_default().as_ref()))
            }
            Builtin::BaseFile => string(&self.quote_path(self.output.sources.path(FileId::MAIN))),
            Builtin::Counter => {
                self.counter += 1;
                number(i64::from(self.counter) - 1)
            }
            Builtin::IncludeLevel => number(self.include_depth() as i64),
            Builtin::Clock(text) => string(text),
            Builtin::Has(query) => number(self.answer(query, name).unwrap_or(0).into()),
        };
        let sources = &mut self.output.sources;
        let invocation = sources.add_invocation(name.symbol, name.loc, name.loc);
        let loc = sources.add_expanded_token(invocation, name.loc, false);
        Token { kind, symbol: self.interner.intern(&text), loc, ..name }
    }

    /// Paths are relative to the working folder, so that a moved checkout gives the same tokens.
    fn quote_path(&self, path: &Path) -> String {
        let path = path.strip_prefix(&self.options.working_folder).unwrap_or(path);
        let mut literal = String::from('"');
        push_escaped(&mut literal, &path.to_string_lossy());
        literal + "\""
    }

    fn is_identifier(&self, token: Token) -> bool {
        use builtins::Builtin::{Trait, Transform};
        let builtin = builtins::Builtin::named(self.text(token.symbol));
        self.keywords.resolve(token).kind == TokenKind::Identifier
            && !matches!(builtin, Some(Trait | Transform(_)))
    }

    fn answer(&mut self, query: Query, name: Token) -> Option<u32> {
        if !self.is_at(TokenKind::LParen) {
            self.report(name.loc, DiagnosticKind::Expected("'(' and an operand"));
            return None;
        }
        let written = self.read_arguments(name, 1)?.tokens;
        let operand = match query {
            Query::Identifier | Query::TargetSystem | Query::TargetArchitecture => written,
            _ => self.expand_all(&written).0,
        };
        let (language, target) = (self.options.language, &self.options.target);
        let words = operand.iter().filter(|token| token.kind == TokenKind::Identifier);
        let words: Vec<&str> = words.map(|word| self.text(word.symbol)).collect();
        match (query, words.as_slice()) {
            (Query::Include | Query::IncludeNext, _) => {
                let header = self.header_name(&operand, name.loc)?;
                Some(self.has_header(header, query == Query::IncludeNext).into())
            }
            (Query::Embed, _) => self.has_embed(&operand, name.loc),
            (Query::Never, _) => Some(0),
            // The answer only ever guards a pragma.
            (Query::Warning, _) => Some(1),
            (Query::Identifier, _) => {
                Some(matches!(operand[..], [only] if self.is_identifier(only)).into())
            }
            (Query::TargetArchitecture, [word]) => {
                Some(features::is_target_architecture(word, target).into())
            }
            (Query::TargetSystem, [word]) => Some(features::is_target_system(word, target).into()),
            (Query::Feature | Query::Extension, [word])
                if let Some(name) = features::feature_macro(word) =>
            {
                Some(self.macros.lookup(self.interner.intern(name)).is_some().into())
            }
            (Query::Feature, [word]) => Some(features::has_feature(word, language).into()),
            (Query::Extension, [word]) => Some(features::has_extension(word, language).into()),
            // The date tells libraries that these take every form of the operators.
            (Query::Builtin, [word @ ("__builtin_operator_new" | "__builtin_operator_delete")]) => {
                builtins::Builtin::is_offered(word, language).then_some(201802)
            }
            (Query::Builtin, [word]) => Some(builtins::Builtin::is_offered(word, language).into()),
            (Query::StandardAttribute, [word]) => features::standard_attribute(word, language),
            (Query::Attribute, [word]) => features::standard_attribute(word, language)
                .or_else(|| Some(features::has_gnu_attribute(word, language).into())),
            (Query::Attribute | Query::StandardAttribute, [scope, word]) => {
                Some(features::has_scoped_attribute(scope, word, language).into())
            }
            _ => {
                self.report(name.loc, DiagnosticKind::Expected("an identifier"));
                None
            }
        }
    }
}
