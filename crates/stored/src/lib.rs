//! The serialized forms that the ledger, the results store and tagged QIF share.
//!
//! Each type here mirrors a domain type, so that the domain type can be renamed or reshaped without
//! changing a user's file. `Stored::from(&value)` converts one way, and `stored.into()` the other.
//! Both conversions name every field, so a new field does not compile until it has a stored form.
//!
//! **The names of fields and variants here are in users' files.** Add only optional fields. Any other
//! change needs a new format version and a migration, in each format that has the type. The doc
//! comments become the descriptions in the JSON Schema, which the feature `schema` derives.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod attribution;
mod augmentations;
mod characteristic;
mod drawing;
mod feature;
pub mod format_1;
mod general_tolerance;
mod hold;
mod kind;
mod lifecycle;
mod measurement_details;
mod modifier;
mod part;
mod report_header;
mod requirement;
mod size_tie;
mod text;
mod unit;
mod zone;

pub use augmentations::{Augmentations, RequirementAssociation};
pub use characteristic::{Characteristic, Correction, Facet, Instance, RecordedCorrection};
pub use drawing::{DrawingSettings, SheetCallout};
pub use feature::{Feature, FeatureType, MaterialSide, Vector};
pub use general_tolerance::GeneralToleranceSources;
pub use hold::StoredHold;
pub use kind::CharacteristicKind;
pub use lifecycle::{FormerInstance, Lifecycle, LifecycleState, RequirementOrigin, TagClass};
pub use measurement_details::StoredDetails;
pub use modifier::Modifier;
pub use part::Part;
pub use report_header::StoredReportHeader;
pub use requirement::{Control, Dimension, DimensionRole, Requirement, Tolerance};
pub use size_tie::{SizeTie, TieAuthor, size_ties_from_stored};
pub use text::{
    Criticality, DataReporting, Decimal, Extension, RequirementId, Tag, Uuid, VerificationPlan,
};
pub use unit::{Quantity, QuantityKind, Unit};
pub use zone::{Datum, DatumFeatureUse, ProfileDisposition, ToleranceZone, UnitBasis, ZoneShape};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
