//! Tells prose from values, and compares words whatever their case and accents.

/// Words that stand in a dimension, and so do not make it prose.
#[rustfmt::skip]
const CALLOUT_WORDS: &[&str] = &[
    "THRU", "THROUGH", "ALL", "TYP", "MAX", "MIN", "REF", "DEEP", "DIA", "BSC", "BASIC", "PLACES",
    "PLCS", "PLS", "HOLES", "UNC", "UNF", "UNEF", "NPT", "CBORE", "CSK", "DURCH", "TIEF",
];

#[rustfmt::skip]
const ACCENTED_LETTERS: [(char, &str); 15] = [
    ('A', "ÀÁÂÃÄÅĄĂ"), ('C', "ÇĆČ"), ('D', "Ď"), ('E', "ÈÉÊËĚĘ"), ('G', "Ğ"), ('I', "ÌÍÎÏİ"),
    ('L', "Ł"), ('N', "ÑŃŇ"), ('O', "ÒÓÔÕÖŐ"), ('R', "Ř"), ('S', "ŚŠŞ"), ('T', "Ť"),
    ('U', "ÙÚÛÜŮŰ"), ('Y', "Ý"), ('Z', "ŹŻŽ"),
];

const GEOMETRIC_SYMBOLS: &str = "⏤⏥○⌭⟂⊥∥∠⌖◎⌯⌓⌒↗⌰";

/// A text in capitals without accents or punctuation, with one space around each word.
#[derive(Debug, Clone)]
pub(crate) struct Words(String);

impl Words {
    pub fn new(text: &str) -> Self {
        let mut words = String::with_capacity(text.len() + 2);
        words.push(' ');
        for character in text.chars().flat_map(char::to_uppercase) {
            if character.is_ascii_alphanumeric() {
                words.push(character);
            } else if character.is_alphanumeric() && character != 'º' {
                let plain = ACCENTED_LETTERS.iter().find(|(_, all)| all.contains(character));
                words.push(plain.map_or(character, |(plain, _)| *plain));
            } else if character != '\'' && !words.ends_with(' ') {
                words.push(' ');
            }
        }
        if !words.ends_with(' ') {
            words.push(' ');
        }
        Self(words)
    }

    pub fn as_str(&self) -> &str {
        self.0.trim()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.0.split_ascii_whitespace()
    }

    pub fn is_any(&self, phrases: &[&str]) -> bool {
        phrases.contains(&self.as_str())
    }

    /// A phrase that ends in `*` matches every word that starts so.
    pub fn has_any(&self, phrases: &[&str]) -> bool {
        let starts = self.0.match_indices(' ').map(|(index, _)| &self.0[index + 1..]);
        starts.into_iter().any(|rest| phrases.iter().any(|phrase| starts_with_phrase(rest, phrase)))
    }

    pub fn starts_with_any(&self, phrases: &[&str]) -> bool {
        phrases.iter().any(|phrase| starts_with_phrase(&self.0[1..], phrase))
    }
}

fn starts_with_phrase(words: &str, phrase: &str) -> bool {
    if words.as_bytes().first() != phrase.as_bytes().first() {
        return false;
    }
    match phrase.strip_suffix('*') {
        Some(stem) => words.starts_with(stem),
        None => words.strip_prefix(phrase).is_some_and(|rest| rest.starts_with(' ')),
    }
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

pub(crate) fn has_unknown_glyph(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}

/// Whether the text must be accounted for, because it may state a value.
pub(crate) fn may_state_number(text: &str) -> bool {
    has_digit(text) || has_unknown_glyph(text)
}

pub(crate) fn prose_word_count(text: &str) -> usize {
    let mut count = 0;
    for word in text.split(|character: char| !character.is_alphabetic()) {
        // Chinese and Japanese have no spaces, and about two characters to a word.
        let ideograph_count = word.chars().filter(|character| *character >= '\u{3040}').count();
        if ideograph_count > 0 {
            count += ideograph_count / 2;
        } else if word.chars().count() >= 3 {
            count +=
                usize::from(!CALLOUT_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)));
        }
    }
    count
}

/// Whether the text has a number and no prose, as a dimension does.
pub(crate) fn is_value(text: &str) -> bool {
    has_digit(text) && prose_word_count(text) == 0
}

pub(crate) fn is_whole_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a word is like `0.25`, `.5` or `-3,2`. A date has two marks.
pub(crate) fn is_decimal_number(word: &str) -> bool {
    let number = word.trim_start_matches(['+', '-', '±', '(', '[']).trim_end_matches([')', ']']);
    number.split_once(['.', ',']).is_some_and(|(integer, fraction)| {
        (integer.is_empty() || is_whole_number(integer)) && is_whole_number(fraction)
    })
}

pub(crate) fn has_geometric_symbol(text: &str) -> bool {
    text.contains(|character| GEOMETRIC_SYMBOLS.contains(character))
}

pub(crate) fn is_callout_symbol(character: char) -> bool {
    "⌀Ø∅±↧⌴⌵ⓂⓁ".contains(character) || GEOMETRIC_SYMBOLS.contains(character)
}

/// Whether the text has a number with a symbol that only a callout uses.
pub(crate) fn has_callout_symbol(text: &str) -> bool {
    has_digit(text)
        && (text.contains(is_callout_symbol) || text.contains('°') || text.contains("+/-"))
}

/// Whether some word of the text is a size: `0.25`, `R3`, `M6x1` or `⌀8`.
pub(crate) fn mentions_size(text: &str) -> bool {
    let is_size = |word: &str| {
        let word = word.trim_end_matches([',', '.', ';']);
        let number = word.strip_suffix("mm").or(word.strip_suffix('"')).unwrap_or(word);
        let after_symbol = word.strip_prefix(['R', 'M']).unwrap_or_default();
        is_decimal_number(number)
            || after_symbol.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
    };
    has_callout_symbol(text) || text.split_whitespace().any(is_size)
}

/// Whether a text that is not understood must not become a note, which could be passed by eye.
pub(crate) fn looks_like_callout(text: &str) -> bool {
    const SENTENCE_WORD_COUNT: usize = 4;
    is_value(text) || mentions_size(text) && prose_word_count(text) < SENTENCE_WORD_COUNT
}

pub(crate) fn is_date(text: &str) -> bool {
    ['.', '/', '-'].into_iter().any(|separator| {
        let mut parts = text.trim().split(separator);
        parts.clone().count() == 3 && parts.all(|part| is_whole_number(part) && part.len() <= 4)
    })
}
