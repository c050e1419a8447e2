//! The codes of diagnostics about rules for probing and equipment. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// An expression in a plan or a rule cannot be evaluated, as when it divides by zero.
pub const INVALID_EXPRESSION: Code = Code::new("plan-rule/invalid-expression");
/// One rule requires a device that another rule does not allow.
pub const CONTRADICTORY_RULES: Code = Code::new("plan-rule/contradiction");
/// A rule specifies fewer points than are needed to fit the feature.
pub const TOO_FEW_POINTS: Code = Code::new("plan-rule/too-few-points");
/// A rule specifies a point density, but the feature's length or area is not known.
pub const DENSITY_NOT_APPLIED: Code = Code::new("plan-rule/density-not-applied");
