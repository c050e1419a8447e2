//! The dates, verdicts and choices that the calls about inspection take and return.

use std::fmt;
use std::str::FromStr;

use hextag_mbc::{CodeOrUserDefined, StandardCode, VerificationContext, VerificationPlan};
use hextag_stats as stats;
use hextag_table as table;

use crate::codes;
use crate::error::Error;
use crate::values::public_enum;

public_enum! {
    /// Whether a measurement meets its requirement.
    Verdict mirrors hextag_measurement::Verdict {
        /// It is within its limits.
        Pass = "pass" => hextag_measurement::Verdict::Pass,
        /// It is outside its limits.
        Fail = "fail" => hextag_measurement::Verdict::Fail,
        /// It has no limits, or judging it needs something that is not known.
        Undecided = "none" => hextag_measurement::Verdict::NoVerdict,
    }
}

public_enum! {
    /// Whether a part meets all its requirements.
    PartVerdict mirrors hextag_measurement::PartVerdict {
        /// Every required instance has passed.
        Pass = "pass" => hextag_measurement::PartVerdict::Pass,
        /// A required instance has failed.
        Fail = "fail" => hextag_measurement::PartVerdict::Fail,
        /// Nothing has failed, but a required instance has no verdict, or a failure matches no instance.
        Incomplete = "incomplete" => hextag_measurement::PartVerdict::Incomplete,
    }
}

public_enum! {
    /// Which of ANSI/ASQ Z1.4's tables an AQL is looked up in.
    InspectionSeverity mirrors stats::InspectionSeverity {
        /// Normal inspection.
        Normal = "normal" => stats::InspectionSeverity::Normal,
        /// Tightened inspection.
        Tightened = "tightened" => stats::InspectionSeverity::Tightened,
        /// Reduced inspection.
        Reduced = "reduced" => stats::InspectionSeverity::Reduced,
    }
}

public_enum! {
    /// The decimal mark of a table.
    DecimalMark mirrors table::DecimalMark {
        /// As in `12.5`.
        Point = "point" => table::DecimalMark::Point,
        /// As in `12,5`.
        Comma = "comma" => table::DecimalMark::Comma,
    }
}

public_enum! {
    /// How a table writes a date such as `03/04/2026`.
    DateOrder mirrors hextag_ingest::DateOrder {
        /// The day comes first.
        DayFirst = "dmy" => hextag_ingest::DateOrder::DayFirst,
        /// The month comes first.
        MonthFirst = "mdy" => hextag_ingest::DateOrder::MonthFirst,
    }
}

/// A calendar day, parsed from and shown as `2026-03-31`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(pub(crate) jiff::civil::Date);

impl Date {
    pub(crate) fn today_in_utc() -> Self {
        Self(jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).date())
    }
}

impl FromStr for Date {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self).map_err(|_| {
            let message = format!("`{text}` is not a date such as 2026-03-31");
            Error::invalid_request(codes::INVALID_VALUE, message)
        })
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The occasion that a verification plan applies to (MBC §8.4.2). By default, production.
///
/// It is parsed from its name, from its letter, or from `U:NAME` for a company's own.
///
/// ```
/// let context: hextag::InspectionContext = "first-article".parse()?;
/// assert_eq!(context.code(), "F");
/// # Ok::<(), hextag::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct InspectionContext(pub(crate) CodeOrUserDefined<VerificationContext>);

impl InspectionContext {
    /// Its code in a designator, such as `P`.
    pub fn code(&self) -> String {
        self.0.code().to_string()
    }

    /// Its name for people, such as `Production`.
    pub fn meaning(&self) -> String {
        self.0.meaning().to_string()
    }
}

impl Default for InspectionContext {
    fn default() -> Self {
        Self(CodeOrUserDefined::Listed(VerificationContext::Production))
    }
}

impl FromStr for InspectionContext {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let standard_context = VerificationContext::from_code(text)
            .or(VerificationContext::from_meaning(&text.replace(['-', '_'], " ")));
        if let Some(context) =
            standard_context.map(CodeOrUserDefined::Listed).or_else(|| user_defined_context(text))
        {
            return Ok(Self(context));
        }
        let name = |context: &VerificationContext| {
            format!("{} ({context})", context.meaning().to_lowercase().replace(' ', "-"))
        };
        let names: Vec<_> = VerificationContext::ALL.iter().map(name).collect();
        let message =
            format!("`{text}` is not an inspection context: use {} or U:NAME", names.join(", "));
        Err(Error::invalid_request(codes::INVALID_VALUE, message))
    }
}

/// The designator's parser decides which names are allowed.
fn user_defined_context(text: &str) -> Option<CodeOrUserDefined<VerificationContext>> {
    let name = text.strip_prefix("U:").or(text.strip_prefix("u:"))?.trim().trim_matches('"');
    format!("U:\"{name}\":CMM").parse::<VerificationPlan>().ok()?.context
}
