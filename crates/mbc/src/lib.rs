//! DMSC Model-Based Characteristics 1.0: identifiers, designator text and augmentations.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod choice;
mod code;
mod criticality;
mod cursor;
mod designator;
mod error;
mod expand;
mod instance;
mod plan;
mod reporting;
mod requirement;
mod sampling;
mod tag;
mod text;
mod uuid;

pub use choice::CodeOrUserDefined;
pub use code::StandardCode;
pub use criticality::{Criticality, CriticalityCategory, CriticalityLevel};
pub use designator::{Augmentations, Designator, ParsedDesignator, TagOrUuid};
pub use error::SyntaxError;
pub use expand::{InstanceToNumber, assign_extensions};
pub use instance::{Extension, FacetLetters, FeatureRef, InstanceTag, InstanceUuid};
pub use plan::{VerificationContext, VerificationMethod, VerificationPlan};
pub use reporting::{DataReporting, RiskForm};
pub use requirement::RequirementAssociation;
pub use sampling::{
    Aql, AqlLimit, ControlLimit, ControlLimitOperator, ControlVariable, DefectCategory,
    SamplingLevel, SamplingPlan,
};
pub use tag::Tag;
pub use text::DesignatorString;
pub use uuid::Uuid;

/// Stores a type as the text that its `Display` writes and its `FromStr` reads.
#[macro_export]
macro_rules! impl_serde_as_string {
    ($($name:ty),+) => {$(
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    )+};
}
