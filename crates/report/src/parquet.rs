//! Measurements as Parquet, for DuckDB, Spark and pandas.

use std::io::{self, Write};
use std::sync::Arc;

use hextag_model::{Decimal};
use parquet::basic::Compression;
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType};
use parquet::errors::Result;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;

use crate::measurements::{FIELDS, Field, MeasurementRow};

const ROWS_IN_GROUP: usize = 50_000;

/// Numbers are doubles, since no one decimal type holds them all. `exact_value` has the digits.
pub fn write_parquet(
    rows: impl Iterator<Item = MeasurementRow>,
    mut out: impl Write,
) -> io::Result<()> {
    out.write_all(&encode(rows).map_err(io::Error::other)?)
}

fn encode(mut rows: impl Iterator<Item = MeasurementRow>) -> Result<Vec<u8>> {
    let blank = MeasurementRow::default();
    let columns = FIELDS.map(|(name, field)| match field(&blank) {
        Field::Text(_) => format!("OPTIONAL BYTE_ARRAY {name} (STRING);"),
        Field::Number(_) => format!("OPTIONAL DOUBLE {name};"),
        Field::Flag(_) => format!("OPTIONAL BOOLEAN {name};"),
    });
    let schema = parse_message_type(&format!(
        "message measurement {{ {} OPTIONAL BYTE_ARRAY exact_value (STRING); }}",
        columns.concat()
    ))?;
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
    let mut writer = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties))?;
    loop {
        let rows: Vec<_> = rows.by_ref().take(ROWS_IN_GROUP).collect();
        if rows.is_empty() {
            return writer.into_inner();
        }
        let mut group = writer.next_row_group()?;
        for (_, field) in FIELDS {
            let fields = rows.iter().map(field);
            match field(&blank) {
                Field::Text(_) => column::<ByteArrayType>(
                    &mut group,
                    fields.map(|field| {
                        if let Field::Text(text) = field { text.map(ByteArray::from) } else { None }
                    }),
                ),
                Field::Number(_) => column::<DoubleType>(
                    &mut group,
                    fields.map(|field| {
                        if let Field::Number(number) = field {
                            number.map(Decimal::to_f64)
                        } else {
                            None
                        }
                    }),
                ),
                Field::Flag(_) => column::<BoolType>(
                    &mut group,
                    fields.map(|field| Some(matches!(field, Field::Flag(true)))),
                ),
            }?;
        }
        column::<ByteArrayType>(
            &mut group,
            rows.iter().map(|row| Some(row.value.as_ref()?.to_string().as_str().into())),
        )?;
        group.close()?;
    }
}

fn column<T: DataType>(
    group: &mut SerializedRowGroupWriter<Vec<u8>>,
    cells: impl Iterator<Item = Option<T::T>>,
) -> Result<()> {
    let (mut values, mut levels) = (Vec::new(), Vec::new());
    for cell in cells {
        levels.push(i16::from(cell.is_some()));
        values.extend(cell);
    }
    group.next_column()?.map_or(Ok(()), |mut column| {
        column.typed::<T>().write_batch(&values, Some(&levels), None)?;
        column.close()
    })
}
