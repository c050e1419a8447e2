//! Histograms and control charts as drawings. No meaning depends on color alone: a shape or a word
//! also conveys it.

mod axis;
mod bins;
mod control;
mod histogram;
mod serials;
mod thinning;

pub(crate) use axis::format_rounded;
pub(crate) use control::{ControlChartPlot, chart_names};
pub(crate) use histogram::draw_histogram;
pub(crate) use serials::SerialShortener;

use crate::document::{CAP_HEIGHT_EMS, Color, Pen, TextStyle, VectorDrawing};

// The blue, vermilion and orange are from Okabe and Ito's palette for color-blind readers.
const BLUE: Color = Color(0x0072B2);
const VERMILION: Color = Color(0xD55E00);
const ORANGE: Color = Color(0xE69F00);
const SLATE: Color = Color(0x39434F);

const FRAME_PEN: Pen = Pen { width: 0.4, color: Color(0x8A939C) };
const GRID_PEN: Pen = Pen { width: 0.3, color: Color(0xE2E7ED) };
const SMALL_STYLE: TextStyle = TextStyle { size: 6.4, is_bold: false, color: SLATE };
const HEADING_STYLE: TextStyle = TextStyle { size: 7.2, is_bold: true, color: Color::BLACK };
/// The distance from the middle of a line of small text to its baseline.
const HALF_CAP_HEIGHT: f32 = SMALL_STYLE.size * CAP_HEIGHT_EMS / 2.0;

/// Centers text on `x`, as far as the drawing's edges allow.
fn draw_centered_text(drawing: &mut VectorDrawing, [x, y]: [f32; 2], text: &str, style: TextStyle) {
    let width = style.text_width(text);
    drawing.draw_text([(x - width / 2.0).min(drawing.width - width).max(0.0), y], text, style);
}

/// Draws the label of a legend entry whose sample is at `x`. Returns the x of the next entry.
fn draw_legend_label(drawing: &mut VectorDrawing, x: f32, label: &str) -> f32 {
    drawing.draw_text([x + 15.0, legend_y(drawing) + HALF_CAP_HEIGHT], label, SMALL_STYLE);
    x + 24.0 + SMALL_STYLE.text_width(label)
}

fn legend_y(drawing: &VectorDrawing) -> f32 {
    drawing.height - 5.0
}
