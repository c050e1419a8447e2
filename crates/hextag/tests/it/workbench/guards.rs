//! Each guard is tested with a request that it refuses and a similar one that it allows.

use hextag_samples::QifSketch;

use super::*;
use crate::links::{linked, plan};

#[test]
fn the_server_listens_on_loopback_only() {
    let server = Server::empty();
    let port: u16 = server.host.strip_prefix("127.0.0.1:").unwrap().parse().unwrap();
    if cfg!(target_os = "linux") {
        // The kernel's own list, where 0A is a listening socket.
        let sockets = std::fs::read_to_string("/proc/net/tcp").unwrap();
        let fields = sockets.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        let listening = fields
            .filter(|socket| socket[3] == "0A" && socket[1].ends_with(&format!(":{port:04X}")));
        let loopback = u32::from_ne_bytes([127, 0, 0, 1]);
        assert_eq!(
            listening.map(|socket| socket[1]).collect::<Vec<_>>(),
            [format!("{loopback:08X}:{port:04X}")]
        );
    }
    let error = server.folder.error(&["serve", "served", "--port", &port.to_string()]);
    assert!(error.contains("could not listen on port"), "{error}");
    assert!(server.folder.error(&["serve", "nowhere"]).contains("nowhere"));
}

#[test]
fn every_request_needs_the_token_of_this_start() {
    let (server, other) = (Server::empty(), Server::empty());
    let status = |line: String| server.send(&line, &server.headers(), b"").0;
    assert_eq!(status(format!("GET /?token={}", server.token)), 200);
    let routes = ["GET /", "GET /internal/fetch", "GET /internal/progress", "GET /nothing"];
    for route in routes.into_iter().chain(["POST /internal/parts", "POST /internal/upload"]) {
        assert_eq!(status(route.to_owned()), 403, "{route}");
        for token in ["", &server.token[1..], &format!("{}0", server.token), &other.token] {
            assert_eq!(status(format!("{route}?token={token}")), 403, "{route} {token}");
        }
    }
}

#[test]
fn the_host_and_the_origin_must_match_the_server() {
    let server = Server::empty();
    let port = server.host.split_once(':').unwrap().1;
    let status = |method: &str, host: &[&str], origin: &[&str]| {
        let route = if method == "GET" { "" } else { "internal/parts" };
        let hosts = host.iter().map(|host| format!("Host: {}", host.replace('P', port)));
        let origins = origin.iter().map(|origin| format!("Origin: {}", origin.replace('P', port)));
        let headers: Vec<_> = hosts.chain(origins).chain(["Content-Length: 2".into()]).collect();
        server.send(&format!("{method} /{route}?token={}", server.token), &headers, b"{}").0
    };
    assert_eq!(status("GET", &["localhost:P"], &[]), 200);
    assert_eq!(status("POST", &["127.0.0.1:P"], &["http://127.0.0.1:P"]), 200);
    for host in ["site.invalid:P", "127.0.0.1.site.invalid:P", "127.0.0.1:1", "127.0.0.1", ""] {
        assert_eq!(status("GET", &[host], &[]), 403, "{host}");
        assert_eq!(status("POST", &[host], &[&format!("http://{host}")]), 403, "{host}");
    }
    assert_eq!(status("GET", &[], &[]), 403);
    assert_eq!(status("GET", &["127.0.0.1:P", "site.invalid"], &[]), 403);
    for origin in ["http://site.invalid", "http://127.0.0.1:1", "https://127.0.0.1:P", "null"] {
        assert_eq!(status("GET", &["127.0.0.1:P"], &[origin]), 403, "{origin}");
        assert_eq!(status("POST", &["127.0.0.1:P"], &[origin]), 403, "{origin}");
    }
    assert_eq!(status("POST", &["127.0.0.1:P"], &[]), 403);
    let page = server.send(&format!("GET /?token={}", server.token), &server.headers(), b"").1;
    assert!(page.contains("frame-ancestors 'self'") && page.contains("cache-control: no-store"));
}

/// A server with a model and its ledger in the folder above its root.
fn with_ledger_outside() -> Server {
    let folder = Folder::new();
    folder.write("flange.qif", hextag_samples::flange());
    folder.ok(&["tag", "flange.qif"]);
    Server::new(folder, &[])
}

