//! The characters that one glyph stands for.

use hayro_interpret::hayro_cmap::BfString;

/// A glyph does not stand for more than a word.
const MAX_CHARACTERS: usize = 16;

/// Empty if the font does not say. A ligature gives each of its letters.
pub(crate) fn glyph_characters(unicode: Option<BfString>) -> Vec<char> {
    let text = match unicode {
        None => return Vec::new(),
        Some(BfString::Char(character)) => character.to_string(),
        Some(BfString::String(text)) => repair_utf_8(text),
    };
    let mut characters = Vec::new();
    for character in text.chars().take(MAX_CHARACTERS) {
        match character {
            'ﬀ' => characters.extend(['f', 'f']),
            'ﬁ' => characters.extend(['f', 'i']),
            'ﬂ' => characters.extend(['f', 'l']),
            'ﬃ' => characters.extend(['f', 'f', 'i']),
            'ﬄ' => characters.extend(['f', 'f', 'l']),
            'ﬅ' | 'ﬆ' => characters.extend(['s', 't']),
            '\0' | char::REPLACEMENT_CHARACTER => {}
            // Only letters form ligatures. Anything else that is doubled is one sign, listed twice.
            _ if characters.last() == Some(&character) && !character.is_ascii_alphabetic() => {}
            _ => characters.push(character),
        }
    }
    characters
}

/// Some programs list each byte of a character's UTF-8 as a character, so that ± becomes Â±.
fn repair_utf_8(text: String) -> String {
    let bytes: Option<Vec<u8>> =
        text.chars().map(|character| u8::try_from(character).ok()).collect();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).unwrap_or(text)
}
