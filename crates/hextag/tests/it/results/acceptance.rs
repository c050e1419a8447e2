//! Decision rules, doubtful requirements and waived verification, through the library.

use hextag::{
    Correction, DecisionRuleKind, DecisionRuleOptions, NewRequirement, PartSelection, PartVerdict,
    Project, ReportForm, ReportOptions,
};

use super::*;

struct Part {
    folder: Folder,
    project: Project,
}

impl Part {
    fn from_model(name: &str, model: String) -> Self {
        let folder = Folder::new();
        folder.write(name, model);
        let project = Project::in_folder(folder.path("")).unwrap();
        project.tag(name, &hextag::TagOptions::new()).unwrap();
        Self { folder, project }
    }

    fn flange() -> Self {
        Self::from_model("m.qif", hextag_samples::flange())
    }

    fn add_requirement(&self, text: &str) {
        self.project.add_requirement(LEDGER, &NewRequirement::new(text)).unwrap();
    }

    fn add_rows(&self, device: &str, rows: &str) {
        let name = format!("{}.csv", self.folder.files().len());
        self.folder.write(&name, format!("serial,tag,value\n{rows}"));
        let mut settings = hextag::ImportSettings::default();
        settings.device = Some(device.to_owned());
        self.project.add_results(LEDGER, &[name], &settings).unwrap();
    }

    /// Adds a part that is good, but for its bore of ⌀88 +0.15/0.
    fn add_part(&self, serial: &str, device: &str, bore: &str) {
        self.add_rows(device, &passing_rows(serial).replace("88.08", bore));
    }

    fn set_rule(&self, kind: DecisionRuleKind, uncertainties: &[&str]) -> Result<(), String> {
        let mut options = DecisionRuleOptions::new(kind);
        options.uncertainties = uncertainties.iter().map(ToString::to_string).collect();
        let change = self.project.set_decision_rule(LEDGER, &options);
        change.map(drop).map_err(|error| error.diagnostic().code().to_owned())
    }

    fn verdicts(&self) -> Vec<&'static str> {
        let summary = self.project.results_summary(LEDGER, &PartSelection::default()).unwrap();
        summary.parts.iter().map(|part| part.verdict.name()).collect()
    }

    /// The verdict of one tag on each part.
    fn verdicts_of(&self, tag: &str) -> Vec<&'static str> {
        let summary = self.project.results_summary(LEDGER, &PartSelection::default()).unwrap();
        let has_tag = |tags: &[String]| tags.iter().any(|other| other == tag);
        let verdict = |part: &hextag::PartSummary| match part {
            _ if has_tag(&part.failed_tags) => "fail",
            _ if has_tag(&part.undecided_tags) => "none",
            _ if has_tag(&part.unmeasured_tags) => "unmeasured",
            _ => "pass",
        };
        summary.parts.iter().map(verdict).collect()
    }

    fn report(&self, form: ReportForm, parts: PartSelection) -> String {
        let mut options = ReportOptions::new(form);
        options.parts = parts;
        self.project.write_report(LEDGER, "report.html", &options).unwrap();
        self.folder.read("report.html")
    }
}

#[test]
fn each_part_keeps_the_rule_that_it_was_added_under_and_each_form_prints_it() {
    let part = Part::flange();
    part.add_part("1", "CMM-1", "88.153");
    part.set_rule(DecisionRuleKind::Rounding, &[]).unwrap();
    part.add_part("2", "CMM-1", "88.153");
    part.set_rule(DecisionRuleKind::GuardBand, &["4 um"]).unwrap();
    part.add_part("3", "CMM-1", "88.153");
    assert_eq!(part.verdicts(), ["fail", "pass", "incomplete"]);

    let statements = ["Simple acceptance", "Rounding method of ASTM E29", "Guard band by ISO"];
    for &form in ReportForm::ALL {
        let report = part.report(form, PartSelection::serial("2"));
        let is_stated = statements.map(|statement| report.contains(statement));
        assert_eq!(is_stated, [false, true, false], "{form:?}");
    }
    let matrix = part.report(ReportForm::Matrix, PartSelection::default());
    assert!(matrix.contains("Serial number 3. Guard band by ISO"));
    assert!(
        part.report(ReportForm::Y1445, PartSelection::serial("3")).contains("88.004 to 88.146")
    );
}

