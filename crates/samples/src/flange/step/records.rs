//! The data section of an ISO 10303-21 file, one record a line.

use std::fmt::{self, Display};

use crate::markup::format_numbers;

pub const X_AXIS: [f64; 3] = [1.0, 0.0, 0.0];
pub const Z_AXIS: [f64; 3] = [0.0, 0.0, 1.0];

#[derive(Clone, Copy)]
pub struct RecordId(usize);

impl Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

pub struct DataSection {
    id_offset: usize,
    records: Vec<String>,
}

impl DataSection {
    /// The records are numbered from `id_offset` + 1.
    pub fn numbered_after(id_offset: usize) -> Self {
        Self { id_offset, records: Vec::new() }
    }

    pub fn add(&mut self, record: impl Into<String>) -> RecordId {
        self.records.push(record.into());
        RecordId(self.id_offset + self.records.len())
    }

    /// Adds an instance of several types at once. ISO 10303-21 requires the types in alphabetical
    /// order.
    pub fn add_complex(&mut self, mut parts: Vec<String>) -> RecordId {
        parts.sort();
        self.add(format!("({})", parts.concat()))
    }

    pub fn add_point(&mut self, position: [f64; 3]) -> RecordId {
        self.add(format!("CARTESIAN_POINT('',{})", format_list(position.map(format_real))))
    }

    pub fn add_direction(&mut self, vector: [f64; 3]) -> RecordId {
        self.add(format!("DIRECTION('',{})", format_list(vector.map(format_real))))
    }

    pub fn add_placement(&mut self, origin: [f64; 3], z: [f64; 3], x: [f64; 3]) -> RecordId {
        let (origin, z, x) = (self.add_point(origin), self.add_direction(z), self.add_direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    /// Adds a plane that faces +Z.
    pub fn add_plane(&mut self, origin: [f64; 3]) -> RecordId {
        let placement = self.add_placement(origin, Z_AXIS, X_AXIS);
        self.add(format!("PLANE('',{placement})"))
    }
}

impl Display for DataSection {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (id, record) in (self.id_offset + 1..).zip(&self.records) {
            writeln!(f, "{}={record};", RecordId(id))?;
        }
        Ok(())
    }
}

pub fn format_list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(","))
}

pub fn format_real(value: f64) -> String {
    with_decimal_point(&format_numbers(&[value]))
}

/// Adds a decimal point if there is none, since ISO 10303-21 would read the number as an integer.
pub fn with_decimal_point(digits: &str) -> String {
    if digits.contains('.') { digits.to_owned() } else { format!("{digits}.") }
}

pub fn format_boolean(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}
