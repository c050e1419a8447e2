//! Edits, and taking them back.

use super::*;

impl Served {
    fn undo(&self) {
        self.ok("undo", self.current(json!({})));
    }

    fn revise(&self, name: &str, model: String) {
        let mut input = self.current(json!({ "files": [self.dropped(name, model)] }));
        input["compared"] = self.ok("compare", input.clone())["compared"].clone();
        self.ok("revise", input);
    }

    fn contents(&self) -> Value {
        let input = json!({ "ledger": LEDGER, "shown": self.part()["model"] });
        self.ok("page", input)["contents"].clone()
    }

    /// The faces that an instance lights.
    fn faces(&self, row: usize, instance: usize) -> Vec<String> {
        let entities = &self.contents()["rows"][row]["instances"][instance]["entities"];
        let mut ids: Vec<_> =
            list(entities).iter().map(|id| id.as_str().unwrap().to_owned()).collect();
        ids.sort();
        ids
    }

    fn picked(&self, ids: &[String]) -> Value {
        json!({ "ids": ids, "model": self.part()["model"] })
    }

    fn measure(&self, serial: &str, tag: &str, value: &str) {
        let input = json!({ "given": { "serial": serial }, "values": [[tag, "", value]] });
        assert_eq!(self.ok("type-results", self.current(input))["unmatched"], 0);
    }

    /// Whether each stored measurement still counts.
    fn counting(&self) -> Vec<bool> {
        let listed = self.run(&["results", "list"], &[]);
        list(&listed["measurements"]).iter().map(|row| row["counts"] == true).collect()
    }
}

#[test]
fn many_rows_get_one_kind_and_keep_the_others() {
    let served = Served::flange();
    served.run(&["set"], &["<PC002> >MN> /HAND/"]);
    served.edit(criticality(&["PC001", "PC002"], ">CR:S>"));
    let set = ["<PC001> >CR:S>", "<PC002> >CR:S> /HAND/", "<PC003>"];
    assert_eq!(column(&served.bill(), "designator")[..3], set);
    let change = json!({ "change": criticality(&["PC003", "PC099"], ">MJ>") });
    assert_eq!(served.refusal_code("edit", served.current(change)), "request/unknown-tag");
    assert_eq!(column(&served.bill(), "designator")[..3], set);
    served.undo();
    assert_eq!(column(&served.bill(), "designator")[..2], ["<PC001>", "<PC002> >MN> /HAND/"]);
    // What the command line did is not the workbench's to take back.
    assert_eq!(served.refusal_code("undo", served.current(json!({}))), "workbench/nothing-to-undo");
}

#[test]
fn edits_are_undone_in_turn_after_a_restart_and_not_after_release() {
    let mut served = Served::flange();
    let first = served.bill();
    served.edit(json!({ "kind": "add", "text": "DEBURR" }));
    served.edit(json!({ "kind": "retire", "tags": ["PC002", "PC003"] }));
    served.revise("b.stp", hextag_samples::flange_b_step());
    served = Served::new(std::mem::replace(&mut served.folder, Folder::new()), &[]);
    served.undo();
    let undoable = served.part()["undoable"].clone();
    assert_eq!(list(&undoable).len(), 2);
    assert!(undoable[0].to_string().contains("PC002") && undoable[1].to_string().contains("PC003"));
    assert!(!served.folder.read("served/flange.tagged.qif").contains("PC007"));
    served.undo();
    served.undo();
    assert_eq!(served.bill(), first);
    assert_eq!(served.part()["events"], 8);
    // The note had PC006, and the revision gave out PC007.
    assert_eq!(served.edit(json!({ "kind": "add", "text": "CLEAN" }))["tag"], "PC008");
    served.ok("release", served.current(json!({ "revision": "A" })));
    assert_eq!(served.refusal_code("undo", served.current(json!({}))), "workbench/nothing-to-undo");
    let retire = json!({ "change": { "kind": "retire", "tags": ["PC008"] } });
    served.refused("edit", served.current(retire));
    served.edit(json!({ "kind": "retire", "tags": ["PC008"], "reason": "ECO 114" }));
}

