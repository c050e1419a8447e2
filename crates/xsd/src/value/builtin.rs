//! The lexical forms and values of the built-in types (XSD 1.0 Part 2 §3).

use super::number::{self, Decimal};
use super::{TypedValue, ValueCheckResult, ValueError, calendar, text};
use crate::model::BuiltinType;

impl BuiltinType {
    /// Whether libxml2 2.9 rejects an otherwise valid value because of the white space around it.
    pub(super) fn libxml2_rejects_padding(self, raw_text: &str) -> bool {
        match self {
            Self::Signed(_) | Self::Unsigned(_) => true,
            Self::DateTime | Self::Date | Self::Time => {
                raw_text.starts_with(char::is_whitespace)
                    || !calendar::has_time_zone(raw_text.trim_ascii())
            }
            Self::Float | Self::Double => {
                raw_text.ends_with(char::is_whitespace)
                    && raw_text.trim_ascii().ends_with(['F', 'N'])
            }
            _ => false,
        }
    }

    /// Checks the lexical form of a text whose white space has been normalized.
    pub(super) fn check(self, text: &str) -> ValueCheckResult {
        let (is_valid, expected_form) = match self {
            Self::AnySimple | Self::String | Self::NormalizedString | Self::Token => return Ok(()),
            Self::Float | Self::Double => return number::check_double(text),
            Self::Decimal => return number::check_decimal(text),
            Self::Integer => return number::check_integer(text, None, None),
            Self::NonPositive => return number::check_integer(text, None, Some(0)),
            Self::Negative => return number::check_integer(text, None, Some(-1)),
            Self::NonNegative => return number::check_integer(text, Some(0), None),
            Self::Positive => return number::check_integer(text, Some(1), None),
            Self::Signed(bits) => {
                let half = 1 << (bits - 1);
                return number::check_integer(text, Some(-half), Some(half - 1));
            }
            Self::Unsigned(bits) => {
                number::check_integer(text, Some(0), Some((1 << bits) - 1))?;
                (!text.starts_with(['+', '-']), "a whole number without a sign")
            }
            Self::Base64Binary => return text::check_base64(text),
            Self::HexBinary => (
                text.len().is_multiple_of(2) && text.bytes().all(|b| b.is_ascii_hexdigit()),
                "pairs of hexadecimal digits",
            ),
            Self::Language => (text::is_language(text), "a language code such as en-US"),
            Self::NmToken => (text::is_name_token(text), "one word of letters, digits and `.-_:`"),
            Self::Name => (text::is_name(text), "one word that starts with a letter"),
            Self::NcName | Self::Id | Self::IdRef => (
                text::is_name(text) && !text.contains(':'),
                "one word that starts with a letter and has no colon",
            ),
            Self::AnyUri => (text::is_uri(text), "a URI"),
            Self::Boolean => (matches!(text, "true" | "false" | "1" | "0"), "true, false, 1 or 0"),
            Self::DateTime => (
                calendar::parse_date_time(text).is_some(),
                "a date and time such as 2024-03-31T14:05:00",
            ),
            Self::Date => (calendar::parse_date(text).is_some(), "a date such as 2024-03-31"),
            Self::Time => (calendar::parse_time(text).is_some(), "a time such as 14:05:00"),
            Self::Duration => {
                (calendar::parse_duration(text).is_some(), "a duration such as P1DT2H30M")
            }
        };
        if is_valid {
            Ok(())
        } else {
            Err(ValueError::new(text, format!("is not {expected_form}")))
        }
    }

    pub(super) fn parse(self, text: &str) -> Option<TypedValue> {
        let primitive = self.primitive();
        let text_value = |text: String| Some(TypedValue::Text(primitive, text));
        // Adding zero turns -0 into 0.
        let double = |number: f64| TypedValue::Double((number + 0.0).to_bits());
        match primitive {
            Self::Decimal => Decimal::parse(text).map(TypedValue::Decimal),
            Self::Double => text.parse().ok().map(double),
            Self::Float => text.parse::<f32>().ok().map(f64::from).map(double),
            Self::DateTime => calendar::parse_date_time(text),
            Self::Date => calendar::parse_date(text),
            Self::Time => calendar::parse_time(text),
            Self::Duration => calendar::parse_duration(text),
            Self::Boolean => text_value(matches!(text, "true" | "1").to_string()),
            Self::HexBinary => text_value(text.to_ascii_uppercase()),
            Self::Base64Binary => text_value(text.replace(' ', "")),
            _ => text_value(text.to_owned()),
        }
    }

    /// The length that the length facets apply to, and the name of its unit (XSD 1.0 Part
    /// 2 §4.3.1).
    pub(super) fn length(self, text: &str) -> (usize, &'static str) {
        match self {
            Self::HexBinary => (text.len() / 2, "bytes"),
            Self::Base64Binary => {
                (text.bytes().filter(|b| !b" =".contains(b)).count() * 3 / 4, "bytes")
            }
            _ => (text.chars().count(), "characters"),
        }
    }
}
