//! Which size gives a tolerance at Ⓜ or Ⓛ its bonus. The expected zones are worked out by ISO 2692:
//! the stated zone, plus the size's departure from its limit of maximum or least material.

use hextag::MaterialSide::{self, External, Internal};
use hextag::{ExportOptions, ImportOptions, PartSelection, TagOptions};
use hextag_samples::QifSketch;

use crate::step;
use crate::support::*;
use crate::workshop::{LEDGER, Workshop};

const HOLE_LIST: &str = "Item,Requirement\n1,⌀6 +0.3/0\n2,⌖ ⌀0.1 Ⓜ A B\n";

impl Workshop {
    fn tie(&self, tag: &str, size_tag: &str, side: MaterialSide) {
        self.project.tie_to_size(LEDGER, tag, size_tag, Some(side), "under the size").unwrap();
    }

    fn tie_refusal(&self, tag: &str, size_tag: &str, side: Option<MaterialSide>) -> String {
        let before = self.folder.read(LEDGER);
        let error = self.project.tie_to_size(LEDGER, tag, size_tag, side, "why").unwrap_err();
        assert_eq!(self.folder.read(LEDGER), before);
        error.diagnostic().code().to_string()
    }

    /// The verdict of each current value of `tag`, with the zone that it was held to.
    fn zones(&self, tag: &str) -> Vec<String> {
        let mut zones = Vec::new();
        let visit = |value: hextag::Measurement| {
            if value.tag().is_some_and(|own_tag| own_tag.starts_with(tag)) && value.is_current() {
                let zone: f64 = value.upper_limit().unwrap().to_string().parse().unwrap();
                zones.push(format!("{} {zone}", value.verdict().name()));
            }
        };
        self.project.for_each_measurement(LEDGER, &PartSelection::default(), visit).unwrap();
        zones
    }

    fn ties(&self) -> Vec<String> {
        ties_in(&self.bill())
    }
}

/// Each tie, as `PC002.1 PC001.1`.
fn ties_in(bill: &serde_json::Value) -> Vec<String> {
    let mut ties = Vec::new();
    for instance in instances(bill) {
        for tie in list(&instance["size_ties"]) {
            let size = tie["size"].as_str().unwrap_or("nothing");
            ties.push(format!("{} {size}", instance["tag"].as_str().unwrap()));
        }
    }
    ties
}

fn tag_of(shop: &Workshop, callout: &str) -> String {
    let bill = shop.bill();
    let mut characteristics = list(&bill["characteristics"]).iter();
    let characteristic =
        characteristics.find(|c| c["requirement"].as_str().unwrap().contains(callout));
    characteristic.unwrap_or_else(|| panic!("{callout}"))["tag"].as_str().unwrap().to_owned()
}

/// A position of 0.5 Ⓜ on the ⌀8 hole `#31`, its ⌀14 counterbore `#50`, and the floor `#51` between them.
fn counterbored_hole(sizes: &[(&str, &str)]) -> Workshop {
    let mut records = step::face(50, "", "CYLINDRICAL_SURFACE(@,7.)", 10, &[10, 15], 'F')
        + &step::face(51, "", "PLANE(@)", 10, &[10], 'T')
        + "#60=SHAPE_ASPECT('','',#11,.T.);#61=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#60,#12,#3100);
           #62=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#60,#12,#5000);
           #63=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#60,#12,#5100);"
        + &step::tolerance(
            "POSITION",
            60,
            "GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#44))\
             GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.MAXIMUM_MATERIAL_REQUIREMENT.))",
        );
    for (offset, (entity, value)) in (20..).step_by(20).zip(sizes) {
        let mut size = step::sized(entity, value);
        for id in 100..=110 {
            size = size.replace(&format!("#{id}"), &format!("#{}", id + offset));
        }
        records += &size;
    }
    Workshop::with_model(&step::file(&records))
}

const HOLE_SIZE: (&str, &str) = ("DIMENSIONAL_SIZE(#31,'diameter')", "8.");
const COUNTERBORE_SIZE: (&str, &str) = ("DIMENSIONAL_SIZE(#50,'diameter')", "14.");
const DEPTH: (&str, &str) = ("DIMENSIONAL_LOCATION('linear distance','',#21,#51)", "10.");

#[test]
fn a_counterbored_hole_gets_its_bonus_from_its_diameter_and_not_from_its_depth() {
    let shop = counterbored_hole(&[HOLE_SIZE, DEPTH]);
    let [position, hole, depth] = ["⌖", "⌀8", "10"].map(|callout| tag_of(&shop, callout));
    for (serial, value) in [("1", "0.55"), ("2", "0.56")] {
        shop.add_values(serial, &[(&hole, "7.95"), (&depth, "10.1"), (&position, value)], None);
    }
    assert_eq!(shop.zones(&position), ["pass 0.55", "fail 0.55"]);
}

