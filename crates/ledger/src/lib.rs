//! Tracks which requirement has which tag and UUID over time, with the history of every change.
//!
//! This crate is internal to hextag and makes no promise of stability.
//! Clause numbers in its comments refer to MBC 1.0.

mod assign;
mod balloons;
mod changes_since;
mod control_kind;
mod differences;
mod format;
mod history;
mod import;
mod instances;
mod ledger;
mod lifecycle;
mod matching;
mod numbering;
mod outside;
mod placement;
mod placing;
mod product_requirement;
mod query;
mod reading_order;
mod refusal;
mod revise;
mod traceability;
mod undo;

pub use balloons::{balloon, belong_together, counting_words, look_copied};
pub use changes_since::{Edition, Since};
pub use format::{FORMAT_VERSION, FormatError};
pub use history::{Action, Event, Revised};
pub use import::{Import, ListSource};
pub use ledger::{DatumPlace, Ledger, ModelFile};
pub use matching::Decisions;
pub use numbering::{FeatureRefs, Numbering};
pub use outside::Addition;
pub use placement::Placement;
pub use product_requirement::ProductRequirement;
pub use query::{Gap, GapReason, Match};
pub use refusal::Refusal;
pub use revise::{Next, Revision};
