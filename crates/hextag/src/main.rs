use std::process::ExitCode;
use std::{panic, thread};

/// The main thread's stack on Linux and macOS. The readers' limits on nesting are tested with this size.
const STACK_BYTES: usize = 8 << 20;

fn main() -> ExitCode {
    // Windows gives the main thread only 1 MB. Debug builds always spawn too, so that the tests cover it.
    if cfg!(any(windows, debug_assertions)) {
        let builder = thread::Builder::new().name("hextag".to_owned()).stack_size(STACK_BYTES);
        if let Ok(handle) = builder.spawn(hextag::run_command_line) {
            return handle.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
        }
    }
    hextag::run_command_line()
}
