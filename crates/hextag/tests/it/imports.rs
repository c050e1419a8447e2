//! `import` of balloon lists, edited bills and requirement lists.

use hextag_samples::flange;
use serde_json::{Value, json};

use crate::revisions::outcomes;
use crate::support::*;

const BALLOON_LIST: &str =
    "Balloon;Requirement\n1;4X Ø16 +0,3/-0,1\n2;Ø10 H7\n3;M6x1-6H\n7;Paint it nicely\n";

fn folder_with_imported_list() -> Folder {
    let folder = Folder::new();
    folder.write("list.csv", BALLOON_LIST);
    folder.edit("import", &["list.csv", "--part-number", "2B7710"]);
    folder
}

#[test]
fn a_balloon_list_starts_a_ledger_for_a_part_with_only_a_drawing() {
    let folder = folder_with_imported_list();
    let bill = folder.bill();
    assert_eq!(column(&bill, "tag"), ["1", "2", "3", "7"]);
    assert_eq!(column(&bill, "kind"), ["diameter", "diameter", "thread", "note"]);
    assert_eq!(
        [&instances(&bill)[3]["lower"], &instances(&bill)[4]["upper"], &bill["part"]["number"]],
        ["15.9", "10.015", "2B7710"]
    );
    assert!(texts(&bill["warnings"], "message")[0].starts_with("list.csv, row 5"));
    folder.check_export();
    let ledger = folder.read("m.hextag.json");
    folder.edit("import", &["list.csv"]);
    assert_eq!(folder.read("m.hextag.json"), ledger);
}

#[test]
fn a_list_that_disagrees_with_the_ledger_changes_nothing() {
    let folder = folder_with_imported_list();
    let (ledger, bill_before) =
        (folder.read("m.hextag.json"), without(&folder.bill(), &["instances"]));
    folder.write("tighter.csv", BALLOON_LIST.replace("H7", "H6") + "8;R3 MAX\n");
    assert!(folder.on_ledger("import", &["tighter.csv"]).err.contains("tighter.csv:3"));
    folder.write("other.csv", BALLOON_LIST.replace("Ø10 H7", "flatness 0,1"));
    assert!(
        folder
            .on_ledger("import", &["other.csv", "--update"])
            .err
            .contains("never passes to another")
    );
    assert_eq!(folder.read("m.hextag.json"), ledger);
    assert!(folder.edit("import", &["tighter.csv", "--update"]).contains("(tightened)"));
    assert_eq!(column(&folder.bill(), "uuid")[..4], column(&bill_before, "uuid"));
}

#[test]
fn a_model_that_comes_later_takes_over_the_balloons_that_it_states() {
    let folder = folder_with_imported_list();
    let report = folder.revise(flange(), &[]);
    assert_eq!(
        outcomes(&report)[..5],
        ["1 unchanged", "2 unchanged", "3 unchanged", "7 unchanged", "PC008 added"]
    );
    assert_eq!(placed(&folder.bill())[0], "1.1 Hole 1");
}

#[test]
fn an_edited_bill_sets_augmentations_after_a_preview() {
    let folder = Folder::tagged(flange());
    folder.edit("set", &["<PC004> >MN>"]);
    folder.edit("boc", &["-o", "bill.xlsx"]);
    assert!(folder.on_ledger("import", &["bill.xlsx"]).err.contains("already has all of this"));
    folder.edit("boc", &["-o", "bill.csv"]);
    folder.write("edited.csv", folder.read("bill.csv").replacen(">MN>", "CR:S", 1));
    assert!(
        folder
            .edit("import", &["edited.csv", "--dry-run"])
            .contains("set <PC004> >CR:S> (was <PC004> >MN>)")
    );
    assert_eq!(column(&folder.bill(), "designator")[3], "<PC004> >MN>");
    folder.write("conflicting.csv", folder.read("edited.csv").replacen(">MN>", "MJ", 1));
    assert!(
        folder
            .on_ledger("import", &["conflicting.csv"])
            .err
            .contains("all the rows of a tag must agree")
    );
    folder.edit("import", &["edited.csv"]);
    assert_eq!(column(&folder.bill(), "designator")[3], "<PC004> >CR:S>");

    let other = Folder::tagged(flange());
    other.write("bill.csv", folder.read("bill.csv"));
    assert!(other.on_ledger("import", &["bill.csv"]).err.contains("saved from another ledger"));
}

#[test]
fn a_list_of_requirements_gives_links_and_shows_what_is_not_covered() {
    let folder = Folder::tagged(flange());
    folder.edit("set", &["<REQ-1< <PC001>"]);
    folder.write("needs.csv", "Requirement ID,Text,Link\nREQ-1,Seals,specs/a.pdf\nREQ-2,Fits the shaft,specs/b.pdf\nREQ-3,Is light,specs/c.pdf\n");
    folder.edit("import", &["needs.csv"]);
    folder.edit("set", &["<REQ-2< <PC002>"]);
    let links: Vec<_> = (0..2)
        .map(|row| {
            folder.bill()["characteristics"][row]["requirement_associations"][0]["link"].clone()
        })
        .collect();
    assert_eq!(links, ["specs/a.pdf", "specs/b.pdf"]);
    let run = folder.on_ledger("trace", &["--format", "json"]);
    let trace: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    let covered: Vec<_> =
        list(&trace["requirements"]).iter().map(|row| row["covered_by"].clone()).collect();
    assert_eq!((run.code, json!(covered)), (1, json!([["PC001"], ["PC002"], []])));
}

