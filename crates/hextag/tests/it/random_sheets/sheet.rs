//! Writes parts as an inspection sheet, with a random shape, vocabulary, unit and number format.

use std::fmt;

use fastrand::Rng;

use super::parts::{CHARACTERISTICS, Characteristic, Kind, Part};
use super::vocabulary::{ENGLISH, GERMAN, UNLISTED, Vocabulary, choose};

pub struct Sheet {
    pub seed: u64,
    pub parts: Vec<Part>,
    pub title_rows: Vec<Vec<String>>,
    pub columns: Vec<Column>,
    pub footer_rows: Vec<Vec<String>>,
    /// Whether it has the usual English or German headings, and shows its unit.
    pub is_ordinary: bool,
    pub is_workbook: bool,
    delimiter: char,
}

#[derive(Clone)]
pub struct Column {
    /// The heading in the upper of two header rows.
    pub group: String,
    pub heading: String,
    pub cells: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    RowPerMeasurement,
    DeviationsOnly,
    MinAndMax,
    SeveralReadings,
    ColumnPerPart,
    RowPerPart,
}

/// Where a sheet says that its lengths are in inches or in millimeters.
#[derive(Clone, Copy, PartialEq)]
enum UnitPlace {
    Nowhere,
    Column,
    Heading,
    Cells,
    TitleLabel,
    Note,
}

struct Writer {
    rng: Rng,
    words: Vocabulary,
    is_in_inches: bool,
    unit_place: UnitPlace,
    has_decimal_comma: bool,
    drops_leading_zero: bool,
    drops_trailing_zeros: bool,
    is_ordinary: bool,
}

type Entry<'a> = (&'a Part, usize);

impl Writer {
    /// Now and then, a sheet with ordinary headings has one that is not.
    fn word(&mut self, list: fn(&Vocabulary) -> &'static str) -> &'static str {
        let is_unlisted = self.rng.u8(..40) == 0;
        self.is_ordinary &= !is_unlisted;
        choose(list(if is_unlisted { &UNLISTED } else { &self.words }), &mut self.rng)
    }

    fn pair(&mut self, list: fn(&Vocabulary) -> &'static str) -> (&'static str, &'static str) {
        self.word(list).split_once('&').unwrap()
    }

    fn unit_name(&self, item: &Characteristic) -> &'static str {
        match item.kind {
            Kind::Angle => "deg",
            _ if self.is_in_inches => "in",
            _ => "mm",
        }
    }

    fn number(&self, value: f64, item: &Characteristic) -> String {
        let mut text = match self.unit_name(item) {
            "in" => format!("{:.5}", value / 25.4),
            _ => format!("{value:.3}"),
        };
        if self.drops_trailing_zeros {
            text = text.trim_end_matches('0').trim_end_matches('.').to_owned();
        }
        if self.drops_leading_zero
            && !self.has_decimal_comma
            && text.trim_start_matches('-').starts_with("0.")
        {
            text = text.replacen("0.", ".", 1);
        }
        if self.has_decimal_comma { text.replace('.', ",") } else { text }
    }

    fn result(&self, value: f64, item: &Characteristic) -> String {
        match self.unit_place {
            UnitPlace::Cells => format!("{} {}", self.number(value, item), self.unit_name(item)),
            _ => self.number(value, item),
        }
    }

    fn with_unit(&self, heading: &str, item: &Characteristic) -> String {
        match self.unit_place {
            UnitPlace::Heading => format!("{heading} ({})", self.unit_name(item)),
            _ => heading.to_owned(),
        }
    }

    fn limit_columns(&mut self, items: &[&Characteristic], needs_nominal: bool) -> Vec<Column> {
        let nominal = self.word(|words| words.nominal);
        let (lower_limit, upper_limit) = self.pair(|words| words.limits);
        let (lower_tolerance, upper_tolerance) = self.pair(|words| words.tolerances);
        let requirement = self.word(|words| words.requirement);
        let (style, is_zone_minimum_blank) = (self.rng.u8(..5), self.rng.bool());
        let figures = |heading: &str, figure: &dyn Fn(&Characteristic) -> f64| {
            column(heading, items.iter().map(|item| self.number(figure(item), item)))
        };
        let mut columns = Vec::new();
        if needs_nominal || matches!(style, 1 | 2) {
            columns.push(figures(nominal, &|item| item.nominal));
        }
        match style {
            1 => {
                columns.push(figures(upper_tolerance, &|item| item.upper - item.nominal));
                // PC-DMIS subtracts this column from the nominal.
                let sign = if lower_tolerance == "-Tol" { -1.0 } else { 1.0 };
                columns.push(figures(lower_tolerance, &|item| {
                    sign * (item.lower - item.nominal) + 0.0
                }));
            }
            2 | 3 => {
                let mut lower = figures(lower_limit, &|item| item.lower);
                for (cell, item) in lower.cells.iter_mut().zip(items) {
                    if item.kind == Kind::Zone && is_zone_minimum_blank {
                        cell.clear();
                    }
                }
                columns.extend([lower, figures(upper_limit, &|item| item.upper)]);
            }
            4 => {
                columns.push(column(requirement, items.iter().map(|item| item.callout.to_owned())))
            }
            _ => {}
        }
        let shows_unit =
            self.unit_place != UnitPlace::Nowhere || !self.is_in_inches || matches!(style, 1..=3);
        self.is_ordinary &= shows_unit;
        columns
    }

