//! A drawing as the source of a ledger, through the library.

mod edits;
mod lasting;
mod reviews;
mod tagging;

use hextag::{Callout, NewCallout, PartVerdict, Project, SheetArea, TagOptions};
use hextag_samples::DrawingSketch;
use serde_json::Value;

use crate::support::Folder;

const LEDGER: &str = "plate.hextag.json";

/// A folder with `plate.pdf` and its ledger.
struct TaggedDrawing {
    folder: Folder,
    project: Project,
}

impl TaggedDrawing {
    fn new(pdf: Vec<u8>) -> Self {
        let folder = Folder::new();
        folder.write("plate.pdf", pdf);
        let project = Project::in_folder(folder.path("")).unwrap();
        project.tag("plate.pdf", &TagOptions::new()).unwrap();
        Self { folder, project }
    }

    fn plate() -> Self {
        Self::new(DrawingSketch::plate().into_pdf())
    }

    fn callouts(&self) -> Vec<Callout> {
        self.project.open_bill(LEDGER).unwrap().callouts()
    }

    /// The one callout whose text has this in it.
    fn callout(&self, text: &str) -> Callout {
        let mut callouts = self.callouts();
        callouts.retain(|callout| callout.text.contains(text));
        assert_eq!(callouts.len(), 1, "{text} in {:#?}", self.callouts());
        callouts.remove(0)
    }

    fn json(&self, source: &str) -> Value {
        serde_json::from_str(&self.project.open_bill(source).unwrap().to_json()).unwrap()
    }

    fn add(&self, corners: [f64; 4], text: &str) -> Callout {
        let mut callout = NewCallout::new(SheetArea::new(1, corners));
        callout.text = Some(text.to_owned());
        self.project.add_callout(LEDGER, &callout).unwrap().added_callouts.remove(0)
    }

    fn copy_ledger(&self, name: &str) {
        self.folder.write(name, self.folder.read(LEDGER));
    }

    /// Stores a part whose width is this, and whose other values are nominal.
    fn measure(&self, serial: &str, width: &str) {
        let [width_tag, height, holes] = ["80", "40", "⌀"].map(|text| self.callout(text).tag);
        let rows = [
            (width_tag, width),
            (height, "40"),
            (format!("{holes}.1"), "8"),
            (format!("{holes}.2"), "8"),
        ];
        let rows = rows.map(|(tag, value)| format!("{serial},{tag},{value}\n")).concat();
        let name = format!("{serial}.csv");
        self.folder.write(&name, format!("Serial,Tag,Value\n{rows}"));
        self.project.add_results(LEDGER, &[name], &Default::default()).unwrap();
    }

    fn verdicts(&self) -> Vec<PartVerdict> {
        let summary = self.project.results_summary(LEDGER, &Default::default()).unwrap();
        summary.parts.iter().map(|part| part.verdict).collect()
    }
}

/// The plate is drawn in millimeters on a template for inches, so every length needs review.
fn plate_in_doubtful_unit() -> DrawingSketch {
    DrawingSketch::new("A", &["DIMENSIONS ARE IN INCHES", "TOLERANCES: X ±0.2"])
        .with_plate_view("80 ±0.1")
}

fn plate_revision_b(width_callout: &str) -> Vec<u8> {
    let lines = ["DIMENSIONS ARE IN MILLIMETERS", "TOLERANCES: X ±0.2"];
    DrawingSketch::new("B", &lines).with_plate_view(width_callout).into_pdf()
}
