//! Looks in free text for what bears on a verdict: words of failure, and names of units.

use std::sync::LazyLock;

use hextag_model::Unit;

use super::cell_result::parse_verdict;
use super::word_list::{WordList, lowercase_words};

/// Words and phrases that report a failure, separated by commas. A `*` stands for any ending.
const FAILURE_PHRASES: &str = "nok,ng,nio,oot,oos,ncr,ncmr,mrb,uai,nogo,no go,fail*,reject*,scrap,scrapped,\
    rework*,repair*,nonconform*,non conform*,noncompl*,non compl*,discrepan*,defect*,unaccept*,\
    oversi*,undersi*,over si*,under si*,over tol*,under tol*,over max*,under min*,over limit*,\
    above max*,below min*,above tol*,below tol*,above upper,below lower,over high,under low,\
    out of,outside,exceed*,too,not ok,not good,no good,not accept*,not conform*,not within,not in tol*,\
    not in spec*,not to print,not to drawing,not per,not approved,not met,not pass*,not enter*,\
    does not,did not,will not,would not,doesn t,didn t,won t,wouldn t,do not ship,do not use,\
    on hold,hold for,hold pending,quarantin*,segregat*,concession,waiver,use as is,deviation permit,deviation request*,\
    red tag*,damaged,crack*,broken,gouge*,wrong,bad,missing,binds,\
    ausschuss,nacharbeit*,gesperrt,sonderfreigabe,nicht io,nicht i o,n i o,nicht ok,nicht in,nicht bestanden,\
    ausser*,außer*,zu gro*,zu klein,untermass,untermaß,übermass,übermaß,abgelehnt,fehlerhaft,\
    rebut*,refusé*,rejeté*,hors tol*,retouch*,dérogation,rechaz*,fuera de,no conforme,no cumple,\
    scart*,fuori toll*,respint*,reprovad*,não conforme,fora de,afgekeurd,afkeur,niet ok,\
    niezgodn*,neshod*,nevyhov*,underkän*,ej ok,hylätty,uygunsuz,uygun değil,брак,не годен,негоден,не соответ*";
/// The same, in languages that put no space between words.
const FAILURE_SYLLABLES: [&str; 10] =
    ["不合格", "不良", "超差", "报废", "報廢", "不適合", "不符合", "불합격", "불량", "부적합"];
const NEGATIONS_BEFORE: [&str; 12] =
    ["no", "not", "without", "zero", "0", "nil", "never", "any", "kein", "keine", "sans", "sin"];
const NEGATIONS_AFTER: [&str; 9] =
    ["free", "none", "nil", "0", "n", "na", "dia", "diameter", "radius"];
/// The two choices of a form, which state neither.
const CHOICES: [&str; 8] = [
    "go no go",
    "go nogo",
    "pass fail",
    "accept reject",
    "ok nok",
    "ok ng",
    "io nio",
    "pass or fail",
];

/// The words of a statement that gives the unit of a whole sheet, apart from the unit itself.
static UNIT_STATEMENT_WORDS: WordList = WordList::new(
    "all dimension dimensions dims value values result results measurement \
    measurements reading readings unit units are is in of measure unless otherwise specified stated noted \
    note notes recorded reported measured given shown linear alle maße masse angaben werte messwerte \
    toutes les cotes en todas las medidas",
);

pub(super) fn is_failure_word(text: &str) -> bool {
    // A lone `F` may be a zone or a datum, and `false` may answer any question.
    (text.len() > 1 && !text.eq_ignore_ascii_case("false"))
        && parse_verdict(text).is_some_and(|status| status.conforms() == Some(false))
}

pub(super) fn is_pass_word(text: &str) -> bool {
    text.len() > 1
        && !text.eq_ignore_ascii_case("true")
        && parse_verdict(text).is_some_and(|status| status.conforms() == Some(true))
}

