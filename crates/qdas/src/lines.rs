//! Parses the lines of a Q-DAS file into parts, characteristics and values.

use std::collections::{BTreeMap, HashMap};

use hextag_diagnostic::Diagnostic;
use hextag_ingest::quoted;

use super::keys::{
    ATTRIBUTE, BATCH, CHARACTERISTIC_COUNT, CHARACTERISTIC_TYPE, DEFECTS, GAGE, OPERATOR,
    SUBGROUP_SIZE, TIME, VALUE,
};
use crate::codes;

const CHARACTERISTIC_SEPARATOR: char = '\u{F}';
const FIELD_SEPARATOR: char = '\u{14}';
/// The fields that follow the value in a line of values. Events, cavity, machine and process are
/// not used.
const KEYS_AFTER_VALUE_IN_LINE: [u16; 9] = [ATTRIBUTE, TIME, 5, BATCH, 7, OPERATOR, 10, 11, GAGE];
/// An attribute characteristic has these fields in place of a value. The third is always 0.
const DEFECT_COUNT_KEYS: [u16; 3] = [SUBGROUP_SIZE, DEFECTS, 0];
/// In lines of values, these fields keep their text until a later line changes it.
const CARRIED_OVER_KEYS: [u16; 4] = [TIME, BATCH, OPERATOR, GAGE];
/// A field with the index 0 is copied to every characteristic, so a small file can ask for any
/// number of copies. A file is allowed this many copies, and some more for each of its bytes.
const BASE_COPY_BUDGET: usize = 10_000_000;
const COPY_BUDGET_PER_BYTE: usize = 20;
/// A copy that may start a new value costs more, since it takes memory as well as time.
const COPY_COST_OF_VALUE: usize = 100;

/// The K-fields of one part, characteristic or measured value.
#[derive(Default)]
pub(super) struct KFieldRecord<'a> {
    pub line_number: u32,
    /// The position, from 1, in a line that has the values of several characteristics.
    position_in_line: Option<usize>,
    keys_and_texts: Vec<(u16, &'a str)>,
}

#[derive(Default)]
pub(super) struct Characteristic<'a> {
    part_index: usize,
    pub description: KFieldRecord<'a>,
    pub value_records: Vec<KFieldRecord<'a>>,
}

#[derive(Default)]
pub(super) struct QdasFile<'a> {
    part_by_index: HashMap<usize, KFieldRecord<'a>>,
    pub characteristic_by_index: BTreeMap<usize, Characteristic<'a>>,
    /// For each part, the index of its first characteristic that has values.
    first_measured_index_by_part: HashMap<usize, usize>,
    remaining_copy_budget: usize,
    /// The fields with the index 0, which apply to every characteristic.
    shared_fields: KFieldRecord<'a>,
    catalog_text_by_key_and_index: HashMap<(u16, usize), &'a str>,
    current_part_index: usize,
}

impl<'a> KFieldRecord<'a> {
    pub fn get(&self, key: u16) -> Option<&'a str> {
        self.keys_and_texts.iter().find(|(field_key, _)| *field_key == key).map(|&(_, text)| text)
    }

    /// A lot or a serial number, without the `#` that may precede it. A `#` alone means none.
    pub fn identifier(&self, key: u16) -> Option<&'a str> {
        self.get(key)
            .map(|text| text.strip_prefix('#').unwrap_or(text))
            .filter(|text| !text.is_empty())
    }

    pub fn location(&self) -> String {
        let position =
            self.position_in_line.map_or(String::new(), |position| format!(", value {position}"));
        format!("line {}{position}", self.line_number)
    }

    fn set(&mut self, key: u16, text: &'a str) {
        if !text.is_empty() {
            self.keys_and_texts.retain(|(field_key, _)| *field_key != key);
            self.keys_and_texts.push((key, text));
        }
    }
}

/// A line such as `K0001/2/5 text`. The number after the `K` is its key.
pub(super) struct KField<'a> {
    key: u16,
    /// The index of the characteristic or part, then that of the value. Both may be missing.
    indices: Vec<usize>,
    text: &'a str,
}

pub(super) fn parse_k_field(line: &str) -> Option<KField<'_>> {
    let (name, text) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let mut numbers = name.strip_prefix('K')?.split('/');
    let key = numbers.next().filter(|digits| digits.len() == 4)?.parse().ok()?;
    let indices = numbers.map(|digits| digits.parse().ok()).collect::<Option<_>>()?;
    Some(KField { key, indices, text })
}

