//! Decoding, lexing, preprocessing and printing.
#![no_main]

use cvet_frontend::{Interner, Language, SourceFile, preprocess_text, write_preprocessed};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(file) = SourceFile::decode(bytes.to_vec()) else { return };
    let standard = ["c99", "gnu++20"][bytes.len() % 2];
    let interner = Interner::new();
    let unit = preprocess_text(file.text(), Language::from_std_name(standard).unwrap(), &interner);
    write_preprocessed(&unit, &interner, &mut std::io::sink()).unwrap();
    for diagnostic in &unit.diagnostics {
        unit.sources.line_column(diagnostic.loc);
    }
});
