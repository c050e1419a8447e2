//! The bundled example. Only `qif`, `step` and `drawing` know a file format; the other modules are the design.

mod callouts;
mod design;
mod deviations;
mod drawing;
mod layout;
mod production;
mod qif;
mod solid;
mod step;
mod strokes;

use std::ops::Range;

/// A QIF 3.0 model of a flange with the five requirements of the example in MBC §1.3.3, untagged,
/// with its solid, its annotations and a saved view.
pub fn flange() -> String {
    qif::write(&design::REVISION_A)
}

/// The same flange as STEP AP242, with its requirements both as data and as graphics.
pub fn flange_step() -> String {
    step::write(&design::REVISION_A)
}

/// The same flange as a PDF drawing, which also has its other dimensions and a title block.
pub fn flange_drawing() -> Vec<u8> {
    drawing::write(&design::REVISION_A, 0.0)
}

/// The drawing of revision B, on which the section has been moved.
pub fn flange_b_drawing() -> Vec<u8> {
    drawing::write(&design::REVISION_B, 30.0)
}

/// What a CMM returns for these serial numbers of [`flange`], as QIF 3.0 with tags but no UUIDs.
///
/// Part 1001 passes, though one hole's position needs its bonus, and 1002 has one hole oversize.
/// The other parts vary normally. A part's values do not depend on the range that is asked for.
pub fn flange_results(serials: Range<u32>) -> String {
    qif::write_results(&design::REVISION_A, serials)
}

/// Fifty of [`flange`] in three lots, as CSV. The third hole shrinks as its drill wears.
pub fn flange_production() -> String {
    production::write_csv(&design::REVISION_A)
}

/// Revision B of [`flange`]: a tighter bore, no third hole, and a parallelism on the back face.
/// It is untagged, and none of its ids is one of revision A's.
pub fn flange_b() -> String {
    qif::write(&design::REVISION_B)
}

/// Revision B as STEP AP242.
pub fn flange_b_step() -> String {
    step::write(&design::REVISION_B)
}
