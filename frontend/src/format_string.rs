//! Reads the format strings of `printf` and `scanf`, with the extensions of POSIX and glibc.

use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Dialect {
    Printf,
    Scanf,
}

/// The modifier that gives the size of an argument.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Length {
    #[default]
    None,
    Char,
    Short,
    Long,
    LongLong,
    /// `L`, which before an integer conversion means `ll`.
    LongDouble,
    Maximum,
    Size,
    Difference,
}

/// One directive that starts with `%`, other than `%%`. Arguments count from zero after the format.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Conversion {
    /// Its place in the format, in bytes.
    pub range: Range<usize>,
    /// A scan set has `[`.
    pub specifier: u8,
    pub length: Length,
    pub width: Option<u64>,
    pub has_precision: bool,
    /// The arguments that give a width or a precision, by `*`.
    pub stars: Vec<usize>,
    /// `None` for `%m`, and for a conversion whose assignment is suppressed.
    pub argument: Option<usize>,
    /// It stores a pointer to new memory, as `%ms` does.
    pub allocates: bool,
}

#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Format {
    pub conversions: Vec<Conversion>,
    /// Where a directive is not understood. Nothing is known of those after it.
    pub unknown: Option<Range<usize>>,
}

impl Format {
    /// The text ends at its first null character.
    pub fn parse(text: &[u8], dialect: Dialect) -> Self {
        let text = text.split(|&byte| byte == 0).next().unwrap_or_default();
        let mut reader = Reader { text, position: 0, next_argument: 0, dialect };
        let mut format = Self::default();
        while let Some(skipped) = text[reader.position..].iter().position(|&byte| byte == b'%') {
            let start = reader.position + skipped;
            reader.position = start + 1;
            if reader.eat(b"%") {
                continue;
            }
            let Some(conversion) = reader.conversion() else {
                format.unknown = Some(start..reader.position);
                break;
            };
            format.conversions.push(Conversion { range: start..reader.position, ..conversion });
        }
        format
    }

    /// How many arguments the conversions take.
    pub fn argument_count(&self) -> usize {
        let used = self.conversions.iter().flat_map(|it| it.stars.iter().chain(&it.argument));
        used.max().map_or(0, |last| last + 1)
    }
}

const LENGTHS: [(&[u8], Length); 10] = [
    (b"hh", Length::Char),
    (b"h", Length::Short),
    (b"ll", Length::LongLong),
    (b"l", Length::Long),
    (b"q", Length::LongLong),
    (b"L", Length::LongDouble),
    (b"j", Length::Maximum),
    (b"z", Length::Size),
    (b"Z", Length::Size),
    (b"t", Length::Difference),
];

struct Reader<'a> {
    text: &'a [u8],
    position: usize,
    next_argument: usize,
    dialect: Dialect,
}

impl Reader<'_> {
    fn eat(&mut self, prefix: &[u8]) -> bool {
        let is_next = self.text[self.position..].starts_with(prefix);
        self.position += if is_next { prefix.len() } else { 0 };
        is_next
    }

    fn take_while(&mut self, is_wanted: impl Fn(&u8) -> bool) -> &[u8] {
        let rest = &self.text[self.position..];
        let count = rest.iter().take_while(|byte| is_wanted(byte)).count();
        self.position += count;
        &rest[..count]
    }

    fn number(&mut self) -> Option<u64> {
        let digits = self.take_while(u8::is_ascii_digit).iter().map(|it| u64::from(it - b'0'));
        digits.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit))
    }

    /// The `2$` that names an argument.
    fn stated_argument(&mut self) -> Option<usize> {
        let start = self.position;
        let number = self.number().filter(|_| self.eat(b"$"));
        let index = number.and_then(|it| usize::from(u16::try_from(it).ok()?).checked_sub(1));
        if index.is_none() {
            self.position = start;
        }
        index
    }

    fn take_argument(&mut self) -> usize {
        self.next_argument += 1;
        self.next_argument - 1
    }

    /// A width or a precision of `printf`.
    fn measure(&mut self, stars: &mut Vec<usize>) -> Option<u64> {
        if !self.eat(b"*") {
            return self.number();
        }
        stars.push(self.stated_argument().unwrap_or_else(|| self.take_argument()));
        None
    }

    fn conversion(&mut self) -> Option<Conversion> {
        let mut conversion = Conversion::default();
        let stated = self.stated_argument();
        let mut is_suppressed = false;
        let specifiers: &[u8] = match self.dialect {
            Dialect::Printf => {
                self.take_while(|flag| b"-+ #0'I".contains(flag));
                conversion.width = self.measure(&mut conversion.stars);
                conversion.has_precision = self.eat(b".");
                if conversion.has_precision {
                    self.measure(&mut conversion.stars);
                }
                b"diouxXbBfFeEgGaAcspnCSm"
            }
            Dialect::Scanf => {
                is_suppressed = self.take_while(|flag| b"*'I".contains(flag)).contains(&b'*');
                conversion.width = self.number();
                conversion.allocates = self.eat(b"m");
                b"diouxXbfFeEgGaAcspnCS["
            }
        };
        let length = LENGTHS.iter().find(|(prefix, _)| self.eat(prefix));
        conversion.length = length.map_or(Length::None, |found| found.1);
        conversion.specifier = *self.text.get(self.position)?;
        self.position += 1;
        if !specifiers.contains(&conversion.specifier) {
            return None;
        }
        match conversion.specifier {
            b'C' | b'S' => {
                conversion.specifier.make_ascii_lowercase();
                conversion.length = Length::Long;
            }
            b'[' => {
                // A bracket that comes first is a member of the set.
                self.eat(b"^");
                self.eat(b"]");
                self.take_while(|&member| member != b']');
                self.eat(b"]").then_some(())?;
            }
            _ => {}
        }
        if !is_suppressed && conversion.specifier != b'm' {
            conversion.argument = Some(stated.unwrap_or_else(|| self.take_argument()));
        }
        Some(conversion)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arguments(text: &str, dialect: Dialect) -> Vec<(char, Option<usize>)> {
        let conversions = Format::parse(text.as_bytes(), dialect).conversions;
        conversions.iter().map(|it| (it.specifier.into(), it.argument)).collect()
    }

    #[test]
    fn stars_and_positions_take_their_arguments() {
        let found = arguments("%% %-*.*s %m %llu", Dialect::Printf);
        assert_eq!(found, [('s', Some(2)), ('m', None), ('u', Some(3))]);
        assert_eq!(arguments("%2$s %1$*3$d", Dialect::Printf), [('s', Some(1)), ('d', Some(0))]);
        assert_eq!(Format::parse(b"%1$*3$d", Dialect::Printf).argument_count(), 3);
    }

    #[test]
    fn a_scan_set_may_hold_a_bracket_and_a_percent_sign() {
        let found = arguments("%*d %7[^]%] %ms", Dialect::Scanf);
        assert_eq!(found, [('d', None), ('[', Some(0)), ('s', Some(1))]);
    }

    #[test]
    fn reading_stops_at_what_is_not_understood() {
        for (text, range) in [("%d %y %d", 3..5), ("%d %", 3..4), ("%d %[a", 3..6)] {
            let format = Format::parse(text.as_bytes(), Dialect::Scanf);
            assert_eq!((format.conversions.len(), format.unknown), (1, Some(range)));
        }
    }
}
