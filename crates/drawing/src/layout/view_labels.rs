//! The labels of views, such as `SECTION A-A` and `B (2:1)` (ISO 128-3, ASME Y14.3).

use crate::words::{Words, has_digit};

#[rustfmt::skip]
const VIEW_WORDS: &[&str] = &[
    "SECTION", "SECT", "DETAIL", "VIEW", "SCHNITT", "SCHNITTANSICHT", "DETAILANSICHT", "ANSICHT",
    "EINZELHEIT", "COUPE", "VUE", "SECCION", "CORTE", "VISTA", "DETALLE", "DETALHE", "SECAO", "SEZIONE",
    "DETTAGLIO", "REZ", "POHLED", "DOORSNEDE", "AANZICHT", "PRZEKROJ", "WIDOK", "SZCZEGOL", "ВИД",
];
const SCALE_WORDS: &[&str] =
    &["SCALE", "MASSSTAB", "M", "ECHELLE", "ESCALA", "SCALA", "MERITKO", "SCHAAL", "SKALA"];
#[rustfmt::skip]
const DIRECTION_WORDS: &[&str] = &[
    "TOP", "BOTTOM", "FRONT", "BACK", "REAR", "LEFT", "RIGHT", "SIDE", "END", "ISO", "ISOMETRIC", "AUXILIARY",
    "EXPLODED", "FLAT PATTERN", "ABWICKLUNG", "DRAUFSICHT", "VORDERANSICHT", "SEITENANSICHT",
];
/// A line with one of these is a sentence about a view.
const SENTENCE_WORDS: &[&str] =
    &["SEE", "SIEHE", "VOIR", "PER", "MUST", "SHALL", "IN", "ON", "FOR", "TO"];
const MAX_LABEL_WORDS: usize = 6;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct ViewLabel {
    /// It is empty for a line that only gives a scale.
    pub name: String,
    pub scale: Option<f64>,
}

/// `None` unless the line can be nothing but the label of a view, or its scale.
pub(super) fn parse_view_label(line: &str) -> Option<ViewLabel> {
    let (name, scale) = split_scale(line);
    let words = Words::new(name);
    let all: Vec<&str> = words.iter().collect();
    // A view may have a number, as `DETAIL 2` and `VIEW1` do.
    let unnumbered = name.trim_end_matches(|character: char| character.is_ascii_digit());
    if (1..=2).contains(&(name.len() - unnumbered.len()))
        && Words::new(unnumbered).is_any(VIEW_WORDS)
    {
        return Some(ViewLabel { name: name.to_owned(), scale });
    }
    if let [word, first, second] = all[..]
        && VIEW_WORDS.contains(&word)
        && first == second
    {
        return Some(ViewLabel { name: name.to_owned(), scale });
    }
    if has_digit(name) || all.len() > MAX_LABEL_WORDS || words.has_any(SENTENCE_WORDS) {
        return None;
    }
    let is_letter = |word: &str| word.chars().count() <= 2;
    let is_label = match all[..] {
        // A ratio by itself may be a taper.
        [] => scale.is_some() && line.contains(|c: char| c == '(' || c.is_alphabetic()),
        [letter] => is_letter(letter) && scale.is_some(),
        [first, second] if is_letter(first) => first == second && name.contains(['-', '–']),
        [first, .., last] => VIEW_WORDS.contains(&first) || VIEW_WORDS.contains(&last),
    };
    is_label.then(|| ViewLabel { name: name.to_owned(), scale })
}

/// Whether a text that no callout has taken names a view by its direction.
pub(super) fn is_direction_label(line: &str) -> bool {
    Words::new(line).is_any(DIRECTION_WORDS)
}

/// Splits `DETAIL A (2 : 1)` or `DETAIL A SCALE 2.000` into the name and the scale.
fn split_scale(line: &str) -> (&str, Option<f64>) {
    let text = line.trim_end_matches([')', ' ']);
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit() || " .,:/".contains(c));
    let ratio = text[before.len()..].trim_start_matches([':', ' ']);
    let before = before.trim_end_matches(['(', ' ']);
    let last_word_start = before.rfind([' ', '(']).map_or(0, |index| index + 1);
    let has_scale_word = Words::new(&before[last_word_start..]).is_any(SCALE_WORDS);
    // `M6` is a thread.
    let is_scale = ratio.contains(':') || has_scale_word && before.len() > last_word_start + 1;
    match parse_scale(ratio).filter(|_| is_scale) {
        Some(scale) if has_scale_word => {
            (before[..last_word_start].trim_end_matches(['(', ' ', '-', ',']), Some(scale))
        }
        Some(scale) => (before, Some(scale)),
        None => (line, None),
    }
}

/// The size on paper of one unit of the part, from `2:1`, `1/4` or `0.500`.
pub(crate) fn parse_scale(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
    let (paper, part) = text.split_once([':', '/']).unwrap_or((text, "1"));
    Some(number(paper)? / number(part)?).filter(|scale| scale.is_finite() && *scale > 0.0)
}
