//! Decodes a file's bytes to text, and encodes edited text in the same encoding.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use hextag_diagnostic::Diagnostic;

use crate::error::error_at_offset;
use crate::{TextPosition, codes};

/// A file's text, and how it was encoded.
pub struct DecodedText {
    pub text: String,
    /// A warning, if the bytes contradict the declared encoding.
    pub encoding_warning: Option<Diagnostic>,
    encoding: &'static Encoding,
    has_bom: bool,
    /// Whether an XML parser that trusts the declaration would read the same text.
    is_as_declared: bool,
}

/// Decodes by the byte-order mark, then by the bytes themselves, then by the declaration:
/// editors change a file's encoding and leave its declaration alone.
pub fn decode_bytes(mut bytes: Vec<u8>) -> Result<DecodedText, Diagnostic> {
    let bom = Encoding::for_bom(&bytes);
    let detected_encoding = bom.map(|(encoding, _)| encoding).or(match bytes[..] {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    });
    if let Some((_, length)) = bom {
        // A script may have added a second byte-order mark. The parser would skip it without
        // counting its bytes.
        let bom_count = bytes.chunks(length).take_while(|next| **next == bytes[..length]).count();
        bytes.drain(..bom_count * length);
    }
    let mut decoded_text = match detected_encoding {
        Some(encoding) if encoding != UTF_8 => decode_utf16(&bytes, encoding)?,
        _ => decode_ascii_compatible(bytes)?,
    };
    decoded_text.has_bom = bom.is_some();
    Ok(decoded_text)
}

fn decode_utf16(bytes: &[u8], encoding: &'static Encoding) -> Result<DecodedText, Diagnostic> {
    // An odd byte at the end is a cut-off file, which the parser explains better.
    let (text, has_errors) = encoding.decode_without_bom_handling(&bytes[..bytes.len() & !1]);
    if has_errors {
        return Err(decoding_error(&text, encoding));
    }
    let is_as_declared = declared_encoding(text.as_bytes()).is_none_or(|(_, named_encoding)| {
        named_encoding
            .is_some_and(|named_encoding| named_encoding == UTF_16LE || named_encoding == UTF_16BE)
    });
    Ok(DecodedText {
        text: text.into_owned(),
        encoding_warning: None,
        encoding,
        has_bom: false,
        is_as_declared,
    })
}

fn decode_ascii_compatible(bytes: Vec<u8>) -> Result<DecodedText, Diagnostic> {
    let named_encoding =
        declared_encoding(&bytes).map_or(Some(UTF_8), |(_, named_encoding)| named_encoding);
    let legacy_encoding = named_encoding
        .filter(|&named_encoding| named_encoding != UTF_8 && named_encoding.is_ascii_compatible());
    let mut decoded_text = DecodedText {
        text: String::new(),
        encoding_warning: None,
        encoding: UTF_8,
        has_bom: false,
        is_as_declared: true,
    };
    match String::from_utf8(bytes) {
        Ok(text) => {
            decoded_text.is_as_declared =
                named_encoding == Some(UTF_8) || legacy_encoding.is_some() && text.is_ascii();
            decoded_text.text = text;
        }
        Err(error) => {
            decoded_text.encoding = legacy_encoding.unwrap_or(WINDOWS_1252);
            let (text, has_errors) =
                decoded_text.encoding.decode_without_bom_handling(error.as_bytes());
            if has_errors {
                return Err(decoding_error(&text, decoded_text.encoding));
            }
            if legacy_encoding.is_none() {
                let line =
                    TextPosition::from_offset(&text, error.utf8_error().valid_up_to()).line_number;
                let message = "the file is not valid UTF-8, so it was read as Windows-1252: \
                               check its accents and symbols";
                decoded_text.encoding_warning =
                    Some(Diagnostic::warning(codes::ENCODING_GUESSED, message).at_line(line));
                decoded_text.is_as_declared = false;
            }
            decoded_text.text = text.into_owned();
        }
    }
    Ok(decoded_text)
}

fn decoding_error(text: &str, encoding: &'static Encoding) -> Diagnostic {
    let offset = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
    let message = format!("the text is not valid {}", encoding.name());
    error_at_offset(codes::INVALID_ENCODING, &message, text, offset)
}

/// The range of the encoding's name in the XML declaration, and that encoding if it is a known one.
fn declared_encoding(bytes: &[u8]) -> Option<(Range<usize>, Option<&'static Encoding>)> {
    let head = &bytes[..bytes.len().min(256)];
    let head = &head[..memchr::memmem::find(head, b"?>")?];
    if !head.trim_ascii_start().starts_with(b"<?xml") {
        return None;
    }
    let keyword_offset = memchr::memmem::find(head, b"encoding")?;
    let mut quotes = memchr::memchr2_iter(b'"', b'\'', &head[keyword_offset..])
        .map(|offset| keyword_offset + offset);
    let label_range = quotes.next()? + 1..quotes.next()?;
    Some((label_range.clone(), Encoding::for_label(&head[label_range])))
}

impl DecodedText {
    /// Whether a parser that trusts the declaration would refuse the bytes.
    pub(crate) fn contradicts_declaration(&self) -> bool {
        let is_utf16 = self.encoding == UTF_16LE || self.encoding == UTF_16BE;
        let named_encoding =
            declared_encoding(self.text.as_bytes()).map(|(_, named_encoding)| named_encoding);
        self.encoding_warning.is_some()
            || !is_utf16
                && named_encoding.is_some_and(|named_encoding| {
                    !named_encoding.is_some_and(Encoding::is_ascii_compatible)
                })
    }

    /// Encodes an edited copy of the text as the file was encoded. A file that contradicted its
    /// declaration is written and declared as UTF-8.
    pub(crate) fn encode(&self, mut text: String) -> Vec<u8> {
        // XML allows nothing before a declaration, though hextag reads files that have space there.
        if text.trim_start().starts_with("<?xml") {
            text.drain(..text.len() - text.trim_start().len());
        }
        if !self.is_as_declared {
            if let Some((label_range, _)) = declared_encoding(text.as_bytes()) {
                text.replace_range(label_range, "UTF-8");
            }
            return text.into_bytes();
        }
        if self.has_bom && self.encoding.output_encoding() == UTF_8 {
            text.insert(0, '\u{FEFF}');
        }
        if self.encoding == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else if let (Cow::Owned(bytes), ..) = self.encoding.encode(&text) {
            bytes
        } else {
            text.into_bytes()
        }
    }
}
