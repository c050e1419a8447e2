//! Identity over time: which requirement has which tag and UUID, and how that came to be.
//!
//! This crate is internal to hextag and makes no promise of stability.
//! Clause numbers in it are MBC's.

mod assign;
mod claims;
mod differences;
mod editions;
mod format;
mod history;
mod import;
mod instances;
mod ledger;
mod lifecycle;
mod lock;
mod matching;
mod numbering;
mod outside;
mod places;
mod query;
mod reading_order;
mod requirements;
mod revise;
mod staged;
mod undo;

pub use claims::{balloon, belong_together, counting_words, look_copied};
pub use editions::{Edition, Since};
pub use format::{FORMAT_VERSION, FormatError};
pub use history::{Action, Event, Revised};
pub use import::{Import, ListSource};
pub use ledger::{DatumPlace, Ledger, ModelFile};
pub use lifecycle::Refusal;
pub use lock::Lock;
pub use matching::Decisions;
pub use numbering::{FeatureRefs, Numbering};
pub use outside::Addition;
pub use places::Placement;
pub use query::{Gap, GapReason, Match};
pub use requirements::ProductRequirement;
pub use revise::{Next, Revision};
pub use staged::Staged;
