//! The progress bar.

use std::io::{self, IsTerminal, Write};

use crate::{Analysis, Progress};

const BAR_WIDTH: usize = 24;
const NAME_WIDTH: usize = 40;
const CLEAR_LINE: &str = "\r\x1b[K";

/// Draws a bar during runs if standard error is a terminal, and wipes it at the end.
pub(super) fn show(analysis: Analysis) -> Analysis {
    let is_capable =
        io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
    if !is_capable {
        return analysis;
    }
    let drawn = std::sync::Mutex::new(0);
    analysis.on_progress(move |progress| {
        // Threads report out of order, and a late step must not draw over the wiped line.
        if let Ok(mut drawn) = drawn.lock() {
            *drawn = (*drawn + 1) % progress.total;
            let bar = if *drawn == 0 { String::new() } else { bar(*drawn, progress) };
            _ = write!(io::stderr(), "{CLEAR_LINE}{bar}");
        }
    })
}

fn bar(done: usize, Progress { total, file, .. }: Progress) -> String {
    let name =
        file.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, "?");
    let filled = "#".repeat(done * BAR_WIDTH / total);
    format!("[{filled:BAR_WIDTH$}] {:3}% {name:.NAME_WIDTH$}", done * 100 / total)
}
