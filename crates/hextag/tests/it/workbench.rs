//! The workbench's server. Each test starts its own on loopback. The pages are tested in
//! `crates/viewer/web/tests`.

mod edits;
mod files;
mod guards;
mod results;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use serde_json::{Value, json};

use crate::support::*;

const LEDGER: &str = "flange.hextag.json";
const DROP: &str = "00000000-0000-4000-8000-000000000001";

/// A server on the subfolder `served`, so that tests can put files outside its root.
struct Server {
    folder: Folder,
    child: Child,
    host: String,
    token: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Server {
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
        let server = Self::empty();
        server.ok(
            "take",
            json!({ "files": [server.drop_file("flange.qif", hextag_samples::flange())] }),
        );
        server
    }

    /// Sends the request exactly as given. Returns the status and the whole response.
    fn send(&self, line: &str, headers: &[String], body: &[u8]) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        let head = format!("{line} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n");
        // A server that refuses may close the connection before it has read the body.
        let _ = stream.write_all(&[head.as_bytes(), body].concat());
        let mut bytes = Vec::new();
        let _ = stream.read_to_end(&mut bytes);
        let response = String::from_utf8_lossy(&bytes).into_owned();
        (response[9..12].parse().unwrap(), response)
    }

    /// The headers that the workbench's page sends.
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
        let (status, reply) = self.call(name, input);
        assert_eq!(status, 200, "{name}: {reply}");
        reply
    }

    /// Returns the diagnostic.
    fn refused(&self, name: &str, input: Value) -> Value {
        let (status, reply) = self.call(name, input);
        assert_eq!(status, 422, "{name}: {reply}");
        reply
    }

    fn refusal_code(&self, name: &str, input: Value) -> String {
        self.refused(name, input)["code"].as_str().unwrap().to_owned()
    }

    fn upload(&self, drop: &str, name: &str, content: impl AsRef<[u8]>) -> (u16, Value) {
        let name: String = name.bytes().map(|byte| format!("%{byte:02x}")).collect();
        self.post("upload", &format!("&drop={drop}&name={name}"), content.as_ref())
    }

    /// Uploads a file by itself, and returns the path by which calls refer to it.
    fn drop_file(&self, name: &str, content: impl AsRef<[u8]>) -> Value {
        let (status, reply) = self.upload(&hextag_mbc::Uuid::random().to_string(), name, content);
        assert_eq!(status, 200, "{reply}");
        reply["file"].clone()
    }

    fn fetch(&self, reply: &Value) -> String {
        let id = reply["document"].as_str().unwrap();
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

    /// Adds the flange's ledger and its current version to `input`.
    fn with_current_version(&self, mut input: Value) -> Value {
        (input["ledger"], input["version"]) = (json!(LEDGER), self.part()["version"].clone());
        input
    }

    fn edit(&self, change: Value) -> Value {
        self.ok("edit", self.with_current_version(json!({ "change": change })))
    }

    /// Runs a command on the flange's ledger.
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
        let entries = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().flatten();
        let files = entries.filter(|entry| !entry.file_type().is_dir());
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
