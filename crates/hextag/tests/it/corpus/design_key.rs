//! Compares a bill with NIST's list of the PMI in each design, by reducing both to a common form.

use serde_json::Value;

use super::corpus;
use crate::support::list;

/// One dimension or frame segment, such as `position ⌀0.05 M | A B(M)` or `0.433 to 0.443`.
struct Entry {
    text: String,
    /// The number of instances. The key gives it only for some.
    count: Option<usize>,
}

fn number(text: &str) -> f64 {
    (text.trim().parse::<f64>().unwrap_or_else(|_| panic!("`{text}` is no number")) * 1e7).round()
        / 1e7
}

fn limits(a: f64, b: f64) -> String {
    format!("{} to {}", number(&a.min(b).to_string()), number(&a.max(b).to_string()))
}

fn zone(kind: &str, shape: &str, size: f64, mut modifiers: Vec<&str>, datums: &[&str]) -> String {
    modifiers.retain(|modifier| modifier.len() == 1 || *modifier == "ST");
    modifiers.sort_unstable();
    format!(
        "{kind} {shape}{size}{} | {}",
        modifiers.iter().map(|m| format!(" {m}")).collect::<String>(),
        datums.join(" ")
    )
}

fn key_dimension(text: &str) -> Entry {
    let (count, text) =
        match text.split_once("X ").and_then(|(count, rest)| Some((count.parse().ok()?, rest))) {
            Some((count, rest)) => (Some(count), rest),
            None => (None, text),
        };
    let spaced = text.replace("± ", "±").replace(" AVG", "");
    if let Some((size, class)) = spaced.split_once(" G ") {
        return Entry {
            text: format!("{} G{class}", number(size.trim_start_matches('∅'))), count
        };
    } else if let Some(limit) = spaced.strip_suffix(" MAX") {
        return Entry { text: format!("up to {}", number(limit.trim_start_matches('R'))), count };
    }
    let values = spaced
        .split(" (")
        .next()
        .unwrap()
        .replace(|c: char| !c.is_ascii_digit() && !" .±+-/:".contains(c), "");
    let text =
        match (values.split_whitespace().collect::<Vec<_>>().as_slice(), values.split_once('/')) {
            ([value], None) if text.starts_with(['(', '[']) => {
                format!("untoleranced {}", number(value))
            }
            ([nominal, both], None) if both.starts_with('±') => {
                let both = number(&both['±'.len_utf8()..]);
                limits(number(nominal) - both, number(nominal) + both)
            }
            ([nominal, offsets], Some(_)) => {
                let (upper, lower) = offsets.split_once('/').unwrap();
                limits(number(nominal) + number(upper), number(nominal) + number(lower))
            }
            ([_], Some((a, b))) | (&[a, "-", b], _) => limits(number(a), number(b)),
            _ => text.to_owned(),
        };
    Entry { text, count }
}

fn key_frames(text: &str, kind: &str) -> Vec<Entry> {
    let kind = kind
        .trim_end_matches(" tolerance")
        .to_lowercase()
        .replace(' ', "_")
        .replace("roundness", "circularity");
    let segment = |(i, row): (usize, &str)| {
        let row = [" (All Around)", " (UOS)", " (Oriented)"]
            .iter()
            .fold(row.to_owned(), |row, word| row.replace(word, ""));
        let mut cells: Vec<_> = row.split('|').map(str::trim).collect();
        if i > 0 && cells.len() == 1 {
            return None;
        }
        cells.drain(..usize::from(!cells[0].contains(|c: char| c.is_ascii_digit())));
        let mut parts = cells[0].split(['(', ')']);
        let size = parts.next().unwrap();
        let shape = if size.starts_with('S') {
            "S⌀"
        } else if size.starts_with('∅') {
            "⌀"
        } else {
            ""
        };
        let size = number(size.trim_start_matches(['S', '∅']));
        let modifiers = parts
            .filter(|part| !part.is_empty() && part.chars().all(char::is_alphabetic))
            .collect();
        Some(Entry { text: zone(&kind, shape, size, modifiers, &cells[1..]), count: None })
    };
    text.split(" / ").enumerate().filter_map(segment).collect()
}

fn key(case: &str) -> Vec<Entry> {
    let mut rows = csv::Reader::from_path(corpus().join("keys/nist-design-pmi.csv")).unwrap();
    let rows = rows
        .deserialize::<(String, String, String)>()
        .map(Result::unwrap)
        .filter(|row| row.0 == case);
    let entries = rows.flat_map(|(_, text, kind)| match kind.as_str() {
        _ if kind.starts_with("Dimension") => vec![key_dimension(&text)],
        _ if kind.ends_with("tolerance") => key_frames(&text, &kind),
        _ => Vec::new(),
    });
    entries.collect()
}

fn bill_entry(characteristic: &Value) -> Option<Entry> {
    let first = &characteristic["instances"][0];
    let value = |field: &str| first[field].as_str().map(number);
    let words = |field: &str| {
        list(&first[field]).iter().map(|word| word.as_str().unwrap()).collect::<Vec<_>>()
    };
    let shape = match first["zone"].as_str() {
        Some("diameter") => "⌀",
        Some("spherical_diameter") => "S⌀",
        _ => "",
    };
    let text = match (value("tolerance"), value("lower").zip(value("upper"))) {
        (Some(size), _) => {
            zone(first["kind"].as_str()?, shape, size, words("modifiers"), &words("datums"))
        }
        _ if first["fit"].is_string() => {
            format!("{} {}", value("nominal")?, first["fit"].as_str()?)
        }
        (_, Some((lower, upper))) => limits(lower, upper),
        _ if first["upper"].is_string() => format!("up to {}", value("upper")?),
        _ => format!("untoleranced {}", value("nominal")?),
    };
    Some(Entry { text, count: Some(list(&characteristic["instances"]).len()) })
}

/// What only the design has, marked `-`, and what only the bill has, marked `+`.
pub fn differences(case: &str, bill: &Value) -> Vec<String> {
    let mut design = key(case);
    assert!(!design.is_empty(), "the key has no {case}");
    design.sort_by_key(|entry| entry.count.is_none());
    let mut bill_entries: Vec<_> =
        list(&bill["characteristics"]).iter().filter_map(bill_entry).collect();
    design.retain(|wanted| {
        let entry_index = bill_entries.iter().position(|entry| {
            entry.text == wanted.text && wanted.count.is_none_or(|count| entry.count == Some(count))
        });
        entry_index.map(|index| bill_entries.remove(index)).is_none()
    });
    let show = |sign: char, entry: &Entry| {
        let count = entry
            .count
            .filter(|&count| count > 1)
            .map_or(String::new(), |count| format!("{count}X "));
        format!("{sign} {count}{}", entry.text.trim_end())
    };
    let mut lines: Vec<_> = design
        .iter()
        .map(|entry| show('-', entry))
        .chain(bill_entries.iter().map(|entry| show('+', entry)))
        .collect();
    lines.sort();
    lines
}
