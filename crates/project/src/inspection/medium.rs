//! The formats in which a form is printed.

use hextag_report::Medium;

pub(crate) const PRINTED_FORMATS: [(&str, Medium); 4] =
    [("xlsx", Medium::Workbook), ("pdf", Medium::Pdf), ("html", Medium::Html), ("htm", Medium::Html)];

/// The printed formats, and some others, which stand as `None`.
pub(crate) fn printed_formats_or(others: &[&'static str]) -> Vec<(&'static str, Option<Medium>)> {
    let printed = PRINTED_FORMATS.iter().map(|&(extension, medium)| (extension, Some(medium)));
    printed.chain(others.iter().map(|&extension| (extension, None))).collect()
}
