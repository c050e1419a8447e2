//! Parses the text of a callout, and says what it shows about a size.

use hextag_callout::{
    CalloutDefaults, CalloutError, ParsedCallout, parse_drawn_callout, parse_sentence,
    states_general_tolerances,
};
use hextag_model::{
    CharacteristicKind, Control, DimensionContext, MaterialSide, Requirement, Tolerance,
};

use crate::words::{
    has_callout_symbol, has_digit, has_unknown_glyph, looks_like_callout, mentions_size,
    prose_word_count,
};

/// With more words, a text at a leader is an instruction that mentions a size.
const MAX_WORDS_BESIDE_SIZE: usize = 7;

pub(crate) fn note(text: &str) -> Requirement {
    Requirement::new(CharacteristicKind::Note, Control::Text(text.to_owned()))
}

/// A dimension, a frame, or a sentence with sure limits.
pub(crate) fn parse_requirement(
    text: &str,
    defaults: CalloutDefaults,
) -> Result<ParsedCallout, CalloutError> {
    if has_unknown_glyph(text) {
        return Err(CalloutError::Unexpected(char::REPLACEMENT_CHARACTER.to_string()));
    }
    parse_drawn_callout(text, defaults)
        .or_else(|error| parse_sentence(text, defaults).map(ParsedCallout::from).ok_or(error))
}

/// Words at a leader are a note, unless they state a size: such a note could be passed by eye.
pub(crate) fn parse_leader_note(
    text: &str,
    defaults: CalloutDefaults,
) -> Result<ParsedCallout, CalloutError> {
    if has_digit(text)
        && let Some(sentence) = parse_sentence(text, defaults)
    {
        return Ok(sentence.into());
    }
    // The symbols for an edge and a weld are put into words, and are judged as a whole.
    let is_symbol =
        text.starts_with("EDGE ") && text.ends_with("13715)") || text.starts_with("FILLET WELD");
    let states_size = mentions_size(text) && prose_word_count(text) <= MAX_WORDS_BESIDE_SIZE;
    if (states_size || looks_like_callout(text)) && !is_symbol {
        return Err(CalloutError::NotACallout);
    }
    Ok(ParsedCallout { repeat_count: None, facets: vec![note(text)], has_used_default_unit: false })
}

/// Whether a text that points at nothing has a callout's symbols, few words and no sure limits.
pub(crate) fn is_unread_callout(text: &str, defaults: CalloutDefaults) -> bool {
    has_callout_symbol(text)
        && looks_like_callout(text)
        && !text.contains(':')
        && parse_sentence(text, defaults).is_none()
        && !states_general_tolerances(text)
}

/// Whether a size is that of a hole or a shaft, if its callout says so.
pub(crate) fn material_side_of(facets: &[Requirement]) -> Option<MaterialSide> {
    let size = facets.first()?;
    if let Some(Tolerance::Fit(class)) = size.dimension().and_then(|size| size.tolerance.as_ref()) {
        // ISO 286-1 has capitals for holes, and small letters for shafts.
        let is_hole = class.starts_with(char::is_uppercase);
        return Some(if is_hole { MaterialSide::Internal } else { MaterialSide::External });
    }
    DimensionContext::new(size, [None, facets.get(1)], &[]).material_side
}
