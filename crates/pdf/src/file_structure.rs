//! Checks a file for the damage that `hayro` would repair in silence, losing content as it does.

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::object::{Dict, FromBytes, Name, Stream};
use hextag_diagnostic::Diagnostic;
use memchr::memmem;

use crate::errors::{Result, cut_off, damaged};
use crate::stream_data::{MAX_FLATE_RATIO, unpack_stream};
use crate::{codes, limits};

const MAX_UNREADABLE_STREAMS: usize = 100;

/// A file ends with the place of its cross-reference table (ISO 32000-1 §7.5.5). One that is cut
/// within a later update would otherwise open as the drawing that it was before that update.
pub(crate) fn check_is_complete(bytes: &[u8]) -> Result<()> {
    let end = memmem::rfind(bytes, b"%%EOF").max(memmem::rfind(bytes, b"startxref"));
    let Some(end) = end else { return Err(cut_off("PDF")) };
    let tail = &bytes[end..];
    if memmem::find(tail, b" obj").is_some() || memmem::find(tail, b"\nxref").is_some() {
        return Err(cut_off("PDF"));
    }
    // Without its last line, the file may also lack digits of the table's place.
    if tail.starts_with(b"startxref") && !tail.contains(&b'%') {
        return Err(cut_off("PDF"));
    }
    Ok(())
}

pub(crate) fn mentions_encryption(bytes: &[u8]) -> bool {
    memmem::find_iter(bytes, b"/Encrypt").any(|position| {
        bytes.get(position + 8).is_some_and(|next| next.is_ascii_whitespace() || *next == b'<')
    })
}

/// `hayro` unpacks object streams and cross-reference streams as it opens a file, so they are found
/// and measured first.
pub(crate) fn check_structure_streams(bytes: &[u8]) -> Result<()> {
    let mut starts = Vec::new();
    for position in memmem::find_iter(bytes, b"obj") {
        if !bytes[..position].ends_with(b"end") {
            starts.push(position + 3);
        }
    }
    let first_key = memmem::Finder::new(b"/First");
    let size_key = memmem::Finder::new(b"/Size");
    let mut is_encrypted = None;
    let mut unpacked_bytes = 0;
    let mut end_of_previous = 0;
    let mut failure_count = 0;
    for (index, &start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).copied().unwrap_or(bytes.len());
        let Some(length) = memmem::find(&bytes[start..end], b"stream") else { continue };
        let dictionary = &bytes[start..start + length];
        if start < end_of_previous
            || (first_key.find(dictionary).is_none() && size_key.find(dictionary).is_none())
        {
            continue;
        }
        let Some(stream) = Stream::from_bytes(bytes[start..].trim_ascii_start()) else {
            // Each attempt may read to the end of the file.
            failure_count += 1;
            if failure_count > MAX_UNREADABLE_STREAMS {
                return Err(damaged("many of its objects cannot be read"));
            }
            continue;
        };
        let packed_length = stream.raw_data().len();
        end_of_previous = start + packed_length;
        if stream.dict().contains_key("First")
            && *is_encrypted.get_or_insert_with(|| mentions_encryption(bytes))
        {
            // Encrypted data cannot be unpacked yet, so its greatest size has to do.
            let ratio = MAX_FLATE_RATIO.saturating_pow(stream.filters().len() as u32);
            limits::UNPACKED_BYTES.check(ratio.saturating_mul(packed_length as u64))?;
        } else {
            unpacked_bytes += unpack_stream(&stream)?.bytes.len() as u64;
            limits::UNPACKED_BYTES.check(unpacked_bytes)?;
        }
    }
    Ok(())
}

/// `hayro` leaves out a page that it cannot find, and guesses the pages if there is no list.
pub(crate) fn check_pages(pdf: &Pdf) -> Result<()> {
    let catalog = pdf.xref().get::<Dict<'_>>(pdf.xref().root_id()).unwrap_or_default();
    if catalog.contains_key("Collection") {
        let message = "this PDF is a portfolio of other files, and no drawing itself";
        return Err(Diagnostic::error(codes::PORTFOLIO, message).with_advice(
            "open it in a PDF viewer, and save the drawing as a file of its own",
            [],
        ));
    }
    let tree = catalog.get::<Dict<'_>>("Pages").filter(|tree| tree.contains_key("Kids"));
    let Some(stated_count) = tree.and_then(|tree| tree.get::<usize>("Count")) else {
        return Err(damaged("its list of pages cannot be read"));
    };
    let mut page_count = 0;
    for page in pdf.pages().iter() {
        if page.raw().get::<Name<'_>>("Type").is_none_or(|name| name.as_str() == "Page") {
            page_count += 1;
        }
    }
    limits::PAGES.check(page_count as u64)?;
    if page_count != stated_count || page_count != pdf.pages().len() {
        let cause = format!("its list of pages counts {stated_count}, and leads to {page_count}");
        return Err(damaged(&cause));
    }
    if page_count == 0 {
        return Err(damaged("it has no pages"));
    }
    Ok(())
}
