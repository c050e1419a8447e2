//! Assembles XML documents from text, with only as much parsing as that needs.

use std::fmt::Display;

pub fn element(name: &str, content: impl Display) -> String {
    format!("<{name}>{content}</{name}>")
}

pub fn element_with_id(name: &str, id: usize, content: impl Display) -> String {
    format!(r#"<{name} id="{id}">{content}</{name}>"#)
}

/// An element whose `n` counts its children.
pub fn counted_list(name: &str, children: &str) -> String {
    format!(r#"<{name} n="{}">{children}</{name}>"#, count_children(children))
}

pub fn id_list(name: &str, ids: impl IntoIterator<Item = usize>) -> String {
    counted_list(name, &ids.into_iter().map(|id| element("Id", id)).collect::<String>())
}

/// An element that holds one `Id`.
pub fn reference_element(name: &str, id: usize) -> String {
    element(name, element("Id", id))
}

/// Numbers separated by spaces. They are rounded, so that the output is the same on every platform.
pub fn format_numbers(values: &[f64]) -> String {
    let rounded_texts = values.iter().map(|value| {
        let text = format!("{value:.12}");
        match text.trim_end_matches('0').trim_end_matches('.') {
            "-0" => "0".to_owned(),
            digits => digits.to_owned(),
        }
    });
    rounded_texts.collect::<Vec<_>>().join(" ")
}

/// An element that holds [`format_numbers`].
pub fn numeric_element(name: &str, values: &[f64]) -> String {
    element(name, format_numbers(values))
}

/// Puts each element on its own line, as in the files of CAD systems.
pub fn indented(xml: &str) -> String {
    let mut output = String::with_capacity(xml.len() * 3 / 2);
    let mut depth = 0_usize;
    let mut is_in_leaf = false;
    for token in tokens(xml) {
        let (text, starts_line) = match token {
            Token::Text(text) if text.trim().is_empty() => continue,
            Token::Text(text) => (text, false),
            Token::End(tag) => {
                depth = depth.saturating_sub(1);
                (tag, !is_in_leaf)
            }
            Token::Start(tag) | Token::Empty(tag) | Token::Opaque(tag) => (tag, !output.is_empty()),
        };
        if starts_line {
            output.push('\n');
            output.extend(std::iter::repeat_n("  ", depth));
        }
        output.push_str(text);
        depth += usize::from(matches!(token, Token::Start(_)));
        is_in_leaf = matches!(token, Token::Start(_) | Token::Text(_));
    }
    output + "\n"
}

/// The largest `id` attribute, or 0.
pub fn max_id(xml: &str) -> u64 {
    let ids = tokens(xml).filter_map(|token| match token {
        Token::Start(tag) | Token::Empty(tag) => {
            let (_, quoted_value) = tag.split_once(" id=")?;
            quoted_value.split(['"', '\'']).nth(1)?.parse().ok()
        }
        _ => None,
    });
    ids.max().unwrap_or(0)
}

/// Adds `offset` to every id, to every reference to an id, and to `idMax`.
pub fn with_ids_offset(xml: &str, offset: usize) -> String {
    let mut output = String::with_capacity(xml.len());
    for piece in xml.split_inclusive(['"', '<', '>']) {
        let is_id = [" id=\"", " idMax=\"", "Id>"].iter().any(|prefix| output.ends_with(prefix));
        let digits = piece.trim_end_matches(['"', '<']);
        match digits.parse::<usize>() {
            Ok(id) if is_id => output += &format!("{}{}", id + offset, &piece[digits.len()..]),
            _ => output += piece,
        }
    }
    output
}

fn count_children(xml: &str) -> usize {
    let mut count = 0;
    let mut depth = 0_isize;
    for token in tokens(xml) {
        if depth == 0 && matches!(token, Token::Start(_) | Token::Empty(_)) {
            count += 1;
        }
        match token {
            Token::Start(_) => depth += 1,
            Token::End(_) => depth -= 1,
            _ => {}
        }
    }
    count
}

enum Token<'a> {
    Start(&'a str),
    End(&'a str),
    Empty(&'a str),
    Text(&'a str),
    /// A comment, CDATA section or processing instruction.
    Opaque(&'a str),
}

/// Never fails, since tests build malformed documents on purpose.
fn tokens(mut remaining: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        if remaining.is_empty() {
            return None;
        }
        let token = first_token(remaining);
        let (Token::Start(text)
        | Token::End(text)
        | Token::Empty(text)
        | Token::Text(text)
        | Token::Opaque(text)) = token;
        remaining = &remaining[text.len()..];
        Some(token)
    })
}

/// A token that is never closed runs to the end of `xml`.
fn first_token(xml: &str) -> Token<'_> {
    const OPAQUE_DELIMITERS: [(&str, &str); 3] =
        [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let prefix = |length: Option<usize>| &xml[..length.unwrap_or(xml.len())];
    if !xml.starts_with('<') {
        return Token::Text(prefix(xml.find('<')));
    }
    if let Some((_, close)) = OPAQUE_DELIMITERS.iter().find(|(open, _)| xml.starts_with(open)) {
        return Token::Opaque(prefix(xml.find(close).map(|index| index + close.len())));
    }
    match prefix(tag_length(xml)) {
        tag if tag.starts_with("</") => Token::End(tag),
        tag if tag.ends_with("/>") => Token::Empty(tag),
        tag => Token::Start(tag),
    }
}

/// Skips quoted values, where a designator such as `>CR:S>` may stand unescaped.
fn tag_length(xml: &str) -> Option<usize> {
    let mut quote = None;
    for (index, byte) in xml.bytes().enumerate() {
        match (quote, byte) {
            (None, b'>') => return Some(index + 1),
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_elements_are_counted() {
        let xml = r#"<A id="7" v="/>"><B id='9'/></A> <!-- <C id="99"/> --> <D xId="50"/>"#;
        assert_eq!((count_children(xml), max_id(xml)), (2, 9));
    }

    #[test]
    fn numbers_carry_no_noise() {
        assert_eq!(format_numbers(&[0.1 + 0.2, -1e-15, 100.0, -2.5]), "0.3 0 100 -2.5");
    }

    #[test]
    fn malformed_text_is_tolerated() {
        assert_eq!((count_children("<A>⌀<B id="), max_id("</A><!-- ⌀")), (1, 0));
    }
}
