//! The formats in which a form is printed.

use hextag_report::DocumentFormat;

pub(crate) const PRINTED_FORMATS: [(&str, DocumentFormat); 4] = [
    ("xlsx", DocumentFormat::Workbook),
    ("pdf", DocumentFormat::Pdf),
    ("html", DocumentFormat::Html),
    ("htm", DocumentFormat::Html),
];

/// The printed formats, and some others, which stand as `None`.
pub(crate) fn printed_formats_or(
    others: &[&'static str],
) -> Vec<(&'static str, Option<DocumentFormat>)> {
    let printed = PRINTED_FORMATS.iter().map(|&(extension, medium)| (extension, Some(medium)));
    printed.chain(others.iter().map(|&extension| (extension, None))).collect()
}
