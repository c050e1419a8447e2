//! Gives each view its label, and each callout its view.

use kurbo::{Point, Rect};

use super::rects::gap_between;
use super::view_labels::ViewLabel;
use crate::sheet_item::{ItemContent, SheetItem};

/// In heights of the text.
const MAX_BREAK_WIDTH: f64 = 4.0;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct View {
    pub name: Option<String>,
    pub bounds: Rect,
    /// The scale that its label states.
    pub scale: Option<f64>,
}

/// The views in reading order. Each callout and flag gets the index of its own.
pub(super) fn assign_views(
    mut outlines: Vec<Rect>,
    labels: &[(Rect, ViewLabel)],
    items: &mut [SheetItem],
    text_height: f64,
) -> Vec<View> {
    join_broken_views(&mut outlines, items, text_height);
    sort_into_rows(&mut outlines);
    let mut views: Vec<View> =
        outlines.iter().map(|&bounds| View { name: None, bounds, scale: None }).collect();
    for index in 0..items.len() {
        let item = &items[index];
        items[index].view_index = match item.content {
            ItemContent::Callout { size_above: Some(size), .. } if size < index => {
                items[size].view_index
            }
            ItemContent::Callout { .. } | ItemContent::Flag => {
                nearest_view(&outlines, item.bounds, &item.anchors)
            }
            _ => None,
        };
    }
    // A label stands clear of its view's dimensions.
    let mut extents = outlines.clone();
    for item in items.iter() {
        if let Some(index) = item.view_index {
            extents[index] = extents[index].union(item.bounds);
        }
    }
    let mut pairs = Vec::new();
    for (bounds, label) in labels {
        let distance_to = |index: usize| {
            let off_center = (outlines[index].center().x - bounds.center().x).abs();
            gap_between(extents[index], *bounds)
                + 0.5 * gap_between(outlines[index], *bounds)
                + 0.3 * off_center
        };
        let distances = (0..views.len()).map(|index| (distance_to(index), index, label));
        pairs.extend(distances.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, index, label) in pairs {
        let view = &mut views[index];
        if view.name.is_none() && !label.name.is_empty() {
            view.name = Some(
                label
                    .name
                    .replace(char::REPLACEMENT_CHARACTER, " ")
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
        view.scale = view.scale.or(label.scale);
    }
    views
}

pub(crate) fn nearest_view(outlines: &[Rect], bounds: Rect, anchors: &[Point]) -> Option<usize> {
    let distance_to = |outline: Rect| {
        let gaps =
            anchors.iter().map(|&anchor| gap_between(outline, Rect::from_points(anchor, anchor)));
        gaps.sum::<f64>() + 0.1 * gap_between(outline, bounds)
    };
    let distances = outlines.iter().map(|&outline| distance_to(outline)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

/// A dimension that runs from one outline to another shows that they are pieces of one view.
fn join_broken_views(outlines: &mut Vec<Rect>, items: &[SheetItem], text_height: f64) {
    for item in items {
        let [first, second] = item.anchors[..] else { continue };
        let outline_at = |point: Point| {
            outlines
                .iter()
                .position(|outline| outline.inflate(text_height, text_height).contains(point))
        };
        if let (Some(a), Some(b)) = (outline_at(first), outline_at(second))
            && a != b
            && spans_break([outlines[a], outlines[b]], item.bounds.center(), text_height)
        {
            let removed = outlines.remove(a.max(b));
            outlines[a.min(b)] = outlines[a.min(b)].union(removed);
        }
    }
}

/// The pieces of a broken view are in line, and the dimension over the break stands beside them.
/// An extension line that only seems to go on into the next view has its text between the two.
fn spans_break([a, b]: [Rect; 2], text: Point, text_height: f64) -> bool {
    let is_in_row = (a.center().y - b.center().y).abs() < text_height;
    let is_in_column = (a.center().x - b.center().x).abs() < text_height;
    let both = a.union(b);
    let is_beside_row =
        (both.x0..both.x1).contains(&text.x) && !(both.y0..both.y1).contains(&text.y);
    let is_beside_column =
        (both.y0..both.y1).contains(&text.y) && !(both.x0..both.x1).contains(&text.x);
    gap_between(a, b) < MAX_BREAK_WIDTH * text_height
        && (is_in_row && is_beside_row || is_in_column && is_beside_column)
}

/// A view is in the row of the topmost one if either has its middle beside the other.
fn sort_into_rows(outlines: &mut Vec<Rect>) {
    let mut rest = std::mem::take(outlines);
    rest.sort_by(|a, b| a.y0.total_cmp(&b.y0));
    while let Some(&top) = rest.first() {
        let is_in_row = |other: &mut Rect| other.center().y <= top.y1 || other.y0 <= top.center().y;
        let row_start = outlines.len();
        outlines.extend(rest.extract_if(.., is_in_row));
        outlines[row_start..].sort_by(|a, b| a.center().x.total_cmp(&b.center().x));
    }
}
