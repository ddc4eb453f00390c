mod case;
mod categories;

use case::{CASES, Style};
use categories::{CATEGORIES, categories};
use cvet_frontend::{FileId, Symbol};
use cvet_matchers::inspect::text::word_counts;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds names that do not follow the project's conventions.

It reports nothing until an option is set. Each option starts with a category, as in
`ClassCase = \"CamelCase\"` or `PrivateMemberSuffix = \"_\"`. The most specific category that has an
option governs a name:

- `Namespace`, `InlineNamespace`, `Typedef`, `TypeAlias`, `MacroDefinition`
- `Class`, `AbstractClass`, `Struct`, `Union`, `Enum`, `EnumConstant`, `ScopedEnumConstant`
- `Variable`, `Constant`, `ConstexprVariable`, `ClassMember`, `ClassConstant`, `StaticVariable`, `StaticConstant`
- `Local` and `Global`, each with `Variable`, `Constant`, `Pointer` or `ConstantPointer`
- `Member`, and `Constant`, `Private`, `Protected` or `Public` with `Member`
- `Parameter`, and `Constant`, `Pointer` or `ConstantPointer` with `Parameter`
- `Function`, `GlobalFunction`, `ConstexprFunction`
- `Method`, and `Constexpr`, `Virtual`, `Class`, `Private`, `Protected` or `Public` with `Method`

A name that the body of a macro uses is left alone. The fix renames local variables and parameters
safely, and unsafely whatever else the main file declares. Unlike clang-tidy, cvet does not rename
what a header declares, since it cannot know every file that includes it.
";

pub(crate) const LINT: Builtin = Builtin {
    sees_instantiations: true,
    options: &[
        LintOption::new(
            "*Case",
            Form::Choice(CASES),
            "",
            "`lower_case`, `UPPER_CASE`, `camelBack`, `CamelCase`, `Camel_Snake_Case`, `camel_Snake_Back`, \
             `Leading_upper_snake_case` or `aNy_CasE`.",
        )
        .for_each_of(CATEGORIES),
        LintOption::new("*Prefix", Form::Text, "", "What the name starts with.").for_each_of(CATEGORIES),
        LintOption::new("*Suffix", Form::Text, "", "What the name ends with.").for_each_of(CATEGORIES),
        LintOption::new("*IgnoredRegexp", Form::WholePatterns, "", "Names that match in full are left alone.").for_each_of(CATEGORIES),
    ],
    ..Builtin::new("readability-identifier-naming", PAGE, || Box::new(IdentifierNaming::default()))
};

#[derive(Default)]
struct IdentifierNaming {
    declarations: Vec<DeclId>,
}

impl LintCheck for IdentifierNaming {
    fn matcher(&self) -> Matcher {
        named_decl(&[unless(is_implicit())])
    }

    fn check(&mut self, _: &Tree, found: &Match, _: &mut LintContext) {
        self.declarations.extend(found.root().decl());
    }

    fn finish(&mut self, tree: &Tree, context: &mut LintContext) {
        let options = context.options.clone();
        let styles: FxHashMap<_, _> = CATEGORIES
            .iter()
            .filter_map(|&category| {
                let [case, prefix, suffix] =
                    ["Case", "Prefix", "Suffix"].map(|it| options.text(&format!("{category}{it}")));
                ([case, prefix, suffix] != [""; 3])
                    .then_some((category, Style { case, prefix, suffix }))
            })
            .collect();
        if styles.is_empty() {
            return;
        }
        let suggestion = |name: &str, categories: &[&'static str]| {
            let (category, style) = categories.iter().find_map(|it| styles.get_key_value(it))?;
            let better =
                (!style.accepts(name)).then(|| style.apply(name)).filter(|it| it != name)?;
            let is_ignored = options.matches(&format!("{category}IgnoredRegexp"), name);
            let kind = Style { case: "lower_case", prefix: "", suffix: "" }
                .apply(category)
                .replace('_', " ");
            (!is_ignored)
                .then(|| (format!("the {kind} '{name}' should be called '{better}'"), better))
        };
        let names = Names::new(tree, &self.declarations);
        for &id in &self.declarations {
            let decl = &tree[id];
            let Some(symbol) = decl.name.identifier().filter(|_| decl.first.is_none()) else {
                continue;
            };
            if let Some((message, better)) =
                suggestion(tree.ast.text(symbol), &categories(tree, id))
                && !names.is_used_by_macro(id)
            {
                let is_local =
                    tree.ast.variable(id).is_some() && tree.enclosing_function(id).is_some();
                let edits = if is_local {
                    rename_local(tree, id, &better)
                } else {
                    names.rename(id, symbol, &better)
                };
                let finding = context.report(names.first_mention(id), message);
                finding.fix(
                    safe_if(is_local),
                    "Rename it",
                    edits.filter(|_| tree.is_available_name(&better)),
                );
            }
        }
        for definition in tree.source.macros.iter().filter(|it| tree.is_written_macro(it)) {
            let name = tree.ast.text(definition.name);
            if let Some((message, _)) = suggestion(name, &["MacroDefinition"])
                && !names.nested_macros.contains(&definition.name)
            {
                let position = tree.source.sources.position(definition.name_loc);
                let range = FileRange {
                    file: position.file,
                    start: position.offset,
                    end: position.offset + name.len() as u32,
                };
                context.report(range, message);
            }
        }
    }
}

