//! The data section of an ISO 10303-21 file, one record a line.

use std::fmt::{self, Display};

use crate::markup::numbers;

pub const X: [f64; 3] = [1.0, 0.0, 0.0];
pub const Z: [f64; 3] = [0.0, 0.0, 1.0];

#[derive(Clone, Copy)]
pub struct RecordId(usize);

impl Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

pub struct Records {
    offset: usize,
    records: Vec<String>,
}

impl Records {
    /// The records are numbered from `offset` + 1.
    pub fn numbered_after(offset: usize) -> Self {
        Self { offset, records: Vec::new() }
    }

    pub fn add(&mut self, record: impl Into<String>) -> RecordId {
        self.records.push(record.into());
        RecordId(self.offset + self.records.len())
    }

    /// Adds an instance of several types at once. ISO 10303-21 requires the types in alphabetical
    /// order.
    pub fn add_complex(&mut self, mut parts: Vec<String>) -> RecordId {
        parts.sort();
        self.add(format!("({})", parts.concat()))
    }

    pub fn add_point(&mut self, position: [f64; 3]) -> RecordId {
        self.add(format!("CARTESIAN_POINT('',{})", list(position.map(real))))
    }

    pub fn add_direction(&mut self, vector: [f64; 3]) -> RecordId {
        self.add(format!("DIRECTION('',{})", list(vector.map(real))))
    }

    pub fn add_placement(&mut self, origin: [f64; 3], z: [f64; 3], x: [f64; 3]) -> RecordId {
        let (origin, z, x) = (self.add_point(origin), self.add_direction(z), self.add_direction(x));
        self.add(format!("AXIS2_PLACEMENT_3D('',{origin},{z},{x})"))
    }

    /// Adds a plane that faces +Z.
    pub fn add_plane(&mut self, origin: [f64; 3]) -> RecordId {
        let placement = self.add_placement(origin, Z, X);
        self.add(format!("PLANE('',{placement})"))
    }
}

impl Display for Records {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (id, record) in (self.offset + 1..).zip(&self.records) {
            writeln!(f, "{}={record};", RecordId(id))?;
        }
        Ok(())
    }
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    format!("({})", items.join(","))
}

pub fn real(value: f64) -> String {
    with_decimal_point(&numbers(&[value]))
}

/// Adds a decimal point if there is none, since ISO 10303-21 would read the number as an integer.
pub fn with_decimal_point(digits: &str) -> String {
    if digits.contains('.') { digits.to_owned() } else { format!("{digits}.") }
}

pub fn boolean(value: bool) -> &'static str {
    if value { ".T." } else { ".F." }
}
