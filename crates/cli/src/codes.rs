//! The codes of the command line's own diagnostics.

use hextag_project::front::Code;

/// The command's arguments are wrong or incomplete.
pub const USAGE: Code = Code::new("cli/usage");
/// Standard output, or a generated file, could not be written.
pub const OUTPUT_FAILED: Code = Code::new("cli/output-failed");

/// Annotations could not be read. The JSON has the code of each one's cause.
pub const UNREAD_ANNOTATIONS: Code = Code::new("annotation/unread");
