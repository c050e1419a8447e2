//! The change report as JSON.

use std::collections::BTreeMap;

use hextag_model::{ChangeOutcome, RevisionComparison};
use serde::Serialize;

use crate::changes::outcome_counts;

#[derive(Serialize)]
pub struct ComparisonJson<'a> {
    format_version: u32,
    summary: BTreeMap<ChangeOutcome, usize>,
    #[serde(flatten)]
    comparison: &'a RevisionComparison,
}

impl<'a> From<&'a RevisionComparison> for ComparisonJson<'a> {
    fn from(comparison: &'a RevisionComparison) -> Self {
        Self { format_version: 1, summary: outcome_counts(comparison), comparison }
    }
}
