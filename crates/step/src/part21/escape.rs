//! The escapes in a string (ISO 10303-21 §6.4.3).

use encoding_rs::Encoding;

/// Decodes the text between a string's quotes. A backslash that starts no escape stands for itself.
pub(super) fn unescape(escaped_text: &str) -> String {
    let escaped_text = escaped_text.replace("''", "'");
    let mut text = String::new();
    let mut remaining_text = escaped_text.as_str();
    // The part of ISO 8859 that `\S\` escapes refer to.
    let mut code_page = 1;
    while let Some((before, after)) = remaining_text.split_once('\\') {
        text += before;
        remaining_text = decode_escape(after, &mut code_page, &mut text).unwrap_or_else(|| {
            text.push('\\');
            after
        });
    }
    text + remaining_text
}

/// Decodes the escape at the start of `text`, which follows a backslash, onto `output`. Returns the
/// text after the escape.
fn decode_escape<'a>(text: &'a str, code_page: &mut u8, output: &mut String) -> Option<&'a str> {
    let parse_hex = |digits: &[u8]| u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    match *text.as_bytes() {
        [b'\\', ..] => output.push('\\'),
        [b'X', b'\\', high, low, ..] => {
            output.push(char::from_u32(parse_hex(&[high, low])?)?);
            return text.get(4..);
        }
        [b'S', b'\\', byte @ 0x20..0x7f, ..] => {
            let encoding = Encoding::for_label(format!("iso-8859-{code_page}").as_bytes())?;
            *output += &encoding.decode_without_bom_handling(&[byte + 0x80]).0;
            return text.get(3..);
        }
        [b'P', letter @ b'A'..=b'I', b'\\', ..] => {
            *code_page = letter - b'A' + 1;
            return text.get(3..);
        }
        [b'X', width @ (b'2' | b'4'), b'\\', ..] => {
            let end = 3 + text[3..].bytes().take_while(u8::is_ascii_hexdigit).count();
            let remaining_text = text[end..].strip_prefix("\\X0\\")?;
            let codes = text.as_bytes()[3..end]
                .chunks(if width == b'2' { 4 } else { 8 })
                .filter_map(parse_hex);
            if width == b'2' {
                *output +=
                    &String::from_utf16_lossy(&codes.map(|code| code as u16).collect::<Vec<_>>());
            } else {
                output.extend(
                    codes.map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
                );
            }
            return Some(remaining_text);
        }
        [b'N', b'\\', ..] => {
            output.push('\n');
            return text.get(2..);
        }
        _ => return None,
    }
    text.get(1..)
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn every_escape_is_read() {
        for (escaped_text, text) in [
            (r"Don''t \\ stop", r"Don't \ stop"),
            (r"\X\D8 8 \X\B1 1", "Ø 8 ± 1"),
            (r"\S\Drger", "Ärger"),
            (r"\PE\\S\0\S\1", "АБ"),
            (r"\X2\230024C2\X0\!", "⌀Ⓜ!"),
            (r"\X2\D83DDE00\X0\ \X4\0001F600\X0\", "😀 😀"),
            (r"C:\Parts\X2\ \X\é", r"C:\Parts\X2\ \X\é"),
        ] {
            assert_eq!(unescape(escaped_text), text);
        }
    }
}
