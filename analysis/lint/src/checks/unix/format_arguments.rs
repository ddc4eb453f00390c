use cvet_frontend::format_string::{Conversion, Dialect, Format, Length};
use cvet_frontend::target::OperatingSystem;

use crate::checks::prelude::*;

const PAGE: &str = "\
Finds arguments of `printf` and `scanf` that do not fit the format (CWE-686, CWE-685).

It covers their relatives in the C library, and every function with a `format` attribute. The format
must be a literal, a choice of literals, or the translation of one. Reported are a missing argument,
one of the wrong kind or size, a `scanf` width that leaves no room for the terminator, and a
conversion that the C library does not know. A difference in signedness alone is not, nor is an
argument too many.

```c
size_t count = 0;
scanf(\"%d\", &count);  // writes only half of `count`
printf(\"%s\\n\", count);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::High,
    is_default: true,
    ..Builtin::new("unix.FormatArguments", PAGE, || {
        for_matches(call_expr(&[callee(function_decl(&[is_variadic()]))]), check)
    })
};

/// Compilers know these without an attribute, so their headers give none.
const PRINTERS: [&str; 6] = ["printf", "fprintf", "sprintf", "snprintf", "dprintf", "asprintf"];
const SCANNERS: [&str; 3] = ["scanf", "fscanf", "sscanf"];

/// A call of a function that takes a format.
struct Formatting<'a> {
    name: String,
    dialect: Dialect,
    format: ExprId,
    arguments: &'a [ExprId],
    /// Other functions may have conversions of their own.
    is_standard: bool,
}

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let call = formatting(tree, found.root().expr()?)?;
    // The runtime of Windows has other modifiers.
    if tree.ast.target.operating_system != OperatingSystem::Windows {
        literals(tree, call.format).iter().for_each(|text| call.check(tree, text, context));
    }
    Some(())
}

fn formatting<'a>(tree: &'a Tree, call: ExprId) -> Option<Formatting<'a>> {
    let ast = tree.ast;
    let (ExprKind::Call { arguments, .. } | ExprKind::MemberCall { arguments, .. }) =
        &tree[call].kind
    else {
        return None;
    };
    let function = ast.first_declaration(ast.direct_callee(call)?);
    let (name, flags) = (ast.name_of(function), ast.function_flags(function));
    let named = ast.types.list(ast.function_type(function)?.parameters).len();
    let plain_name = name.trim_start_matches("__builtin_");
    let is_library = flags.contains(FunctionFlags::BUILTIN)
        || tree.is_in_system_header(function.into())
            && (ast.language.is_c() || flags.contains(FunctionFlags::EXTERN_C));
    let standard = match () {
        () if is_library && PRINTERS.contains(&plain_name) => Some(Dialect::Printf),
        () if is_library && SCANNERS.contains(&plain_name) => Some(Dialect::Scanf),
        () => None,
    };
    let (dialect, format, first) = match standard {
        Some(dialect) => (dialect, named.checked_sub(1)?, named),
        None => from_attribute(ast, function)?,
    };
    let (format, arguments) = (*arguments.get(format)?, arguments.get(first..)?);
    Some(Formatting { name, dialect, format, arguments, is_standard: standard.is_some() })
}

/// The dialect, and the positions of the format and of its first argument among those written.
fn from_attribute(ast: &Ast, function: DeclId) -> Option<(Dialect, usize, usize)> {
    use AttributeArgument::{Function, Identifier, Integer};
    let [kind, Integer(format), Integer(first)] = &ast.attribute(function, "format")?.arguments[..]
    else {
        return None;
    };
    let kind = match *kind {
        Identifier(name) => ast.text(name).to_owned(),
        Function(decl) => ast.name_of(decl),
        _ => return None,
    };
    let dialect = match kind.trim_matches('_').trim_start_matches("gnu_") {
        "printf" => Dialect::Printf,
        "scanf" => Dialect::Scanf,
        _ => return None,
    };
    let skipped = 1 + i128::from(ast.function_flags(function).contains(FunctionFlags::METHOD));
    let position = |number: i128| usize::try_from(number - skipped).ok();
    Some((dialect, position(*format)?, position(*first)?))
}

/// The literals that a format may be.
fn literals<'a>(tree: &'a Tree, format: ExprId) -> Vec<&'a [u8]> {
    let (mut found, mut pending) = (Vec::new(), vec![format]);
    while let Some(expr) = pending.pop().map(|it| tree.uncast(it)) {
        match &tree[expr].kind {
            ExprKind::StringLiteral(text) => found.push(&**text),
            &ExprKind::Conditional { condition, then, otherwise } => {
                match tree.ast.fold_integer(condition) {
                    Some(truth) => pending.push(if truth != 0 { then } else { otherwise }),
                    None => pending.extend([otherwise, then]),
                }
            }
            ExprKind::Call { arguments, .. } => {
                let attribute = tree
                    .ast
                    .direct_callee(expr)
                    .and_then(|it| tree.ast.attribute(it, "format_arg"));
                if let Some([AttributeArgument::Integer(position)]) =
                    attribute.map(|it| &it.arguments[..])
                {
                    pending.extend(
                        usize::try_from(position - 1).ok().and_then(|it| arguments.get(it)),
                    );
                }
            }
            _ => {}
        }
    }
    found
}

/// What a conversion takes. The sizes are in bytes.
#[derive(Clone, Copy)]
enum Wanted {
    Integer(u64),
    Floating(u64),
    Characters(u64),
    Pointer,
}

impl Wanted {
    fn of(ast: &Ast, conversion: &Conversion, dialect: Dialect) -> Self {
        let target = &ast.target;
        let is_stored = dialect == Dialect::Scanf || conversion.specifier == b'n';
        let character = match conversion.length {
            Length::Long => ast.size_of(Type::int(IntKind::WideChar)).unwrap_or(4),
            _ => 1,
        };
        match (conversion.specifier.to_ascii_lowercase(), conversion.length) {
            _ if conversion.allocates => Self::Pointer,
            (b'p', _) => Self::Pointer,
            (b'c', _) if !is_stored => Self::Integer(target.int.size.into()),
            (b'c' | b's' | b'[', _) => Self::Characters(character),
            (b'a' | b'e' | b'f' | b'g', length) => Self::Floating(u64::from(match length {
                Length::LongDouble | Length::LongLong => target.long_double.size,
                Length::None if is_stored => target.float.size,
                _ => target.double.size,
            })),
            (_, length) => Self::Integer(u64::from(match length {
                Length::Char if is_stored => 1,
                Length::Short if is_stored => target.short.size,
                Length::None | Length::Char | Length::Short => target.int.size,
                Length::Long => target.long.size,
                Length::LongLong | Length::LongDouble | Length::Maximum => target.long_long.size,
                Length::Size | Length::Difference => target.pointer.size,
            })),
        }
    }

    /// Whether a value of the type is read correctly. Integers and pointers are passed alike.
    fn is_passed_as(self, ast: &Ast, ty: Type) -> bool {
        let is_pointer = ast.is_pointer(ty) || matches!(ast.kind(ty), TypeKind::NullPtr);
        let is_integral = is_pointer || ast.int_kind(ty).is_some();
        let size = ast.size_of(ty).map(|size| size.max(ast.target.int.size.into()));
        match self {
            Self::Integer(wanted) => is_integral && size == Some(wanted),
            Self::Floating(_) => self.is_stored_as(ast, ty),
            Self::Pointer => is_integral && size == Some(ast.target.pointer.size.into()),
            Self::Characters(_) => {
                is_pointer && ast.pointee(ty).is_none_or(|it| self.is_stored_as(ast, it))
            }
        }
    }

    /// Whether an object of the type is written correctly.
    fn is_stored_as(self, ast: &Ast, ty: Type) -> bool {
        let ty = ast.innermost_element(ty);
        let is_integral = ast.int_kind(ty).is_some() || ast.is_pointer(ty);
        match self {
            _ if ty.is_void() => true,
            Self::Integer(size) | Self::Characters(size) => {
                is_integral && ast.size_of(ty) == Some(size)
            }
            Self::Floating(size) => {
                matches!(ast.kind(ty), TypeKind::Float(_)) && ast.size_of(ty) == Some(size)
            }
            Self::Pointer => is_integral && ast.size_of(ty) == Some(ast.target.pointer.size.into()),
        }
    }

    fn describe(self, is_stored: bool) -> String {
        let bytes = |size| if size == 1 { "1 byte".to_owned() } else { format!("{size} bytes") };
        let value = match self {
            Self::Integer(size) => format!("an integer of {}", bytes(size)),
            Self::Floating(size) => format!("a floating number of {}", bytes(size)),
            Self::Pointer => "a pointer".to_owned(),
            Self::Characters(1) => return "a pointer to characters".to_owned(),
            Self::Characters(_) => return "a pointer to wide characters".to_owned(),
        };
        if is_stored { format!("a pointer to {value}") } else { value }
    }
}

impl Formatting<'_> {
    fn check(&self, tree: &Tree, text: &[u8], context: &mut LintContext) {
        let (format, name) = (Format::parse(text, self.dialect), &self.name);
        let quote = |range: &std::ops::Range<usize>| text[range.clone()].escape_ascii().to_string();
        if let Some(unknown) = format.unknown.as_ref().filter(|_| self.is_standard) {
            let message =
                format!("The format of '{name}' has the invalid conversion '{}'", quote(unknown));
            context.report(self.format, message);
        }
        let (needed, given) = (format.argument_count(), self.arguments.len());
        if needed > given {
            let noun = if needed == 1 { "argument" } else { "arguments" };
            let message =
                format!("The format of '{name}' takes {needed} {noun}, but the call gives {given}");
            context.report(self.format, message);
            return;
        }
        for conversion in &format.conversions {
            let star = Wanted::Integer(tree.ast.target.int.size.into());
            let stars = conversion.stars.iter().map(|&index| (index, star, false));
            let is_stored = self.dialect == Dialect::Scanf || conversion.specifier == b'n';
            let own = conversion
                .argument
                .map(|it| (it, Wanted::of(tree.ast, conversion, self.dialect), is_stored));
            for (index, wanted, is_stored) in stars.chain(own) {
                let argument = self.arguments[index];
                let fault = mismatch(tree, argument, wanted, is_stored)
                    .or_else(|| overflow(tree, argument, conversion).filter(|_| is_stored));
                if let Some(fault) = fault {
                    context.report(
                        argument,
                        format!("'{}' in the format of '{name}' {fault}", quote(&conversion.range)),
                    );
                }
            }
        }
    }
}

fn mismatch(tree: &Tree, argument: ExprId, wanted: Wanted, is_stored: bool) -> Option<String> {
    let (ast, ty) = (tree.ast, tree[argument].ty);
    let fits = match is_stored {
        true => ast.pointee(ty).is_some_and(|it| !it.is_const() && wanted.is_stored_as(ast, it)),
        false => wanted.is_passed_as(ast, ty),
    };
    let written = tree[ast.ignore_parens_and_implicit_casts(argument)].ty;
    let name = || ast.type_name(if ast.is_array(written) { ty } else { written });
    (!fits && ast.size_of(ty).is_some())
        .then(|| format!("takes {}, but the argument is '{}'", wanted.describe(is_stored), name()))
}

/// The width of `%s` does not count the terminator.
fn overflow(tree: &Tree, argument: ExprId, conversion: &Conversion) -> Option<String> {
    let ast = tree.ast;
    let array = tree[ast.ignore_parens_and_implicit_casts(argument)].ty;
    let room = ast.size_of(array)?.checked_div(ast.size_of(ast.element(array)?)?)?;
    let most = match conversion.specifier {
        b's' | b'[' => conversion.width?.saturating_add(1),
        b'c' => conversion.width?,
        _ => return None,
    };
    // An array of one element often stands for a longer one.
    (room > 1 && most > room && !conversion.allocates)
        .then(|| format!("stores up to {most} characters, but the array has room for {room}"))
}
