//! Talks to a triage server.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::de::DeserializeOwned;
use ureq::http::{HeaderValue, Method, Request, Uri, header};
use ureq::{Agent, Proxy};

use crate::triage::{Entry, Page, Paging, Session, Snapshot, Upload};
use crate::{FORMAT_VERSION, Report, Sources, source};

/// How often a list is fetched again because the server's data changed between its pages.
const ATTEMPTS: usize = 5;

#[derive(Clone)]
pub struct Client {
    agent: Agent,
    url: String,
    authorization: Option<HeaderValue>,
}

#[derive(Debug, thiserror::Error)]
pub enum ClientError {
    #[error("`{0}` is not a server's address; write one such as http://127.0.0.1:8001")]
    Url(String),
    #[error("`{0}` does not name a run; write one such as http://127.0.0.1:8001/runs/main")]
    RunUrl(String),
    #[error("the access token holds characters that no token has")]
    Token,
    #[error("cannot reach the server at {0}: {1}")]
    Unreachable(String, Box<ureq::Error>),
    #[error("{0}; set CVET_TOKEN")]
    Unauthorized(String),
    #[error("the server says: {}", crate::text::one_line(.0))]
    Refused(String),
    #[error("{0} does not answer as a cvet server (HTTP status {1})")]
    Foreign(String, u16),
    #[error(
        "the upload has {size} bytes and the server takes {limit}; \
         start it with a higher --max-upload"
    )]
    TooLarge { size: usize, limit: usize },
    #[error("the run kept changing while it was being read")]
    Unsteady,
}

/// Reports from a server. As [`Sources`], it gives the files that were stored with them.
pub struct StoredRun {
    pub reports: Vec<Report>,
    client: Client,
    /// For each file, a report with which it was stored.
    holders: HashMap<String, i64>,
}

impl Client {
    pub fn new(url: &str, token: Option<&str>) -> Result<Self, ClientError> {
        let whole = if url.contains("://") { url.to_owned() } else { format!("http://{url}") };
        let uri = whole
            .parse::<Uri>()
            .ok()
            .filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
        let host =
            uri.as_ref().and_then(Uri::host).ok_or_else(|| ClientError::Url(url.to_owned()))?;
        let is_local = matches!(host, "localhost" | "127.0.0.1" | "[::1]");
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_connect(Some(Duration::from_secs(15)))
            .timeout_global(Some(Duration::from_secs(900)))
            .proxy(Proxy::try_from_env().filter(|_| !is_local))
            .build();
        let authorization =
            token.map(|token| HeaderValue::try_from(format!("Bearer {}", token.trim())));
        let authorization = authorization.transpose().map_err(|_| ClientError::Token)?;
        Ok(Self {
            agent: config.into(),
            url: whole.trim_end_matches('/').to_owned(),
            authorization,
        })
    }

    /// The client and the run's name for the address of a run's page.
    pub fn for_run_url(url: &str, token: Option<&str>) -> Result<(Self, String), ClientError> {
        let (server, name) =
            url.split_once("/runs/").ok_or_else(|| ClientError::RunUrl(url.to_owned()))?;
        Ok((Self::new(server, token)?, percent_decode_str(name).decode_utf8_lossy().into_owned()))
    }

    /// The address of a run's page.
    pub fn run_url(&self, run: &str) -> String {
        format!("{}/runs/{}", self.url, escape(run))
    }

    /// Stores reports, with the files that they name, as the next state of a run.
    pub fn store(
        &self,
        run: &str,
        tag: Option<&str>,
        reports: &[Report],
        sources: &dyn Sources,
    ) -> Result<Snapshot, ClientError> {
        // A refusal that comes during an upload looks like a broken connection, so ask first.
        let session: Session = self.json(Method::GET, "session", &[])?;
        if session.role < crate::Role::Write {
            return Err(ClientError::Refused("the access token may only read".to_owned()));
        }
        let sources = source::named_by(reports, sources);
        let upload =
            Upload { version: FORMAT_VERSION, reports, sources, tag: tag.map(str::to_owned) };
        let body = serde_json::to_vec(&upload).expect("an upload has only strings as keys");
        if body.len() > session.max_upload_bytes {
            return Err(ClientError::TooLarge {
                size: body.len(),
                limit: session.max_upload_bytes,
            });
        }
        self.json(Method::POST, &format!("runs/{}/history", escape(run)), &body)
    }

