//! Simple types: whether a text is one of their values, and which.

mod builtin;
mod calendar;
mod facet;
mod number;
mod pattern;
mod text;

use std::borrow::Cow;
use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

pub use builtin::{BUILTINS, Builtin};
pub use facet::{Bound, Facet};
pub use pattern::Pattern;
pub use text::Space;

use crate::model::{Schema, TypeId};
use crate::violation::excerpt;
use number::Decimal;

#[derive(Clone, Serialize, Deserialize)]
pub struct SimpleType {
    pub variety: Variety,
    pub space: Space,
    /// With those of its bases.
    pub facets: Vec<Facet>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Variety {
    Atomic(Builtin),
    List(TypeId),
    Union(Vec<TypeId>),
}

/// A value in a form where equal means identical: `1.0` and `01` are one decimal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Decimal(Decimal),
    /// The bits of a number.
    Double(u64),
    /// Nanoseconds, and whether there is a time zone.
    Moment(i128, bool),
    Text(Builtin, String),
    List(Vec<Value>),
}

impl Value {
    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Decimal(a), Self::Decimal(b)) => Some(a.cmp(b)),
            (Self::Double(a), Self::Double(b)) => {
                f64::from_bits(*a).partial_cmp(&f64::from_bits(*b))
            }
            (Self::Moment(a, _), Self::Moment(b, _)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    /// The number, if it is of the kind that ids are.
    pub fn as_id(&self) -> Option<u32> {
        match self {
            Self::Decimal(decimal) => decimal.as_u32(),
            _ => None,
        }
    }
}

/// Why a text is not a value of a type.
pub struct Refusal {
    /// The text, or the item of a list that is at fault.
    pub value: String,
    /// Follows "which": "is not a number".
    pub reason: String,
    pub hint: Option<String>,
    /// libxml2 accepts it nonetheless.
    pub is_disputed: bool,
}

impl Refusal {
    pub fn new(value: &str, reason: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            value: excerpt(value),
            reason: reason.into(),
            hint: None,
            is_disputed: false,
        })
    }

    fn hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.hint = Some(hint.into());
        self
    }

    /// For what XML Schema allows, but a recipient's validator is likely to refuse.
    pub fn by_libxml2(value: &str, reason: &str) -> Box<Self> {
        Self::new(value, reason)
            .hint("XML Schema allows it, but validators built on libxml2 do not")
    }

    fn disputed(mut self: Box<Self>) -> Box<Self> {
        self.is_disputed = true;
        self.hint("libxml2 lets this pass, but other validators do not")
    }
}

pub type Verdict = Result<(), Box<Refusal>>;

impl SimpleType {
    pub fn new(variety: Variety) -> Self {
        let space = match variety {
            Variety::Atomic(builtin) => builtin.space(),
            Variety::List(_) => Space::Collapse,
            Variety::Union(_) => Space::Preserve,
        };
        Self { variety, space, facets: Vec::new() }
    }

    pub fn builtin(&self) -> Option<Builtin> {
        match self.variety {
            Variety::Atomic(builtin) => Some(builtin),
            _ => None,
        }
    }

    pub fn members(&self) -> &[TypeId] {
        match &self.variety {
            Variety::Union(members) => members,
            _ => &[],
        }
    }

    pub fn check(&self, raw: &str, schema: &Schema) -> Verdict {
        let text = self.normalize(raw);
        let lexical = self.check_form(raw, &text, schema);
        if lexical.as_ref().is_err_and(|refusal| !refusal.is_disputed) {
            return lexical;
        }
        self.facets.iter().try_for_each(|facet| facet.check(self, &text, schema)).and(lexical)
    }

    fn normalize<'t>(&self, raw: &'t str) -> Cow<'t, str> {
        // A list can be megabytes long, and only a pattern would see the space inside it.
        if matches!(self.variety, Variety::List(_)) && !self.facets.iter().any(Facet::reads_text) {
            return Cow::Borrowed(raw.trim_ascii());
        }
        self.space.apply(raw)
    }

    fn check_form(&self, raw: &str, text: &str, schema: &Schema) -> Verdict {
        match &self.variety {
            Variety::Atomic(builtin) => {
                let verdict = builtin.check(text);
                if verdict.is_ok()
                    && raw.len() != text.len()
                    && builtin.refuses_padding(raw)
                    && !self.facets.iter().any(Facet::reads_text)
                {
                    return Err(Refusal::by_libxml2(raw, "has space around it"));
                }
                verdict
            }
            Variety::List(item) => {
                let Some(item) = schema.simple(*item) else { return Ok(()) };
                let plain = item.builtin().filter(|_| item.facets.is_empty());
                let mut verdict = Ok(());
                for word in text.split_ascii_whitespace() {
                    match plain.map_or_else(|| item.check(word, schema), |plain| plain.check(word))
                    {
                        Ok(()) => {}
                        Err(refusal) if refusal.is_disputed => verdict = Err(refusal),
                        refused => return refused,
                    }
                }
                verdict
            }
            Variety::Union(_) => match self.member_for(text, schema) {
                Some(_) => Ok(()),
                None => Err(Refusal::new(text, "fits none of the types that are allowed here")),
            },
        }
    }

    fn member_for<'s>(&self, text: &str, schema: &'s Schema) -> Option<&'s Self> {
        (self.members().iter().filter_map(|&member| schema.simple(member)))
            .find(|member| member.check(&member.space.apply(text), schema).is_ok())
    }

    /// The value that a text spells, whatever the facets say of it.
    pub fn value(&self, raw: &str, schema: &Schema) -> Option<Value> {
        match &self.variety {
            Variety::Atomic(builtin) => builtin.value(&self.space.apply(raw)),
            Variety::List(item) => {
                let item = schema.simple(*item)?;
                let values = raw.split_ascii_whitespace().map(|word| item.value(word, schema));
                values.collect::<Option<_>>().map(Value::List)
            }
            Variety::Union(_) => self.member_for(raw, schema)?.value(raw, schema),
        }
    }

    pub fn are_equal(&self, a: &str, b: &str, schema: &Schema) -> bool {
        a == b || self.value(a, schema).is_some_and(|a| Some(a) == self.value(b, schema))
    }
}
