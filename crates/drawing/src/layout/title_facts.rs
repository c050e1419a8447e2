//! What a sheet says about its part.

use std::collections::BTreeMap;

use super::title_labels::{TitleField, is_blank};

/// A longer text in the field of the revision is something else.
const MAX_REVISION_LENGTH: usize = 8;

#[derive(Debug, Clone, Default)]
pub(crate) struct TitleFacts {
    values: BTreeMap<TitleField, String>,
    /// The latest entry of the revision table.
    pub(super) listed_revision: Option<String>,
}

impl TitleFacts {
    /// The first value of a field is kept.
    pub(super) fn add(&mut self, field: TitleField, value: &str) {
        let is_too_long =
            field == TitleField::Revision && value.chars().count() > MAX_REVISION_LENGTH;
        if !is_blank(value) && !is_too_long && !value.contains(char::REPLACEMENT_CHARACTER) {
            self.values.entry(field).or_insert_with(|| value.to_owned());
        }
    }

    fn first_of(&self, fields: &[TitleField]) -> Option<&str> {
        fields.iter().find_map(|field| self.values.get(field)).map(String::as_str)
    }

    pub fn number(&self) -> Option<&str> {
        let has_title = self.first_of(&[TitleField::Title, TitleField::Description]).is_some();
        let file_name = self.first_of(&[TitleField::FileName]).filter(|_| has_title);
        self.first_of(&[TitleField::PartNumber, TitleField::DrawingNumber]).or(file_name)
    }

    pub fn name(&self) -> Option<&str> {
        self.first_of(&[TitleField::Title, TitleField::Description, TitleField::FileName])
    }

    pub fn revision(&self) -> Option<&str> {
        self.first_of(&[TitleField::Revision]).or(self.listed_revision.as_deref())
    }

    pub fn scale(&self) -> Option<&str> {
        self.first_of(&[TitleField::Scale])
    }

    pub fn unit(&self) -> Option<&str> {
        self.first_of(&[TitleField::Unit])
    }
}
