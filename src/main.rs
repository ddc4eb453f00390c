fn main() -> std::process::ExitCode {
    cvet::cli::main()
}
