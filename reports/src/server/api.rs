//! Version 1 of the API. `openapi.json` describes it.

use std::sync::Arc;

use axum::extract::{Path, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Router, middleware};
use serde::{Deserialize, Serialize};

use super::failure::Failure;
use super::request::{Query, json_body};
use super::{Shared, blocking, guard};
use crate::results::read_versioned;
use crate::triage::{Review, Session};
use crate::{Database, StoreError};

const LARGEST_COMMENT: usize = 64 * 1024;
const JSON: [(header::HeaderName, &str); 1] = [(header::CONTENT_TYPE, "application/json")];

type App = State<Arc<Shared>>;
type Answer = Result<Response, Failure>;

pub(super) fn routes(shared: &Arc<Shared>) -> Router<Arc<Shared>> {
    Router::new()
        .route("/session", get(session))
        .route("/runs", get(runs))
        .route("/runs/{name}", get(run).delete(delete_run))
        .route("/runs/{name}/history", get(history).post(store))
        .route("/reports", get(reports))
        .route("/reports/{id}", get(report))
        .route("/reports/{id}/source", get(source))
        .route("/counts", get(counts))
        .route("/hashes/{hash}/comments", get(comments).post(comment))
        .route("/statistics", get(statistics))
        .route_layer(middleware::from_fn_with_state(shared.clone(), guard::authorize))
        .route("/openapi.json", get(async || (JSON, include_str!("openapi.json"))))
}

/// Answers with what the database gives, as JSON.
async fn answer<T: Serialize>(
    shared: &Arc<Shared>,
    work: impl FnOnce(&Database) -> Result<T, StoreError> + Send + 'static,
) -> Answer {
    let body = blocking(shared, |database| Ok(serde_json::to_vec(&work(database)?)?)).await?;
    Ok((JSON, body).into_response())
}

fn created(response: Response) -> Response {
    (StatusCode::CREATED, response).into_response()
}

fn report_id(text: &str) -> Result<i64, Failure> {
    text.parse().map_err(|_| StoreError::NotFound(format!("there is no report {text}")).into())
}

async fn session(State(shared): App, Extension(session): Extension<Session>) -> Answer {
    answer(&shared, |_| Ok(session)).await
}

async fn runs(State(shared): App, query: Query) -> Answer {
    let paging = query.into_paging()?;
    answer(&shared, move |database| database.runs(paging)).await
}

async fn run(State(shared): App, Path(name): Path<String>) -> Answer {
    answer(&shared, move |database| database.run(&name)).await
}

async fn delete_run(State(shared): App, Path(name): Path<String>) -> Answer {
    blocking(&shared, move |database| database.delete_run(&name)).await?;
    Ok(StatusCode::NO_CONTENT.into_response())
}

async fn history(State(shared): App, Path(name): Path<String>, query: Query) -> Answer {
    let paging = query.into_paging()?;
    answer(&shared, move |database| database.history(&name, paging)).await
}

async fn store(
    State(shared): App,
    Path(name): Path<String>,
    Extension(session): Extension<Session>,
    request: Request,
) -> Answer {
    let body = json_body(request, session.max_upload_bytes).await?;
    let store = move |database: &Database| {
        let upload =
            read_versioned(&body).map_err(|error| StoreError::Invalid(error.to_string()))?;
        drop(body);
        database.store(&name, &upload, session.user.as_deref())
    };
    answer(&shared, store).await.map(created)
}

async fn reports(State(shared): App, mut query: Query) -> Answer {
    let paging = query.take_paging()?;
    let (order, full) =
        (query.take("sort")?.unwrap_or_default(), query.take("full")?.unwrap_or(false));
    let filter = query.into_filter()?;
    answer(&shared, move |database| database.reports(&filter, order, paging, full)).await
}

async fn counts(State(shared): App, query: Query) -> Answer {
    let filter = query.into_filter()?;
    answer(&shared, move |database| database.counts(&filter)).await
}

async fn report(State(shared): App, Path(id): Path<String>) -> Answer {
    let (id, server) = (report_id(&id)?, shared.clone());
    let detail = move |database: &Database| {
        let mut detail = database.detail(id)?;
        let checker = server.options.checkers.iter().find(|it| it.name == detail.entry.checker);
        detail.checker_page = checker.map(|checker| checker.page.clone());
        Ok(detail)
    };
    answer(&shared, detail).await
}

async fn source(State(shared): App, Path(id): Path<String>, mut query: Query) -> Answer {
    let id = report_id(&id)?;
    let file: String = query.take("file")?.ok_or_else(|| Failure::invalid("`file` is missing"))?;
    query.finish()?;
    Ok(blocking(&shared, move |database| database.source(id, &file)).await?.into_response())
}

async fn comments(State(shared): App, Path(hash): Path<String>, query: Query) -> Answer {
    let paging = query.into_paging()?;
    answer(&shared, move |database| database.comments(&hash, paging)).await
}

async fn comment(
    State(shared): App,
    Path(hash): Path<String>,
    Extension(session): Extension<Session>,
    request: Request,
) -> Answer {
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    struct NewComment {
        #[serde(default)]
        text: String,
        status: Option<Review>,
        author: Option<String>,
    }

    let body = json_body(request, LARGEST_COMMENT).await?;
    let NewComment { text, status, author } =
        serde_json::from_slice(&body).map_err(Failure::invalid)?;
    let author = session.user.or(author);
    answer(&shared, move |database| database.comment(&hash, author.as_deref(), status, &text))
        .await
        .map(created)
}

async fn statistics(State(shared): App, mut query: Query) -> Answer {
    let runs = query.take_all("run");
    query.finish()?;
    answer(&shared, move |database| database.statistics(&runs)).await
}
