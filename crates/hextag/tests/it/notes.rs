//! Blocks of notes and general profiles, from a model to a report.

use serde_json::Value;

use crate::step::property;
use crate::support::*;

const BLOCK: &str = "NOTES:\n1. UNITS: MILLIMETERS\n2. PASSIVATE.\n\
                     3. ⌓ 0.4 A APPLIES TO ALL\n   UNTOLERANCED SURFACES.";
const PROFILE: &str = "⌓ | 0.4 | A UNLESS OTHERWISE SPECIFIED (on 4 faces)";

fn qif_flange_with(notes: &[&str]) -> String {
    let note = |(id, text)| format!("<Note id=\"{id}\"><Text>{text}</Text></Note>");
    let elements: String = (9001..).zip(notes).map(note).collect();
    let note_set = format!("<NoteSet n=\"{}\">{elements}</NoteSet><PartSet ", notes.len());
    hextag_samples::flange().replacen("<PartSet ", &note_set, 1)
}

fn step_flange_with(note: &str) -> String {
    let lines: Vec<_> = note.lines().map(|line| ("", line)).collect();
    let records = property(9001, "semantic text", 9, &lines).replace(",#10);", ",#14);");
    let flange = hextag_samples::flange_step();
    let (data, end) = flange.rsplit_once("ENDSEC;").unwrap();
    format!("{data}{records}ENDSEC;{end}")
}

/// The tag and requirement of each row after the flange's own five.
fn new_rows(bill: &Value) -> Vec<String> {
    let rows = column(bill, "tag").into_iter().zip(column(bill, "requirement"));
    rows.skip(5).map(|(tag, requirement)| format!("{tag} {requirement}")).collect()
}

/// The flange has ten surfaces. Its bore, its four holes and datum A have tolerances of their own.
#[test]
fn a_block_gives_the_same_rows_and_faces_from_qif_and_from_step() {
    let [qif, step] = [qif_flange_with(&[BLOCK]), step_flange_with(BLOCK)]
        .map(|model| Folder::with_model(model).tag("m.qif"));
    let profile = format!("PC006 {PROFILE}");
    assert_eq!(new_rows(&qif), [&profile, "PC007 PASSIVATE.", "GT5001 UNITS: MILLIMETERS"]);
    assert_eq!(new_rows(&step), new_rows(&qif));
    assert_eq!(placed(&step)[11..], placed(&qif)[11..]);
    assert_eq!(instances(&qif)[15]["reference_location"], "note 2");
}

#[test]
fn a_default_profile_of_qif_is_expanded_too() {
    let default = "<DefaultCharacteristicDefinitions n=\"1\">\
        <SurfaceProfileCharacteristicDefinition id=\"9001\"><ToleranceValue>0.4</ToleranceValue>\
        <DatumReferenceFrameId>21</DatumReferenceFrameId></SurfaceProfileCharacteristicDefinition>\
        </DefaultCharacteristicDefinitions><CharacteristicNominals ";
    let model = hextag_samples::flange().replacen("<CharacteristicNominals ", default, 1);
    assert_eq!(new_rows(&Folder::with_model(model).tag("m.qif")), [format!("PC006 {PROFILE}")]);
}

