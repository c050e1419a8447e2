//! `hextag plan`. Expected values are worked out from the flange's dimensions.

mod documents;

use serde_json::Value;

use crate::results::{LEDGER, lines};
use crate::support::*;

pub use documents::covered;

const HEADINGS: &str = "Name,Class,Range,Resolution,Accuracy,Calibration due\n";
const CMM: &str = "Bridge,CMM,700 x 1000 x 600 mm,0.001 mm,0.003 mm,2030-06-30\n";
const CALIPER: &str = "Jaws,Caliper,0-150 mm,0.01 mm,0.1 mm,2030-06-30\n";
const RULES: &str = include_str!("../../../../examples/rules.qif");
const EQUIPMENT: &str = include_str!("../../../../examples/equipment.csv");

fn flange(designators: &[&str]) -> Folder {
    let folder = Folder::tagged(hextag_samples::flange());
    designators.iter().for_each(|designator| drop(folder.ok(&["set", LEDGER, designator])));
    folder
}

fn plan_with(folder: &Folder, devices: &[&str], flags: &[&str]) -> Value {
    folder.write("e.csv", HEADINGS.to_owned() + &devices.concat());
    let day = if flags.contains(&"--on") { &[][..] } else { &["--on", "2030-06-30"] };
    folder.done(&[&["plan", LEDGER, "--resources", "e.csv"], day, flags].concat())
}

fn step<'a>(plan: &'a Value, tag: &str) -> &'a Value {
    list(&plan["steps"]).iter().find(|step| step["tag"] == tag).unwrap()
}

fn refusals(plan: &Value, tag: &str) -> Vec<String> {
    lines(&step(plan, tag)["refused"], &["device", "reason"])
}

#[test]
fn datum_features_come_first_and_the_rest_by_device() {
    let folder = flange(&["<PC004> /HAND:100%/"]);
    let plan = plan_with(&folder, &[CALIPER, CMM], &[]);
    assert_eq!(texts(&plan["datums"], "letter"), ["A", "B"]);
    let holes = |operation, tag, device| {
        (1..=4).map(move |hole| format!("{operation} {tag}.{hole} null {device}"))
    };
    let datums = ["1 PC001 A Bridge", "1 PC002 B Bridge", "1 PC003 B Bridge"].map(String::from);
    let order: Vec<_> = datums
        .into_iter()
        .chain(holes(2, "PC004", "Jaws"))
        .chain(holes(3, "PC005", "Bridge"))
        .collect();
    assert_eq!(lines(&plan["steps"], &["operation", "tag", "datum", "device"]), order);
}

#[test]
fn the_alternative_is_used_when_no_device_is_accurate_enough() {
    let folder = flange(&["<PC002> /HAND:100%/ALT:CMM:LAS:5,0/", "<PC004> /HAND:100%/ALT:CMM/"]);
    let plan = plan_with(&folder, &[CALIPER, CMM], &["--lot-size", "50"]);
    // The holes' 0.4 mm is exactly 4 times the caliper's 0.1 mm, and the bore's 0.15 mm 1.5 times.
    let choices_for_tag = |plan: &Value, tag| {
        lines(&[step(plan, tag).clone()].into(), &["method", "device", "sample_size"]).concat()
    };
    assert_eq!(choices_for_tag(&plan, "PC004.1"), "HAND Jaws 50");
    assert_eq!(choices_for_tag(&plan, "PC002"), "CMM Bridge 5");
    assert_eq!(
        refusals(&plan, "PC002"),
        [
            "Jaws the tolerance of 0.15 mm is 1.5 times its error of 0.1 mm, but a ratio of 4:1 is required"
        ]
    );
    let stricter = plan_with(&folder, &[CALIPER, CMM], &["--lot-size", "50", "--ratio", "4.01"]);
    assert_eq!(choices_for_tag(&stricter, "PC004.1"), "CMM Bridge 50");
}

