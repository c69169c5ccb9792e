//! The `owlrev` command.

fn main() -> std::process::ExitCode {
    owlrev::run_command()
}
