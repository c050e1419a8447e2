//! The HTTP routes. They carry requests and answers, and do not know what a call does.

use std::io;
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use hextag_project::Diagnostic;
use http_body_util::LengthLimitError;
use serde::{Deserialize, Serialize};

use crate::context::{CallContext, Workbench};
use crate::guard::{self, RequestGuard};
use crate::settings::Settings;
use crate::uploads::{self, UploadRequest};
use crate::{Result, calls, codes, diagnostics};

const BYTES_PER_MEGABYTE: usize = 1_000_000;
/// A request of this size can name every characteristic of the largest ledger.
const MAX_CALL_MEGABYTES: usize = 20;

struct ServerState {
    workbench: Workbench,
    page: Bytes,
    max_upload_megabytes: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct JobQuery {
    job: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct DocumentQuery {
    id: String,
}

pub fn router(
    workbench: Workbench,
    guard: RequestGuard,
    settings: &Settings,
) -> io::Result<Router> {
    let page = hextag_viewer::workbench_html(settings)?.into();
    let state =
        ServerState { workbench, page, max_upload_megabytes: settings.max_upload_megabytes };
    Ok(Router::new()
        .route("/", get(async |State(state): State<Arc<ServerState>>| Html(state.page.clone())))
        .route("/internal/upload", post(handle_upload))
        .route("/internal/progress", get(handle_progress))
        .route("/internal/fetch", get(handle_fetch))
        .route("/internal/{name}", post(handle_call))
        .fallback(async || invalid_request(StatusCode::NOT_FOUND, "there is no such page"))
        .with_state(Arc::new(state))
        .layer(axum::middleware::from_fn_with_state(Arc::new(guard), guard::admit_request)))
}

async fn handle_upload(
    State(state): State<Arc<ServerState>>,
    Query(request): Query<UploadRequest>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Response> {
    let content = read_body(&headers, body, state.max_upload_megabytes).await?;
    Ok(run_blocking(move || {
        calls::to_json(&uploads::receive(&state.workbench.project, &request, &content)?)
    })
    .await)
}

async fn handle_call(
    State(state): State<Arc<ServerState>>,
    Path(name): Path<String>,
    Query(JobQuery { job }): Query<JobQuery>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Response> {
    let body = read_body(&headers, body, MAX_CALL_MEGABYTES).await?;
    let request = serde_json::from_slice(&body)
        .map_err(|_| invalid_request(StatusCode::BAD_REQUEST, "the request is not JSON"))?;
    Ok(run_blocking(move || {
        calls::dispatch(&CallContext::new(&state.workbench, job), &name, request)
    })
    .await)
}

async fn handle_progress(
    State(state): State<Arc<ServerState>>,
    Query(query): Query<JobQuery>,
) -> Response {
    json_response(StatusCode::OK, &state.workbench.jobs.progress_of(&query.job))
}

async fn handle_fetch(
    State(state): State<Arc<ServerState>>,
    Query(query): Query<DocumentQuery>,
) -> Response {
    match state.workbench.document_cache.get(&query.id) {
        Some(document) => {
            ([(header::CONTENT_TYPE, document.media_type)], document.content).into_response()
        }
        None => (StatusCode::GONE, "This document has expired. Create it again in the workbench.")
            .into_response(),
    }
}

/// Runs `work`, which returns JSON, on a thread where it may block.
async fn run_blocking(work: impl FnOnce() -> Result<Vec<u8>> + Send + 'static) -> Response {
    match tokio::task::spawn_blocking(work).await {
        Ok(Ok(json)) => ([(header::CONTENT_TYPE, "application/json")], json).into_response(),
        Ok(Err(error)) if error.has_code(codes::STALE_LEDGER) => {
            error_response(StatusCode::CONFLICT, &error)
        }
        Ok(Err(error)) => error_response(StatusCode::UNPROCESSABLE_ENTITY, &error),
        Err(_panic) => {
            let error = Diagnostic::error(codes::INTERNAL_ERROR, "hextag ran into a bug")
                .with_advice("the terminal in which the workbench was started has the details", []);
            error_response(StatusCode::INTERNAL_SERVER_ERROR, &error)
        }
    }
}

/// A body that states too large a length is refused before any of it is read.
async fn read_body(
    headers: &HeaderMap,
    body: Body,
    max_megabytes: usize,
) -> Result<Bytes, Response> {
    let limit = max_megabytes * BYTES_PER_MEGABYTE;
    let too_large = || {
        let message = format!("the upload is larger than {max_megabytes} MB, which is the limit");
        let error = Diagnostic::error(codes::TOO_LARGE, message)
            .with_advice("for larger files, start the workbench with a higher --max-upload", []);
        error_response(StatusCode::PAYLOAD_TOO_LARGE, &error)
    };
    let stated_length =
        headers.get(header::CONTENT_LENGTH).and_then(|value| value.to_str().ok()?.parse().ok());
    if stated_length.is_some_and(|length: u64| length > limit as u64) {
        return Err(too_large());
    }
    axum::body::to_bytes(body, limit).await.map_err(|error| {
        if error.into_inner().is::<LengthLimitError>() {
            too_large()
        } else {
            invalid_request(StatusCode::BAD_REQUEST, "the request was interrupted")
        }
    })
}

fn invalid_request(status: StatusCode, message: &str) -> Response {
    error_response(status, &Diagnostic::error(codes::INVALID_REQUEST, message))
}

fn error_response(status: StatusCode, error: &Diagnostic) -> Response {
    json_response(status, &diagnostics::Diagnostic::new(error))
}

fn json_response(status: StatusCode, body: &impl Serialize) -> Response {
    match calls::to_json(body) {
        Ok(json) => (status, [(header::CONTENT_TYPE, "application/json")], json).into_response(),
        Err(_) => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
    }
}
