//! Checks text against a simple type, and parses it into a value that can be compared.

mod builtin;
mod calendar;
mod facet;
mod number;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::model::{BuiltinType, Facet, Schema, SimpleType, Variety};
use crate::violation::one_line_excerpt;
use number::Decimal;

/// A value in a form where equal means identical: `1.0` and `01` are one decimal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum TypedValue {
    Decimal(Decimal),
    /// The bits of an `f64`, which can be hashed.
    Double(u64),
    /// A date, a time, or both.
    Moment {
        nanoseconds: i128,
        has_time_zone: bool,
    },
    Text(BuiltinType, String),
    List(Vec<TypedValue>),
}

impl TypedValue {
    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Decimal(a), Self::Decimal(b)) => Some(a.cmp(b)),
            (Self::Double(a), Self::Double(b)) => {
                f64::from_bits(*a).partial_cmp(&f64::from_bits(*b))
            }
            (Self::Moment { nanoseconds: a, .. }, Self::Moment { nanoseconds: b, .. }) => {
                Some(a.cmp(b))
            }
            _ => None,
        }
    }

    /// The value as a `u32`, if it is a whole number in that range, as QIF's ids are.
    pub fn as_id(&self) -> Option<u32> {
        match self {
            Self::Decimal(decimal) => decimal.as_u32(),
            _ => None,
        }
    }
}

/// Why a text is not a value of a type.
pub struct ValueError {
    /// The invalid text, or the invalid item of a list.
    pub invalid_text: String,
    /// Completes a sentence after "which", as in "is not a number".
    pub reason: String,
    pub hint: Option<String>,
    /// Whether libxml2 accepts the text, though XML Schema forbids it.
    pub is_accepted_by_libxml2: bool,
}

impl ValueError {
    pub fn new(value: &str, reason: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            invalid_text: one_line_excerpt(value),
            reason: reason.into(),
            hint: None,
            is_accepted_by_libxml2: false,
        })
    }

    fn with_hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.hint = Some(hint.into());
        self
    }

    /// An error for text that XML Schema allows, but that a recipient's validator is likely to
    /// reject.
    pub fn rejected_by_libxml2(value: &str, reason: &str) -> Box<Self> {
        Self::new(value, reason)
            .with_hint("XML Schema allows it, but validators built on libxml2 do not")
    }

    fn accepted_by_libxml2(mut self: Box<Self>) -> Box<Self> {
        self.is_accepted_by_libxml2 = true;
        self.with_hint("libxml2 lets this pass, but other validators do not")
    }
}

pub type ValueCheckResult = Result<(), Box<ValueError>>;

impl SimpleType {
    pub fn check(&self, raw_text: &str, schema: &Schema) -> ValueCheckResult {
        let text = self.normalize(raw_text);
        let lexical_result = self.check_lexical_form(raw_text, &text, schema);
        if lexical_result.as_ref().is_err_and(|error| !error.is_accepted_by_libxml2) {
            return lexical_result;
        }
        self.facets
            .iter()
            .try_for_each(|facet| facet.check(self, &text, schema))
            .and(lexical_result)
    }

    fn normalize<'t>(&self, raw_text: &'t str) -> Cow<'t, str> {
        // A list can be megabytes long, and only a pattern would see the space inside it.
        if matches!(self.variety, Variety::List(_))
            && !self.facets.iter().any(Facet::depends_on_spelling)
        {
            return Cow::Borrowed(raw_text.trim_ascii());
        }
        self.white_space.normalize(raw_text)
    }

    fn check_lexical_form(&self, raw_text: &str, text: &str, schema: &Schema) -> ValueCheckResult {
        match &self.variety {
            Variety::Atomic(builtin) => {
                let result = builtin.check(text);
                if result.is_ok()
                    && raw_text.len() != text.len()
                    && builtin.libxml2_rejects_padding(raw_text)
                    && !self.facets.iter().any(Facet::depends_on_spelling)
                {
                    return Err(ValueError::rejected_by_libxml2(raw_text, "has space around it"));
                }
                result
            }
            Variety::List(item_type) => {
                let Some(item_type) = schema.simple_type(*item_type) else { return Ok(()) };
                let unrestricted_builtin =
                    if item_type.facets.is_empty() { item_type.atomic_builtin() } else { None };
                let mut result = Ok(());
                for word in text.split_ascii_whitespace() {
                    let item_result = match unrestricted_builtin {
                        Some(builtin) => builtin.check(word),
                        None => item_type.check(word, schema),
                    };
                    match item_result {
                        Ok(()) => {}
                        Err(error) if error.is_accepted_by_libxml2 => result = Err(error),
                        invalid => return invalid,
                    }
                }
                result
            }
            Variety::Union(_) => match self.matching_member(text, schema) {
                Some(_) => Ok(()),
                None => Err(ValueError::new(text, "fits none of the types that are allowed here")),
            },
        }
    }

    fn matching_member<'s>(&self, text: &str, schema: &'s Schema) -> Option<&'s Self> {
        (self.member_types().iter().filter_map(|&member| schema.simple_type(member)))
            .find(|member| member.check(&member.white_space.normalize(text), schema).is_ok())
    }

    /// Parses a text into its value, without checking the facets.
    pub fn parse(&self, raw_text: &str, schema: &Schema) -> Option<TypedValue> {
        match &self.variety {
            Variety::Atomic(builtin) => builtin.parse(&self.white_space.normalize(raw_text)),
            Variety::List(item_type) => {
                let item_type = schema.simple_type(*item_type)?;
                let values =
                    raw_text.split_ascii_whitespace().map(|word| item_type.parse(word, schema));
                values.collect::<Option<_>>().map(TypedValue::List)
            }
            Variety::Union(_) => self.matching_member(raw_text, schema)?.parse(raw_text, schema),
        }
    }

    pub fn are_equal(&self, a: &str, b: &str, schema: &Schema) -> bool {
        a == b || self.parse(a, schema).is_some_and(|a| Some(a) == self.parse(b, schema))
    }
}