    /// The reports of a run that fit filters, which have the names of the API's parameters.
    /// Resolved reports are left out unless a filter asks for them.
    pub fn results(&self, run: &str, filters: &[(&str, &str)]) -> Result<StoredRun, ClientError> {
        let mut parameters =
            [&[("run", run), ("full", "true"), ("sort", "file")], filters].concat();
        if filters.iter().all(|(name, _)| *name != "detection") {
            parameters
                .extend(["new", "unresolved", "reopened"].map(|status| ("detection", status)));
        }
        let query: Vec<_> =
            parameters.iter().map(|(name, value)| format!("{name}={}", escape(value))).collect();
        let mut run =
            StoredRun { reports: Vec::new(), client: self.clone(), holders: HashMap::new() };
        for Entry { id, report, .. } in self.entries(&query.join("&"))? {
            run.holders
                .extend(report.iter().flat_map(Report::files).map(|file| (file.to_owned(), id)));
            run.reports.extend(report);
        }
        Ok(run)
    }

    /// The reports that should not fail a change: those of a run, and those that a review has
    /// dismissed in any run.
    pub fn baseline(&self, run: &str) -> Result<Vec<Report>, ClientError> {
        let mut reports = self.results(run, &[])?.reports;
        let key = |report: &Report| (report.hash.clone(), report.location.file.clone());
        let mut known: HashSet<_> = reports.iter().map(key).collect();
        let dismissed = self.entries("full=true&review=false_positive&review=intentional")?;
        let dismissed = dismissed.into_iter().filter_map(|entry| entry.report);
        reports.extend(dismissed.filter(|report| known.insert(key(report))));
        Ok(reports)
    }

    fn entries(&self, query: &str) -> Result<Vec<Entry>, ClientError> {
        let steady = (0..ATTEMPTS).find_map(|_| self.every_page(query).transpose());
        steady.unwrap_or(Err(ClientError::Unsteady))
    }

    /// `None` if the data changed on the way.
    fn every_page(&self, query: &str) -> Result<Option<Vec<Entry>>, ClientError> {
        let (mut entries, mut revision) = (Vec::new(), None);
        loop {
            let path =
                format!("reports?{query}&limit={}&offset={}", Paging::HIGHEST_LIMIT, entries.len());
            let page: Page<Entry> = self.json(Method::GET, &path, &[])?;
            if *revision.get_or_insert(page.revision) != page.revision {
                return Ok(None);
            }
            let is_last = page.items.is_empty() || entries.len() + page.items.len() >= page.total;
            entries.extend(page.items);
            if is_last {
                return Ok(Some(entries));
            }
        }
    }

    fn json<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        body: &[u8],
    ) -> Result<T, ClientError> {
        let answer = self.send(method, path, body)?;
        serde_json::from_slice(&answer).map_err(|_| ClientError::Foreign(self.url.clone(), 200))
    }

    fn send(&self, method: Method, path: &str, body: &[u8]) -> Result<Vec<u8>, ClientError> {
        let unreachable = |error| ClientError::Unreachable(self.url.clone(), Box::new(error));
        let mut request =
            Request::builder().method(method).uri(format!("{}/api/v1/{path}", self.url));
        if let Some(authorization) = &self.authorization {
            request = request.header(header::AUTHORIZATION, authorization);
        }
        let response = if body.is_empty() {
            request.body(()).map(|request| self.agent.run(request))
        } else {
            request
                .header(header::CONTENT_TYPE, "application/json")
                .body(body)
                .map(|request| self.agent.run(request))
        };
        let mut response =
            response.map_err(|_| ClientError::Url(self.url.clone()))?.map_err(unreachable)?;
        let answer =
            response.body_mut().with_config().limit(u64::MAX).read_to_vec().map_err(unreachable)?;
        if response.status().is_success() {
            return Ok(answer);
        }
        let error = serde_json::from_slice::<serde_json::Value>(&answer).unwrap_or_default();
        Err(match (response.status().as_u16(), error["error"].as_str()) {
            (401, Some(message)) => {
                ClientError::Unauthorized(crate::text::one_line(message).into_owned())
            }
            (_, Some(message)) => ClientError::Refused(message.to_owned()),
            (status, None) => ClientError::Foreign(self.url.clone(), status),
        })
    }
}

impl Sources for StoredRun {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        let path = format!("reports/{}/source?file={}", self.holders.get(file)?, escape(file));
        self.client.send(Method::GET, &path, &[]).ok().map(Arc::from)
    }
}

fn escape(text: &str) -> String {
    const ESCAPED: &percent_encoding::AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
    utf8_percent_encode(text, ESCAPED).to_string()
}
