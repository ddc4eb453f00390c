//! Worker threads, and the containment of internal errors.

use std::panic::{self, AssertUnwindSafe};

use crate::Error;

/// Sema recurses as deeply as the source nests. Only the pages that are touched take memory.
const STACK_SIZE: usize = if cfg!(target_pointer_width = "64") { 1 << 30 } else { 64 << 20 };

const MAX_THREADS: usize = 512;

/// Runs `work` in a pool of `jobs` threads, or one per core, that rayon's iterators then use.
pub(crate) fn in_pool<T: Send>(
    jobs: Option<usize>,
    work: impl FnOnce() -> T + Send,
) -> Result<T, Error> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let count = jobs.filter(|&count| count > 0).unwrap_or_else(cores).min(MAX_THREADS);
    let builder = || rayon::ThreadPoolBuilder::new().num_threads(count);
    // A limit on address space may not allow the full size.
    let pool = builder()
        .stack_size(STACK_SIZE)
        .build()
        .or_else(|_| builder().stack_size(STACK_SIZE / 8).build())
        .map_err(|error| Error::Threads(error.to_string()))?;
    Ok(pool.install(work))
}

/// Turns a panic into its message.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        format!("internal error: {}", text.unwrap_or("unknown cause"))
    })
}
