//! The text form of matchers.
#![no_main]

use cvet_matchers::Matcher;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for part in text.split('`') {
        _ = part.parse::<Matcher>().map_err(|error| error.to_string());
    }
});
