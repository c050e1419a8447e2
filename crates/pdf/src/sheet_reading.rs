//! Reads a page and its annotations as a sheet.

use hayro_interpret::InterpreterCache;
use hextag_sheet::{Markup, Sheet, UnreadContentReason};

use crate::annotations::AnnotationRole;
use crate::font_table::FontTable;
use crate::glyph_placement::place_stroke_text;
use crate::page_content::PageContent;
use crate::sheet_collector::SheetCollector;

pub(crate) fn read_sheet<'a>(
    page: &PageContent<'a>,
    number: u32,
    fonts: &mut FontTable<'a>,
    cache: &InterpreterCache<'a>,
) -> Sheet {
    let sheet = Sheet { number, size: page.size, ..Sheet::default() };
    let mut collector = SheetCollector::new(sheet, fonts, page.page.xref());
    page.draw(cache, &mut collector);
    for &reason in &page.summary.faults {
        collector.add_unread_content(reason, None);
    }

    let mut stroke_text = Vec::new();
    for annotation in &page.annotations {
        collector.end_content();
        let is_on_sheet = annotation.bounds.overlaps(page.size.to_rect())
            && annotation.bounds.size().max_side() < 2.0 * page.size.max_side();
        match annotation.role {
            AnnotationRole::PageContent => page.draw_annotation(annotation, cache, &mut collector),
            AnnotationRole::StrokeText if is_on_sheet => {
                stroke_text.extend(place_stroke_text(&annotation.text, annotation.bounds));
            }
            AnnotationRole::StrokeText => {}
            AnnotationRole::EmbeddedModel => {
                collector.add_unread_content(
                    UnreadContentReason::EmbeddedModel,
                    Some(annotation.bounds),
                );
            }
            AnnotationRole::Markup(kind) => {
                // It is drawn for its text, and since it may hide what is under it.
                collector.markup_text = Some(String::new());
                page.draw_annotation(annotation, cache, &mut collector);
                let shown_text = collector.markup_text.take().unwrap_or_default();
                let text = markup_text(&shown_text, &annotation.text);
                collector.sheet.markups.push(Markup { kind, bounds: annotation.bounds, text });
            }
        }
    }
    if page.has_unsupported_font() {
        collector.add_unread_content(UnreadContentReason::UnreadableFont, None);
    }
    let mut sheet = collector.into_sheet();
    sheet.glyphs.extend(stroke_text);
    sheet
}

/// The comment usually repeats what is shown, with better spacing.
fn markup_text(shown: &str, comment: &str) -> String {
    let letters = |text: &str| text.split_whitespace().collect::<String>();
    let shown = if letters(comment).contains(&letters(shown)) { "" } else { shown };
    shown.split_whitespace().chain(comment.split_whitespace()).collect::<Vec<_>>().join(" ")
}
