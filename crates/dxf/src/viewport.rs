//! A window on a paper space layout, through which model space is seen.

use hextag_sheet::PathPaint;
use kurbo::{Affine, BezPath, PathEl, Point, Rect, Shape, Size};

use crate::plot::Plot;
use crate::record::Record;

pub(crate) struct Viewport<'a> {
    window: Rect,
    model_to_paper: Affine,
    pub frozen_layer_handles: Vec<&'a str>,
}

impl<'a> Viewport<'a> {
    /// `None` if the viewport is off, or does not say what it shows.
    pub fn from_record(record: &Record<'a>) -> Option<Self> {
        const IS_OFF_FLAG: i64 = 0x20000;
        let size = Size::new(record.number(40)?, record.number(41)?);
        let scale = size.height / record.number(45)?;
        if record.has_flag(90, IS_OFF_FLAG) || !scale.is_normal() {
            return None;
        }
        let model_to_paper = Affine::translate(-record.point(17).to_vec2())
            .then_rotate(record.radians(51))
            .then_translate(-record.point(12).to_vec2())
            .then_scale(scale)
            .then_translate(record.point(10).to_vec2());
        let handles = record.groups_with(331).chain(record.groups_with(341));
        Some(Self {
            window: Rect::from_center_size(record.point(10), size).abs(),
            model_to_paper,
            frozen_layer_handles: handles.map(|group| group.value.trim()).collect(),
        })
    }

    /// The part of an entity's plot that is in the window, on the paper. A text that the window
    /// cuts is left out whole, so that no number loses a digit.
    pub fn show(&self, plot: Plot) -> Plot {
        let mut plot = plot.transformed(self.model_to_paper);
        if plot.text_bounds().is_some_and(|bounds| !self.window.contains_rect(bounds)) {
            plot.glyphs.clear();
            plot.callouts.clear();
        }
        plot.paths.retain_mut(|(path, paint)| {
            let bounds = path.bounding_box();
            if self.window.contains_rect(bounds) {
                return true;
            }
            if *paint == PathPaint::Fill || !self.window.overlaps(bounds) {
                return false;
            }
            *path = self.clip(path);
            !path.elements().is_empty()
        });
        plot
    }

    fn clip(&self, path: &BezPath) -> BezPath {
        let mut clipped_path = BezPath::new();
        let (mut start, mut previous) = (Point::ZERO, Point::ZERO);
        let tolerance =
            self.window.size().max_side().max(path.bounding_box().size().max_side()) / 5000.0;
        kurbo::flatten(path, tolerance, |element| {
            let point = element.end_point().unwrap_or(start);
            if matches!(element, PathEl::MoveTo(_)) {
                start = point;
            } else if let Some((from, to)) = self.clip_segment(previous, point) {
                clipped_path.move_to(from);
                clipped_path.line_to(to);
            }
            previous = point;
        });
        clipped_path
    }

    /// The Liang-Barsky algorithm.
    fn clip_segment(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let Rect { x0, y0, x1, y1 } = self.window;
        let (mut entry, mut exit) = (0.0f64, 1.0f64);
        for (start, end, low, high) in [(from.x, to.x, x0, x1), (from.y, to.y, y0, y1)] {
            if start == end && !(low..=high).contains(&start) {
                return None;
            } else if start != end {
                let (a, b) = ((low - start) / (end - start), (high - start) / (end - start));
                (entry, exit) = (entry.max(a.min(b)), exit.min(a.max(b)));
            }
        }
        (entry < exit).then(|| (from.lerp(to, entry), from.lerp(to, exit)))
    }
}
