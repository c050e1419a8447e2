//! Unpacks streams within the limits. `hayro` sets no limit, and says nothing of a damaged stream.

use std::borrow::Cow;

use flate2::{Decompress, FlushDecompress, Status};
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{FromBytes, Stream};

use crate::errors::{Result, damaged};
use crate::limits;

/// The most that one byte of Flate data can unpack to.
pub(crate) const MAX_FLATE_RATIO: u64 = 1032;

#[derive(Default)]
pub(crate) struct StreamData {
    /// As much as could be unpacked. An image's own compression, such as JPEG, is left in place.
    pub bytes: Vec<u8>,
    pub is_damaged: bool,
}

pub(crate) fn unpack_stream(stream: &Stream<'_>) -> Result<StreamData> {
    let mut bytes = stream.raw_data();
    let mut is_damaged = false;
    let mut compression_count = 0;
    for filter in stream.filters() {
        let unpacked = match filter {
            Filter::FlateDecode => inflate(&bytes)?,
            Filter::LzwDecode => {
                limits::STREAM_BYTES.check(max_lzw_length(&bytes))?;
                apply_filter("LZWDecode", &bytes)
            }
            Filter::RunLengthDecode => {
                limits::STREAM_BYTES.check(run_length_total(&bytes))?;
                apply_filter("RunLengthDecode", &bytes)
            }
            Filter::Ascii85Decode => apply_filter("ASCII85Decode", &bytes),
            Filter::AsciiHexDecode => apply_filter("ASCIIHexDecode", &bytes),
            _ => continue,
        };
        limits::STREAM_BYTES.check(unpacked.bytes.len() as u64)?;
        if !matches!(filter, Filter::Ascii85Decode | Filter::AsciiHexDecode) {
            compression_count += 1;
        }
        is_damaged |= unpacked.is_damaged;
        bytes = Cow::Owned(unpacked.bytes);
    }

    let has_parameters =
        stream.dict().contains_key("DecodeParms") || stream.dict().contains_key("DP");
    // The sizes above say nothing of what a second compression makes of other data.
    if compression_count > 1 && (has_parameters || is_damaged) {
        return Err(damaged("a part of it is compressed twice, and cannot be unpacked safely"));
    }
    if has_parameters && let Ok(decoded) = stream.decoded_data() {
        return Ok(StreamData { bytes: decoded.into_owned(), is_damaged });
    }
    Ok(StreamData { bytes: bytes.into_owned(), is_damaged })
}

/// Runs one of `hayro`'s filters, which it only offers on a whole stream.
fn apply_filter(name: &str, data: &[u8]) -> StreamData {
    let header = format!("<</Filter/{name}/Length {}>>stream\n", data.len());
    let object = [header.as_bytes(), data, b"\nendstream"].concat();
    let decoded = Stream::from_bytes(&object).and_then(|stream| stream.decoded_data().ok());
    StreamData { is_damaged: decoded.is_none(), bytes: decoded.unwrap_or_default().into_owned() }
}

fn inflate(data: &[u8]) -> Result<StreamData> {
    if data.trim_ascii().is_empty() {
        return Ok(StreamData::default());
    }
    let has_header = matches!(data, [method, flags, ..]
        if method & 0x0f == 8 && u16::from_be_bytes([*method, *flags]).is_multiple_of(31));
    let (bytes, end) = run_inflater(data, has_header)?;
    let is_damaged = match end {
        InflateEnd::Complete => false,
        InflateEnd::Invalid => true,
        // Some programs leave out the checksum, or flush their last block without marking it.
        InflateEnd::OutOfData => {
            let is_flushed = data.trim_ascii_end().ends_with(&[0, 0, 0xff, 0xff]);
            let lacks_only_checksum =
                has_header && run_inflater(&data[2..], false)?.1 == InflateEnd::Complete;
            !is_flushed && !lacks_only_checksum
        }
    };
    Ok(StreamData { bytes, is_damaged })
}

#[derive(PartialEq)]
enum InflateEnd {
    Complete,
    OutOfData,
    Invalid,
}

fn run_inflater(data: &[u8], has_header: bool) -> Result<(Vec<u8>, InflateEnd)> {
    let mut inflater = Decompress::new(has_header);
    let mut bytes = Vec::new();
    let mut buffer = vec![0; (8 * data.len()).clamp(1 << 10, 1 << 16)];
    loop {
        let (read_before, written_before) = (inflater.total_in(), inflater.total_out());
        let status =
            inflater.decompress(&data[read_before as usize..], &mut buffer, FlushDecompress::None);
        let written = (inflater.total_out() - written_before) as usize;
        limits::STREAM_BYTES.check(inflater.total_out())?;
        bytes.extend_from_slice(&buffer[..written]);
        match status {
            Ok(Status::StreamEnd) => return Ok((bytes, InflateEnd::Complete)),
            Ok(_) if written == 0 && inflater.total_in() == read_before => {
                return Ok((bytes, InflateEnd::OutOfData));
            }
            Ok(_) => {}
            Err(_) => return Ok((bytes, InflateEnd::Invalid)),
        }
    }
}

/// ISO 32000-1 §7.4.5.
fn run_length_total(data: &[u8]) -> u64 {
    let mut total = 0;
    let mut position = 0;
    while let Some(&length) = data.get(position) {
        let is_literal = length < 128;
        total += if is_literal { u64::from(length) + 1 } else { 257 - u64::from(length) };
        position += if is_literal { usize::from(length) + 2 } else { 2 };
    }
    total
}

/// Follows only the lengths of the table's entries (ISO 32000-1 §7.4.4.2), for both settings of
/// `EarlyChange`.
fn max_lzw_length(data: &[u8]) -> u64 {
    const CLEAR: usize = 256;
    const END: usize = 257;
    let length_with = |early_change: usize| {
        let mut lengths = vec![1; END + 1];
        let (mut total, mut previous_length) = (0, 0);
        let (mut bits, mut bit_count) = (0_usize, 0);
        for &byte in data {
            bits = (bits & 0xffff) << 8 | usize::from(byte);
            bit_count += 8;
            let width = ((lengths.len() + early_change).ilog2() + 1).min(12);
            if bit_count < width {
                continue;
            }
            bit_count -= width;
            let code = bits >> bit_count & ((1 << width) - 1);
            if code == END || code > lengths.len() {
                break;
            }
            if code == CLEAR {
                lengths.truncate(END + 1);
                previous_length = 0;
                continue;
            }
            if previous_length > 0 && lengths.len() < 4096 {
                lengths.push(previous_length + 1);
            }
            previous_length = lengths.get(code).copied().unwrap_or(1);
            total += previous_length;
        }
        total
    };
    length_with(0).max(length_with(1))
}
