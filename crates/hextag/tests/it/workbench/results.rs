//! Edits of results, and their place in Undo and Redo.

use super::*;

impl Server {
    fn add_results_file(&self, content: &str) {
        let files = [self.drop_file("bench.csv", content)];
        self.ok("add-results", json!({ "ledger": LEDGER, "files": files }));
    }

    fn results_overview(&self) -> Value {
        self.ok("results", json!({ "ledger": LEDGER }))
    }
}

#[test]
fn undo_and_redo_take_edits_of_ledger_and_results_in_one_order() {
    let server = Server::flange();
    let step = |name| server.ok(name, server.with_current_version(json!({})));
    let state = || (server.part()["model"].clone(), server.results_overview()["parts"].clone());
    let mut states = vec![state()];
    server.add_results_file("serial,tag,value\n1,PC002,88.12\n");
    states.push(state());
    server.revise("b.stp", hextag_samples::flange_b_step());
    states.push(state());
    server.add_results_file("serial,tag,value,status\n2,PC002,88.05,NOK\n");
    states.push(state());
    let overrule = json!({ "serial": "2", "lot": null, "tag": "PC002", "reason": "old limits" });
    server.ok("change-results", json!({ "ledger": LEDGER, "overrule": overrule }));
    states.push(state());
    // The changed bore passes only if its value still counts after the revision is redone.
    assert_eq!(states[4].1[1]["passed"], 1);

    for expected_state in states.iter().rev().skip(1) {
        step("undo");
        assert_eq!(&state(), expected_state);
    }
    for expected_state in &states[1..] {
        step("redo");
        assert_eq!(&state(), expected_state);
    }

    let outdated_request = server.with_current_version(json!({ "resultsVersion": 1 }));
    assert_eq!(server.call("undo", outdated_request).0, 409);
    for _ in 0..3 {
        step("undo");
    }
    assert_eq!(state(), states[1]);
    server.add_results_file("serial,tag,value\n3,PC001,0.1\n");
    assert_eq!(server.part()["redoable"], json!([]));
}

#[test]
fn a_typed_value_replaces_a_failure_only_with_a_reason() {
    let server = Server::flange();
    server.add_results_file("serial,tag,value\n1,PC002,88.4\n");
    let bore = server.ok("entry", json!({ "ledger": LEDGER }))["rows"][1].clone();
    let values = json!([[bore["tag"], bore["uuid"], "88.1"]]);
    let mut request =
        server.with_current_version(json!({ "given": { "serial": "1" }, "values": values }));
    assert_eq!(server.refusal_code("type-results", request.clone()), "request/reason-needed");
    request["reason"] = json!("honed");
    server.ok("type-results", request);
    assert_eq!(server.results_overview()["imports"][1]["reason"], "honed");
}
