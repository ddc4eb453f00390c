//! Serves the built-in files. Every page is the same document, whose script reads the address.

use std::sync::Arc;

use axum::Router;
use axum::extract::Path;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;

use super::Shared;
use super::failure::Failure;
use crate::web;

const PAGES: [&str; 6] =
    ["/", "/runs/{*name}", "/reports", "/reports/{id}", "/compare", "/statistics"];

pub(super) fn routes() -> Router<Arc<Shared>> {
    let document = get(async || file("app/index.html"));
    let pages =
        PAGES.iter().fold(Router::new(), |router, path| router.route(path, document.clone()));
    pages
        .route("/assets/{*name}", get(async |Path(name): Path<String>| file(&name)))
        .fallback(async || missing())
}

fn file(name: &str) -> Result<Response, Failure> {
    let (_, text) =
        web::SHARED.iter().chain(web::APPLICATION).find(|it| it.0 == name).ok_or_else(missing)?;
    let media_type = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    };
    Ok(([(header::CONTENT_TYPE, media_type)], *text).into_response())
}

fn missing() -> Failure {
    Failure::new(StatusCode::NOT_FOUND, "there is nothing at this address")
}
