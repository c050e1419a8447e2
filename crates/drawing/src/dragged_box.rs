//! Reads what lies in a rectangle that a person has dragged on a sheet.

use hextag_model::{ReviewReason, SheetCallout, SheetRect};
use hextag_sheet::Sheet;
use kurbo::Rect;

use crate::callouts::find_callouts;
use crate::found_callout::CalloutRole;
use crate::layout::{nearest_view, read_layout, text_in_reading_order};
use crate::sheet_item::{ItemContent, NoteKind, SheetItem};
use crate::text_runs::find_text_runs;
use crate::upright_sheet::turn_upright;
use crate::words::has_unknown_glyph;

/// The callout in a rectangle, with its zone and its view. `sheet` is one of
/// [`DrawingReading::sheets`](crate::DrawingReading::sheets).
///
/// A character is in the rectangle if its middle is. If there is none, the callout has no text, and
/// has the rectangle as its bounds.
pub fn read_dragged_box(sheet: &Sheet, rectangle: SheetRect) -> SheetCallout {
    let (sheet, placement) = turn_upright(sheet);
    let layout = read_layout(&sheet, &find_text_runs(&sheet));
    let area = placement.upright_rect(rectangle);
    let mut sheet = sheet.into_owned();
    sheet.glyphs.retain(|glyph| area.contains(glyph.bounds.center()));
    let mut item = read_all_text(&sheet, area);
    let outlines: Vec<Rect> = layout.views.iter().map(|view| view.bounds).collect();
    item.view_index = nearest_view(&outlines, item.bounds, &item.anchors);
    placement.sheet_callout(&layout, &item)
}

fn read_all_text(sheet: &Sheet, area: Rect) -> SheetItem {
    let mut item = SheetItem::without_text(ItemContent::Note(NoteKind::Free), area);
    let runs = find_text_runs(sheet);
    let all_indexes: Vec<usize> = (0..runs.len()).collect();
    let mut callouts = find_callouts(sheet, &runs, &all_indexes);
    let mut is_used = vec![false; runs.len()];
    for &index in callouts.iter().flat_map(|callout| &callout.run_indexes) {
        is_used[index] = true;
    }
    callouts.retain(|callout| callout.role != CalloutRole::DatumSymbol);
    let other_indexes: Vec<usize> =
        all_indexes.into_iter().filter(|&index| !is_used[index]).collect();
    let mut parts: Vec<(Rect, String)> =
        callouts.iter().map(|callout| (callout.bounds, callout.text.clone())).collect();
    parts.extend(text_in_reading_order(&runs, &other_indexes));
    parts.sort_by(|a, b| a.0.y0.total_cmp(&b.0.y0));
    for line in parts.chunk_by_mut(|a, b| b.0.center().y < a.0.y1) {
        line.sort_by(|a, b| a.0.x0.total_cmp(&b.0.x0));
    }
    item.bounds = parts.iter().map(|part| part.0).reduce(|a, b| a.union(b)).unwrap_or(area);
    item.text = parts.iter().map(|part| part.1.as_str()).collect::<Vec<_>>().join(" ");
    item.anchors = callouts.first().map(|callout| callout.anchors.clone()).unwrap_or_default();
    // The person has said what belongs together, and that it is a callout.
    if runs.iter().any(|run| run.is_uncertain || has_unknown_glyph(&run.text)) {
        item.review = Some(ReviewReason::UncertainCharacter);
    } else if parts.len() > 1 && !callouts.is_empty() {
        item.review = Some(ReviewReason::AmbiguousGrouping);
    }
    item
}
