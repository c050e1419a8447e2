//! Reads a file's cross-reference sections, to learn whether an update can be chained to them.

use hayro_interpret::hayro_syntax::object::{Dict, FromBytes, Stream};
use memchr::memmem;
use rustc_hash::FxHashMap;

use crate::stream_data::unpack_stream;

/// This also ends a chain that runs in a circle.
const MAX_SECTIONS: usize = 256;

pub(crate) struct CrossReference<'a> {
    /// Where the last section starts.
    pub offset: usize,
    pub is_stream: bool,
    pub trailer: Dict<'a>,
    pub unused_object_number: u32,
}

/// For each object number, where the object starts. `None` if it is free or in an object stream.
type Offsets = FxHashMap<u32, Option<usize>>;

/// `None` if any section is damaged, or any object is not where it is said to be.
pub(crate) fn read_cross_reference(bytes: &[u8]) -> Option<CrossReference<'_>> {
    if !bytes.starts_with(b"%PDF-") {
        return None;
    }
    let mut tail = &bytes[memmem::rfind(bytes, b"startxref")? + "startxref".len()..];
    let offset = take_number(&mut tail)?;
    let mut offsets = Offsets::default();
    let (trailer, is_stream) = read_section(bytes, offset, &mut offsets)?;

    let mut section = trailer.clone();
    for section_count in 1.. {
        if let Some(stream_offset) = section.get::<usize>("XRefStm") {
            read_section(bytes, stream_offset, &mut offsets)?;
        }
        if !section.contains_key("Prev") {
            break;
        }
        if section_count == MAX_SECTIONS {
            return None;
        }
        section = read_section(bytes, section.get("Prev")?, &mut offsets)?.0;
    }

    let mut unused_object_number = trailer.get::<u32>("Size")?;
    for (&number, &object_offset) in &offsets {
        unused_object_number = unused_object_number.max(number.checked_add(1)?);
        if let Some(object_offset) = object_offset
            && take_object_header(&mut bytes.get(object_offset..)?)? != number as usize
        {
            return None;
        }
    }
    Some(CrossReference { offset, is_stream, trailer, unused_object_number })
}

/// Gives the section's trailer, and whether it is a stream. Entries that are known already stay.
fn read_section<'a>(
    bytes: &'a [u8],
    offset: usize,
    offsets: &mut Offsets,
) -> Option<(Dict<'a>, bool)> {
    let mut rest = bytes.get(offset..)?.trim_ascii_start();
    if let Some(table) = rest.strip_prefix(b"xref") {
        return Some((read_table(table, offsets)?, false));
    }
    take_object_header(&mut rest)?;
    let stream = Stream::from_bytes(rest.trim_ascii_start())?;
    read_stream(&stream, offsets)?;
    Some((stream.dict().clone(), true))
}

/// ISO 32000-1 §7.5.4.
fn read_table<'a>(mut rest: &'a [u8], offsets: &mut Offsets) -> Option<Dict<'a>> {
    while let Some(first) = take_number(&mut rest) {
        let count = take_number(&mut rest)?;
        rest = rest.trim_ascii_start();
        for number in first..first.checked_add(count)? {
            let (mut entry, later_entries) = rest.split_at_checked(20)?;
            let is_used = match entry[17] {
                b'n' => true,
                b'f' => false,
                _ => return None,
            };
            let offset = take_number(&mut entry)?;
            let offset = (is_used && offset > 0).then_some(offset);
            offsets.entry(number.try_into().ok()?).or_insert(offset);
            rest = later_entries;
        }
    }
    Dict::from_bytes(rest.trim_ascii_start().strip_prefix(b"trailer")?.trim_ascii_start())
}

/// ISO 32000-1 §7.5.8.
fn read_stream(stream: &Stream<'_>, offsets: &mut Offsets) -> Option<()> {
    let [type_width, offset_width, last_width] =
        stream.dict().get::<[u8; 3]>("W")?.map(usize::from);
    let ranges = match stream.dict().get::<Vec<u32>>("Index") {
        Some(ranges) => ranges,
        None => vec![0, stream.dict().get("Size")?],
    };
    let data = unpack_stream(stream).ok().filter(|data| !data.is_damaged && offset_width > 0)?;
    let mut entries = data.bytes.chunks_exact(type_width + offset_width + last_width);
    let big_endian = |field: &[u8]| field.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    for &[first, count] in ranges.as_chunks::<2>().0 {
        for number in first..first.checked_add(count)? {
            let (entry_type, fields) = entries.next()?.split_at(type_width);
            let has_offset = type_width == 0 || big_endian(entry_type) == 1;
            let offset = big_endian(&fields[..offset_width]);
            offsets.entry(number).or_insert((has_offset && offset > 0).then_some(offset));
        }
    }
    Some(())
}

/// Reads `12 0 obj`, and gives the 12.
fn take_object_header(rest: &mut &[u8]) -> Option<usize> {
    let number = take_number(rest)?;
    take_number(rest)?;
    *rest = rest.trim_ascii_start().strip_prefix(b"obj")?;
    Some(number)
}

fn take_number(rest: &mut &[u8]) -> Option<usize> {
    let text = rest.trim_ascii_start();
    let (digits, after) =
        text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
    let number = str::from_utf8(digits).ok()?.parse().ok()?;
    *rest = after;
    Some(number)
}
