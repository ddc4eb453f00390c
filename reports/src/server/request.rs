//! Reads a request's query and body.

use std::fmt::Display;
use std::str::FromStr;

use axum::body::{Bytes, to_bytes};
use axum::extract::{FromRequestParts, Request};
use axum::http::request::Parts;
use axum::http::{StatusCode, header};
use percent_encoding::percent_decode_str;

use super::failure::Failure;
use crate::store::Filter;
use crate::triage::Paging;

/// The parameters that no handler has taken yet. A misspelled one is an error, never ignored.
pub(super) struct Query(Vec<(String, String)>);

impl<State: Sync> FromRequestParts<State> for Query {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &State) -> Result<Self, Failure> {
        let decode = |text: &str| {
            percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned()
        };
        let pairs =
            parts.uri.query().unwrap_or_default().split('&').filter(|pair| !pair.is_empty());
        let pairs = pairs.map(|pair| pair.split_once('=').unwrap_or((pair, "")));
        Ok(Self(pairs.map(|(name, value)| (decode(name), decode(value))).collect()))
    }
}

impl Query {
    pub(super) fn take_all(&mut self, name: &str) -> Vec<String> {
        self.0.extract_if(.., |pair| pair.0 == name).map(|pair| pair.1).collect()
    }

    pub(super) fn take<T: FromStr<Err: Display>>(
        &mut self,
        name: &str,
    ) -> Result<Option<T>, Failure> {
        let parsed = self.take_all(name).pop().map(|value| value.parse()).transpose();
        parsed.map_err(|error| Failure::invalid(format!("bad `{name}`: {error}")))
    }

    pub(super) fn take_paging(&mut self) -> Result<Paging, Failure> {
        let offset = self.take::<u32>("offset")?.unwrap_or(0) as usize;
        let limit = self.take("limit")?.unwrap_or(Paging::DEFAULT_LIMIT);
        if limit > Paging::HIGHEST_LIMIT {
            return Err(Failure::invalid(format!(
                "`limit` may be at most {}",
                Paging::HIGHEST_LIMIT
            )));
        }
        Ok(Paging { offset, limit })
    }

    pub(super) fn into_paging(mut self) -> Result<Paging, Failure> {
        let paging = self.take_paging()?;
        self.finish().map(|()| paging)
    }

    pub(super) fn into_filter(self) -> Result<Filter, Failure> {
        let mut filter = Filter::default();
        self.0
            .iter()
            .try_for_each(|(name, value)| filter.add(name, value))
            .map_err(Failure::invalid)?;
        Ok(filter)
    }

    pub(super) fn finish(self) -> Result<(), Failure> {
        self.0.first().map_or(Ok(()), |(name, _)| {
            Err(Failure::invalid(format!("unknown parameter `{name}`")))
        })
    }
}

/// Reads a JSON body. One that announces more than `limit` bytes is refused unread.
pub(super) async fn json_body(request: Request, limit: usize) -> Result<Bytes, Failure> {
    let (Parts { headers, .. }, body) = request.into_parts();
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
    let too_large = || {
        Failure::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            format!("the body is larger than the limit of {limit} bytes"),
        )
    };
    if text(header::CONTENT_LENGTH).parse::<u64>().is_ok_and(|length| length > limit as u64) {
        return Err(too_large());
    }
    if !text(header::CONTENT_TYPE).to_ascii_lowercase().starts_with("application/json") {
        return Err(Failure::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            "the body must be application/json",
        ));
    }
    // The other cause of failure is a client that left, and so reads no answer.
    to_bytes(body, limit).await.map_err(|_| too_large())
}
