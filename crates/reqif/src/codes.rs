//! The codes of diagnostics about ReqIF files. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A ReqIF file lacks an element or an attribute that ReqIF 1.x requires.
pub const INVALID: Code = Code::new("reqif/invalid");
/// Two different requirements in a ReqIF file have the same id.
pub const DUPLICATE_ID: Code = Code::new("reqif/duplicate-id");
