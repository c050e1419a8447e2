//! The content of one page.

use kurbo::{Rect, Size};

use crate::glyph::Glyph;
use crate::markup::Markup;
use crate::path::DrawnPath;
use crate::stated_callout::StatedCallout;
use crate::unread_content::UnreadContent;

#[derive(Debug, Clone, Default)]
pub struct Sheet {
    /// Sheets count from 1.
    pub number: u32,
    pub size: Size,
    /// The file's own text in the order in which it is drawn, then the shapes that were recognized.
    pub glyphs: Vec<Glyph>,
    /// In the order in which they are drawn.
    pub paths: Vec<DrawnPath>,
    /// Where raster images are, such as a logo or a scan.
    pub images: Vec<Rect>,
    /// Comments, stamps and redlines. Each may change a requirement, and must be put before a person.
    pub markups: Vec<Markup>,
    /// What the file's reader could not interpret. Each must block a pass.
    pub unread_contents: Vec<UnreadContent>,
    pub stated_callouts: Vec<StatedCallout>,
    /// Whether the file's settings say inches or millimeters. They are often only a template's.
    pub is_in_inches: Option<bool>,
}
