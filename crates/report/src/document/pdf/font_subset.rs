//! The part of a font that a PDF uses, embedded as a CID font.
//!
//! Text is written as two-byte character ids (CIDs). Each character has its own CID, even where
//! several share a glyph, so that copied text has the characters that were written.

use std::collections::BTreeMap;
use std::io;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Finish, Name, Rect, Ref, Str};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::objects::PdfObjects;
use crate::document::CAP_HEIGHT_EMS;
use crate::document::font::{Font, tolerancing_glyph};

/// This character's glyph is blank. It stands for a symbol that is drawn with paths, so that a
/// search finds the symbol.
const FIGURE_SPACE: char = '\u{2007}';
/// A PDF measures fonts in thousandths of an em.
const UNITS_PER_EM: f32 = 1000.0;
const IDENTITY_ORDERING: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct FontSubset {
    is_bold: bool,
    cid_by_character: BTreeMap<char, u16>,
    /// The glyph and the advance in ems of each CID. CID 0 is the font's glyph for a missing
    /// character.
    glyphs: Vec<(GlyphId, f32)>,
}

impl FontSubset {
    pub fn new(is_bold: bool) -> Self {
        Self { is_bold, cid_by_character: BTreeMap::new(), glyphs: vec![(GlyphId(0), 0.0)] }
    }

    /// The name by which a page selects this font.
    pub fn resource_name(&self) -> Name<'static> {
        Name(if self.is_bold { b"Bold" } else { b"Regular" })
    }

    pub fn is_used(&self) -> bool {
        !self.cid_by_character.is_empty()
    }

    /// Adds the characters of `text` to the subset, and returns their CIDs.
    pub fn encode(&mut self, text: &str) -> Vec<u8> {
        text.chars().flat_map(|character| self.cid(character).to_be_bytes()).collect()
    }

    fn cid(&mut self, character: char) -> u16 {
        if let Some(&cid) = self.cid_by_character.get(&character) {
            return cid;
        }
        let drawn_character =
            if tolerancing_glyph(character).is_some() { FIGURE_SPACE } else { character };
        let Some(glyph) = Font::for_weight(self.is_bold).find_glyph(drawn_character) else {
            return 0;
        };
        // The built-in fonts have far fewer than 65,536 characters.
        let cid = self.glyphs.len() as u16;
        self.glyphs.push(glyph);
        self.cid_by_character.insert(character, cid);
        cid
    }

    /// Writes the font's objects, and returns the id of the one that pages refer to.
    pub fn embed(&self, objects: &mut PdfObjects) -> io::Result<Ref> {
        let mut remapper = GlyphRemapper::new();
        let cid_to_glyph: Vec<u8> =
            self.glyphs.iter().flat_map(|(id, _)| remapper.remap(id.0).to_be_bytes()).collect();
        let font_file = subsetter::subset(Font::for_weight(self.is_bold).file_bytes, 0, &remapper)
            .map_err(io::Error::other)?;
        let mut cid_to_unicode = UnicodeCmap::new(Name(b"Custom"), IDENTITY_ORDERING);
        for (&character, &cid) in &self.cid_by_character {
            cid_to_unicode.pair(cid, character);
        }
        let font_file_id =
            objects.add_stream(&font_file, &[(Name(b"Length1"), font_file.len() as i32)])?;
        let cid_to_glyph_id = objects.add_stream(&cid_to_glyph, &[])?;
        let cid_to_unicode_id = objects.add_stream(&cid_to_unicode.finish(), &[])?;

        let subset_name = self.subset_name();
        let name = Name(subset_name.as_bytes());
        let descriptor_id = self.add_descriptor(objects, name, font_file_id);
        let [cid_font_id, font_id] = [objects.next_id(), objects.next_id()];
        let mut cid_font = objects.pdf.cid_font(cid_font_id);
        cid_font
            .subtype(CidFontType::Type2)
            .base_font(name)
            .system_info(IDENTITY_ORDERING)
            .font_descriptor(descriptor_id)
            .cid_to_gid_map_stream(cid_to_glyph_id)
            .widths()
            .consecutive(0, self.glyphs.iter().map(|(_, advance)| advance * UNITS_PER_EM));
        cid_font.finish();
        objects
            .pdf
            .type0_font(font_id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(cid_font_id)
            .to_unicode(cid_to_unicode_id);
        Ok(font_id)
    }

    /// Returns the font's name with a prefix of six capitals that depend on the subset. A program
    /// that merges PDFs may take two subsets with one name to be the same.
    fn subset_name(&self) -> String {
        let mut checksum = flate2::Crc::new();
        for (id, _) in &self.glyphs {
            checksum.update(&id.0.to_be_bytes());
        }
        let letter = |place| char::from(b'A' + (checksum.sum() / 26_u32.pow(place) % 26) as u8);
        let prefix: String = (0..6).map(letter).collect();
        format!("{prefix}+DejaVuSansCondensed{}", if self.is_bold { "-Bold" } else { "" })
    }

    fn add_descriptor(&self, objects: &mut PdfObjects, name: Name, font_file_id: Ref) -> Ref {
        let face = &Font::for_weight(self.is_bold).face;
        let to_pdf_units =
            |units: i16| f32::from(units) * UNITS_PER_EM / f32::from(face.units_per_em());
        let bounds = face.global_bounding_box();
        let [left, bottom, right, top] =
            [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(to_pdf_units);
        let id = objects.next_id();
        objects
            .pdf
            .font_descriptor(id)
            .name(name)
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(left, bottom, right, top))
            .italic_angle(0.0)
            .ascent(to_pdf_units(face.ascender()))
            .descent(to_pdf_units(face.descender()))
            .cap_height(CAP_HEIGHT_EMS * UNITS_PER_EM)
            // PDF requires the width of a vertical stem, which the font does not give.
            .stem_v(if self.is_bold { 170.0 } else { 95.0 })
            .font_file2(font_file_id);
        id
    }
}
