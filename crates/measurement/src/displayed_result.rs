//! A measurement's result as a report shows it.

use std::fmt;

use hextag_model::Decimal;

/// A measurement's result, with its numbers rounded for display. `extremes` is a text such as
/// `15.95 to 16.01` or `max 0.11`.
#[derive(Debug, Clone, PartialEq)]
pub enum DisplayedResult<'a> {
    Value {
        value: Decimal,
        extremes: Option<String>,
    },
    Extremes(String),
    /// A result in the file's own words, such as a color.
    Text(&'a str),
    /// A pass or fail with no number, as from a go/no-go gage.
    Attribute {
        conforms: bool,
    },
    Missing,
}

impl fmt::Display for DisplayedResult<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Value { value, extremes: Some(extremes) } => write!(f, "{value} ({extremes})"),
            Self::Value { value, extremes: None } => write!(f, "{value}"),
            Self::Extremes(extremes) => f.write_str(extremes),
            Self::Text(text) => f.write_str(text),
            Self::Attribute { conforms } => f.write_str(if *conforms { "Pass" } else { "Fail" }),
            Self::Missing => Ok(()),
        }
    }
}
