fn main() -> std::process::ExitCode {
    cachescape::programs::command_line()
}
