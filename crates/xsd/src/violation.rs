//! The ways in which a document can violate its schema.

use std::fmt;

use hextag_xml::Node;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ViolationKind {
    UnexpectedElement,
    MissingElement,
    UnexpectedText,
    UnexpectedAttribute,
    MissingAttribute,
    InvalidValue,
    /// A wrong `xsi:type` or `xsi:nil`, or something abstract.
    InvalidType,
    DuplicateKey,
    MissingKey,
    DanglingKeyref,
    Malformed,
    /// A note: no schema is available for this element.
    Unchecked,
    /// A warning: XML Schema forbids this, but libxml2 lets it pass.
    Disputed,
}

impl ViolationKind {
    /// Whether a violation of this kind makes the document invalid.
    pub fn is_error(self) -> bool {
        !matches!(self, Self::Unchecked | Self::Disputed)
    }
}

#[derive(Clone)]
pub struct Violation<'a> {
    pub kind: ViolationKind,
    pub node: Node<'a>,
    pub message: String,
    /// The offending text, shortened if it is long.
    pub offending_value: Option<String>,
    /// How to correct the document.
    pub hint: Option<String>,
}

impl<'a> Violation<'a> {
    pub(crate) fn new(kind: ViolationKind, node: Node<'a>, message: impl Into<String>) -> Self {
        Self { kind, node, message: message.into(), offending_value: None, hint: None }
    }

    pub(crate) fn with_offending_value(self, value: &str) -> Self {
        Self { offending_value: Some(one_line_excerpt(value)), ..self }
    }

    pub(crate) fn with_hint(self, hint: impl Into<Option<String>>) -> Self {
        Self { hint: hint.into(), ..self }
    }
}

impl fmt::Debug for Violation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {:?}: {}", self.node.line(), self.kind, self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, " ({hint})"))
    }
}

/// The first 60 characters of a value, on one line. A list of points can run to megabytes.
pub(crate) fn one_line_excerpt(value: &str) -> String {
    let mut characters = value.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(60).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
