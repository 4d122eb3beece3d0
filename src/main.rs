//! The `tav` command.

#[global_allocator]
static ALLOCATOR: tav::cli::Allocator = tav::cli::Allocator;

fn main() -> std::process::ExitCode {
    tav::cli::main()
}