/// Whether a remark reports a failure. `No defects` and `Pass/Fail` do not.
pub(super) fn reports_failure(text: &str) -> bool {
    if is_failure_word(text) || FAILURE_SYLLABLES.iter().any(|syllables| text.contains(syllables)) {
        return true;
    }
    let mut sentence = format!(" {} ", lowercase_words(text).join(" "));
    if sentence.matches(' ').nth(2).is_some() {
        for choices in CHOICES {
            sentence = sentence.replace(&format!(" {choices} "), " ");
        }
    }
    sentence.match_indices(' ').any(|(space, _)| {
        let (before, rest) = sentence.split_at(space + 1);
        phrases_that_may_start(rest).iter().any(|phrase| {
            let stem = phrase.trim_end_matches('*');
            let Some(after) = rest.strip_prefix(stem) else { return false };
            let next_word = after.split(' ').nth(1).unwrap_or_default();
            let previous_word = before.split_whitespace().next_back().unwrap_or_default();
            // `3 out of 4` is a count.
            let is_count = stem == "out of" && next_word.starts_with(|c: char| c.is_ascii_digit());
            (phrase.ends_with('*') || after.starts_with(' '))
                && !NEGATIONS_AFTER.contains(&next_word)
                && !NEGATIONS_BEFORE.contains(&previous_word)
                && !is_count
        })
    })
}

/// The phrases of failure that have the same first two bytes as `text`.
fn phrases_that_may_start(text: &str) -> &'static [&'static str] {
    static SORTED_PHRASES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let mut phrases: Vec<_> = FAILURE_PHRASES.split(',').collect();
        phrases.sort_unstable();
        phrases
    });
    let start = text.as_bytes().get(..2);
    let first = SORTED_PHRASES.partition_point(|phrase| phrase.as_bytes().get(..2) < start);
    let end = SORTED_PHRASES.partition_point(|phrase| phrase.as_bytes().get(..2) <= start);
    &SORTED_PHRASES[first..end]
}

/// The units of length that a text names. The unit of a number, as in `6 inch caliper`, is left out.
pub(super) fn units_named_in(text: &str) -> Vec<Unit> {
    let words = lowercase_words(text);
    let lowercase_text = text.to_lowercase();
    let mut units = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if index > 0
            && words[index - 1].ends_with(|c: char| c.is_ascii_digit())
            && !text.contains(". ")
        {
            continue;
        }
        let is_inch_abbreviation = word == "in"
            && (words.len() == 1
                || ["(in)", "[in]", "(in.)", "in in"].iter().any(|form| {
                    lowercase_text.ends_with(form)
                        || form.len() != 5 && lowercase_text.contains(form)
                })
                || index + 1 == words.len() && lowercase_text.contains(':'));
        let name = match word.as_str() {
            "in" if is_inch_abbreviation => "in",
            "inch" | "inches" | "imperial" | "zoll" | "pouce" | "pouces" | "pulgada"
            | "pulgadas" | "英寸" => "in",
            "µm" | "μm" | "micron" | "microns" | "micrometres" | "micrometers" | "mikrometer" => {
                "um"
            }
            "um" if index + 1 == words.len() => "um",
            "thou" | "thous" | "thousandths" | "mils" => "mil",
            "mm" if !lowercase_text.contains("dd") => "mm",
            "metric" | "millimeter" | "millimeters" | "millimetre" | "millimetres" => "mm",
            _ => continue,
        };
        units.extend(Unit::from_name(name).filter(|unit| !units.contains(unit)));
    }
    units
}

/// The unit of a statement such as `All dimensions are in inches`, which makes no exception.
pub(super) fn unit_of_general_statement(text: &str) -> Option<Unit> {
    let [unit] = &units_named_in(text)[..] else { return None };
    let words = lowercase_words(text);
    let other_words = words.iter().filter(|word| !UNIT_STATEMENT_WORDS.contains(word));
    let mut other_words =
        other_words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
    (words.len() > 1 && other_words.nth(1).is_none()).then(|| unit.clone())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_is_found_unless_it_is_denied_or_only_offered() {
        for text in
            ["Bore oversize", "NO-GO enters", "n.i.O.", "see NCR 12", "判定 不合格", "out of round"]
        {
            assert!(reports_failure(text), "{text}");
        }
        for text in [
            "No defects",
            "Go/No-Go gauge",
            "Pass / Fail",
            "crack free",
            "Rejected: 0",
            "3 out of 4 checked",
            "Outside dia",
            "Ring",
        ] {
            assert!(!reports_failure(text), "{text}");
        }
    }

    #[test]
    fn only_a_statement_without_exceptions_gives_a_sheet_its_unit() {
        let unit_name = |text| unit_of_general_statement(text).map(|unit| unit.name().to_owned());
        assert_eq!(unit_name("ALL DIMENSIONS ARE IN INCHES").as_deref(), Some("in"));
        assert_eq!(unit_name("Form values in µm"), None);
        assert_eq!(units_named_in("Form values in µm").len(), 1);
        assert!(units_named_in("6 inch caliper, stored in lab, dd/mm/yyyy").is_empty());
    }
}
