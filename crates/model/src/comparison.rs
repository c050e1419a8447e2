//! How one revision's requirements differ from the one before.

use hextag_mbc::{Tag, Uuid};
use serde::{Deserialize, Serialize};

use crate::part::Part;

/// The differences between two revisions of a part.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Comparison {
    pub old: Part,
    pub new: Part,
    /// A sentence that says how the whole part was translated or rotated, if it was.
    pub motion: Option<String>,
    /// Whether the two have so little in common that the new model may be a different part.
    pub is_other_part: bool,
    pub changes: Vec<Change>,
    /// The parts of an assembly that were added, removed or changed in quantity.
    pub parts: Vec<PartChange>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PartChange {
    pub part: Part,
    /// `Added`, `Removed` or `Changed`.
    pub outcome: Outcome,
    pub old_quantity: u64,
    pub new_quantity: u64,
    /// The file name of the part's ledger. A removed part that returns finds its ledger by this
    /// name.
    pub ledger: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Undecided,
    Changed,
    Moved,
    Added,
    Restored,
    Removed,
    Unchanged,
}

/// What happened to one annotation's requirement in the new revision.
#[derive(Debug, Clone, Serialize)]
pub struct Change {
    pub outcome: Outcome,
    pub tag: Tag,
    pub uuid: Uuid,
    /// The annotation's id in the new model.
    pub annotation_id: Option<String>,
    /// The callout before and after.
    pub old: Option<String>,
    pub new: Option<String>,
    pub differences: Vec<Difference>,
    pub reason: String,
    /// The instance tags that a partial first-article inspection must measure again.
    pub measure_again: Vec<String>,
    /// The annotations that the requirement may have become, if the outcome is undecided.
    pub candidates: Vec<Rival>,
    /// The ids of unread annotations in the new model that may be this requirement.
    pub unread: Vec<String>,
}

/// One field of a requirement that differs between two revisions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Difference {
    pub field: String,
    /// The old callout of the facet that differs, if the characteristic has several facets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub facet: Option<String>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub effect: Option<Effect>,
    /// Whether the values differ by a factor of 25.4, which suggests a mix-up of inches and
    /// millimeters.
    pub is_unit_fault: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    Tightened,
    Loosened,
    /// Some parts that passed now fail, and some that failed now pass.
    Shifted,
}

/// An annotation of the new model that an undecided requirement may have become.
#[derive(Debug, Clone, Serialize)]
pub struct Rival {
    pub annotation_id: String,
    pub requirement: String,
    pub features: Vec<String>,
    pub reason: String,
    /// The option of `hextag revise` that chooses this candidate, such as `--same PC003=42`.
    pub flag: String,
}

impl Outcome {
    pub fn name(self) -> &'static str {
        match self {
            Self::Undecided => "undecided",
            Self::Changed => "changed",
            Self::Moved => "moved",
            Self::Added => "added",
            Self::Restored => "restored",
            Self::Removed => "removed",
            Self::Unchanged => "unchanged",
        }
    }
}

impl std::fmt::Display for Difference {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Some(facet) = &self.facet {
            write!(f, "in {facet}, ")?;
        }
        match (&self.from, &self.to) {
            (Some(from), Some(to)) => write!(f, "{}: {from} → {to}", self.field),
            (None, to) => write!(f, "{} added: {}", self.field, to.as_deref().unwrap_or_default()),
            (Some(from), None) => write!(f, "{} removed: {from}", self.field),
        }?;
        f.write_str(match (self.is_unit_fault, self.effect) {
            (true, _) => " (a factor of 25.4: likely a unit fault)",
            (_, Some(Effect::Tightened)) => " (tightened)",
            (_, Some(Effect::Loosened)) => " (loosened)",
            (_, Some(Effect::Shifted)) => " (shifted)",
            (_, None) => "",
        })
    }
}

impl std::fmt::Display for PartChange {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { part, outcome, old_quantity, new_quantity, .. } = self;
        write!(
            f,
            "part {} {}; quantity: {old_quantity} → {new_quantity}",
            part.key(),
            outcome.name()
        )
    }
}

impl Comparison {
    pub fn count(&self, outcome: Outcome) -> usize {
        self.changes.iter().filter(|change| change.outcome == outcome).count()
    }
}