#[test]
fn of_a_hole_and_its_counterbore_the_smaller_bonus_counts_also_in_the_tagged_file() {
    let shop = counterbored_hole(&[HOLE_SIZE, COUNTERBORE_SIZE]);
    let afresh = Workshop::with_model(&shop.folder.read("a.tagged.qif"));
    for shop in [shop, afresh] {
        let [position, hole, counterbore] = ["⌖", "⌀8", "⌀14"].map(|text| tag_of(&shop, text));
        // The hole gives 0.15, and the counterbore 0.05.
        for (serial, value) in [("1", "0.55"), ("2", "0.6"), ("3", "0.66")] {
            let rows = [(&*hole, "8.05"), (&counterbore, "13.95"), (&position, value)];
            shop.add_values(serial, &rows, None);
        }
        shop.add_values("4", &[(&hole, "8.05"), (&position, "0.55")], None);
        let zones = shop.zones(&position);
        let verdicts: Vec<_> = zones.iter().map(|zone| &zone[..4]).collect();
        assert_eq!(verdicts, ["pass", "none", "fail", "none"]);
    }
}

#[test]
fn the_size_of_a_counterbore_alone_gives_its_hole_no_bonus() {
    let shop = counterbored_hole(&[COUNTERBORE_SIZE]);
    let [position, counterbore] = ["⌖", "⌀14"].map(|callout| tag_of(&shop, callout));
    shop.add_values("1", &[(&counterbore, "14.1"), (&position, "0.55")], None);
    assert_eq!(shop.zones(&position), ["none 0.5"]);
}

/// A position of ⌀0.2 Ⓜ that names the definition `size_id` as its size.
fn position_naming(sketch: QifSketch, features: &[u32], size_id: u32) -> Workshop {
    let zone = format!(
        "<ToleranceValue>0.2</ToleranceValue><DatumReferenceFrameId>21</DatumReferenceFrameId>\
         <MaterialCondition>MAXIMUM</MaterialCondition>\
         <SizeCharacteristicDefinitionId>{size_id}</SizeCharacteristicDefinitionId>\
         <ZoneShape><DiametricalZone/></ZoneShape>"
    );
    Workshop::with_model(&sketch.add("Position", 71, &zone, features, "").to_qif())
}

#[test]
fn qif_names_the_size_that_is_on_no_feature() {
    let shop = position_naming(QifSketch::default().diameter(61, &[], ""), &[41], 60);
    let [position, size] = ["⌖", "⌀8"].map(|callout| tag_of(&shop, callout));
    assert_eq!(shop.ties(), [format!("{position} {size}")]);
    shop.add_values("1", &[(&size, "8"), (&position, "0.3")], None);
    shop.add_values("2", &[(&size, "7.95"), (&position, "0.3")], None);
    assert_eq!(shop.zones(&position), ["pass 0.3", "fail 0.25"]);
}

#[test]
fn qif_cannot_name_the_size_of_another_hole_or_something_that_is_no_size() {
    let sketch = || QifSketch::default().diameter(61, &[42], "").flatness(63, &[31], "");
    for size_id in [60, 62, 999] {
        let shop = position_naming(sketch(), &[41], size_id);
        assert_eq!(shop.ties(), [""; 0]);
        assert_eq!(texts(&shop.bill()["warnings"], "code"), ["ledger/unusable-size"]);
    }
}

#[test]
fn the_bonus_of_a_tie_follows_the_side_and_the_material_condition() {
    let list =
        "Item,Requirement\n1,⌀6 +0.3/0\n2,⌖ ⌀0.1 Ⓜ A\n3,⌖ ⌀0.1 Ⓜ A\n4,⌖ ⌀0.1 Ⓛ A\n5,⌖ ⌀0.1 Ⓛ A\n";
    let shop = Workshop::with_list(list);
    for (tag, side) in [("2", Internal), ("3", External), ("4", Internal), ("5", External)] {
        shop.tie(tag, "1", side);
    }
    let rows = [("1", "6.05"), ("2", "0.2"), ("3", "0.2"), ("4", "0.2"), ("5", "0.2")];
    shop.add_values("1", &rows, None);
    let zones = ["2", "3", "4", "5"].map(|tag| shop.zones(tag).concat());
    assert_eq!(zones, ["fail 0.15", "pass 0.35", "pass 0.35", "fail 0.15"]);
}

#[test]
fn a_tie_pairs_the_instances_of_a_pattern_one_to_one() {
    let shop = Workshop::with_list("Item,Requirement\n1,2X ⌀6 +0.3/0\n2,2X ⌖ ⌀0.1 Ⓜ A\n");
    shop.tie("2", "1", Internal);
    assert_eq!(shop.ties(), ["2.1 1.1", "2.2 1.2"]);
    let rows = [("1.1", "6.2"), ("1.2", "6.02"), ("2.1", "0.25"), ("2.2", "0.25")];
    shop.add_values("1", &rows, None);
    assert_eq!(shop.zones("2"), ["pass 0.3", "fail 0.12"]);
}