#[test]
fn a_group_of_faces_passes_only_if_every_face_has_a_result() {
    let folder = Folder::with_model(qif_flange_with(&["⌓ 0.4 A ON ALL UNTOLERANCED SURFACES"]));
    folder.ok(&["tag", "m.qif"]);
    let faces = |values: &[&str]| -> Vec<String> {
        (1..).zip(values).map(|(face, value)| format!("PC006.{face},{value},,")).collect()
    };
    let rows_for_group =
        |cells: &[&str]| cells.iter().map(|cells| format!("PC006,{cells}")).collect();
    // The zone allows a width of 0.4, or deviations from -0.2 to 0.2.
    let cases: [(Vec<String>, &str, &str); 8] = [
        (faces(&["0.1", "0.1", "0.35", "0.1"]), "pass", "orst value on PC006.3"),
        (faces(&["0.1", "0.1", "0.1"]), "incomplete", "1 of 4 faces not measured"),
        (faces(&["0.5", "0.1", "0.6"]), "fail", "2 of 4 faces failed: PC006.1, PC006.3"),
        (rows_for_group(&["0.3,,"]), "pass", "ne result for all 4 faces"),
        (rows_for_group(&["0.41,,"]), "fail", "0.41"),
        (rows_for_group(&[",-0.19,0.15"]), "pass", "-0.19 to 0.15"),
        (rows_for_group(&[",-0.21,0.15"]), "fail", "-0.21 to 0.15"),
        (rows_for_group(&["0.1,,", "0.2,,", "0.3,,"]), "incomplete", "3 values name no face"),
    ];
    let mut table = "serial,tag,value,min,max\n".to_owned();
    for (serial, (rows, ..)) in (1..).zip(&cases) {
        table += &crate::results::passing_rows(&serial.to_string()).replace('\n', ",,\n");
        table.extend(rows.iter().map(|row| format!("{serial},{row}\n")));
    }
    folder.write("r.csv", table);
    folder.run(&["results", "add", "m.hextag.json", "r.csv"]);

    let project = hextag::Project::new();
    let mut options = hextag::ReportOptions::new(hextag::ReportForm::As9102);
    options.groups_faces = true;
    for (serial, (_, verdict, text)) in (1..).zip(cases) {
        options.parts = hextag::PartSelection::serial(serial.to_string());
        let report =
            project.write_report(folder.path("m.hextag.json"), folder.path("r.html"), &options);
        assert_eq!(report.unwrap().parts[0].verdict.name(), verdict, "{serial}");
        let page = folder.read("r.html");
        assert!(page.contains(text) && page.contains("12 required"), "{serial}");
        assert!(!matches!(serial, 2 | 3) || page.contains("1 face of grouped rows not measured"));
    }
}

#[test]
fn a_typed_block_and_a_listed_one_are_split_under_their_tags() {
    let folder = Folder::new();
    let block = "1. DIMENSIONS ARE IN MM. 2. DEBURR. 3. OIL LIGHTLY.";
    folder.write("list.csv", format!("Balloon,Requirement\n1,10 ±0.1\n2,{block}\n"));
    folder.ok(&["import", "m.hextag.json", "list.csv", "--unit", "mm"]);
    folder.ok(&["import", "m.hextag.json", "list.csv", "--unit", "mm"]);
    folder.ok(&["add", "m.hextag.json", "1. DELETED\n4. PAINT.\n5. BAKE.", "--tag", "PC030"]);
    let bill = folder.json(&["boc", "m.hextag.json"]);
    assert_eq!(placed(&bill), ["1", "2.2", "2.3", "PC030.4", "PC030.5", "GT5001", "GT5002.1"]);
}

#[test]
fn a_note_that_starts_to_ask_for_something_must_be_verified() {
    let note = "ALL DIMENSIONS ARE IN MILLIMETERS UNLESS OTHERWISE SPECIFIED";
    let folder = Folder::with_model(qif_flange_with(&[note]));
    folder.ok(&["tag", "m.qif"]);
    folder.write("b.qif", qif_flange_with(&[&format!("{note} DEBURR")]));
    folder.ok(&["revise", "m.hextag.json", "b.qif"]);
    let bill = folder.json(&["boc", "m.hextag.json"]);
    assert_eq!((column(&bill, "tag")[5], column(&bill, "class")[5]), ("GT5001", "product"));
}

#[test]
fn the_drawn_text_of_a_qif_model_is_compared_with_its_data() {
    let codes = |model: String| {
        let folder = Folder::with_model(model);
        let project = hextag::Project::in_folder(folder.path("")).unwrap();
        let warnings = project.open_bill("m.qif").unwrap().warnings();
        warnings.iter().map(|warning| warning.code().to_string()).collect::<Vec<_>>()
    };
    let flange = hextag_samples::flange();
    let other_value = flange.replace("<Data>0.12</Data>", "<Data>0.21</Data>");
    assert_eq!(codes(other_value), ["note/drawn-value-differs"]);
    let stray_display = "<PMIDisplay><Texts n=\"1\"><Text><Data>DEBURR</Data></Text></Texts>\
                         <Reference><Id>99999</Id></Reference></PMIDisplay></PMIDisplaySet>";
    assert_eq!(codes(flange.replace("</PMIDisplaySet>", stray_display)), ["note/unlinked-text"]);
    assert_eq!(codes(flange), [""; 0]);
}
