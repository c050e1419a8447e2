//! NIST's models in STEP against NIST's design key, and against their QIF.
//! Each difference is traced to the file.

use serde_json::Value;

use super::corpus;
use super::design_key::differences;
use crate::support::*;

struct Export {
    /// The file's text, with all whitespace removed.
    text: String,
    bill: Value,
}

fn export(path: &str) -> Export {
    let path = corpus().join(path);
    let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).split_whitespace().collect();
    Export { text, bill: Folder::new().json(&["boc", path.to_str().unwrap()]) }
}

fn newer(name: &str) -> Export {
    export(&format!("step/nist/nist_{name}.stp"))
}

fn older(name: &str) -> Export {
    export(&format!("step/nist-older/nist_{name}.stp"))
}

impl Export {
    fn count(&self, part: &str) -> usize {
        self.text.matches(part).count()
    }

    fn record(&self, id: &str) -> &str {
        self.text.split_once(&format!(";{id}=")).unwrap().1.split(';').next().unwrap()
    }

    /// The records of the characteristics whose callouts have `part` in them.
    fn records_of(&self, part: &str) -> Vec<&str> {
        let rows =
            column(&self.bill, "requirement").into_iter().zip(column(&self.bill, "annotation_id"));
        rows.filter(|(callout, _)| callout.contains(part))
            .map(|(_, id)| self.record(id.split('.').next().unwrap()))
            .collect()
    }

    fn units(&self) -> Vec<&str> {
        let mut units: Vec<_> = instances(&self.bill)
            .into_iter()
            .filter_map(|instance| instance["unit"].as_str())
            .filter(|unit| *unit != "deg")
            .collect();
        units.sort_unstable();
        units.dedup();
        units
    }
}

