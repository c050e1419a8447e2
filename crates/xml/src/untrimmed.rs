//! Reads text and attributes without trimming them, because a schema validator must see their white
//! space.

use std::borrow::Cow;

use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use quick_xml::{Reader, XmlVersion};

use crate::Node;

impl<'a> Node<'a> {
    /// Each attribute's qualified name and its value (XML 1.0 §3.3.3).
    pub fn untrimmed_attributes(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        let mut attributes = Attributes::new(self.raw_attributes(), 0);
        // The parser has already checked the attributes.
        attributes.with_checks(false);
        attributes.flatten().filter_map(|attribute| {
            Some((attribute.key.0, attribute.normalized_value(XmlVersion::Explicit1_0).ok()?))
        })
    }

    pub fn has_attributes(self) -> bool {
        !self.raw_attributes().is_empty()
    }

    /// A quick test for an `xmlns` attribute. It has false positives, but no false negatives.
    pub fn may_declare_namespaces(self) -> bool {
        self.raw_attributes().as_bytes().windows(5).any(|word| word == b"xmlns")
    }

    /// A quick test for a prefixed attribute. It has false positives, but no false negatives.
    pub fn may_have_prefixed_attributes(self) -> bool {
        self.raw_attributes().bytes().any(|byte| byte == b':')
    }

    /// The character data directly inside the element, including the text between its children.
    pub fn untrimmed_text(self) -> Cow<'a, str> {
        let mut parts = self.text_segments().map(character_data);
        let first = parts.next().unwrap_or_default();
        parts.fold(first, |text, part| Cow::Owned(text.into_owned() + &part))
    }

    /// Whether there is anything but space in the element's character data.
    pub fn has_text(self) -> bool {
        let is_blank = |text: &str| text.trim_ascii_start().is_empty();
        self.text_segments()
            .any(|segment| !is_blank(segment) && !is_blank(&character_data(segment)))
    }

    /// The source before, between and after the children.
    fn text_segments(self) -> impl Iterator<Item = &'a str> {
        let span = self.span();
        let mut segment_start = span.content_start;
        let children = self.children().map(|child| (child.span().start, child.span().end));
        children.chain([(span.content_end, span.end)]).map(move |(start, end)| {
            &self.document_text()
                [std::mem::replace(&mut segment_start, end) as usize..start as usize]
        })
    }
}

/// Unescapes text, drops its comments, and turns its line endings into LF.
fn character_data(source_text: &str) -> Cow<'_, str> {
    if memchr::memchr3(b'&', b'<', b'\r', source_text.as_bytes()).is_none() {
        return Cow::Borrowed(source_text);
    }
    let mut text = String::new();
    let mut reader = Reader::from_str(source_text);
    loop {
        match reader.read_event() {
            Ok(Event::Text(part)) => text.push_str(&part.xml10_content()),
            Ok(Event::CData(part)) => text.push_str(&part.xml10_content()),
            Ok(Event::GeneralRef(name)) => {
                text.push_str(&unescape(&format!("&{};", &*name)).unwrap_or_default());
            }
            Ok(Event::Eof) | Err(_) => return text.into(),
            Ok(_) => {}
        }
    }
}
