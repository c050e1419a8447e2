//! Reasons and warnings as they are stored: a code, and the facts that its sentence needs.

use hextag_evaluate::{FileWarning, UnmatchedReason};
use hextag_measurement::MatchConflict;
use serde::{Deserialize, Serialize};

/// Converts both ways between two enums whose variants and fields have the same names.
macro_rules! convert_variants {
    ($domain:ident, $stored:ident: $($variant:ident $({ $($field:ident),+ })?,)+) => {
        impl From<&$domain> for $stored {
            fn from(value: &$domain) -> Self {
                match value.clone() {
                    $($domain::$variant $({ $($field),+ })? => Self::$variant $({ $($field),+ })?,)+
                }
            }
        }

        impl From<$stored> for $domain {
            fn from(value: $stored) -> Self {
                match value {
                    $($stored::$variant $({ $($field),+ })? => Self::$variant $({ $($field),+ })?,)+
                }
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "code")]
pub(crate) enum StoredUnmatchedReason {
    #[serde(rename = "unmatched/unknown-name")]
    UnknownName,
    #[serde(rename = "unmatched/unknown-mapping-target")]
    UnknownMappingTarget,
    #[serde(rename = "unmatched/ignored")]
    Ignored,
    #[serde(rename = "unmatched/no-such-instance")]
    NoSuchInstance { tag: String, extension: String },
    #[serde(rename = "unmatched/retired")]
    Retired { tag: String },
    #[serde(rename = "unmatched/other-part")]
    OtherPart { part: String },
    #[serde(rename = "unmatched/requirement-differs")]
    RequirementDiffers { tag: String, in_ledger: String, in_file: String },
    #[serde(rename = "unmatched/ambiguous-instance")]
    AmbiguousInstance { tags: String },
    #[serde(rename = "unmatched/unknown-feature")]
    UnknownFeature { tags: String },
    #[serde(rename = "unmatched/feature-name-and-location-differ")]
    FeatureNameAndLocationDiffer { tags_by_name: String, tags_by_location: String },
    #[serde(rename = "unmatched/wrong-feature")]
    WrongFeature { tag: String, feature_tag: String },
    #[serde(rename = "unmatched/extra-feature")]
    ExtraFeature { tag: String },
    #[serde(rename = "unmatched/unrecognized-reason")]
    Unrecognized { text: String },
}

convert_variants!(UnmatchedReason, StoredUnmatchedReason:
    UnknownName,
    UnknownMappingTarget,
    Ignored,
    NoSuchInstance { tag, extension },
    Retired { tag },
    OtherPart { part },
    RequirementDiffers { tag, in_ledger, in_file },
    AmbiguousInstance { tags },
    UnknownFeature { tags },
    FeatureNameAndLocationDiffer { tags_by_name, tags_by_location },
    WrongFeature { tag, feature_tag },
    ExtraFeature { tag },
    Unrecognized { text },
);

#[derive(Serialize, Deserialize)]
#[serde(tag = "code")]
pub(crate) enum StoredMatchConflict {
    #[serde(rename = "verdict/tag-conflict")]
    TagOfOtherInstance { tags: String },
    #[serde(rename = "verdict/feature-conflict")]
    FeatureOfOtherInstance { tag: String },
    #[serde(rename = "verdict/unrecognized-conflict")]
    Unrecognized { text: String },
}

convert_variants!(MatchConflict, StoredMatchConflict:
    TagOfOtherInstance { tags },
    FeatureOfOtherInstance { tag },
    Unrecognized { text },
);

#[derive(Serialize, Deserialize)]
#[serde(tag = "code")]
pub(crate) enum StoredFileWarning {
    #[serde(rename = "results-file/other-part-number")]
    OtherPart { in_file: String, in_ledger: String },
    #[serde(rename = "results-file/unknown-revision")]
    UnknownRevision { in_file: String, in_ledger: String },
    #[serde(rename = "results-file/unrecognized-warning")]
    Unrecognized { text: String },
}

convert_variants!(FileWarning, StoredFileWarning:
    OtherPart { in_file, in_ledger },
    UnknownRevision { in_file, in_ledger },
    Unrecognized { text },
);
