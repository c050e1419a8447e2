//! What keeps a part or a value from passing, although no value is outside the ledger's limits.

use std::fmt;

use hextag_diagnostic::{Action, Code, Diagnostic, Message};

use crate::codes;

/// Something in a results file that is not accounted for, or that speaks against a pass.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Hold {
    pub kind: HoldKind,
    /// The heading, name or cell text that it is about, in the file's own words.
    pub quoted_text: String,
    /// Where that text is in its file, such as `cell C7`. It may be empty.
    pub location: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum HoldKind {
    UnknownColumn,
    AssumedColumn,
    UnreadCell,
    UnreadSheet,
    UnclearVerdict,
    UnclearUnit,
    InconsistentRow,
    StatedFailure,
    UnclearSerial,
    UnmatchedFailure,
    UnmatchedValue,
    FailureWithoutLot,
    UnreadRequirement,
    UnreadRemark,
    OtherRequirement,
    OutdatedCorrection,
    UnreviewedCallout,
    UpdatedRequirement,
    OutdatedBonus,
    UnreadLimits,
    OtherMaterial,
}

impl HoldKind {
    const CODES: [(Self, Code); 21] = [
        (Self::UnknownColumn, codes::HOLD_UNKNOWN_COLUMN),
        (Self::AssumedColumn, codes::HOLD_ASSUMED_COLUMN),
        (Self::UnreadCell, codes::HOLD_UNREAD_CELL),
        (Self::UnreadSheet, codes::HOLD_UNREAD_SHEET),
        (Self::UnclearVerdict, codes::HOLD_UNCLEAR_VERDICT),
        (Self::UnclearUnit, codes::HOLD_UNCLEAR_UNIT),
        (Self::InconsistentRow, codes::HOLD_INCONSISTENT_ROW),
        (Self::StatedFailure, codes::HOLD_STATED_FAILURE),
        (Self::UnclearSerial, codes::HOLD_UNCLEAR_SERIAL),
        (Self::UnmatchedFailure, codes::HOLD_UNMATCHED_FAILURE),
        (Self::UnmatchedValue, codes::HOLD_UNMATCHED_VALUE),
        (Self::FailureWithoutLot, codes::HOLD_FAILURE_WITHOUT_LOT),
        (Self::UnreadRequirement, codes::HOLD_UNREAD_REQUIREMENT),
        (Self::UnreadRemark, codes::HOLD_UNREAD_REMARK),
        (Self::OtherRequirement, codes::HOLD_OTHER_REQUIREMENT),
        (Self::OutdatedCorrection, codes::HOLD_OUTDATED_CORRECTION),
        (Self::UnreviewedCallout, codes::HOLD_UNREVIEWED_CALLOUT),
        (Self::UpdatedRequirement, codes::HOLD_UPDATED_REQUIREMENT),
        (Self::OutdatedBonus, codes::HOLD_OUTDATED_BONUS),
        (Self::UnreadLimits, codes::HOLD_UNREAD_LIMITS),
        (Self::OtherMaterial, codes::HOLD_OTHER_MATERIAL),
    ];

    pub fn code(self) -> Code {
        Self::CODES.into_iter().nth(self as usize).map_or(codes::HOLD_UNREAD_CELL, |(_, code)| code)
    }

    /// A code that this version does not know still holds the part, as an unread cell.
    pub fn from_code(name: &str) -> Self {
        let known_kind = Self::CODES.into_iter().find(|(_, code)| code.as_str() == name);
        known_kind.map_or(Self::UnreadCell, |(kind, _)| kind)
    }
}

impl Hold {
    pub fn new(
        kind: HoldKind,
        quoted_text: impl Into<String>,
        location: impl Into<String>,
    ) -> Self {
        Self { kind, quoted_text: quoted_text.into(), location: location.into() }
    }

