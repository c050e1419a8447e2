//! The lines of a Q-DAS file, sorted to parts, characteristics and values.

use std::collections::{BTreeMap, HashMap};

use super::{ATTRIBUTE, BATCH, DEFECTS, GAUGE, OPERATOR, SUBGROUP_SIZE, TIME, TYPE, VALUE};
use crate::TableError;
use crate::error::quoted;

const BETWEEN_CHARACTERISTICS: char = '\u{F}';
const BETWEEN_FIELDS: char = '\u{14}';
/// What follows the value in a line of values. Events, cavity, machine and process are not kept.
const AFTER_VALUE: [u16; 9] = [ATTRIBUTE, TIME, 5, BATCH, 7, OPERATOR, 10, 11, GAUGE];
/// An attribute has these in place of a value. The third is always 0.
const COUNTS: [u16; 3] = [SUBGROUP_SIZE, DEFECTS, 0];
/// In lines of values, these hold until another is written.
const LASTING: [u16; 4] = [TIME, BATCH, OPERATOR, GAUGE];
const CHARACTERISTIC_COUNT: u16 = 100;
/// A field with the index 0 is for every characteristic, so a small file can ask for any number of
/// copies. It may have this many, and some more for each of its bytes.
const COPIES: usize = 10_000_000;
const COPIES_A_BYTE: usize = 20;
/// A copy that may start a value takes memory as well as time.
const COPIES_A_VALUE: usize = 100;

#[derive(Default)]
pub(super) struct Record<'a> {
    pub line: u32,
    /// From 1, in a line that has the values of several characteristics.
    position: Option<usize>,
    fields: Vec<(u16, &'a str)>,
}

#[derive(Default)]
pub(super) struct Characteristic<'a> {
    part: usize,
    pub fields: Record<'a>,
    pub values: Vec<Record<'a>>,
}

#[derive(Default)]
pub(super) struct File<'a> {
    parts: HashMap<usize, Record<'a>>,
    pub characteristics: BTreeMap<usize, Characteristic<'a>>,
    /// For each part, its first characteristic that has values.
    leaders: HashMap<usize, usize>,
    copies_left: usize,
    /// What index 0 gives to every characteristic.
    common: Record<'a>,
    catalogues: HashMap<(u16, usize), &'a str>,
    part: usize,
}

impl<'a> Record<'a> {
    pub fn get(&self, key: u16) -> Option<&'a str> {
        self.fields.iter().find(|(it, _)| *it == key).map(|it| it.1)
    }

    /// A text that may have `#` before it. That sign alone means none.
    pub fn marked(&self, key: u16) -> Option<&'a str> {
        self.get(key).map(|it| it.strip_prefix('#').unwrap_or(it)).filter(|it| !it.is_empty())
    }

    pub fn place(&self) -> String {
        let position = self.position.map_or(String::new(), |it| format!(", value {it}"));
        format!("line {}{position}", self.line)
    }

    fn set(&mut self, key: u16, text: &'a str) {
        if !text.is_empty() {
            self.fields.retain(|(it, _)| *it != key);
            self.fields.push((key, text));
        }
    }
}

/// `K0001/2/5 text`: the key, the indices of characteristic and value, and the text.
pub(super) fn field(line: &str) -> Option<(u16, Vec<usize>, &str)> {
    let (name, text) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let mut numbers = name.strip_prefix('K')?.split('/');
    let key = numbers.next().filter(|it| it.len() == 4)?.parse().ok()?;
    Some((key, numbers.map(|it| it.parse().ok()).collect::<Option<_>>()?, text))
}

impl<'a> File<'a> {
    pub fn parse(text: &'a str) -> Result<Self, TableError> {
        let copies_left = COPIES + COPIES_A_BYTE * text.len();
        let mut file = Self { part: 1, copies_left, ..Self::default() };
        let ending = if text.contains('\n') { '\n' } else { '\r' };
        for (number, line) in (1..).zip(text.split(ending)) {
            let line = line.trim_matches([' ', '\t', '\r', '\u{1A}', '\u{FEFF}']);
            let read = match field(line) {
                Some((key, indices, text)) => file.keyed(key, &indices, text, number),
                None if line.is_empty() => Ok(()),
                None if line.starts_with(char::is_alphabetic)
                    && !line.contains([BETWEEN_FIELDS, BETWEEN_CHARACTERISTICS]) =>
                {
                    Err(format!("{} is neither a K-field nor a line of values", quoted(line)))
                }
                None => file.values(line, number),
            };
            read.map_err(|why| TableError::new(format!("line {number}: {why}"), Some(number)))?;
        }
        let measured = file.characteristics.iter().filter(|(_, it)| !it.values.is_empty());
        file.leaders = measured.rev().map(|(&index, it)| (it.part, index)).collect();
        Ok(file)
    }

