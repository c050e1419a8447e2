//! A DXF file is pairs of lines: a group code and its value. Code 0 begins a record, such as an entity.

use hextag_diagnostic::Diagnostic;
use kurbo::{Affine, Point};

use crate::codes;
use crate::text_file::split_lines;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Group<'a> {
    pub code: i32,
    pub value: &'a str,
}

impl Group<'_> {
    /// Some programs write an integer as `1.0`, or a real number with a decimal comma.
    pub fn number(self) -> Option<f64> {
        let text = self.value.trim();
        let number: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).ok()?;
        number.is_finite().then_some(number)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Record<'a> {
    /// Such as `LINE` or `LAYER`.
    pub type_name: &'a str,
    pub line_number: u32,
    pub groups: Vec<Group<'a>>,
}

impl<'a> Record<'a> {
    pub fn groups_with(&self, code: i32) -> impl Iterator<Item = Group<'a>> {
        self.groups.iter().copied().filter(move |group| group.code == code)
    }

    /// It is empty if the record lacks the group.
    pub fn text(&self, code: i32) -> &'a str {
        self.groups_with(code).next().map_or("", |group| group.value)
    }

    /// The name of a layer, block or style. Case does not matter in one.
    pub fn name(&self, code: i32) -> String {
        self.text(code).trim().to_uppercase()
    }

    pub fn number(&self, code: i32) -> Option<f64> {
        self.groups_with(code).next()?.number()
    }

    pub fn integer(&self, code: i32) -> i64 {
        self.number(code).unwrap_or_default() as i64
    }

    pub fn has_flag(&self, code: i32, bit: i64) -> bool {
        self.integer(code) & bit != 0
    }

    /// An angle that the file has in degrees.
    pub fn radians(&self, code: i32) -> f64 {
        self.number(code).unwrap_or_default().to_radians()
    }

    /// A point's y has the code of its x plus 10.
    pub fn stated_point(&self, x_code: i32) -> Option<Point> {
        Some(Point::new(self.number(x_code)?, self.number(x_code + 10)?))
    }

    pub fn point(&self, x_code: i32) -> Point {
        self.stated_point(x_code).unwrap_or_default()
    }

    pub fn points(&self, x_code: i32) -> Vec<Point> {
        let coordinates =
            |code| self.groups_with(code).map(|group| group.number().unwrap_or_default());
        coordinates(x_code).zip(coordinates(x_code + 10)).map(Point::from).collect()
    }

    /// The part of the record in this range of its groups.
    pub fn part(&self, range: std::ops::Range<usize>) -> Self {
        Self { groups: self.groups[range].to_vec(), ..*self }
    }

    /// From a flat entity's own coordinates to the plan view, by the reference's arbitrary axis
    /// algorithm. A mirrored entity has a normal that points down.
    pub fn object_to_world(&self) -> Affine {
        let [x, y] = [210, 220].map(|code| self.number(code).unwrap_or(0.0));
        let z = self.number(230).unwrap_or(1.0);
        let x_axis = if x.abs().max(y.abs()) < 1.0 / 64.0 { [z, 0.0, -x] } else { [-y, x, 0.0] };
        let length = x_axis.iter().map(|component| component * component).sum::<f64>().sqrt();
        if length == 0.0 {
            return Affine::IDENTITY;
        }
        let [a, b, c] = x_axis.map(|component| component / length);
        Affine::new([a, b, y * c - z * b, z * a - x * c, 0.0, 0.0])
    }
}

pub(crate) fn parse_records(text: &str) -> Result<Vec<Record<'_>>, Diagnostic> {
    let mut records: Vec<Record> = Vec::new();
    let mut lines = split_lines(text).zip(1..).skip_while(|(line, _)| line.trim().is_empty());
    let mut last_line_number = 1;
    while let (Some((code, line_number)), Some((value, _))) = (lines.next(), lines.next()) {
        last_line_number = line_number;
        let Ok(code) = code.trim().parse() else {
            let shown_text: String = code.trim().chars().take(30).collect();
            let message = format!(
                "`{shown_text}` is where a group code should be, so a line is missing or added"
            );
            let error = Diagnostic::error(codes::DAMAGED, message).at_line(line_number);
            return Err(error.with_advice("export the DXF again, or use a PDF of the drawing", []));
        };
        if code == 0 && value.trim() == "EOF" {
            return Ok(records);
        } else if code == 0 {
            records.push(Record { type_name: value.trim(), line_number, groups: Vec::new() });
        } else if let Some(record) = records.last_mut() {
            record.groups.push(Group { code, value });
        }
    }
    let has_entities =
        records.iter().any(|record| record.type_name == "SECTION" && record.name(2) == "ENTITIES");
    if has_entities && records.last().is_some_and(|record| record.type_name == "ENDSEC") {
        return Ok(records);
    }
    let error =
        Diagnostic::error(codes::TRUNCATED, "the file is cut off, so requirements may be missing");
    Err(error.at_line(last_line_number).with_advice("copy or export the file again", []))
}
