//! Checks a value against a facet: a limit on a simple type, such as a length or a pattern (XSD 1.0
//! Part 2 §4.3).

use std::cmp::Ordering;

use super::{ValueCheckResult, ValueError, number};
use crate::model::{BuiltinType, Comparison, Facet, Schema, SimpleType};
use crate::suggestions::{join_alternatives, suggest_spelling};

impl Comparison {
    fn is_met_by(self, ordering: Ordering) -> bool {
        match self {
            Self::Exactly => ordering.is_eq(),
            Self::AtLeast => ordering.is_ge(),
            Self::AtMost => ordering.is_le(),
            Self::Above => ordering.is_gt(),
            Self::Below => ordering.is_lt(),
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Exactly => "exactly",
            Self::AtLeast => "at least",
            Self::AtMost => "at most",
            Self::Above => "more than",
            Self::Below => "less than",
        }
    }
}

impl Facet {
    pub(super) fn depends_on_spelling(&self) -> bool {
        matches!(self, Self::Pattern(_) | Self::Enumeration(_))
    }

    pub(super) fn check(
        &self,
        simple_type: &SimpleType,
        text: &str,
        schema: &Schema,
    ) -> ValueCheckResult {
        let reject = |reason: String| Err(ValueError::new(text, reason));
        let digit_counts = || {
            let (integer, fraction) = number::split_digits(text).unwrap_or_default();
            (integer.len(), fraction.trim_end_matches('0').len())
        };
        let total_digits = || {
            let (integer, fraction) = digit_counts();
            integer + fraction
        };
        match self {
            Self::Length(bound, limit) => {
                let (length, unit) = match simple_type.atomic_builtin() {
                    Some(builtin) => builtin.length(text),
                    None => (text.split_ascii_whitespace().count(), "values"),
                };
                if bound.is_met_by(length.cmp(limit)) {
                    return Ok(());
                }
                reject(format!("must have {} {limit} {unit}, not {length}", bound.describe()))
            }
            Self::Range(bound, limit) => {
                let values = simple_type.parse(text, schema).zip(simple_type.parse(limit, schema));
                match values.and_then(|(value, limit)| value.compare(&limit)) {
                    Some(ordering) if bound.is_met_by(ordering) => Ok(()),
                    _ => reject(format!("must be {} {limit}", bound.describe())),
                }
            }
            Self::TotalDigits(limit) if total_digits() > *limit => {
                reject(format!("has more than {limit} digits"))
            }
            Self::FractionDigits(limit) if digit_counts().1 > *limit => {
                reject(format!("has more than {limit} decimal places"))
            }
            Self::TotalDigits(_) | Self::FractionDigits(_) => Ok(()),
            Self::Pattern(id) if schema[*id].matches(text) => Ok(()),
            Self::Pattern(id) => {
                reject(format!("does not match the pattern {}", schema[*id].source))
            }
            Self::Enumeration(allowed_values) => {
                check_enumeration(allowed_values, simple_type, text, schema)
            }
        }
    }
}

fn check_enumeration(
    allowed_values: &[String],
    simple_type: &SimpleType,
    text: &str,
    schema: &Schema,
) -> ValueCheckResult {
    let is_string =
        simple_type.atomic_builtin().map(BuiltinType::primitive) == Some(BuiltinType::String);
    if allowed_values
        .iter()
        .any(|value| value == text || !is_string && simple_type.are_equal(value, text, schema))
    {
        return Ok(());
    }
    let hint = match suggest_spelling(text, allowed_values.iter().map(|value| (value.as_str(), ())))
    {
        Some(suggestion) => format!("did you mean `{}`?", suggestion.text),
        None => {
            format!(
                "use {}",
                join_alternatives(allowed_values.iter().map(|value| format!("`{value}`")))
            )
        }
    };
    Err(ValueError::new(text, "is not one of the allowed values").with_hint(hint))
}
