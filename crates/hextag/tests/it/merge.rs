//! Merging two copies of a ledger.

use std::process::Command;

use hextag::{ImportOptions, MergeSummary, UnreadSelection};

use crate::support::*;
use crate::workshop::{LEDGER, Workshop};

/// The designator and callout of each active characteristic after the flange's own five.
fn additions(shop: &Workshop) -> Vec<String> {
    let bill = shop.bill();
    let active = list(&bill["characteristics"]).iter().skip(5).filter(|c| c["state"] != "retired");
    let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
    active.map(|c| format!("{} {}", text(&c["designator"]), text(&c["requirement"]))).collect()
}

fn set(shop: &Workshop, designator: &str) {
    shop.project.set_augmentations(LEDGER, designator, &Default::default()).unwrap();
}

fn import(shop: &Workshop, name: &str, rows: &str) {
    shop.folder.write(name, format!("Balloon,Requirement\n{rows}"));
    shop.project.import_table(LEDGER, name, &ImportOptions::default()).unwrap();
}

#[test]
fn a_number_that_both_gave_out_is_renumbered_with_its_uuid_and_results() {
    let shop = Workshop::new();
    let mut their_uuid = String::new();
    shop.merge(
        || {
            shop.add("Ø10 ±0.1");
            shop.measure("1", &[]);
        },
        || {
            shop.add("Ø20 ±0.1");
            their_uuid = column(&shop.bill(), "uuid")[5].to_owned();
            shop.measure("2", &[("PC006", "20.5")]);
        },
    );
    assert_eq!(additions(&shop), ["<PC006> ⌀10 ±0.1", "<PC007> ⌀20 ±0.1"]);
    assert_eq!(column(&shop.bill(), "uuid")[6], their_uuid);
    assert_eq!(shop.verdicts(), ["1 A pass", "2 A fail PC007"]);
    let history = shop.project.history(LEDGER, Some("PC006")).unwrap();
    assert_eq!(history.last().unwrap().description(), "added <PC006> ⌀10 ±0.1");

    // The old number now means the other requirement only.
    shop.add_values("2", &[("PC006", "10")], None);
    assert_eq!(shop.verdicts()[1], "2 A fail PC007");
}

#[test]
fn a_branch_that_goes_on_after_a_merge_can_be_merged_again_either_way() {
    for is_merged_side_ours in [true, false] {
        let shop = Workshop::new();
        shop.merge(|| shop.add("Ø10 ±0.1"), || shop.add("Ø20 ±0.1"));
        shop.copy(LEDGER, "merged");
        shop.copy("theirs", LEDGER);
        set(&shop, "<PC006> >CR:S>");
        shop.add("Ø30 ±0.1");
        if is_merged_side_ours {
            shop.copy(LEDGER, "other");
            shop.copy("merged", LEDGER);
        } else {
            shop.copy("merged", "other");
        }
        assert!(shop.project.merge("theirs", LEDGER, "other").unwrap().is_written);
        assert_eq!(
            additions(&shop),
            ["<PC006> ⌀10 ±0.1", "<PC007> >CR:S> ⌀20 ±0.1", "<PC008> ⌀30 ±0.1"]
        );
        // The tagging, four edits and two merges, each once.
        assert_eq!(shop.project.history(LEDGER, None).unwrap().len(), 7);
    }
}

#[test]
fn every_kind_of_edit_is_merged() {
    let shop = Workshop::new();
    shop.add("3X Ø5 ±0.1");
    let merged = shop.merge(
        || {
            set(&shop, "<PC001> >CR:S>");
            shop.project.renumber(LEDGER, "PC002", Some("PC020"), None).unwrap();
            shop.project.retire(LEDGER, "PC006.1", None).unwrap();
            import(&shop, "ours.csv", "30,7 ±0.1\n,R1 MAX\n");
        },
        || {
            set(&shop, "<PC001> /CMM/");
            shop.project
                .replace_uuid(LEDGER, "PC002", Some("0a1b2c3d-0000-4000-8000-000000000001"), None)
                .unwrap();
            shop.project.retire(LEDGER, "PC003", None).unwrap();
            shop.project.retire(LEDGER, "PC006.2", None).unwrap();
            import(&shop, "theirs.csv", "40,8 ±0.1\n,R2 MAX\n");
            let row = UnreadSelection::Ids(vec!["list-1".to_owned()]);
            shop.project.dismiss_unread(LEDGER, &row, "a tool radius").unwrap();
        },
    );
    assert!(merged.is_written, "{:?}", merged.conflicts);
    let bill = shop.bill();
    assert_eq!(
        column(&bill, "designator"),
        [
            "<PC001> >CR:S> /CMM/",
            "<PC003>",
            "<PC004>",
            "<PC005>",
            "<PC006>",
            "<PC020>",
            "<30>",
            "<40>"
        ]
    );
    assert_eq!(column(&bill, "state")[1], "retired");
    assert_eq!(texts(&bill["characteristics"][4]["instances"], "tag"), ["PC006.3"]);
    assert_eq!(column(&bill, "uuid")[5], "0a1b2c3d-0000-4000-8000-000000000001");
    assert_eq!(texts(&bill["unread"], "annotation_id"), ["list-1", "list-2"]);
    assert!(bill["unread"][0]["settled"].is_null() && bill["unread"][1]["settled"].is_string());
}

