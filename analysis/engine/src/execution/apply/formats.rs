//! What a call stores through the arguments that its format describes.

use cvet_frontend::format_string::{Conversion, Dialect, Format, Length};
use cvet_ir::{Constant, GlobalFlags};

use crate::execution::{CallEvent, Context, Region};
use crate::models::{Effects, Family};
use crate::solver::{IntegerSet, Value};

/// The largest scalar that `scanf` converts.
const LARGEST_NUMBER: i128 = 16;

/// What has to be known of a call of `scanf` before it writes.
pub(super) struct Scan {
    /// The result if every conversion succeeds.
    count: i128,
    /// The greatest result if one does not.
    greatest_failure: i128,
    /// The variable of the last conversion, if it has no value yet.
    unset: Option<Value>,
    /// Where pointers to new memory go.
    allocated: Vec<Value>,
}

impl<'p> Context<'_, 'p> {
    /// The bytes of a string literal, from where the pointer points.
    pub fn literal(&self, pointer: Value) -> Option<&'p [u8]> {
        let Region::Global(global) = self.region(pointer) else { return None };
        let data = global.initializer.as_deref()?.first().filter(|data| data.offset == 0)?;
        let Constant::Bytes(bytes) = &data.value else { return None };
        let start = usize::try_from(self.constant(self.offset(pointer))?).ok()?;
        bytes.get(start..).filter(|_| global.flags.contains(GlobalFlags::CONSTANT))
    }

    /// The constant format of a call that has its arguments at hand, with its text and the position
    /// of the first of them.
    pub fn format_of(
        &self,
        call: &CallEvent,
        wanted: Dialect,
    ) -> Option<(Format, &'p [u8], usize)> {
        let first = call.model.arguments.len();
        if call.model.rest.is_none() || call.arguments.len() <= first {
            return None;
        }
        let (index, dialect) = call.model.format().filter(|it| it.1 == wanted)?;
        let text = self.literal(call.argument(index)?)?;
        Some((Format::parse(text, dialect), text, first))
    }

    /// Carries out `%n`.
    pub(super) fn store_printed_counts(&mut self, call: &CallEvent) {
        let Some((format, _, first)) = self.format_of(call, Dialect::Printf) else { return };
        let counts = format.conversions.iter().filter(|it| it.specifier == b'n');
        for index in counts.filter_map(|it| Some(first + it.argument?)) {
            if let Some(pointer) = call.argument(index) {
                let bits = self.exposed_bits(call, index, None);
                self.expose(&[super::Exposure { pointer, bits, effects: Effects::WRITES }], false);
            }
        }
    }

    /// Printing into memory fails only at a wide character that cannot be encoded.
    pub(super) fn rule_out_printing_error(&mut self, call: &CallEvent) -> Option<()> {
        let (index, dialect) = call.model.format().filter(|it| it.1 == Dialect::Printf)?;
        let target = call.model.argument(0).filter(|it| it.resource.is_none())?;
        if !(target.effects - target.conditional).contains(Effects::WRITES) {
            return None;
        }
        let format = Format::parse(self.literal(call.argument(index)?)?, dialect);
        let is_wide =
            |it: &Conversion| matches!(it.specifier, b'c' | b's') && it.length == Length::Long;
        let result =
            self.result().filter(|&it| self.bounds(it).0 == -1 && self.bounds(it).1 > 0)?;
        if format.unknown.is_none() && !format.conversions.iter().any(is_wide) {
            self.restrict(result, &IntegerSet::at_least(0));
        }
        Some(())
    }

    pub(super) fn plan_scan(&mut self, call: &CallEvent) -> Option<Scan> {
        let (format, text, first) = self.format_of(call, Dialect::Scanf)?;
        let target = |it: &Conversion| call.argument(first + it.argument?);
        let counted: Vec<&Conversion> = (format.conversions.iter())
            .filter(|it| it.argument.is_some() && it.specifier != b'n')
            .collect();
        let last = counted.last().filter(|_| format.unknown.is_none())?;
        let unset = target(last).filter(|&pointer| {
            let size = self.constant_extent(pointer).filter(|&size| size <= LARGEST_NUMBER);
            matches!(self.region(pointer), Region::Stack { .. })
                && size.is_some_and(|size| self.is_uninitialized(pointer, size as u64))
        });
        // Any input matches these, so they fail only at its end.
        let matches_anything = matches!(last.specifier, b'c' | b's')
            && text[..last.range.start].iter().all(u8::is_ascii_whitespace);
        let count = counted.len() as i128;
        Some(Scan {
            count,
            greatest_failure: if matches_anything { -1 } else { count - 1 },
            unset,
            allocated: counted
                .iter()
                .filter(|it| it.allocates)
                .filter_map(|it| target(it))
                .collect(),
        })
    }

    pub(super) fn finish_scan(&mut self, call: &CallEvent, scan: &Scan) {
        let Some(result) = self.result() else { return };
        self.restrict(result, &IntegerSet::at_most(scan.count));
        if scan.unset.is_none() && scan.allocated.is_empty() {
            return;
        }
        if self.is_result_read(call) {
            self.fork(|cx| {
                cx.restrict(result, &IntegerSet::at_most(scan.greatest_failure));
                if let Some(variable) = scan.unset {
                    cx.fill_region(variable, Value::UNDEFINED);
                    cx.note(variable, "The conversion fails, and stores nothing");
                }
            });
        }
        self.restrict(result, &IntegerSet::only(scan.count));
        scan.allocated
            .iter()
            .for_each(|&place| self.store_new_resource(place, Family::Malloc, None));
    }
}
