//! The formats in which a form is printed.

use hextag_report::DocumentFormat;

pub(crate) const PRINTED_FORMATS: [(&str, DocumentFormat); 4] = [
    ("xlsx", DocumentFormat::Workbook),
    ("pdf", DocumentFormat::Pdf),
    ("html", DocumentFormat::Html),
    ("htm", DocumentFormat::Html),
];

/// The printed formats, followed by the extensions in `others`, which map to `None`.
pub(crate) fn printed_formats_and(
    others: &[&'static str],
) -> Vec<(&'static str, Option<DocumentFormat>)> {
    let formats = PRINTED_FORMATS.iter().map(|&(extension, format)| (extension, Some(format)));
    formats.chain(others.iter().map(|&extension| (extension, None))).collect()
}