#[test]
fn a_revision_on_either_side_outdates_the_other_sides_values() {
    for is_ours_revised in [true, false] {
        let shop = Workshop::new();
        // A higher minimum size changes the bonus of PC003, and leaves its own limits as they are.
        let edit = |is_revised| {
            if is_revised {
                shop.revise("c.qif");
            } else {
                shop.project.renumber(LEDGER, "PC003", Some("PC030"), None).unwrap();
                shop.measure("1", &[]);
            }
        };
        shop.merge(|| edit(is_ours_revised), || edit(!is_ours_revised));
        assert_eq!(shop.verdicts(), ["1 A pass"]);
        shop.add_values("1", &[("PC002", "88.1")], None);
        let summary = shop.project.results_summary(LEDGER, &Default::default()).unwrap();
        assert_eq!(summary.parts[0].unmeasured_tags, ["PC030"]);
    }
}

#[test]
fn what_both_sides_took_from_one_model_becomes_one_characteristic() {
    let shop = Workshop::new();
    shop.merge(
        || {
            shop.add("Ø10 ±0.1");
            shop.revise("b.qif");
        },
        || {
            shop.revise("b.qif");
            shop.measure("1", &[("PC006", "9")]);
        },
    );
    assert_eq!(column(&shop.bill(), "tag")[5..], ["PC006", "PC007"]);
    shop.add_values("1", &[("PC006", "10")], None);
    assert_eq!(shop.verdicts(), ["1 B fail PC007"]);
}

#[test]
fn each_conflict_is_named_and_nothing_is_written() {
    type Edit = fn(&Workshop);
    let add_and_release: Edit = |shop| {
        shop.add("Ø10 ±0.1");
        shop.release("A");
    };
    let retire_bore: Edit = |shop| drop(shop.project.retire(LEDGER, "PC002", None).unwrap());
    let cases: [(Edit, Edit, &str); 7] = [
        (add_and_release, |shop| shop.add("Ø20 ±0.1"), "gave out <PC006>"),
        (add_and_release, |shop| shop.release("A"), "released revision A"),
        (|shop| shop.release("B"), |shop| shop.release("C"), "the part's revision"),
        (|shop| shop.revise("b.qif"), |shop| shop.revise("c.qif"), "different model"),
        (
            |shop| set(shop, "<PC001> >CR:S>"),
            |shop| set(shop, "<PC001> >MN>"),
            "criticality of <PC001>",
        ),
        (retire_bore, |shop| shop.revise("b.qif"), "retired <PC002>"),
        (retire_bore, |shop| shop.release("A"), "released <PC002>"),
    ];
    for (first, second, words) in cases {
        for (ours, theirs) in [(first, second), (second, first)] {
            let shop = Workshop::new();
            let MergeSummary { conflicts, .. } = shop.merge(|| ours(&shop), || theirs(&shop));
            let messages: Vec<_> =
                conflicts.iter().map(|conflict| conflict.message().to_string()).collect();
            assert!(
                matches!(&messages[..], [message] if message.contains(words)),
                "{words}: {messages:?}"
            );
            assert_eq!(shop.folder.read(LEDGER), shop.folder.read("ours"));
        }
    }
}

#[test]
fn a_ledger_that_was_made_again_is_not_merged() {
    let shop = Workshop::new();
    shop.folder.write("other", Workshop::new().folder.read(LEDGER));
    shop.copy(LEDGER, "base");
    let error = shop.project.merge("base", LEDGER, "other").unwrap_err();
    assert_eq!(error.diagnostic().code(), "ledger/no-common-base");
}

#[test]
fn git_uses_it_as_a_merge_driver() {
    if Command::new("git").arg("--version").output().is_err() {
        return;
    }
    let shop = Workshop::new();
    let driver = format!("merge.hextag.driver='{}' merge %O %A %B", env!("CARGO_BIN_EXE_hextag"));
    let git = |args: &[&str]| {
        let mut command = Command::new("git");
        command
            .current_dir(shop.folder.path("."))
            .env_remove("GIT_DIR")
            .env_remove("GIT_INDEX_FILE");
        for setting in
            [&driver, "user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"]
        {
            command.args(["-c", setting]);
        }
        command.args(args).output().unwrap().status.success()
    };
    let commit = || assert!(git(&["add", "."]) && git(&["commit", "-m", "Edit"]));
    shop.folder.write(".gitattributes", "*.hextag.json merge=hextag\n");
    assert!(git(&["init"]) && git(&["checkout", "-b", "ours"]));
    commit();
    for (branch, callout, designator) in
        [("theirs", "Ø20 ±0.1", "<PC001> >MN>"), ("ours", "Ø10 ±0.1", "<PC001> >CR:S>")]
    {
        assert!(git(&["checkout", "-B", branch, "ours"]));
        shop.add(callout);
        commit();
        assert!(git(&["checkout", "-b", &format!("{branch}-later")]));
        set(&shop, designator);
        commit();
    }
    assert!(git(&["merge", "--no-edit", "theirs"]));
    assert_eq!(additions(&shop), ["<PC006> ⌀10 ±0.1", "<PC007> ⌀20 ±0.1"]);
    let before_conflict = shop.bill();
    assert!(!git(&["merge", "--no-edit", "theirs-later"]));
    assert_eq!(shop.bill(), before_conflict);
    assert!(!shop.folder.files().iter().any(|name| name.starts_with(".merge_file")));
}
