//! Measurements as Parquet, for DuckDB, Spark and pandas.

use std::io::{self, Write};
use std::sync::Arc;

use hextag_model::Decimal;
use parquet::basic::Compression;
use parquet::data_type::{BoolType, ByteArray, ByteArrayType, DataType, DoubleType};
use parquet::errors::Result;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;

use crate::measurements::{ColumnValue, MEASUREMENT_COLUMNS, MeasurementRow};

const ROWS_PER_GROUP: usize = 50_000;

/// Numbers are doubles, since no one decimal type holds them all. The column `exact_value` has each
/// value's exact digits, as text.
pub fn write_measurements_parquet(
    rows: impl Iterator<Item = MeasurementRow>,
    mut out: impl Write,
) -> io::Result<()> {
    out.write_all(&encode_parquet(rows).map_err(io::Error::other)?)
}

fn encode_parquet(mut rows: impl Iterator<Item = MeasurementRow>) -> Result<Vec<u8>> {
    // Any row shows the type of each column.
    let blank_row = MeasurementRow::default();
    let columns = MEASUREMENT_COLUMNS.map(|(name, get_field)| match get_field(&blank_row) {
        ColumnValue::Text(_) => format!("OPTIONAL BYTE_ARRAY {name} (STRING);"),
        ColumnValue::Number(_) => format!("OPTIONAL DOUBLE {name};"),
        ColumnValue::Flag(_) => format!("OPTIONAL BOOLEAN {name};"),
    });
    let schema = parse_message_type(&format!(
        "message measurement {{ {} OPTIONAL BYTE_ARRAY exact_value (STRING); }}",
        columns.concat()
    ))?;
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
    let mut writer = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties))?;
    loop {
        let group_rows: Vec<_> = rows.by_ref().take(ROWS_PER_GROUP).collect();
        if group_rows.is_empty() {
            return writer.into_inner();
        }
        let mut group = writer.next_row_group()?;
        for (_, get_field) in MEASUREMENT_COLUMNS {
            let column_values = group_rows.iter().map(get_field);
            match get_field(&blank_row) {
                ColumnValue::Text(_) => {
                    let texts = column_values.map(|field| match field {
                        ColumnValue::Text(text) => text.map(ByteArray::from),
                        _ => None,
                    });
                    write_column::<ByteArrayType>(&mut group, texts)?;
                }
                ColumnValue::Number(_) => {
                    let numbers = column_values.map(|field| match field {
                        ColumnValue::Number(number) => number.map(Decimal::to_f64),
                        _ => None,
                    });
                    write_column::<DoubleType>(&mut group, numbers)?;
                }
                ColumnValue::Flag(_) => {
                    let flags =
                        column_values.map(|field| Some(matches!(field, ColumnValue::Flag(true))));
                    write_column::<BoolType>(&mut group, flags)?;
                }
            }
        }
        write_column::<ByteArrayType>(
            &mut group,
            group_rows.iter().map(|row| Some(row.value.as_ref()?.to_string().as_str().into())),
        )?;
        group.close()?;
    }
}

fn write_column<T: DataType>(
    group: &mut SerializedRowGroupWriter<Vec<u8>>,
    cells: impl Iterator<Item = Option<T::T>>,
) -> Result<()> {
    let mut values = Vec::new();
    // Parquet's definition level is 1 for a value and 0 for a null.
    let mut definition_levels = Vec::new();
    for cell in cells {
        definition_levels.push(i16::from(cell.is_some()));
        values.extend(cell);
    }
    let Some(mut column) = group.next_column()? else { return Ok(()) };
    column.typed::<T>().write_batch(&values, Some(&definition_levels), None)?;
    column.close()
}
