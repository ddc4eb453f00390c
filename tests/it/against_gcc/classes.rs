//! Class hierarchies with virtual and empty bases, overlapping members and special members.

use std::fmt::Write;

use super::{Random, Sample};

const SCALARS: &[&str] = &["char", "char", "short", "int", "double", "void *", "long double"];

/// `$` stands for the class.
const FUNCTIONS: &[&str] = &[
    "$();",
    "$() = default;",
    "$(int);",
    "~$();",
    "~$() = default;",
    "virtual ~$();",
    "virtual void of_$();",
    "virtual void of_$();",
    "$(const $ &);",
    "$(const $ &) = default; $() = default;",
    "$($ &&) noexcept;",
    "$($ &&) = default; $() = default;",
    "$ &operator=(const $ &);",
    "$ &operator=(const $ &) = default;",
    "$ &operator=($ &&) = delete;",
    "int preset_$ = 1;",
    "const int fixed_$;",
    "private: char hidden_$; public:",
];

const QUERIES: &[&str] = &[
    "sizeof($)",
    "alignof($)",
    "__is_empty($)",
    "__is_aggregate($)",
    "__is_polymorphic($)",
    "__has_virtual_destructor($)",
    "__has_trivial_destructor($)",
    "__is_constructible($)",
    "__is_constructible($, const $ &)",
    "__is_constructible($, $ &&)",
    "__is_trivially_constructible($)",
    "__is_trivially_constructible($, const $ &)",
    "__is_nothrow_constructible($, $ &&)",
    "__is_assignable($ &, const $ &)",
    "__is_assignable($ &, $ &&)",
    "__is_trivially_assignable($ &, const $ &)",
];

#[derive(Clone)]
struct Class {
    name: String,
    /// Its own and those of its non-virtual bases, with repeats.
    fields: Vec<String>,
    /// Itself and all its bases.
    hierarchy: Vec<String>,
}

pub(super) fn generate(random: &mut Random) -> Sample {
    let mut sample = Sample::default();
    let mut classes: Vec<Class> = Vec::new();
    for index in 0..60 {
        let name = format!("C{index}");
        let mut class =
            Class { name: name.clone(), fields: Vec::new(), hierarchy: vec![name.clone()] };
        let bases = choose_bases(random, &classes, &mut class);
        let mut body = String::new();
        for field in 0..random.pick(&[0, 0, 0, 1, 1, 2, 3]) {
            let field = format!("f{index}_{field}");
            let declaration = match random.below(8) {
                0 | 1 if !classes.is_empty() => {
                    format!("[[no_unique_address]] {} {field}", random.pick(&classes).name)
                }
                2 if !classes.is_empty() => {
                    format!("{} {field}{}", random.pick(&classes).name, random.pick(&["", "[2]"]))
                }
                3 => format!("int bits_{field} : {}; char {field}", 1 + random.below(20)),
                _ => format!("{} {field}", random.pick(SCALARS)),
            };
            write!(body, " {declaration};").unwrap();
            class.fields.push(field);
        }
        if random.one_in(2) {
            write!(body, " {}", random.pick(FUNCTIONS).replace('$', &name)).unwrap();
        }
        let alignment = if random.one_in(15) { "alignas(32) " } else { "" };
        writeln!(sample.declarations, "struct {alignment}{name}{bases} {{{body} }};").unwrap();
        sample.queries.extend(QUERIES.iter().map(|query| query.replace('$', &name)));
        for field in &class.fields {
            let owner = format!("C{}", &field[1..field.len() - 2]);
            if class.hierarchy.iter().filter(|&base| *base == owner).count() == 1 {
                sample.queries.push(format!("__builtin_offsetof({name}, {field})"));
            }
        }
        classes.extend((class.hierarchy.len() < 6).then_some(class));
    }
    sample
}

/// No direct base is also an indirect one, which would make it inaccessible.
fn choose_bases(random: &mut Random, classes: &[Class], derived: &mut Class) -> String {
    let mut chosen: Vec<Class> = Vec::new();
    let mut specifiers = Vec::new();
    for _ in 0..random.pick(&[0, 0, 1, 1, 2, 3]).min(classes.len()) {
        let base = random.pick(classes);
        if chosen.iter().any(|other| {
            other.hierarchy.contains(&base.name) || base.hierarchy.contains(&other.name)
        }) {
            continue;
        }
        let is_virtual = random.one_in(4);
        specifiers.push(format!("{}{}", if is_virtual { "virtual " } else { "" }, base.name));
        derived.hierarchy.extend_from_slice(&base.hierarchy);
        derived.fields.extend(base.fields.iter().filter(|_| !is_virtual).cloned());
        chosen.push(base);
    }
    if specifiers.is_empty() { String::new() } else { format!(" : {}", specifiers.join(", ")) }
}
