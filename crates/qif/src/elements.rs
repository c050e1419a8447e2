//! Reads an element's required children and flags, and makes the errors that name an element.

use std::fmt::Display;

use hextag_diagnostic::{Code, Diagnostic};
use hextag_xml::Node;

use crate::codes;

/// `problem` continues a sentence about the element: "has no value".
///
/// The sentence gives the element's line, because it may become part of a diagnostic about another
/// element, such as the characteristic that refers to this one.
pub(crate) fn element_error(code: Code, node: Node, problem: impl Display) -> Diagnostic {
    named_element_error(code, node.name(), node.line(), &problem)
}

pub(crate) fn named_element_error(
    code: Code,
    name: &str,
    line: u32,
    problem: &dyn Display,
) -> Diagnostic {
    Diagnostic::error(code, format!("<{name}> on line {line} {problem}")).at_line(line)
}

pub(crate) fn required_child<'a>(node: Node<'a>, name: &str) -> Result<Node<'a>, Diagnostic> {
    node.child(name)
        .ok_or_else(|| element_error(codes::MISSING_ELEMENT, node, format_args!("has no <{name}>")))
}

pub(crate) fn parse_boolean(node: Node) -> Result<bool, Diagnostic> {
    match node.text().to_ascii_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        other => Err(element_error(
            codes::INVALID_VALUE,
            node,
            format_args!("is `{other}`, which is neither true nor false"),
        )),
    }
}

/// Whether the boolean attribute `name` is present and true.
pub(crate) fn is_attribute_true(node: Node, name: &str) -> bool {
    node.attribute(name).is_some_and(|value| value == "true" || value == "1")
}

/// The code of `cause`, for a diagnostic that reports it in other words.
pub(crate) fn diagnostic_code_of(cause: &Diagnostic) -> Code {
    Code::from_stored(cause.code().to_owned())
}