    /// A warning that also says how to settle the hold.
    pub fn to_diagnostic(&self) -> Diagnostic {
        use HoldKind::*;
        let text = || self.quoted_text.clone();
        let (advice, actions) = match self.kind {
            UnknownColumn | AssumedColumn => (
                "add the file again, and say what the column is or that it can be ignored",
                vec![Action::SetColumnRole { heading: text() }],
            ),
            UnclearUnit => {
                ("add the file again, with the unit of its values", vec![Action::SetUnit])
            }
            UnreadRemark | OtherMaterial => (
                "read it, and overrule this with a reason if the part is good",
                vec![Action::Overrule],
            ),
            UnreadSheet => (
                "give the sheet headings such as `Tag` and `Value`, or add only the sheet that has the results",
                vec![Action::SetSheet],
            ),
            UnreadCell | UnclearVerdict | InconsistentRow | UnclearSerial | OtherRequirement => (
                "correct the file and add it again, or overrule this with a reason",
                vec![Action::Overrule],
            ),
            StatedFailure | UnmatchedFailure => {
                ("measure the part again, or overrule this with a reason", vec![Action::Overrule])
            }
            UnmatchedValue if self.quoted_text.is_empty() => (
                "give its row a tag and add the file again, or overrule this with a reason",
                vec![Action::Overrule],
            ),
            UnmatchedValue => (
                "map the name to its tag, or say that it can be ignored",
                vec![Action::MapMeasurementName { name: text() }],
            ),
            FailureWithoutLot => (
                "remove the file that names no lot, and add it again with its lot",
                vec![Action::UndoImport, Action::SetLot],
            ),
            UnreadRequirement => (
                "add the requirement that it stands for, or dismiss it",
                vec![Action::ResolveUnread { annotation_id: text() }],
            ),
            UnreviewedCallout => (
                "compare each with the drawing, and confirm it or correct it",
                vec![Action::ReviewCallouts],
            ),
            UpdatedRequirement => (
                "measure it again, or overrule this with a reason if the part was made to the earlier list",
                vec![Action::Overrule],
            ),
            OutdatedBonus => (
                "tie the tolerance to its size, so that its bonus is calculated, or overrule this with a reason",
                vec![Action::TieToSize { tag: text(), instance_tag: text() }, Action::Overrule],
            ),
            UnreadLimits => (
                "correct the requirement so that it has limits, or overrule this with a reason",
                vec![Action::Overrule],
            ),
            OutdatedCorrection => (
                "confirm what the source says now, or correct it again",
                vec![
                    Action::ConfirmRequirement { tag: text() },
                    Action::CorrectRequirement { tag: text() },
                ],
            ),
        };
        Diagnostic::warning(self.kind.code(), self.sentence()).with_advice(advice, actions)
    }

    fn sentence(&self) -> String {
        use HoldKind::*;
        let text = match (&*self.quoted_text, &*self.location) {
            (text, "") => format!("`{text}`"),
            ("", location) => location.to_owned(),
            (text, location) => format!("`{text}` ({location})"),
        };
        match self.kind {
            UnknownColumn => format!("column {text} may hold results, limits, units or verdicts"),
            AssumedColumn => {
                format!(
                    "the role of column {text} is only a guess, since its heading does not give it"
                )
            }
            UnreadCell => format!("{text} may be a result, and was not read as one"),
            UnreadRemark => {
                format!("the remark {text} is not understood, and may describe a defect")
            }
            OtherRequirement => {
                format!("the result is for {text}, which is not the ledger's requirement")
            }
            UnreadSheet => format!("sheet {text} may have results, and was not read"),
            UnclearVerdict => format!("{text} is neither a pass nor a fail"),
            UnclearUnit => format!("{text} may give another unit for the values"),
            InconsistentRow => format!("{text} does not agree with the other figures in its row"),
            StatedFailure => format!("the results file reports a failure: {text}"),
            UnclearSerial => format!("serial number {text} may stand for another part"),
            UnmatchedFailure => format!("{text} matches no tag, and has failed"),
            UnmatchedValue => format!("{text} matches no tag, and nothing shows that it conforms"),
            FailureWithoutLot => format!("serial number {text} has a failure that names no lot"),
            OutdatedCorrection => {
                format!("the source of {text} has changed since it was corrected")
            }
            UnreviewedCallout => format!("nobody has reviewed the uncertain reading of {text}"),
            UpdatedRequirement => {
                format!(
                    "a later list of the same revision has changed {text}, and nothing shows that the part meets it"
                )
            }
            OutdatedBonus => {
                format!(
                    "{text} passes only with a bonus that its file states, and a size has been made stricter"
                )
            }
            UnreadLimits => {
                format!("a number cannot be compared with the figures in the note {text}")
            }
            OtherMaterial => format!("{text} is not what is specified"),
            UnreadRequirement => {
                format!("annotation {text} was not read, so a requirement may be missing")
            }
        }
    }
}

impl fmt::Display for Hold {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Message::from(self.sentence()).fmt(f)
    }
}

/// A person's decision to set aside what speaks against a pass. It never passes a value that is
/// outside the ledger's limits.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Overrule {
    /// The UUID of a characteristic or an instance. `None` sets aside the holds on the whole part.
    pub target_uuid: Option<String>,
    /// It covers the imports up to this one, and nothing that is added later.
    pub last_import_id: i64,
    pub reason: String,
    pub user: Option<String>,
    /// ISO 8601.
    pub time: String,
}

impl fmt::Display for Overrule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("overruled")?;
        if let Some(user) = &self.user {
            write!(f, " by {user}")?;
        }
        if let Some(date) = self.time.get(..10) {
            write!(f, " on {date}")?;
        }
        write!(f, ": {}", self.reason)
    }
}

#[cfg(test)]
mod tests {
    use super::HoldKind;

    #[test]
    fn each_kind_is_found_by_its_code() {
        for (kind, code) in HoldKind::CODES {
            assert_eq!((kind.code(), HoldKind::from_code(code.as_str())), (code, kind));
        }
    }
}
