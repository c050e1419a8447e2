//! A user's text is never run as a formula or as markup, and is never cut off.

use hextag_measurement::Verdict;
use hextag_report::ReportForm;

use crate::fixtures::{FORMS, Workbook, bill, html, inspected_part, judged_measurement, report};

#[test]
fn formulas_markup_and_controls_are_only_text() {
    let mut bill = bill(&["</td><script>x</script>"]);
    bill.part.name = Some("=1+1".into());
    bill.part.security_marking = Some("\"</style>&P".into());
    let mut parts = ["a/b:*?", "A\\B[]?"].map(|serial| inspected_part(&bill, serial, Vec::new()));
    parts[0].instance_results[0].remark = Some("bell\u{7} \u{202E}12".into());
    for form in FORMS {
        let workbook = Workbook::from_report(&report(form, &parts));
        let html = html(&report(form, &parts));
        assert!(!workbook.rows_with("=1+1").is_empty(), "{form:?}");
        assert!(!workbook.file("xl/worksheets/sheet1.xml").contains("<f>"));
        assert!(!workbook.rows_with("\"</style>&P").is_empty());
        assert!(html.contains("&lt;/td&gt;&lt;script&gt;") && !html.contains("<script"));
        assert_eq!(html.matches("</style>").count(), 1);
        assert!(html.contains("default-src 'none'") && !html.contains("http:"));
        assert!(form == ReportForm::RecordOfAssembly || html.contains("bell[U+0007] [U+202E]12"));
    }
}

#[test]
fn a_note_longer_than_a_cell_holds_goes_on_in_the_next_rows() {
    let note: String = (0..4000).map(|number| format!("clause{number} ")).collect();
    let bill = bill(&["⌀16 ±0.1"]);
    let mut parts = [inspected_part(&bill, "101", vec![judged_measurement("16", Verdict::Pass)])];
    parts[0].instance_results[0].remark = Some(note.clone());
    let cells = Workbook::from_report(&report(ReportForm::As9102, &parts)).rows().concat();
    let pieces = cells.iter().map(ToString::to_string).filter(|cell| cell.starts_with("clause"));
    assert!(note.len() > 32_767 && pieces.collect::<String>() == note);
}

#[test]
fn a_report_with_no_lines_is_incomplete() {
    let bill = bill(&[]);
    let parts = [inspected_part(&bill, "", Vec::new())];
    for form in [ReportForm::As9102, ReportForm::Ppap, ReportForm::Y1445, ReportForm::Matrix] {
        assert_eq!(
            Workbook::from_report(&report(form, &parts)).field("Inspection Result"),
            "INCOMPLETE"
        );
    }
}
