//! The codes of the DXF reader. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// The DXF file has a line where a group code should be.
pub const DAMAGED: Code = Code::new("dxf/damaged");

/// The DXF file ends before its entities do, so requirements may be missing.
pub const TRUNCATED: Code = Code::new("dxf/truncated");

/// The DXF file is larger, or its blocks are nested more deeply, than hextag can read.
pub const FILE_TOO_COMPLEX: Code = Code::new("dxf/limit-exceeded");

/// The DXF file has nothing to draw.
pub const EMPTY: Code = Code::new("dxf/empty");