#[test]
fn an_unmeasurable_step_stays_in_the_plan_with_each_refusal() {
    let folder = flange(&[]);
    let small = "Small,CMM,100 x 100 x 100 mm,0.001 mm,0.003 mm,2035-01-01\n";
    let plan = plan_with(&folder, &[CMM, small, CALIPER], &["--on", "2030-07-01"]);
    assert_eq!((list(&plan["steps"]).len(), list(&plan["unmeasurable"]).len()), (11, 11));
    let reasons = refusals(&plan, "PC001");
    assert_eq!(reasons[0], "Bridge its calibration expired after 2030-06-30");
    assert!(
        reasons[1].ends_with("does not fit in its working volume of 100 × 100 × 100 mm"),
        "{}",
        reasons[1]
    );
    assert!(
        reasons[2].starts_with("Jaws its class, CALIPER, cannot be used for CMM"),
        "{}",
        reasons[2]
    );
    let run =
        folder.run(&["plan", LEDGER, "--resources", "e.csv", "--on", "2030-07-01", "-o", "p.qif"]);
    assert_eq!((run.code, covered(&folder.read("p.qif")).len()), (1, 11));
    assert!(run.out.contains("No device can measure <PC005.4>"), "{}", run.out);
}

#[test]
fn an_unknown_accuracy_or_calibration_is_reported_and_ranks_last() {
    let (folder, unspecified) = (flange(&[]), "Vague,CMM,700 x 700 x 700 mm,,,\n");
    let alone = plan_with(&folder, &[unspecified], &[]);
    let warnings = [
        "Vague is not known to be in calibration on 2030-06-30",
        "the accuracy of Vague is not known",
    ];
    assert_eq!(list(&step(&alone, "PC001")["doubts"]), warnings);
    assert!(folder.ok(&["plan", LEDGER, "--resources", "e.csv"]).err.contains(warnings[1]));
    assert_eq!(step(&plan_with(&folder, &[unspecified, CMM], &[]), "PC001")["device"], "Bridge");
}

#[test]
fn a_named_gage_is_never_substituted() {
    let folder = flange(&["<PC005> /GAGE:\"G-2\":100%/"]);
    let gauges = ["G-1,Gage,,,,2031-01-01\n", "G-2,Gage,,,,2031-01-01\n"];
    assert_eq!(step(&plan_with(&folder, &gauges, &[]), "PC005.1")["device"], "G-2");
    let plan = plan_with(&folder, &gauges[..1], &[]);
    assert_eq!(refusals(&plan, "PC005.1"), ["G-1 the verification plan names \"G-2\""]);
}

#[test]
fn the_context_and_the_lot_size_decide_the_sample() {
    let folder = flange(&["<PC001> /F:CMM:100%/P:CMM:AQL:GII,MD:2.5/", "<PC003> /NVMR/"]);
    let size = |flags: &[&str]| {
        step(&folder.json(&[&["plan", LEDGER], flags].concat()), "PC001")["sample_size"].as_u64()
    };
    // Z1.4: a lot of 500 at level II has letter H, whose sample is 50, or 20 if reduced.
    assert_eq!(size(&["--lot-size", "500"]), Some(50));
    assert_eq!(size(&["--lot-size", "500", "--inspection", "reduced"]), Some(20));
    assert_eq!(size(&["--lot-size", "3", "--context", "first-article"]), Some(3));
    assert_eq!(size(&[]), None);
    let plan = folder.json(&["plan", LEDGER]);
    assert_eq!(list(&plan["steps"]).len(), 10);
    assert_eq!(list(&plan["not_required"]), ["PC003"]);
}

#[test]
fn rules_choose_devices_and_points_from_the_real_shape() {
    let folder = flange(&[]);
    folder.write("r.qif", RULES);
    folder.write("e.csv", EQUIPMENT);
    let plan = folder.json(&[
        "plan",
        LEDGER,
        "--resources",
        "e.csv",
        "--rules",
        "r.qif",
        "--on",
        "2030-01-01",
    ]);
    let devices = ["PC001", "PC002", "PC004.1", "PC005.1"].map(|tag| &step(&plan, tag)["device"]);
    assert_eq!(devices, ["CMM-1", "BM-3", "CAL-7", "CMM-1"]);
    let reason = step(&plan, "PC005.1")["device_reason"].as_str().unwrap();
    assert!(reason.contains("position on a CMM"), "{reason}");
    // A hole is 16 mm across and 18 mm deep.
    let hole = &step(&plan, "PC005.1")["probing"][0];
    let share = |field: &str, exact: f64| (hole[field].as_f64().unwrap() / exact - 1.0).abs();
    assert!(share("area", std::f64::consts::PI * 16.0 * 18.0) < 0.01, "{hole}");
    assert!(share("length", 16f64.hypot(18.0)) < 0.01, "{hole}");
    assert_eq!(hole["points"], 10);
    assert_eq!(step(&plan, "PC003")["probing"][0]["points"], 21);
    let face = &step(&plan, "PC001")["probing"][0];
    assert_eq!(face["points"].as_f64().unwrap(), (face["area"].as_f64().unwrap() / 500.0).ceil());
    assert_eq!(texts(&face["algorithms"], "name"), ["MINMAX"]);
}

