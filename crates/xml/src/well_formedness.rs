//! Finds what XML 1.0 forbids but the parser accepts, because the meaning is still clear.

use memchr::{memchr, memchr2_iter, memchr3, memmem};

use crate::{Document, Node};

/// A reason for a strict parser to refuse the file.
pub struct WellFormednessIssue<'a> {
    /// The innermost element around the problem, or the root.
    pub node: Node<'a>,
    pub message: &'static str,
}

const BAD_CHARACTER_MESSAGE: &str = "there is a character that XML does not allow";

impl Document {
    /// Every reason for a strict parser to refuse this document.
    pub fn well_formedness_issues(&self) -> Vec<WellFormednessIssue<'_>> {
        let mut offsets_and_messages = find_markup_issues(self);
        if self.decoded_text.contradicts_declaration() {
            offsets_and_messages.push((0, "the file is not in the encoding that it declares"));
        }
        let bytes = self.decoded_text.text.as_bytes();
        let non_characters = memmem::find_iter(bytes, b"\xEF\xBF")
            .filter(|offset| matches!(bytes.get(offset + 2), Some(0xBE | 0xBF)));
        offsets_and_messages.extend(non_characters.map(|offset| (offset, BAD_CHARACTER_MESSAGE)));
        let markup_issues = offsets_and_messages.into_iter().map(|(offset, message)| {
            WellFormednessIssue { node: self.node_around(offset), message }
        });
        let tag_issues = std::iter::once(self.root())
            .chain(self.root().descendants())
            .filter_map(|node| Some(WellFormednessIssue { node, message: find_tag_issue(node)? }));
        markup_issues.chain(tag_issues).collect()
    }
}

fn find_tag_issue(node: Node) -> Option<&'static str> {
    let name = node.name();
    if name.is_empty() || name.starts_with(['-', '.']) || node.prefix().starts_with(['-', '.']) {
        return Some("this is not a name that XML allows");
    }
    let attribute_bytes = node.raw_attributes().as_bytes();
    if attribute_bytes.is_empty() {
        return None;
    }
    if memchr(b'<', attribute_bytes).is_some() {
        return Some("a `<` in an attribute must be written `&lt;`");
    }
    let mut open_quote = None;
    for offset in memchr2_iter(b'"', b'\'', attribute_bytes) {
        if open_quote.is_none() {
            open_quote = Some(attribute_bytes[offset]);
        } else if open_quote == Some(attribute_bytes[offset]) {
            open_quote = None;
            if attribute_bytes.get(offset + 1).is_some_and(|next| !next.is_ascii_whitespace()) {
                return Some("there must be a space between attributes");
            }
        }
    }
    None
}

/// Returns the offset and message of each issue in a comment, processing instruction or character
/// reference, and of each `]]>` in text.
fn find_markup_issues(document: &Document) -> Vec<(usize, &'static str)> {
    let text = document.decoded_text.text.as_str();
    let mut issues = Vec::new();
    let mut cdata_end_offsets: Vec<usize> = memmem::find_iter(text.as_bytes(), b"]]>").collect();
    // `]]>` is allowed in these ranges: comments, processing instructions and CDATA sections.
    let mut delimited_ranges = Vec::new();
    // An attribute value may contain many openers, such as `<!--`, that are never closed. To keep
    // the time linear, a terminator that is not found is not searched for again.
    let mut absent_terminators = Vec::new();
    let mut search_start = 0;
    while let Some(offset) = memchr3(b'!', b'?', b'#', &text.as_bytes()[search_start..])
        .map(|offset| search_start + offset)
    {
        search_start = offset + 1;
        let Some(markup) = text.get(offset.saturating_sub(1)..) else { continue };
        let mut content_between = |opener: &str, terminator: &'static str| {
            if absent_terminators.contains(&terminator) {
                return None;
            }
            let Some((content, _)) = markup.strip_prefix(opener)?.split_once(terminator) else {
                absent_terminators.push(terminator);
                return None;
            };
            Some(content)
        };
        let (length, issue) = if let Some(comment) = content_between("<!--", "-->") {
            let has_double_hyphen = comment.contains("--") || comment.ends_with('-');
            (comment.len() + 7, has_double_hyphen.then_some("a comment must not contain `--`"))
        } else if let Some(cdata_text) = content_between("<![CDATA[", "]]>") {
            (cdata_text.len() + 12, None)
        } else if let Some(instruction) = content_between("<?", "?>") {
            (instruction.len() + 4, find_instruction_issue(instruction, offset - 1))
        } else if let Some(number) = content_between("&#", ";") {
            (
                number.len() + 3,
                (!refers_to_allowed_character(number)).then_some(BAD_CHARACTER_MESSAGE),
            )
        } else {
            continue;
        };
        issues.extend(issue.map(|issue| (offset, issue)));
        search_start = offset - 1 + length;
        if !cdata_end_offsets.is_empty() {
            delimited_ranges.push(offset..search_start);
        }
    }
    cdata_end_offsets.retain(|&offset| {
        let range =
            delimited_ranges.get(delimited_ranges.partition_point(|range| range.end <= offset));
        !range.is_some_and(|range| range.contains(&offset))
            && offset >= document.node_around(offset).span().content_start as usize
    });
    issues.extend(
        cdata_end_offsets
            .into_iter()
            .map(|offset| (offset, "`]]>` in text must be written `]]&gt;`")),
    );
    issues
}

/// `number` is the part of a character reference between `&#` and `;`.
fn refers_to_allowed_character(number: &str) -> bool {
    let code = match number.strip_prefix('x') {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => number.parse(),
    };
    matches!(code, Ok(9 | 10 | 13 | 0x20..=0xD7FF | 0xE000..=0xFFFD | 0x10000..=0x10FFFF))
}

fn find_instruction_issue(instruction: &str, offset: usize) -> Option<&'static str> {
    let (target, content) =
        instruction.split_once([' ', '\t', '\r', '\n']).unwrap_or((instruction, ""));
    if target.is_empty() {
        Some("a processing instruction must begin with a name")
    } else if !target.eq_ignore_ascii_case("xml") {
        None
    } else if offset > 0 {
        Some("the XML declaration must be at the very start of the file")
    } else {
        let is_valid = target == "xml" && is_valid_declaration(content);
        (!is_valid).then_some("the XML declaration is malformed")
    }
}

/// Whether the content of an XML declaration is a version, then an optional encoding, then an
/// optional `standalone` (XML 1.0 §2.8).
fn is_valid_declaration(mut remaining: &str) -> bool {
    let mut take_pseudo_attribute = |key: &str| {
        let value = remaining.trim_ascii_start().strip_prefix(key)?.trim_ascii_start();
        let value = value.strip_prefix('=')?.trim_ascii_start();
        let quote = value.chars().next().filter(|first| matches!(first, '"' | '\''))?;
        let (value, after) = value[1..].split_once(quote)?;
        remaining = after;
        Some(value)
    };
    let has_version =
        take_pseudo_attribute("version").is_some_and(|version| version.starts_with("1."));
    take_pseudo_attribute("encoding");
    has_version
        && take_pseudo_attribute("standalone").is_none_or(|value| matches!(value, "yes" | "no"))
        && remaining.trim_ascii().is_empty()
}