/// Whether a characteristic of this type (K2004) has counts of defects in place of values.
pub(super) fn counts_defects(type_code: Option<&str>) -> bool {
    matches!(type_code, Some("1" | "5" | "6"))
}

impl<'a> QdasFile<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Diagnostic> {
        let remaining_copy_budget = BASE_COPY_BUDGET + COPY_BUDGET_PER_BYTE * text.len();
        let mut file = Self { current_part_index: 1, remaining_copy_budget, ..Self::default() };
        let line_ending = if text.contains('\n') { '\n' } else { '\r' };
        for (line_number, line) in (1..).zip(text.split(line_ending)) {
            let line = line.trim_matches([' ', '\t', '\r', '\u{1A}', '\u{FEFF}']);
            let result = match parse_k_field(line) {
                Some(KField { key, indices, text }) => {
                    file.add_k_field(key, &indices, text, line_number)
                }
                None if line.is_empty() => Ok(()),
                None if line.starts_with(char::is_alphabetic)
                    && !line.contains([FIELD_SEPARATOR, CHARACTERISTIC_SEPARATOR]) =>
                {
                    let message =
                        format!("{} is neither a K-field nor a line of values", quoted(line));
                    Err(Diagnostic::error(codes::INVALID_LINE, message))
                }
                None => file.add_value_line(line, line_number),
            };
            result.map_err(|error| {
                error.with_message_prefix(format_args!("line {line_number}")).at_line(line_number)
            })?;
        }
        let measured_characteristics = file
            .characteristic_by_index
            .iter()
            .filter(|(_, characteristic)| !characteristic.value_records.is_empty());
        file.first_measured_index_by_part = measured_characteristics
            .rev()
            .map(|(&index, characteristic)| (characteristic.part_index, index))
            .collect();
        Ok(file)
    }

    fn add_k_field(
        &mut self,
        key: u16,
        indices: &[usize],
        text: &'a str,
        line: u32,
    ) -> Result<(), Diagnostic> {
        let Some(&index) = indices.first() else {
            if (1000..2000).contains(&key) {
                return self.add_k_field(key, &[self.current_part_index], text, line);
            }
            // With no index, a field lists its text for each characteristic in turn.
            for (index, text) in (1..).zip(text.split(CHARACTERISTIC_SEPARATOR)) {
                self.add_k_field(key, &[index], text, line)?;
            }
            return Ok(());
        };
        let text = text.trim();
        match key {
            ..CHARACTERISTIC_COUNT if index == 0 => {
                let is_value = matches!(key, VALUE | SUBGROUP_SIZE | DEFECTS);
                let copy_cost = self.characteristic_by_index.len()
                    * if is_value { COPY_COST_OF_VALUE } else { 1 };
                self.remaining_copy_budget =
                    self.remaining_copy_budget.checked_sub(copy_cost).ok_or_else(|| {
                        let message = "too many fields apply to every characteristic (/0)";
                        Diagnostic::error(hextag_ingest::codes::TOO_LARGE, message)
                    })?;
                let measured_characteristics = self
                    .characteristic_by_index
                    .iter()
                    .filter(|(_, characteristic)| !characteristic.value_records.is_empty());
                for index in measured_characteristics.map(|(index, _)| *index).collect::<Vec<_>>() {
                    self.add_value_field(key, index, indices.get(1).copied(), text, line)?;
                }
            }
            ..CHARACTERISTIC_COUNT => {
                self.add_value_field(key, index, indices.get(1).copied(), text, line)?
            }
            1000..2000 => {
                self.current_part_index = if index == 0 { self.current_part_index } else { index };
                self.part_by_index.entry(index).or_default().set(key, text);
            }
            2000..3000 if index == 0 => self.shared_fields.set(key, text),
            2000..3000 => {
                let fields = KFieldRecord { line_number: line, ..KFieldRecord::default() };
                let new_characteristic = Characteristic {
                    part_index: self.current_part_index,
                    description: fields,
                    value_records: Vec::new(),
                };
                self.characteristic_by_index
                    .entry(index)
                    .or_insert(new_characteristic)
                    .description
                    .set(key, text);
            }
            4000..5000 => _ = self.catalog_text_by_key_and_index.insert((key, index), text),
            _ => {}
        }
        Ok(())
    }

    fn characteristic_mut(&mut self, index: usize) -> Result<&mut Characteristic<'a>, Diagnostic> {
        self.characteristic_by_index.get_mut(&index).ok_or_else(|| {
            let message = format!(
                "the file has a value for characteristic {index}, but does not describe it"
            );
            Diagnostic::error(codes::UNKNOWN_CHARACTERISTIC, message).with_advice(
                "keep a .dfx file in the same folder as the .dfd file of the same name",
                [],
            )
        })
    }

    fn add_value_field(
        &mut self,
        key: u16,
        index: usize,
        value_number: Option<usize>,
        text: &'a str,
        line: u32,
    ) -> Result<(), Diagnostic> {
        let values = &mut self.characteristic_mut(index)?.value_records;
        let starts_value = match (value_number, key, values.last()) {
            (Some(value_number), ..) => value_number == values.len() + 1,
            (_, VALUE | SUBGROUP_SIZE | DEFECTS, Some(last)) => {
                last.get(key).is_some() || key == VALUE && last.get(DEFECTS).is_none()
            }
            (.., last) => last.is_none(),
        };
        if starts_value {
            values.push(KFieldRecord { line_number: line, ..KFieldRecord::default() });
        }
        let position = value_number.unwrap_or(values.len()).checked_sub(1);
        let record = position.and_then(|position| values.get_mut(position));
        let record = record.ok_or_else(|| {
            let message = "the value number does not follow those before it";
            Diagnostic::error(codes::VALUE_OUT_OF_ORDER, message)
        })?;
        record.set(key, text);
        Ok(())
    }

    fn add_value_line(&mut self, line: &'a str, line_number: u32) -> Result<(), Diagnostic> {
        let common_type = self.shared_fields.get(CHARACTERISTIC_TYPE);
        for (index, characteristic_text) in (1..).zip(line.split(CHARACTERISTIC_SEPARATOR)) {
            if characteristic_text.trim().is_empty()
                && !self.characteristic_by_index.contains_key(&index)
            {
                continue;
            }
            let characteristic = self.characteristic_mut(index)?;
            let has_defect_counts =
                counts_defects(characteristic.description.get(CHARACTERISTIC_TYPE).or(common_type));
            let leading_keys: &[u16] =
                if has_defect_counts { &DEFECT_COUNT_KEYS } else { &[VALUE] };
            let mut record = KFieldRecord {
                line_number,
                position_in_line: Some(index),
                keys_and_texts: Vec::new(),
            };
            if let Some(last) = characteristic.value_records.last() {
                record.keys_and_texts.extend(
                    last.keys_and_texts.iter().filter(|(key, _)| CARRIED_OVER_KEYS.contains(key)),
                );
            }
            for (&key, text) in leading_keys
                .iter()
                .chain(&KEYS_AFTER_VALUE_IN_LINE)
                .zip(characteristic_text.split(FIELD_SEPARATOR))
            {
                record.set(key, text.trim());
            }
            characteristic.value_records.push(record);
        }
        Ok(())
    }

    pub fn characteristic_field(
        &self,
        characteristic: &Characteristic<'a>,
        key: u16,
    ) -> Option<&'a str> {
        characteristic.description.get(key).or(self.shared_fields.get(key))
    }

    pub fn part_field(&self, characteristic: &Characteristic, key: u16) -> Option<&'a str> {
        [characteristic.part_index, 0]
            .iter()
            .find_map(|index| self.part_by_index.get(index)?.get(key))
    }

    pub fn catalog_text(&self, key: u16, entry: &str) -> Option<&'a str> {
        self.catalog_text_by_key_and_index.get(&(key, entry.parse().ok()?)).copied()
    }

    /// The values of the first measured characteristic of the same part, if it has as many values
    /// as this one. Only then is the nth value of each known to be from the same piece.
    pub fn value_records_of_first_characteristic(
        &self,
        characteristic: &Characteristic,
    ) -> Option<&[KFieldRecord<'a>]> {
        let first = self
            .characteristic_by_index
            .get(self.first_measured_index_by_part.get(&characteristic.part_index)?)?;
        (first.value_records.len() == characteristic.value_records.len())
            .then_some(&first.value_records)
    }
}
