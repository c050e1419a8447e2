//! How a tagged file lists an annotation that could not be read from its source: the id, line, name
//! and reason, between tabs. See `docs/tagged-qif.md`.

use hextag_diagnostic::Message;
use hextag_model::UnreadAnnotation;
use hextag_model::codes::GRAPHICS_ONLY;

use crate::codes;

/// An entry has no field for the code. This keyword at the start of the last field stands for
/// [`GRAPHICS_ONLY`]. It is part of the stored format, and is written however the reason is worded.
const GRAPHICS_ONLY_KEYWORD: &str = "graphics only";

pub(crate) fn write(unread: &UnreadAnnotation) -> String {
    let name = unread.name.as_deref().unwrap_or_default().replace('\t', " ");
    let mut reason = unread.reason.to_string();
    if unread.code == GRAPHICS_ONLY && !reason.starts_with(GRAPHICS_ONLY_KEYWORD) {
        reason = format!("{GRAPHICS_ONLY_KEYWORD}: {reason}");
    }
    format!("{}\t{}\t{name}\t{reason}", unread.annotation_id, unread.line)
}

pub(crate) fn parse(entry: &str) -> Option<UnreadAnnotation> {
    let mut fields = entry.splitn(4, '\t');
    let annotation_id = fields.next()?.to_owned();
    let line = fields.next()?.parse().ok()?;
    let name = Some(fields.next()?).filter(|name| !name.is_empty()).map(String::from);
    let reason = fields.next()?;
    let is_graphics_only = reason.starts_with(GRAPHICS_ONLY_KEYWORD);
    let code = if is_graphics_only { GRAPHICS_ONLY } else { codes::UNREAD_IN_SOURCE };
    let reason = Message::from_stored(reason.to_owned());
    Some(UnreadAnnotation {
        is_from_other_file: true,
        ..UnreadAnnotation::new(annotation_id, name, line, code, reason)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn graphics_only_is_read_back_however_the_reason_is_worded() {
        for reason in ["graphics only, no semantic content", "just a picture"] {
            let unread = UnreadAnnotation::new("#7".into(), None, 3, GRAPHICS_ONLY, reason);
            assert_eq!(parse(&write(&unread)).unwrap().code, GRAPHICS_ONLY);
        }
        assert_eq!(parse("#7\t3\t\tit has no value").unwrap().code, codes::UNREAD_IN_SOURCE);
    }
}
