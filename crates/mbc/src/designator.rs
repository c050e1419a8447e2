//! Designators, each of which is a tag with its augmentations as text:
//! `<REQ-ME-4< <PC007> >CR:S.4> /CMM:100%/` (MBC §4.2.7, §4.3.4).

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::cursor::Cursor;
use crate::text::is_quote;
use crate::{
    Criticality, DataReporting, Extension, InstanceTag, InstanceUuid, RequirementAssociation,
    SyntaxError, Tag, Uuid, VerificationPlan,
};

/// Everything that may accompany a tag (MBC §4.3).
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Augmentations {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[serde(rename = "requirements")]
    pub requirement_associations: Vec<RequirementAssociation>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub criticalities: Vec<Criticality>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[serde(rename = "plans")]
    pub verification_plans: Vec<VerificationPlan>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[serde(rename = "reporting")]
    pub data_reporting: Vec<DataReporting>,
}

impl Augmentations {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Adds the augmentations of `other` that are not here yet.
    pub fn merge(&mut self, other: &Self) {
        fn add<T: Clone + PartialEq>(list: &mut Vec<T>, additions: &[T]) {
            for augmentation in additions {
                if !list.contains(augmentation) {
                    list.push(augmentation.clone());
                }
            }
        }
        add(&mut self.requirement_associations, &other.requirement_associations);
        add(&mut self.criticalities, &other.criticalities);
        add(&mut self.verification_plans, &other.verification_plans);
        add(&mut self.data_reporting, &other.data_reporting);
    }

    /// The canonical designator of `tag` with these augmentations.
    pub fn designator_for(&self, tag: &Tag) -> String {
        self.format_with_tag_symbol(Some(format!("<{tag}>")))
    }

    fn format_with_tag_symbol(&self, tag_symbol: Option<String>) -> String {
        let symbols =
            (self.requirement_associations.iter().map(|requirement| format!("<{requirement}<")))
                .chain(tag_symbol)
                .chain(self.criticalities.iter().map(|criticality| format!(">{criticality}>")))
                .chain(self.verification_plans.iter().map(|plan| format!("/{plan}/")))
                .chain(self.data_reporting.iter().map(|reporting| format!("/{reporting}\\")));
        symbols.collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Augmentations {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.format_with_tag_symbol(None))
    }
}

/// The tag or UUID that a designator identifies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TagOrUuid {
    /// A reference tag, `<PC007>`.
    Reference(Tag),
    /// An instance tag, `PC007a.1`. MBC Annex I may add a reporting location, as in `PC007a.1-01`.
    Instance {
        tag: InstanceTag,
        location: Option<String>,
    },
    Uuid(InstanceUuid),
}

impl TagOrUuid {
    /// The text inside the symbol.
    pub fn text_inside_symbol(&self) -> String {
        match self {
            Self::Reference(tag) => tag.to_string(),
            Self::Instance { tag, location: Some(location) } => format!("{tag}-{location}"),
            Self::Instance { tag, location: None } => tag.to_string(),
            Self::Uuid(uuid) => uuid.to_string(),
        }
    }

    pub fn tag(&self) -> Option<&Tag> {
        match self {
            Self::Reference(tag)
            | Self::Instance { tag: InstanceTag { base_tag: tag, .. }, .. } => Some(tag),
            Self::Uuid(_) => None,
        }
    }

    pub fn extension(&self) -> Extension {
        match self {
            Self::Reference(_) => Extension::default(),
            Self::Instance { tag, .. } => tag.extension,
            Self::Uuid(uuid) => uuid.extension,
        }
    }

    fn parse(cursor: &mut Cursor, is_bracketed: bool) -> Result<Self, SyntaxError> {
        if Uuid::eat(&mut cursor.clone()).is_some() {
            return InstanceUuid::parse(cursor).map(Self::Uuid);
        }
        let tag = InstanceTag::parse(cursor)?;
        let mut location = None;
        if cursor.eat('-') {
            if !cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
                return Err(cursor.expected_error("a reporting location's number"));
            }
            location = Some(cursor.take_word().text.to_owned());
        }
        let is_reference = is_bracketed && tag.extension.is_empty() && location.is_none();
        Ok(if is_reference {
            Self::Reference(tag.base_tag)
        } else {
            Self::Instance { tag, location }
        })
    }
}

/// A tag with its augmentations, or augmentations alone.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Designator {
    /// The part that has the tag, as in `1A3456; <PC007>` (MBC §5.12).
    pub part_number: Option<String>,
    pub tag_or_uuid: Option<TagOrUuid>,
    pub augmentations: Augmentations,
}

