//! The readers of other tools' output.
#![no_main]

use std::path::Path;

use cvet_reports::{MemorySources, Tool, finish};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let sources = MemorySources::default();
    for names in Tool::names() {
        let tool: Tool = names[0].parse().unwrap();
        if let Ok(reports) = tool.import(bytes, Path::new("/project"), &sources) {
            finish(reports, &sources);
        }
    }
});
