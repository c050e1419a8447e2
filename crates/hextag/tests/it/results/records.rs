//! Overrules, replaced failures, the history of results, and a store's bond with its ledger.

use std::fs;

use hextag::{
    AddedResults, Error, ImportSettings, NewRequirement, PartSelection, PartVerdict, Project,
    ReportForm, ReportOptions, ResultsSummary, TagOptions,
};

use super::*;

const STORE: &str = "m.results.db";

/// The flange, used through the library.
struct Flange {
    folder: Folder,
    project: Project,
}

impl Flange {
    fn new() -> Self {
        let folder = Folder::with_model(hextag_samples::flange());
        let project = Project::in_folder(folder.path(".")).unwrap();
        project.tag("m.qif", &TagOptions::new()).unwrap();
        Self { folder, project }
    }

    /// The flange with the passing part 1, from `good.csv`.
    fn with_good_part() -> Self {
        let flange = Self::new();
        flange.add("good.csv", &format!("serial,tag,value\n{}", passing_rows("1"))).unwrap();
        flange
    }

    fn add(&self, name: &str, content: &str) -> Result<AddedResults, Error> {
        self.folder.write(name, content);
        self.project.add_results(LEDGER, &[name], &ImportSettings::default())
    }

    fn summary(&self) -> Result<ResultsSummary, Error> {
        self.project.results_summary(LEDGER, &PartSelection::default())
    }

    fn verdicts(&self) -> Vec<PartVerdict> {
        self.summary().unwrap().parts.iter().map(|part| part.verdict).collect()
    }

    fn overrule(&self, tags: &[&str], reason: &str) -> Result<(), Error> {
        let tags: Vec<_> = tags.iter().map(|&tag| tag.to_owned()).collect();
        self.project.overrule(LEDGER, &PartSelection::serial("1"), &tags, reason)
    }

    fn report(&self, form: ReportForm) -> String {
        let mut options = ReportOptions::new(form);
        options.parts = PartSelection::serial("1");
        self.project.write_report(LEDGER, "report.html", &options).unwrap();
        self.folder.read("report.html")
    }

    fn log(&self, tag: Option<&str>) -> Vec<String> {
        let events = self.project.history(LEDGER, tag).unwrap();
        events.iter().skip(1).map(|event| event.description()).collect()
    }
}

fn code_of<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().diagnostic().code().to_owned()
}

#[test]
fn an_overrule_passes_a_part_is_on_every_form_and_covers_no_later_file() {
    let flange = Flange::with_good_part();
    let added = flange.add("cmm.csv", "serial,tag,value,status\n1,PC002,88.05,NOK\n1,Paint,,NOK\n");
    let part = added.unwrap().summary.parts.remove(0);
    assert_eq!((part.holds.len(), part.held_tags), (1, vec!["PC002".to_owned()]));
    assert_eq!(part.undecided_reasons[0].code(), "verdict/failed-by-file");

    flange.overrule(&["PC002"], "old limits in the program").unwrap();
    assert_eq!(flange.verdicts(), [PartVerdict::Incomplete]);
    flange.overrule(&[], "painted later").unwrap();
    assert_eq!(flange.verdicts(), [PartVerdict::Pass]);
    for &form in ReportForm::ALL {
        let report = flange.report(form);
        assert!(report.contains("old limits in the program"), "{form:?}");
        assert!(report.contains("painted later"), "{form:?}");
    }

    flange.add("later.csv", "serial,tag,value,status\n1,PC002,88.06,NOK\n").unwrap();
    assert_eq!(flange.verdicts(), [PartVerdict::Incomplete]);
}

