//! A server on a free loopback port, and plain HTTP to reach it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::{Output, Project};

pub struct Server {
    process: Child,
    /// Such as `127.0.0.1:40001`.
    pub address: String,
}

pub struct Answer {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Answer {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert!(self.status < 300, "{} {}", self.status, self.body);
        serde_json::from_str(&self.body).unwrap()
    }
}

impl Server {
    pub fn start(project: &Project, arguments: &str) -> Self {
        let mut command = project.command(&format!("server --port 0 {arguments}"));
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stderr.take().unwrap()).read_line(&mut line).unwrap();
        let address = line.split_once("http://").and_then(|it| it.1.split(' ').next());
        Self { process, address: address.unwrap_or_else(|| panic!("{line}")).to_owned() }
    }

    /// Runs a command that talks to this server.
    pub fn run(&self, project: &Project, arguments: &str, token: &str) -> Output {
        Output::of(
            project.command(arguments).env("CVET_URL", &self.address).env("CVET_TOKEN", token),
        )
    }

    /// `line` is such as `GET /`. Headers replace the usual ones of their name.
    pub fn request(&self, line: &str, headers: &[(&str, &str)], body: &str) -> Answer {
        let length = body.len().to_string();
        let usual = [
            ("Host", &*self.address),
            ("Content-Type", "application/json"),
            ("Content-Length", &length),
        ];
        let usual = usual.iter().filter(|usual| headers.iter().all(|own| own.0 != usual.0));
        let head: Vec<_> =
            usual.chain(headers).map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let request =
            format!("{line} HTTP/1.1\r\nConnection: close\r\n{}\r\n{body}", head.concat());
        stream.write_all(request.as_bytes()).unwrap();
        let mut answer = Vec::new();
        // After a refusal the server may reset the connection, with the body unread.
        _ = stream.read_to_end(&mut answer);
        let answer = String::from_utf8(answer).unwrap();
        let (head, body) = answer.split_once("\r\n\r\n").unwrap();
        Answer {
            status: head[9..12].parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    #[track_caller]
    pub fn get(&self, path: &str) -> Value {
        self.request(&format!("GET /api/v1/{path}"), &[], "").json()
    }

    pub fn post(&self, path: &str, body: &Value) -> Answer {
        self.request(&format!("POST /api/v1/{path}"), &[], &body.to_string())
    }

    #[track_caller]
    pub fn store(&self, run: &str, reports: &[Value]) -> Value {
        self.post(&format!("runs/{run}/history"), &result(reports)).json()
    }

    /// One field of each report that a query finds.
    #[track_caller]
    pub fn list(&self, query: &str, field: &str) -> Vec<Value> {
        let page = self.get(&format!("reports?{query}"));
        page["items"].as_array().unwrap().iter().map(|item| item[field].clone()).collect()
    }
}

/// Kills the server, as a power cut would.
impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

pub fn report(hash: &str, file: &str, severity: &str) -> Value {
    json!({
        "checker": format!("core.{severity}"), "severity": severity,
        "message": format!("Defect {hash}"),
        "file": file, "line": 1, "column": 1, "hash": hash, "path": [],
    })
}

pub fn result(reports: &[Value]) -> Value {
    json!({ "version": 1, "reports": reports })
}
