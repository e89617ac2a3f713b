//! The `gramlens` command. Its code is in `src/cli`.

fn main() -> std::process::ExitCode {
    gramlens::run_command_line()
}
