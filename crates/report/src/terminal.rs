//! The bill as plain text.

use std::borrow::Cow;
use std::io::{self, Write};

use hextag_model::{Bill, Characteristic, Class, Instance, Listing, Part, Requirement};
use unicode_width::UnicodeWidthStr;

use crate::columns::feature_names;
use crate::values::Values;

/// A longer cell overflows its column, instead of widening it for every row.
const MAX_WIDTH: usize = 56;

/// Text from a file, on one line and unable to steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}

/// `1 instance`, `4 instances`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `A, B and 3 more`, where `most` is 2.
pub fn first_of(names: impl ExactSizeIterator<Item = impl ToString>, most: usize) -> String {
    let rest = names.len().saturating_sub(most);
    let named = names.take(most).map(|it| it.to_string()).collect::<Vec<_>>().join(", ");
    if rest > 0 { format!("{named} and {rest} more") } else { named }
}

/// Aligned columns under headings. A column with nothing in it is left out.
pub struct Table<const N: usize> {
    pub headings: [&'static str; N],
    pub rows: Vec<[String; N]>,
}

impl<const N: usize> Table<N> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let widths: [usize; N] = std::array::from_fn(|i| {
            let cells = self.rows.iter().map(|row| row[i].width().min(MAX_WIDTH));
            cells
                .max()
                .filter(|&widest| widest > 0)
                .map_or(0, |widest| widest.max(self.headings[i].width()))
        });
        let rule = widths.map(|width| "─".repeat(width));
        let mut line = String::new();
        for row in [&self.headings.map(String::from), &rule].into_iter().chain(&self.rows) {
            line.clear();
            for (cell, width) in row.iter().zip(widths).filter(|(_, width)| *width > 0) {
                line.push_str(&printable(cell));
                line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

pub fn title(part: &Part) -> String {
    let name = part.name.as_ref().filter(|&name| Some(name) != part.number.as_ref());
    let revision = part.revision.as_ref().map(|revision| format!("revision {revision}"));
    part.number
        .iter()
        .chain(name)
        .chain(&revision)
        .map(String::as_str)
        .collect::<Vec<_>>()
        .join(", ")
}

pub fn write_bill(bill: &Bill, out: &mut impl Write) -> io::Result<()> {
    for line in bill.part.marking.iter().chain([&title(&bill.part)]).filter(|line| !line.is_empty())
    {
        writeln!(out, "{}\n", printable(line))?;
    }
    if !bill.characteristics.is_empty() {
        Table::of(&bill.characteristics).write(out)?;
        writeln!(out)?;
    }
    let general =
        bill.active().filter(|characteristic| characteristic.class == Class::General).count();
    let mut summary = count(bill.active().count() - general, "characteristic");
    if general > 0 {
        summary += &format!(" and {}", count(general, "general tag"));
    }
    summary += &format!(", {}", count(bill.instance_count(), "instance"));
    let (retired, open) =
        (bill.characteristics.len() - bill.active().count(), bill.open_unread().count());
    if retired > 0 {
        summary += &format!("; {retired} retired");
    }
    if open > 0 {
        summary += &format!("; {} not read", count(open, "annotation"));
    }
    writeln!(out, "{summary}")?;
    write_components(bill, out)
}

/// The item list of MBC's Table 2, then each part's own bill.
fn write_components(bill: &Bill, out: &mut impl Write) -> io::Result<()> {
    let row = |Listing { part, quantity, ledger, bill }: &Listing| {
        let tags = bill.as_ref().map_or(0, |bill| bill.active().count()).to_string();
        [
            quantity.to_string(),
            part.number.clone().unwrap_or_default(),
            part.name.clone().unwrap_or_default(),
            tags,
            ledger.clone().unwrap_or_default(),
        ]
    };
    if !bill.components.is_empty() {
        writeln!(out)?;
        Table {
            headings: ["Quantity", "Part number", "Name", "Tags", "Ledger"],
            rows: bill.components.iter().map(row).collect(),
        }
        .write(out)?;
    }
    bill.components
        .iter()
        .filter_map(|listing| listing.bill.as_ref())
        .try_for_each(|own| writeln!(out).and_then(|()| write_bill(own, out)))
}

impl Table<5> {
    /// A row for each characteristic, and under it one for each instance if it has several.
    pub fn of<'a>(characteristics: impl IntoIterator<Item = &'a Characteristic>) -> Self {
        let mut rows = Vec::new();
        for characteristic in characteristics {
            let has_facets = !characteristic.is_uniform();
            let only =
                characteristic.instances.first().filter(|instance| instance.extension.is_empty());
            rows.push([
                format!("<{}>", characteristic.tag),
                characteristic.callout(),
                if has_facets {
                    String::new()
                } else {
                    limits(&characteristic.facets[0].requirement)
                },
                only.map(feature_names).unwrap_or_default(),
                notes(characteristic, only),
            ]);
            for instance in characteristic.instances.iter().filter(|_| only.is_none()) {
                let requirement =
                    Some(characteristic.requirement_of(instance)).filter(|_| has_facets);
                rows.push([
                    format!(" {}", characteristic.instance_tag(instance)),
                    requirement.map(|requirement| format!("  {requirement}")).unwrap_or_default(),
                    requirement.map(limits).unwrap_or_default(),
                    feature_names(instance),
                    also_called(&instance.aliases),
                ]);
            }
        }
        Self { headings: ["Tag", "Requirement", "Limits", "Feature", "Notes"], rows }
    }
}

pub fn limits(requirement: &Requirement) -> String {
    let Values { lower, upper, tolerance, .. } = Values::of(requirement);
    let unit = requirement.unit().map_or("", |unit| unit.name());
    match (lower.map(|lower| lower.tidied()), upper.or(tolerance).map(|upper| upper.tidied())) {
        (Some(lower), Some(upper)) => format!("{lower} to {upper} {unit}"),
        (Some(lower), None) => format!("≥ {lower} {unit}"),
        (None, Some(upper)) => format!("≤ {upper} {unit}"),
        (None, None) => String::new(),
    }
}

fn also_called(aliases: &[String]) -> String {
    if aliases.is_empty() { String::new() } else { format!("also {}", aliases.join(", ")) }
}

fn notes(characteristic: &Characteristic, only: Option<&Instance>) -> String {
    let aliases =
        [&characteristic.aliases[..], only.map_or(&[], |instance| &instance.aliases)].concat();
    let notes = [
        (characteristic.state == hextag_model::State::Retired).then(|| "RETIRED".to_owned()),
        (characteristic.class == Class::General).then(|| "general".to_owned()),
        Some(characteristic.augmentations.to_string()),
        characteristic.citation(),
        Some(also_called(&aliases)),
    ];
    notes.into_iter().flatten().filter(|note| !note.is_empty()).collect::<Vec<_>>().join("  ")
}
