//! McCaleb's constraints (section 4) and situations (section 6), in QIF and STEP alike.

mod corpus;
mod features;
mod frames;
mod plate;
mod situations;

use hextag_check::Finding;

use self::plate::Plate;
use crate::support::*;

/// Asserts that `text` has one `datum/` finding, with this code. Notes with other codes are
/// ignored.
#[track_caller]
fn single_datum_finding(code: &str, text: &str) -> Finding {
    let mut reported = findings(text, "datum/");
    reported.retain(|finding| finding.code == code || finding.severity.name() != "note");
    assert_eq!(
        reported.iter().map(|finding| finding.code).collect::<Vec<_>>(),
        [code],
        "{reported:#?}\n{text}"
    );
    reported.remove(0)
}

#[track_caller]
fn assert_no_datum_findings(text: &str) {
    assert_eq!(findings(text, "datum/"), [], "{text}");
}

/// Asserts that, in QIF and in STEP, `bad` violates only `code`, with `message_part` in its
/// message, and that `good` does not violate it.
#[track_caller]
fn expect_finding_in_both_formats(code: &str, bad: Plate, good: Plate, message_part: &str) {
    for (bad, good) in bad.qif_and_step().iter().zip(good.qif_and_step()) {
        expect_finding(code, bad, &good);
        let finding = single_datum_finding(code, bad);
        assert!(finding.message.contains(message_part) && finding.value.is_some(), "{finding:?}");
    }
}

#[test]
fn the_flange_passes() {
    assert_no_datum_findings(&hextag_samples::flange());
    assert_no_datum_findings(&hextag_samples::flange_step());
}
