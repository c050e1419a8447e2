//! The documentation that a data set must carry, and when the rules require it.

use hextag_ledger::Ledger;
use hextag_samples::{flange, flange_step};

use super::values::{STEP_DIAMETER, step_dimension};
use super::*;

fn missing_management_data(text: &str) -> Vec<String> {
    documentation_findings(text, "management-data")
        .into_iter()
        .filter_map(|finding| finding.value)
        .collect()
}

#[test]
pub(super) fn documentation_is_asked_only_of_a_file_that_cites_the_standard() {
    let as_standard =
        replace_first(&replace_first(&design(""), ">ASME<", ">ISO<"), ">Y14.5<", ">16792<");
    let as_document = step("#20=DOCUMENT('ISO 16792','','',$);");
    let as_product = step(
        "#20=DOCUMENT('','','',$);\n#21=PRODUCT('ISO 16792','','',());
        #22=PRODUCT_DEFINITION_FORMATION('2015','',#21);
        #23=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence','',#20,#22);",
    );
    let notes = ["DATA SET TO ISO 16792:2015", "(DIN ISO16792)"].map(designs_with_note).concat();
    for citing_design in [as_standard, as_document, as_product].into_iter().chain(notes) {
        assert_ne!(findings(&citing_design, "iso16792/management-data"), []);
        assert_eq!(documentation_findings(&citing_design, "not-cited"), []);
    }
    for other_design in ["SEE ORDER 16792", "ISO 167920", "ASME Y14.41", "AVISO 16792"]
        .map(designs_with_note)
        .concat()
    {
        assert_eq!(findings(&other_design, "iso16792/"), []);
        single_finding(documentation_findings(&other_design, "not-cited"));
    }
}

#[test]
fn plans_results_and_statistics_are_no_designs() {
    let [citing_design, _] = designs_with_note("ISO 16792");
    for section in ["<Plan/>", "<Results/>", "<Statistics/>"] {
        let design_without_unit = citing_design.replace("LinearUnit>", "AreaUnit>");
        assert_eq!(
            documentation_findings(
                &insert_before(&design_without_unit, "</QIFDocument>", section),
                ""
            ),
            []
        );
    }
    let items = single_characteristic_qif("Flatness", &zone_definition("0.1", None, ""), &[31], "");
    assert_ne!(documentation_findings(&items, ""), []);
    assert_eq!(
        documentation_findings(
            &insert_before(&items, "</Characteristics>", "<CharacteristicItems/>"),
            ""
        ),
        []
    );
}

#[test]
fn a_ledger_is_no_design() {
    let model =
        hextag_step::read_model(&hextag_step::StepFile::from_bytes(flange_step().into()).unwrap());
    let mut text = Vec::new();
    let ledger = Ledger::from_model(model.unwrap(), Default::default(), Default::default());
    ledger.write_json(&mut text).unwrap();
    assert_eq!(documentation_findings(&String::from_utf8(text).unwrap(), ""), []);
}

#[test]
pub(super) fn an_identifier_has_no_spaces() {
    for good in [design(""), step("")] {
        let finding = expect_documentation_finding(
            "identifier",
            &replace_first(&good, "P-100", "P 100"),
            &good,
        );
        assert!(good.lines().nth(finding.line as usize - 1).unwrap().contains("P-100"));
    }
}

const ALL_MISSING: [&str; 7] = [
    "revision history",
    "application and version",
    "legal owner",
    "originator",
    "date of origin",
    "approval",
    "approval date",
];

#[test]
pub(super) fn management_data_is_found_in_the_fields_of_qif() {
    assert_eq!(missing_management_data(&design("")), ALL_MISSING);
    let fields = "<VersionHistory n=\"1\"><EarlierVersion/></VersionHistory>\
        <Version><TimeCreated>2025-01-01T00:00:00</TimeCreated>\
        <SignOffs n=\"1\"><Employee><Name>A. Checker</Name></Employee></SignOffs></Version>\
        <Header><Application><Name>Modeller 12</Name></Application>\
        <Author><Name>A. Designer</Name><Organization>Works</Organization></Author></Header>";
    let good = insert_before(&design(""), "<StandardsDefinitions", fields);
    for (from, item) in [
        (" 12", "application and version"),
        ("<ModelNumber>P-100</ModelNumber>", "number"),
        (" label=\"Plate\"", "title"),
        ("<Version>B</Version>", "revision"),
    ] {
        assert_eq!(
            expect_documentation_finding("management-data", &replace_first(&good, from, ""), &good)
                .value
                .unwrap(),
            item
        );
    }
}

