//! The place of a finding, before it is turned into a line and a column.

use hextag_model::Annotation;
use hextag_xml::Node;

pub(crate) enum Location<'a> {
    Node(Node<'a>),
    Annotation(&'a Annotation),
    /// The first character on this line that is not a space.
    Line(u32),
}

impl<'a> From<Node<'a>> for Location<'a> {
    fn from(node: Node<'a>) -> Self {
        Self::Node(node)
    }
}

impl<'a> From<&'a Annotation> for Location<'a> {
    fn from(annotation: &'a Annotation) -> Self {
        Self::Annotation(annotation)
    }
}

impl From<u32> for Location<'_> {
    fn from(line: u32) -> Self {
        Self::Line(line)
    }
}