/// A designator, with warnings for the mistakes that were tolerated in it.
#[derive(Debug)]
pub struct ParsedDesignator {
    pub designator: Designator,
    pub warnings: Vec<SyntaxError>,
}

impl Designator {
    /// Parses a designator leniently: symbols may come in any order, spacing and case.
    pub fn parse(text: &str) -> Result<ParsedDesignator, SyntaxError> {
        let mut parsed_designator =
            ParsedDesignator { designator: Self::default(), warnings: Vec::new() };
        let cursor = &mut Cursor::new(text);
        let mut lookahead = cursor.clone();
        let part = lookahead
            .take_while(|c| !matches!(c, '<' | '>' | ';' | ':') && !is_quote(c))
            .text
            .trim();
        if !part.is_empty() && !part.starts_with('/') && lookahead.eat(';') {
            parsed_designator.designator.part_number = Some(part.to_owned());
            *cursor = lookahead;
        }
        if cursor.peek().is_none() {
            return Err(cursor.expected_error("a designator such as `<PC007> >CR:S> /CMM:100%/`"));
        }
        while cursor.peek().is_some() {
            parsed_designator.parse_symbol(cursor)?;
        }
        Ok(parsed_designator)
    }
}

impl ParsedDesignator {
    fn parse_symbol(&mut self, cursor: &mut Cursor) -> Result<(), SyntaxError> {
        let start = cursor.byte_offset;
        let augmentations = &mut self.designator.augmentations;
        if cursor.eat('>') {
            augmentations.criticalities.push(Criticality::parse(cursor)?);
            return cursor.expect('>', "to close the criticality");
        }
        if cursor.eat('/') {
            return self.parse_after_slash(cursor);
        }
        let is_bracketed = cursor.eat('<');
        if is_bracketed {
            // A requirement and a tag both open with `<`. Only the closing bracket tells them
            // apart.
            let mut lookahead = cursor.clone();
            let requirement = RequirementAssociation::parse(&mut lookahead)?;
            if lookahead.eat('<') {
                augmentations.requirement_associations.push(requirement);
                *cursor = lookahead;
                return Ok(());
            }
        } else if self.designator.tag_or_uuid.is_some()
            || !cursor.peek().is_some_and(char::is_alphanumeric)
        {
            return Err(cursor.expected_error("`<`, `>` or `/` to open a symbol"));
        }
        let tag_or_uuid = TagOrUuid::parse(cursor, is_bracketed)?;
        if is_bracketed {
            cursor.expect('>', "to close the tag")?;
        }
        match self.designator.tag_or_uuid.replace(tag_or_uuid) {
            None => Ok(()),
            Some(_) => {
                Err(SyntaxError::new("a designator has only one tag", start..cursor.byte_offset))
            }
        }
    }

    /// Parses plans and data reporting after a slash. Adjacent symbols may share one slash
    /// (MBC §8.4.6.8).
    fn parse_after_slash(&mut self, cursor: &mut Cursor) -> Result<(), SyntaxError> {
        let augmentations = &mut self.designator.augmentations;
        loop {
            if DataReporting::is_next(cursor) {
                augmentations.data_reporting.push(DataReporting::parse(cursor)?);
                if cursor.eat('\\') {
                    return Ok(());
                }
                if !cursor.eat('/') {
                    return Err(cursor.expected_error("`\\` to close the data reporting"));
                }
            } else {
                augmentations
                    .verification_plans
                    .push(VerificationPlan::parse(cursor, &mut self.warnings)?);
                cursor.expect('/', "to close the verification plan")?;
            }
            if !cursor.peek().is_some_and(|c| c.is_alphanumeric() || is_quote(c)) {
                return Ok(());
            }
        }
    }
}

impl fmt::Display for Designator {
    /// Writes the canonical form. The symbols are in the order of MBC §4.3.4, with one space
    /// between them and no spaces inside them.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(part) = &self.part_number {
            write!(f, "{part}; ")?;
        }
        let tag_or_uuid = self.tag_or_uuid.as_ref().map(|tag_or_uuid| match tag_or_uuid {
            TagOrUuid::Reference(tag) => format!("<{tag}>"),
            _ => tag_or_uuid.text_inside_symbol(),
        });
        f.write_str(&self.augmentations.format_with_tag_symbol(tag_or_uuid))
    }
}

impl FromStr for Designator {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Self::parse(text).map(|parsed_designator| parsed_designator.designator)
    }
}
