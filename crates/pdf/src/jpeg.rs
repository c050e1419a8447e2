//! Reads the headers of a JPEG file (ITU-T T.81 Annex B), and the orientation in Exif data.

use memchr::memmem;

#[derive(Default)]
pub(crate) struct Jpeg<'a> {
    pub width: u32,
    pub height: u32,
    pub component_count: u8,
    /// Whether it has 8 bits to a sample and Huffman coding, which is what PDF viewers decode.
    pub is_common_kind: bool,
    /// Adobe's programs store CMYK inverted.
    pub has_adobe_marker: bool,
    pub is_cut_off: bool,
    /// Across and down.
    pub dots_per_inch: Option<(f64, f64)>,
    pub exif: Option<&'a [u8]>,
    /// The file in pieces, without its Exif data. A browser would turn the picture by that.
    pub pieces_without_exif: Vec<&'a [u8]>,
}

pub(crate) fn read_jpeg(bytes: &[u8]) -> Option<Jpeg<'_>> {
    let mut rest = bytes.strip_prefix(b"\xff\xd8")?;
    let mut jpeg =
        Jpeg { is_cut_off: true, pieces_without_exif: vec![&bytes[..2]], ..Jpeg::default() };
    while let [first, marker, high, low, ..] = *rest {
        if first != 0xff {
            return None;
        }
        if marker == 0xff {
            rest = &rest[1..];
            continue;
        }
        let length = usize::from(u16::from_be_bytes([high, low])) + 2;
        let Some((segment, after)) = rest.split_at_checked(length) else { break };
        match (marker, segment.get(4..)?) {
            (0xda, _) => {
                jpeg.is_cut_off = memmem::find(after, b"\xff\xd9").is_none();
                jpeg.pieces_without_exif.push(rest);
                break;
            }
            (0xc0..=0xc2, &[precision, y1, y0, x1, x0, component_count, ..]) => {
                jpeg.width = u16::from_be_bytes([x1, x0]).into();
                jpeg.height = u16::from_be_bytes([y1, y0]).into();
                jpeg.component_count = component_count;
                jpeg.is_common_kind = precision == 8 && jpeg.width > 0 && jpeg.height > 0;
            }
            (0xe0, &[b'J', b'F', b'I', b'F', 0, _, _, unit @ (1 | 2), x1, x0, y1, y0, ..]) => {
                let factor = if unit == 1 { 1.0 } else { 2.54 };
                let density = |bytes| f64::from(u16::from_be_bytes(bytes)) * factor;
                jpeg.dots_per_inch = Some((density([x1, x0]), density([y1, y0])));
            }
            (0xe1, data) => jpeg.exif = jpeg.exif.or(data.strip_prefix(b"Exif\0\0")),
            (0xee, data) => jpeg.has_adobe_marker |= data.starts_with(b"Adobe"),
            _ => {}
        }
        if marker != 0xe1 {
            jpeg.pieces_without_exif.push(segment);
        }
        rest = after;
    }
    Some(jpeg)
}

/// The value of tag 274, from 1 to 8, in data that has the structure of a TIFF file.
pub(crate) fn exif_orientation(exif: &[u8]) -> Option<usize> {
    let is_big_endian = exif.starts_with(b"MM");
    let number = |offset: usize, length: usize| {
        let mut bytes = exif.get(offset..)?.get(..length)?.to_vec();
        if !is_big_endian {
            bytes.reverse();
        }
        Some(bytes.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    };
    let directory = number(4, 4)?;
    for index in 0..number(directory, 2)? {
        let entry = directory + 2 + 12 * index;
        if number(entry, 2)? == 274 {
            return number(entry + 8, 2);
        }
    }
    None
}
