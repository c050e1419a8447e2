//! Reads a heading word by word, where no spelling has it whole: `Spec min`, `CMM result (max)`.

use super::fields::ResultField;
use hextag_ingest::{WordList, lowercase_words};

static MEASURED_WORDS: WordList = WordList::new(
    "actual actuals measured meas measurement measurements act result results \
    reading readings observed observation observations found recorded ist istwert istmaß istmass messwert \
    messwerte gemessen ergebnis mesure mesuré medido medida misurato 实测 实测值 実測値 測定値 测量值",
);
static SPECIFIED_WORDS: WordList = WordList::new(
    "spec specs specification specifications specified required requirement \
    requirements drawing dwg print allowed allowable permitted permissible acceptance acceptable limit limits \
    criteria standard soll vorgabe spezifikation grenzwert grenzwerte limite límite 规格 規格",
);
static NOMINAL_WORDS: WordList = WordList::new("nominal nom target design sollwert nennmaß");
static TOLERANCE_WORDS: WordList =
    WordList::new("tol tols tolerance tolerances toleranz tolérance tolerancia tolleranza 公差");
static LOW_WORDS: WordList =
    WordList::new("min minimum low lower lowest smallest lo from minus mini unten untere 下限");
static HIGH_WORDS: WordList =
    WordList::new("max maximum high upper highest largest hi to plus maxi oben obere 上限");
static SIZE_WORDS: WordList = WordList::new("value values val size wert valeur valor");
/// Words that change nothing about a role.
static FILLER_WORDS: WordList = WordList::new(
    "dimension dimensions dim dims data of the as inspection test supplier vendor \
    cmm gauge gage range",
);

/// Words of headings whose columns describe the work, and hold no results.
static DESCRIPTIVE_WORDS: WordList = WordList::new(
    "order wo job po traveler router customer supplier vendor machine shift \
    cavity op operation station line cell program programme fixture method type class classification category \
    zone sheet page location view id no nr num number date time by name rev revision qty quantity frequency \
    gage gauge tool equipment instrument device cal calibration calibrated heat cert certificate material code \
    ref reference critical criticality key ctq kc major sign initials stamp plant site dept department process \
    project description notes comments inspector operator datum datums symbol places seq sequence step row \
    auftrag maschine schicht nest kunde",
);
/// Words of headings and labels whose figures are neither results nor limits.
static OTHER_QUANTITY_WORDS: WordList = WordList::new(
    "temp temperature temperatur humidity rh uncertainty resolution accuracy \
    version rev revision issue scale duration cycle hours price cost probe stylus tip software clause paragraph \
    section cp cpk pp ppk sigma stdev aql",
);

static PLACE_WORDS: WordList = WordList::new(
    "location loc position pos point place spot section level plane end side where orientation direction \
    messstelle messpunkt messort messposition messebene stelle ort lage ebene seite emplacement ubicación posición",
);
/// With one of these words, a heading names a place on the drawing.
static DRAWING_WORDS: WordList = WordList::new("ref reference drawing dwg print sheet zone view");

/// `None` unless every word is known, and together they give one role.
pub(super) fn field_from_words(heading: &str) -> Option<ResultField> {
    use ResultField::*;
    let words = lowercase_words(heading);
    let all_lists = [
        &MEASURED_WORDS,
        &SPECIFIED_WORDS,
        &NOMINAL_WORDS,
        &TOLERANCE_WORDS,
        &LOW_WORDS,
        &HIGH_WORDS,
        &SIZE_WORDS,
        &FILLER_WORDS,
    ];
    // A form's field number, as in `9. Results`, is no word.
    let first_word = usize::from(
        words.len() > 1
            && heading.starts_with(&format!("{}.", words[0]))
            && words[0].parse::<u8>().is_ok(),
    );
    if !words[first_word..].iter().all(|word| all_lists.iter().any(|list| list.contains(word))) {
        return None;
    }
    let has = |list: &WordList| list.contains_any(&words);
    let last_sign = heading.trim_end_matches([')', ']', ' ']).chars().next_back();
    let is_low = has(&LOW_WORDS) || matches!(last_sign, Some('-' | '−'));
    let is_high = has(&HIGH_WORDS) || last_sign == Some('+');
    let is_specified = has(&SPECIFIED_WORDS) || has(&NOMINAL_WORDS) || has(&TOLERANCE_WORDS);
    Some(match (has(&MEASURED_WORDS), is_specified, is_low, is_high) {
        (true, false, true, false) => MeasuredMin,
        (true, false, false, true) => MeasuredMax,
        (true, false, ..) => Value,
        // `Target result` and `Required reading` are what is asked for.
        (_, true, true, false) if has(&TOLERANCE_WORDS) => LowerTolerance,
        (_, true, false, true) if has(&TOLERANCE_WORDS) => UpperTolerance,
        (_, true, true, false) => LowerLimit,
        (_, true, false, true) => UpperLimit,
        (false, true, false, false) if has(&TOLERANCE_WORDS) && !has(&NOMINAL_WORDS) => Tolerance,
        (false, true, false, false) if has(&NOMINAL_WORDS) && !has(&TOLERANCE_WORDS) => Nominal,
        (false, true, ..) => Requirement,
        (false, false, true, false) if has(&SIZE_WORDS) => Min,
        (false, false, false, true) if has(&SIZE_WORDS) => Max,
        _ => return None,
    })
}

pub(super) fn names_a_requirement(heading: &str) -> bool {
    let lists = [&SPECIFIED_WORDS, &NOMINAL_WORDS, &TOLERANCE_WORDS];
    let words = lowercase_words(heading);
    lists.iter().any(|list| list.contains_any(&words))
}

/// Whether a heading over several columns says that they are measured, or that they are required.
pub(super) fn is_group_heading(text: &str) -> bool {
    use ResultField::*;
    matches!(field_from_words(text), Some(Value | Requirement | Tolerance | Nominal))
}

pub(super) fn is_descriptive(heading: &str) -> bool {
    let words = lowercase_words(heading);
    let has = |list: &WordList| list.contains_any(&words);
    (has(&DESCRIPTIVE_WORDS) || heading.ends_with('#'))
        && !has(&MEASURED_WORDS)
        && !has(&TOLERANCE_WORDS)
}

pub(super) fn names_place_on_feature(heading: &str) -> bool {
    let words = lowercase_words(heading);
    PLACE_WORDS.contains_any(&words) && !DRAWING_WORDS.contains_any(&words)
}

pub(super) fn names_other_quantity(text: &str) -> bool {
    lowercase_words(text).iter().any(|word| OTHER_QUANTITY_WORDS.contains(word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::ColumnKind;

    #[test]
    fn a_heading_is_measured_or_required_by_its_words() {
        use ResultField::*;
        for (heading, expected) in [
            ("Specification\nMin", Some(LowerLimit)),
            ("Actual (in)\nMax", Some(MeasuredMax)),
            ("Value (target)", Some(Nominal)),
            ("Result (max)", Some(MeasuredMax)),
            ("Tolerance\n+", Some(UpperTolerance)),
            ("CMM result", Some(Value)),
            ("Istwert / Actual", Some(Value)),
            ("Result (required)", None),
            ("Result (pass/fail)", Some(Value)),
            ("Recheck", None),
        ] {
            assert!(
                ResultField::from_heading(heading).map(|(field, _)| field) == expected,
                "{heading}"
            );
        }
    }
}