#[test]
pub(super) fn management_data_is_found_in_the_records_of_step() {
    assert_eq!(missing_management_data(&step("")), ALL_MISSING);
    let records =
        "#20=APPROVAL(#21,'');\n#21=APPROVAL_STATUS('approved');\n#22=APPROVAL_DATE_TIME(#23,#20);
        #23=CALENDAR_DATE(2025,1,1);\n#24=PRODUCT_DEFINITION_FORMATION('A','',#7);
        #25=PRODUCT_DEFINITION_FORMATION_RELATIONSHIP('','sequence','',#24,#8);
        #26=APPLIED_ORGANIZATION_ASSIGNMENT(#27,#28,(#7));\n#27=ORGANIZATION($,'Works',$);
        #28=ORGANIZATION_ROLE('design_owner');";
    let header = "'a;b',/* time; */'2025-01-01T00:00:00',('A. Designer'),(' '),'','Modeller 12',''";
    let good = replace_first(&step(records), "'p','',(''),(''),'','',''", header);
    let finding = expect_documentation_finding(
        "management-data",
        &replace_first(&good, "'Works'", "' '"),
        &good,
    );
    assert_eq!(finding.value.unwrap(), "legal owner");
    assert_eq!(
        missing_management_data(&replace_first(&good, "'approved'", "'not_yet_approved'")),
        ["approval", "approval date"]
    );
}

#[test]
fn management_data_may_be_in_notes_or_on_a_drawing() {
    let has_approval = |text: &str| !missing_management_data(text).contains(&"approval".to_owned());
    assert!(designs_with_note("4. APPROVED BY: A. CHECKER").iter().all(|text| has_approval(text)));
    assert!(!designs_with_note("4. APPROVED BY: ____").iter().any(|text| has_approval(text)));
    assert!(has_approval(&step(&step_text("Approved_By", "A. Checker"))));
    for text in designs_with_note("DRAWING NO: 4568") {
        assert_eq!(
            missing_management_data(&text),
            ["revision history", "application and version", "approval"]
        );
    }
}

#[test]
pub(super) fn a_classification_code_is_stated() {
    let (export_controlled_designs, coded_designs) = (
        designs_with_note("EXPORT CONTROL CLASSIFICATION CODE 9"),
        designs_with_note("Classification code: 5"),
    );
    for (bad, good) in export_controlled_designs.iter().zip(&coded_designs) {
        expect_documentation_finding("no-classification-code", bad, good);
    }
    assert_eq!(
        documentation_findings(
            &step(&step_text("ClassificationCode", "5")),
            "no-classification-code"
        ),
        []
    );
}

#[test]
pub(super) fn a_classification_code_fits_the_data_set() {
    let with_drawing = |code: &str| {
        let [qif, step] = designs_with_note(&format!("CLASSIFICATION CODE {code}"));
        let external = "<DefinitionExternal id=\"901\" n=\"1\"><PrintedDrawing id=\"902\"/></DefinitionExternal>";
        let document = "#20=DOCUMENT('4568','','',#21);\n#21=DOCUMENT_TYPE('drawing');\n";
        [insert_before(&qif, "</Part>", external), insert_before(&step, "#900=", document)]
    };
    let model_only = |code: &str| designs_with_note(&format!("CLASSIFICATION CODE {code}"));
    for format in 0..2 {
        let rule = "classification-code";
        expect_documentation_finding(rule, &with_drawing("5")[format], &model_only("5")[format]);
        for code in ["1", "2", "3", "4"] {
            expect_documentation_finding(
                rule,
                &model_only(code)[format],
                &with_drawing(code)[format],
            );
        }
        assert_eq!(
            expect_documentation_finding(rule, &model_only("6")[format], &model_only("5")[format])
                .value
                .unwrap(),
            "6"
        );
        expect_documentation_finding(
            rule,
            &with_drawing("3. CLASSIFICATION CODE 4")[format],
            &with_drawing("3. CLASSIFICATION CODE 3")[format],
        );
    }
}

#[test]
pub(super) fn a_design_states_its_precision() {
    expect_documentation_finding(
        "no-precision",
        &design(""),
        &design("<Header><ModelTolerance>0.001</ModelTolerance></Header>"),
    );
    expect_documentation_finding("no-precision", &step(""), &flange_step());
}

