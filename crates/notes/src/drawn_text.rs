//! Compares the rows with the text that a file draws for them, where that text is not bare strokes.

use hextag_diagnostic::{Diagnostic, abbreviated_list};
use hextag_model::{Annotation, Decimal, Model};
use hextag_presentation::DrawnText;
use rustc_hash::FxHashMap;

use crate::codes;
use crate::lost_text::CHECK_THE_DRAWING;

const MAX_LISTED_TEXTS: usize = 4;
/// Shorter runs of letters are datums, fits and units.
const MIN_LETTERS_OF_WORD: usize = 3;
/// Words for what a row says with a symbol or a unit, or by its kind.
#[rustfmt::skip]
const WORDS_OF_NOTATION: &[&str] = &[
    "BASIC", "BSC", "CONTROLLED", "DEEP", "DEG", "DIA", "INCH", "MAX", "MIN", "RAD", "RADIUS", "REF",
];

pub(crate) fn compare_with_drawn_texts(model: &mut Model, drawn_texts: &[DrawnText]) {
    if drawn_texts.is_empty() {
        return;
    }
    // The segments of a composite frame are drawn as one callout.
    let mut segments_by_id: FxHashMap<&str, Vec<&Annotation>> = FxHashMap::default();
    for annotation in &model.annotations {
        let id = annotation.id.split('/').next().unwrap_or_default();
        segments_by_id.entry(id).or_default().push(annotation);
    }
    let mut warnings = Vec::new();
    let mut uncounted_pattern = None;
    for drawn in drawn_texts {
        let segments = drawn.object_id.as_deref().and_then(|id| segments_by_id.get(id));
        let Some(segments) = segments.filter(|segments| segments.iter().all(is_comparable)) else {
            continue;
        };
        warnings.extend(difference_warning(segments, &drawn.text));
        let first = segments[0];
        if first.facets[0].dimension().is_some() && first.sites.len() > 1 {
            uncounted_pattern.get_or_insert((drawn, first.sites.len()));
        }
    }
    if let Some((drawn, count)) = uncounted_pattern
        && !drawn_texts.iter().any(|drawn| has_count(&drawn.text))
    {
        let message = format!(
            "no callout in the file is drawn with a count, not even `{}` on {count} features, so \
             its translator may have dropped all text beside callouts, such as `2 SURFACES`",
            drawn.text
        );
        let warning = Diagnostic::warning(codes::TEXT_DROPPED, message).at_line(drawn.line_number);
        let advice = "compare each row with the drawing, and correct those that lack such text";
        warnings.push(warning.with_advice(advice, []));
    }
    model.warnings.append(&mut warnings);
}

/// Warns of the texts that are drawn for nothing that the file has.
pub fn unlinked_text_warning(drawn_texts: &[DrawnText]) -> Option<Diagnostic> {
    let unlinked: Vec<_> = drawn_texts.iter().filter(|drawn| drawn.object_id.is_none()).collect();
    let line_number = unlinked.first()?.line_number;
    let texts = unlinked.iter().map(|drawn| format!("`{}`", drawn.text));
    let message = format!(
        "the file draws text that belongs to none of its characteristics, datums or notes: {}",
        abbreviated_list(texts, MAX_LISTED_TEXTS)
    );
    let warning = Diagnostic::warning(codes::UNLINKED_TEXT, message).at_line(line_number);
    Some(warning.with_advice("add it if it is a requirement", []))
}

/// A corrected requirement is meant to differ from its picture.
fn is_comparable(annotation: &&Annotation) -> bool {
    annotation.source_identity.correction.is_none() && annotation.facets[0].unit().is_some()
}

