//! What becomes of files that are dropped in, and of results that are typed.

use super::*;

#[test]
fn a_refused_file_leaves_no_trace() {
    let server = Server::flange();
    let refusal =
        server.refused("take", json!({ "files": [server.drop_file("a.qif", "<a>\n<b></a>")] }));
    assert_eq!(refusal["place"], "a.qif, line 2");
    let bare = server.drop_file("bare.qif", hextag_samples::QifSketch::default().to_qif());
    assert_eq!(server.refusal_code("take", json!({ "files": [bare] })), "workbench/nothing-to-tag");
    let ambiguous = [server.drop_file("r.csv", "serial;tag;value\n1;PC002;88,050")];
    let refusal = server.refused("add-results", json!({ "ledger": LEDGER, "files": ambiguous }));
    assert!(refusal["place"].as_str().unwrap().starts_with("results/r.csv"), "{refusal}");
    assert_eq!(server.files(), [LEDGER, "flange.qif", "flange.tagged.qif"]);
    let input = json!({ "ledger": LEDGER, "files": ambiguous, "given": { "decimal": "," } });
    assert_eq!(server.ok("add-results", input)["added"], 1);
    assert_eq!(server.files().last().unwrap(), "results/r.csv");
}

#[test]
fn a_revision_is_not_tagged_as_a_new_part_and_replaces_no_file() {
    let server = Server::flange();
    for (name, is_name_taken) in [("flange.qif", true), ("other.qif", false)] {
        let files = [server.drop_file(name, hextag_samples::flange_b())];
        let reply = server.ok("take", json!({ "files": files }));
        assert_eq!(
            (&reply["revises"]["ledger"], &reply["isNameTaken"]),
            (&json!(LEDGER), &json!(is_name_taken))
        );
    }
    let mut input = server.with_current_version(
        json!({ "files": [server.drop_file("flange.qif", hextag_samples::flange_b())] }),
    );
    input["compared"] = server.ok("compare", input.clone())["compared"].clone();
    assert_eq!(server.files(), [LEDGER, "flange.qif", "flange.tagged.qif"]);
    server.ok("revise", input);
    assert_eq!(server.folder.read("served/flange.qif"), hextag_samples::flange());
    assert_eq!(server.folder.read("served/flange-2/flange.qif"), hextag_samples::flange_b());
    assert_eq!(server.ok("parts", json!({}))["models"], json!([]));
}

#[test]
fn typed_results_are_judged_as_typed_and_stay_text() {
    let server = Server::flange();
    let rows = server.ok("entry", json!({ "ledger": LEDGER }))["rows"].clone();
    assert_eq!(list(&rows).len(), 11);
    // The bore may be 88 to 88.15, and a hole 15.9 to 16.3.
    let typed_values = [(1, "88,15"), (3, "16,301"), (4, "15,9")];
    let values =
        typed_values.map(|(index, value)| json!([rows[index]["tag"], rows[index]["uuid"], value]));
    let mixed = json!({ "given": { "serial": "1" }, "values": [values[0], ["PC001", "", ".1"]] });
    assert_eq!(
        server.refusal_code("type-results", server.with_current_version(mixed)),
        "results/entry-mixes-decimal-marks"
    );
    for typo in ["88.O5", "1 6.1", "fine"] {
        let typed_values = json!({ "given": { "serial": "1" }, "values": [["PC001", "", "0.1"], ["PC002", "", typo]] });
        let refusal = server.refused("type-results", server.with_current_version(typed_values));
        assert_eq!(refusal["code"], "results/unreadable-entry");
        assert!(refusal["message"].as_str().unwrap().contains("PC002"));
    }
    let part_fields = json!({ "serial": "=007", "lot": "a,\"b\"", "operator": "@QA" });
    let typed_values = server.ok(
        "type-results",
        server.with_current_version(json!({ "given": part_fields, "values": values })),
    );
    assert_eq!(typed_values["warnings"], json!([]));
    let listed = &server.run(&["results", "list"], &[])["measurements"];
    assert_eq!(texts(listed, "verdict"), ["pass", "fail", "pass"]);
    assert_eq!(
        ["serial", "lot", "operator"].map(|field| texts(listed, field)[0]),
        ["=007", "a,\"b\"", "@QA"]
    );
    assert!(
        server.folder.read(&format!("served/{}", server.files().last().unwrap())).contains("'=007")
    );
}

