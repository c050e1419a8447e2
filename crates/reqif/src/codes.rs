//! The codes of diagnostics about ReqIF files. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A ReqIF file lacks an element or an attribute that ReqIF 1.x requires.
pub const INVALID: Code = Code::new("reqif/invalid");
/// Two different requirements in a ReqIF file have the same id.
pub const DUPLICATE_ID: Code = Code::new("reqif/duplicate-id");
/// Some or all objects of a ReqIF file have no attribute that is known to hold a requirement's text.
pub const NO_TEXT: Code = Code::new("reqif/no-text");
/// Objects that a ReqIF file marks as deleted, or strikes out, were skipped.
pub const DELETED_OBJECTS: Code = Code::new("reqif/deleted-objects");
/// The modules of a ReqIF file use the same ids, so each id was given its module's name.
pub const IDS_QUALIFIED: Code = Code::new("reqif/ids-qualified");
