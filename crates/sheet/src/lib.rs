//! What is drawn on one sheet of a drawing, whatever file it came from.
//!
//! Coordinates are in points (1/72 inch) from the top left of the page as it is displayed. So x
//! grows to the right, and y grows downward.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod glyph;
mod markup;
mod outline_collector;
mod path;
mod rect_grid;
mod sheet;
mod stated_callout;
mod unread_content;

pub use glyph::{Glyph, GlyphSource};
pub use markup::{Markup, MarkupKind};
pub use outline_collector::OutlineCollector;
pub use path::{DrawnPath, PathPaint};
pub use rect_grid::RectGrid;
pub use sheet::Sheet;
pub use stated_callout::{StatedCallout, StatedRole};
pub use unread_content::{UnreadContent, UnreadContentReason};
