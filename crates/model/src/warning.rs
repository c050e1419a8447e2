//! Warnings about input that was read but needs the user's attention.

use serde::{Deserialize, Serialize};

use crate::annotation::Annotation;

/// Something that was read, but that the user should look at.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub annotation_id: Option<String>,
    pub line: Option<u32>,
    pub message: String,
}

impl Warning {
    pub fn new(line: u32, message: impl Into<String>) -> Self {
        Self { annotation_id: None, line: Some(line), message: message.into() }
    }

    pub fn about(annotation: &Annotation, message: impl Into<String>) -> Self {
        Self { annotation_id: Some(annotation.id.clone()), ..Self::new(annotation.line, message) }
    }
}