#[test]
fn no_path_leaves_the_folder() {
    let server = with_ledger_outside();
    let absolute = server.folder.path(LEDGER).display().to_string();
    for path in ["../flange.hextag.json", "a/../../flange.hextag.json", &absolute, "../none"] {
        assert_eq!(
            server.refusal_code("part", json!({ "ledger": path })),
            "workbench/outside-folder",
            "{path}"
        );
        assert_eq!(
            server.refusal_code("take", json!({ "files": [path] })),
            "workbench/outside-folder",
            "{path}"
        );
    }
    for name in ["../a.qif", r"..\a.qif", "/a.qif", "C:a.qif", "..", "", "nul.qif", ".git", "a\0"] {
        assert_eq!(server.upload(DROP, name, "a").0, 422, "{name}");
    }
    assert_eq!(server.upload("..%2F..%2F..", "a.qif", "a").0, 422);
    assert_eq!(server.upload(DROP, "a.qif", "a").0, 200);
    let request =
        json!({ "ledger": LEDGER, "format": "x/../../a.csv", "what": { "kind": "bill" } });
    assert_eq!(server.refusal_code("document", request), "workbench/invalid-request");
    assert_eq!(server.folder.files(), [LEDGER, "flange.qif", "flange.tagged.qif", "served"]);
}

#[cfg(unix)]
#[test]
fn no_symbolic_link_leaves_the_folder() {
    let server = with_ledger_outside();
    let link = |target, name| std::os::unix::fs::symlink(target, server.folder.path(name)).unwrap();
    link("../flange.hextag.json", "served/linked.hextag.json");
    link("..", "served/up");
    link("../new.db", "served/flange.results.db");
    link("../new.qif", "served/other.tagged.qif");
    for ledger in ["linked.hextag.json", "up/flange.hextag.json"] {
        assert_eq!(
            server.refusal_code("part", json!({ "ledger": ledger })),
            "workbench/outside-folder"
        );
    }
    assert_eq!(server.ok("parts", json!({}))["parts"], json!([]));
    let take = |name| json!({ "files": [server.drop_file(name, hextag_samples::flange())] });
    assert_eq!(server.refusal_code("take", take("other.qif")), "file/unwritable");
    server.ok("take", take("flange.qif"));
    let results = [server.drop_file("r.csv", "serial,tag,value\n1,PC001,0.1")];
    let refusal = server.refused("add-results", json!({ "ledger": LEDGER, "files": results }));
    assert_eq!([&refusal["code"], &refusal["place"]], ["file/unreadable", "flange.results.db"]);
    assert_eq!(server.folder.files(), [LEDGER, "flange.qif", "flange.tagged.qif", "served"]);
}

#[test]
fn no_link_in_a_dropped_file_leaves_the_folder() {
    let (server, part) = (Server::empty(), linked(&QifSketch::default(), 2, 1, "none.qif"));
    server.folder.write("part.qif", &part);
    let absolute = server.folder.path("part.qif").display().to_string();
    let uris =
        ["../part.qif", "..%2Fpart.qif", &absolute, &format!("file://{absolute}"), "../no.qif"];
    for (index, uri) in uris.into_iter().enumerate() {
        let files = [server.drop_file(&format!("{index}.qif"), plan(2, uri))];
        let drop_answer = server.ok("take", json!({ "files": files, "isSeparate": true }));
        let part = server.ok("part", json!({ "ledger": drop_answer["ledgers"][0] }));
        let unread = &part["annotations"];
        assert_eq!(
            (list(unread).len(), &part["characteristics"]),
            (1, &json!(0)),
            "{uri}: {unread}"
        );
    }
    // The command line follows that link, and so does the workbench once both files are dropped.
    assert_eq!(list(&server.folder.json(&["boc", "served/0.qif"])["characteristics"]).len(), 1);
    let both = [("both.qif", plan(2, "../part.qif")), ("part.qif", part)];
    let files = both.map(|(name, content)| server.upload(DROP, name, content).1["file"].clone());
    let drop_answer = server.ok("take", json!({ "files": files, "isSeparate": true }));
    assert_eq!(drop_answer["ledgers"], json!(["both.hextag.json"]));
    assert_eq!(server.ok("part", json!({ "ledger": "both.hextag.json" }))["characteristics"], 1);
}

