//! Evaluates measurements: which instance each one belongs to, and whether it conforms.
//!
//! 1. A [`Matcher`] pairs each measured item of a results file with an instance in the ledger, and
//!    copies that instance's requirement into a [`RequirementSnapshot`].
//! 2. A [`PartRecord`] judges a part's measurements against their snapshots.
//! 3. A [`PartEvaluator`] compares that record with the revision that the part was made to.
//!
//! Nothing here opens a file or a database.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod amendments;
mod bill_instance;
mod change_cache;
pub mod codes;
mod file_warning;
mod holds;
mod judge;
mod lost_requirements;
mod lots;
mod matching;
mod part_evaluator;
mod plausibility;
mod record;
mod replacement;
mod replacement_doubts;
mod revision_evaluator;
mod snapshot;
pub mod time;
mod unmatched_reason;
mod updated_list;

pub use amendments::AmendmentResolver;
pub use bill_instance::BillInstance;
pub use file_warning::FileWarning;
pub use judge::limits_stated_in_file;
pub use lots::{LotGroup, group_by_lot};
pub use matching::{
    InstanceMatch, MatchOutcome, Matcher, NameMapping, item_has_name, most_specific_name_of,
};
pub use part_evaluator::PartEvaluator;
pub use plausibility::PlausibilityResolver;
pub use record::{InspectionRecord, ItemRecord, MeasurementRecord, PartRecord};
pub use replacement::ReplacedFailure;
pub use revision_evaluator::{InstanceIdentity, RevisionEvaluator};
pub use snapshot::{
    BonusSizeDimension, DatumShift, InstanceDecisionRule, Plausibility, RequirementSnapshot,
    find_material_condition,
};
pub use unmatched_reason::UnmatchedReason;
