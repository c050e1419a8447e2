//! Reads what stands in cells: feature control frames, basic dimensions and datum symbols.

use hextag_model::ReviewReason;
use kurbo::Rect;
use rustc_hash::FxHashMap;

use super::axes::{TextAxes, square_around};
use super::cells::Walls;
use super::characters::{Character, form_words};
use super::grid::Grid;
use super::phrase::{Phrase, Spacing};
use super::stacks::join_stacks;
use super::syntax::{has_digit, has_prose, has_words, is_frame_symbol, tidy};
use super::text_lines::join_all;
use crate::line_index::LineIndex;

/// A frame has its tolerance and three datums, and ISO 1101 adds indicators after them.
const MAX_CELLS_AFTER_TOLERANCE: usize = 6;

/// One row of a feature control frame.
pub(super) struct FrameRow {
    /// Its extent is the row's outline.
    pub phrase: Phrase,
    /// Its place among the rows that share one symbol, from 1.
    pub composite_row: Option<u8>,
}

#[derive(Default)]
pub(super) struct BoxedTexts {
    /// The rows of a composite frame follow each other.
    pub frame_rows: Vec<FrameRow>,
    pub datum_symbols: Vec<Phrase>,
    /// All other words. A basic dimension is one word, in square brackets.
    pub words: Vec<Phrase>,
}

struct CellReader<'a> {
    characters: &'a [Character],
    grid: Grid,
    lines: &'a LineIndex,
    is_taken: Vec<bool>,
}

/// What a cell holds.
struct CellText {
    phrase: Option<Phrase>,
    character_indexes: Vec<usize>,
}

impl CellText {
    fn text(&self) -> String {
        self.phrase.as_ref().map(|phrase| tidy(&phrase.text)).unwrap_or_default()
    }
}

pub(super) fn read_boxed_texts(characters: &[Character], lines: &LineIndex) -> BoxedTexts {
    let grid = Grid::new(characters.iter().map(|character| square_around(character.center(), 0.0)));
    let mut reader =
        CellReader { characters, grid, lines, is_taken: vec![false; characters.len()] };
    let mut boxed_texts = BoxedTexts::default();
    let mut rows = Vec::new();
    let mut words = form_words(characters, 0..characters.len());
    words.retain(|word| has_digit(&word.text) || is_datum_letter(&word.text));
    // Frames take their datum letters before those are looked at alone.
    words.sort_by_key(|word| !has_digit(&word.text));
    for word in &words {
        if reader.is_taken[word.last_character] {
            continue;
        }
        let Some((walls, cell)) = Walls::around(word, lines) else { continue };
        if let Some(row) = reader.read_frame_row(word, &walls, cell) {
            rows.push(row);
        } else {
            reader.read_box(word, &walls, cell, &mut boxed_texts);
        }
    }
    boxed_texts.frame_rows = number_composite_rows(rows);
    let free_indexes = (0..characters.len()).filter(|&index| !reader.is_taken[index]);
    boxed_texts.words.extend(form_words(characters, free_indexes));
    boxed_texts
}

fn is_datum_letter(text: &str) -> bool {
    (1..=2).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_uppercase())
}

