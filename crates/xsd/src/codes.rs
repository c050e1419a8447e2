//! The codes of errors in XML schemas. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A schema file, folder or zip could not be read.
pub const UNREADABLE: Code = Code::new("schema/unreadable");

/// The installed copy of the schemas could not be saved.
pub const UNWRITABLE: Code = Code::new("schema/unwritable");

/// A schema file that is needed is missing.
pub const INCOMPLETE: Code = Code::new("schema/incomplete");

/// A schema file is not a valid XML schema.
pub const INVALID: Code = Code::new("schema/invalid");

/// A schema uses a feature of XML Schema that hextag does not support.
pub const UNSUPPORTED: Code = Code::new("schema/unsupported");

/// The installed copy of the schemas is damaged.
pub const DAMAGED_INSTALL: Code = Code::new("schema/damaged-install");
