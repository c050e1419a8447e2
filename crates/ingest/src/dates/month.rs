//! The names of the months, as spreadsheets abbreviate them in English and German.

const MONTH_ABBREVIATIONS: [&[&str]; 12] = [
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

/// Returns the first month, counted from 1, that has a lowercase abbreviation which `is_match`
/// accepts.
pub fn find_month(is_match: impl Fn(&str) -> bool) -> Option<u32> {
    (1..)
        .zip(MONTH_ABBREVIATIONS)
        .find_map(|(month, names)| names.iter().any(|name| is_match(name)).then_some(month))
}
