//! The `permgen` command. It lives in the library, so that rendering and output can stay private.

fn main() -> std::process::ExitCode {
    permgen::cli_main()
}
