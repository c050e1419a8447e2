//! Features are called, and requirements are located, so that a person can find them.

use hextag::{ImportOptions, ReviseOptions};
use hextag_samples::QifSketch;
use serde_json::Value;

use crate::step;
use crate::support::*;
use crate::workshop::{LEDGER, Workshop};

/// The plate, without the names of its faces.
fn unnamed_plate(records: &str) -> String {
    let mut text = step::file(records);
    for name in ["Top", "Bottom", "Hole 1", "Hole 2", "Hole 3", "Hole 4"] {
        text = text.replace(&format!("'{name}'"), "''");
    }
    text
}

fn labels(bill: &Value) -> Vec<&str> {
    let labels = instances(bill).into_iter().flat_map(|instance| list(&instance["feature_labels"]));
    labels.map(|label| label.as_str().unwrap()).collect()
}

fn locations(bill: &Value) -> Vec<&str> {
    let instances = instances(bill).into_iter();
    instances.map(|instance| instance["reference_location"].as_str().unwrap_or("")).collect()
}

fn two_holes() -> String {
    step::group(60, "COMPOSITE_GROUP", "", &[31, 33]) + &step::diameter(60)
}

#[test]
fn a_feature_is_called_by_its_kind_and_size_and_if_need_be_by_its_place() {
    let bill = |records: &str| Workshop::with_model(&unnamed_plate(records)).bill();
    let one_hole = bill(&step::diameter(31));
    assert_eq!(labels(&one_hole), ["Hole ⌀8"]);
    assert_eq!(placed(&one_hole), ["PC001 Hole #3100"]);
    assert_eq!(labels(&bill(&two_holes())), ["Hole ⌀8 at X10 Y0", "Hole ⌀8 at X30 Y0"]);
    assert_eq!(labels(&bill(&step::tolerance("FLATNESS", 20, ""))), ["Plane at Z10"]);
}

#[test]
fn a_part_with_limits_in_inches_has_labels_in_inches() {
    let values =
        step::measure(110, "nominal value", "0.315", 3) + &step::plus_minus("-0.002", "0.002", 3);
    let records = step::group(60, "COMPOSITE_GROUP", "", &[31, 33])
        + &step::dimension("DIMENSIONAL_SIZE(#60,'diameter')", &[110], &values);
    let bill = Workshop::with_model(&unnamed_plate(&records)).bill();
    assert_eq!(labels(&bill), ["Hole ⌀.315 at X.394 Y0", "Hole ⌀.315 at X1.181 Y0"]);
}

#[test]
fn a_datum_feature_has_its_letter_and_a_name_from_the_designer_stays() {
    let sketch = QifSketch::default().flatness(61, &[32], "").diameter(63, &[41], "");
    let model = sketch.to_qif().replace("<Name>Bottom</Name>", "<Name>Nominal 7</Name>");
    let shop = Workshop::with_model(&model);
    assert_eq!(labels(&shop.bill()), ["Datum A plane", "Hole 1"]);
    shop.add_values("1", &[("PC001", "0.01"), ("PC002", "8")], None);
    let report = shop.report("1");
    assert!(["Datum A plane", "Hole 1", "Datum B"].iter().all(|text| report.contains(text)));
    assert!(!report.contains("Nominal 7"));
}

#[test]
fn results_may_call_a_feature_by_its_name_or_by_its_label() {
    let shop = Workshop::with_model(&unnamed_plate(&two_holes()));
    let rows = "serial,tag,feature,value\n1,PC001,Hole #3300,8.2\n1,PC001,Hole #3100,8\n\
                2,PC001,Hole ⌀8 at X30 Y0,8\n2,PC001,Hole ⌀8 at X10 Y0,8.2\n";
    shop.folder.write("r.csv", rows);
    shop.project.add_results(LEDGER, &["r.csv"], &Default::default()).unwrap();
    assert_eq!(shop.verdicts(), ["1 B fail PC001.2", "2 B fail PC001.1"]);
}

