//! The parser, sema and lowering, as C and as C++.
#![no_main]

use std::sync::Arc;

use cvet_frontend::{Interner, Language, Target, preprocess_text};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for standard in ["gnu17", "gnu++20"] {
        let language = Language::from_std_name(standard).unwrap();
        let interner = Arc::new(Interner::new());
        let source = preprocess_text(text, language, &interner);
        let target = Target::x86_64_linux();
        let unit = cvet_sema::analyze(source, language, target, interner, &Default::default());
        let errors = unit.errors.iter().map(|reported| reported.error.problem.message(&unit.ast));
        cvet_ir::lower::lower(&unit.ast, &unit.source, &errors.collect::<Vec<_>>());
    }
});