/// The note `900` with this content, and its display.
fn design_with_displayed_note(note: &str, display: &str) -> String {
    design(&format!(
        "<NoteSet n=\"1\"><Note id=\"900\" label=\"Mark\" form=\"3D\">{note}<Text>STAMP HERE</Text></Note></NoteSet>\
         <VisualizationSet><PMIDisplaySet n=\"1\"><PMIDisplay>{display}<Reference><Id>900</Id></Reference>\
         </PMIDisplay></PMIDisplaySet></VisualizationSet>"
    ))
}

/// The callout `#id`, which is a picture of this kind.
fn step_picture(id: u32, kind: &str) -> String {
    format!(
        "#{id}=DRAUGHTING_CALLOUT('Mark',(#{id}1));\n#{id}1=TESSELLATED_ANNOTATION_OCCURRENCE('',(),#{id}2);
        #{id}2=TESSELLATED_GEOMETRIC_SET('{kind}',());\n"
    )
}

#[test]
pub(super) fn a_displayed_annotation_is_on_a_plane() {
    let bad = design_with_displayed_note("", "");
    let finding = expect_documentation_finding(
        "off-plane",
        &bad,
        &design_with_displayed_note("", "<Plane/>"),
    );
    assert_eq!(finding.message, "annotation `Mark` (id 900) is not on an annotation plane");
    expect_documentation_finding("off-plane", &bad, &replace_first(&bad, "\"3D\"", "\"SCREEN\""));
    let picture_records = step_picture(50, "flatness");
    expect_documentation_finding(
        "off-plane",
        &step(&picture_records),
        &step(&(picture_records + "#60=ANNOTATION_PLANE('',(),$,(#50));")),
    );
}

#[test]
pub(super) fn a_semantic_annotation_is_displayed() {
    let sketch = with_characteristic(
        Default::default(),
        "Flatness",
        101,
        &zone_definition("0.1", None, ""),
        &[31],
        "",
    );
    expect_documentation_finding("off-plane", &sketch.to_qif(), &flange());
    let qif_with_two_frames =
        with_characteristic(sketch, "Flatness", 103, &zone_definition("0.1", None, ""), &[32], "")
            .to_qif();
    assert!(
        expect_documentation_finding("off-plane", &qif_with_two_frames, &flange())
            .message
            .starts_with("none of the 2")
    );
    expect_documentation_finding(
        "off-plane",
        &step_dimension(STEP_DIAMETER, "8.", 1, ""),
        &flange_step(),
    );
}

#[test]
pub(super) fn a_local_annotation_is_tied_to_geometry_and_a_general_note_need_not_be() {
    let (bad, faces) = (
        design_with_displayed_note("", "<Leader/>"),
        "<EntityInternalIds n=\"1\"><Id>31</Id></EntityInternalIds>",
    );
    expect_documentation_finding("untied", &bad, &design_with_displayed_note(faces, "<Leader/>"));
    expect_documentation_finding("untied", &bad, &design_with_displayed_note("", ""));

    let (frame, note) = (step_picture(50, "flatness"), step_picture(51, "note"));
    let association =
        "#60=SHAPE_ASPECT('','',#11,.T.);\n#61=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#60,$,#50);";
    let frame_among_notes = format!("{frame}{note}#60=ANNOTATION_PLANE('',(),$,(#50,#51));");
    for good in [
        format!("{frame}{association}"),
        note,
        replace_first(&frame_among_notes, "note", "label"),
        frame_among_notes,
    ] {
        expect_documentation_finding("untied", &step(&frame), &step(&good));
    }
}

#[test]
pub(super) fn a_saved_view_has_a_name() {
    let view = |label| {
        design(&format!(
            "<ViewSet><SavedViewSet n=\"1\"><SavedView id=\"700\" {label}/></SavedViewSet></ViewSet>"
        ))
    };
    expect_documentation_finding("unnamed-view", &view(""), &view("label=\"Front\""));
    let view = |camera: &str, model: &str| {
        step(&format!(
            "#70=CAMERA_MODEL_D3('{camera}',#15,$);\n#71=DRAUGHTING_MODEL('{model}',(#70),#10);"
        ))
    };
    expect_documentation_finding("unnamed-view", &view("", ""), &view("Front", ""));
    expect_documentation_finding("unnamed-view", &view("", ""), &view("", "Front"));
}
