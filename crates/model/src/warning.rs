use hextag_diagnostic::{Code, Diagnostic};

use crate::annotation::Annotation;

pub struct Warning;

impl Warning {
    pub fn new(line: u32, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(Code::UNCODED, message.into()).at_line(line)
    }

    pub fn about(annotation: &Annotation, message: impl Into<String>) -> Diagnostic {
        annotation.warning(Code::UNCODED, message.into())
    }
}
