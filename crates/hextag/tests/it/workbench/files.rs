//! What becomes of files that are dropped in, and of results that are typed.

use super::*;

#[test]
fn a_file_that_is_of_no_use_leaves_no_trace() {
    let served = Served::flange();
    let refusal =
        served.refused("take", json!({ "files": [served.dropped("a.qif", "<a>\n<b></a>")] }));
    assert_eq!(refusal["place"], "a.qif, line 2");
    let bare = served.dropped("bare.qif", hextag_samples::QifSketch::default().to_qif());
    assert_eq!(served.refusal_code("take", json!({ "files": [bare] })), "workbench/nothing-to-tag");
    let unclear = [served.dropped("r.csv", "serial;tag;value\n1;PC002;88,050")];
    let refusal = served.refused("add-results", json!({ "ledger": LEDGER, "files": unclear }));
    assert!(refusal["place"].as_str().unwrap().starts_with("results/r.csv"), "{refusal}");
    assert_eq!(served.files(), [LEDGER, "flange.qif", "flange.results.db", "flange.tagged.qif"]);
    let input = json!({ "ledger": LEDGER, "files": unclear, "given": { "decimal": "," } });
    assert_eq!(served.ok("add-results", input)["added"], 1);
    assert_eq!(served.files().last().unwrap(), "results/r.csv");
}

#[test]
fn a_revision_is_not_tagged_afresh_and_replaces_no_file() {
    let served = Served::flange();
    for (name, is_name_taken) in [("flange.qif", true), ("other.qif", false)] {
        let files = [served.dropped(name, hextag_samples::flange_b())];
        let asked = served.ok("take", json!({ "files": files }));
        assert_eq!(
            (&asked["revises"]["ledger"], &asked["isNameTaken"]),
            (&json!(LEDGER), &json!(is_name_taken))
        );
    }
    let mut input = served
        .current(json!({ "files": [served.dropped("flange.qif", hextag_samples::flange_b())] }));
    input["compared"] = served.ok("compare", input.clone())["compared"].clone();
    assert_eq!(served.files(), [LEDGER, "flange.qif", "flange.tagged.qif"]);
    served.ok("revise", input);
    assert_eq!(served.folder.read("served/flange.qif"), hextag_samples::flange());
    assert_eq!(served.folder.read("served/flange-2/flange.qif"), hextag_samples::flange_b());
    assert_eq!(served.ok("parts", json!({}))["models"], json!([]));
}

#[test]
fn typed_results_are_judged_as_typed_and_stay_text() {
    let served = Served::flange();
    let rows = served.ok("entry", json!({ "ledger": LEDGER }))["rows"].clone();
    assert_eq!(list(&rows).len(), 11);
    // The bore may be 88 to 88.15, and a hole 15.9 to 16.3.
    let typed = [(1, "88,15"), (3, "16,301"), (4, "15,9")];
    let values = typed.map(|(at, value)| json!([rows[at]["tag"], rows[at]["uuid"], value]));
    let mixed = json!({ "given": { "serial": "1" }, "values": [values[0], ["PC001", "", ".1"]] });
    assert_eq!(
        served.refusal_code("type-results", served.current(mixed)),
        "results/entry-mixes-decimal-marks"
    );
    for slip in ["88.O5", "1 6.1", "fine"] {
        let typed = json!({ "given": { "serial": "1" }, "values": [["PC001", "", "0.1"], ["PC002", "", slip]] });
        let refusal = served.refused("type-results", served.current(typed));
        assert_eq!(refusal["code"], "results/unreadable-entry");
        assert!(refusal["message"].as_str().unwrap().contains("PC002"));
    }
    let given = json!({ "serial": "=007", "lot": "a,\"b\"", "operator": "@QA" });
    let typed =
        served.ok("type-results", served.current(json!({ "given": given, "values": values })));
    assert_eq!(typed["warnings"], json!([]));
    let listed = &served.run(&["results", "list"], &[])["measurements"];
    assert_eq!(texts(listed, "verdict"), ["pass", "fail", "pass"]);
    assert_eq!(
        ["serial", "lot", "operator"].map(|it| texts(listed, it)[0]),
        ["=007", "a,\"b\"", "@QA"]
    );
    assert!(
        served.folder.read(&format!("served/{}", served.files().last().unwrap())).contains("'=007")
    );
}

