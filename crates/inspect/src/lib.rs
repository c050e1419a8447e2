//! Measurements: which instance each is of, where they are kept, and whether they conform.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod basis;
mod disposition;
mod judge;
mod matching;
mod planner;
mod record;
mod sample;
mod standing;
mod store;
mod study;
mod survey;
mod time;
mod walk;

pub use basis::Basis;
pub use disposition::{Decision, Disposed, Disposition, Findings, Ruling, Terms};
pub use matching::{Mapping, Matcher, key_of};
pub use planner::{Extents, Planner};
pub use record::{Measured, Measurement, Record, Session};
pub use sample::{Sample, Sampling};
pub use standing::Standing;
pub use store::{Added, Delivery, Excluded, Filter, Import, Store, StoreError};
pub use study::Procedure;
pub use survey::{Subgroups, Survey};
pub use walk::{Stuck, walk};
