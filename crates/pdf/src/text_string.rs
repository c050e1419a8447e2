//! Decodes the text in a PDF's dictionaries (ISO 32000-2 §7.9.2.2).

use hayro_interpret::hayro_syntax::object::{Dict, String as PdfString};

/// PDFDocEncoding from 0x80 to 0xA0. Elsewhere its printable characters are those of Latin-1.
const CHARACTERS_FROM_0X80: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\u{fffd}€";

pub(crate) fn text_entry(dict: &Dict<'_>, key: &str) -> Option<String> {
    let text = decode_text(&dict.get::<PdfString<'_>>(key)?);
    Some(text.trim_end_matches('\0').to_owned())
}

fn decode_text(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks::<2>().0.iter().map(|pair| unit(*pair)).collect();
        String::from_utf16_lossy(&units)
    };
    match bytes {
        [0xfe, 0xff, rest @ ..] => return utf16(rest, u16::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => return utf16(rest, u16::from_le_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => return String::from_utf8_lossy(rest).into_owned(),
        _ => {}
    }
    // Some programs write UTF-8 without its mark. Other text is hardly ever valid as UTF-8.
    if let Ok(text) = str::from_utf8(bytes) {
        return text.to_owned();
    }
    let mut text = String::new();
    for &byte in bytes {
        let special =
            byte.checked_sub(0x80).and_then(|index| CHARACTERS_FROM_0X80.chars().nth(index.into()));
        text.push(special.unwrap_or(byte.into()));
    }
    text
}
