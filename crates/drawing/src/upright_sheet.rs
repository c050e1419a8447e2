//! Turns a sheet that was printed sideways, so that its title block and notes are horizontal.

use std::borrow::Cow;

use hextag_model::{SheetCallout, SheetPoint, SheetRect, SheetView};
use hextag_sheet::{GlyphSource, Sheet};
use kurbo::{Affine, Point, Rect, Size};

use crate::layout::SheetLayout;
use crate::sheet_item::SheetItem;

/// A few letters are no sign of how the sheet is to be held.
const MIN_LETTER_COUNT: usize = 30;

/// The sheet as it is read, and the way back to the page as it is displayed.
pub(crate) fn turn_upright(sheet: &Sheet) -> (Cow<'_, Sheet>, PagePlacement) {
    let Size { width, height } = sheet.size;
    // For text that runs to the right, up, to the left and down.
    let turns = [
        Affine::IDENTITY,
        Affine::new([0.0, 1.0, -1.0, 0.0, height, 0.0]),
        Affine::new([-1.0, 0.0, 0.0, -1.0, width, height]),
        Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, width]),
    ];
    let mut letter_counts = [0; 4];
    for glyph in
        sheet.glyphs.iter().filter(|glyph| glyph.character.is_some_and(char::is_alphabetic))
    {
        let (x, y) = (glyph.direction.x, glyph.direction.y);
        if let Some(index) = [x, -y, -x, y].iter().position(|&cosine| cosine > 0.999) {
            letter_counts[index] += 1;
        }
    }
    let is_prevalent =
        |index: &usize| letter_counts[*index] > MIN_LETTER_COUNT.max(2 * letter_counts[0]);
    let Some(index) = (1..4).filter(is_prevalent).max_by_key(|&index| letter_counts[index]) else {
        let placement = PagePlacement { sheet_number: sheet.number, to_page: Affine::IDENTITY };
        return (Cow::Borrowed(sheet), placement);
    };
    let turn = turns[index];
    let mut upright = sheet.clone();
    upright.size = turn.transform_rect_bbox(sheet.size.to_rect()).size();
    for glyph in &mut upright.glyphs {
        glyph.direction = turn * (glyph.origin + glyph.direction) - turn * glyph.origin;
        glyph.origin = turn * glyph.origin;
        glyph.bounds = turn.transform_rect_bbox(glyph.bounds);
        if let GlyphSource::Font { transform, .. } = &mut glyph.source {
            *transform = turn * *transform;
        }
    }
    for path in &mut upright.paths {
        path.path.apply_affine(turn);
        path.bounds = turn.transform_rect_bbox(path.bounds);
    }
    for callout in &mut upright.stated_callouts {
        callout.apply_transform(turn);
    }
    for image in &mut upright.images {
        *image = turn.transform_rect_bbox(*image);
    }
    (Cow::Owned(upright), PagePlacement { sheet_number: sheet.number, to_page: turn.inverse() })
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct PagePlacement {
    pub sheet_number: u32,
    to_page: Affine,
}

impl PagePlacement {
    pub fn rect_on_page(&self, rect: Rect) -> SheetRect {
        let Rect { x0, y0, x1, y1 } = self.to_page.transform_rect_bbox(rect);
        SheetRect { left: x0, top: y0, right: x1, bottom: y1 }
    }

    pub fn upright_rect(&self, SheetRect { left, top, right, bottom }: SheetRect) -> Rect {
        self.to_page.inverse().transform_rect_bbox(Rect::new(left, top, right, bottom))
    }

    fn point_on_page(&self, point: Point) -> SheetPoint {
        let Point { x, y } = self.to_page * point;
        SheetPoint { x, y }
    }

    pub fn sheet_callout(&self, layout: &SheetLayout, item: &SheetItem) -> SheetCallout {
        let bounds = item.bounds.intersect(layout.page);
        let view = item.view_index.map(|index| &layout.views[index]);
        SheetCallout {
            sheet_number: self.sheet_number,
            zone: layout.border.zone_at(bounds.center()),
            bounds: self.rect_on_page(bounds),
            text: item.text.replace('\n', "; "),
            view: view.map(|view| SheetView {
                name: view.name.clone(),
                bounds: self.rect_on_page(view.bounds),
            }),
            anchors: item.anchors.iter().map(|&anchor| self.point_on_page(anchor)).collect(),
            review: item.review,
            ..SheetCallout::default()
        }
    }
}
