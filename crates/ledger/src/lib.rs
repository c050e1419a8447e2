//! Tracks which requirement has which tag and UUID over time, with the history of every change.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod acceptance;
mod added_requirements;
mod amendments;
mod apply_correction;
mod assign;
mod balloons;
mod callouts_by_sheet;
mod carry_correction;
mod carry_sheet_callouts;
mod changed_bonuses;
mod changes_since;
pub mod codes;
mod control_kind;
mod correction;
mod differences;
mod drawing;
mod earlier_revisions;
mod event_id;
mod format;
mod general_tolerances;
mod history;
mod import;
mod instances;
mod labels;
mod ledger;
mod lifecycle;
mod list_layouts;
mod matching;
mod merge;
mod new_numbers;
mod numbering;
mod placement;
mod product_requirement;
mod query;
mod reading_order;
mod recovery;
mod revise;
mod set_placement;
mod size_pairing;
mod size_ties;
mod stated_sizes;
mod timeline;
mod traceability;
mod undo;

pub use added_requirements::AddedRequirement;
pub use amendments::Amendments;
pub use balloons::{
    annotation_balloon, are_facets_of_one_tag, look_like_copied_frames,
    separately_numbered_prefixes,
};
pub use changes_since::ChangesSince;
pub use earlier_revisions::Revision;
pub use format::FORMAT_VERSION;
pub use general_tolerances::{
    GeneralToleranceReading, general_tolerance_warnings, governed_annotation_ids,
    read_general_tolerances,
};
pub use history::EventId;
pub use history::HistoryPoint;
pub use history::ListLayout;
pub use history::{HistoryEvent, LedgerAction, RecordedChange, RenumberedTag};
pub use import::{BalloonListImport, BalloonListSource};
pub use ledger::EarlierRevision;
pub use ledger::{DatumGeometry, Ledger, ModelFile};
pub use matching::MatchDecisions;
pub use merge::MergeResult;
pub use numbering::{FeatureRefStyle, Numbering};
pub use placement::AnnotationPlacement;
pub use product_requirement::ProductRequirement;
pub use query::{GapReason, LookupMatch, NumberGap};
pub use recovery::RecordedRequirement;
pub use revise::{RevisionResult, RevisionSource};
pub use size_ties::InstanceSelection;
pub use timeline::Timeline;