    fn keyed(
        &mut self,
        key: u16,
        indices: &[usize],
        text: &'a str,
        line: u32,
    ) -> Result<(), String> {
        let Some(&index) = indices.first() else {
            if (1000..2000).contains(&key) {
                return self.keyed(key, &[self.part], text, line);
            }
            // With no index, a field lists its text for each characteristic in turn.
            let mut each = (1..).zip(text.split(BETWEEN_CHARACTERISTICS));
            return each.try_for_each(|(index, text)| self.keyed(key, &[index], text, line));
        };
        let text = text.trim();
        match key {
            ..CHARACTERISTIC_COUNT if index == 0 => {
                let is_value = matches!(key, VALUE | SUBGROUP_SIZE | DEFECTS);
                let copies = self.characteristics.len() * if is_value { COPIES_A_VALUE } else { 1 };
                self.copies_left = self
                    .copies_left
                    .checked_sub(copies)
                    .ok_or("the file has too many fields that are for every characteristic (/0)")?;
                let measured = self.characteristics.iter().filter(|(_, it)| !it.values.is_empty());
                for index in measured.map(|(index, _)| *index).collect::<Vec<_>>() {
                    self.value_field(key, index, indices.get(1).copied(), text, line)?;
                }
            }
            ..CHARACTERISTIC_COUNT => {
                self.value_field(key, index, indices.get(1).copied(), text, line)?
            }
            1000..2000 => {
                self.part = if index == 0 { self.part } else { index };
                self.parts.entry(index).or_default().set(key, text);
            }
            2000..3000 if index == 0 => self.common.set(key, text),
            2000..3000 => {
                let fields = Record { line, ..Record::default() };
                let new = Characteristic { part: self.part, fields, values: Vec::new() };
                self.characteristics.entry(index).or_insert(new).fields.set(key, text);
            }
            4000..5000 => _ = self.catalogues.insert((key, index), text),
            _ => {}
        }
        Ok(())
    }

    fn described(&mut self, index: usize) -> Result<&mut Characteristic<'a>, String> {
        self.characteristics.get_mut(&index).ok_or_else(|| {
            format!(
                "it has a value of characteristic {index}, which the file does not describe; \
                 a .dfx file is read with its .dfd before it, as one file"
            )
        })
    }

    fn value_field(
        &mut self,
        key: u16,
        index: usize,
        nth: Option<usize>,
        text: &'a str,
        line: u32,
    ) -> Result<(), String> {
        let values = &mut self.described(index)?.values;
        let starts_value = match (nth, key, values.last()) {
            (Some(nth), ..) => nth == values.len() + 1,
            (_, VALUE | SUBGROUP_SIZE | DEFECTS, Some(last)) => {
                last.get(key).is_some() || key == VALUE && last.get(DEFECTS).is_none()
            }
            (.., last) => last.is_none(),
        };
        if starts_value {
            values.push(Record { line, ..Record::default() });
        }
        let at = nth.unwrap_or(values.len()).checked_sub(1);
        let record = at.and_then(|at| values.get_mut(at));
        record.ok_or("it numbers a value out of turn")?.set(key, text);
        Ok(())
    }

    fn values(&mut self, line: &'a str, number: u32) -> Result<(), String> {
        let common_type = self.common.get(TYPE);
        for (index, portion) in (1..).zip(line.split(BETWEEN_CHARACTERISTICS)) {
            if portion.trim().is_empty() && !self.characteristics.contains_key(&index) {
                continue;
            }
            let characteristic = self.described(index)?;
            let is_counted =
                matches!(characteristic.fields.get(TYPE).or(common_type), Some("1" | "5" | "6"));
            let first: &[u16] = if is_counted { &COUNTS } else { &[VALUE] };
            let mut record = Record { line: number, position: Some(index), fields: Vec::new() };
            if let Some(last) = characteristic.values.last() {
                record.fields.extend(last.fields.iter().filter(|(key, _)| LASTING.contains(key)));
            }
            for (&key, text) in first.iter().chain(&AFTER_VALUE).zip(portion.split(BETWEEN_FIELDS))
            {
                record.set(key, text.trim());
            }
            characteristic.values.push(record);
        }
        Ok(())
    }

    pub fn field(&self, characteristic: &Characteristic<'a>, key: u16) -> Option<&'a str> {
        characteristic.fields.get(key).or(self.common.get(key))
    }

    pub fn part_field(&self, characteristic: &Characteristic, key: u16) -> Option<&'a str> {
        [characteristic.part, 0].iter().find_map(|index| self.parts.get(index)?.get(key))
    }

    pub fn catalogued(&self, key: u16, entry: &str) -> Option<&'a str> {
        self.catalogues.get(&(key, entry.parse().ok()?)).copied()
    }

    /// The values of the first measured characteristic of the same part, if it has as many.
    /// Only then is the nth value of each known to be of the same piece.
    pub fn leader(&self, characteristic: &Characteristic) -> Option<&[Record<'a>]> {
        let first = self.characteristics.get(self.leaders.get(&characteristic.part)?)?;
        (first.values.len() == characteristic.values.len()).then_some(&first.values)
    }
}
