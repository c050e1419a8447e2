//! Says so where a sheet shows more than its text does, so that a short list is never silent.

use hextag_model::ReviewReason;
use hextag_sheet::Sheet;
use kurbo::Rect;

use super::line_work::LineWork;
use super::rects::{grid_of, has_overlap};
use super::straight_lines::Axis;
use crate::found_callout::CalloutRole;
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, SheetItem, UnreadCause};

/// Images that cover this much of the page may be all that is on it.
const MIN_SCAN_FRACTION: f64 = 0.4;
/// A drawing has more lines than this, even if it is laid over a picture.
const MAX_LINES_ON_SCAN: usize = 60;
/// More dimension lines without text than this make one entry for the sheet.
const MAX_SEPARATE_ENTRIES: usize = 8;
/// How far from its line a dimension may be written, in heights of the text.
const MAX_TEXT_DISTANCE: f64 = 5.0;

pub(super) fn is_scan(sheet: &Sheet, line_work: &LineWork) -> bool {
    let page = sheet.size.to_rect();
    let image_area: f64 = sheet.images.iter().map(|image| image.intersect(page).area()).sum();
    image_area >= MIN_SCAN_FRACTION * page.area()
        && (line_work.polylines.all.len() < MAX_LINES_ON_SCAN
            || line_work.lines.arrow_tips.is_empty() && image_area >= 0.9 * page.area())
}

pub(super) fn add_unreadable_parts(
    sheet: &Sheet,
    line_work: &LineWork,
    outlines: &[Rect],
    items: &mut Vec<SheetItem>,
) {
    let unread = |cause, bounds| SheetItem::without_text(ItemContent::Unread(cause), bounds);
    if is_scan(sheet, line_work) {
        // Any text on a scan is what some program has made of the picture.
        for item in items.iter_mut() {
            item.review = Some(ReviewReason::ReadFromPicture);
        }
        items.push(unread(UnreadCause::Picture, sheet.size.to_rect()));
        return;
    }
    let bare_lines = dimension_lines_without_text(line_work, items);
    if bare_lines.len() > MAX_SEPARATE_ENTRIES {
        let bounds = bare_lines.iter().fold(bare_lines[0], |bounds, line| bounds.union(*line));
        items.push(unread(UnreadCause::DimensionWithoutText, bounds));
        return;
    }
    items.extend(bare_lines.iter().map(|&line| unread(UnreadCause::DimensionWithoutText, line)));
    let explains_views = |item: &SheetItem| match item.content {
        ItemContent::Callout { role, .. } => role != CalloutRole::LeaderNote,
        ItemContent::TableValue { .. } => true,
        // The views of an assembly only show where its parts go.
        ItemContent::Ignored(reason) => reason == IgnoredTextReason::ItemBalloon,
        _ => false,
    };
    if let Some(bounds) = outlines.iter().copied().reduce(|a, b| a.union(b))
        && bare_lines.is_empty()
        && !items.iter().any(explains_views)
    {
        items.push(unread(UnreadCause::NoCallouts, bounds));
    }
}

/// The stretches between two arrowheads that point away from each other, with no text near them.
fn dimension_lines_without_text(line_work: &LineWork, items: &[SheetItem]) -> Vec<Rect> {
    let is_value = |item: &&SheetItem| {
        !matches!(item.content, ItemContent::Ignored(IgnoredTextReason::Border))
    };
    let texts =
        grid_of(line_work.sheet_size, items.iter().filter(is_value).map(|item| item.bounds));
    let (lines, text_height) = (&line_work.lines, line_work.text_height);
    let mut bare_lines = Vec::new();
    for axis in Axis::BOTH {
        let tips = lines.arrow_tips.iter().filter(|tip| tip.axis == axis);
        let mut tips: Vec<_> = tips.map(|tip| (&lines.along(axis)[tip.line_index], tip)).collect();
        tips.sort_by(|a, b| a.0.position.total_cmp(&b.0.position));
        for collinear in
            tips.chunk_by_mut(|a, b| b.0.position - a.0.position < lines.tolerance / 2.0)
        {
            collinear.sort_by(|a, b| a.1.along.total_cmp(&b.1.along));
            for pair in collinear.windows(2) {
                let [(first_line, first), (second_line, second)] = [pair[0], pair[1]];
                let reach = MAX_TEXT_DISTANCE * text_height;
                let area = first_line.bounds().union(second_line.bounds()).inflate(reach, reach);
                if !first.points_forward
                    && second.points_forward
                    && second.along - first.along > 3.0 * text_height
                    && second_line.start - first_line.end < 2.0 * reach
                    && !has_overlap(&texts, area)
                {
                    let ends =
                        [first, second].map(|tip| axis.point(tip.along, first_line.position));
                    bare_lines.push(
                        Rect::from_points(ends[0], ends[1]).inflate(text_height, text_height),
                    );
                }
            }
        }
    }
    bare_lines
}