#[test]
fn an_uncertainty_comes_from_the_tag_then_the_device_then_the_part() {
    let part = Part::flange();
    let equipment = "Name,Class,Serial,Accuracy,Calibration due\n\
        CMM-1,Bridge CMM,70412,2 + L/50 µm,2999-01-01\n\
        CAL-2,Dial caliper,18344,±0.001 mm,2020-01-01\n";
    part.folder.write("equipment.csv", equipment);
    let set_rule = |uncertainties: &[&str]| {
        let mut options = DecisionRuleOptions::new(DecisionRuleKind::GuardBand);
        options.uncertainties = uncertainties.iter().map(ToString::to_string).collect();
        options.equipment_file = Some("equipment.csv".into());
        part.project.set_decision_rule(LEDGER, &options).unwrap();
    };
    // At 88.15 mm the CMM has 2 + 88.15/50 = 3.763 µm, which is rounded up to 3.77 µm.
    set_rule(&[]);
    part.add_part("1", "cmm-1", "88.14623");
    part.add_part("2", "70412", "88.14624");
    part.add_part("3", "CAL-2", "88.08");
    set_rule(&["0.01 mm"]);
    part.add_part("4", "CMM-1", "88.145");
    part.add_part("5", "BM-3", "88.145");
    set_rule(&["0.01 mm", "PC002=0.001"]);
    part.add_part("6", "CMM-1", "88.149");
    assert_eq!(part.verdicts_of("PC002"), ["pass", "none", "none", "pass", "none", "pass"]);
}

#[test]
fn a_rule_that_cannot_be_applied_is_refused() {
    let part = Part::flange();
    for (kind, uncertainties, code) in [
        (DecisionRuleKind::GuardBand, &[][..], "decision-rule/uncertainty-needed"),
        (DecisionRuleKind::Rounding, &["0.01"], "request/conflicting-options"),
        (DecisionRuleKind::GuardBand, &["0.01 mm", "0.001 in"], "request/conflicting-options"),
        (DecisionRuleKind::GuardBand, &["0"], "request/invalid-value"),
        (DecisionRuleKind::GuardBand, &["-0.01"], "request/invalid-value"),
        (DecisionRuleKind::GuardBand, &["0,01"], "request/invalid-value"),
        (DecisionRuleKind::GuardBand, &["10%"], "request/invalid-value"),
        (DecisionRuleKind::GuardBand, &["PC002=0.1 deg"], "request/invalid-value"),
        (DecisionRuleKind::GuardBand, &["PC099=0.1"], "request/unknown-tag"),
    ] {
        assert_eq!(part.set_rule(kind, uncertainties), Err(code.to_owned()), "{uncertainties:?}");
    }
    assert_eq!(part.project.history(LEDGER, None).unwrap().len(), 1);
}

#[test]
fn the_rule_lasts_through_a_revision_and_needs_a_reason_after_a_release() {
    let part = Part::flange();
    part.set_rule(DecisionRuleKind::GuardBand, &["PC002=0.002 mm"]).unwrap();
    part.project.release(LEDGER, "A").unwrap();
    part.folder.write("b.qif", hextag_samples::flange_b());
    part.project.revise(LEDGER, "b.qif", &Default::default()).unwrap();
    assert_eq!(part.project.decision_rule(LEDGER).unwrap().uncertainties, ["PC002=0.002 mm"]);
    let refusal = part.set_rule(DecisionRuleKind::Simple, &[]);
    assert_eq!(refusal, Err("ledger/reason-required".to_owned()));

    let rule = part.folder.json(&["decision-rule", LEDGER, "rounding", "--reason", "PO 4471"]);
    assert_eq!(rule["rule"], "rounding");
    let history = part.project.history(LEDGER, None).unwrap();
    assert!(history.last().unwrap().description().contains("PO 4471"));
}

#[test]
fn confirming_a_doubtful_requirement_passes_the_values_that_are_stored() {
    let part = Part::flange();
    part.add_requirement("⏥ 900");
    part.add_rows("CMM-1", &(passing_rows("1") + "1,PC006,1.5\n"));
    part.project.replace_uuid(LEDGER, "PC006", None, None).unwrap();
    assert_eq!(part.verdicts_of("PC006"), ["none"]);
    let doubtful = part.project.open_bill(LEDGER).unwrap().doubtful_requirements();
    assert_eq!(doubtful[0].reason_code, "requirement/larger-than-part");
    assert!(part.project.correct(LEDGER, "PC006", &Correction::Confirm, " ").is_err());

    part.folder.ok(&["correct", LEDGER, "PC006", "--confirm", "--reason", "as on sheet 2"]);
    assert_eq!(part.verdicts(), [PartVerdict::Pass.name()]);
    assert!(part.report(ReportForm::As9102, PartSelection::default()).contains("as on sheet 2"));
}

