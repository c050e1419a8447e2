//! Keys, keyrefs and uniqueness, as compiled.

use serde::{Deserialize, Serialize};

use super::{ConstraintId, NameId, NamespaceId, Schema, SelectorStepId};

#[derive(Serialize, Deserialize)]
pub struct IdentityConstraint {
    pub name: NameId,
    pub category: ConstraintCategory,
    /// Each field is a union of paths.
    pub fields: Vec<Vec<XPath>>,
    /// Whether a keyref of another element refers to it, so that its table must be passed up to the
    /// enclosing elements.
    pub is_used_by_other_element: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ConstraintCategory {
    Unique,
    Key,
    Keyref(ConstraintId),
}

#[derive(Default, Serialize, Deserialize)]
pub struct XPath {
    /// Whether the path starts with `.//`.
    pub starts_at_descendants: bool,
    pub steps: Vec<NameTest>,
    pub attribute: Option<NameTest>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum NameTest {
    Any,
    InNamespace(NamespaceId),
    Exact(NameId),
}

impl NameTest {
    pub fn matches(self, name: NameId, schema: &Schema) -> bool {
        match self {
            Self::Any => true,
            Self::InNamespace(namespace) => schema[name].namespace == namespace,
            Self::Exact(expected_name) => name == expected_name,
        }
    }
}

/// A node in the tree of an element's selectors. Paths with a common start share their steps,
/// so a thousand selectors cost about as much to match as one.
#[derive(Default, Serialize, Deserialize)]
pub struct SelectorStep {
    /// Sorted by name.
    pub next_by_name: Vec<(NameId, SelectorStepId)>,
    pub next_by_wildcard: Vec<(NameTest, SelectorStepId)>,
    /// Where the paths that start with `.//` continue. That step stays active at every depth.
    pub descendant_step: Option<SelectorStepId>,
    /// The constraints whose selector ends at this step.
    pub selecting_constraints: Vec<ConstraintId>,
}