    fn extra_columns(&mut self, row_count: usize) -> Vec<Column> {
        let mut columns: Vec<Column> = Vec::new();
        for _ in 0..self.rng.usize(..4) {
            let (heading, content) = self.pair(|words| words.extras);
            let order_number = self.rng.u32(10_000..999_999).to_string();
            let mut cell = || match content {
                "id" => order_number.clone(),
                "gauge" => {
                    choose("Caliper|CMM|Mic 0-25|G-114|Height gauge", &mut self.rng).to_owned()
                }
                "initials" => "JK".to_owned(),
                "date" => "2026-03-17".to_owned(),
                "remark" => choose("||||deburred|as drawn|after coating", &mut self.rng).to_owned(),
                "temperature" => choose("20.1|19.8|20.4", &mut self.rng)
                    .replace('.', if self.has_decimal_comma { "," } else { "." }),
                "operation" => choose("10|20|30", &mut self.rng).to_owned(),
                "zone" => choose("A1|B3|C2|D4", &mut self.rng).to_owned(),
                _ => "2".to_owned(),
            };
            let cells: Vec<_> = (0..row_count).map(|_| cell()).collect();
            if columns.iter().all(|other| other.heading != heading) {
                columns.push(column(heading, cells));
            }
        }
        columns
    }

    fn status_column(&mut self, conformances: impl Iterator<Item = bool>) -> Option<Column> {
        if self.rng.bool() {
            return None;
        }
        let (pass, fail) = self.pair(|words| words.verdicts);
        Some(column(
            self.word(|words| words.status),
            conformances.map(|conforms| if conforms { pass } else { fail }.to_owned()),
        ))
    }

    fn result_columns(&mut self, shape: Shape, parts: &[Part], entries: &[Entry]) -> Vec<Column> {
        let (value, deviation) =
            (self.word(|words| words.value), self.word(|words| words.deviation));
        let (has_deviation, style) = (self.rng.u8(..3) == 0, self.rng.u8(..3));
        let results = |heading: &str, reading: &dyn Fn(&Entry) -> f64| {
            let cells =
                entries.iter().map(|entry| self.result(reading(entry), &CHARACTERISTICS[entry.1]));
            column(&self.with_unit(heading, &CHARACTERISTICS[0]), cells)
        };
        let first = |&(part, index): &Entry| part.readings[index][0];
        let deviations =
            || results(deviation, &|entry| first(entry) - CHARACTERISTICS[entry.1].nominal);
        match shape {
            Shape::DeviationsOnly => vec![deviations()],
            Shape::MinAndMax => {
                let min = |&(part, index): &Entry| {
                    part.readings[index].iter().copied().fold(f64::MAX, f64::min)
                };
                let max = |&(part, index): &Entry| {
                    part.readings[index].iter().copied().fold(0.0, f64::max)
                };
                match style {
                    0 => vec![
                        results(&format!("{value} min"), &min),
                        results(&format!("{value} max"), &max),
                    ],
                    _ => vec![
                        Column { group: value.to_owned(), ..results("Min", &min) },
                        results("Max", &max),
                    ],
                }
            }
            Shape::SeveralReadings => {
                let prefix = [value, "Trial", ""][usize::from(style)];
                let readings = (0..parts[0].readings[0].len()).map(|reading| {
                    results(format!("{prefix} {}", reading + 1).trim(), &|&(part, index)| {
                        part.readings[index][reading]
                    })
                });
                readings.collect()
            }
            Shape::ColumnPerPart => {
                let prefix = if style == 0 { "S/N " } else { "" };
                parts
                    .iter()
                    .map(|part| {
                        results(&format!("{prefix}{}", part.serial), &|&(_, index)| {
                            part.readings[index][0]
                        })
                    })
                    .collect()
            }
            _ if has_deviation => vec![results(value, &first), deviations()],
            _ => vec![results(value, &first)],
        }
    }

