//! Why a measured item matches no instance.

use std::fmt;

use hextag_diagnostic::{Code, Message};

use crate::codes;

/// Why a measured item matches no instance. Its fields are texts to show, such as a list of tags.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum UnmatchedReason {
    /// The ledger has none of the item's identifiers. Such an item is matched again at each import,
    /// since the ledger may have gained its characteristic.
    UnknownName,
    UnknownMappingTarget,
    /// The user has said that the name means no characteristic.
    Ignored,
    NoSuchInstance {
        tag: String,
        extension: String,
    },
    Retired {
        tag: String,
    },
    OtherPart {
        part: String,
    },
    RequirementDiffers {
        tag: String,
        in_ledger: String,
        in_file: String,
    },
    /// The item could be any of several instances. Its value is still compared with the pattern's
    /// limits, so that a failure blocks a pass.
    AmbiguousInstance {
        tags: String,
    },
    UnknownFeature {
        tags: String,
    },
    FeatureNameAndLocationDiffer {
        tags_by_name: String,
        tags_by_location: String,
    },
    WrongFeature {
        tag: String,
        feature_tag: String,
    },
    ExtraFeature {
        tag: String,
    },
    /// A sentence from an older store that has no code.
    Unrecognized {
        text: String,
    },
}

impl UnmatchedReason {
    pub fn code(&self) -> Code {
        match self {
            Self::UnknownName => codes::UNKNOWN_NAME,
            Self::UnknownMappingTarget => codes::UNKNOWN_MAPPING_TARGET,
            Self::Ignored => codes::IGNORED,
            Self::NoSuchInstance { .. } => codes::NO_SUCH_INSTANCE,
            Self::Retired { .. } => codes::RETIRED,
            Self::OtherPart { .. } => codes::OTHER_PART,
            Self::RequirementDiffers { .. } => codes::REQUIREMENT_DIFFERS,
            Self::AmbiguousInstance { .. } => codes::AMBIGUOUS_INSTANCE,
            Self::UnknownFeature { .. } => codes::UNKNOWN_FEATURE,
            Self::FeatureNameAndLocationDiffer { .. } => codes::FEATURE_NAME_AND_LOCATION_DIFFER,
            Self::WrongFeature { .. } => codes::WRONG_FEATURE,
            Self::ExtraFeature { .. } => codes::EXTRA_FEATURE,
            Self::Unrecognized { .. } => codes::UNRECOGNIZED_REASON,
        }
    }
}

impl fmt::Display for UnmatchedReason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message: Message = match self {
            Self::UnknownName => "nothing in the ledger has its UUID, tag or name".into(),
            Self::UnknownMappingTarget => {
                "its name is mapped to a UUID that the ledger does not have".into()
            }
            Self::NoSuchInstance { tag, extension } => {
                format!("{tag} has no instance {extension}").into()
            }
            Self::Ignored => "its name is marked to be ignored".into(),
            Self::Retired { tag } => format!("{tag} is retired").into(),
            Self::OtherPart { part } => format!("it belongs to part {part}").into(),
            Self::RequirementDiffers { tag, in_ledger, in_file } => {
                format!("{tag} is {in_ledger}, but the file has {in_file}").into()
            }
            Self::AmbiguousInstance { tags } => {
                format!("it could be any of {tags}").into()
            }
            Self::UnknownFeature { tags } => {
                format!("the measured feature is not a feature of {tags}").into()
            }
            Self::FeatureNameAndLocationDiffer { tags_by_name, tags_by_location } => {
                format!("the measured feature has the name of {tags_by_name}, but the location of {tags_by_location}").into()
            }
            Self::WrongFeature { tag, feature_tag } => {
                format!("it is labeled {tag}, but was measured on the feature of {feature_tag}").into()
            }
            Self::ExtraFeature { tag } => {
                format!("{tag} applies to another feature, which the file also measures").into()
            }
            Self::Unrecognized { text } => Message::from_stored(text.clone()),
        };
        message.fmt(f)
    }
}
