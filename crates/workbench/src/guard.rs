//! Admits only requests from the workbench's own page, on this machine, that have the token.
//!
//! Any site that the user visits can send requests to loopback, and can read the answers if it makes
//! its own name resolve there. The token is not a cookie, because a cookie is sent to every port.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use subtle::ConstantTimeEq;
use uuid::Uuid;

static SECURITY_HEADERS: [(HeaderName, &str); 5] = [
    (header::CACHE_CONTROL, "no-store"),
    (header::CONTENT_SECURITY_POLICY, "frame-ancestors 'self'"),
    (header::REFERRER_POLICY, "same-origin"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

pub struct RequestGuard {
    port: u16,
    token: String,
}

impl RequestGuard {
    pub fn new(port: u16) -> Self {
        // Two version 4 UUIDs have 244 bits from the system's random generator.
        Self { port, token: format!("{}{}", Uuid::new_v4().simple(), Uuid::new_v4().simple()) }
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
            && port == self.port.to_string()
    }

    fn check(&self, request: &Request) -> Result<(), &'static str> {
        let header_values = |name| -> Vec<_> {
            let values = request.headers().get_all(name).into_iter();
            values.map(|value| value.to_str().unwrap_or_default()).collect()
        };
        let authority = request.uri().authority();
        let host = match header_values(header::HOST)[..] {
            [host]
                if self.is_own_host(host)
                    && authority.is_none_or(|authority| authority == host) =>
            {
                host
            }
            _ => return Err("The request names another host."),
        };
        match header_values(header::ORIGIN)[..] {
            [origin] if origin.strip_prefix("http://") == Some(host) => {}
            // A browser sends no origin when it opens a page.
            [] if request.method().is_safe() => {}
            _ => return Err("The request does not come from the workbench's own page."),
        }
        let mut parameters = request.uri().query().unwrap_or_default().split('&');
        let token =
            parameters.find_map(|parameter| parameter.strip_prefix("token=")).unwrap_or_default();
        if !bool::from(token.as_bytes().ct_eq(self.token.as_bytes())) {
            return Err(
                "The address has no token, or has one from before the workbench was restarted.",
            );
        }
        Ok(())
    }
}

pub async fn admit_request(
    State(guard): State<Arc<RequestGuard>>,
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
    for (name, value) in &SECURITY_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
