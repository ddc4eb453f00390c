//! Decides who gets an answer.
//!
//! A server on loopback has no tokens, so it must keep out the pages that its user has open: those
//! that call it directly show a foreign `Origin`, and those that point their own name at it show a
//! foreign `Host`.

use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::connect_info::Connected;
use axum::extract::{ConnectInfo, Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use axum::serve::IncomingStream;
use tokio::net::TcpListener;

use super::failure::Failure;
use super::{Shared, blocking};
use crate::triage::{Role, Session};

/// The address of this machine that a client connected to.
#[derive(Clone, Copy)]
pub(super) struct LocalAddress(Option<IpAddr>);

impl Connected<IncomingStream<'_, TcpListener>> for LocalAddress {
    fn connect_info(stream: IncomingStream<'_, TcpListener>) -> Self {
        // Answers are small and people wait for them.
        _ = stream.io().set_nodelay(true);
        Self(stream.io().local_addr().ok().map(|address| address.ip().to_canonical()))
    }
}

pub(super) async fn check_origin(
    State(shared): State<Arc<Shared>>,
    ConnectInfo(local): ConnectInfo<LocalAddress>,
    request: Request,
    next: Next,
) -> Result<Response, Failure> {
    let refuse = |message: &str| Err(Failure::new(StatusCode::FORBIDDEN, message));
    let headers = request.headers();
    let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    let host = text("host").unwrap_or_default();
    if !is_own_host(host, local, &shared.options.allowed_hosts) {
        return refuse(
            "the Host header does not name this server; \
             start it with --allow-host NAME to add a name",
        );
    }
    let is_own = |origin: &str| {
        let authority = origin.strip_prefix("http://").or(origin.strip_prefix("https://"));
        authority.is_some_and(|authority| authority.eq_ignore_ascii_case(host))
    };
    // Browsers send no origin when they load a script or an image, or follow a link. Links may come
    // from anywhere.
    let follows_link = text("sec-fetch-mode") == Some("navigate") && request.method().is_safe();
    let embeds =
        matches!(text("sec-fetch-site"), Some("cross-site" | "same-site")) && !follows_link;
    if embeds || !text("origin").is_none_or(is_own) {
        return refuse("requests from other origins are refused");
    }
    Ok(next.run(request).await)
}

fn is_own_host(host: &str, local: LocalAddress, allowed: &[String]) -> bool {
    let Some(authority) = host.parse::<Authority>().ok().filter(|_| !host.contains('@')) else {
        return false;
    };
    let name = authority.host();
    let address = name.trim_matches(['[', ']']).parse::<IpAddr>();
    address.is_ok_and(|address| address.is_loopback() || Some(address) == local.0)
        || allowed
            .iter()
            .map(String::as_str)
            .chain(["localhost"])
            .any(|it| it.eq_ignore_ascii_case(name))
}

/// Finds the request's [`Session`], before any of its body is read.
pub(super) async fn authorize(
    State(shared): State<Arc<Shared>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Failure> {
    if !shared.needs_token.load(Ordering::Relaxed)
        && !blocking(&shared, |it| it.tokens()).await?.is_empty()
    {
        shared.needs_token.store(true, Ordering::Relaxed);
    }
    let mut session = Session {
        user: None,
        role: Role::Write,
        max_upload_bytes: shared.options.max_upload_bytes,
    };
    if shared.needs_token.load(Ordering::Relaxed) {
        let unknown = |message| Failure::new(StatusCode::UNAUTHORIZED, message);
        let secret =
            bearer(&request).ok_or_else(|| unknown("this server needs an access token"))?;
        let token = blocking(&shared, move |database| database.find_token(&secret)).await?;
        let token = token.ok_or_else(|| unknown("the access token is not valid"))?;
        (session.user, session.role) = (Some(token.name), token.role);
    }
    if session.role < Role::Write && !request.method().is_safe() {
        return Err(Failure::new(StatusCode::FORBIDDEN, "the access token may only read"));
    }
    request.extensions_mut().insert(session);
    Ok(next.run(request).await)
}

fn bearer(request: &Request) -> Option<String> {
    let (scheme, secret) =
        request.headers().get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim().to_owned())
}

pub(super) async fn add_headers(mut response: Response) -> Response {
    const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
                          connect-src 'self'; base-uri 'none'; form-action 'none'; \
                          frame-ancestors 'none'";
    for (name, value) in [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}