    fn columns_with_row_per_characteristic(
        &mut self,
        shape: Shape,
        parts: &[Part],
        has_serial_column: bool,
    ) -> Vec<Column> {
        let row_parts = if shape == Shape::ColumnPerPart { &parts[..1] } else { parts };
        let mut entries: Vec<Entry> = row_parts
            .iter()
            .flat_map(|part| (0..CHARACTERISTICS.len()).map(move |index| (part, index)))
            .collect();
        if self.rng.u8(..4) == 0 {
            entries.sort_by_key(|&(_, index)| index);
        }
        let items: Vec<_> = entries.iter().map(|&(_, index)| &CHARACTERISTICS[index]).collect();
        // Columns that belong together stay together when the order is shuffled.
        let mut blocks = Vec::new();
        if has_serial_column {
            blocks.push(vec![column(
                self.word(|words| words.serial),
                entries.iter().map(|(part, _)| part.serial.clone()),
            )]);
        }
        blocks.push(vec![column(
            self.word(|words| words.balloon),
            items.iter().map(|item| item.balloon.to_owned()),
        )]);
        if self.rng.bool() {
            blocks.push(vec![column(
                self.word(|words| words.name),
                items.iter().map(|item| item.name.to_owned()),
            )]);
        }
        blocks.push(self.limit_columns(&items, shape == Shape::DeviationsOnly));
        if self.unit_place == UnitPlace::Column {
            blocks.push(vec![column(
                self.word(|words| words.unit),
                items.iter().map(|item| self.unit_name(item).to_owned()),
            )]);
        }
        blocks.push(self.result_columns(shape, parts, &entries));
        let conforms = |&(part, index): &Entry| {
            let judged_parts =
                if shape == Shape::ColumnPerPart { parts } else { std::slice::from_ref(part) };
            judged_parts
                .iter()
                .flat_map(|part| &part.readings[index])
                .all(|&value| CHARACTERISTICS[index].accepts(value))
        };
        blocks.push(Vec::from_iter(self.status_column(entries.iter().map(conforms))));
        blocks.extend(self.extra_columns(entries.len()).into_iter().map(|column| vec![column]));
        if self.rng.u8(..4) == 0 {
            self.rng.shuffle(&mut blocks);
        }
        blocks.concat()
    }

    fn columns_with_row_per_part(&mut self, parts: &[Part]) -> Vec<Column> {
        self.is_ordinary &= self.unit_place != UnitPlace::Nowhere || !self.is_in_inches;
        let mut columns = vec![column(
            self.word(|words| words.serial),
            parts.iter().map(|part| part.serial.clone()),
        )];
        for (index, item) in CHARACTERISTICS.iter().enumerate() {
            let cells = parts.iter().map(|part| self.result(part.readings[index][0], item));
            columns.push(column(&self.with_unit(item.balloon, item), cells));
        }
        columns.extend(self.status_column(parts.iter().map(|part| part.is_good)));
        columns.extend(self.extra_columns(parts.len()));
        columns
    }
}

pub fn column(heading: &str, cells: impl IntoIterator<Item = String>) -> Column {
    Column { group: String::new(), heading: heading.to_owned(), cells: cells.into_iter().collect() }
}

fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|&cell| cell.to_owned()).collect()
}

impl Sheet {
    pub fn random(seed: u64) -> Self {
        Self::new(seed, false)
    }

    pub fn random_with_bad_part(seed: u64) -> Self {
        Self::new(seed, true)
    }

