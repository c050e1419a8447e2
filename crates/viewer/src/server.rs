//! The workbench's HTTP server. It guards and carries calls, and knows nothing of what they do.

mod codes;
mod documents;
mod guard;
mod progress;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{Path, Query, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use http_body_util::LengthLimitError;
use serde::Deserialize;
use serde_json::{Value, json};

pub use documents::Document;
use guard::Guard;
pub use progress::Progress;

const MEGABYTE: usize = 1_000_000;
/// Enough to name every row of the largest bill.
const MAX_CALL_MEGABYTES: usize = 20;
/// As much as a main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

/// What the workbench is served for. Its methods may block, and run on several threads at once.
pub trait Backend: Send + Sync + 'static {
    fn call(&self, name: &str, input: Value, progress: &Progress) -> Result<Reply, Failure>;

    /// Keeps a file until a call uses it. Those that were dropped together have one `drop`.
    fn upload(&self, drop: &str, name: &str, bytes: &[u8]) -> Result<Reply, Failure>;
}

pub struct Reply {
    /// An object.
    pub json: Value,
    /// The browser fetches it by the id that the object gets as its `document`.
    pub document: Option<Document>,
}

impl From<Value> for Reply {
    fn from(json: Value) -> Self {
        Self { json, document: None }
    }
}

pub struct Failure {
    pub message: String,
    pub place: Option<String>,
    pub help: Option<String>,
    /// Whether the ledger is no longer the one that the call was made on.
    pub is_stale: bool,
}

pub struct Server {
    listener: TcpListener,
    guard: Guard,
}

struct Shared {
    backend: Box<dyn Backend>,
    jobs: progress::Jobs,
    documents: documents::Documents,
    shell: String,
    max_upload_megabytes: usize,
}

impl Server {
    /// Listens on loopback only. With port 0 the system picks a free one.
    pub fn bind(port: u16) -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        Ok(Self { guard: Guard::new(listener.local_addr()?.port()), listener })
    }

    pub fn url(&self) -> String {
        self.guard.url()
    }

    /// Serves until the process ends. `folder` is only shown.
    pub fn run(
        self,
        backend: impl Backend,
        folder: &str,
        max_upload_megabytes: usize,
    ) -> io::Result<()> {
        let settings = json!({
            "folder": folder, "maxUploadMegabytes": max_upload_megabytes, "codes": codes::codes(),
        });
        let (backend, shell) = (Box::new(backend), crate::document::workbench(&settings));
        let (jobs, documents) = Default::default();
        let shared = Shared { backend, jobs, documents, shell, max_upload_megabytes };
        let router = Router::new()
            .route("/", get(async |State(shared): State<Arc<Shared>>| Html(shared.shell.clone())))
            .route("/internal/upload", post(upload))
            .route("/internal/progress", get(progress))
            .route("/internal/fetch", get(fetch))
            .route("/internal/{name}", post(call))
            .fallback(async || refusal(StatusCode::NOT_FOUND, "there is no such page", None))
            .with_state(Arc::new(shared))
            .layer(axum::middleware::from_fn_with_state(Arc::new(self.guard), guard::admit));
        self.listener.set_nonblocking(true)?;
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime.enable_all().thread_stack_size(STACK_BYTES).build()?.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        })
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Parameters {
    id: String,
    job: String,
    drop: String,
    name: String,
}

fn json_response(status: StatusCode, body: &Value) -> Response {
    (status, [(header::CONTENT_TYPE, "application/json")], body.to_string()).into_response()
}

fn refusal(status: StatusCode, message: &str, help: Option<&str>) -> Response {
    json_response(status, &json!({ "message": message, "help": help }))
}

async fn answer(
    shared: Arc<Shared>,
    work: impl FnOnce(&Shared) -> Result<Reply, Failure> + Send + 'static,
) -> Response {
    let respond = move || match work(&shared) {
        Ok(Reply { mut json, document }) => {
            document.into_iter().for_each(|it| json["document"] = shared.documents.keep(it).into());
            json_response(StatusCode::OK, &json)
        }
        Err(Failure { message, place, help, is_stale }) => json_response(
            if is_stale { StatusCode::CONFLICT } else { StatusCode::UNPROCESSABLE_ENTITY },
            &json!({ "message": message, "place": place, "help": help }),
        ),
    };
    tokio::task::spawn_blocking(respond).await.unwrap_or_else(|_| {
        let help = "it is a fault of hextag's; the window that it was started in says where";
        refusal(StatusCode::INTERNAL_SERVER_ERROR, "the work broke off", Some(help))
    })
}

/// A length that is stated is refused before anything is read.
async fn receive(headers: &HeaderMap, body: Body, megabytes: usize) -> Result<Bytes, Response> {
    let (limit, message) =
        (megabytes * MEGABYTE, format!("it is larger than {megabytes} MB, which is the limit"));
    let help = "for larger files, start the workbench with --max-upload";
    let too_large = || refusal(StatusCode::PAYLOAD_TOO_LARGE, &message, Some(help));
    let stated = headers.get(header::CONTENT_LENGTH).and_then(|it| it.to_str().ok()?.parse().ok());
    if stated.is_some_and(|length: u64| length > limit as u64) {
        return Err(too_large());
    }
    axum::body::to_bytes(body, limit).await.map_err(|error| {
        match error.into_inner().is::<LengthLimitError>() {
            true => too_large(),
            false => refusal(StatusCode::BAD_REQUEST, "the request broke off", None),
        }
    })
}

async fn upload(
    State(shared): State<Arc<Shared>>,
    Query(Parameters { drop, name, .. }): Query<Parameters>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Response> {
    let bytes = receive(&headers, body, shared.max_upload_megabytes).await?;
    Ok(answer(shared, move |shared| shared.backend.upload(&drop, &name, &bytes)).await)
}

async fn fetch(State(shared): State<Arc<Shared>>, Query(asked): Query<Parameters>) -> Response {
    let gone = || (StatusCode::GONE, "This is no longer kept: ask the workbench for it again.");
    shared.documents.get(&asked.id).unwrap_or_else(|| gone().into_response())
}

async fn call(
    State(shared): State<Arc<Shared>>,
    Path(name): Path<String>,
    Query(Parameters { job, .. }): Query<Parameters>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Response> {
    let input = receive(&headers, body, MAX_CALL_MEGABYTES).await?;
    let input = serde_json::from_slice(&input)
        .map_err(|_| refusal(StatusCode::BAD_REQUEST, "the call's input is not JSON", None))?;
    Ok(answer(shared, move |it| it.backend.call(&name, input, &it.jobs.start(job))).await)
}

async fn progress(State(shared): State<Arc<Shared>>, Query(asked): Query<Parameters>) -> Response {
    json_response(StatusCode::OK, &shared.jobs.state(&asked.job))
}