fn balloon_list(rows: &str) -> String {
    format!("Balloon,Requirement\n{rows}\n")
}

impl Folder {
    fn import(&self, name: &str, rows: &str, flags: &[&str]) -> Run {
        self.write(name, balloon_list(rows));
        self.on_ledger("import", &[&[name, "--unit", "mm"], flags].concat())
    }

    /// Each instance as `1a 6.7`.
    fn upper_limits(&self) -> Vec<String> {
        let limit = |row: &Value| format!("{} {}", row["tag"], row["upper"]).replace('"', "");
        instances(&self.bill()).into_iter().map(limit).collect()
    }
}

#[test]
fn a_change_in_any_facet_is_found_and_named() {
    let (folder, hole) = (Folder::new(), "1,Ø6.6 ±0.1 THRU ⌴ Ø11 ±0.2 ↧ 6 ±0.1");
    folder.import("a.csv", hole, &[]);
    let (before, deeper) = (folder.upper_limits(), hole.replace("↧ 6", "↧ 8"));
    let error = folder.import("b.csv", &deeper, &[]).err;
    assert!(error.contains("error[ledger/row-changed]") && error.contains("--update"), "{error}");
    folder.import("b.csv", &deeper, &["--update"]);
    assert_eq!(
        folder.upper_limits(),
        [&before[0], &before[1], &before[2].replace("6.1", "8.1")].map(String::clone)
    );

    let report = folder.import("c.csv", "1,Ø6.6 ±0.05 THRU ⌴ Ø11 ±0.1 ↧ 8 ±0.1", &["--update"]).out;
    for text in [report, folder.edit("log", &[])] {
        assert!(text.contains("6.5 to 6.7 mm → 6.55 to 6.65 mm"), "{text}");
        assert!(text.contains("⌀11") && text.contains("→ 10.9 to 11.1 mm"), "{text}");
    }
}

#[test]
fn rows_under_one_number_are_updated_each_by_its_own_balloon() {
    let folder = Folder::new();
    folder.import("a.csv", "7.1,10 ±0.1\n7.2,20 ±0.1\n7.3,30 ±0.1\nA-x,5 ±0.1", &[]);
    let label = folder.upper_limits().into_iter().find(|row| row.ends_with(" 5.1")).unwrap();
    let run = folder.import("b.csv", "7.2,21 ±0.1\n7.3,31 ±0.1\nA-x,5 ±0.2", &["--update"]);
    let mut limits = folder.upper_limits();
    limits.sort();
    assert_eq!(limits, ["7.2 21.1", "7.3 31.1", &label.replace(" 5.1", " 5.2")], "{}", run.err);
    assert_eq!(folder.import("c.csv", "7.2,21 ±0.1\n7.3,flatness 0.1", &["--update"]).code, 2);
}

#[test]
fn a_row_must_agree_with_the_model_in_every_facet() {
    let folder = Folder::tagged(flange());
    assert_eq!(folder.import("a.csv", "2,Ø88 +0.15/0", &[]).code, 0);
    assert_eq!(folder.import("a.csv", "2,Ø88 +0.15/0 ↧ 6 ±0.1", &["--update"]).code, 2);
}

#[test]
fn a_warning_names_its_facet_and_disappears_when_the_row_is_fixed() {
    let folder = Folder::new();
    folder.import("a.csv", "1,Ø6.6 THRU ⌴ Ø11", &[]);
    let bill = folder.bill();
    let warnings = texts(&bill["warnings"], "message");
    assert!(warnings[0].contains("⌀6.6") && warnings[1].contains("⌀11"), "{warnings:?}");
    folder.import("a.csv", "1,Ø6.6 ±0.1 THRU ⌴ Ø11 ±0.1", &["--update"]);
    assert_eq!(folder.bill()["warnings"], json!([]));
}

#[test]
fn a_requirement_with_no_balloon_is_unread_until_it_is_added_or_dismissed() {
    let folder = Folder::new();
    let run = folder.import("a.csv", "1,Ø8 ±0.2\n,Ø9 ±0.1\n2,", &[]);
    assert!(run.err.contains("list-1: a.csv: `Ø9 ±0.1` in B3 has no balloon"), "{}", run.err);
    assert!(run.err.contains("warning[table/no-requirement]: balloon 2 "));
    folder.import("b.csv", ",Ø9 ±0.1\n1,Ø8 ±0.2\n,Ø7 ±0.1", &[]);
    let names = || texts(&folder.bill()["unread"], "name").join(", ");
    assert_eq!(names(), "Ø9 ±0.1, Ø7 ±0.1");
    folder.edit("dismiss", &["list-2", "--reason", "a tooling hole"]);
    folder.revise(flange(), &["--force"]);
    folder.revise(folder.read("m.tagged.qif"), &[]);
    assert_eq!(names(), "Ø9 ±0.1, Ø7 ±0.1");
    let error = folder.error(&["release", "m.hextag.json", "--revision", "A"]);
    assert!(
        error.contains("[ledger/unresolved-unread]") && error.contains(": list-1\n"),
        "{error}"
    );
    folder.edit("add", &["Ø9 ±0.1", "--for", "list-1"]);
    folder.edit("release", &["--revision", "A"]);
}

