//! Rounding never makes a failure look like a pass.

use calamine::Data;
use hextag_measurement::Verdict::{Fail, Pass};
use hextag_measurement::{EvaluatedMeasurement, ReportedStatus};
use hextag_report::ReportForm;

use crate::fixtures::{
    FORMS, Workbook, bill, html, inspected_part, judged_measurement, number, report,
};

#[test]
fn a_result_keeps_its_side_of_the_limit_in_every_form() {
    // The limits are 15.9 and 16.3, and four places are shown unless that would cross one.
    let cases = [
        ("16.1234567", Pass, "16.1235"),
        ("16.3000004", Fail, "16.3000004"),
        ("15.8999871", Fail, "15.89999"),
        ("16.2999996", Pass, "16.3000"),
        ("16", Pass, "16.0"),
    ];
    let bill = bill(&["5X ⌀16 +0.3/-0.1"]);
    let results = cases.map(|(value, verdict, _)| judged_measurement(value, verdict));
    let parts = [inspected_part(&bill, "101", results.into())];
    for form in FORMS {
        let workbook = Workbook::from_report(&report(form, &parts));
        let html = html(&report(form, &parts));
        let rows = workbook.rows();
        let rows: Vec<_> =
            rows.iter().filter(|row| row.iter().any(|cell| cell == "15.9 to 16.3 mm")).collect();
        assert_eq!(rows.len(), cases.len(), "{form:?}");
        for (row, (_, verdict, shown_text)) in rows.into_iter().zip(cases) {
            assert!(
                row.contains(&Data::Float(shown_text.parse().unwrap())),
                "{form:?} {shown_text}"
            );
            let is_marked =
                verdict == Fail && matches!(form, ReportForm::Ppap | ReportForm::Matrix);
            let mark = if is_marked { " FAIL" } else { "" };
            assert!(html.contains(&format!(">{shown_text}{mark}<")), "{form:?} {shown_text}");
            let zeros = "0".repeat(shown_text.len() - 3);
            let mark = if is_marked { "&quot; FAIL&quot;" } else { "" };
            assert!(
                workbook.file("xl/styles.xml").contains(&format!("\"0.{zeros}{mark}\"")),
                "{form:?} {shown_text}"
            );
        }
    }
}

#[test]
fn a_result_too_long_for_a_spreadsheet_stays_text() {
    let bill = bill(&["⌀16 +0.3/-0.1"]);
    let parts =
        [inspected_part(&bill, "101", vec![judged_measurement("16.300000000000000001", Fail)])];
    assert_eq!(
        Workbook::from_report(&report(ReportForm::As9102, &parts))
            .rows_with("16.300000000000000001")
            .len(),
        1
    );
}

#[test]
fn a_limit_is_shown_without_floating_point_noise() {
    let bill = bill(&["⌀25.399999999999999 MAX"]);
    let parts = [inspected_part(&bill, "101", vec![judged_measurement("25.4", Pass)])];
    assert_eq!(
        Workbook::from_report(&report(ReportForm::As9102, &parts)).rows_with("≤ 25.4 mm")[0][0],
        "PC001"
    );
}

#[test]
fn a_zone_with_its_bonus_is_not_rounded_up_to_a_failing_result() {
    // 0.25 + 0.04996 = 0.29996, which at four places would be the 0.3000 that fails it.
    let bill = bill(&["⌖ | ⌀0.25 Ⓜ | A | B"]);
    let result = EvaluatedMeasurement {
        bonus: Some(number("0.04996")),
        allowed_tolerance: Some(number("0.29996")),
        reported_status: Some(ReportedStatus::Pass),
        ..judged_measurement("0.3000", Fail)
    };
    let parts = [inspected_part(&bill, "101", vec![result])];
    let row = &Workbook::from_report(&report(ReportForm::Y1445, &parts)).rows_with("POS")[0];
    assert_eq!(row[5..9], ["⌖ | ⌀0.25 Ⓜ | A | B", "≤ 0.29996 mm\nwith bonus", "0.3", "N"]);
    assert!(
        row[9].starts_with("Bonus 0.04996\n") && row[9].ends_with("The results file says PASS"),
        "{row:?}"
    );
}

#[test]
fn a_profile_deviation_stands_beside_signed_limits() {
    // A zone of 0.5 with 0.1 outside the material reaches 0.4 into it.
    let bill = bill(&["⌓ | 0.5 Ⓤ 0.1 | A"]);
    let parts = [inspected_part(
        &bill,
        "101",
        vec![EvaluatedMeasurement {
            is_signed_profile_deviation: true,
            ..judged_measurement("0.2", Fail)
        }],
    )];
    for form in FORMS {
        assert_eq!(
            Workbook::from_report(&report(form, &parts)).rows_with("-0.4 to 0.1 mm").len(),
            1,
            "{form:?}"
        );
    }
}
