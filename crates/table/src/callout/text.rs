//! Character handling that callouts and table cells share.

const MAX_QUOTED_CHARS: usize = 60;

/// Quotes the user's text for a message: in backticks, on one line, and shortened if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(MAX_QUOTED_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    let ellipsis = if text.chars().nth(MAX_QUOTED_CHARS).is_some() { "…" } else { "" };
    format!("`{shown}{ellipsis}`")
}

/// Converts a full-width letter, digit or sign, as East Asian keyboards type them, to ASCII.
pub(crate) fn to_half_width(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    }
}
