//! Types and names as text, in the form that Clang prints.

use cvet_frontend::Standard;

use super::*;

/// Recursive templates can nest types whose full names are exponentially long.
const MAX_ARGUMENT_DEPTH: u32 = 8;

impl Ast {
    /// An outermost typedef is kept. Pass `ty.canonical()` to see through it.
    pub fn type_name(&self, ty: Type) -> String {
        self.printer().declare(ty, String::new())
    }

    /// A declaration of `name` with this type, such as `int (*name)[3]`.
    pub fn declaration_text(&self, ty: Type, name: &str) -> String {
        self.printer().declare(ty, name.to_owned())
    }

    /// Without scope or template arguments, and empty for what has no name.
    pub fn name_of(&self, id: DeclId) -> String {
        let class = || self[id].parent.map(|parent| self.name_of(parent)).unwrap_or_default();
        match self[id].name {
            DeclName::Constructor => class(),
            DeclName::Destructor => format!("~{}", class()),
            DeclName::Conversion => match self.function_type(id) {
                Some(function) => format!("operator {}", self.type_name(function.result)),
                None => "operator".to_owned(),
            },
            name => self.name_text(name),
        }
    }

    /// A name apart from any declaration, as error messages need it.
    pub fn name_text(&self, name: DeclName) -> String {
        match name {
            DeclName::Anonymous => String::new(),
            DeclName::Identifier(symbol) => self.text(symbol).to_owned(),
            DeclName::Constructor => "constructor".to_owned(),
            DeclName::Destructor => "destructor".to_owned(),
            DeclName::Conversion => "conversion function".to_owned(),
            DeclName::LiteralOperator(suffix) => format!("operator\"\"{}", self.text(suffix)),
            DeclName::Operator(operator) => {
                let spelling = operator.spelling();
                let space = if spelling.starts_with(char::is_alphabetic) { " " } else { "" };
                format!("operator{space}{spelling}")
            }
        }
    }

    /// Such as `std::vector<int, std::allocator<int>>::size`. Inline namespaces, unscoped enums and
    /// the entity's own template arguments are left out.
    pub fn qualified_name(&self, id: DeclId) -> String {
        self.printer().scope(id) + &self.name_of(id)
    }

    /// `qualified_name` with no template arguments at all, such as `std::vector::size`.
    pub fn qualified_template_name(&self, id: DeclId) -> String {
        Printer { ast: self, depth: None }.scope(id) + &self.name_of(id)
    }

    /// With the parentheses and the qualifiers after them.
    pub(crate) fn parameters_text(&self, function: FunctionType) -> String {
        self.printer().parameters(function)
    }

    /// With the angle brackets.
    pub fn arguments_text(&self, arguments: ArgumentList) -> String {
        self.printer().arguments(arguments)
    }

    fn printer(&self) -> Printer<'_> {
        Printer { ast: self, depth: Some(0) }
    }
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    ast: &'a Ast,
    /// How many argument lists are open; `None` leaves them all out.
    depth: Option<u32>,
}