#[test]
fn a_new_revision_of_a_list_names_the_balloons_that_it_lacks() {
    const WARNING: &str = "warning[import/balloons-missing]";
    let folder = Folder::new();
    folder.import("a.csv", "1,Ø8 ±0.2\n2,5 ±0.1", &["--revision", "A"]);
    let other = folder.import("paint.csv", "9,7 ±0.1", &["--document", "Paint"]);
    assert!(!other.err.contains(WARNING));
    let run = folder.import("b.csv", "1,Ø8 ±0.2", &["--update", "--revision", "B"]);
    assert!(run.err.contains(WARNING), "{}", run.err);
    assert!(run.err.contains("were kept: <2>\n") && run.err.contains("retire m.hextag.json 2"));
    let bill = folder.bill();
    assert_eq!(
        (&bill["part"]["revision"], column(&bill, "state")),
        (&json!("B"), vec!["draft"; 3])
    );
    assert!(folder.edit("log", &[]).contains("revision: A → B"));
    folder.edit("retire", &["2"]);
    folder.write("c.csv", "Revision: C\n".to_owned() + &balloon_list("1,Ø8 ±0.2"));
    assert!(!folder.on_ledger("import", &["c.csv", "--update"]).err.contains(WARNING));
    assert_eq!(folder.bill()["part"]["revision"], "C");
}

#[test]
fn a_limit_changed_in_a_bill_is_warned_of() {
    let folder = Folder::tagged(flange());
    for name in ["bill.csv", "bill.xlsx"] {
        folder.edit("boc", &["-o", name]);
        assert!(!folder.on_ledger("import", &[name]).err.contains("warning"));
    }
    folder.write("edited.csv", folder.read("bill.csv").replace(",88.15,", ",88.10,"));
    let run = folder.on_ledger("import", &["edited.csv"]);
    assert!(
        run.err.contains("warning[import/edited-limits-ignored]")
            && run.err.contains("<PC002> in row 3")
    );
}

#[test]
fn a_method_may_be_written_as_an_abbreviation() {
    let folder = Folder::new();
    folder.write("a.csv", "Balloon,Requirement,Method,Class\n1,8 ±0.2,CMM.,C.\n");
    assert!(folder.on_ledger("import", &["a.csv"]).err.contains("`C.` is not an MBC criticality"));
    assert!(column(&folder.bill(), "designator")[0].ends_with(" /CMM/"));
}

#[test]
fn a_reference_dimension_that_a_spreadsheet_made_negative_is_warned_of() {
    assert!(Folder::new().import("a.csv", "1,-12", &[]).err.contains("write `12 REF`"));
}

#[test]
fn a_settled_layout_is_remembered_for_lists_with_the_same_headings() {
    let folder = Folder::new();
    folder.write("a.csv", "Balloon,Nominal,Band\n1,8,0.2\n");
    let refused = folder.on_ledger("import", &["a.csv", "--dry-run"]);
    assert!(refused.out.contains("NOT SURE") && refused.err.contains("--column 'Band=ROLE'"));

    folder.edit("import", &["a.csv", "--column", "Band=plus-minus-tolerance"]);
    folder.write("b.csv", "Balloon,Nominal,Band\n2,9,0.1\n");
    folder.edit("import", &["b.csv"]);
    assert_eq!(column(&folder.bill(), "requirement"), ["8 ±0.2", "9 ±0.1"]);

    folder.write("c.csv", "Balloon,Band,Nominal\n3,0.1,9\n");
    assert!(folder.on_ledger("import", &["c.csv"]).err.contains("table/unsure-column"));
}

#[test]
fn a_numbered_requirement_of_another_module_replaces_none_unless_allowed() {
    let folder = folder_with_imported_list();
    for (file, text) in [("pump.reqif", "It pumps"), ("seal.reqif", "It seals")] {
        let object = format!(r#"<SPEC-OBJECT IDENTIFIER="o" LONG-NAME="1" DESC="{text}"/>"#);
        let content =
            format!("<REQ-IF-CONTENT><SPEC-OBJECTS>{object}</SPEC-OBJECTS></REQ-IF-CONTENT>");
        folder.write(file, format!("<REQ-IF><CORE-CONTENT>{content}</CORE-CONTENT></REQ-IF>"));
    }
    folder.edit("import", &["pump.reqif"]);
    assert!(folder.on_ledger("import", &["seal.reqif"]).err.contains("reqif/duplicate-id"));
    folder.edit("import", &["seal.reqif", "--update"]);
}
