//! The codes and the words for why a callout needs review.

use hextag_diagnostic::Code;

use crate::codes;
use crate::sheet_callout::ReviewReason;

impl ReviewReason {
    const ALL: [Self; 7] = [
        Self::UncertainCharacter,
        Self::UnexplainedTextNearby,
        Self::NoDimensionLine,
        Self::AmbiguousGrouping,
        Self::AssumedUnit,
        Self::ReadFromPicture,
        Self::EditedOnEarlierRevision,
    ];

    pub fn code(self) -> Code {
        match self {
            Self::UncertainCharacter => codes::REVIEW_UNCERTAIN_CHARACTER,
            Self::UnexplainedTextNearby => codes::REVIEW_UNEXPLAINED_TEXT,
            Self::NoDimensionLine => codes::REVIEW_NO_DIMENSION_LINE,
            Self::AmbiguousGrouping => codes::REVIEW_AMBIGUOUS_GROUPING,
            Self::AssumedUnit => codes::REVIEW_ASSUMED_UNIT,
            Self::ReadFromPicture => codes::REVIEW_READ_FROM_PICTURE,
            Self::EditedOnEarlierRevision => codes::REVIEW_EDITED_ON_EARLIER_REVISION,
        }
    }

    pub fn from_code(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|reason| reason.code().as_str() == name)
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::UncertainCharacter => "a character was not recognized with certainty",
            Self::UnexplainedTextNearby => "text or a symbol beside it may belong to it",
            Self::NoDimensionLine => "no dimension line or leader shows that it is a dimension",
            Self::AmbiguousGrouping => "its text can be grouped in more than one way",
            Self::AssumedUnit => "the unit of its lengths is not sure",
            Self::ReadFromPicture => "it was read from a picture",
            Self::EditedOnEarlierRevision => {
                "it was typed or corrected for an earlier revision of the drawing"
            }
        }
    }
}
