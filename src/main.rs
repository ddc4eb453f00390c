/// Analysis makes very many small allocations, on many threads. The library leaves this to its host.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cvet::cli::main()
}