#[test]
fn an_overrule_that_would_change_nothing_is_refused_whole() {
    let flange = Flange::with_good_part();
    // The bore is 88 to 88.15, and the flatness at most 0.12.
    flange.add("cmm.csv", "serial,tag,value,status\n1,PC002,88.4,NOK\n1,PC001,0.1,NOK\n").unwrap();
    for (tags, cause) in [
        (&["PC001", "PC002"][..], "outside the ledger's limits"),
        (&["PC003"], "passes already"),
        (&[], "has no hold"),
    ] {
        let error = flange.overrule(tags, "why not").unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert_eq!(code_of(flange.overrule(&["PC001"], " ")), "request/reason-needed");
    assert!(flange.project.overrules(LEDGER).unwrap().is_empty());
}

#[test]
fn a_removed_failure_cannot_come_back_under_an_overrule_that_was_made_without_it() {
    let flange = Flange::with_good_part();
    flange.add("paint.csv", "serial,tag,value\n1,Paint,NOK\n").unwrap();
    flange.add("air.csv", "serial,tag,value\n1,Air,20.1\n").unwrap();
    flange.project.undo_results(LEDGER, &["paint.csv"]).unwrap();
    flange.overrule(&[], "a temperature").unwrap();
    let restored = flange.project.restore_results(LEDGER, &["paint.csv"]);
    assert_eq!(code_of(restored), "results/not-restorable");
}

#[test]
fn a_replaced_failure_asks_for_a_reason_and_each_value_keeps_its_inspector() {
    let flange = Flange::new();
    let headings = "serial,tag,value,operator,date\n";
    let rows = passing_rows("1").replace("88.08", "88.4").replace('\n', ",Ana,2026-03-02\n");
    flange.add("first.csv", &format!("{headings}{rows}2,PC001,0.1,Ana,2026-03-03\n")).unwrap();
    let added =
        flange.add("again.csv", &format!("{headings}1,PC002,88.1,Ben,2026-04-09\n")).unwrap();
    assert_eq!(added.summary.parts[0].verdict, PartVerdict::Pass);
    assert_eq!(added.summary.warnings[0].code(), "results/failure-replaced");
    let report = flange.report(ReportForm::As9102);
    for text in
        ["(FAIL, Ana, 2026-03-02; no reason was given", "by Ben on 2026-04-09", "2026-03-02, Ana"]
    {
        assert!(report.contains(text), "{text}");
    }

    flange.project.set_replacement_reason(LEDGER, "again.csv", "honed").unwrap();
    assert!(flange.summary().unwrap().warnings.is_empty());
    assert!(flange.report(ReportForm::Ppap).contains("reason for replacing it: honed"));

    // The flatness of part 1 was measured in March, whenever its bore was measured again.
    let march = flange.folder.done(&["stats", LEDGER, "--to", "2026-03-31"]);
    assert_eq!(lines(&march["instances"], &["tag", "n"])[0], "PC001 2");
}

#[test]
fn the_log_has_the_edits_of_ledger_and_results_in_one_order() {
    let flange = Flange::with_good_part();
    let (project, part) = (&flange.project, PartSelection::serial("1"));
    project.add_requirement(LEDGER, &NewRequirement::new("DEBURR")).unwrap();
    flange.add("bench.csv", "serial,tag,value\n1,Burrs,OK\n1,Air,20.1\n").unwrap();
    let mapped = project.map_names(LEDGER, &[("Burrs", Some("PC006")), ("Air", Some("Ignore"))]);
    assert_eq!(mapped.unwrap().unmatched_count, 0);
    assert_eq!(flange.verdicts(), [PartVerdict::Pass]);
    project.exclude_from_statistics(LEDGER, &part, &["PC001".into()], "setup").unwrap();
    project.undo_results(LEDGER, &["good.csv"]).unwrap();
    assert_eq!(flange.verdicts(), [PartVerdict::Incomplete]);
    project.restore_results(LEDGER, &["1"]).unwrap();
    assert_eq!(flange.verdicts(), [PartVerdict::Pass]);
    assert_eq!(
        flange.log(None),
        [
            "added 11 measurements from good.csv (import 1)",
            "added <PC006> DEBURR",
            "added 2 measurements from bench.csv (import 2)",
            "marked the name Air to be ignored, and 1 more change",
            "excluded <PC001> of serial number 1 from statistics: setup",
            "removed 11 measurements from good.csv (import 1)",
            "restored 11 measurements from good.csv (import 1)",
        ]
    );
    assert_eq!(
        flange.log(Some("PC006")),
        ["added <PC006> DEBURR", "mapped the name Burrs to <PC006>"]
    );
}

#[test]
fn a_hold_gives_status_1_and_an_ignored_name_does_not() {
    let flange = Flange::with_good_part();
    flange.project.map_names(LEDGER, &[("Air", Some("ignore"))]).unwrap();
    let add = |content: &str| {
        flange.folder.write("more.csv", content);
        flange.folder.run(&["results", "add", LEDGER, "more.csv"])
    };
    assert_eq!(add("serial,tag,value\n1,Air,20.1\n").code, 0);
    let run = add("serial,tag,value,status\n1,PC002,88.05,NOK\n");
    assert!(run.code == 1 && run.err.contains("hextag results overrule"), "{}", run.err);
}

#[test]
fn a_ledger_that_was_made_again_is_refused_until_its_results_are_bound() {
    let flange = Flange::with_good_part();
    flange.add("cmm.csv", "serial,tag,value,status\n1,PC001,0.1,NOK\n").unwrap();
    flange.overrule(&["PC001"], "old limits").unwrap();
    fs::remove_file(flange.folder.path(LEDGER)).unwrap();
    // The bore's lower limit goes from 88 to 88.05, and the bonus of PC003 rests on it.
    let model = hextag_samples::flange().replacen("<MinValue>0<", "<MinValue>0.05<", 1);
    flange.folder.write("m.qif", model);
    let tagged = flange.project.tag("m.qif", &TagOptions::new()).unwrap();
    assert_eq!(tagged.warnings()[0].code(), "results/store-of-other-ledger");
    let added = flange.add("new.csv", "serial,tag,value\n1,PC001,0.5\n");
    assert_eq!(code_of(added), "results/store-of-other-ledger");

    assert_eq!(flange.project.bind_results(LEDGER).unwrap().instance_count, 9);
    let part = flange.summary().unwrap().parts.remove(0);
    assert_eq!(
        (part.passed_count, part.unmeasured_tags),
        (9, vec!["PC002".into(), "PC003".into()])
    );
}

#[test]
fn a_ledger_that_was_put_back_judges_by_its_own_limits_and_loses_no_failure() {
    let flange = Flange::with_good_part();
    let saved_ledger = flange.folder.read(LEDGER);
    let add_requirement = |text| flange.project.add_requirement(LEDGER, &NewRequirement::new(text));
    add_requirement("Ø10 ±0.1").unwrap();
    flange.add("a.csv", "serial,tag,value\n1,PC006,10.3\n").unwrap();
    flange.folder.write(LEDGER, saved_ledger);
    assert_eq!(flange.verdicts(), [PartVerdict::Incomplete]);
    assert_eq!(flange.summary().unwrap().warnings[0].code(), "results/ledger-put-back");

    add_requirement("Ø20 ±0.1").unwrap();
    let added = flange.add("b.csv", "serial,tag,value\n2,PC006,10.05\n").unwrap();
    assert_eq!(added.summary.parts[0].failed_tags, ["PC006"]);
}

#[test]
fn a_renamed_ledger_finds_its_store_but_a_copy_does_not_take_it() {
    let Flange { folder, project } = Flange::with_good_part();
    let part_count = || {
        let summary = project.results_summary("new.hextag.json", &PartSelection::default());
        summary.map(|summary| summary.parts.len())
    };
    folder.write("new.hextag.json", folder.read(LEDGER));
    assert_eq!(part_count().unwrap(), 0);
    fs::remove_file(folder.path(LEDGER)).unwrap();
    assert_eq!(code_of(part_count()), "results/store-left-behind");
    project.bind_results("new.hextag.json").unwrap();
    assert_eq!(part_count().unwrap(), 1);
}

#[test]
fn a_store_that_was_cut_short_is_refused_and_left_alone() {
    let flange = Flange::with_good_part();
    let store = fs::read(flange.folder.path(STORE)).unwrap();
    for length in [0, store.len() / 2, store.len() - 4096, store.len() - 100] {
        flange.folder.write(STORE, &store[..length]);
        let added = flange.add("new.csv", "serial,tag,value\n2,PC001,0.1\n");
        assert_eq!(code_of(added), "results/store-damaged", "{length}");
        assert!(fs::read(flange.folder.path(STORE)).unwrap() == store[..length]);
    }
}

#[test]
fn results_are_refused_only_if_part_number_and_content_are_both_another_parts() {
    let flange = Flange::new();
    let file = |number: &str, rows: [&str; 2]| {
        format!("serial,part number,tag,value\n1,{number},{}\n1,{number},{}\n", rows[0], rows[1])
    };
    let other_names = file("9Z9999", ["Slot,5.1", "Tab,2.2"]);
    let other_sizes = file("9Z9999", ["PC002,12.5", "PC001,0.01"]);
    for content in [&other_names, &other_sizes] {
        assert_eq!(code_of(flange.add("a.csv", content)), "results/other-part");
        assert!(!flange.folder.path(STORE).exists());
    }
    let mut settings = ImportSettings::default();
    settings.allows_other_part = true;
    flange.project.add_results(LEDGER, &["a.csv"], &settings).unwrap();
    flange.add("b.csv", &file("9Z9999", ["PC002,88.4", "Tab,2.2"])).unwrap();
    flange.add("c.csv", &file("1A-3456", ["Slot,5.1", "Tab,2.2"])).unwrap();
}

#[test]
fn no_output_replaces_a_file_that_was_ever_added() {
    let flange = Flange::with_good_part();
    let Flange { folder, project } = &flange;
    project.undo_results(LEDGER, &["good.csv"]).unwrap();
    folder.write("elsewhere/moved.csv", folder.read("good.csv"));
    folder.write("good.csv", "edited since");
    let bill = project.open_bill("m.qif").unwrap();
    for path in ["good.csv", "elsewhere/../good.csv", "elsewhere/moved.csv"] {
        assert_eq!(code_of(bill.save(path)), "file/would-overwrite", "{path}");
    }
    folder.write("other.csv", "an earlier output");
    bill.save("other.csv").unwrap();
}

#[test]
fn status_2_means_that_nothing_was_written() {
    let Flange { folder, .. } = Flange::new();
    folder.write("b.qif", hextag_samples::flange_b());
    let files = folder.files();
    folder.error(&["results", "add", LEDGER, "missing.csv"]);
    folder.error(&["results", "map", LEDGER, "Bore=PC099"]);
    assert_eq!(folder.files(), files);

    let ledger = folder.read(LEDGER);
    let run = folder.run(&["revise", LEDGER, "b.qif", "-o", "missing/changes.csv"]);
    assert_eq!((run.code, folder.read(LEDGER) == ledger), (1, false), "{}", run.err);
}