/// The views `Everything` and `name`, which both show the dimension `#100`.
fn step_views(name: &str) -> String {
    format!(
        "#700=DRAUGHTING_CALLOUT('',());#701=DRAUGHTING_CALLOUT('',());
         #702=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#100,#12,#700);
         #710=CAMERA_MODEL_D3('Everything',$,$);#711=DRAUGHTING_MODEL('',(#710,#700,#701),#10);
         #720=CAMERA_MODEL_D3('{name}',$,$);#721=DRAUGHTING_MODEL('',(#720,#722),#10);
         #722=ANNOTATION_PLANE('',(),$,(#700));"
    )
}

#[test]
fn a_requirement_is_located_in_the_saved_view_that_shows_it_with_the_fewest_others() {
    let records = step::diameter(31) + &step::tolerance("FLATNESS", 20, "");
    let views = step_views("Front").replace("#700,#701", "#700,#701,#703,#704");
    let bill = Folder::with_model(step::file(&(records + &views))).tag("m.qif");
    let mut locations = locations(&bill);
    locations.sort_unstable();
    assert_eq!(locations, ["", "View Front"]);

    let mut sketch = QifSketch::default().flatness(61, &[31], "").diameter(63, &[41], "");
    let view = |id: u32, label: &str, shown: &[u32]| {
        let shown = ids("AnnotationVisibleIds", shown);
        format!("<SavedView id=\"{id}\" label=\"{label}\">{shown}</SavedView>")
    };
    let views = view(80, "All", &[61, 63]) + &view(81, "Section view B", &[63]);
    sketch.product = format!("<ViewSet><SavedViewSet n=\"2\">{views}</SavedViewSet></ViewSet>");
    assert_eq!(
        self::locations(&Workshop::with_model(&sketch.to_qif()).bill()),
        ["Section view B", "View All"]
    );
}

#[test]
fn a_new_label_or_view_is_no_change_of_a_revision() {
    let model = |view: &str| step_views(view).replace("#700,#701", "#701");
    let shop = Workshop::with_model(&unnamed_plate(&(step::diameter(31) + &model("Front"))));
    let second_hole = step::tolerance("CYLINDRICITY", 32, "");
    shop.folder
        .write("b.qif", unnamed_plate(&(step::diameter(31) + &model("Left") + &second_hole)));
    let changes = shop.project.revise(LEDGER, "b.qif", &ReviseOptions::new()).unwrap();
    let changes: Value = serde_json::from_str(&changes.to_json()).unwrap();
    assert_eq!(texts(&changes["changes"], "outcome"), ["unchanged", "added"]);
    assert_eq!(
        (labels(&shop.bill())[0], locations(&shop.bill())[0]),
        ("Hole ⌀8 at X10 Y0", "View Left")
    );
}

#[test]
fn a_balloon_is_located_on_its_drawing_and_not_in_the_file_of_its_list() {
    let list = "Item,Requirement,Sheet,Zone\n1,⌀6 ±0.1,2,B3\n2,12 ±0.1,,\n";
    let shop = Workshop::with_list(list);
    assert_eq!(locations(&shop.bill()), ["sheet 2, zone B3", "Drawing, balloon 2"]);
    shop.add_values("1", &[("1", "6"), ("2", "12")], None);
    assert!(!shop.report("1").contains("list.csv"));

    let mut options = ImportOptions::default();
    options.document = Some("DWG 4711".to_owned());
    shop.folder.write("more.csv", "Item,Requirement\n3,20 ±0.1\n");
    shop.project.import_table(LEDGER, "more.csv", &options).unwrap();
    assert_eq!(locations(&shop.bill())[2], "DWG 4711, balloon 3");
}

#[test]
fn opposed_faces_that_are_not_parallel_are_no_slot() {
    let taper = "<Depth>4</Depth><TaperAngle>15</TaperAngle>";
    let documents = hextag_samples::document_per_characteristic_type();
    let (_, slot) = documents.iter().find(|(name, _)| *name == "Symmetry").unwrap();
    let model = slot
        .replace("<Depth>4</Depth>", taper)
        .replace("OppositeParallelPlanes", "OppositeAngledPlanes")
        .replace("<Name>Slot</Name>", "<Name>Nominal 7</Name>");
    let bill = Folder::with_model(model).json(&["boc", "m.qif"]);
    assert!(labels(&bill).contains(&"Angled faces"), "{:?}", labels(&bill));
}
