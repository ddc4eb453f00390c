//! The open documents, and when each is analyzed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use cvet_reports::uri_path;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::check::{Checker, Job};
use super::diagnostics::Finding;
use super::snapshot::Buffer;
use crate::command::{SourceKind, resolve};
use crate::{Cancellation, CompileCommand};

/// How long typing must pause before a document is analyzed.
const TYPING_PAUSE: Duration = Duration::from_millis(250);

enum Event {
    Message(Message),
    EditorLeft,
    Checked(Box<Job>, Vec<Finding>),
}

struct Document {
    buffer: Buffer,
    version: Value,
    command: Option<CompileCommand>,
    /// When to analyze. `None` while the findings fit the text.
    due: Option<Instant>,
    findings: Vec<Finding>,
    /// Requests for code actions that wait for the findings, as stale edits would damage the text.
    waiting: Vec<Request>,
}

pub(super) struct Session {
    connection: Connection,
    checker: Arc<Checker>,
    events: Sender<Event>,
    documents: BTreeMap<PathBuf, Document>,
    running: Option<(PathBuf, Cancellation)>,
    is_shut_down: bool,
}

impl Session {
    /// Serves until the editor leaves. Returns whether it asked for a shutdown first.
    pub fn run(connection: Connection, checker: Checker) -> bool {
        let (events, inbox) = mpsc::channel();
        let (messages, forward) = (connection.receiver.clone(), events.clone());
        thread::spawn(move || {
            messages
                .into_iter()
                .map(Event::Message)
                .chain([Event::EditorLeft])
                .try_for_each(|it| forward.send(it).ok())
        });
        let (checker, documents) = (Arc::new(checker), BTreeMap::new());
        let mut session =
            Self { connection, checker, events, documents, running: None, is_shut_down: false };
        loop {
            match inbox.recv_timeout(session.start_what_is_due()) {
                Ok(Event::Message(Message::Request(request))) => session.answer(request),
                Ok(Event::Message(Message::Notification(notification))) => {
                    session.notice(&notification)
                }
                Ok(Event::Checked(job, findings)) => session.finish(*job, findings),
                Ok(Event::Message(Message::Response(_))) | Err(RecvTimeoutError::Timeout) => {}
                Ok(Event::EditorLeft) | Err(RecvTimeoutError::Disconnected) => {
                    return session.is_shut_down;
                }
            }
        }
    }

    fn send(&self, message: impl Into<Message>) {
        // An editor that is gone is noticed by the reader.
        _ = self.connection.sender.send(message.into());
    }

    fn answer(&mut self, request: Request) {
        let refuse = |code: ErrorCode, message: &str| {
            Response::new_err(request.id.clone(), code as i32, message.to_owned())
        };
        match request.method.as_str() {
            _ if self.is_shut_down => {
                self.send(refuse(ErrorCode::InvalidRequest, "the server is shut down"))
            }
            "shutdown" => {
                self.is_shut_down = true;
                self.send(Response::new_ok(request.id, ()));
            }
            "textDocument/codeAction" => self.offer_actions(request),
            _ => self.send(refuse(
                ErrorCode::MethodNotFound,
                "cvet offers only diagnostics and code actions",
            )),
        }
    }

    fn offer_actions(&mut self, request: Request) {
        let document = path_in(&request.params).and_then(|path| self.documents.get_mut(&path));
        let kinds = request.params["context"]["only"].as_array();
        let actions: Vec<_> = match document {
            _ if kinds.is_some_and(|kinds| !kinds.iter().any(|kind| kind == "quickfix")) => {
                Vec::new()
            }
            None => Vec::new(),
            Some(document) if document.due.is_some() => return document.waiting.push(request),
            Some(document) => {
                let near = document
                    .findings
                    .iter()
                    .filter(|finding| finding.touches(&request.params["range"]));
                near.flat_map(|finding| finding.actions.clone()).collect()
            }
        };
        self.send(Response::new_ok(request.id, actions));
    }

