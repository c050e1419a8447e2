//! Parses the lines of a Q-DAS file into parts, characteristics and values.

use std::collections::{BTreeMap, HashMap};

use hextag_diagnostic::Diagnostic;
use hextag_ingest::quoted;

use super::keys::{
    ATTRIBUTE, BATCH, CHARACTERISTIC_COUNT, CHARACTERISTIC_TYPE, DEFECTS, EVENTS, GAGE,
    IDENTIFYING_KEYS, OPERATOR, SERIAL_NUMBERS, SUBGROUP_SIZE, TIME, VALUE,
};
use crate::codes;

const CHARACTERISTIC_SEPARATOR: char = '\u{F}';
const FIELD_SEPARATOR: char = '\u{14}';
/// The fields that follow the value in a line of values. Cavity, machine and process are not used.
const KEYS_AFTER_VALUE_IN_LINE: [u16; 9] =
    [ATTRIBUTE, TIME, EVENTS, BATCH, 7, OPERATOR, 10, 11, GAGE];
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
    /// The run of values that this one is in. A run ends when a characteristic gets a second value.
    pub run_index: usize,
    /// A serial number that the file gave to this value after it had another.
    pub conflicting_serial: Option<&'a str>,
}

#[derive(Default)]
pub(super) struct Characteristic<'a> {
    pub part_index: usize,
    /// The serial number of its next value, in a file that gives serial numbers before values.
    next_serial: Option<(u16, &'a str)>,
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
    /// The key, the node and the number of each field of the tree of groups.
    pub structure: Vec<(u16, usize, usize)>,
    current_run_index: usize,
    /// For each key, the line on which it was last given for all characteristics.
    last_shared_line_by_key: HashMap<u16, u32>,
    /// Whether serial numbers stand before their values. The first one decides.
    do_serials_lead: Option<bool>,
    /// The serial number of the values that follow, in such a file.
    leading_serial: Option<(u16, &'a str)>,
    /// The line of such a serial number that no value has followed yet.
    unused_serial_line: Option<u32>,
}

impl<'a> KFieldRecord<'a> {
    pub fn get(&self, key: u16) -> Option<&'a str> {
        self.keys_and_texts.iter().find(|(field_key, _)| *field_key == key).map(|&(_, text)| text)
    }

    pub fn fields(&self) -> impl Iterator<Item = (u16, &'a str)> {
        self.keys_and_texts.iter().copied()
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
        if let Some(line) = file.unused_serial_line {
            let message = format!(
                "line {line}: no value follows this serial number, although the file's first one stands before its values"
            );
            return Err(Diagnostic::error(codes::VALUE_OUT_OF_ORDER, message)
                .at_line(line)
                .with_advice("write each serial number after the values of its part", []));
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
        // Some writers fill the fields that they do not use with NUL.
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        if SERIAL_NUMBERS.contains(&key)
            && indices.len() == 1
            && self.take_leading_serial(key, index, text, line)?
        {
            return Ok(());
        }
        self.check_description_is_unchanged(key, index, text)?;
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
                for index in self.indices_for_shared_field(key, indices.len() > 1, line) {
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
                    ..Characteristic::default()
                };
                self.characteristic_by_index
                    .entry(index)
                    .or_insert(new_characteristic)
                    .description
                    .set(key, text);
            }
            5000..6000 => {
                self.structure.extend(text.parse().ok().map(|number| (key, index, number)))
            }
            4000..5000 => _ = self.catalog_text_by_key_and_index.insert((key, index), text),
            _ => {}
        }
        Ok(())
    }

    /// The characteristics that a field with the index 0 is for. It describes the latest piece, so
    /// it must not reach a value that an earlier piece left as the last of its characteristic.
    fn indices_for_shared_field(
        &mut self,
        key: u16,
        has_value_number: bool,
        line: u32,
    ) -> Vec<usize> {
        let previous_line = self.last_shared_line_by_key.insert(key, line).unwrap_or_default();
        let is_new = |record: &KFieldRecord| {
            record.run_index == self.current_run_index && record.line_number > previous_line
        };
        let indices_where = |is_wanted: &dyn Fn(&KFieldRecord) -> bool| -> Vec<usize> {
            let characteristics = self.characteristic_by_index.iter();
            let wanted_characteristics = characteristics.filter(|(_, characteristic)| {
                characteristic.value_records.last().is_some_and(is_wanted)
            });
            wanted_characteristics.map(|(index, _)| *index).collect()
        };
        if matches!(key, VALUE | SUBGROUP_SIZE | DEFECTS) {
            self.characteristic_by_index.keys().copied().collect()
        } else if has_value_number {
            indices_where(&|_| true)
        } else if SERIAL_NUMBERS.contains(&key) || !indices_where(&is_new).is_empty() {
            indices_where(&is_new)
        } else {
            // The field is given a second time for the same piece.
            indices_where(&|record| record.run_index == self.current_run_index)
        }
    }

    /// Returns whether the file gives serial numbers before their values, and then keeps this one for them.
    fn take_leading_serial(
        &mut self,
        key: u16,
        index: usize,
        text: &'a str,
        line: u32,
    ) -> Result<bool, Diagnostic> {
        if text.is_empty() {
            return Ok(false);
        }
        let characteristics = &self.characteristic_by_index;
        let has_no_values = || {
            characteristics.values().all(|characteristic| characteristic.value_records.is_empty())
        };
        if !*self.do_serials_lead.get_or_insert_with(has_no_values) {
            return Ok(false);
        }
        self.unused_serial_line = Some(line);
        match index {
            0 => self.leading_serial = Some((key, text)),
            _ => self.characteristic_mut(index)?.next_serial = Some((key, text)),
        }
        Ok(true)
    }

    /// Two files that were joined into one would give the first one's values to the second one's characteristics.
    fn check_description_is_unchanged(
        &self,
        key: u16,
        index: usize,
        text: &str,
    ) -> Result<(), Diagnostic> {
        if !IDENTIFYING_KEYS.contains(&key) || text.is_empty() {
            return Ok(());
        }
        let has_values =
            |characteristic: &&Characteristic| !characteristic.value_records.is_empty();
        let earlier_text = match (key, index) {
            (..2000, _) => self.part_by_index.get(&index).and_then(|part| part.get(key)),
            (_, 0) => self.shared_fields.get(key),
            _ => self
                .characteristic_by_index
                .get(&index)
                .filter(has_values)
                .and_then(|characteristic| characteristic.description.get(key)),
        };
        match earlier_text {
            Some(earlier_text)
                if earlier_text != text
                    && self
                        .characteristic_by_index
                        .values()
                        .any(|characteristic| has_values(&characteristic)) =>
            {
                let message = format!(
                    "K{key:04} changes from {} to {} after values were given",
                    quoted(earlier_text),
                    quoted(text)
                );
                Err(Diagnostic::error(codes::CONTRADICTION, message)
                    .with_advice("if the file was joined from several, add them one by one", []))
            }
            _ => Ok(()),
        }
    }

    fn push_value(&mut self, index: usize, mut record: KFieldRecord<'a>) -> Result<(), Diagnostic> {
        let (current_run_index, leading_serial) = (self.current_run_index, self.leading_serial);
        let characteristic = self.characteristic_mut(index)?;
        let ends_run = characteristic
            .value_records
            .last()
            .is_some_and(|last| last.run_index == current_run_index);
        let run_index = current_run_index + usize::from(ends_run);
        record.run_index = run_index;
        for (key, text) in leading_serial.into_iter().chain(characteristic.next_serial.take()) {
            record.set(key, text);
        }
        characteristic.value_records.push(record);
        self.current_run_index = run_index;
        self.unused_serial_line = None;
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
        let current_run_index = self.current_run_index;
        let values = &self.characteristic_mut(index)?.value_records;
        let starts_value = match (value_number, key, values.last()) {
            (Some(value_number), ..) => value_number == values.len() + 1,
            (_, VALUE | SUBGROUP_SIZE | DEFECTS, Some(last)) => {
                last.get(key).is_some() || key == VALUE && last.get(DEFECTS).is_none()
            }
            // A placeholder may be written with no value, and must not erase the value before it.
            (_, ATTRIBUTE, Some(last)) if matches!(text, "255" | "256") => {
                last.get(ATTRIBUTE).is_some() || last.run_index != current_run_index
            }
            (.., last) => last.is_none(),
        };
        if starts_value {
            self.push_value(index, KFieldRecord { line_number: line, ..KFieldRecord::default() })?;
        }
        let values = &mut self.characteristic_mut(index)?.value_records;
        let position = value_number.unwrap_or(values.len()).checked_sub(1);
        let record = position.and_then(|position| values.get_mut(position));
        let record = record.ok_or_else(|| {
            let message = "the value number does not follow those before it";
            Diagnostic::error(codes::VALUE_OUT_OF_ORDER, message)
        })?;
        match record.get(key).filter(|earlier_text| *earlier_text != text && !text.is_empty()) {
            Some(earlier_text) if matches!(key, VALUE | DEFECTS) => {
                let message = format!(
                    "the same value is given as {} and as {}",
                    quoted(earlier_text),
                    quoted(text)
                );
                return Err(Diagnostic::error(codes::CONTRADICTION, message));
            }
            Some(_) if SERIAL_NUMBERS.contains(&key) => record.conflicting_serial = Some(text),
            _ => record.set(key, text),
        }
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
                ..KFieldRecord::default()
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
                record.set(key, text.trim_matches(|c: char| c.is_whitespace() || c == '\0'));
            }
            self.push_value(index, record)?;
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
