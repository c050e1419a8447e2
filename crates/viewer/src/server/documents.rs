//! Pages and files that calls have made, until a frame or a download fetches them.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use axum::body::Bytes;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use hextag_mbc::Uuid;

/// Each is fetched at once, so only so many of the latest are kept.
const MAX_KEPT: usize = 16;

pub enum Document {
    Page(Vec<u8>),
    File(Vec<u8>),
}

/// Each with its id and its media type.
#[derive(Default)]
pub(super) struct Documents(Mutex<VecDeque<(String, &'static str, Bytes)>>);

impl Documents {
    pub fn keep(&self, document: Document) -> String {
        let (media_type, bytes) = match document {
            Document::Page(bytes) => ("text/html; charset=utf-8", bytes),
            Document::File(bytes) => ("application/octet-stream", bytes),
        };
        let (id, mut kept) =
            (Uuid::random().to_string(), self.0.lock().unwrap_or_else(PoisonError::into_inner));
        kept.push_front((id.clone(), media_type, bytes.into()));
        kept.truncate(MAX_KEPT);
        id
    }

    pub fn get(&self, id: &str) -> Option<Response> {
        let kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (_, media_type, bytes) = kept.iter().find(|(own, ..)| own == id)?;
        Some(([(CONTENT_TYPE, *media_type)], bytes.clone()).into_response())
    }
}