#[test]
fn proposals_are_used_and_can_be_set_but_leave_the_ledger_alone() {
    let folder = flange(&["<PC001> /CMM:100%/", "<PC004> >MN>", "<PC005> >CR:S>"]);
    let before = folder.read(LEDGER);
    let plan = plan_with(&folder, &[CMM, CALIPER], &["--propose", "--lot-size", "500"]);
    assert_eq!(folder.read(LEDGER), before);
    assert_eq!(texts(&plan["proposals"], "tag"), ["PC002", "PC003", "PC004", "PC005"]);
    let fields = ["tag", "method", "device", "sample_size"];
    let planned = lines(&plan["steps"], &fields);
    for line in ["PC002 CMM Bridge 50", "PC004.1 HAND Jaws 50", "PC005.1 CMM Bridge 500"] {
        assert!(planned.iter().any(|step_line| step_line == line), "{line}: {planned:?}");
    }
    let text = folder.ok(&["plan", LEDGER, "--propose"]).out;
    assert!(text.contains("hextag set m.hextag.json '<PC005> >CR:S> /CMM:100%/'"), "{text}");
    for designator in texts(&plan["proposals"], "designator") {
        folder.ok(&["set", LEDGER, designator]);
    }
    let after_setting = plan_with(&folder, &[CMM, CALIPER], &["--propose", "--lot-size", "500"]);
    assert_eq!(
        (lines(&after_setting["steps"], &fields), list(&after_setting["proposals"]).len()),
        (planned, 0)
    );
}

#[test]
fn bad_arguments_are_refused_and_no_input_is_replaced() {
    let folder = flange(&[]);
    folder.write("r.qif", RULES);
    let error = folder.error(&["plan", LEDGER, "-o", "p.txt"]);
    assert!(error.contains("[file/unknown-output-format]") && error.contains(".qif"), "{error}");
    assert!(folder.error(&["plan", LEDGER, "--ratio", "0"]).contains("1 or more"));
    for input in ["m.qif", "r.qif"] {
        assert!(
            folder.error(&["plan", LEDGER, "--rules", "r.qif", "-o", input]).contains("an input")
        );
    }
}

#[test]
fn a_device_must_resolve_the_tolerance_and_reach_both_limits() {
    // The bore is 88 to 88.15 mm.
    let devices = [
        "Coarse,Caliper,0-150 mm,0.1 mm,0.02 mm,2030-06-30\n",
        "Short,Bore micrometer,75-88 mm,0.001 mm,0.002 mm,2030-06-30\n",
    ];
    let refused = refusals(&plan_with(&flange(&["<PC002> /HAND:100%/"]), &devices, &[]), "PC002");
    assert!(
        refused[0].contains("1.5 times its resolution")
            && refused[1].contains("ends at 88 mm, but 88.15 mm is needed"),
        "{refused:?}"
    );
}

#[test]
fn no_method_or_named_device_overrides_a_rule_or_a_calibration() {
    let folder = flange(&["<PC005> /VISL:100%/"]);
    folder.write("r.qif", RULES);
    let plan = plan_with(
        &folder,
        &["Undated,Bore micrometer,75-100 mm,0.001 mm,0.004 mm,\n", CMM],
        &["--rules", "r.qif"],
    );
    assert_eq!(step(&plan, "PC002")["device"], "Bridge");
    assert_eq!(refusals(&plan, "PC005.1").len(), 2);

    let named = plan_with(
        &flange(&["<PC001> /HAND:\"Long\"/"]),
        &["Long,Caliper,0-300 mm,0.01 mm,0.02 mm,2030-06-30\n"],
        &[],
    );
    assert!(step(&named, "PC001").to_string().contains("the verification plan names Long, but"));
    let waived = flange(&["<PC003> /NVMR/", "<PC005> /NVMR/"]);
    assert_eq!(list(&plan_with(&waived, &[CMM], &[])["datums"]).len(), 0);
}
