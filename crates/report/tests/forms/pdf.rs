//! The PDF as Poppler reads it.

use std::io::Write;
use std::process::{Command, Stdio};

use hextag_measurement::Verdict;
use hextag_report::{DocumentFormat, InspectionReport, ReportForm};

use crate::fixtures::{FORMS, bill, bytes, inspected_part, judged_measurement, report};

fn pages(report: &InspectionReport) -> Vec<String> {
    let mut command = Command::new("pdftotext");
    command.args(["-raw", "-", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("pdftotext is installed");
    child.stdin.take().unwrap().write_all(&bytes(report, DocumentFormat::Pdf)).unwrap();
    let text = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    text.split_terminator('\u{c}').map(str::to_owned).collect()
}

#[test]
fn a_pdf_embeds_only_the_glyphs_that_it_uses() {
    let bill = bill(&["⌖ | ⌀0.25 Ⓜ | A"]);
    let parts = [inspected_part(&bill, "101", vec![judged_measurement("0.1", Verdict::Pass)])];
    let pdf = bytes(&report(ReportForm::As9102, &parts), DocumentFormat::Pdf);
    // Each of the two fonts is over 600 kB.
    assert!(pdf.starts_with(b"%PDF-") && pdf.len() < 100_000, "{}", pdf.len());
}

#[test]
#[ignore = "needs pdftotext"]
fn every_page_is_marked_and_numbered_and_no_row_or_word_is_lost() {
    let bill = bill(&["90X ⌖ | ⌀0.25 Ⓜ | A"]);
    let mut parts =
        [inspected_part(&bill, "甲1", vec![judged_measurement("0.2500004", Verdict::Fail)])];
    parts[0].instance_results[3].remark =
        Some((0..400).map(|number| format!("w{number}w ")).collect());
    for form in FORMS {
        let pages = pages(&report(form, &parts));
        assert!(pages.len() > 3, "{form:?}");
        for (number, page) in (1..).zip(&pages) {
            assert!(page.contains("EXPORT CONTROLLED") && page.contains("[U+7532]1"), "{form:?}");
            assert!(page.contains(&format!("Page {number} of {}", pages.len())));
        }
        let text = pages.concat();
        let occurrences =
            |word: String| text.split_whitespace().filter(|token| *token == word).count();
        assert!((1..=90).all(|number| occurrences(format!("PC001.{number}")) == 1), "{form:?}");
        assert!((0..400).all(|number| occurrences(format!("w{number}w")) == 1), "{form:?}");
        assert!(text.contains("0.2500004") && text.matches(['⌖', 'Ⓜ']).count() == 180, "{form:?}");
    }
}

#[test]
#[ignore = "needs pdftotext"]
fn a_signature_shares_its_page_with_the_last_rows() {
    // With some of these counts, the rows fill a page exactly.
    for count in 8..36 {
        let bill = bill(&[&format!("{count}X ⌀16 ±0.1")]);
        let parts = [inspected_part(&bill, "101", Vec::new())];
        for form in [ReportForm::Ppap, ReportForm::Y1445, ReportForm::RecordOfAssembly] {
            let last_page = pages(&report(form, &parts)).pop().unwrap();
            let is_kept = last_page.contains(&format!("PC001.{}", count - 2));
            assert!(last_page.contains("Signature") && is_kept, "{form:?} of {count}");
        }
    }
}

#[test]
#[ignore = "needs pdftotext"]
fn a_header_too_tall_to_repeat_is_printed_in_full() {
    let words =
        |letter: char| (0..2000).map(|number| format!("{letter}{number}x ")).collect::<String>();
    let mut bill = bill(&["⌀16 ±0.1"]);
    (bill.part.name, bill.part.security_marking) = (Some(words('n')), Some(words('m')));
    let parts = [inspected_part(&bill, &words('s'), Vec::new())];
    for form in FORMS {
        let pages = pages(&report(form, &parts));
        assert!(pages.iter().all(|page| page.contains("m0x")), "{form:?}");
        let text = pages.concat();
        assert!(
            ["m1999x", "n1999x", "s1999x", "PC001"].iter().all(|word| text.contains(word)),
            "{form:?}"
        );
    }
}
