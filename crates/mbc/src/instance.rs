//! Instance identifiers: `base[facet][.feature][:group]` (MBC §5.4.9).

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU32;
use std::str::FromStr;

use crate::cursor::Cursor;
use crate::tag::{parse_optionally_bracketed, parse_positive_integer};
use crate::{SyntaxError, Tag, Uuid};

/// The letters that name one requirement of an annotation that has several: `a` to `z`, then `aa`
/// (MBC §5.4.7.1).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FacetLetters(NonZeroU32);

impl FacetLetters {
    /// The facet at position `number`, where `a` is 1.
    pub fn new(number: NonZeroU32) -> Self {
        Self(number)
    }

    pub fn number(self) -> u32 {
        self.0.get()
    }

    fn from_letters(letters: &str) -> Option<Self> {
        let number = letters.bytes().try_fold(0u32, |number, letter| {
            number.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_lowercase() - b'a') + 1)
        });
        NonZeroU32::new(number?).map(Self)
    }
}

impl fmt::Display for FacetLetters {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let index = self.number() - 1;
        if let Some(leading_letters) = NonZeroU32::new(index / 26) {
            Self(leading_letters).fmt(f)?;
        }
        write!(f, "{}", char::from(b'a' + (index % 26) as u8))
    }
}

/// The part of an extension that names an instance's feature (MBC §5.4.7.2).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum FeatureRef {
    /// A sequence number or a feature's own tag: the two are written alike.
    Number(NonZeroU32),
    Uuid(Uuid),
}

impl fmt::Display for FeatureRef {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Uuid(uuid) => uuid.fmt(f),
        }
    }
}

/// What follows a base tag or base UUID to name one instance (MBC §5.4.7).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Extension {
    pub facet: Option<FacetLetters>,
    pub feature: Option<FeatureRef>,
    pub group: Option<NonZeroU32>,
}

impl Extension {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The extension as the standard's tables show it in a column of its own: `a.1`, `1:2`.
    pub fn to_column_text(&self) -> String {
        self.to_string().trim_start_matches('.').to_owned()
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        let mut extension = Self::default();
        // The standard itself misprints `PC0025a` as `PC0025.a` (MBC §5.8.2.2).
        cursor.try_consume(|lookahead| {
            lookahead.eat('.')
                && Uuid::eat(&mut lookahead.clone()).is_none()
                && lookahead.peek().is_some_and(|c| c.is_ascii_lowercase())
        });
        let letters = cursor.take_while(|c| c.is_ascii_lowercase());
        if !letters.text.is_empty() {
            let too_long_error =
                || SyntaxError::new("a facet cannot have this many letters", letters.span());
            extension.facet =
                Some(FacetLetters::from_letters(letters.text).ok_or_else(too_long_error)?);
        }
        if cursor.eat('.') {
            extension.feature = Some(match Uuid::eat(cursor) {
                Some(uuid) => FeatureRef::Uuid(uuid),
                None => FeatureRef::Number(parse_positive_integer(cursor, "a feature's number")?),
            });
        }
        // MBC §5.10.2.5 writes `a.1.1` for `a.1:1`.
        if cursor.eat(':') || cursor.eat('.') {
            extension.group = Some(parse_positive_integer(cursor, "a group's number")?);
        }
        Ok(extension)
    }
}

impl Ord for Extension {
    /// Sorts by group, then by feature, then by facet, as in the standard's tables.
    fn cmp(&self, other: &Self) -> Ordering {
        (self.group, self.feature, self.facet).cmp(&(other.group, other.feature, other.facet))
    }
}

impl PartialOrd for Extension {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(facet) = self.facet {
            write!(f, "{facet}")?;
        }
        if let Some(feature) = self.feature {
            write!(f, ".{feature}")?;
        }
        if let Some(group) = self.group {
            write!(f, ":{group}")?;
        }
        Ok(())
    }
}

impl FromStr for Extension {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}

crate::impl_serde_as_string!(InstanceTag, Extension);

/// An instance tag such as `PC007b.518:4`. With no extension it is the base tag (MBC §5.4.6).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct InstanceTag {
    pub base_tag: Tag,
    pub extension: Extension,
}

impl InstanceTag {
    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        Ok(Self { base_tag: Tag::parse(cursor)?, extension: Extension::parse(cursor)? })
    }

    /// Parses a balloon number from a file. Besides MBC's own form, it accepts the shop-floor ways
    /// to number a balloon's features: `19B`, `19_2` and `19-2` all mean `19.2`.
    pub fn from_balloon(text: &str) -> Option<Self> {
        if let Ok(tag) = text.parse() {
            return Some(tag);
        }
        let mut cursor = Cursor::new(text);
        let base = Tag::parse(&mut cursor).ok()?;
        let number = if cursor.eat('_') || cursor.eat('-') {
            parse_positive_integer(&mut cursor, "").ok()?
        } else {
            let letter = cursor.take_while(|c| c.is_ascii_uppercase()).text;
            if letter.len() != 1 {
                return None;
            }
            FacetLetters::from_letters(letter)?.0
        };
        let feature = Some(FeatureRef::Number(number));
        let extension = Extension { feature, ..Extension::default() };
        cursor.peek().is_none().then_some(Self { base_tag: base, extension })
    }
}

impl fmt::Display for InstanceTag {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.base_tag, self.extension)
    }
}

impl FromStr for InstanceTag {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, |cursor| parse_optionally_bracketed(cursor, Self::parse))
    }
}

/// An instance UUID: the base UUID with the instance tag's extension (MBC §5.4.8).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct InstanceUuid {
    pub base_uuid: Uuid,
    pub extension: Extension,
}

impl InstanceUuid {
    /// A plain UUID for this instance, for formats that have no room for an extension.
    pub fn to_derived_uuid(self) -> Uuid {
        self.base_uuid.derive_from_name(&self.extension.to_string().to_lowercase())
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        Ok(Self { base_uuid: Uuid::parse(cursor)?, extension: Extension::parse(cursor)? })
    }
}

impl fmt::Display for InstanceUuid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.base_uuid, self.extension)
    }
}

impl FromStr for InstanceUuid {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}