#[test]
#[ignore = "needs the corpus"]
fn six_exports_are_as_designed() {
    for (file, case, unit) in [
        (older("ctc_01_asme1_ap242"), "CTC 01", "mm"),
        (newer("ctc_01_asme1_ap242-e1"), "CTC 01", "mm"),
        (older("ctc_02_asme1_ap242-1"), "CTC 02", "mm"),
        (newer("ctc_02_asme1_ap242-e2"), "CTC 02", "mm"),
        (newer("ctc_03_asme1_ap242-e2"), "CTC 03", "in"),
        (newer("ftc_11_asme1_ap242-e2"), "FTC 11", "mm"),
    ] {
        assert_eq!((differences(case, &file.bill), file.units()), (vec![], vec![unit]), "{case}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_older_ctc_02_has_its_counts_only_with_its_pictures() {
    let [old, new] = [older("ctc_02_asme1_ap242-1"), newer("ctc_02_asme1_ap242-e2")].map(|file| {
        let rows = list(&file.bill["characteristics"]).iter();
        let mut repeated: Vec<_> = rows
            .filter(|row| row["kind"] == "diameter" || row["kind"] == "position")
            .map(|row| list(&row["instances"]).len())
            .collect();
        repeated.retain(|&count| count > 1);
        repeated
    });
    assert_eq!((old, new), (vec![2; 4], vec![2; 4]));
}

#[test]
#[ignore = "needs the corpus"]
fn ctc_05_calls_its_coaxiality_a_concentricity() {
    let file = newer("ctc_05_asme1_ap242-e1");
    assert_eq!(
        differences("CTC 05", &file.bill),
        ["+ concentricity ⌀0.03 | A", "- coaxiality ⌀0.03 | A"]
    );
    assert_eq!(
        (file.count("CONCENTRICITY_TOLERANCE("), file.count("COAXIALITY"), file.units()),
        (1, 0, vec!["in"])
    );
}

#[test]
#[ignore = "needs the corpus"]
fn ftc_06_differs_only_where_the_files_do() {
    let (old, new) = (older("ftc_06_asme1_ap242"), newer("ftc_06_asme1_ap242-e2"));
    let [twice, taper, general, slope] = [
        "+ 4X position ⌀0.025 M | A B C",
        "- 2X 1.00 : 3.00 ⌲",
        "- surface_profile 0.05 | A B C",
        "- ⌳ 1.00 : 2.00",
    ];
    assert_eq!(differences("FTC 06", &old.bill), [twice, taper, general, slope]);
    assert_eq!(differences("FTC 06", &new.bill), [twice, taper, slope]);
    // The files have this frame for the holes and again for their counterbores. The key lists it once.
    for file in [&old, &new] {
        let frames = file.records_of("4X ⌖ | ⌀.025 Ⓜ | A | B | C");
        assert!(frames.len() == 2 && frames[0] != frames[1] && file.units() == ["in"]);
    }
    // The tapers are only pictures in the older file, as is its general tolerance, and only words in the newer.
    for picture in ["Text.1", "Text.2", "Geometrical Tolerance.1"] {
        assert!(texts(&old.bill["unread"], "name").contains(&picture));
    }
    for words in ["1.00 : 3.00 ⌲", "⌳1.00 : 2.00"] {
        assert!(new.records_of(words)[0].starts_with("PROPERTY_DEFINITION('semantictext'"));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ftc_08_differs_only_where_the_file_does() {
    let file = older("ftc_08_asme1_ap242-1");
    assert_eq!(
        differences("FTC 08", &file.bill),
        ["+ 10X position ⌀0.02 M | D B C", "+ 10X position ⌀0.04 M | D B C"]
    );
    // The file has a composite frame on the ten holes, which the key leaves out.
    assert!(file.records_of("10X ⌖").iter().all(|record| record.contains("POSITION_TOLERANCE(")));
    // Its general tolerance is only words in its notes.
    assert!(file.records_of("UNLESS OTHERWISE SPECIFIED")[0].starts_with("PROPERTY_DEFINITION("));
    assert_eq!(file.units(), ["in"]);
}

#[test]
#[ignore = "needs the corpus"]
fn ftc_10_differs_only_where_the_file_does() {
    let file = newer("ftc_10_asme1_ap242-e2");
    let found_differences = differences("FTC 10", &file.bill);
    let (more, fewer): (Vec<_>, Vec<_>) =
        found_differences.iter().partition(|line| line.starts_with('+'));
    assert_eq!(fewer, ["- 5.48 to 5.52", "- straightness 0.1 |"]);
    // The file and the drawing have ±0.08 and 0.2. The file has two more, the radii, only as words.
    assert_eq!((file.count("MEASURE(0.02)"), file.count("MEASURE(0.08)")), (0, 2));
    let magnitude = file.records_of("⏤")[0].split(',').nth(2).unwrap();
    assert!(file.record(magnitude).contains("MEASURE(0.2)"));
    assert_eq!(
        (file.count("'4XR0.15MAX'"), file.count("'4XR0.2'"), file.count("'radius'")),
        (1, 1, 0)
    );
    // The key lists 18 dimensions and 38 frames. The rest of the file's are its own, and each is in the bill once.
    let in_file = file.count("=DIMENSIONAL_SIZE(")
        + file.count("=DIMENSIONAL_LOCATION(")
        + file.count("GEOMETRIC_TOLERANCE('")
        + ["FLATNESS", "CYLINDRICITY", "PERPENDICULARITY", "SYMMETRY"]
            .iter()
            .map(|kind| file.count(&format!("={kind}_TOLERANCE(")))
            .sum::<usize>();
    assert_eq!((more.len(), in_file), (14, 18 + 38 - fewer.len() - 2 + more.len()));
    assert_eq!(file.units(), ["mm"]);
}

/// What each dimension and frame asks for, ignoring decimal places and instance counts.
fn requirements(bill: &Value) -> Vec<String> {
    let describe = |characteristic: &Value| {
        let first = &characteristic["instances"][0];
        let numbers = ["nominal", "lower", "upper", "tolerance"].map(|field| {
            first[field].as_str().map(|text| (text.parse::<f64>().unwrap() * 1e7).round() / 1e7)
        });
        let modifiers =
            list(&first["modifiers"]).iter().map(|code| code.as_str().unwrap()).collect::<Vec<_>>();
        format!(
            "{} {} {} {numbers:?} {modifiers:?} {}",
            first["kind"], first["unit"], first["zone"], first["datums"]
        )
    };
    let mut descriptions: Vec<_> = list(&bill["characteristics"])
        .iter()
        .filter(|c| c["kind"] != "note")
        // The QIF files have lost the notes, and the general profile in them.
        .filter(|c| !c["requirement"].as_str().unwrap().contains("UNLESS OTHERWISE"))
        .map(describe)
        .collect();
    descriptions.sort();
    descriptions
}

#[test]
#[ignore = "needs the corpus"]
fn step_and_qif_give_the_same_requirements() {
    let qif = |name: &str| export(&format!("qif/3.0/NISTmodels/nist_{name}.qif"));
    for name in ["ctc_01_asme1_ap242", "ftc_06_asme1_ap242"] {
        assert_eq!(requirements(&older(name).bill), requirements(&qif(name).bill), "{name}");
    }
    assert_eq!(
        requirements(&newer("ctc_01_asme1_ap242-e1").bill),
        requirements(&qif("ctc_01_asme1_ap242").bill)
    );

    // The QIF of ftc_08 has lost the modifier of its five lower segments, which the STEP and the design have.
    let (step, qif) = (older("ftc_08_asme1_ap242-1"), qif("ftc_08_asme1_ap242-1"));
    assert_eq!(qif.count(">0.02</ToleranceValue><MaterialCondition>NONE<"), 5);
    let mut restored: Vec<_> = requirements(&qif.bill)
        .iter()
        .map(|row| row.replace("Some(0.02)] [] [\"D\",\"B\"", "Some(0.02)] [\"M\"] [\"D\",\"B\""))
        .collect();
    restored.sort();
    assert_eq!(requirements(&step.bill), restored);
}
