//! The count in a text: `4X`, `(4X)`, `4 PLACES`.

const DIAMETER_SIGNS: [char; 4] = ['⌀', 'Ø', 'ø', '∅'];
const PLACES_WORDS: [&str; 4] = ["PLACES", "PLCS", "PLS", "PL"];

/// Whether `text` starts as a size does, such as `⌀8`, `R0.2` or `M8`. An `X` before that is a
/// count, and not a multiplication sign.
fn starts_with_size(text: &str) -> bool {
    let after_prefix = |prefix| text.strip_prefix(prefix);
    text.trim_start_matches('S').starts_with(DIAMETER_SIGNS)
        || text.starts_with(['⌴', '⌵', '↧', '□'])
        || ["R", "SR", "CR", "M"].into_iter().filter_map(after_prefix).any(|remainder| {
            remainder.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '.')
        })
}

/// The count at the start of `4X R0.2` or `4 PLACES`, and the text after it.
fn leading_count(text: &str) -> Option<(usize, &str)> {
    let (digits, after) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let count = digits.parse().ok().filter(|&count| count > 0)?;
    let word = after.trim_start();
    let after_places_word = |name: &&str| {
        let (candidate, remainder) = word.split_at_checked(name.len())?;
        candidate.eq_ignore_ascii_case(name).then(|| remainder.trim_start_matches('.'))
    };
    let remainder = word
        .strip_prefix(['X', 'x', '×'])
        .or_else(|| PLACES_WORDS.iter().find_map(after_places_word))?;
    // Only its spaces tell the count of `2X 45°` from the chamfers `2 X 45°` and `2X45°` (ASME
    // Y14.5).
    let is_spaced_as_count =
        after.starts_with(['X', 'x', '×']) && remainder.starts_with(char::is_whitespace);
    let remainder = remainder.trim_start();
    (is_spaced_as_count || remainder.is_empty() || starts_with_size(remainder))
        .then_some((count, remainder))
}

/// The count at the start of `(4X) R0.2`, and the text after it.
fn bracketed_count(text: &str) -> Option<(usize, &str)> {
    let (inner, remainder) = text.strip_prefix('(')?.split_once(')')?;
    let (count, _) = leading_count(inner.trim()).filter(|(_, extra_text)| extra_text.is_empty())?;
    Some((count, remainder.trim_start()))
}

/// Splits `4X R0.2` or `(4X) R0.2` into its count, if it has one, and the remaining text.
pub(super) fn split_count(text: &str) -> (Option<usize>, &str) {
    let count_and_text = leading_count(text).or_else(|| bracketed_count(text));
    count_and_text.map_or((None, text), |(count, remainder)| (Some(count), remainder))
}

/// Like [`split_count`], for a line of a callout, which may also end with its count: `⌀8 (4X)`.
pub(super) fn split_count_at_either_end(text: &str) -> (Option<usize>, &str) {
    let trailing_count = |(space_index, _)| match split_count(text[space_index..].trim_start()) {
        (Some(count), "") => Some((Some(count), text[..space_index].trim_end())),
        _ => None,
    };
    match split_count(text) {
        (None, _) => {
            text.rmatch_indices(' ').take(2).find_map(trailing_count).unwrap_or((None, text))
        }
        count_and_text => count_and_text,
    }
}

/// `text` with every variant of the diameter sign replaced by `⌀`.
pub(super) fn normalize_diameter_signs(text: &str) -> String {
    text.replace(DIAMETER_SIGNS, "⌀")
}
