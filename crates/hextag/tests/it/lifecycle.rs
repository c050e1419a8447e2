//! Releasing, adding, retiring and renumbering.

use std::collections::HashMap;
use std::process::Stdio;

use hextag_samples::{QifSketch, flange, flange_b_step, flange_step};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use crate::support::*;

impl Folder {
    /// Runs a command on the ledger.
    pub fn on_ledger(&self, command: &str, args: &[&str]) -> Run {
        self.run(&[&[command, "m.hextag.json"], args].concat())
    }

    pub fn edit(&self, command: &str, args: &[&str]) -> String {
        self.ok(&[&[command, "m.hextag.json"], args].concat()).out
    }

    /// Checks that the tagged file alone gives the ledger's bill.
    pub fn check_export(&self) {
        self.edit("export", &["-o", "out.qif"]);
        crate::tagged_qif::check_bookkeeping(&self.read("out.qif"));
        assert_eq!(lasting(&self.json(&["boc", "out.qif"])), lasting(&self.bill()));
    }
}

#[test]
fn release_waits_until_each_unread_annotation_is_added_or_dismissed() {
    let product =
        r#"<NoteSet n="2"><Note id="70"><Text/></Note><Note id="71"><Text/></Note></NoteSet>"#;
    let folder = Folder::tagged(
        QifSketch { product: product.into(), ..QifSketch::default() }
            .flatness(101, &[31], "")
            .to_qif(),
    );
    let error = folder.error(&["release", "m.hextag.json", "--revision", "A"]);
    assert!(
        error.contains("[ledger/unresolved-unread]") && error.contains(": 70, 71\n"),
        "{error}"
    );
    folder.edit("add", &["2X R0.5 MAX", "--for", "70"]);
    assert_eq!(folder.on_ledger("release", &["--revision", "A"]).code, 2);
    folder.edit("dismiss", &["71", "--reason", "a center line"]);
    folder.edit("release", &["--revision", "A"]);
    let bill = folder.json(&["boc", "m.hextag.json", "--strict"]);
    assert_eq!(column(&bill, "state"), ["released"; 2]);
    assert_eq!(texts(&bill["unread"], "settled"), ["added as <PC002>", "dismissed: a center line"]);
    assert_eq!((instances(&bill).len(), &instances(&bill)[2]["upper"]), (3, &json!("0.5")));
    folder.check_export();
}

#[test]
fn after_release_a_change_of_identity_needs_a_reason_and_is_logged() {
    let folder = Folder::tagged(flange());
    folder.edit("renumber", &["PC001", "PC010"]);
    folder.edit("release", &["--revision", "A"]);
    let uuid = column(&folder.bill(), "uuid")[0].to_owned();
    for args in [&["renumber", "PC002"][..], &["renumber", "PC002", "--uuid"], &["retire", "PC002"]]
    {
        assert!(folder.on_ledger(args[0], &args[1..]).err.contains("needs a reason"));
    }
    assert!(
        folder
            .on_ledger("renumber", &["PC002", "1", "--reason", "x"])
            .err
            .contains("never used again")
    );
    let run = folder
        .command(&["renumber", "m.hextag.json", "PC002", "--reason", "ECO 7"])
        .env("HEXTAG_USER", "qa")
        .output()
        .unwrap();
    assert!(run.status.success());
    folder.edit("renumber", &["PC011", "--uuid", "--reason", "copied"]);
    folder.edit("retire", &["PC004", "--reason", "ECO 8"]);
    for former in ["PC002", &uuid] {
        assert_eq!(folder.json(&["query", "m.hextag.json", former])["tag"], "PC011");
    }
    let log = folder.edit("log", &["PC011"]);
    assert!(
        log.lines().any(
            |line| line.contains("qa") && line.contains("renumbered <PC002> as <PC011>: ECO 7")
        ) && !log.contains("ECO 8"),
        "{log}"
    );
    assert_eq!(
        folder.edit("query", &["note"]),
        "PRODUCT CHARACTERISTICS ARE DENOTED BY <PC###>.\n\
         THERE ARE 4 PRODUCT CHARACTERISTICS, NUMBERED FROM PC003 TO PC011. NUMBERS NOT USED: PC004, PC006 TO PC009.\n"
    );
    folder.check_export();
    folder.revise(flange_step(), &[]);
    assert_eq!(
        column(&folder.bill(), "state"),
        ["released", "retired", "released", "released", "released"]
    );
    folder.edit("restore", &["PC004", "--reason", "ECO 9"]);
    assert_eq!(column(&folder.bill(), "state"), ["released"; 5]);
}

#[test]
fn what_is_added_has_its_instances_and_survives_revisions() {
    let folder = Folder::tagged(flange());
    folder.edit(
        "add",
        &[
            "Verify weld",
            "--document",
            "SS7A9944",
            "--clause",
            "5.1",
            "--count",
            "2",
            "--tag",
            "<PC903> >MJ>",
        ],
    );
    folder.edit(
        "add",
        &["--note", "2=DEBURR", "--note", "3=PASSIVATE", "--note", "5=MARK", "--tag", "PC811"],
    );
    folder.edit("add", &["MARK PART NUMBER", "--flag", "2"]);
    folder.edit("add", &["⌖ | ⌀0.2 Ⓜ | A"]);
    folder.edit("retire", &["PC811.3"]);
    let added = |folder: &Folder| {
        lasting(&folder.bill()["characteristics"]).as_array().unwrap()[5..9].to_vec()
    };
    let before = added(&folder);
    assert_eq!(
        placed(&folder.bill())[11..],
        ["PC811.2", "PC811.5", "PC903.1", "PC903.2", "PC904", "PC905"]
    );
    assert_eq!(
        [&before[1]["document"], &before[1]["clause"], &before[2]["clause"], &before[3]["kind"]],
        ["SS7A9944", "5.1", "flag note 2", "position"]
    );
    folder.check_export();
    for model in [folder.read("out.qif"), flange_b_step(), flange()] {
        folder.revise(model, &[]);
        assert_eq!(added(&folder), before);
    }
    folder.edit("restore", &["PC811.3"]);
    assert_eq!(instances(&folder.bill())[12]["requirement"], "PASSIVATE");
    folder.check_export();
    assert!(folder.on_ledger("add", &["X", "--tag", "811"]).err.contains("never used again"));
}

