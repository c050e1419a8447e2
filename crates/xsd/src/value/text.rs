//! White space, and the lexical forms of names, URIs and base64.

use std::borrow::Cow;

use super::{ValueCheckResult, ValueError};
use crate::model::WhiteSpace;

impl WhiteSpace {
    pub fn normalize(self, text: &str) -> Cow<'_, str> {
        match self {
            Self::Replace if text.contains(['\t', '\n', '\r']) => {
                text.replace(['\t', '\n', '\r'], " ").into()
            }
            Self::Preserve | Self::Replace => text.into(),
            Self::Collapse => {
                let text = text.trim_ascii();
                if text.as_bytes().windows(2).any(|pair| pair[0] < b' ' || pair == b"  ") {
                    return text.split_ascii_whitespace().collect::<Vec<_>>().join(" ").into();
                }
                text.into()
            }
        }
    }
}

/// XML 1.0 appendix B lists the letters of Unicode 2. This uses the current Unicode letters
/// instead, except for the three Latin-1 signs that the appendix leaves out.
fn is_name_start(c: char) -> bool {
    c.is_alphabetic() && !matches!(c, 'ª' | 'µ' | 'º') || matches!(c, '_' | ':')
}

pub fn is_name_token(text: &str) -> bool {
    let is_name_character =
        |c| is_name_start(c) || matches!(c, '0'..='9' | '.' | '-' | '·' | '\u{300}'..='\u{345}');
    !text.is_empty() && text.chars().all(is_name_character)
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(is_name_start) && is_name_token(text)
}

pub fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        (1..=8).contains(&part.len())
            && part
                .bytes()
                .all(|byte| byte.is_ascii_alphabetic() || index > 0 && byte.is_ascii_digit())
    })
}

/// Whether the text is a URI reference (RFC 3986). Spaces, backslashes and the like count as if
/// they were escaped (XSD 1.0 Part 2 §3.2.17).
pub fn is_uri(text: &str) -> bool {
    let is_escape = |after_percent: &str| {
        after_percent.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2
    };
    let (body, fragment) = text.split_once('#').unwrap_or((text, ""));
    if fragment.contains('#') || !text.split('%').skip(1).all(is_escape) {
        return false;
    }
    let after_scheme = match body.split_once(':').filter(|(scheme, _)| !scheme.contains(['/', '?']))
    {
        Some((scheme, after_scheme)) => {
            let is_scheme_character =
                |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
            if !scheme.starts_with(|c: char| c.is_ascii_alphabetic())
                || !scheme.bytes().all(is_scheme_character)
            {
                return false;
            }
            after_scheme
        }
        None => body,
    };
    let (authority, path) = match after_scheme.strip_prefix("//") {
        Some(after_slashes) => {
            after_slashes.split_at(after_slashes.find(['/', '?']).unwrap_or(after_slashes.len()))
        }
        None => ("", after_scheme),
    };
    !path.contains(['[', ']']) && is_authority(authority)
}

fn is_authority(text: &str) -> bool {
    let (user, host) = text.split_once('@').unwrap_or(("", text));
    let host = host
        .strip_prefix('[')
        .and_then(|after_bracket| after_bracket.split_once(']'))
        .map_or(host, |(_, port)| port);
    let (host, port) = host.split_once(':').unwrap_or((host, "0"));
    !user.contains(['[', ']'])
        && !host.contains(['[', ']', '@'])
        && !port.is_empty()
        && port.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn check_base64(text: &str) -> ValueCheckResult {
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
    let (before_padding, from_padding) =
        text.as_bytes().split_at(text.find('=').unwrap_or(text.len()));
    let padding_count = from_padding.iter().filter(|&&byte| byte == b'=').count();
    let last_digit = before_padding.iter().rfind(|byte| is_digit(byte));
    // The bits that padding leaves over must be zero.
    let has_valid_end = match padding_count {
        0 => true,
        1 => last_digit.is_some_and(|last_digit| b"AEIMQUYcgkosw048".contains(last_digit)),
        2 => last_digit.is_some_and(|last_digit| b"AQgw".contains(last_digit)),
        _ => false,
    };
    let digit_count = before_padding.iter().filter(|byte| is_digit(byte)).count();
    if !has_valid_end
        || !(digit_count + padding_count).is_multiple_of(4)
        || from_padding.iter().any(is_digit)
    {
        return Err(ValueError::new(text, "is not base64, or is cut short"));
    }
    if digit_count + padding_count + text.bytes().filter(|&byte| byte == b' ').count() < text.len()
    {
        return Err(
            ValueError::new(text, "has characters that are not base64").accepted_by_libxml2()
        );
    }
    Ok(())
}
