//! The words in which people give a verdict, or report a failure in a remark.

use std::collections::HashMap;
use std::sync::LazyLock;

use hextag_measurement::ReportedStatus;

use crate::word_list::{WordList, lowercase_words};

/// The spellings of each verdict, in lowercase and without spaces or periods.
const VERDICT_SPELLINGS: [(ReportedStatus, &str); 5] = [
    (
        ReportedStatus::Pass,
        "ok okay pass passed p accept accepted acceptable acc t true go good conforms conform \
        conforming conforme complies compliant verified intol intolerance io inordnung gut \
        bestanden wahr inspec withintol withintolerance withinspec approved satisfactory sat bon \
        cumple aceptado aprobado aprovado goedgekeurd zgodny vyhovuje godkänd uygun годен 合格 합격 ✓ ✔ ☑ √ ✅",
    ),
    (
        ReportedStatus::Fail,
        "nok notok fail failed f reject rejected rej false nogo no-go ng bad nonconforming \
        non-conforming nonconforme notconforming doesnotconform nc oot outtol outoftol \
        outoftolerance scrap nio nichtio nichtinordnung schlecht nichtbestanden ausschuss falsch \
        oos outofspec unsat unsatisfactory ko nonok noconforme nocumple rechazado reprovado rebut \
        scarto afgekeurd niezgodny nevyhovuje underkänd брак 不合格 불합격 ✗ ✘ ❌",
    ),
    (ReportedStatus::Rework, "rework nacharbeit"),
    (ReportedStatus::Basic, "basic bsc"),
    (ReportedStatus::NotAnalyzed, "ref reference"),
];

/// Words and phrases that report a failure, separated by commas. A `*` stands for any ending.
const FAILURE_PHRASES: &str = "nok,ng,nio,oot,oos,ncr,ncmr,mrb,uai,nogo,no go,fail*,reject*,rej,scrap,scrapped,\
    rework*,remake,remade,repair*,nonconform*,non conform*,noncompl*,non compl*,discrepan*,defect*,unaccept*,\
    oversi*,undersi*,over si*,under si*,over tol*,under tol*,over max*,under min*,over limit*,\
    above max*,below min*,above tol*,below tol*,above upper,below lower,over high,under low,\
    out of,outside,exceed*,too,not ok,not good,no good,not accept*,not conform*,not within,not in tol*,\
    not in spec*,not to print,not to drawing,not per,not approved,not met,not pass*,not enter*,\
    does not,did not,will not,would not,doesn t,didn t,won t,wouldn t,do not ship,do not use,\
    return to vendor,return to supplier,returned to,sent back,send back,zurück an,rtv,on hold,hold for,hold pending,quarantin*,segregat*,concession,waiver,use as is,deviation permit,deviation request*,\
    red tag*,damaged,crack*,broken,gouge*,wrong,bad,missing,binds,\
    ausschuss,nacharbeit*,gesperrt,sonderfreigabe,nicht io,nicht i o,n i o,nicht ok,nicht in,nicht bestanden,\
    ausser*,außer*,zu gro*,zu klein,untermass,untermaß,übermass,übermaß,abgelehnt,fehlerhaft,\
    rebut*,refusé*,rejeté*,hors tol*,retouch*,dérogation,rechaz*,fuera de,no conforme,no cumple,\
    scart*,fuori toll*,respint*,reprovad*,não conforme,fora de,afgekeurd,afkeur,niet ok,\
    niezgodn*,złom*,pękni*,neshod*,nevyhov*,underkän*,ej ok,hylätty,uygunsuz,uygun değil,брак,не годен,негоден,не соответ*";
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

/// What can be wrong with a part. These words also occur in requirements, such as `Remove burrs`.
static DEFECT_WORDS: WordList = WordList::new(
    "porosity porous pinhole pinholes void voids inclusion inclusions leak leaks leaking leaked bubbles burr burrs \
    scratch scratches scratched dent dents dented nick nicks nicked ding dings chipped chatter rust rusty \
    corrosion corroded pitting pitted warped bent twisted distorted tapered bellmouth bellmouthed stripped \
    loose tight rough peeling flaking blister blisters blistered contaminated contamination burnt burned \
    torn mislocated omitted illegible incorrect lunker riss risse gerissen grat kratzer undicht rost \
    rattermarken beschädigt fehlt porosité fissure bavure bavures rayure fuite grieta rebaba poro",
);
/// With one of these words, a sentence denies or forbids the defect that it names.
static DEFECT_DENIAL_WORDS: WordList = WordList::new(
    "no not none without free remove removed removal check checked inspect inspected test tested allowed \
    permitted shall must max prevent protect preventive inhibitor kein keine ohne frei sans sin",
);

pub fn parse_verdict(text: &str) -> Option<ReportedStatus> {
    static STATUS_BY_SPELLING: LazyLock<HashMap<&str, ReportedStatus>> = LazyLock::new(|| {
        let spellings = VERDICT_SPELLINGS
            .iter()
            .flat_map(|&(status, words)| words.split(' ').map(move |word| (word, status)));
        spellings.collect()
    });
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let word = text.to_lowercase().replace([' ', '.', '_', '!', '\u{FE0F}'], "");
    STATUS_BY_SPELLING.get(word.as_str()).copied()
}

pub fn is_failure_word(text: &str) -> bool {
    // A lone `F` may be a zone or a datum, and `false` may answer any question.
    (text.len() > 1 && !text.eq_ignore_ascii_case("false"))
        && parse_verdict(text).is_some_and(|status| status.conforms() == Some(false))
}

pub fn is_pass_word(text: &str) -> bool {
    text.len() > 1
        && !text.eq_ignore_ascii_case("true")
        && parse_verdict(text).is_some_and(|status| status.conforms() == Some(true))
}

/// Whether a remark reports a failure. `No defects` and `Pass/Fail` do not.
pub fn reports_failure(text: &str) -> bool {
    // Parts are sorted into a red bin, and a value uses at most 100% of its tolerance.
    let is_red =
        ["red", "rot", "rouge", "rojo", "rosso"].iter().any(|word| text.eq_ignore_ascii_case(word));
    let percentage = text
        .strip_suffix('%')
        .and_then(|number| number.trim().replace(',', ".").parse::<f64>().ok());
    if is_red || percentage.is_some_and(|percentage| percentage.abs() > 100.0) {
        return true;
    }
    if is_failure_word(text) || FAILURE_SYLLABLES.iter().any(|syllables| text.contains(syllables)) {
        return true;
    }
    let words = lowercase_words(text);
    let names_defect = |clause: &str| {
        let words = lowercase_words(clause);
        DEFECT_WORDS.contains_any(&words) && !DEFECT_DENIAL_WORDS.contains_any(&words)
    };
    if DEFECT_WORDS.contains_any(&words) && text.split(['.', ';']).any(names_defect) {
        return true;
    }
    let mut sentence = format!(" {} ", words.join(" "));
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

#[cfg(test)]
mod tests {
    use super::reports_failure;

    #[test]
    fn a_failure_is_found_unless_it_is_denied_or_only_offered() {
        for text in [
            "Bore oversize",
            "porosity in bore, leaks",
            "NO-GO enters",
            "n.i.O.",
            "see NCR 12",
            "判定 不合格",
            "out of round",
        ] {
            assert!(reports_failure(text), "{text}");
        }
        for text in [
            "No defects",
            "Free of burrs and scratches",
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
}