#[test]
fn concurrent_writers_lose_nothing_and_a_killed_one_leaves_an_intact_ledger() {
    let folder = Folder::tagged(flange());
    let start = |text: &str| {
        folder.command(&["add", "m.hextag.json", text]).stdout(Stdio::null()).spawn().unwrap()
    };
    let writers: Vec<_> = (0..8).map(|n| start(&format!("NOTE {n}"))).collect();
    assert!(writers.into_iter().all(|mut writer| writer.wait().unwrap().success()));
    assert_eq!(column(&folder.bill(), "tag").len(), 13);
    for pause in 0..20 {
        let (count, mut writer) = (column(&folder.bill(), "tag").len(), start("LATE"));
        std::thread::sleep(std::time::Duration::from_millis(pause));
        writer.kill().unwrap();
        writer.wait().unwrap();
        assert!((count..=count + 1).contains(&column(&folder.bill(), "tag").len()));
    }
}

/// A model with a circularity on each hole whose bit is set in `hole_mask`. The tolerance depends on
/// the hole, and the balloons count from `first_balloon`.
fn revision(hole_mask: u8, first_balloon: u8) -> String {
    let holes = (0..4).filter(|hole| hole_mask >> hole & 1 == 1).zip(u32::from(first_balloon)..);
    let add = |sketch: QifSketch, (hole, label): (u32, u32)| {
        sketch.add(
            "Circularity",
            101 + 2 * label,
            &format!("<ToleranceValue>0.{}</ToleranceValue>", hole + 1),
            &[41 + hole],
            &balloon(&label.to_string(), ""),
        )
    };
    holes.fold(QifSketch::default(), add).to_qif()
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    /// Each requirement here has a unique callout, so the callout identifies the characteristic.
    #[test]
    fn no_released_number_or_uuid_ever_names_another_characteristic(commands in prop::collection::vec((0..9u8, 1..16u8, 1..9u8), 14)) {
        let folder = Folder::tagged(revision(0b0111, 1));
        let mut released: HashMap<String, String> = HashMap::new();
        for (step, (command, a, b)) in commands.into_iter().enumerate() {
            let (first, second, text) = ((a % 8 + 1).to_string(), b.to_string(), format!("NOTE {step}"));
            let rows = folder.bill();
            let uuid = column(&rows, "uuid")[usize::from(b) % column(&rows, "uuid").len()];
            folder.write("next.qif", revision(a, b));
            folder.write("list.csv", format!("Balloon,Requirement\n{b},{text}\n"));
            let run = match command {
                0 | 1 => folder.on_ledger("revise", &["next.qif", "--undecided", "new", "--force"]),
                2 => folder.on_ledger("add", &[&text, "--tag", &second]),
                3 => folder.on_ledger("import", &["list.csv"]),
                4 => folder.on_ledger("retire", &[&first, "--reason", "r"]),
                5 => folder.on_ledger("restore", &[&first, "--reason", "r"]),
                6 => folder.on_ledger("renumber", &[&first, &second, "--reason", "r"]),
                7 => folder.on_ledger("renumber", &[&[first.as_str(), "--reason", "r", "--uuid"], &[uuid][..usize::from(a % 2)]].concat()),
                _ => folder.on_ledger("release", &["--revision", &text]),
            };
            prop_assert!(run.code == 0 || run.code == 2, "{}", run.err);
            if step == 0 {
                folder.edit("release", &["--revision", "A"]);
            }
            let mut named = HashMap::new();
            for row in list(&folder.bill()["characteristics"]) {
                let names = [&row["tag"], &row["uuid"]].into_iter().chain(list(&row["aliases"]));
                for name in names.map(|name| name.as_str().unwrap().trim_start_matches("PC").trim_start_matches('0').to_owned()) {
                    let callout = row["requirement"].as_str().unwrap().to_owned();
                    prop_assert!(named.insert(name.clone(), callout.clone()).is_none(), "{name} names two");
                    if row["released"].is_string() {
                        released.entry(name).or_insert(callout);
                    }
                }
            }
            for (name, callout) in &released {
                prop_assert_eq!(named.get(name), Some(callout));
            }
        }
    }
}

#[test]
fn the_log_says_when_the_user_is_unknown() {
    let folder = Folder::with_model(flange());
    let mut tag = folder.command(&["tag", "m.qif"]);
    tag.env("HEXTAG_USER", "").env_remove("USERNAME").env_remove("USER").output().unwrap();
    assert!(folder.edit("log", &[]).contains("unknown user"));
}

#[test]
fn a_merge_conflict_on_the_first_line_is_recognized() {
    let folder = Folder::tagged(flange());
    folder.write("m.hextag.json", "<<<<<<< HEAD\n".to_owned() + &folder.read("m.hextag.json"));
    assert!(folder.error(&["log", "m.hextag.json"]).contains("merge conflict"));
}
