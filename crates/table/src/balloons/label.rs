//! A balloon's number, and what spreadsheets make of it.

use hextag_mbc::{FeatureRef, InstanceTag};

use crate::TableError;
use crate::grid::{self, Cell, Stored};

pub(super) struct Label<'a> {
    pub cell: &'a Cell,
    pub text: String,
    pub tag: Option<InstanceTag>,
}

impl<'a> Label<'a> {
    pub fn read(
        cell: &'a Cell,
        previous: Option<&Label>,
        doubts: &mut Vec<String>,
    ) -> Result<Self, TableError> {
        let text = match date(cell) {
            Some((month, day)) => {
                let text = undated(month, day, previous).ok_or_else(|| {
                    cell.error(format!(
                        "is a date, which may have been the balloon {day}.{month} or {month}.{day}: \
                         format the column as text, and type it again"
                    ))
                })?;
                doubts.push(format!(
                    "its balloon in {} had become a date, and is read as {text}",
                    cell.address
                ));
                text
            }
            None => plain(&cell.text),
        };
        let tag = InstanceTag::from_balloon(&text);
        if tag.is_none() && is_whole_date(&text) {
            return Err(
                cell.error("is a date: format the column as text, and type the balloon again")
            );
        }
        Ok(Self { cell, text, tag })
    }

    /// The 7 and the 2 of `7.2`. A balloon with no extension has 0.
    fn numbers(&self) -> Option<(u32, u32)> {
        let tag = self.tag.as_ref()?;
        let feature = match tag.extension.feature {
            Some(FeatureRef::Number(number)) => number.get(),
            _ => 0,
        };
        Some((tag.base.number(), feature))
    }
}

/// `#7`, `(7)`, `7.` and `7.0` are 7, and `7,1` is 7.1.
fn plain(text: &str) -> String {
    let bare = text.trim_start_matches(['#', '(', '\'', ' ']).trim_end_matches([')', '.', ' ']);
    if !bare.starts_with(|c: char| c.is_ascii_digit()) {
        return text.to_owned();
    }
    match bare.split_once(['.', ',']) {
        Some((whole, zeros)) if zeros.bytes().all(|digit| digit == b'0') => whole.to_owned(),
        _ => bare.replace(',', "."),
    }
}

fn is_whole_date(text: &str) -> bool {
    let parts: Vec<_> = text.split(['.', '/', '-']).collect();
    parts.len() == 3
        && parts.iter().all(|part| part.parse::<u16>().is_ok())
        && parts.iter().any(|part| part.len() == 4)
}

/// The month and the day of a date cell, or of `07. Jan` and `1-Jul`, as CSV has one.
fn date(cell: &Cell) -> Option<(u32, u32)> {
    if let Stored::Date { month, day, .. } = cell.stored {
        return Some((month.into(), day.into()));
    }
    let (day, name) = cell.text.split_once(['.', '-', ' '])?;
    let name = name.trim().to_lowercase();
    Some((grid::month(|it| it == name)?, day.parse().ok()?))
}

/// Which number came first depends on the spreadsheet's language, so only the row above can tell.
fn undated(month: u32, day: u32, previous: Option<&Label>) -> Option<String> {
    if month == day {
        return Some(format!("{day}.{month}"));
    }
    let (base, feature) = previous?.numbers()?;
    let next = [(base, feature.checked_add(1)?), (base.checked_add(1)?, 1)];
    let mut fitting = [(day, month), (month, day)].into_iter().filter(|it| next.contains(it));
    let (base, feature) = fitting.next().filter(|_| fitting.next().is_none())?;
    Some(format!("{base}.{feature}"))
}