impl CellReader<'_> {
    fn read_cell(&self, axes: TextAxes, cell: Rect) -> CellText {
        let mut character_indexes = self.grid.indexes_in(axes.sheet_bounds(cell));
        character_indexes
            .retain(|&index| cell.contains(axes.local_point(self.characters[index].center())));
        let mut words = form_words(self.characters, character_indexes.iter().copied());
        // A symbol that looks the same from several sides may have been given any direction.
        for word in &mut words {
            if !word.axes.is_parallel_to(axes) {
                let center = axes.local_point(word.center());
                (word.axes, word.extent) =
                    (axes, Rect::from_center_size(center, word.extent.size()));
            }
        }
        CellText { phrase: join_all(&join_stacks(words, self.lines)), character_indexes }
    }

    /// Gives a phrase the outline of its cells and the runs in them.
    fn take(&mut self, word: &Phrase, axes: TextAxes, outline: Rect, cells: &[CellText]) -> Phrase {
        let mut phrase = Phrase {
            axes,
            extent: outline,
            run_indexes: Vec::new(),
            spacing: Spacing::StartOfRun,
            is_tall: true,
            is_boxed: true,
            review: None,
            ..word.clone()
        };
        for cell in cells {
            for &index in &cell.character_indexes {
                self.is_taken[index] = true;
            }
            if let Some(content) = &cell.phrase {
                phrase.run_indexes.extend(&content.run_indexes);
                phrase.review = phrase.review.or(content.review);
            }
        }
        phrase
    }

    /// Reads the row whose tolerance is in `cell`, and gives the first character of its symbol too.
    fn read_frame_row(
        &mut self,
        word: &Phrase,
        walls: &Walls,
        cell: Rect,
    ) -> Option<(Phrase, Option<usize>)> {
        let axes = walls.axes;
        let symbol_cell = walls.next_cell(cell, cell, false)?;
        if !has_digit(&word.text) || symbol_cell.width() > 2.5 * cell.height() {
            return None;
        }
        let mut cells = vec![self.read_cell(axes, symbol_cell), self.read_cell(axes, cell)];
        let mut last_cell = cell;
        while cells.len() < 2 + MAX_CELLS_AFTER_TOLERANCE
            && let Some(next_cell) = walls.next_cell(last_cell, cell, true)
            && let content = self.read_cell(axes, next_cell)
            && content.phrase.is_some()
            && !has_words(&content.text())
            && (content.text() == "-" || !is_frame_symbol(&content.text()))
        {
            cells.push(content);
            last_cell = next_cell;
        }
        let mut texts: Vec<String> = cells.iter().map(CellText::text).collect();
        let has_symbol = is_frame_symbol(&texts[0]);
        if !has_symbol {
            // A frame whose symbol is not known is still listed, but a row of a table is not.
            let is_frame = texts[0].chars().count() <= 2
                && !has_digit(&texts[0])
                && !has_words(&texts[1])
                && walls.next_cell(symbol_cell, cell, false).is_none()
                && cell.height() < 3.0 * word.height
                && cell.width() < cells[1].phrase.as_ref()?.extent.width() + 4.0 * word.height
                && texts[2..].iter().all(|text| !has_digit(text));
            if !is_frame {
                return None;
            }
            texts[0] = char::REPLACEMENT_CHARACTER.to_string();
        } else if texts[0] == "-" {
            texts[0] = "⏤".to_owned();
        }
        let outline = Rect::new(symbol_cell.x0, cell.y0, last_cell.x1, cell.y1);
        let mut phrase = self.take(word, axes, outline, &cells);
        phrase.text = texts.join("|");
        if !has_symbol {
            phrase.ask_for_review(ReviewReason::UncertainCharacter);
        }
        // A datum whose cell was not found must not be lost.
        let space_after = Rect { x0: outline.x1, x1: outline.x1 + outline.height(), ..outline };
        let next_text = self.read_cell(axes, space_after).text();
        let has_next_cell = walls
            .next_cell(last_cell, cell, true)
            .is_some_and(|next| next.width() < 2.0 * cell.height());
        if has_next_cell && !is_frame_symbol(&next_text)
            || walls.goes_on_after(outline) && !next_text.is_empty() && !is_frame_symbol(&next_text)
        {
            phrase.ask_for_review(ReviewReason::UnexplainedTextNearby);
        }
        Some((phrase, cells[0].character_indexes.first().copied()))
    }

    fn read_box(&mut self, word: &Phrase, walls: &Walls, cell: Rect, boxed_texts: &mut BoxedTexts) {
        // Extension lines and dimension lines may enclose a value too, but they run past its corners.
        let own_side_count = walls.count_own_sides(cell);
        if own_side_count < 3 {
            return;
        }
        let content = self.read_cell(walls.axes, cell);
        let Some(inner) = &content.phrase else { return };
        let spare_width = (cell.width() - inner.extent.width()) / word.height;
        let spare_height = (cell.height() - inner.extent.height()) / word.height;
        let text = content.text();
        // Before 1994, ASME Y14.5 put a datum's letter between dashes.
        let letters = text.trim_matches(['-', ' ']);
        let is_datum = is_datum_letter(letters);
        if spare_width > 3.5 || spare_height > 2.0 || !is_datum && !has_digit(&text) {
            return;
        }
        let mut phrase = self.take(word, walls.axes, cell, &[content]);
        if is_datum {
            phrase.text = letters.to_owned();
            boxed_texts.datum_symbols.push(phrase);
            return;
        }
        // A box around words or around a toleranced value only draws attention to them.
        if has_prose(&text)
            || text.contains(['±', '+'])
            || text.contains("/-")
            || text.contains(" - ")
        {
            phrase.text = text;
            boxed_texts.words.push(phrase);
            return;
        }
        phrase.text = format!("[{text}]");
        // A box this loose may be a feature of the part that the value happens to lie in.
        if spare_width > 2.6 || spare_height > 1.6 {
            phrase.ask_for_review(ReviewReason::AmbiguousGrouping);
        }
        boxed_texts.words.push(phrase);
    }
}

/// Rows that share their symbol are one composite frame (ASME Y14.5, 10.5).
fn number_composite_rows(rows: Vec<(Phrase, Option<usize>)>) -> Vec<FrameRow> {
    let mut frames: Vec<Vec<Phrase>> = Vec::new();
    let mut frame_indexes = FxHashMap::default();
    for (row, symbol) in rows {
        let frame_index = match symbol {
            Some(symbol) => *frame_indexes.entry(symbol).or_insert(frames.len()),
            None => frames.len(),
        };
        if frame_index == frames.len() {
            frames.push(Vec::new());
        }
        frames[frame_index].push(row);
    }
    let mut frame_rows = Vec::new();
    for mut rows in frames {
        let reference = rows[0].clone();
        rows.sort_by(|a, b| reference.extent_of(b).y0.total_cmp(&reference.extent_of(a).y0));
        let is_composite = rows.len() > 1;
        for (number, phrase) in (1..=u8::MAX).zip(rows) {
            frame_rows.push(FrameRow { phrase, composite_row: is_composite.then_some(number) });
        }
    }
    frame_rows
}
