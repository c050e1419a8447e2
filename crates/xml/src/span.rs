//! The offsets of one element in the source text.

/// The byte offsets of an element's tags, and its links in the tree. Elements are stored in
/// document order.
pub(crate) struct Span {
    pub start: u32,
    pub content_start: u32,
    pub content_end: u32,
    pub end: u32,
    pub parent_index: u32,
    /// The index of the first element that is not inside this one.
    pub subtree_end: u32,
    pub name_length: u16,
    /// The length of the namespace prefix with its colon, or 0.
    pub prefix_length: u16,
}

impl Span {
    pub fn name<'a>(&self, text: &'a str) -> &'a str {
        &text[self.start as usize + 1 + usize::from(self.prefix_length)..self.name_end()]
    }

    pub fn name_end(&self) -> usize {
        self.start as usize + 1 + usize::from(self.name_length)
    }

    pub fn is_self_closing(&self) -> bool {
        self.content_start == self.end
    }
}
