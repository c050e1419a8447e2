//! What a person has said about how to read a drawing.

use std::collections::BTreeMap;

use crate::unit::Unit;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct DrawingSettings {
    /// The unit of the drawing's lengths.
    pub length_unit: Option<Unit>,
    /// The character that each shape stands for, by the shape's id.
    pub glyph_corrections: BTreeMap<u64, char>,
}

impl DrawingSettings {
    pub fn is_empty(&self) -> bool {
        self.length_unit.is_none() && self.glyph_corrections.is_empty()
    }
}
