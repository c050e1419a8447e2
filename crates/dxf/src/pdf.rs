//! Writes plots as the pages of a PDF.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hextag_sheet::PathPaint;
use kurbo::{Affine, BezPath, PathEl, Point, QuadBez};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Pdf, Rect, Ref};

use crate::plot::Plot;

pub(crate) fn write_pdf(plots: &[Plot]) -> Vec<u8> {
    let mut pdf = Pdf::new();
    let mut next_id = Ref::new(1);
    let (catalog_id, page_tree_id) = (next_id.bump(), next_id.bump());
    pdf.catalog(catalog_id).pages(page_tree_id);
    let mut page_ids = Vec::new();
    for plot in plots {
        let (page_id, content_id) = (next_id.bump(), next_id.bump());
        let media_box =
            Rect::new(0.0, 0.0, plot.page_size.width as f32, plot.page_size.height as f32);
        pdf.page(page_id)
            .parent(page_tree_id)
            .media_box(media_box)
            .contents(content_id)
            .resources();
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        // Writing to memory cannot fail.
        let compressed = encoder.write_all(&page_content(plot)).and_then(|()| encoder.finish());
        pdf.stream(content_id, &compressed.unwrap_or_default()).filter(Filter::FlateDecode);
        page_ids.push(page_id);
    }
    pdf.pages(page_tree_id).count(page_ids.len() as i32).kids(page_ids);
    pdf.finish()
}

fn page_content(plot: &Plot) -> Vec<u8> {
    let mut content = Content::new();
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, plot.page_size.height as f32]);
    content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
    let mut current_paint = PathPaint::Fill;
    for (path, paint) in &plot.paths {
        if let PathPaint::Stroke { width, is_dashed } = *paint
            && std::mem::replace(&mut current_paint, *paint) != *paint
        {
            let dashes: &[f32] = if is_dashed { &[6.0, 3.0] } else { &[] };
            content.set_line_width(width as f32).set_dash_pattern(dashes.iter().copied(), 0.0);
        }
        add_path(&mut content, path, Affine::IDENTITY);
        if *paint == PathPaint::Fill {
            content.fill_even_odd()
        } else {
            content.stroke()
        };
    }
    for glyph in plot.glyphs.iter().filter(|glyph| !glyph.outline.elements().is_empty()) {
        add_path(&mut content, &glyph.outline, glyph.transform);
        content.fill_nonzero();
    }
    content.finish().to_vec()
}

fn add_path(content: &mut Content, path: &BezPath, transform: Affine) {
    let rounded = |point: Point| {
        [point.x, point.y].map(|coordinate| ((coordinate * 100.0).round() / 100.0) as f32)
    };
    let mut current_point = Point::ZERO;
    for element in path.iter().map(|element| transform * element) {
        let mut add_curve = |points: [Point; 3]| {
            let [[x1, y1], [x2, y2], [x3, y3]] = points.map(rounded);
            content.cubic_to(x1, y1, x2, y2, x3, y3);
        };
        let end_point = element.end_point().unwrap_or(current_point);
        let [x, y] = rounded(end_point);
        match element {
            PathEl::QuadTo(control, end) => {
                let cubic = QuadBez::new(current_point, control, end).raise();
                add_curve([cubic.p1, cubic.p2, end]);
            }
            PathEl::CurveTo(first, second, end) => add_curve([first, second, end]),
            PathEl::MoveTo(_) => _ = content.move_to(x, y),
            PathEl::LineTo(_) => _ = content.line_to(x, y),
            PathEl::ClosePath => _ = content.close_path(),
        }
        current_point = end_point;
    }
}
