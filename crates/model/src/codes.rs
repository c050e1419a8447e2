//! The codes that the readers of all formats share. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// An annotation is only drawn, and has no semantic content to read.
pub const GRAPHICS_ONLY: Code = Code::new("annotation/graphics-only");