#[test]
fn a_balloon_list_starts_a_part() {
    let server = Server::empty();
    let files = [server.drop_file("bracket.csv", "Balloon,Requirement\n1,10 ±0.1\n2,DEBURR")];
    let ledger = &server.ok("take", json!({ "files": files }))["ledgers"][0];
    let page = server.ok("page", json!({ "ledger": ledger, "shown": "none" }));
    assert_eq!(texts(&page["contents"]["rows"], "requirement"), ["10 ±0.1", "DEBURR"]);
}

#[test]
fn only_what_was_compared_is_accepted() {
    let server = Server::flange();
    server.folder.write("served/next.qif", hextag_samples::flange());
    let mut input = server.with_current_version(json!({ "files": ["next.qif"] }));
    input["compared"] = server.ok("compare", input.clone())["compared"].clone();
    server.folder.write("served/next.qif", hextag_samples::flange_b());
    assert_eq!(server.refusal_code("revise", input), "workbench/stale-comparison");
}

#[test]
fn one_drop_gives_a_part_one_set_of_tags() {
    let server = Server::empty();
    let drop_file = |name, content: String| server.upload(DROP, name, content).1["file"].clone();
    let (a, b) = (
        drop_file("a.qif", hextag_samples::flange()),
        drop_file("b.qif", hextag_samples::flange_b()),
    );
    assert_eq!(server.refusal_code("take", json!({ "files": [a, b] })), "workbench/several-models");
    let results =
        drop_file("r.qif", include_str!("../../../../../examples/flange-results.qif").into());
    let drop_answer = server.ok("take", json!({ "files": [results, a] }));
    assert_eq!(texts(&drop_answer["diagnostics"], "code"), ["workbench/results-skipped"]);
    assert_eq!(texts(&drop_answer["diagnostics"], "place"), ["r.qif"]);
    assert_eq!(list(&drop_answer["warnings"]).len(), 1);
    assert_eq!(server.files(), ["a.hextag.json", "a.qif", "a.tagged.qif"]);
}

#[test]
fn a_report_header_is_remembered_for_its_own_part() {
    let server = Server::flange();
    let files = [server.drop_file("r.csv", "serial,tag,value\n1,PC001,0.1\n2,PC001,0.1")];
    server.ok("add-results", json!({ "ledger": LEDGER, "files": files }));
    let paperwork = json!({ "organization": "Shop", "report_number": "F1", "material": [{ "certificate": "H1" }] });
    let report = json!({
        "kind": "report", "form": "as9102", "chosen": { "serial": "1" },
        "isPartial": false, "listsBasic": false, "paperwork": paperwork,
    });
    server.ok("document", json!({ "ledger": LEDGER, "format": "html", "what": report }));
    let header =
        |serial| server.ok("header", json!({ "ledger": LEDGER, "chosen": { "serial": serial } }));
    assert_eq!(header("1")["header"]["material"][0]["certificate"], "H1");
    assert_eq!(header("2")["header"], json!({ "organization": "Shop" }));
}

#[test]
fn advice_reaches_the_page_as_a_button() {
    let server = Server::flange();
    let files = [server.drop_file("r.csv", "serial,tag,value\n1,PC001,0.1")];
    let input = json!({ "ledger": LEDGER, "files": files, "given": { "serial": "2" } });
    let refusal = server.refused("add-results", input);
    assert_eq!([&refusal["code"], &refusal["severity"]], ["results/serial-conflict", "error"]);
    assert_eq!(texts(&refusal["actions"], "control"), ["serialField"]);
}

#[test]
fn the_serial_numbers_are_those_of_the_evaluated_parts() {
    let server = Server::flange();
    let rows = "10,A,PC001,0.1\n9,,PC001,0.1\n10,B,PC001,0.1\n10,,PC002,88.1\nx,A,PC001,0.1\nX,,PC002,88.1";
    let files = [server.drop_file("r.csv", format!("serial,lot,tag,value\n{rows}"))];
    server.ok("add-results", json!({ "ledger": LEDGER, "files": files }));
    let [listed, evaluated] = ["serials", "results"].map(|name| {
        let answer = server.ok(name, json!({ "ledger": LEDGER }));
        let parts = list(&answer["parts"]).iter();
        parts.map(|part| json!([part["serial"], part["lot"]])).collect::<Vec<_>>()
    });
    assert!(evaluated.len() >= 4, "{evaluated:?}");
    assert_eq!(listed, evaluated);
}