impl Printer<'_> {
    /// Wraps a declarator in `ty`, from the inside out.
    fn declare(self, ty: Type, declarator: String) -> String {
        let ast = self.ast;
        if let Some(typedef) = ty.alias()
            && ty.qualifiers.contains(ast.type_of(typedef).qualifiers)
        {
            let added = ty.qualifiers - ast.type_of(typedef).qualifiers;
            return self.specifiers(
                added,
                self.scope(typedef) + &ast.name_of(typedef),
                &declarator,
            );
        }
        let name = match ast.kind(ty) {
            TypeKind::Pointer(pointee) => return self.indirect(ty, "*", pointee, &declarator),
            TypeKind::LValueReference(to) => return self.indirect(ty, "&", to, &declarator),
            TypeKind::RValueReference(to) => return self.indirect(ty, "&&", to, &declarator),
            TypeKind::MemberPointer { class, pointee } => {
                return self.indirect(ty, &(self.name(class) + "::*"), pointee, &declarator);
            }
            TypeKind::Array { element, length } => {
                let bound = match length {
                    ArrayLength::Fixed(length) => length.to_string(),
                    ArrayLength::Unknown => String::new(),
                    ArrayLength::Variable(_) | ArrayLength::Dependent(_) => "*".to_owned(),
                };
                return self.declare(element.with(ty.qualifiers), format!("{declarator}[{bound}]"));
            }
            TypeKind::Function(function) => {
                return self.declare(function.result, declarator + &self.parameters(function));
            }
            TypeKind::Error => "<error>".to_owned(),
            TypeKind::Void => "void".to_owned(),
            TypeKind::NullPtr => "std::nullptr_t".to_owned(),
            TypeKind::Int(IntKind::Bool)
                if ast.language.is_c() && !ast.language.at_least(Standard::C23) =>
            {
                "_Bool".to_owned()
            }
            TypeKind::Int(kind @ IntKind::BitPrecise { width, .. }) => {
                format!("{}({width})", kind.spelling())
            }
            TypeKind::Int(kind) => kind.spelling().to_owned(),
            TypeKind::Float(kind) => kind.spelling().to_owned(),
            TypeKind::Complex(part) => format!("_Complex {}", self.name(part)),
            TypeKind::Vector { element, count, .. } => {
                let element = self.name(element);
                format!("__attribute__((__vector_size__({count} * sizeof({element})))) {element}")
            }
            TypeKind::Record(tag) | TypeKind::Enum(tag) => self.tag(tag),
            TypeKind::Unresolved => "<overloaded function type>".to_owned(),
            TypeKind::Placeholder(Placeholder::Auto) => "auto".to_owned(),
            TypeKind::Placeholder(Placeholder::DecltypeAuto) => "decltype(auto)".to_owned(),
            TypeKind::Placeholder(Placeholder::Class(template)) => ast.qualified_name(template),
            TypeKind::Parameter { index, .. } => format!("type-parameter-{index}"),
            TypeKind::Specialization { template, arguments } => {
                self.argument_names(template).concat() + &self.arguments(arguments)
            }
            TypeKind::Expansion(pattern) => self.argument_names(pattern).concat() + "...",
            TypeKind::Dependent(_) | TypeKind::VectorPattern { .. } => {
                "<dependent type>".to_owned()
            }
        };
        self.specifiers(ty.qualifiers, name, &declarator)
    }

    fn name(self, ty: Type) -> String {
        self.declare(ty, String::new())
    }

    fn qualifier_words(self, qualifiers: Qualifiers) -> Vec<&'static str> {
        let restrict = if self.ast.language.is_c() { "restrict" } else { "__restrict" };
        let words = [
            (Qualifiers::CONST, "const"),
            (Qualifiers::VOLATILE, "volatile"),
            (Qualifiers::RESTRICT, restrict),
            (Qualifiers::ATOMIC, "_Atomic"),
        ];
        words.iter().filter(|(flag, _)| qualifiers.contains(*flag)).map(|&(_, word)| word).collect()
    }

    fn specifiers(self, qualifiers: Qualifiers, name: String, declarator: &str) -> String {
        let mut words: Vec<&str> = self.qualifier_words(qualifiers);
        words.push(&name);
        let space = if declarator.is_empty() || declarator.starts_with('[') { "" } else { " " };
        format!("{}{space}{declarator}", words.join(" "))
    }

    fn indirect(self, ty: Type, sign: &str, target: Type, declarator: &str) -> String {
        let qualifiers = self.qualifier_words(ty.qualifiers).join(" ");
        let is_tight =
            qualifiers.is_empty() || declarator.is_empty() || declarator.starts_with('[');
        let inner = format!("{sign}{qualifiers}{}{declarator}", if is_tight { "" } else { " " });
        let binds_tighter = self.ast.is_array(target) || self.ast.is_function(target);
        self.declare(target, if binds_tighter { format!("({inner})") } else { inner })
    }

    fn parameters(self, function: FunctionType) -> String {
        let types = self.ast.types.list(function.parameters);
        let mut names: Vec<String> = types.iter().map(|&ty| self.name(ty)).collect();
        if function.is_variadic && function.has_prototype {
            names.push("...".to_owned());
        } else if names.is_empty() && function.has_prototype && self.ast.language.is_c() {
            names.push("void".to_owned());
        }
        let mut suffixes = self.qualifier_words(function.qualifiers);
        match function.ref_qualifier {
            RefQualifier::None => {}
            RefQualifier::LValue => suffixes.push("&"),
            RefQualifier::RValue => suffixes.push("&&"),
        }
        if function.is_noexcept {
            suffixes.push("noexcept");
        }
        suffixes.iter().fold(format!("({})", names.join(", ")), |text, suffix| text + " " + suffix)
    }

    fn tag(self, id: DeclId) -> String {
        let is_named = self.ast[id].name != DeclName::Anonymous;
        if self.ast.language.is_c() && is_named {
            return format!("{} {}", self.keyword(id), self.component(id));
        }
        self.scope(id) + &self.component(id)
    }

    fn keyword(self, tag: DeclId) -> &'static str {
        self.ast.record(tag).map_or("enum", |record| record.kind.spelling())
    }

    /// One part of a qualified name.
    fn component(self, id: DeclId) -> String {
        let ast = self.ast;
        if ast[id].name != DeclName::Anonymous {
            let arguments = ast[id].specialization.map(|from| self.arguments(from.arguments));
            return ast.name_of(id) + &arguments.unwrap_or_default();
        }
        match &ast[id].kind {
            DeclKind::Namespace(_) => "(anonymous namespace)".to_owned(),
            DeclKind::Record(record) if record.flags.contains(RecordFlags::LAMBDA) => {
                "(lambda)".to_owned()
            }
            DeclKind::Record(record) if let Some(name) = record.typedef_name => {
                ast.text(name).to_owned()
            }
            DeclKind::Enum(Enum { typedef_name: Some(name), .. }) => ast.text(*name).to_owned(),
            _ => format!("(unnamed {})", self.keyword(id)),
        }
    }

    /// What stands before a declaration's name, `::` included. Local names have no scope.
    fn scope(self, id: DeclId) -> String {
        let ast = self.ast;
        if ast.language.is_c() && ast.field(id).is_none() {
            return String::new();
        }
        let is_transparent = |scope: DeclId| {
            ast.namespace(scope).is_some_and(|namespace| namespace.is_inline)
                || ast.enumeration(scope).is_some_and(|enumeration| !enumeration.is_scoped)
        };
        ast.ancestors(id)
            .take_while(|&scope| scope != ast.root && ast.function(scope).is_none())
            .filter(|&scope| !is_transparent(scope))
            .fold(String::new(), |inner, scope| self.component(scope) + "::" + &inner)
    }

    fn arguments(self, list: ArgumentList) -> String {
        match self.depth {
            None => String::new(),
            Some(MAX_ARGUMENT_DEPTH..) => "<...>".to_owned(),
            Some(depth) => {
                let names = Printer { depth: Some(depth + 1), ..self }.argument_names(list);
                format!("<{}>", names.join(", "))
            }
        }
    }

    fn argument_names(self, list: ArgumentList) -> Vec<String> {
        let ast = self.ast;
        let names = ast.types.arguments(list).iter().flat_map(|&argument| match argument {
            TemplateArgument::Type(ty) => vec![self.name(ty)],
            TemplateArgument::Integer { value, ty } => vec![self.integer(value, ty)],
            TemplateArgument::Value { value, ty } => vec![self.value(ast.types.value(value), ty)],
            TemplateArgument::Template(template) => {
                vec![self.scope(template) + &ast.name_of(template)]
            }
            TemplateArgument::Pack(elements) => self.argument_names(elements),
        });
        names.collect()
    }

    fn integer(self, value: i128, ty: Type) -> String {
        if let Some(enumeration) = self.ast.enum_of(ty) {
            let named = enumeration.enumerators.iter().find(|&&id| {
                matches!(self.ast[id].kind, DeclKind::Enumerator { value: own, .. } if own == value)
            });
            return match named {
                Some(&id) => self.scope(id) + &self.ast.name_of(id),
                None => format!("({}){value}", self.name(ty)),
            };
        }
        match (self.ast.int_kind(ty), u8::try_from(value)) {
            (Some(IntKind::Bool), _) => (value != 0).to_string(),
            (Some(IntKind::Char), Ok(byte)) => format!("'{}'", byte.escape_ascii()),
            (Some(IntKind::UnsignedInt128), _) => (value as u128).to_string(),
            _ => value.to_string(),
        }
    }

    fn value(self, value: &Value, ty: Type) -> String {
        let address_of = |id| {
            let sign = if self.ast.is_reference(ty) { "" } else { "&" };
            format!("{sign}{}{}", self.scope(id), self.ast.name_of(id))
        };
        match value {
            Value::Integer(value) => self.integer(*value, ty),
            Value::Float(value) => format!("{value:?}"),
            Value::Null => "nullptr".to_owned(),
            Value::Member(member) => address_of(*member),
            Value::Address(address) if let Object::Declared(id) = address.object => address_of(id),
            _ => self.name(ty) + "{...}",
        }
    }
}
