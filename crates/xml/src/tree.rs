//! A parsed document. The tree holds only offsets into the source text, so nothing in the text is
//! lost.

use std::borrow::Cow;
use std::sync::OnceLock;

use hextag_diagnostic::Diagnostic;

use crate::DecodedText;
use crate::parse::parse;
use crate::position::line_start_offsets;
use crate::span::Span;

pub struct Document {
    pub(crate) decoded_text: DecodedText,
    spans: Vec<Span>,
    line_starts: OnceLock<Vec<u32>>,
}

impl Document {
    pub fn parse(source: DecodedText) -> Result<Self, Diagnostic> {
        Ok(Self { spans: parse(&source.text)?, decoded_text: source, line_starts: OnceLock::new() })
    }

    pub fn decoded_text(&self) -> &DecodedText {
        &self.decoded_text
    }

    pub fn root(&self) -> Node<'_> {
        Node { document: self, index: 0 }
    }

    /// The element with this [`Node::index`].
    pub fn node_at_index(&self, index: u32) -> Option<Node<'_>> {
        ((index as usize) < self.spans.len()).then_some(Node { document: self, index })
    }

    pub(crate) fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| line_start_offsets(&self.decoded_text.text))
    }

    /// The innermost element around an offset, or the root.
    pub(crate) fn node_around(&self, offset: usize) -> Node<'_> {
        let started_count = self.spans.partition_point(|span| span.start as usize <= offset);
        let last_started_node = self.root().with_index(started_count.saturating_sub(1) as u32);
        std::iter::successors(Some(last_started_node), |node| node.parent())
            .find(|node| offset < node.span().end as usize)
            .unwrap_or(self.root())
    }
}

/// An element. It is found by its local name, whatever its namespace prefix.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    index: u32,
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.document, other.document)
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.index, std::ptr::from_ref(self.document)).hash(state);
    }
}

impl<'a> Node<'a> {
    pub(crate) fn span(self) -> &'a Span {
        &self.document.spans[self.index as usize]
    }

    pub(crate) fn document_text(self) -> &'a str {
        &self.document.decoded_text.text
    }

    fn with_index(self, index: u32) -> Self {
        Self { index, ..self }
    }

    pub fn name(self) -> &'a str {
        self.span().name(self.document_text())
    }

    /// The namespace prefix with its colon, or an empty string.
    pub fn prefix(self) -> &'a str {
        &self.document_text()[self.span().start as usize + 1..]
            [..usize::from(self.span().prefix_length)]
    }

    pub fn namespace(self) -> Option<Cow<'a, str>> {
        let attribute_name = match self.prefix().strip_suffix(':') {
            Some(prefix) => format!("xmlns:{prefix}"),
            None => "xmlns".to_owned(),
        };
        std::iter::successors(Some(self), |node| node.parent())
            .find_map(|node| node.attribute(&attribute_name))
    }

    pub fn line(self) -> u32 {
        self.document.line_starts().partition_point(|&start| start <= self.span().start) as u32
    }

    /// The byte offset of the element's start tag.
    pub fn start_offset(self) -> usize {
        self.span().start as usize
    }

    pub fn end_offset(self) -> usize {
        self.span().end as usize
    }

    pub fn root(self) -> Self {
        self.with_index(0)
    }

    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| self.with_index(self.span().parent_index))
    }

    pub fn next_sibling(self) -> Option<Self> {
        let next = self.span().subtree_end;
        (next < self.parent()?.span().subtree_end).then(|| self.with_index(next))
    }

    #[inline]
    pub fn children(self) -> Siblings<'a> {
        Siblings { document: self.document, next: self.index + 1, end: self.span().subtree_end }
    }

    pub fn descendants(self) -> impl Iterator<Item = Self> + use<'a> {
        (self.index + 1..self.span().subtree_end).map(move |index| self.with_index(index))
    }

    pub fn following_siblings(self) -> Siblings<'a> {
        let end = self.parent().map_or(0, |parent| parent.span().subtree_end);
        Siblings { document: self.document, next: self.span().subtree_end, end }
    }

    /// The element's index in document order, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    pub fn has_children(self) -> bool {
        self.span().subtree_end > self.index + 1
    }

    /// The first element on a path of names such as `Axis/Direction`.
    pub fn child(self, path: &str) -> Option<Self> {
        path.split('/')
            .try_fold(self, |node, name| node.children().find(|child| child.name() == name))
    }

    /// The children of the element on `path`; none if it is absent.
    pub fn children_at(self, path: &str) -> Siblings<'a> {
        match self.child(path) {
            Some(parent) => parent.children(),
            None => Siblings { document: self.document, next: 0, end: 0 },
        }
    }

    /// The text of the element on `path`, unless it is absent or blank.
    pub fn text_at(self, path: &str) -> Option<Cow<'a, str>> {
        self.child(path).map(Self::text).filter(|text| !text.is_empty())
    }

    /// The start tag between the name and the closing bracket.
    pub(crate) fn raw_attributes(self) -> &'a str {
        let span = self.span();
        let closing_length = if span.is_self_closing() { 2 } else { 1 };
        &self.document_text()[span.name_end()..span.content_start as usize - closing_length]
    }

    /// Each attribute's qualified name and its value, without space around it.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, Cow<'a, str>)> {
        self.untrimmed_attributes().map(|(name, value)| (name, trimmed(value)))
    }

    pub fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        if self.raw_attributes().len() < name.len() {
            return None;
        }
        self.attributes()
            .find(|(attribute_name, _)| *attribute_name == name)
            .map(|(_, value)| value)
    }

    /// The character data of an element without children: unescaped, without comments,
    /// with LF for line endings, and without space around it.
    pub fn text(self) -> Cow<'a, str> {
        if self.has_children() {
            return Cow::Borrowed("");
        }
        trimmed(self.untrimmed_text())
    }
}

/// Consecutive children of one element.
///
/// Readers iterate over children in hundreds of places, and a plain struct compiles to much less
/// code there than nested iterator adapters.
#[derive(Clone)]
pub struct Siblings<'a> {
    document: &'a Document,
    next: u32,
    /// The index of the first element after the parent's last descendant.
    end: u32,
}

impl<'a> Iterator for Siblings<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        if self.next >= self.end {
            return None;
        }
        let node = Node { document: self.document, index: self.next };
        self.next = node.span().subtree_end;
        Some(node)
    }
}

fn trimmed(text: Cow<str>) -> Cow<str> {
    match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_ascii()),
        Cow::Owned(text) => Cow::Owned(text.trim_ascii().to_owned()),
    }
}