#[test]
fn one_frame_for_a_pattern_never_gets_the_bonus_of_its_largest_hole() {
    let shop = Workshop::with_list("Item,Requirement\n1,2X ⌀6 +0.3/0\n2,⌖ ⌀0.1 Ⓜ A\n");
    shop.tie("2", "1", Internal);
    for (serial, value) in [("1", "0.12"), ("2", "0.25")] {
        shop.add_values(serial, &[("1.1", "6.2"), ("1.2", "6.02"), ("2", value)], None);
    }
    assert_eq!(shop.verdicts(), ["1  pass", "2  incomplete"]);

    shop.folder.write("list.csv", "Item,Requirement\n1,3X ⌀6 +0.3/0\n2,⌖ ⌀0.1 Ⓜ A\n");
    let mut options = ImportOptions::default();
    options.allows_update = true;
    shop.project.import_table(LEDGER, "list.csv", &options).unwrap();
    shop.add_values("3", &[("1.1", "6.2"), ("1.2", "6.2"), ("1.3", "6.02"), ("2", "0.25")], None);
    assert_eq!(shop.verdicts()[2], "3  incomplete");
}

#[test]
fn a_tie_that_makes_no_sense_is_refused() {
    let shop = Workshop::with_list(
        "Item,Requirement\n1,⌀6 +0.3/0\n2,⌖ ⌀0.1 Ⓜ A\n3,⌖ ⌀0.1 A B Ⓜ\n4,↧ 5 ±0.1\n5,R3 ±0.1\n\
         6,(⌀6)\n7,3X ⌖ ⌀0.1 Ⓜ A\n8,2X ⌀6 ±0.1\n9,⌀6 g6\n10,30° ±1°\n",
    );
    for (tag, size_tag, side, code) in [
        ("3", "1", Some(Internal), "no-bonus"),
        ("1", "2", Some(Internal), "no-bonus"),
        ("2", "2", Some(Internal), "unusable-size"),
        ("2", "4", Some(Internal), "unusable-size"),
        ("2", "5", Some(Internal), "unusable-size"),
        ("2", "6", Some(Internal), "unusable-size"),
        ("2", "10", Some(Internal), "unusable-size"),
        ("7", "8", Some(Internal), "size-count-differs"),
        ("7", "1", Some(Internal), "size-count-differs"),
        ("2", "9", Some(Internal), "wrong-material-side"),
        ("2", "1", None, "wrong-material-side"),
    ] {
        assert_eq!(
            shop.tie_refusal(tag, size_tag, side),
            format!("ledger/{code}"),
            "{tag} {size_tag}"
        );
    }
    assert!(shop.project.tie_to_size(LEDGER, "2", "1", Some(Internal), " ").is_err());
    assert!(shop.project.untie_from_size(LEDGER, "2", "why").is_err());

    let flange = Workshop::new();
    assert_eq!(flange.tie_refusal("PC005", "PC004", Some(External)), "ledger/wrong-material-side");
    assert_eq!(flange.tie_refusal("PC003", "PC004.1", Some(Internal)), "ledger/unusable-size");
}

#[test]
fn a_tie_and_its_removal_apply_to_the_values_that_are_stored_already() {
    for is_released in [false, true] {
        let shop = Workshop::with_list(HOLE_LIST);
        if is_released {
            shop.release("A");
        }
        shop.add_values("1", &[("1", "6.2"), ("2", "0.25")], None);
        shop.add_values("2", &[("1", "6.1"), ("2", "0.25")], None);
        assert_eq!(shop.zones("2"), ["none 0.1", "none 0.1"]);
        let untied = shop.folder.read(LEDGER);

        shop.tie("2", "1", Internal);
        assert_eq!(shop.zones("2"), ["pass 0.3", "fail 0.2"]);
        let report = shop.report("1");
        assert!(report.contains("Bonus from 1 (internal)") && report.contains("under the size"));
        let log = shop.project.history(LEDGER, Some("2")).unwrap();
        let description = "tied <2> to the size <1> (internal): under the size";
        assert!(log.iter().any(|event| event.description() == description));

        shop.add_values("3", &[("1", "6.2"), ("2", "0.25")], None);
        let tied = shop.folder.read(LEDGER);
        shop.project.untie_from_size(LEDGER, "2", "another hole").unwrap();
        assert_eq!(shop.zones("2"), ["none 0.1"; 3]);
        shop.undo_to(&tied);
        assert_eq!(shop.zones("2"), ["pass 0.3", "fail 0.2", "pass 0.3"]);
        shop.undo_to(&untied);
        assert_eq!(shop.zones("2"), ["none 0.1"; 3]);
    }
}