#[test]
fn measurements_count_for_the_revision_that_stands() {
    let served = Served::flange();
    // Revision B tightens the bore, and adds PC006.
    served.measure("1", "PC002", "88.12");
    served.revise("b.stp", hextag_samples::flange_b_step());
    served.measure("2", "PC002", "88.05");
    served.measure("3", "PC006", "0.1");
    assert_eq!(served.counting(), [false, true, true]);
    served.undo();
    assert_eq!(served.counting(), [true, false, false]);
    served.measure("4", "PC002", "88.12");
    assert_eq!(served.counting(), [true, false, false, true]);
}

#[test]
fn a_note_stays_on_its_faces_through_a_revision_in_another_format() {
    let served = Served::flange();
    let (mounting, bore) = (served.faces(0, 0), served.faces(1, 0));
    served.edit(json!({ "kind": "add", "text": "NO PAINT", "faces": served.picked(&mounting) }));
    served.edit(json!({ "kind": "add", "text": "HONE", "faces": served.picked(&bore) }));
    assert_eq!([served.faces(5, 0), served.faces(6, 0)], [mounting.clone(), bore]);
    let export = json!({ "ledger": LEDGER, "format": "qif", "what": { "kind": "export" } });
    let tagged: String = served.fetch(&served.ok("document", export)).split_whitespace().collect();
    let note = tagged.split("<UserDefinedAttributeCharacteristicNominal").nth(1).unwrap();
    assert!(
        note.contains(&format!(r#"<EntityInternalIdsn="1"><Id>{}</Id>"#, mounting[0])),
        "{note}"
    );

    served.revise("flange.stp", hextag_samples::flange_step());
    assert!(served.faces(0, 0)[0].starts_with('#'));
    assert_eq!([served.faces(5, 0), served.faces(6, 0)], [served.faces(0, 0), served.faces(1, 0)]);
}

#[test]
fn a_note_whose_face_is_gone_lights_no_other_and_must_be_measured_again() {
    let served = Served::flange();
    // Each hole has two halves. One stands for both, and both are one hole.
    let mut holes: Vec<_> = (0..4).map(|hole| served.faces(3, hole)[0].clone()).collect();
    holes.push(served.faces(3, 0)[1].clone());
    served.edit(
        json!({ "kind": "add", "text": "DEBURR", "isEach": true, "faces": served.picked(&holes) }),
    );
    let note = || served.bill()["characteristics"][5].clone();
    // The first hole is at -45° on a circle of ⌀160, in a disc that is 18 thick.
    assert_eq!(
        note()["instances"][0]["features"],
        json!(["cylinder ⌀16 at (56.57, -56.57, 9) mm"])
    );
    assert_eq!(note()["requirement"], "4X DEBURR");
    served.measure("1", "PC006.2", "OK");
    served.measure("1", "PC006.3", "OK");

    // Revision B has no third hole.
    served.revise("b.stp", hextag_samples::flange_b_step());
    let expected = [served.faces(3, 0), served.faces(3, 1), Vec::new(), served.faces(3, 2)];
    assert_eq!([0, 1, 2, 3].map(|at| served.faces(5, at)), expected);
    assert_eq!(served.counting(), [true, false]);
    let warning_count = || list(&served.bill()["warnings"]).len();
    assert_eq!(warning_count(), 1);
    served.edit(
        json!({ "kind": "attach", "tag": "PC006.3", "faces": served.picked(&served.faces(1, 0)) }),
    );
    assert_eq!(warning_count(), 0);
}

#[test]
fn a_list_whose_import_was_undone_can_be_imported_again() {
    let served = Served::flange();
    let import = |size: &str| {
        let file = served.dropped("list.csv", format!("Balloon,Requirement\n20,{size} ±0.1"));
        served.edit(json!({ "kind": "import", "file": file, "mayChange": false }));
    };
    import("10");
    served.undo();
    assert_eq!(served.edit(json!({ "kind": "add", "text": "DEBURR" }))["tag"], "PC021");
    import("12");
    let bill = served.bill();
    assert_eq!((column(&bill, "tag")[5], column(&bill, "requirement")[5]), ("20", "12 ±0.1"));
}

#[test]
fn a_note_that_moves_to_another_face_must_be_measured_again() {
    let served = Served::flange();
    served.edit(json!({ "kind": "add", "text": "NO PAINT" }));
    served.measure("1", "PC006", "OK");
    let attach = |row| {
        served.edit(json!({ "kind": "attach", "tag": "PC006", "faces": served.picked(&served.faces(row, 0)) }))
    };
    attach(0);
    assert_eq!(served.counting(), [true]);
    attach(1);
    assert_eq!(served.counting(), [false]);
    let of_model =
        json!({ "change": { "kind": "attach", "tag": "PC001", "faces": served.picked(&[]) } });
    served.refused("edit", served.current(of_model));
}

#[test]
fn the_command_line_attaches_too() {
    let served = Served::flange();
    let added = served.run(&["add"], &["NO PAINT", "--face", &served.faces(0, 0)[0]]);
    // The mounting face is the top of a disc that is 18 thick.
    assert_eq!(added["instances"][0]["features"], json!(["plane at (0, 0, 18) mm"]));
    let error = |rest: &[&str]| {
        served.folder.error(&[&["add", "served/flange.hextag.json"], rest].concat())
    };
    assert!(error(&["A", "--face", "999999"]).contains("999999"));
    // Two instances need two faces.
    error(&["A", "--count", "2", "--face", &served.faces(0, 0)[0]]);
}

#[test]
fn what_is_restored_from_an_earlier_model_lights_nothing_of_this_one() {
    let served = Served::flange();
    served.revise("b.qif", hextag_samples::flange_b());
    served.revise("a.qif", hextag_samples::flange());
    served.edit(json!({ "kind": "restore", "tags": ["PC006"] }));
    assert_eq!((served.faces(5, 0), column(&served.bill(), "state")[5]), (Vec::new(), "draft"));
}

#[test]
fn a_tag_keeps_its_place_beside_its_annotation() {
    let served = Served::flange();
    let row = served.bill()["characteristics"][0].clone();
    let (uuid, id) = (&row["uuid"], &row["annotation_id"]);
    served.edit(json!({ "kind": "place", "uuid": uuid, "annotation_id": id, "label": [1, 2], "tag": [-30.00004, 4] }));
    let kept =
        json!([{ "uuid": uuid, "annotation_id": id, "label": [1.0, 2.0], "tag": [-30.0, 4.0] }]);
    assert_eq!(served.contents()["places"], kept);
    served.revise("flange.stp", hextag_samples::flange_step());
    let id = &served.bill()["characteristics"][0]["annotation_id"];
    let kept =
        json!([{ "uuid": uuid, "annotation_id": id, "label": [0.0, 0.0], "tag": [-30.0, 4.0] }]);
    assert_eq!(served.contents()["places"], kept);
}

#[test]
fn faces_that_were_clicked_on_another_revision_are_refused() {
    let served = Served::flange();
    let faces = served.picked(&served.faces(0, 0));
    served.revise("b.qif", hextag_samples::flange_b());
    let change = json!({ "change": { "kind": "add", "text": "NO PAINT", "faces": faces } });
    assert_eq!(served.refusal_code("edit", served.current(change)), "workbench/stale-faces");
}

#[test]
fn an_instance_of_an_undone_revision_is_retired() {
    let served = Served::empty();
    served
        .ok("take", json!({ "files": [served.dropped("flange.qif", hextag_samples::flange_b())] }));
    // Revision A has four holes, and B three.
    served.revise("a.qif", hextag_samples::flange());
    served.undo();
    let holes = &served.bill()["characteristics"][3];
    assert_eq!(
        (list(&holes["instances"]).len(), &holes["retired_instances"]),
        (3, &json!(["PC004.4"]))
    );
}

#[test]
fn a_requirement_keeps_its_link_until_that_is_emptied() {
    let served = Served::flange();
    for (link, kept) in
        [(json!("a.pdf"), json!("a.pdf")), (json!(null), json!("a.pdf")), (json!(""), json!(null))]
    {
        served.edit(json!({ "kind": "set", "tags": ["PC001"], "text": "<R1<", "replaced": ["requirement"], "links": [link] }));
        assert_eq!(
            served.bill()["characteristics"][0]["requirement_associations"][0]["link"],
            kept
        );
    }
}
