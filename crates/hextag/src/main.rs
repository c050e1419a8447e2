use std::process::ExitCode;
use std::{panic, thread};

/// What Linux and macOS give the main thread, and so what the readers' limits on nesting are tried with.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    // Windows gives it 1 MB. A debug build goes the same way everywhere, so that the tests do.
    if cfg!(any(windows, debug_assertions)) {
        let builder = thread::Builder::new().name("hextag".to_owned()).stack_size(STACK_BYTES);
        if let Ok(work) = builder.spawn(hextag::run_command_line) {
            return work.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    }
    hextag::run_command_line()
}
