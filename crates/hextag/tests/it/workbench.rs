//! The workbench's server, each test with one of its own on loopback. `crates/viewer/web/tests` has its pages.

mod edits;
mod files;
mod guards;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::*;

const LEDGER: &str = "flange.hextag.json";
const DROP: &str = "00000000-0000-4000-8000-000000000001";

/// Serves `served`, so that the folder above it is outside.
struct Served {
    folder: Folder,
    child: Child,
    host: String,
    token: String,
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Served {
    fn new(folder: Folder, flags: &[&str]) -> Self {
        std::fs::create_dir_all(folder.path("served")).unwrap();
        let mut command = folder.command(&[&["serve", "served"], flags].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let (host, token) = url.strip_prefix("http://").unwrap().split_once("/?token=").unwrap();
        Self { host: host.into(), token: token.into(), folder, child }
    }

    fn empty() -> Self {
        Self::new(Folder::new(), &[])
    }

    fn flange() -> Self {
        let served = Self::empty();
        served.ok(
            "take",
            json!({ "files": [served.dropped("flange.qif", hextag_samples::flange())] }),
        );
        served
    }

    /// The request exactly as given. Returns the status, and the rest of the response.
    fn send(&self, line: &str, headers: &[String], body: &[u8]) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        let head = format!("{line} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n");
        // A server that refuses need not read it all.
        let _ = stream.write_all(&[head.as_bytes(), body].concat());
        let mut bytes = Vec::new();
        let _ = stream.read_to_end(&mut bytes);
        let response = String::from_utf8_lossy(&bytes).into_owned();
        (response[9..12].parse().unwrap(), response)
    }

    /// As the workbench's own page sends them.
    fn headers(&self) -> Vec<String> {
        vec![format!("Host: {}", self.host), format!("Origin: http://{}", self.host)]
    }

    fn post(&self, name: &str, query: &str, body: &[u8]) -> (u16, Value) {
        let line = format!("POST /internal/{name}?token={}{query}", self.token);
        let headers = [self.headers(), vec![format!("Content-Length: {}", body.len())]].concat();
        let (status, response) = self.send(&line, &headers, body);
        (status, serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap())
    }

    fn call(&self, name: &str, input: Value) -> (u16, Value) {
        self.post(name, "", input.to_string().as_bytes())
    }

    fn ok(&self, name: &str, input: Value) -> Value {
        let (status, answer) = self.call(name, input);
        assert_eq!(status, 200, "{name}: {answer}");
        answer
    }

    /// Returns the diagnostic.
    fn refused(&self, name: &str, input: Value) -> Value {
        let (status, answer) = self.call(name, input);
        assert_eq!(status, 422, "{name}: {answer}");
        answer
    }

    fn refusal_code(&self, name: &str, input: Value) -> String {
        self.refused(name, input)["code"].as_str().unwrap().to_owned()
    }

    fn upload(&self, drop: &str, name: &str, content: impl AsRef<[u8]>) -> (u16, Value) {
        let name: String = name.bytes().map(|byte| format!("%{byte:02x}")).collect();
        self.post("upload", &format!("&drop={drop}&name={name}"), content.as_ref())
    }

    /// Uploads a file by itself, and returns the path by which calls refer to it.
    fn dropped(&self, name: &str, content: impl AsRef<[u8]>) -> Value {
        let (status, answer) = self.upload(&hextag_mbc::Uuid::random().to_string(), name, content);
        assert_eq!(status, 200, "{answer}");
        answer["file"].clone()
    }

    fn fetch(&self, answer: &Value) -> String {
        let id = answer["document"].as_str().unwrap();
        self.send(
            &format!("GET /internal/fetch?token={}&id={id}", self.token),
            &self.headers(),
            b"",
        )
        .1
    }

    fn part(&self) -> Value {
        self.ok("part", json!({ "ledger": LEDGER }))
    }

    /// `input`, on the flange's ledger as it is now.
    fn current(&self, mut input: Value) -> Value {
        (input["ledger"], input["version"]) = (json!(LEDGER), self.part()["version"].clone());
        input
    }

    fn edit(&self, change: Value) -> Value {
        self.ok("edit", self.current(json!({ "change": change })))
    }

    /// A command on the flange's ledger.
    fn run(&self, command: &[&str], rest: &[&str]) -> Value {
        let args = [command, &["served/flange.hextag.json", "--format", "json"], rest].concat();
        let run = self.folder.run(&args);
        serde_json::from_str(&run.out).unwrap_or_else(|_| panic!("{}", run.err))
    }

    fn bill(&self) -> Value {
        self.run(&["boc"], &[])
    }

    /// What a user sees in the served folder.
    fn files(&self) -> Vec<String> {
        let root = self.folder.path("served");
        let all = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let files = all.filter(|entry| !entry.file_type().is_dir());
        let names =
            files.map(|entry| entry.path().strip_prefix(&root).unwrap().display().to_string());
        names
            .filter(|name| !name.starts_with(".hextag-workbench"))
            .map(|name| name.replace('\\', "/"))
            .collect()
    }
}

fn criticality(tags: &[&str], text: &str) -> Value {
    json!({ "kind": "set", "tags": tags, "text": text, "replaced": ["criticality"], "links": [] })
}
