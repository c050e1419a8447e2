//! The tagged QIF of a drawing, against the official schema.

use hextag_samples::{DrawingSketch, scanned_drawing};

use super::assert_valid;
use crate::support::Folder;

#[test]
#[ignore = "needs the corpus"]
fn the_tagged_qif_of_a_drawing_is_valid() {
    let folder = Folder::new();
    folder.write("plate.pdf", DrawingSketch::plate().with_text([600.0, 110.0], "7/+/3").into_pdf());
    folder.write("scan.pdf", scanned_drawing());
    folder.ok(&["tag", "plate.pdf", "--unit", "mm"]);
    folder.ok(&["tag", "scan.pdf"]);
    assert_valid("3.0", &["plate.tagged.qif", "scan.tagged.qif"].map(|name| folder.path(name)));
}
