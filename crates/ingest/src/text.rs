//! Normalizes and quotes the text that people type.

const MAX_QUOTED_CHARS: usize = 60;

/// Quotes the user's text for a message: in backticks, on one line, and shortened if it is long.
pub fn quoted(text: &str) -> String {
    let shown_text: String =
        text.chars().take(MAX_QUOTED_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(MAX_QUOTED_CHARS).is_some() { "…" } else { "" };
    format!("`{shown_text}{ellipsis}`")
}

/// Converts a full-width letter, digit or sign, as East Asian keyboards type them, to ASCII.
pub fn to_half_width(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    }
}

/// Normalizes a heading by removing case, spaces, punctuation and a form's field number: `5. Char
/// No.` becomes `charno`. A sign is kept unless it joins two words.
pub fn normalize_heading(text: &str) -> String {
    let text = text.to_lowercase().replace(['−', '–'], "-").replace("+/-", "±").replace("+-", "±");
    let number_and_name = text.split_once(['.', ')']).filter(|(number, _)| {
        number.len() <= 3 && number.starts_with(|c: char| c.is_ascii_digit())
    });
    let text = number_and_name.map_or(&*text, |(_, name)| name).trim();
    let mut key = String::new();
    for (offset, c) in text.char_indices() {
        match c {
            'ä' => key += "ae",
            'ö' => key += "oe",
            'ü' => key += "ue",
            'ß' => key += "ss",
            '-' if !key.is_empty() && text[offset..].contains(char::is_alphanumeric) => {}
            '+' | '-' | '±' | '#' => key.push(c),
            _ if c.is_alphanumeric() => key.push(c),
            _ => {}
        }
    }
    key
}