#[test]
fn a_confirmation_does_not_cover_a_changed_requirement() {
    let part = Part::flange();
    let import = |flatness: &str| {
        part.folder.write("list.csv", format!("Balloon,Requirement\n6,⏥ {flatness}\n"));
        part.folder.ok(&["import", LEDGER, "list.csv", "--unit", "mm", "--update"]);
        part.project.open_bill(LEDGER).unwrap().doubtful_requirements().len()
    };
    assert_eq!(import("900"), 1);
    part.project.correct(LEDGER, "6", &Correction::Confirm, "as drawn").unwrap();
    assert_eq!(import("900"), 0);
    assert_eq!(import("950"), 1);
}

#[test]
fn a_stated_datum_boundary_allows_the_shift_that_its_clearance_gives() {
    // Datum B is a bore of at most 88.15, so a pin of ⌀87 lets the part shift by 1.15.
    let part = Part::flange();
    for datum in ["B Ⓜ [⌀87]", "B [⌀87]", "B [BSC]", "B Ⓜ ▷", "B ▷"] {
        part.add_requirement(&format!("⌖ | ⌀0.5 | A | {datum}"));
    }
    let tags = ["PC006", "PC007", "PC008", "PC009", "PC010"];
    let rows = tags.map(|tag| format!("1,{tag},1.65\n2,{tag},1.66\n"));
    part.add_rows("CMM-1", &rows.concat());
    assert_eq!(
        tags.map(|tag| part.verdicts_of(tag)),
        [["none", "fail"], ["none", "fail"], ["none", "none"], ["none", "none"], ["fail", "fail"]]
    );
}

#[test]
fn typed_frames_keep_what_lets_their_zone_move() {
    let part = Part::flange();
    let frames = ["0.4 OZ | A", "0.4 △ | A", "0.4 >< | A", "0.4 | A ><", "0.4 | A"];
    let tags = ["PC006", "PC007", "PC008", "PC009", "PC010"];
    for frame in frames {
        part.add_requirement(&format!("⌓ | {frame}"));
    }
    part.add_rows("CMM-1", &tags.map(|tag| format!("1,{tag},0.15 to 0.25\n")).concat());
    let verdicts = tags.map(|tag| part.verdicts_of(tag)[0]);
    assert_eq!(verdicts, ["pass", "pass", "none", "none", "fail"]);
}

#[test]
fn verification_is_waived_only_if_no_context_asks_for_it() {
    for (plans, is_waived) in [
        ("/NVMR/", true),
        ("/NVMR/ /ALT:CMM/", true),
        ("/F:NVMR/ /P:NVMR/", true),
        ("/CMM/ /ALT:NVMR/", false),
        ("/ALT:NVMR/", false),
        ("/P:NVMR/", false),
        ("/NVMR/ /F:CMM/", false),
    ] {
        let part = Part::flange();
        let designator = format!("<PC001> {plans}");
        part.project.set_augmentations(LEDGER, &designator, &Default::default()).unwrap();
        part.add_rows("CMM-1", &passing_rows("1").replace("1,PC001,0.05\n", ""));
        assert_eq!(part.verdicts() == ["pass"], is_waived, "{plans}");
        part.project.write_blank_sheet(LEDGER, "sheet.csv", &[]).unwrap();
        assert_eq!(part.folder.read("sheet.csv").contains("PC001"), !is_waived, "{plans}");
    }
}

#[test]
fn a_waived_requirement_is_on_the_report_and_can_still_fail() {
    let part = Part::flange();
    part.project.set_augmentations(LEDGER, "<PC001> /NVMR/", &Default::default()).unwrap();
    part.add_rows("CMM-1", &passing_rows("1").replace("1,PC001,0.05\n", ""));
    part.add_rows("CMM-1", &passing_rows("2").replace("PC001,0.05", "PC001,5"));
    assert_eq!(part.verdicts(), ["pass", "fail"]);
    assert!(part.report(ReportForm::Ppap, PartSelection::default()).contains("(NVMR)"));
}
