//! What XML 1.0 forbids but parsing lets pass, because the meaning is still plain.

use memchr::{memchr, memchr2_iter, memchr3, memmem};

use crate::{Document, Node};

/// A reason for a strict parser to refuse the file.
pub struct Flaw<'a> {
    /// The element in or around which it lies.
    pub node: Node<'a>,
    pub message: &'static str,
}

const BAD_CHARACTER: &str = "there is a character that XML does not allow";

impl Document {
    pub fn flaws(&self) -> Vec<Flaw<'_>> {
        let mut found = markup_flaws(self);
        if self.source.belies_declaration() {
            found.push((0, "the file is not in the encoding that it declares"));
        }
        let bytes = self.source.text.as_bytes();
        let non_characters = memmem::find_iter(bytes, b"\xEF\xBF")
            .filter(|at| matches!(bytes.get(at + 2), Some(0xBE | 0xBF)));
        found.extend(non_characters.map(|at| (at, BAD_CHARACTER)));
        let in_text =
            found.into_iter().map(|(at, message)| Flaw { node: self.node_around(at), message });
        let in_tags = std::iter::once(self.root())
            .chain(self.root().descendants())
            .filter_map(|node| Some(Flaw { node, message: tag_flaw(node)? }));
        in_text.chain(in_tags).collect()
    }
}

fn tag_flaw(node: Node) -> Option<&'static str> {
    let name = node.name();
    if name.is_empty() || name.starts_with(['-', '.']) || node.prefix().starts_with(['-', '.']) {
        return Some("this is not a name that XML allows");
    }
    let raw = node.raw_attributes().as_bytes();
    if raw.is_empty() {
        return None;
    }
    if memchr(b'<', raw).is_some() {
        return Some("a `<` in an attribute must be written `&lt;`");
    }
    let mut open = None;
    for at in memchr2_iter(b'"', b'\'', raw) {
        if open.is_none() {
            open = Some(raw[at]);
        } else if open == Some(raw[at]) {
            open = None;
            if raw.get(at + 1).is_some_and(|next| !next.is_ascii_whitespace()) {
                return Some("there must be a space between attributes");
            }
        }
    }
    None
}

/// Flaws of comments, processing instructions and references, each with its offset.
fn markup_flaws(document: &Document) -> Vec<(usize, &'static str)> {
    let text = document.source.text.as_str();
    let mut flaws = Vec::new();
    let mut brackets: Vec<usize> = memmem::find_iter(text.as_bytes(), b"]]>").collect();
    // Comments, instructions and CDATA, where `]]>` is in order.
    let mut sections = Vec::new();
    // Attributes can open any number of sections. An end that is not found is not sought again.
    let mut exhausted = Vec::new();
    let mut from = 0;
    while let Some(at) = memchr3(b'!', b'?', b'#', &text.as_bytes()[from..]).map(|at| from + at) {
        from = at + 1;
        let Some(rest) = text.get(at.saturating_sub(1)..) else { continue };
        let mut body = |open: &str, close: &'static str| {
            let inside = rest.strip_prefix(open).filter(|_| !exhausted.contains(&close))?;
            let body = inside.split_once(close).map(|(body, _)| body);
            exhausted.extend(body.is_none().then_some(close));
            body
        };
        let (length, flaw) = if let Some(comment) = body("<!--", "-->") {
            let is_bad = comment.contains("--") || comment.ends_with('-');
            (comment.len() + 7, is_bad.then_some("a comment must not hold `--`"))
        } else if let Some(data) = body("<![CDATA[", "]]>") {
            (data.len() + 12, None)
        } else if let Some(instruction) = body("<?", "?>") {
            (instruction.len() + 4, instruction_flaw(instruction, at - 1))
        } else if let Some(number) = body("&#", ";") {
            (number.len() + 3, (!is_character(number)).then_some(BAD_CHARACTER))
        } else {
            continue;
        };
        flaws.extend(flaw.map(|flaw| (at, flaw)));
        from = at - 1 + length;
        if !brackets.is_empty() {
            sections.push(at..from);
        }
    }
    brackets.retain(|&at| {
        let section = sections.get(sections.partition_point(|section| section.end <= at));
        !section.is_some_and(|section| section.contains(&at))
            && at >= document.node_around(at).span().content_start as usize
    });
    flaws.extend(brackets.into_iter().map(|at| (at, "`]]>` in text must be written `]]&gt;`")));
    flaws
}

fn is_character(number: &str) -> bool {
    let code = match number.strip_prefix('x') {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => number.parse(),
    };
    matches!(code, Ok(9 | 10 | 13 | 0x20..=0xD7FF | 0xE000..=0xFFFD | 0x10000..=0x10FFFF))
}

fn instruction_flaw(instruction: &str, at: usize) -> Option<&'static str> {
    let (target, rest) =
        instruction.split_once([' ', '\t', '\r', '\n']).unwrap_or((instruction, ""));
    if target.is_empty() {
        Some("a processing instruction must begin with a name")
    } else if !target.eq_ignore_ascii_case("xml") {
        None
    } else if at > 0 {
        Some("nothing may stand before the XML declaration, not even space")
    } else {
        let is_sound = target == "xml" && is_declaration(rest);
        (!is_sound).then_some("the XML declaration is malformed")
    }
}

/// XML 2.8: a version, then perhaps an encoding, then perhaps `standalone`.
fn is_declaration(mut rest: &str) -> bool {
    let mut take = |key: &str| {
        let value = rest.trim_ascii_start().strip_prefix(key)?.trim_ascii_start();
        let value = value.strip_prefix('=')?.trim_ascii_start();
        let quote = value.chars().next().filter(|first| matches!(first, '"' | '\''))?;
        let (value, after) = value[1..].split_once(quote)?;
        rest = after;
        Some(value)
    };
    let has_version = take("version").is_some_and(|version| version.starts_with("1."));
    take("encoding");
    has_version
        && take("standalone").is_none_or(|value| matches!(value, "yes" | "no"))
        && rest.trim_ascii().is_empty()
}
