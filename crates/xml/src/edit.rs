//! Changes a document by splicing into its text. Every other byte is preserved.

use std::collections::HashMap;

use std::ops::Range;

use quick_xml::events::attributes::Attributes;

use crate::element::{Layout, escape, write_attribute};
use crate::{Document, Element, Node};

/// Replaces a range of the source text with a range of [`XmlEditor::replacement_text`].
struct Splice {
    source_range: Range<usize>,
    replacement_range: Range<usize>,
}

/// Collects edits to a document. No edit may lie inside an element that another edit replaces.
pub struct XmlEditor<'a> {
    document: &'a Document,
    newline: &'static str,
    indent_step: &'a str,
    splices: Vec<Splice>,
    /// The text of all replacements, in one buffer.
    replacement_text: String,
    /// New content for elements written as `<Name/>`. `finish` gives each of them an end tag.
    new_content_by_self_closing_node: HashMap<Node<'a>, String>,
}

impl<'a> XmlEditor<'a> {
    pub fn new(document: &'a Document) -> Self {
        let text = &document.decoded_text.text;
        let is_crlf = text.find('\n').is_some_and(|offset| text[..offset].ends_with('\r'));
        let indent_step =
            document.root().children().next().and_then(|child| indent_of(text, child));
        Self {
            document,
            newline: if is_crlf { "\r\n" } else { "\n" },
            indent_step: indent_step.unwrap_or("  "),
            splices: Vec::new(),
            replacement_text: String::new(),
            new_content_by_self_closing_node: HashMap::new(),
        }
    }

    pub fn set_attribute(&mut self, node: Node, name: &str, value: &str) {
        let text = self.document_text();
        let attribute = Attributes::new(node.raw_attributes(), 0)
            .flatten()
            .find(|attribute| attribute.key.0 == name);
        match attribute {
            Some(attribute) => {
                let start = attribute.value.as_ptr().addr() - text.as_ptr().addr();
                self.splice(start..start + attribute.value.len(), |output| escape(value, output));
            }
            None => {
                let offset = node.span().name_end();
                self.splice(offset..offset, |output| write_attribute(name, value, output));
            }
        }
    }

    pub fn set_text(&mut self, node: Node<'a>, text: &str) {
        let span = node.span();
        if span.is_self_closing() {
            escape(text, self.new_content_by_self_closing_node.entry(node).or_default());
        } else {
            self.splice(span.content_start as usize..span.content_end as usize, |output| {
                escape(text, output)
            });
        }
    }

    pub fn replace(&mut self, node: Node<'a>, element: &Element) {
        // The parent's prefix is in scope here; the node's own prefix may be declared only on the
        // node that is being replaced.
        let layout = self.layout(node.parent().unwrap_or(node), node);
        let span = node.span();
        self.splice(span.start as usize..span.end as usize, |output| {
            element.write(&layout, 0, output)
        });
    }

    /// Removes an element and the space before it.
    pub fn remove(&mut self, node: Node) {
        let span = node.span();
        let start = self.document_text()[..span.start as usize].trim_ascii_end().len();
        self.splice(start..span.end as usize, |_| {});
    }

    /// Inserts into `parent` after its child `after`, or at the start if that is `None`. Insertions
    /// at one place keep their order.
    pub fn insert(
        &mut self,
        parent: Node<'a>,
        after: Option<Node<'a>>,
        elements: impl IntoIterator<Item = Element>,
    ) {
        self.insert_dyn(parent, after, &mut elements.into_iter());
    }

    /// Not generic, so that it is compiled only once.
    fn insert_dyn(
        &mut self,
        parent: Node<'a>,
        after: Option<Node<'a>>,
        elements: &mut dyn Iterator<Item = Element>,
    ) {
        self.insert_with(parent, after, |layout, depth, output| {
            write_elements(elements, layout, depth, output)
        });
    }

    /// Inserts `list` with `members` as its children, without holding them all at once.
    pub fn insert_list(
        &mut self,
        parent: Node<'a>,
        after: Option<Node<'a>>,
        list: &Element,
        members: &mut dyn Iterator<Item = Element>,
    ) {
        self.insert_with(parent, after, |layout, depth, output| {
            layout.write_line_break(depth, output);
            list.write_start_tag(layout, output);
            output.push('>');
            write_elements(members, layout, depth + 1, output);
            layout.write_line_break(depth, output);
            output.extend(["</", layout.namespace_prefix, &list.name, ">"]);
        });
    }

    fn insert_with(
        &mut self,
        parent: Node<'a>,
        after: Option<Node<'a>>,
        write_content: impl FnOnce(&Layout, usize, &mut String),
    ) {
        let sibling = after.or_else(|| parent.children().next());
        let layout = self.layout(parent, sibling.unwrap_or(parent));
        let depth = usize::from(sibling.is_none());
        let write_with_layout = |output: &mut String| write_content(&layout, depth, output);
        if parent.span().is_self_closing() {
            write_with_layout(self.new_content_by_self_closing_node.entry(parent).or_default());
        } else {
            let offset =
                after.map_or(parent.span().content_start, |after| after.span().end) as usize;
            self.splice(offset..offset, write_with_layout);
        }
    }

    /// The edited document, in the source's encoding.
    pub fn into_bytes(mut self) -> Vec<u8> {
        for (node, content) in std::mem::take(&mut self.new_content_by_self_closing_node) {
            let end = node.span().end as usize;
            self.splice(end - 2..end, |output| {
                output.extend([">", &content, "</", node.prefix(), node.name(), ">"])
            });
        }
        self.splices.sort_by_key(|splice| (splice.source_range.start, splice.source_range.end));
        let text = self.document_text();
        let mut output = String::with_capacity(text.len() + self.replacement_text.len());
        let mut copied_up_to = 0;
        for Splice { source_range, replacement_range } in self.splices {
            debug_assert!(source_range.start >= copied_up_to, "edits overlap");
            output.push_str(&text[copied_up_to..source_range.start.max(copied_up_to)]);
            output.push_str(&self.replacement_text[replacement_range]);
            copied_up_to = source_range.end.max(copied_up_to);
        }
        drop(self.replacement_text);
        output.push_str(&text[copied_up_to..]);
        self.document.decoded_text.encode(output)
    }

    fn document_text(&self) -> &'a str {
        &self.document.decoded_text.text
    }

    fn layout(&self, parent: Node<'a>, neighbor: Node) -> Layout<'a> {
        let indent = indent_of(self.document_text(), neighbor).unwrap_or_default();
        Layout {
            namespace_prefix: parent.prefix(),
            newline: self.newline,
            indent,
            indent_step: self.indent_step,
        }
    }

    fn splice(&mut self, source_range: Range<usize>, write_replacement: impl FnOnce(&mut String)) {
        let start = self.replacement_text.len();
        write_replacement(&mut self.replacement_text);
        self.splices
            .push(Splice { source_range, replacement_range: start..self.replacement_text.len() });
    }
}

/// The space before an element that begins its line.
fn indent_of<'a>(text: &'a str, node: Node) -> Option<&'a str> {
    let text_before = &text[..node.span().start as usize];
    let text_before_indent = text_before.trim_end_matches([' ', '\t']);
    text_before_indent.ends_with(['\n', '\r']).then(|| &text_before[text_before_indent.len()..])
}

fn write_elements(
    elements: &mut dyn Iterator<Item = Element>,
    layout: &Layout,
    depth: usize,
    output: &mut String,
) {
    for element in elements {
        layout.write_line_break(depth, output);
        element.write(layout, depth, output);
    }
}
