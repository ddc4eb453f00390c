//! How the process ends on a signal, and what it says on an internal error.

use super::say;

pub(super) fn prepare() {
    // The error is also reported with the file that it cost, so one line of detail is enough.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|panic| {
            let place = panic.location().map(ToString::to_string).unwrap_or_default();
            say(format_args!(
                "cvet: internal error at {place}: {}",
                panic.payload_as_str().unwrap_or("")
            ));
        }));
    }
    #[cfg(unix)]
    finish_writes_on_signals();
}

/// Lets files that are being written be completed, then dies of the signal as a shell expects.
#[cfg(unix)]
fn finish_writes_on_signals() {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    // With SIGXFSZ caught, a file size limit is a write error like a full disk.
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGXFSZ]) else {
        return;
    };
    _ = std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _no_drafts = crate::storage::DRAFTS.write();
            _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
