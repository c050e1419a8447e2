//! The runs of one sheet, as they are taken into items.

use hextag_model::ReviewReason;
use hextag_sheet::{GlyphSource, Sheet};
use kurbo::Rect;

use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, SheetItem};
use crate::text_run::TextRun;
use crate::words::{has_unknown_glyph, may_state_number};

pub(super) struct SheetText<'a> {
    sheet: &'a Sheet,
    pub runs: &'a [TextRun],
    is_taken: Vec<bool>,
    pub items: Vec<SheetItem>,
}

impl<'a> SheetText<'a> {
    pub fn new(sheet: &'a Sheet, runs: &'a [TextRun]) -> Self {
        Self { sheet, runs, is_taken: vec![false; runs.len()], items: Vec::new() }
    }

    pub fn is_free(&self, run_index: usize) -> bool {
        !self.is_taken[run_index]
    }

    pub fn free_run_indexes(&self) -> Vec<usize> {
        (0..self.runs.len()).filter(|&index| self.is_free(index)).collect()
    }

    pub fn take(
        &mut self,
        run_indexes: &[usize],
        text: String,
        content: ItemContent,
    ) -> &mut SheetItem {
        let mut item = SheetItem::without_text(content, bounds_of(self.runs, run_indexes));
        item.text = text;
        for &index in run_indexes {
            let run = &self.runs[index];
            let was_taken = std::mem::replace(&mut self.is_taken[index], true);
            item.number_count += usize::from(!was_taken && may_state_number(&run.text));
            if self.has_doubtful_value(run) {
                item.review = Some(ReviewReason::UncertainCharacter);
            }
            for glyph in run.glyph_indexes.iter().map(|&index| &self.sheet.glyphs[index]) {
                item.is_read_by_shape |= glyph.character.is_some_and(|c| c.is_ascii_digit())
                    && (glyph.shape_id.is_some() || matches!(glyph.source, GlyphSource::Paths));
            }
        }
        let index = self.items.len();
        self.items.push(item);
        &mut self.items[index]
    }

    /// A guessed letter in a word changes no limit, and whoever checks the note reads the sheet.
    fn has_doubtful_value(&self, run: &TextRun) -> bool {
        let glyph_at = |position: usize| {
            run.glyph_indexes.get(position).map(|&index| &self.sheet.glyphs[index])
        };
        let is_letter = |position: usize| {
            glyph_at(position).and_then(|glyph| glyph.character).is_some_and(char::is_alphabetic)
        };
        let is_digit = |position: usize| {
            glyph_at(position).and_then(|glyph| glyph.character).is_some_and(|c| c.is_ascii_digit())
        };
        let is_doubtful = |position: usize| {
            let neighbors = [position.wrapping_sub(1), position + 1];
            let is_in_word = !is_digit(position)
                && neighbors.into_iter().any(is_letter)
                && !neighbors.into_iter().any(is_digit);
            glyph_at(position).is_some_and(|glyph| glyph.is_uncertain) && !is_in_word
        };
        has_unknown_glyph(&run.text)
            || run.is_uncertain && (0..run.glyph_indexes.len()).any(is_doubtful)
    }

    pub fn take_run(&mut self, run_index: usize, content: ItemContent) -> &mut SheetItem {
        self.take(&[run_index], self.runs[run_index].text.clone(), content)
    }

    pub fn ignore(&mut self, run_indexes: &[usize], text: String, reason: IgnoredTextReason) {
        if !run_indexes.is_empty() {
            self.take(run_indexes, text, ItemContent::Ignored(reason));
        }
    }
}

pub(super) fn bounds_of(runs: &[TextRun], run_indexes: &[usize]) -> Rect {
    let all_bounds = run_indexes.iter().map(|&index| runs[index].bounds);
    all_bounds.reduce(|a, b| a.union(b)).unwrap_or_default()
}

pub(super) fn is_horizontal(run: &TextRun) -> bool {
    run.direction.x > 0.999
}
