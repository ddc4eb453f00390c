//! The lengths of strings: read from memory where the bytes are known, and otherwise remembered.

use cvet_engine::solver::Value;
use cvet_engine::{Context, Fact, Region};
use cvet_frontend::format_string::{Dialect, Format, Length};
use cvet_ir::Scalar;

/// Longer strings are taken to be of unknown length.
const LONGEST_SCAN: i128 = 512;

/// The subject is the address of the first character.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct StringLength(pub Value);

impl Fact for StringLength {
    const DESCRIBES_CONTENTS: bool = true;

    fn values(&self) -> Vec<Value> {
        vec![self.0]
    }

    fn is_hazard(&self) -> bool {
        false
    }
}

/// What reading a string byte by byte finds.
pub(super) enum Scan {
    /// Without the terminator.
    Text(Vec<u8>),
    /// The object ends first.
    Unterminated,
    /// A byte that was never written comes first, after this many others.
    Uninitialized(usize),
    Unknown,
}

pub(super) fn scan(cx: &mut Context, string: Value) -> Scan {
    if !matches!(
        cx.region(string),
        Region::Stack { is_alive: true, .. } | Region::Global(_) | Region::Allocated
    ) {
        return Scan::Unknown;
    }
    let Some(start) = cx.constant(cx.offset(string)).filter(|&start| start >= 0) else {
        return Scan::Unknown;
    };
    let room =
        cx.extent(string).and_then(|extent| cx.constant(extent)).map(|extent| extent - start);
    let mut text = Vec::new();
    for index in 0..LONGEST_SCAN {
        if room.is_some_and(|room| index >= room) {
            return if index > 0 { Scan::Unterminated } else { Scan::Unknown };
        }
        let distance = cx.integer(index);
        let address = cx.offset_by(string, distance);
        let byte = cx.load(address, Scalar::BYTE);
        match cx.constant(byte) {
            _ if byte == Value::UNDEFINED => return Scan::Uninitialized(text.len()),
            Some(0) => return Scan::Text(text),
            Some(byte) => text.push(byte as u8),
            None => break,
        }
    }
    Scan::Unknown
}

pub(crate) fn length(cx: &mut Context, string: Value) -> Option<Value> {
    match scan(cx, string) {
        Scan::Text(text) => Some(cx.integer(text.len() as i128)),
        _ => cx.get::<StringLength>(string).map(|length| length.0),
    }
}

/// Forgets the lengths that a write to the object may change.
pub(super) fn forget_within(cx: &mut Context, address: Value) {
    for (string, _) in cx.all::<StringLength>() {
        if cx.base(string) == cx.base(address) {
            cx.remove::<StringLength>(string);
        }
    }
}

/// The fewest characters that `sprintf` can write for a format.
pub(super) fn least_formatted_length(cx: &mut Context, text: &[u8], arguments: &[Value]) -> i128 {
    let format = Format::parse(text, Dialect::Printf);
    // Between conversions, a percent sign is always doubled.
    let plain =
        |text: &[u8]| (text.len() - text.iter().filter(|&&it| it == b'%').count() / 2) as i128;
    let (mut total, mut start) = (0, 0);
    for conversion in &format.conversions {
        total += plain(&text[start..conversion.range.start]);
        start = conversion.range.end;
        let is_plain =
            !conversion.has_precision && !matches!(conversion.length, Length::Char | Length::Short);
        let argument = conversion.argument.and_then(|index| arguments.get(index).copied());
        total +=
            i128::from(conversion.width.unwrap_or(0)).max(match (conversion.specifier, argument) {
                (b's', Some(string)) if is_plain => {
                    length(cx, string).map_or(0, |length| cx.bounds(length).0)
                }
                (b'd' | b'i' | b'u', Some(number)) if is_plain => {
                    cx.constant(number).map_or(1, |number| number.to_string().len() as i128)
                }
                (b'c' | b'x' | b'X' | b'o' | b'f' | b'g' | b'e' | b'p', _) => is_plain.into(),
                _ => 0,
            });
    }
    total + plain(&text[start..format.unknown.map_or(text.len(), |range| range.start)])
}

/// The bytes of a wide string literal, with its terminator.
pub(super) fn wide_literal_size(cx: &Context, string: Value, unit: usize) -> Option<usize> {
    let mut characters = cx.literal(string)?.chunks(unit.max(1));
    let count = characters.len();
    Some((characters.position(|it| it.iter().all(|&byte| byte == 0)).unwrap_or(count) + 1) * unit)
}