#[test]
fn a_dropped_ledger_cannot_name_a_model_outside() {
    let server = with_ledger_outside();
    let ledger = server.folder.read(LEDGER).replace(r#""flange.qif""#, r#""../flange.qif""#);
    server.ok("take", json!({ "files": [server.drop_file(LEDGER, ledger)] }));
    let export = json!({ "ledger": LEDGER, "format": "qif", "what": { "kind": "export" } });
    assert_eq!(server.refusal_code("document", export.clone()), "file/unreadable");
    let page = || server.ok("page", json!({ "ledger": LEDGER }))["shown"].clone();
    assert_eq!(page(), "none");
    server
        .ok("take", json!({ "files": [server.drop_file("flange.qif", hextag_samples::flange())] }));
    assert_eq!(page(), server.part()["model"]);
    assert!(server.fetch(&server.ok("document", export)).contains("PC005"));
}

#[test]
fn an_upload_has_a_limit() {
    let server = Server::new(Folder::new(), &["--max-upload", "1"]);
    assert_eq!(server.upload(DROP, "a.qif", vec![b' '; 1_000_000]).0, 200);
    let line = format!("POST /internal/upload?token={}&drop={DROP}&name=b.qif", server.token);
    let headers_with = |header: &str| [server.headers(), vec![header.to_owned()]].concat();
    let stated = server.send(&line, &headers_with("Content-Length: 1000001"), b"");
    let chunks = format!("{:x}\r\n{}\r\n0\r\n\r\n", 1_000_001, " ".repeat(1_000_001));
    let unstated =
        server.send(&line, &headers_with("Transfer-Encoding: chunked"), chunks.as_bytes());
    for (status, response) in [stated, unstated] {
        assert!(status == 413 && response.contains("workbench/too-large"), "{response}");
    }
    assert!(!server.folder.path(&format!("served/.hextag-workbench/drops/{DROP}/b.qif")).exists());
}

#[test]
fn an_edit_on_a_stale_ledger_is_refused_whoever_changed_it() {
    let server = Server::flange();
    let revision = [server.drop_file("b.stp", hextag_samples::flange_b_step())];
    let typed_results = json!({ "given": { "serial": "1" }, "values": [["PC001", "", "0.1"]] });
    let calls = [
        ("edit", json!({ "change": criticality(&["PC001"], ">MN>") })),
        ("release", json!({ "revision": "A" })),
        ("revise", json!({ "files": revision })),
        ("type-results", typed_results),
        ("undo", json!({})),
        ("redo", json!({})),
    ];
    let by_command = || _ = server.run(&["set"], &["<PC001> >CR>"]);
    let by_page = || _ = server.edit(criticality(&["PC001"], ">MJ>"));
    for change in [&by_command as &dyn Fn(), &by_page] {
        let stale = calls.clone().map(|(name, input)| (name, server.with_current_version(input)));
        change();
        let before = server.folder.read("served/flange.hextag.json");
        for (name, input) in stale {
            assert_eq!(server.call(name, input).0, 409, "{name}");
        }
        assert_eq!(server.folder.read("served/flange.hextag.json"), before);
    }
    assert_eq!(server.files(), [LEDGER, "flange.qif", "flange.tagged.qif"]);
}

#[test]
fn eight_clients_and_the_command_line_lose_no_edit() {
    let server = Server::flange();
    let add = |client: usize, turn: usize| {
        let text = format!("NOTE {client} {turn}");
        let change = json!({ "change": { "kind": "add", "text": text } });
        let statuses = std::iter::repeat_with(|| {
            server.call("edit", server.with_current_version(change.clone())).0
        });
        match client {
            0 => _ = server.run(&["add"], &[&text]),
            _ => assert_eq!(statuses.take(1000).find(|status| *status != 409), Some(200)),
        }
    };
    std::thread::scope(|scope| {
        (0..=8)
            .for_each(|client| _ = scope.spawn(move || (0..3).for_each(|turn| add(client, turn))));
    });
    let bill = server.bill();
    let mut notes = column(&bill, "requirement").split_off(5);
    notes.sort_unstable();
    let expected =
        (0..=8).flat_map(|client| (0..3).map(move |turn| format!("NOTE {client} {turn}")));
    assert_eq!(notes, expected.collect::<Vec<_>>());
}
