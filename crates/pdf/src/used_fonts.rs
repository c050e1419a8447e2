//! The fonts that the checked content shows text in, and the text of each.

use hayro_interpret::hayro_syntax::object::{Dict, Name};
use hayro_interpret::hayro_syntax::page::Resources;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::object_syntax::name_syntax;

pub(crate) struct UsedFont<'a> {
    pub dict: Dict<'a>,
    /// Resources that have the font, and its name in them as PDF syntax.
    pub resources: Resources<'a>,
    pub resource_name: String,
    pub is_intact: bool,
    /// Strings that together show each of its glyphs that is used.
    pub strings: FxHashSet<Vec<u8>>,
    has_one_byte_codes: bool,
}

#[derive(Default)]
pub(crate) struct UsedFonts<'a> {
    pub fonts: Vec<UsedFont<'a>>,
    /// By the text of the font's dictionary, which is also how `hayro` tells fonts apart.
    indexes: FxHashMap<&'a [u8], usize>,
}

impl<'a> UsedFonts<'a> {
    pub fn index_of(&self, dict: &Dict<'a>) -> Option<usize> {
        self.indexes.get(dict.data()).copied()
    }

    pub fn add(&mut self, dict: &Dict<'a>, resources: &Resources<'a>, name: &Name<'_>) -> usize {
        self.indexes.insert(dict.data(), self.fonts.len());
        let subtype = dict.get::<Name<'_>>("Subtype");
        self.fonts.push(UsedFont {
            dict: dict.clone(),
            resources: resources.clone(),
            resource_name: name_syntax(name),
            is_intact: true,
            strings: FxHashSet::default(),
            has_one_byte_codes: subtype.is_none_or(|subtype| subtype.as_str() != "Type0"),
        });
        self.fonts.len() - 1
    }
}

impl UsedFont<'_> {
    pub fn add_text(&mut self, text: &[u8]) {
        let piece_length = if self.has_one_byte_codes { 1 } else { text.len().max(1) };
        for piece in text.chunks(piece_length) {
            if !self.strings.contains(piece) {
                self.strings.insert(piece.to_vec());
            }
        }
    }
}
