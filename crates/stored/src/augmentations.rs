//! Augmentations: the criticalities, plans and other data that MBC attaches to a tag.

use hextag_mbc as mbc;
use serde::{Deserialize, Serialize};

use crate::text::{Criticality, DataReporting, RequirementId, Uuid, VerificationPlan};

/// The data that MBC attaches to a tag.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Augmentations {
    /// The product requirements that the characteristic serves.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub requirements: Vec<RequirementAssociation>,
    /// The criticality classifications.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub criticalities: Vec<Criticality>,
    /// The verification plan requirements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plans: Vec<VerificationPlan>,
    /// The data reporting requirements.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reporting: Vec<DataReporting>,
}

impl From<&mbc::Augmentations> for Augmentations {
    fn from(value: &mbc::Augmentations) -> Self {
        let mbc::Augmentations {
            requirement_associations: requirements,
            criticalities,
            verification_plans: plans,
            data_reporting: reporting,
        } = value;
        Self {
            requirements: requirements.iter().map(Into::into).collect(),
            criticalities: criticalities.iter().map(Into::into).collect(),
            plans: plans.iter().map(Into::into).collect(),
            reporting: reporting.iter().map(Into::into).collect(),
        }
    }
}

impl From<Augmentations> for mbc::Augmentations {
    fn from(stored: Augmentations) -> Self {
        Self {
            requirement_associations: stored.requirements.into_iter().map(Into::into).collect(),
            criticalities: stored.criticalities.into_iter().map(Into::into).collect(),
            verification_plans: stored.plans.into_iter().map(Into::into).collect(),
            data_reporting: stored.reporting.into_iter().map(Into::into).collect(),
        }
    }
}

/// A reference to a product requirement.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct RequirementAssociation {
    /// The product requirement's id.
    pub id: RequirementId,
    /// Where the product requirement is found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// The product requirement's UUID.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
}

impl From<&mbc::RequirementAssociation> for RequirementAssociation {
    fn from(value: &mbc::RequirementAssociation) -> Self {
        let mbc::RequirementAssociation { id, link, uuid } = value;
        Self { id: id.into(), link: link.clone(), uuid: uuid.as_ref().map(Into::into) }
    }
}

impl From<RequirementAssociation> for mbc::RequirementAssociation {
    fn from(stored: RequirementAssociation) -> Self {
        Self { id: stored.id.into(), link: stored.link, uuid: stored.uuid.map(Into::into) }
    }
}
