//! Structures and unions with bit-fields, packing and alignment.

use std::fmt::Write;

use super::{Random, Sample};

const PRELUDE: &str = "typedef int loose __attribute__((aligned(2)));
typedef short strict __attribute__((aligned(8)));
typedef float quad __attribute__((vector_size(16)));
enum small { SMALL = 1 };
enum wide { WIDE = 1ll << 40 };
enum __attribute__((packed)) tiny { TINY = 200 };
";

/// With the greatest width that every target allows.
const INTEGERS: &[(&str, usize)] = &[
    ("char", 8),
    ("unsigned short", 16),
    ("int", 32),
    ("unsigned", 32),
    ("long", 32),
    ("long long", 64),
    ("enum small", 32),
];

const OTHERS: &[&str] = &[
    "float",
    "double",
    "long double",
    "void *",
    "_Complex double",
    "enum wide",
    "enum tiny",
    "quad",
];

pub(super) fn generate(random: &mut Random) -> Sample {
    let mut sample = Sample { declarations: PRELUDE.to_owned(), queries: Vec::new() };
    let mut records: Vec<String> = Vec::new();
    for index in 0..120 {
        let name = format!("{} s{index}", if random.one_in(5) { "union" } else { "struct" });
        let mut text = format!("{name} {{");
        for field in 0..1 + random.below(6) {
            let field = format!("f{field}");
            let (declaration, has_offset) = member(random, &field, &records);
            write!(text, " {declaration};").unwrap();
            sample
                .queries
                .extend(has_offset.then(|| format!("__builtin_offsetof({name}, {field})")));
        }
        text += &format!(" }}{};\n", attributes(random));
        if random.one_in(5) {
            text =
                format!("#pragma pack(push, {})\n{text}#pragma pack(pop)\n", 1 << random.below(4));
        }
        sample.declarations += &text;
        sample.queries.extend([format!("sizeof({name})"), format!("__alignof__({name})")]);
        records.extend((index < 40).then_some(name));
    }
    sample
}

/// A declaration, and whether `offsetof` applies to it.
fn member(random: &mut Random, name: &str, records: &[String]) -> (String, bool) {
    let (integer, bits) = random.pick(INTEGERS);
    let ty = match random.below(12) {
        0..=2 => {
            return (
                format!("{integer} {name} : {}{}", 1 + random.below(bits), attributes(random)),
                false,
            );
        }
        3 => return (format!("{integer} : {}", random.below(2) * random.below(bits)), false),
        4 => return (format!("{} {name}", random.pick(&["loose", "strict"])), true),
        5 => return (format!("union {{ char {name}; {integer} {name}_too; }}"), true),
        6 if !records.is_empty() => random.pick(records),
        7 => random.pick(OTHERS).to_owned(),
        8 => "char".to_owned(),
        _ => integer.to_owned(),
    };
    let bound = if random.one_in(4) { format!("[{}]", 1 + random.below(3)) } else { String::new() };
    (format!("{ty} {name}{bound}{}", attributes(random)), true)
}

fn attributes(random: &mut Random) -> String {
    let mut text = String::new();
    if random.one_in(7) {
        text += " __attribute__((packed))";
    }
    if random.one_in(9) {
        write!(text, " __attribute__((aligned({})))", 1 << random.below(6)).unwrap();
    }
    text
}
