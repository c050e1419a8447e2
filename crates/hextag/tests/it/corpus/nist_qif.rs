//! NIST's models in QIF against NIST's design key. Each difference is traced to the file.

use super::corpus;
use super::design_key::differences;
use crate::support::*;

struct Export {
    text: String,
    bill: serde_json::Value,
    differences: Vec<String>,
}

fn export(path: &str, case: &str) -> Export {
    let path = corpus().join("qif").join(path);
    let bill = Folder::new().json(&["boc", path.to_str().unwrap()]);
    assert!(
        texts(&bill["unread"], "reason")
            .iter()
            .all(|reason| reason.contains("the note has no text"))
    );
    let text = std::fs::read_to_string(path)
        .unwrap()
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace("> <", "><");
    Export { text, differences: differences(case, &bill), bill }
}

impl Export {
    fn count(&self, part: &str) -> usize {
        self.text.matches(part).count()
    }

    /// The units of the geometric tolerances, or of the lengths.
    fn units(&self, of_zones: bool) -> Vec<&str> {
        let selected_instances = instances(&self.bill)
            .into_iter()
            .filter(|instance| instance["zone"].is_null() != of_zones);
        let mut units: Vec<_> = selected_instances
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
fn ctc_01_is_as_designed() {
    let file = export("3.0/NISTmodels/nist_ctc_01_asme1_ap242.qif", "CTC 01");
    assert_eq!(file.differences, [""; 0]);
    assert_eq!([file.units(true), file.units(false)], [["mm"], ["mm"]]);
}

#[test]
#[ignore = "needs the corpus"]
fn ctc_03_is_as_designed_but_for_the_unit_of_its_zones() {
    let file = export("3.0/NISTmodels/nist_ctc_03_asme1_ap242.qif", "CTC 03");
    assert_eq!(file.differences, [""; 0]);
    // The design is in inches throughout, but the translator labeled the zones as millimeters.
    assert_eq!([file.units(true), file.units(false)], [["mm"], ["in"]]);
    assert_eq!(
        (
            file.count("<ToleranceValue linearUnit=\"mm\""),
            file.count("<ToleranceValue linearUnit=\"inch\"")
        ),
        (11, 0)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn ftc_06_differs_only_where_the_file_does() {
    let file = export("3.0/NISTmodels/nist_ftc_06_asme1_ap242.qif", "FTC 06");
    assert_eq!(
        file.differences,
        [
            "+ 4X position ⌀0.025 M | A B C",
            "- 2X 1.00 : 3.00 ⌲",
            "- surface_profile 0.05 | A B C",
            "- ⌳ 1.00 : 2.00"
        ]
    );
    assert_eq!([file.units(true), file.units(false)], [["in"], ["in"]]);
    // The file has this frame twice, for the holes and for their counterbores. The key lists it once.
    let frame = ">0.025</ToleranceValue><DatumReferenceFrameId>2348</DatumReferenceFrameId><MaterialCondition>MAXIMUM<";
    assert_eq!(file.count(frame), 2);
    // The two tapers and the general profile tolerance are only pictures in it, which the bill lists.
    assert_eq!(
        (file.count("TaperCharacteristic"), file.count("DefaultCharacteristicDefinitions")),
        (0, 0)
    );
    for picture in ["Text.1", "Text.2", "Geometrical Tolerance.1"] {
        assert!(texts(&file.bill["unread"], "name").contains(&picture));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ftc_08_differs_only_where_the_file_does() {
    let file = export("3.0/NISTmodels/nist_ftc_08_asme1_ap242-1.qif", "FTC 08");
    let expected = [
        &["+ 10X position ⌀0.02 | D B C", "+ 10X position ⌀0.04 M | D B C"][..],
        &["+ position ⌀0.02 | D B C"; 4],
        &["- position ⌀0.02 M | D B C"; 4],
        &["- surface_profile 0.06 | A B C"],
    ];
    assert_eq!(file.differences, expected.concat());
    assert_eq!([file.units(true), file.units(false)], [["in"], ["in"]]);
    // The file has a composite frame on the ten holes, which the key leaves out.
    assert_eq!(file.count(">0.04</ToleranceValue><DatumReferenceFrameId>4018</DatumReferenceFrameId><MaterialCondition>MAXIMUM<"), 1);
    // All five lower segments lost their modifier in translation.
    assert_eq!(file.count(">0.02</ToleranceValue><MaterialCondition>NONE<"), 5);
    // The design's fourth .06 profile is its general tolerance, which the file does not have.
    assert_eq!(
        (file.count(">0.06</ToleranceValue>"), file.count("DefaultCharacteristicDefinitions")),
        (3, 0)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_exports_from_catia_have_two_more_diameters() {
    for path in [
        "3.0/more/nist_ctc_01_asme1_ct5210_rd.QIF",
        "2.1/ModelBasedDefinition MBD/Nist Models/nist_ctc_01_asme1_ct5210_rd.QIF",
    ] {
        let file = export(path, "CTC 01");
        assert_eq!(file.differences, ["+ 34.8 to 35", "+ 34.9 to 35.1"]);
        // The key has seven.
        assert_eq!(file.count("<DiameterCharacteristicNominal "), 9);
    }
    // The QIF 2.0 export also has noise in its angle's tolerance, and has its unit only on the product.
    let file = export("2.0/nist_ctc_01_asme1_ct5210_rd.QIF", "CTC 01");
    assert_eq!(
        file.differences,
        ["+ 34.8 to 35", "+ 34.9 to 35.1", "+ 59.4999998 to 60.5000002", "- 59.5 to 60.5"]
    );
    assert_eq!(
        (file.count("0.500000214287122<"), file.count("FileUnits"), file.units(true)),
        (2, 0, vec!["mm"])
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_exports_from_creo_have_the_whole_design_and_more_dimensions() {
    // Creo exports every dimension that shapes the model, with its default tolerance.
    for (path, case, designed) in [
        ("nist_ctc_01_asme1_cr2040_rd.qif", "CTC 01", 8),
        ("nist_ctc_03_asme1_cr2040_rc.qif", "CTC 03", 9),
    ] {
        let file = export(&format!("3.0/more/{path}"), case);
        assert!(
            file.differences.iter().all(|line| line.starts_with('+') && !line.contains('|')),
            "{:?}",
            file.differences
        );
        assert_eq!(file.differences.len(), file.count("<Name>AE_DRIV") - designed);
    }
}
