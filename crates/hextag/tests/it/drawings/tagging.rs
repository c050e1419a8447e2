//! What tagging a drawing writes.

use std::fs;

use hextag::{BalloonShape, ErrorKind, ExportOptions, PartVerdict, SheetArea, TagOptions};
use hextag_samples::{DrawingSketch, PLATE_WIDTH_BOX, flange_step, scanned_drawing};

use super::{LEDGER, TaggedDrawing, plate_in_doubtful_unit};
use crate::support::{Folder, list};

/// Neither the sketch nor its balloons are compressed, so each text is in the file between brackets.
fn has_text(plate: &TaggedDrawing, name: &str, text: &str) -> bool {
    let bytes = fs::read(plate.folder.path(name)).unwrap();
    String::from_utf8_lossy(&bytes).contains(&format!("({text}) Tj"))
}

#[test]
fn a_callout_has_its_limits_its_place_and_its_zone() {
    let plate = TaggedDrawing::plate();
    let bill = plate.json(LEDGER);
    let row_of = |text: &str| {
        let tag = plate.callout(text).tag;
        list(&bill["characteristics"]).iter().find(|row| row["tag"] == tag).unwrap()
    };
    let width = row_of("80");
    assert_eq!(
        [&width["instances"][0]["lower"], &width["instances"][0]["upper"]],
        ["79.9", "80.1"]
    );
    assert!(width["review"].is_null());
    // The text is centered on x = 313, in the second of four columns and the first of three rows.
    let location = &width["location"];
    assert!((location["x"].as_f64().unwrap() - 313.0).abs() < 3.0, "{location}");
    assert!((138.0..147.0).contains(&location["y"].as_f64().unwrap()), "{location}");
    assert_eq!((&location["sheet"], &location["zone"]), (&1.into(), &"A2".into()));
    assert_eq!(width["instances"][0]["reference_location"], "Sheet 1, A2");

    let height = &row_of("40")["instances"][0];
    assert_eq!([&height["upper"], &height["tolerance_source"]], ["40.2", "general"]);
    assert_eq!(bill["part"]["number"], "2B7001");
    let report = plate
        .project
        .check(&["plate.pdf", LEDGER], &hextag::CheckOptions::new().only_rules(["gdt/", "mbc/"]))
        .unwrap();
    assert_eq!(
        Vec::from_iter(report.findings.iter().map(|one| one.diagnostic.code())),
        ["mbc/untagged-model"]
    );
}

#[test]
fn a_drawing_is_known_by_its_bytes() {
    let plate = TaggedDrawing::plate();
    assert!(!plate.project.tag("plate.pdf", &TagOptions::new()).unwrap().is_new());
    // The hash of a model would not see a carriage return.
    plate.folder.write("plate.pdf", [DrawingSketch::plate().into_pdf(), vec![b'\r']].concat());
    let error = plate.project.tag("plate.pdf", &TagOptions::new()).unwrap_err();
    assert_eq!(error.diagnostic().code(), "model/different-model");
}

#[test]
fn the_ballooned_pdf_has_each_tag_and_never_replaces_the_drawing() {
    let plate = TaggedDrawing::plate();
    for text in ["PC001", "PC002", "PC003", "2B7001"] {
        assert!(has_text(&plate, "plate.ballooned.pdf", text), "{text}");
    }

    plate.project.set_augmentations(LEDGER, "<PC002> >CR:S>", &Default::default()).unwrap();
    plate.project.remove_callouts(LEDGER, &["PC003"], None).unwrap();
    plate.project.export(LEDGER, "again.pdf", &Default::default()).unwrap();
    assert!(has_text(&plate, "again.pdf", "CR:S") && !has_text(&plate, "again.pdf", "PC003"));

    let mut options = ExportOptions::default();
    options.balloon_shape = Some(BalloonShape::Circle);
    plate.project.export(LEDGER, "circles.pdf", &options).unwrap();
    assert!(!has_text(&plate, "circles.pdf", "PC001"));

    let error = plate.project.export(LEDGER, "plate.pdf", &options).unwrap_err();
    assert_eq!(error.diagnostic().code(), "file/would-overwrite");
}

#[test]
fn balloons_are_colored_by_one_part() {
    let plate = TaggedDrawing::plate();
    plate.measure("good", "80.05");
    plate.measure("bad", "80.15");
    let export = |serial: &str| {
        let mut options = ExportOptions::default();
        options.serial = Some(serial.to_owned());
        plate.project.export(LEDGER, "colored.pdf", &options)?;
        Ok::<_, hextag::Error>(fs::read(plate.folder.path("colored.pdf")).unwrap())
    };
    assert_ne!(export("good").unwrap(), export("bad").unwrap());
    assert_eq!(export("other").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn the_unit_that_is_given_stays_in_the_ledger() {
    let folder = Folder::new();
    folder.write("plate.pdf", plate_in_doubtful_unit().into_pdf());
    let project = hextag::Project::in_folder(folder.path("")).unwrap();
    project.tag("plate.pdf", &TagOptions::new().unit("mm".parse().unwrap())).unwrap();
    let plate = TaggedDrawing { folder, project };
    assert!(plate.callouts().iter().all(|callout| callout.review.is_none()));
    assert!(!plate.project.diff(LEDGER, "plate.pdf").unwrap().has_differences());
    plate.add([600.0, 100.0, 660.0, 115.0], "2 ±0.01");
    let bill = plate.json(LEDGER);
    assert!(list(&bill["characteristics"]).iter().all(|row| row["instances"][0]["unit"] == "mm"));
}

#[test]
fn a_scan_passes_no_part_until_a_person_has_accounted_for_its_sheet() {
    let scan = TaggedDrawing::new(scanned_drawing());
    assert!(has_text(&scan, "plate.ballooned.pdf", "NOT READ"));
    let added = scan.add(PLATE_WIDTH_BOX, "80 ±0.1");
    assert!(added.balloon.is_some() && added.review.is_none());
    // Not even a box around the whole sheet stands for all that is on it.
    scan.add([0.0, 0.0, 842.0, 595.0], "40 ±0.1");
    scan.folder.write("r.csv", "Serial,Tag,Value\n1,PC001,80\n1,PC002,40\n");
    scan.project.add_results(LEDGER, &["r.csv"], &Default::default()).unwrap();
    assert_eq!(scan.verdicts(), [PartVerdict::Incomplete]);
    scan.project.dismiss_unread(LEDGER, &hextag::UnreadSelection::All, "all are added").unwrap();
    assert_eq!(scan.verdicts(), [PartVerdict::Pass]);
}

#[test]
fn an_attached_model_gives_the_shape_and_no_requirement() {
    let plate = TaggedDrawing::plate();
    plate.folder.write("plate.stp", flange_step());
    assert!(plate.project.export(LEDGER, "shape.stl", &Default::default()).is_err());
    let edited = plate.project.attach_model(LEDGER, Some("plate.stp".as_ref())).unwrap();
    assert_eq!(edited.warnings[0].code(), "sheet/attached-model-has-pmi");
    plate.project.export(LEDGER, "shape.stl", &Default::default()).unwrap();
    assert_eq!(plate.project.open_bill(LEDGER).unwrap().characteristics().len(), 3);
    let drawing = plate.project.open_drawing(LEDGER).unwrap();
    assert_eq!(
        drawing.read_area(SheetArea::new(1, PLATE_WIDTH_BOX)).unwrap().text.unwrap(),
        "80 ±0.1"
    );

    let error = plate.project.attach_model(LEDGER, Some("plate.pdf".as_ref())).unwrap_err();
    assert_eq!(error.diagnostic().code(), "model/no-shape");
}