fn difference_warning(segments: &[&Annotation], drawn: &str) -> Option<Diagnostic> {
    let facets = segments.iter().flat_map(|segment| &segment.facets);
    let stated = facets.map(ToString::to_string).collect::<Vec<_>>().join(" ").to_uppercase();
    let has_other_modifier =
        ['Ⓜ', 'Ⓛ'].iter().any(|&symbol| drawn.contains(symbol) != stated.contains(symbol));
    let (code, difference) = if has_other_modifier {
        (codes::DRAWN_VALUE_DIFFERS, "has another material condition".to_owned())
    } else if let Some(number) = first_unstated_number(segments, &stated, drawn) {
        (codes::DRAWN_VALUE_DIFFERS, format!("does not have {number}"))
    } else {
        (codes::TEXT_ONLY_DRAWN, format!("does not have {}", first_unstated_word(&stated, drawn)?))
    };
    let message = format!("it is drawn as `{drawn}`, but the file's data {difference}");
    Some(segments[0].warning(code, message).with_advice(CHECK_THE_DRAWING, []))
}

fn first_unstated_word<'a>(stated: &str, drawn: &'a str) -> Option<&'a str> {
    if drawn.contains('↔') && !stated.contains('↔') {
        return Some("↔");
    }
    drawn.split(|c: char| !c.is_alphabetic() || ('Ⓐ'..='Ⓩ').contains(&c)).find(|word| {
        let upper_case = word.to_uppercase();
        word.chars().count() >= MIN_LETTERS_OF_WORD
            && !stated.contains(&upper_case)
            && !WORDS_OF_NOTATION.contains(&upper_case.as_str())
    })
}

/// A drawn number may be rounded, may be in the other unit, and may be the count.
fn first_unstated_number(segments: &[&Annotation], stated: &str, drawn: &str) -> Option<String> {
    if has_fraction_or_minutes(drawn) {
        return None;
    }
    let mut values: Vec<f64> = numbers_in(stated).filter_map(|text| text.parse().ok()).collect();
    for segment in segments {
        values.extend(segment.sites.iter().flat_map(|site| &site.nominal).map(Decimal::to_f64));
        for dimension in segment.facets.iter().filter_map(|facet| facet.dimension()) {
            let (lower, upper) = dimension.limits();
            let nominal = dimension.nominal.as_ref().map(Decimal::to_f64);
            values.extend(nominal);
            for limit in [lower, upper].iter().flatten().map(Decimal::to_f64) {
                values.extend([limit, limit - nominal.unwrap_or(0.0)]);
            }
        }
    }
    let count = segments[0].sites.len() as f64;
    let drawn = drawn.replace(',', ".");
    let is_unstated = |number: &&str| {
        let Ok(value) = number.parse::<f64>() else { return false };
        let places = number.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(12));
        let rounding = 0.501 * 0.1_f64.powi(places as i32);
        let is_near = |stated: f64| (stated.abs() - value).abs() <= rounding;
        let is_stated =
            |&stated: &f64| [stated, stated * 25.4, stated / 25.4].into_iter().any(is_near);
        value != 0.0 && value != count && !values.iter().any(is_stated)
    };
    numbers_in(&drawn).find(is_unstated).map(String::from)
}

fn numbers_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.')
}

fn has_fraction_or_minutes(text: &str) -> bool {
    let is_whole = |digits: &str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
    let is_fraction = |piece: &str| {
        piece.split_once('/').is_some_and(|(above, below)| is_whole(above) && is_whole(below))
    };
    text.contains(['\'', '′'])
        || text.split(|c: char| !c.is_ascii_digit() && !matches!(c, '.' | '/')).any(is_fraction)
}

/// Whether the text has a count such as `4X`, `4 X` or `4 PLACES`.
fn has_count(text: &str) -> bool {
    let text = text.to_uppercase();
    let is_part_of_number = |c: char| c.is_ascii_digit() || c == '.';
    ["X", "×", "PL", "HOLES"].into_iter().any(|word| {
        text.match_indices(word).any(|(start, _)| {
            let number = text[..start].trim_end().rsplit(|c| !is_part_of_number(c)).next();
            number.is_some_and(|number| number.parse::<u32>().is_ok())
        })
    })
}
