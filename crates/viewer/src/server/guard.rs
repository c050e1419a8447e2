//! Who may ask: a page of our own, on this machine, that has the token.
//!
//! Any site that the user visits can send requests to loopback, and with a name of its own that
//! resolves there it can read the answers. The token is no cookie, since every port would get that.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use hextag_mbc::Uuid;
use subtle::ConstantTimeEq;

static ALWAYS: [(HeaderName, &str); 5] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'self'"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

pub(super) struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Self {
        // Two version 4 UUIDs are 244 bits from the system's generator.
        let token = [Uuid::random(), Uuid::random()].map(|it| it.to_string()).concat();
        Self { port, token: token.replace('-', "") }
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    fn check(&self, request: &Request) -> Result<(), &'static str> {
        let all = |name| -> Vec<_> {
            let values = request.headers().get_all(name).into_iter();
            values.map(|value| value.to_str().unwrap_or_default()).collect()
        };
        let is_ours = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
                && port == self.port.to_string()
        };
        let host = match all(header::HOST)[..] {
            [host] if is_ours(host) && request.uri().authority().is_none_or(|it| it == host) => {
                host
            }
            _ => return Err("The request names another host."),
        };
        match all(header::ORIGIN)[..] {
            [origin] if origin.strip_prefix("http://") == Some(host) => {}
            // A browser states no origin when it opens a page.
            [] if request.method().is_safe() => {}
            _ => return Err("The request does not come from the workbench's own origin."),
        }
        let mut parameters = request.uri().query().unwrap_or_default().split('&');
        let token = parameters.find_map(|it| it.strip_prefix("token=")).unwrap_or_default();
        match token.as_bytes().ct_eq(self.token.as_bytes()).into() {
            true => Ok(()),
            false => Err("The address lacks the token, or has that of an earlier start."),
        }
    }
}

pub(super) async fn admit(
    State(guard): State<Arc<Guard>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match guard.check(&request) {
        Ok(()) => next.run(request).await,
        Err(cause) => {
            let text = format!("{cause} Open the whole address that `hextag serve` printed.\n");
            (StatusCode::FORBIDDEN, text).into_response()
        }
    };
    for (name, value) in &ALWAYS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
