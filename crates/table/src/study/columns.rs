//! The column headings that are recognized in a study's table.

use hextag_ingest::normalize_heading;

use crate::grid::{ColumnKind, find_spelling};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ColumnRole {
    Value,
    Defects,
    Defectives,
    Before,
    After,
    Part,
    Appraiser,
    Trial,
    Subgroup,
    /// The column names subgroups in a study that has a control chart, and parts in other studies.
    Sample,
    Reference,
    Size,
    Characteristic,
    Lower,
    Upper,
    Target,
    Tolerance,
    Unit,
    Excluded,
    /// A column that holds no measurements, though it may hold numbers.
    Ignored,
}

const SPELLINGS: [(ColumnRole, &str); 20] = [
    (
        ColumnRole::Value,
        "value values measurement measurements measured measuredvalue actual reading \
         readings result response messwert istwert istmass meas valeur mesure valor x y",
    ),
    (ColumnRole::Defects, "defects nonconformities faults count fehler"),
    (
        ColumnRole::Defectives,
        "defectives defective nonconforming rejects rejected failed failures np",
    ),
    (ColumnRole::Before, "before pre initial vorher"),
    (ColumnRole::After, "after post final nachher"),
    (
        ColumnRole::Part,
        "part parts partno part# partid partnumber serial serialno serialnumber sn piece teil",
    ),
    (
        ColumnRole::Appraiser,
        "appraiser appraisers operator operators inspector op pruefer bediener",
    ),
    (ColumnRole::Trial, "trial trialno trial# replicate repeat repetition rep run stage messung"),
    (ColumnRole::Subgroup, "subgroup subgroupno subgroup# group batch lot stichprobe"),
    (ColumnRole::Sample, "sample sampleno sample# sampleid"),
    (
        ColumnRole::Reference,
        "reference referencevalue ref master mastervalue standard truevalue referenz referenzwert",
    ),
    (ColumnRole::Size, "size samplesize subgroupsize inspected units n"),
    (ColumnRole::Characteristic, "characteristic tag feature balloon merkmal"),
    (
        ColumnRole::Lower,
        "lsl lower lowerlimit lowerspec usg lowerspeclimit lowerspecificationlimit minlimit ugw utg untergrenze",
    ),
    (
        ColumnRole::Upper,
        "usl upper upperlimit upperspec osg upperspeclimit upperspecificationlimit maxlimit ogw otg obergrenze",
    ),
    (
        ColumnRole::Target,
        "target nominal sollwert nom nominalvalue targetvalue nennmass sollmass soll",
    ),
    (ColumnRole::Tolerance, "tolerancewidth"),
    (ColumnRole::Unit, "unit einheit"),
    (ColumnRole::Excluded, "excluded exclude exclusion"),
    (
        ColumnRole::Ignored,
        "date time timestamp day week shift index obs observation id no nr # row order \
         runorder stdorder comment comments note notes tolerance tol +tol -tol ±tol tol+ tol- uppertol lowertol \
         uppertolerance lowertolerance toleranz outtol remark remarks datum",
    ),
];

const SUMMARY_WORDS: &str = "average avg mean xbar range total sum stddev stdev minimum maximum median partaverage \
    min max sd std sigma standarddeviation variance rbar grandaverage grandmean meanvalue \
    cp cpk cpl cpu cpm pp ppk cm cmk cg cgk ucl lcl mittelwert spannweite standardabweichung summe \
    moyenne écarttype étendue promedio rango";

/// Labels of rows that hold no measurements, although a column with such a heading may.
const SUMMARY_ROW_WORDS: &str = "count anzahl samplesize tolerance tol +tol -tol ±tol tol+ tol- uppertol \
    lowertol uppertolerance lowertolerance toleranz";

/// Words that only number the values of one characteristic, as in `Obs 3`.
const GENERIC_STEMS: &str = "x obs observation m v t n";

impl ColumnKind for ColumnRole {
    fn from_heading_key(key: &str) -> Option<(Self, usize)> {
        find_spelling(&SPELLINGS, key)
            .or(SUMMARY_WORDS.split(' ').any(|word| word == key).then_some((Self::Ignored, 0)))
    }
}

impl ColumnRole {
    pub fn for_heading(text: &str) -> Option<Self> {
        Self::from_heading(text).map(|(role, _)| role)
    }
}

pub(super) fn is_summary(text: &str) -> bool {
    let name = text.split(['(', '[']).next().unwrap_or(text);
    name.starts_with(|c: char| c.is_alphabetic() || "+-±".contains(c)) && {
        let key = normalize_heading(name);
        SUMMARY_WORDS.split(' ').chain(SUMMARY_ROW_WORDS.split(' ')).any(|word| word == key)
    }
}

/// Splits `Op A Trial 2` into the stem `Op A` and the number `2`, if the heading ends in a number.
pub(super) fn split_trailing_number(heading: &str) -> (&str, Option<&str>) {
    let stem = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.len() == heading.len() {
        return (heading, None);
    }
    let is_gap = |c: char| !c.is_alphanumeric();
    let (number, stem) = (&heading[stem.len()..], stem.trim_end_matches(is_gap));
    let stem_and_trial_word = stem.rsplit_once(is_gap).filter(|(_, word)| {
        ColumnRole::for_heading(word) == Some(ColumnRole::Trial) || word.eq_ignore_ascii_case("t")
    });
    (stem_and_trial_word.map_or(stem, |(stem, _)| stem.trim_end_matches(is_gap)), Some(number))
}

/// Whether a heading's stem names no characteristic or appraiser. `Obs` and `Trial` are such stems.
pub(super) fn is_generic_stem(stem: &str) -> bool {
    stem.is_empty()
        || GENERIC_STEMS.split(' ').any(|word| stem.eq_ignore_ascii_case(word))
        || matches!(
            ColumnRole::for_heading(stem),
            Some(ColumnRole::Value | ColumnRole::Trial | ColumnRole::Sample | ColumnRole::Part)
        )
}
