//! The names of the months, as spreadsheets abbreviate them in English and German.

const MONTHS: [&[&str]; 12] = [
    &["jan", "jän"],
    &["feb"],
    &["mar", "mär", "mrz"],
    &["apr"],
    &["may", "mai"],
    &["jun"],
    &["jul"],
    &["aug"],
    &["sep"],
    &["oct", "okt"],
    &["nov"],
    &["dec", "dez"],
];

/// The month, from 1, of which an abbreviation in lower case `fits`.
pub(crate) fn month(fits: impl Fn(&str) -> bool) -> Option<u32> {
    (1..).zip(MONTHS).find_map(|(month, names)| names.iter().any(|it| fits(it)).then_some(month))
}
