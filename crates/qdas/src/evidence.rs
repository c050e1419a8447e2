//! Finds what a value's other fields say against a pass.

use hextag_ingest::{WordList, lowercase_words, reports_failure};
use hextag_measurement::{Hold, HoldKind, StatedLimits};
use hextag_model::Decimal;

use crate::keys;
use crate::lines::{KFieldRecord, QdasFile};

/// An event with one of these words is about the process, and says nothing about the part.
static PROCESS_WORDS: WordList = WordList::new(
    "change changed setup adjustment adjusted correction offset shift start \
    calibration maintenance werkzeugwechsel schichtwechsel chargenwechsel materialwechsel korrektur \
    einrichten wartung",
);

/// An event, a remark or a second serial number that keeps the value from passing.
pub(super) fn find_hold(file: &QdasFile, record: &KFieldRecord) -> Option<Hold> {
    let hold = |kind, text: &str| Some(Hold::new(kind, text, record.location()));
    if let Some(serial) = record.conflicting_serial {
        return hold(HoldKind::UnclearSerial, serial);
    }
    for (key, text) in record.fields() {
        if (key == keys::COMMENT || keys::FREE_FIELDS.contains(&key)) && reports_failure(text) {
            return hold(HoldKind::StatedFailure, text);
        }
    }
    let events = record.get(keys::EVENTS).unwrap_or_default().split([',', ';']).map(str::trim);
    for event in events.filter(|event| !matches!(*event, "" | "0")) {
        let text = file.catalog_text(keys::EVENT_TEXT, event).unwrap_or(event);
        if reports_failure(text) {
            return hold(HoldKind::StatedFailure, text);
        } else if !PROCESS_WORDS.contains_any(&lowercase_words(text)) {
            return hold(HoldKind::UnclearVerdict, &format!("event {text}"));
        }
    }
    None
}

/// Programs write equal limits for a characteristic that has no tolerance.
pub(super) fn is_outside(value: Option<&Decimal>, limits: Option<&StatedLimits>) -> bool {
    let Some((value, limits)) =
        value.zip(limits).filter(|(_, limits)| limits.lower != limits.upper)
    else {
        return false;
    };
    let value = value.without_float_noise();
    limits.lower.as_ref().is_some_and(|lower| value < lower.without_float_noise())
        || limits.upper.as_ref().is_some_and(|upper| value > upper.without_float_noise())
}
