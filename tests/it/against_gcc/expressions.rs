//! Constant expressions over every integer type, with some floating arithmetic.

use super::{Random, Sample};

const TYPES: &[&str] = &[
    "char",
    "signed char",
    "unsigned char",
    "short",
    "unsigned short",
    "int",
    "unsigned",
    "long",
    "unsigned long",
    "long long",
    "unsigned long long",
];

const OPERATORS: &[&str] = &["&", "|", "^", "<", "<=", ">", ">=", "==", "!=", "&&", "||"];

/// Casts of two operands after which a sum or a product cannot overflow.
const SAFE_OPERANDS: &[(&str, &str)] = &[
    ("(unsigned long long)", ""),
    ("(unsigned)", "(int)"),
    ("(short)", "(char)"),
    ("(long long)(int)", "(int)"),
    ("(long)(short)", "(unsigned)"),
];

const LEAVES: &[&str] =
    &["'a'", "L'z'", "NEGATIVE", "LARGE", "sizeof(long)", "2147483647", "0x80000000", "0"];

pub(super) fn generate(random: &mut Random) -> Sample {
    let declarations = "enum { NEGATIVE = -7 };\nenum { LARGE = 0xfffffff0 };\n".to_owned();
    let mut queries = Vec::new();
    for _ in 0..150 {
        let value = expression(random, 4);
        queries.push(format!("(unsigned long long)({value}) >> 32"));
        queries.push(format!("sizeof({value})"));
        queries.push(value);
    }
    Sample { declarations, queries }
}

fn expression(random: &mut Random, depth: u32) -> String {
    if depth == 0 || random.one_in(8) {
        return literal(random);
    }
    let [left, right] = [(); 2].map(|()| expression(random, depth - 1));
    match random.below(14) {
        0 => format!("{}({left})", random.pick(&["-", "~", "!", "+"])),
        1 | 2 => format!("({})({left})", random.pick(TYPES)),
        3 => format!("({} ? {left} : {right})", literal(random)),
        4 => format!("({left} {} (({right} & 0xff) + 1))", random.pick(&["/", "%"])),
        5 => format!("({left} {} ({right} & 31))", random.pick(&["<<", ">>"])),
        6 => format!(
            "(long long)((short)({left}) * 1.5{} - (char)({right}) / 4.0)",
            random.pick(&["", "f"])
        ),
        7 => format!(
            "__builtin_{}({} | 64)",
            random.pick(&["popcount", "clzll", "ctzl", "bswap16", "ffs", "parity"]),
            literal(random)
        ),
        8..=10 => {
            let (first, second) = random.pick(SAFE_OPERANDS);
            format!("({first}({left}) {} {second}({right}))", random.pick(&["+", "-", "*"]))
        }
        _ => format!("({left} {} {right})", random.pick(OPERATORS)),
    }
}

fn literal(random: &mut Random) -> String {
    let value = random.next() >> (1 + random.below(63));
    let suffix = random.pick(&["", "", "", "u", "l", "ul", "ll", "ull"]);
    match random.below(5) {
        0 => random.pick(LEAVES).to_owned(),
        1 => format!("{value:#x}{suffix}"),
        2 => format!("0{value:o}{suffix}"),
        _ => format!("{value}{suffix}"),
    }
}