    fn new(seed: u64, needs_bad_part: bool) -> Self {
        use {Shape::*, UnitPlace::*};
        let mut rng = Rng::with_seed(seed);
        let shapes = [
            RowPerMeasurement,
            RowPerMeasurement,
            RowPerMeasurement,
            DeviationsOnly,
            MinAndMax,
            SeveralReadings,
            ColumnPerPart,
            RowPerPart,
        ];
        let shape = rng.choice(shapes).unwrap();
        let part_count = rng.usize(1..=3);
        let reading_count =
            if matches!(shape, MinAndMax | SeveralReadings) { rng.usize(2..=3) } else { 1 };
        let serial_prefix = choose("||A|2026-", &mut rng);
        let parts: Vec<_> = (0..part_count)
            .map(|index| {
                let is_good = rng.bool() && !(needs_bad_part && index == 0);
                Part::random(
                    format!("{serial_prefix}{}", 10_000 + 10 * seed + index as u64),
                    is_good,
                    reading_count,
                    &mut rng,
                )
            })
            .collect();

        let language = rng.u8(..10);
        let unit_place =
            rng.choice([Nowhere, Nowhere, Column, Heading, Cells, TitleLabel, Note]).unwrap();
        let mut writer = Writer {
            rng: rng.fork(),
            words: match language {
                0 => UNLISTED,
                1..=2 => GERMAN,
                _ => ENGLISH,
            },
            is_in_inches: rng.u8(..3) == 0,
            unit_place: if shape == RowPerPart && unit_place == Column {
                Heading
            } else {
                unit_place
            },
            has_decimal_comma: rng.u8(..5) == 0 || language == 1,
            drops_leading_zero: rng.u8(..5) == 0,
            drops_trailing_zeros: rng.bool(),
            is_ordinary: language != 0,
        };

        let mut title_rows = Vec::new();
        if rng.bool() {
            title_rows.push(row(&[choose(
                "Inspection report|FIRST ARTICLE INSPECTION|Prüfprotokoll|Form QF-12 rev 3",
                &mut rng,
            )]));
        }
        let has_serial_in_title =
            part_count == 1 && !matches!(shape, ColumnPerPart | RowPerPart) && rng.bool();
        if has_serial_in_title {
            title_rows.push(row(&[
                &format!("{}:", writer.word(|words| words.serial)),
                &parts[0].serial,
                "Inspector:",
                "JK",
            ]));
        }
        let unit_word = if writer.is_in_inches { "inches" } else { "mm" };
        match writer.unit_place {
            TitleLabel => title_rows.push(row(&["Units:", unit_word])),
            Note => title_rows.push(row(&[&format!("All dimensions in {unit_word}")])),
            _ => {}
        }
        if !title_rows.is_empty() && rng.bool() {
            title_rows.push(Vec::new());
        }
        let columns = match shape {
            RowPerPart => writer.columns_with_row_per_part(&parts),
            _ => writer.columns_with_row_per_characteristic(
                shape,
                &parts,
                shape != ColumnPerPart && !has_serial_in_title,
            ),
        };
        let footer_rows = match rng.u8(..6) {
            0 => vec![Vec::new(), row(&["Approved by:", "M. Ito"])],
            1 => vec![row(&["Page 1 of 1"])],
            _ => Vec::new(),
        };
        Self {
            seed,
            parts,
            title_rows,
            columns,
            footer_rows,
            is_ordinary: writer.is_ordinary,
            is_workbook: rng.u8(..25) == 0,
            delimiter: if writer.has_decimal_comma {
                ';'
            } else {
                rng.choice([',', ',', ';', '\t']).unwrap()
            },
        }
    }

    fn rows(&self) -> Vec<Vec<String>> {
        let mut rows = self.title_rows.clone();
        let cells = |cell: &dyn Fn(&Column) -> &str| {
            self.columns.iter().map(|column| cell(column).to_owned()).collect::<Vec<_>>()
        };
        match self.columns.iter().position(|column| !column.group.is_empty()) {
            // The other headings stand in the upper row or in the lower one.
            Some(start) if self.seed.is_multiple_of(2) => {
                let mut upper_row = cells(&|column| &column.heading);
                let mut lower_row = cells(&|column| &column.group);
                let end = self.columns.len().min(start + 2);
                upper_row[start..end].swap_with_slice(&mut lower_row[start..end]);
                rows.extend([upper_row, lower_row]);
            }
            Some(_) => {
                rows.extend([cells(&|column| &column.group), cells(&|column| &column.heading)])
            }
            None => rows.push(cells(&|column| &column.heading)),
        }
        rows.extend(
            (0..self.columns[0].cells.len()).map(|index| cells(&|column| &column.cells[index])),
        );
        rows.extend(self.footer_rows.clone());
        rows
    }

    fn to_text(&self) -> String {
        let quote = |cell: &String| {
            if cell.contains(self.delimiter) { format!("\"{cell}\"") } else { cell.clone() }
        };
        let lines = self
            .rows()
            .into_iter()
            .map(|row| row.iter().map(quote).collect::<Vec<_>>().join(&self.delimiter.to_string()));
        lines.map(|line| line + "\n").collect()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        if !self.is_workbook {
            return self.to_text().into_bytes();
        }
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let worksheet = workbook.add_worksheet();
        for (row_index, row) in (0..).zip(self.rows()) {
            for (column_index, cell) in (0..).zip(row) {
                match cell.replace(',', ".").parse::<f64>() {
                    Ok(number) => worksheet.write_number(row_index, column_index, number),
                    Err(_) => worksheet.write_string(row_index, column_index, cell),
                }
                .unwrap();
            }
        }
        workbook.save_to_buffer().unwrap()
    }
}

impl fmt::Display for Sheet {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "the {} of seed {}:\n{}",
            if self.is_workbook { "workbook" } else { "file" },
            self.seed,
            self.to_text()
        )
    }
}
