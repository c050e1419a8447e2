//! A `QifError` stops a whole file, and a `Fault` stops one characteristic.

use hextag_xml::{Node, XmlError};

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct QifError {
    pub message: String,
    pub line: u32,
    pub column: Option<u32>,
}

impl QifError {
    pub(crate) fn at(node: Node, message: impl Into<String>) -> Self {
        Self { message: message.into(), line: node.line(), column: None }
    }

    /// An error that names the element. `problem` continues the sentence: "is empty".
    pub(crate) fn about(node: Node, problem: &str) -> Self {
        Self::at(node, format!("<{}> {problem}", node.name()))
    }
}

impl From<XmlError> for QifError {
    fn from(error: XmlError) -> Self {
        Self {
            message: error.message,
            line: error.position.line,
            column: Some(error.position.column),
        }
    }
}

/// Why one characteristic cannot be read. The rest of the file still can.
#[derive(Debug, Clone)]
pub(crate) struct Fault(pub String);

impl Fault {
    /// `problem` continues a sentence about the element: "has no ToleranceValue".
    pub fn at(node: Node, problem: impl std::fmt::Display) -> Self {
        Self(format!("<{}> on line {} {problem}", node.name(), node.line()))
    }
}

pub(crate) fn required_child<'a>(node: Node<'a>, name: &str) -> Result<Node<'a>, Fault> {
    node.child(name).ok_or_else(|| Fault::at(node, format_args!("has no <{name}>")))
}

pub(crate) fn parse_boolean(node: Node) -> Result<bool, Fault> {
    match node.text().to_ascii_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        other => {
            Err(Fault::at(node, format_args!("is `{other}`, which is neither true nor false")))
        }
    }
}

/// The child `name`, without which the whole file cannot be read.
pub(crate) fn child_or_error<'a>(node: Node<'a>, name: &str) -> Result<Node<'a>, QifError> {
    node.child(name).ok_or_else(|| QifError::about(node, &format!("has no <{name}>")))
}

impl From<QifError> for hextag_diagnostic::Diagnostic {
    fn from(error: QifError) -> Self {
        Self::error(hextag_diagnostic::Code::UNCODED, error.message)
            .at_line(error.line)
            .at_column(error.column)
    }
}