    fn notice(&mut self, Notification { method, params }: &Notification) {
        let Some(path) = path_in(params) else { return };
        let described = &params["textDocument"];
        let text = |text: &Value| text.as_str().map(Arc::from);
        match (method.as_str(), self.documents.get_mut(&path)) {
            ("textDocument/didOpen", _) => {
                self.close(&path);
                let uri = described["uri"].as_str().unwrap_or_default().to_owned();
                let buffer = Buffer { uri, text: text(&described["text"]).unwrap_or_default() };
                let (version, findings, waiting) =
                    (described["version"].clone(), Vec::new(), Vec::new());
                self.documents.insert(
                    path.clone(),
                    Document { buffer, version, command: None, due: None, findings, waiting },
                );
                self.invalidate(&path, Duration::ZERO);
            }
            ("textDocument/didChange", Some(document)) => {
                let last = params["contentChanges"].as_array().and_then(|changes| changes.last());
                if let Some(text) = last.and_then(|change| text(&change["text"])) {
                    (document.buffer.text, document.version) = (text, described["version"].clone());
                    self.invalidate(&path, TYPING_PAUSE);
                }
            }
            ("textDocument/didSave", Some(document)) => {
                document.command = None;
                self.invalidate(&path, Duration::ZERO);
            }
            ("textDocument/didClose", Some(_)) => {
                self.close(&path);
                self.invalidate(&path, Duration::ZERO);
            }
            _ => {}
        }
    }

    /// Schedules a changed document, and after it all the others if it is a header.
    fn invalidate(&mut self, changed: &Path, delay: Duration) {
        let is_header = SourceKind::of_path(changed).0 != SourceKind::Source;
        let due = Instant::now() + delay;
        for (path, document) in
            self.documents.iter_mut().filter(|(path, _)| is_header || *path == changed)
        {
            document.due = Some(if path == changed { due } else { due + TYPING_PAUSE });
        }
        if let Some((_, cancellation)) =
            self.running.as_ref().filter(|(path, _)| is_header || path == changed)
        {
            cancellation.cancel();
        }
    }

    fn close(&mut self, path: &Path) {
        let Some(document) = self.documents.remove(path) else { return };
        self.publish(json!({ "uri": document.buffer.uri, "diagnostics": [] }));
        document.waiting.into_iter().for_each(|request| self.offer_actions(request));
    }

    fn publish(&self, parameters: Value) {
        self.send(Notification::new("textDocument/publishDiagnostics".to_owned(), parameters));
    }

    /// Returns how long nothing more will be due.
    fn start_what_is_due(&mut self) -> Duration {
        let next = self
            .documents
            .iter()
            .filter_map(|(path, it)| Some((it.due?, path, it)))
            .min_by_key(|it| it.0);
        let Some((due, path, document)) =
            next.filter(|_| self.running.is_none() && !self.is_shut_down)
        else {
            return Duration::MAX;
        };
        if let Some(wait) = due.checked_duration_since(Instant::now()) {
            return wait;
        }
        let mut job = Box::new(Job {
            document: path.clone(),
            command: document.command.clone(),
            buffers: self
                .documents
                .iter()
                .map(|(path, it)| (path.clone(), it.buffer.clone()))
                .collect(),
            cancellation: Cancellation::new(),
        });
        self.running = Some((path.clone(), job.cancellation.clone()));
        let (checker, events) = (self.checker.clone(), self.events.clone());
        thread::spawn(move || {
            let findings = checker.check(&mut job);
            _ = events.send(Event::Checked(job, findings));
        });
        Duration::MAX
    }

    fn finish(&mut self, job: Job, findings: Vec<Finding>) {
        self.running = None;
        let document =
            self.documents.get_mut(&job.document).filter(|_| !job.cancellation.is_cancelled());
        let Some(document) = document else { return };
        let diagnostics: Vec<_> = findings.iter().map(|finding| &finding.diagnostic).collect();
        let (uri, version) = (&document.buffer.uri, &document.version);
        let parameters = json!({ "uri": uri, "version": version, "diagnostics": diagnostics });
        (document.command, document.due, document.findings) = (job.command, None, findings);
        let waiting = std::mem::take(&mut document.waiting);
        self.publish(parameters);
        waiting.into_iter().for_each(|request| self.offer_actions(request));
    }
}

/// The file that a message is about. A document that is no file has no flags or headers to go by.
fn path_in(parameters: &Value) -> Option<PathBuf> {
    let uri = parameters["textDocument"]["uri"].as_str().filter(|uri| uri.starts_with("file:"))?;
    Some(resolve(Path::new("/"), uri_path(uri)))
}