#[test]
fn a_balloon_list_starts_a_part() {
    let served = Served::empty();
    let files = [served.dropped("bracket.csv", "Balloon,Requirement\n1,10 ±0.1\n2,DEBURR")];
    let ledger = &served.ok("take", json!({ "files": files }))["ledgers"][0];
    let page = served.ok("page", json!({ "ledger": ledger, "shown": "none" }));
    assert_eq!(texts(&page["contents"]["rows"], "requirement"), ["10 ±0.1", "DEBURR"]);
}

#[test]
fn only_what_was_compared_is_accepted() {
    let served = Served::flange();
    served.folder.write("served/next.qif", hextag_samples::flange());
    let mut input = served.current(json!({ "files": ["next.qif"] }));
    input["compared"] = served.ok("compare", input.clone())["compared"].clone();
    served.folder.write("served/next.qif", hextag_samples::flange_b());
    assert_eq!(served.refusal_code("revise", input), "workbench/stale-comparison");
}

#[test]
fn one_drop_gives_a_part_one_set_of_tags() {
    let served = Served::empty();
    let dropped = |name, content: String| served.upload(DROP, name, content).1["file"].clone();
    let (a, b) =
        (dropped("a.qif", hextag_samples::flange()), dropped("b.qif", hextag_samples::flange_b()));
    assert_eq!(served.refusal_code("take", json!({ "files": [a, b] })), "workbench/several-models");
    let results =
        dropped("r.qif", include_str!("../../../../../examples/flange-results.qif").into());
    let taken = served.ok("take", json!({ "files": [results, a] }));
    assert_eq!(texts(&taken["diagnostics"], "code"), ["workbench/results-skipped"]);
    assert_eq!(texts(&taken["diagnostics"], "place"), ["r.qif"]);
    assert_eq!(list(&taken["warnings"]).len(), 1);
    assert_eq!(served.files(), ["a.hextag.json", "a.qif", "a.tagged.qif"]);
}

#[test]
fn a_report_header_is_remembered_for_its_own_part() {
    let served = Served::flange();
    let files = [served.dropped("r.csv", "serial,tag,value\n1,PC001,0.1\n2,PC001,0.1")];
    served.ok("add-results", json!({ "ledger": LEDGER, "files": files }));
    let paperwork = json!({ "organization": "Shop", "report_number": "F1", "material": [{ "certificate": "H1" }] });
    let what = json!({
        "kind": "report", "form": "as9102", "chosen": { "serial": "1" },
        "isPartial": false, "listsBasic": false, "paperwork": paperwork,
    });
    served.ok("document", json!({ "ledger": LEDGER, "format": "html", "what": what }));
    let header =
        |serial| served.ok("header", json!({ "ledger": LEDGER, "chosen": { "serial": serial } }));
    assert_eq!(header("1")["header"]["material"][0]["certificate"], "H1");
    assert_eq!(header("2")["header"], json!({ "organization": "Shop" }));
}

#[test]
fn advice_reaches_the_page_as_a_button() {
    let served = Served::flange();
    let files = [served.dropped("r.csv", "serial,tag,value\n1,PC001,0.1")];
    let input = json!({ "ledger": LEDGER, "files": files, "given": { "serial": "2" } });
    let refusal = served.refused("add-results", input);
    assert_eq!([&refusal["code"], &refusal["severity"]], ["results/serial-conflict", "error"]);
    assert_eq!(texts(&refusal["actions"], "control"), ["serialField"]);
}

#[test]
fn the_serial_numbers_are_those_of_the_evaluated_parts() {
    let served = Served::flange();
    let rows = "10,A,PC001,0.1\n9,,PC001,0.1\n10,B,PC001,0.1\n10,,PC002,88.1\nx,A,PC001,0.1\nX,,PC002,88.1";
    let files = [served.dropped("r.csv", format!("serial,lot,tag,value\n{rows}"))];
    served.ok("add-results", json!({ "ledger": LEDGER, "files": files }));
    let [listed, evaluated] = ["serials", "results"].map(|name| {
        let answer = served.ok(name, json!({ "ledger": LEDGER }));
        let parts = list(&answer["parts"]).iter();
        parts.map(|part| json!([part["serial"], part["lot"]])).collect::<Vec<_>>()
    });
    assert!(evaluated.len() >= 4, "{evaluated:?}");
    assert_eq!(listed, evaluated);
}
