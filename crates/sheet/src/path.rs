//! Lines, curves and filled shapes.

use std::sync::Arc;

use kurbo::{BezPath, Rect};

/// What one painting operation draws. It may have many subpaths that have nothing in common.
#[derive(Debug, Clone)]
pub struct DrawnPath {
    pub path: BezPath,
    pub bounds: Rect,
    pub paint: PathPaint,
    /// Red, green and blue.
    pub color: [u8; 3],
    pub layer_name: Option<Arc<str>>,
    /// Whether the path was recognized as text or a symbol, and so is no line of the drawing.
    pub is_part_of_glyph: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PathPaint {
    Stroke { width: f64, is_dashed: bool },
    Fill,
}
