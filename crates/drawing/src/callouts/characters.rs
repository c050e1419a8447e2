//! Takes runs apart into characters and words, since a run may end in the lower half of a stacked
//! tolerance, or reach across two dimensions that crowd each other.

use hextag_model::ReviewReason;
use hextag_sheet::{Glyph, GlyphSource, Sheet};
use kurbo::{Point, Rect, Vec2};

use super::axes::TextAxes;
use super::phrase::{Phrase, Spacing};
use crate::text_run::TextRun;

/// Italics lean less than this, and their lines are not shifted as those of a 3D view are.
const MIN_VIEW_SHEAR: f64 = 0.4;

pub(super) struct Character {
    pub value: char,
    /// The start of the character on its run's baseline.
    pub axes: TextAxes,
    pub advance: f64,
    pub height: f64,
    pub spacing: Spacing,
    pub run_index: usize,
    pub is_uncertain: bool,
}

impl Character {
    pub fn center(&self) -> Point {
        self.axes.sheet_point(Point::new(self.advance / 2.0, self.height / 2.0))
    }
}

pub(super) fn collect_characters(
    sheet: &Sheet,
    runs: &[TextRun],
    run_indexes: &[usize],
) -> Vec<Character> {
    let mut characters = Vec::new();
    for &run_index in run_indexes {
        let run = &runs[run_index];
        if run.cap_height.is_finite() && run.cap_height > 0.0 {
            add_run(&mut characters, sheet, run, run_index);
        }
    }
    characters
}

fn add_run(characters: &mut Vec<Character>, sheet: &Sheet, run: &TextRun, run_index: usize) {
    let mut glyphs: Vec<&Glyph> =
        run.glyph_indexes.iter().map(|&index| &sheet.glyphs[index]).collect();
    glyphs.retain(|glyph| !glyph.character.is_some_and(char::is_whitespace));
    let count = run.text.chars().filter(|value| !value.is_whitespace()).count();
    let has_glyph_for_each = glyphs.len() == count;
    let shear = glyphs.iter().find_map(|glyph| view_shear(glyph)).unwrap_or(0.0);
    let run_axes = TextAxes { origin: run.origin, direction: run.direction, shear };
    let mut spacing = Spacing::StartOfRun;
    let mut position = 0;
    for value in run.text.chars() {
        if value.is_whitespace() {
            if spacing == Spacing::Unspaced {
                spacing = Spacing::Space;
            }
            continue;
        }
        let mut advance = run.length / count as f64;
        let mut start = Point::new(position as f64 * advance, 0.0);
        let (mut height, mut is_uncertain) = (run.cap_height, run.is_uncertain);
        if has_glyph_for_each {
            let glyph = glyphs[position];
            let local_origin = run_axes.local_point(glyph.origin);
            (start.x, advance, is_uncertain) = (local_origin.x, glyph.advance, glyph.is_uncertain);
            // A symbol often has a size and a baseline of its own, which say nothing.
            if value.is_ascii_digit() && glyph.cap_height > 0.0 {
                (start.y, height) = (local_origin.y, glyph.cap_height);
            }
        }
        characters.push(Character {
            value: usual_form(value),
            axes: TextAxes { origin: run_axes.sheet_point(start), ..run_axes },
            advance,
            height,
            spacing,
            run_index,
            is_uncertain: is_uncertain || value == char::REPLACEMENT_CHARACTER,
        });
        spacing = Spacing::Unspaced;
        position += 1;
    }
}

fn view_shear(glyph: &Glyph) -> Option<f64> {
    let GlyphSource::Font { transform, .. } = &glyph.source else { return None };
    let [_, _, x, y, ..] = transform.as_coeffs();
    let upright = Vec2::new(x, y);
    let shear = upright.dot(glyph.direction) / upright.cross(glyph.direction).abs();
    (MIN_VIEW_SHEAR..3.0).contains(&shear.abs()).then_some(shear)
}

/// The one spelling of the signs that decide how words are grouped.
fn usual_form(value: char) -> char {
    match value {
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' | '\u{AD}' => '-',
        '＋' => '+',
        'Ø' | '∅' => '⌀',
        'º' | '˚' => '°',
        '×' => 'x',
        _ => value,
    }
}

/// Joins the characters at `indexes`, which ascend, into words.
pub(super) fn form_words(
    characters: &[Character],
    indexes: impl IntoIterator<Item = usize>,
) -> Vec<Phrase> {
    let mut words: Vec<Phrase> = Vec::new();
    for index in indexes {
        let character = &characters[index];
        let extent = Rect::new(0.0, 0.0, character.advance, character.height);
        match words.last_mut() {
            Some(word) if word.last_character + 1 == index && continues_word(word, character) => {
                let extent = word.axes.local_rect(character.axes, extent);
                word.extent.x1 = word.extent.x1.max(extent.x1);
                if character.value.is_ascii_digit() && !has_digit(word) {
                    (word.extent.y0, word.extent.y1) = (extent.y0, extent.y1);
                    word.height = character.height;
                }
                word.text.push(character.value);
                word.last_character = index;
            }
            _ => words.push(Phrase {
                text: character.value.to_string(),
                axes: character.axes,
                extent,
                height: character.height,
                run_indexes: vec![character.run_index],
                first_character: index,
                last_character: index,
                spacing: character.spacing,
                is_tall: false,
                is_boxed: false,
                review: None,
            }),
        }
        if let Some(word) = words.last_mut().filter(|_| character.is_uncertain) {
            word.ask_for_review(ReviewReason::UncertainCharacter);
        }
    }
    words
}

fn has_digit(word: &Phrase) -> bool {
    word.text.bytes().any(|byte| byte.is_ascii_digit())
}

fn continues_word(word: &Phrase, next: &Character) -> bool {
    if next.spacing != Spacing::Unspaced || word.text.ends_with(['(', '[', '√']) {
        return false;
    }
    match next.value {
        '+' | '-' | '(' | ')' | '[' | ']' | '√' => false,
        '0'..='9' if has_digit(word) => {
            let offset = word.axes.local_point(next.axes.origin).y - word.extent.y0;
            (next.height - word.height).abs().max(offset.abs()) < 0.15 * word.height
        }
        _ => true,
    }
}
