//! The change report as JSON.

use std::collections::BTreeMap;

use hextag_model::{Comparison, Outcome};
use serde::Serialize;

use crate::changes::outcome_counts;

#[derive(Serialize)]
pub struct ComparisonJson<'a> {
    format_version: u32,
    summary: BTreeMap<Outcome, usize>,
    #[serde(flatten)]
    comparison: &'a Comparison,
}

impl<'a> From<&'a Comparison> for ComparisonJson<'a> {
    fn from(comparison: &'a Comparison) -> Self {
        Self { format_version: 1, summary: outcome_counts(comparison), comparison }
    }
}
