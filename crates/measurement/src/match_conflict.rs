//! The warning on a measurement whose identifiers disagree.

use std::fmt;

use hextag_diagnostic::{Code, Message};

use crate::codes;

/// Weaker evidence in a results file that points to another instance than the one matched.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum MatchConflict {
    /// The measurement was matched by its UUID, but its label names the instances in `tags`.
    TagOfOtherInstance { tags: String },
    /// The measurement was made on the feature of the instance `tag`.
    FeatureOfOtherInstance { tag: String },
    /// A sentence from an older store that has no code.
    Unrecognized { text: String },
}

impl MatchConflict {
    pub fn code(&self) -> Code {
        match self {
            Self::TagOfOtherInstance { .. } => codes::TAG_CONFLICT,
            Self::FeatureOfOtherInstance { .. } => codes::FEATURE_CONFLICT,
            Self::Unrecognized { .. } => codes::UNRECOGNIZED_CONFLICT,
        }
    }
}

impl fmt::Display for MatchConflict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let message: Message = match self {
            Self::TagOfOtherInstance { tags } => {
                format!("the results file gives this UUID, but the tag {tags}").into()
            }
            Self::FeatureOfOtherInstance { tag } => {
                format!("the results file names the feature of {tag}").into()
            }
            Self::Unrecognized { text } => Message::from_stored(text.clone()),
        };
        message.fmt(f)
    }
}