#[test]
fn a_tie_follows_its_size_to_a_new_tag_and_through_a_merge() {
    let shop = Workshop::with_list(HOLE_LIST);
    let renumber = || drop(shop.project.renumber(LEDGER, "1", Some("7"), None).unwrap());
    shop.merge(renumber, || shop.tie("2", "1", Internal));
    assert_eq!(shop.ties(), ["2 7"]);
    shop.project.replace_uuid(LEDGER, "7", None, Some("a copy has it too")).unwrap();
    assert_eq!(shop.ties(), ["2 7"]);
    shop.add_values("1", &[("7", "6.2"), ("2", "0.25")], None);
    assert_eq!(shop.zones("2"), ["pass 0.3"]);
}

#[test]
fn a_corrected_size_gives_its_new_bonus_also_through_the_tagged_file() {
    let shop = Workshop::new();
    shop.tie("PC005", "PC004", Internal);
    for (tag, text) in [("PC004", "⌀16 +0.3/-0.1"), ("PC005", "⌖ ⌀0.1 Ⓜ A B")] {
        let correction = hextag::Correction::Requirement(hextag::CorrectedRequirement::new(text));
        shop.project.correct(LEDGER, tag, &correction, "as drawn").unwrap();
    }
    shop.project.export(LEDGER, "out.qif", &ExportOptions::default()).unwrap();
    let afresh = Workshop::with_model(&shop.folder.read("out.qif"));
    assert_eq!(afresh.ties(), shop.ties());
    for shop in [shop, afresh] {
        shop.add_values("1", &[("PC004.1", "16.1"), ("PC005.1", "0.25")], None);
        assert_eq!(shop.zones("PC005"), ["pass 0.3"]);
    }
}

#[test]
fn a_retired_size_gives_no_bonus() {
    let shop = Workshop::with_list(HOLE_LIST);
    shop.tie("2", "1", Internal);
    shop.project.retire(LEDGER, "1", Some("a mistake")).unwrap();
    assert_eq!(shop.ties(), ["2 nothing"]);
    shop.add_values("1", &[("2", "0.25")], None);
    assert_eq!(shop.zones("2"), ["none 0.1"]);
}

#[test]
fn a_new_list_keeps_the_tie_and_gives_it_the_new_limits() {
    let shop = Workshop::with_list(HOLE_LIST);
    shop.tie("2", "1", Internal);
    shop.folder.write("list.csv", HOLE_LIST.replace("+0.3/0", "+0.3/+0.1"));
    let mut options = ImportOptions::default();
    options.allows_update = true;
    shop.project.import_table(LEDGER, "list.csv", &options).unwrap();
    shop.add_values("1", &[("1", "6.2"), ("2", "0.25")], None);
    assert_eq!(shop.zones("2"), ["fail 0.2"]);
}

#[test]
fn a_tie_survives_a_revision_and_the_tagged_file() {
    let shop = Workshop::new();
    shop.add("⌀6 +0.3/0");
    shop.add("⌖ ⌀0.1 Ⓜ A B");
    shop.tie("PC007", "PC006", Internal);
    shop.tie("PC003", "PC002", Internal);
    shop.revise("b.qif");
    assert_eq!(shop.ties(), ["PC003 PC002", "PC007 PC006"]);

    shop.project.export(LEDGER, "out.qif", &ExportOptions::default()).unwrap();
    let tagged = shop.folder.read("out.qif");
    crate::tagged_qif::check_bookkeeping(&tagged);
    let afresh = Workshop::in_folder(Folder::new());
    afresh.folder.write("a.qif", &tagged);
    afresh.project.tag("a.qif", &TagOptions::new()).unwrap();
    let size_ties = |shop: &Workshop| -> Vec<_> {
        instances(&shop.bill()).iter().map(|instance| instance["size_ties"].clone()).collect()
    };
    assert_eq!(size_ties(&afresh), size_ties(&shop));
}

#[test]
fn the_command_line_ties_and_unties() {
    let shop = Workshop::with_list(HOLE_LIST);
    let correct =
        |flags: &[&'static str]| [&["correct", LEDGER, "2", "--reason", "r"], flags].concat();
    assert!(shop.folder.error(&correct(&["--size", "1"])).contains("--internal"));
    let output = shop.folder.ok(&correct(&["--size", "1", "--external"])).out;
    assert!(output.starts_with("tied <2> to the size <1> (external): r\n"), "{output}");
    assert!(shop.folder.ok(&["boc", LEDGER]).out.contains("bonus from 1 (external)"));
    assert_eq!(
        ties_in(
            &serde_json::json!({ "characteristics": [shop.folder.json(&correct(&["--no-size"]))] })
        ),
        [""; 0]
    );
}