/// Where each identifier of the translation unit occurs.
struct Names<'a> {
    tree: &'a Tree<'a>,
    tokens: FxHashMap<Symbol, Vec<u32>>,
    /// How many different things are declared under each name.
    entities: FxHashMap<Symbol, FxHashSet<u32>>,
    /// How many classes have each name.
    classes: FxHashMap<Symbol, usize>,
    /// The macros that were expanded from the body of another.
    nested_macros: FxHashSet<Symbol>,
    in_main_file: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(tree: &'a Tree<'a>, declarations: &[DeclId]) -> Self {
        let sources = &tree.source.sources;
        let mut tokens = FxHashMap::<_, Vec<_>>::default();
        for (index, token) in
            tree.source.tokens.iter().enumerate().filter(|it| it.1.kind == TokenKind::Identifier)
        {
            tokens.entry(token.symbol).or_default().push(index as u32);
        }
        let mut entities = FxHashMap::<_, FxHashSet<_>>::default();
        let mut classes = FxHashMap::default();
        for &id in declarations.iter().filter(|&&it| !matches!(tree[it].kind, DeclKind::Forward(_)))
        {
            let Some(symbol) = tree[id].name.identifier() else { continue };
            if entities
                .entry(symbol)
                .or_default()
                .insert(tree[tree.ast.first_declaration(id)].name_token)
                && tree.ast.record(id).is_some()
            {
                *classes.entry(symbol).or_default() += 1;
            }
        }
        let nested = sources.invocations().filter(|it| sources.is_in_macro_body(it.1));
        let nested_macros = nested.map(|it| it.0).collect();
        let in_main_file = word_counts(sources.text(FileId::MAIN));
        Names { tree, tokens, entities, classes, nested_macros, in_main_file }
    }

    /// A class may be declared by a mention before its definition.
    fn first_mention(&self, id: DeclId) -> u32 {
        let (tree, own) = (self.tree, self.tree[id].name_token);
        let is_unique =
            |it: &Symbol| tree.ast.record(id).is_some() && self.classes.get(it) == Some(&1);
        let tokens =
            tree[id].name.identifier().filter(is_unique).and_then(|it| self.tokens.get(&it));
        let is_tag = |&token: &u32| {
            matches!(
                tree.token_kind(token.saturating_sub(1)),
                TokenKind::KwStruct | TokenKind::KwClass | TokenKind::KwUnion
            ) && !tree.source.sources.is_in_system_header(tree.token(token).loc)
        };
        tokens.into_iter().flatten().copied().find(is_tag).unwrap_or(own)
    }

    fn is_used_by_macro(&self, id: DeclId) -> bool {
        let tree = self.tree;
        let is_in_body = |token: u32| tree.source.sources.is_in_macro_body(tree.token(token).loc);
        let is_type = matches!(
            tree[id].kind,
            DeclKind::Record(_) | DeclKind::Enum(_) | DeclKind::Typedef { .. }
        );
        let mentions =
            tree[id].name.identifier().filter(|_| is_type).and_then(|it| self.tokens.get(&it));
        let uses = tree.references(id).iter().map(|&it| tree[it].span.end.saturating_sub(1));
        uses.chain(mentions.into_iter().flatten().copied())
            .chain([tree[id].name_token])
            .any(is_in_body)
    }

    /// Renames every token that is spelled so, if nothing else has that name or the new one.
    fn rename(&self, id: DeclId, old: Symbol, new: &str) -> Option<Edits> {
        let tree = self.tree;
        let tokens = self.tokens.get(&old)?;
        let places: FxHashSet<_> = tokens.iter().map(|&it| tree.position(it)).collect();
        let is_shared = matches!(tree.kind(id.into()), Kind::FunctionDecl | Kind::VarDecl)
            && tree.has_external_linkage(id);
        let is_contained = !is_shared
            && self.entities.get(&old)?.len() == 1
            && !self.tokens.contains_key(&tree.ast.interner.intern(new))
            && places.iter().all(|it| it.file == FileId::MAIN)
            && self.in_main_file.get(tree.ast.text(old)) == Some(&places.len());
        is_contained.then(|| tokens.iter().map(|&it| tree.replace(it, new)).collect())
    }
}

fn rename_local(tree: &Tree, id: DeclId, new: &str) -> Option<Edits> {
    let function = tree.ancestors(id).filter(|&it| tree.function(it).is_some()).last()?;
    let whole =
        tree.span(function).to(tree.body(function).map_or(tree.span(function), |it| tree[it].span));
    let block =
        tree.ancestors(id).find(|&it| it.stmt().is_some() && tree.kind(it) != Kind::DeclStmt);
    let scope = Span::new(tree[id].name_token, block.map_or(whole, |it| tree.span(it)).end);
    // Two names that are renamed in the same round must not meet either.
    let old = tree.decl_name(id);
    let is_rival = |it: u32| {
        tree.token_kind(it) == TokenKind::Identifier
            && !matches!(tree.token_kind(it.saturating_sub(1)), TokenKind::Dot | TokenKind::Arrow)
            && (tree.spelling(it) == new
                || tree.spelling(it) != old
                    && folded(tree.spelling(it)).eq(folded(&old))
                    && is_local_name(tree, function, it))
    };
    // A file that is included in the function may be included in others too.
    let is_included = tree.position(scope.start).file != tree.position(whole.start).file;
    if is_included || (whole.start..whole.end).any(is_rival) || !tree.sees_every_use(id, scope) {
        return None;
    }
    let uses = tree
        .references(id)
        .iter()
        .map(|&it| tree[it].span.end - 1)
        .filter(|&it| tree.spelling(it) == old);
    Some(uses.chain([scope.start]).map(|token| tree.replace(token, new)).collect())
}

fn folded(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().filter(|&it| it != b'_').map(|it| it.to_ascii_lowercase())
}

fn is_local_name(tree: &Tree, function: Node, token: u32) -> bool {
    tree.subtree(function)
        .filter_map(Node::decl)
        .any(|it| tree[it].name_token == token && tree.ast.variable(it).is_some())
}
