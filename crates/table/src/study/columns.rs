//! What the columns of a study's table are usually called.

use crate::grid::{Heading, key};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Value,
    Defects,
    Defectives,
    Before,
    After,
    Part,
    Appraiser,
    Trial,
    Subgroup,
    /// A part in a study of a gauge, and else a subgroup.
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
    /// Holds no measurement, though it may hold numbers.
    Aside,
}

const NAMES: [(Role, &str); 20] = [
    (
        Role::Value,
        "value values measurement measurements measured measuredvalue actual reading \
         readings result response messwert istwert x y",
    ),
    (Role::Defects, "defects nonconformities faults count fehler"),
    (Role::Defectives, "defectives defective nonconforming rejects rejected failed failures np"),
    (Role::Before, "before pre initial vorher"),
    (Role::After, "after post final nachher"),
    (
        Role::Part,
        "part parts partno part# partid partnumber serial serialno serialnumber sn piece teil",
    ),
    (Role::Appraiser, "appraiser appraisers operator operators inspector op pruefer bediener"),
    (Role::Trial, "trial trialno trial# replicate repeat repetition rep run stage messung"),
    (Role::Subgroup, "subgroup subgroupno subgroup# group batch lot stichprobe"),
    (Role::Sample, "sample sampleno sample# sampleid"),
    (
        Role::Reference,
        "reference referencevalue ref master mastervalue standard truevalue referenz referenzwert",
    ),
    (Role::Size, "size samplesize subgroupsize inspected units n"),
    (Role::Characteristic, "characteristic tag feature balloon merkmal"),
    (Role::Lower, "lsl lower lowerlimit lowerspec usg"),
    (Role::Upper, "usl upper upperlimit upperspec osg"),
    (Role::Target, "target nominal sollwert"),
    (Role::Tolerance, "tolerancewidth"),
    (Role::Unit, "unit einheit"),
    (Role::Excluded, "excluded exclude exclusion"),
    (
        Role::Aside,
        "date time timestamp day week shift index obs observation id no nr # row order \
         runorder stdorder comment comments note notes tolerance tol",
    ),
];

const SUMMARIES: &str =
    "average avg mean xbar range total sum stddev stdev minimum maximum median partaverage";

/// Words that number the values of one characteristic, as in `Obs 3`.
const STEMS: &str = "x obs observation m v t n";

impl Heading for Role {
    fn named(key: &str) -> Option<(Self, usize)> {
        let own = |(role, names): &(Self, &str)| {
            Some((*role, names.split(' ').position(|name| name == key)?))
        };
        NAMES.iter().find_map(own).or(is_summary(key).then_some((Self::Aside, 0)))
    }
}

impl Role {
    pub fn of_text(text: &str) -> Option<Self> {
        Self::of(text).map(|(role, _)| role)
    }
}

pub(super) fn is_summary(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && {
        let key = key(text);
        SUMMARIES.split(' ').any(|word| word == key)
    }
}

/// `Op A Trial 2` as `Op A` and `2`. A heading that does not end in a number has none.
pub(super) fn numbered(heading: &str) -> (&str, Option<&str>) {
    let stem = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    if stem.len() == heading.len() {
        return (heading, None);
    }
    let is_gap = |c: char| !c.is_alphanumeric();
    let (number, stem) = (&heading[stem.len()..], stem.trim_end_matches(is_gap));
    let shorter = stem.rsplit_once(is_gap).filter(|(_, word)| {
        Role::of_text(word) == Some(Role::Trial) || word.eq_ignore_ascii_case("t")
    });
    (shorter.map_or(stem, |(stem, _)| stem.trim_end_matches(is_gap)), Some(number))
}

/// Whether the words before a heading's number name no characteristic or appraiser.
pub(super) fn is_plain_stem(stem: &str) -> bool {
    stem.is_empty()
        || STEMS.split(' ').any(|word| stem.eq_ignore_ascii_case(word))
        || matches!(
            Role::of_text(stem),
            Some(Role::Value | Role::Trial | Role::Sample | Role::Part)
        )
}
