//! Makes a PDF of one page from a JPEG or PNG picture. The same picture gives the same bytes.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hextag_diagnostic::Diagnostic;
use kurbo::{Affine, Size};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};

use crate::errors::{Result, cut_off};
use crate::jpeg::{exif_orientation, read_jpeg};
use crate::{codes, limits};

const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// Cameras and screens state 72 or 96 whatever they show, so only a higher resolution is believed.
const MIN_SCAN_DOTS_PER_INCH: f64 = 100.0;
/// The long side of A3 in points, for a picture of unknown size.
const USUAL_SHEET_LENGTH: f64 = 1190.55;

/// Whether `bytes` start as a JPEG or a PNG file does.
pub fn is_picture(bytes: &[u8]) -> bool {
    bytes.starts_with(JPEG_SIGNATURE) || bytes.starts_with(PNG_SIGNATURE)
}

struct Picture {
    width: u32,
    height: u32,
    component_count: u8,
    is_inverted: bool,
    filter: Filter,
    data: Vec<u8>,
    dots_per_inch: Option<(f64, f64)>,
    orientation: Option<usize>,
}

pub(crate) fn picture_to_pdf(bytes: &[u8]) -> Result<Vec<u8>> {
    limits::FILE_BYTES.check(bytes.len() as u64)?;
    let picture =
        if bytes.starts_with(PNG_SIGNATURE) { from_png(bytes)? } else { from_jpeg(bytes)? };
    let (size, transform) = place_on_page(&picture);

    let [catalog_id, tree_id, page_id, content_id, image_id] = [1, 2, 3, 4, 5].map(Ref::new);
    let image_name = Name(b"Picture");
    let mut pdf = Pdf::new();
    pdf.catalog(catalog_id).pages(tree_id);
    pdf.pages(tree_id).kids([page_id]).count(1);
    let mut page = pdf.page(page_id);
    page.parent(tree_id).contents(content_id);
    page.media_box(Rect::new(0.0, 0.0, size.width as f32, size.height as f32));
    page.resources().x_objects().pair(image_name, image_id);
    page.finish();
    let mut content = Content::new();
    content.transform(transform.as_coeffs().map(|value| value as f32)).x_object(image_name);
    pdf.stream(content_id, &content.finish());

    let mut image = pdf.image_xobject(image_id, &picture.data);
    image.filter(picture.filter);
    image.width(picture.width as i32).height(picture.height as i32).bits_per_component(8);
    match picture.component_count {
        1 => image.color_space().device_gray(),
        3 => image.color_space().device_rgb(),
        _ => image.color_space().device_cmyk(),
    }
    if picture.is_inverted {
        image.decode([1.0, 0.0].repeat(4));
    }
    image.finish();
    Ok(pdf.finish())
}

/// The page's size, and the transform that puts the picture's unit square on it upright.
fn place_on_page(picture: &Picture) -> (Size, Affine) {
    let pixels = Size::new(picture.width.into(), picture.height.into());
    let size = match picture.dots_per_inch {
        Some((across, down)) if across.min(down) >= MIN_SCAN_DOTS_PER_INCH => {
            Size::new(pixels.width / across, pixels.height / down) * 72.0
        }
        _ => pixels * (USUAL_SHEET_LENGTH / pixels.max_side()),
    };
    let orientation = picture.orientation.unwrap_or(1);
    let turn = Affine::new(match orientation {
        2 => [-1.0, 0.0, 0.0, 1.0, 1.0, 0.0],
        3 => [-1.0, 0.0, 0.0, -1.0, 1.0, 1.0],
        4 => [1.0, 0.0, 0.0, -1.0, 0.0, 1.0],
        5 => [0.0, -1.0, -1.0, 0.0, 1.0, 1.0],
        6 => [0.0, -1.0, 1.0, 0.0, 0.0, 1.0],
        7 => [0.0, 1.0, 1.0, 0.0, 0.0, 0.0],
        8 => [0.0, 1.0, -1.0, 0.0, 1.0, 0.0],
        _ => [1.0, 0.0, 0.0, 1.0, 0.0, 0.0],
    });
    let size =
        if (5..=8).contains(&orientation) { Size::new(size.height, size.width) } else { size };
    (size, Affine::scale_non_uniform(size.width, size.height) * turn)
}

fn from_jpeg(bytes: &[u8]) -> Result<Picture> {
    let jpeg = read_jpeg(bytes).ok_or_else(unreadable)?;
    if jpeg.is_cut_off {
        return Err(cut_off("picture"));
    }
    if !jpeg.is_common_kind || !matches!(jpeg.component_count, 1 | 3 | 4) {
        return Err(unreadable());
    }
    limits::PICTURE_PIXELS.check(u64::from(jpeg.width) * u64::from(jpeg.height))?;
    Ok(Picture {
        width: jpeg.width,
        height: jpeg.height,
        component_count: jpeg.component_count,
        is_inverted: jpeg.component_count == 4 && jpeg.has_adobe_marker,
        filter: Filter::DctDecode,
        data: jpeg.pieces_without_exif.concat(),
        dots_per_inch: jpeg.dots_per_inch,
        orientation: jpeg.exif.and_then(exif_orientation),
    })
}

fn from_png(bytes: &[u8]) -> Result<Picture> {
    let to_diagnostic = |error| match error {
        png::DecodingError::IoError(_) => cut_off("picture"),
        _ => unreadable(),
    };
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    let mut reader = decoder.read_info().map_err(to_diagnostic)?;
    let (width, height) = reader.info().size();
    limits::PICTURE_PIXELS.check(u64::from(width) * u64::from(height))?;
    let mut samples = vec![0; reader.output_buffer_size().ok_or_else(unreadable)?];
    let frame = reader.next_frame(&mut samples).map_err(to_diagnostic)?;

    let sample_count = frame.color_type.samples();
    let mut component_count = if sample_count >= 3 { 3 } else { 1 };
    if sample_count > component_count {
        samples = on_white(&samples, component_count);
    }
    // A very large scan is shown in gray, to stay within what the reader unpacks.
    if samples.len() as u64 > limits::STREAM_BYTES.max {
        samples = samples
            .as_chunks::<3>()
            .0
            .iter()
            .map(|&[red, green, blue]| red.min(green).min(blue))
            .collect();
        component_count = 1;
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
    let data = encoder.write_all(&samples).and_then(|()| encoder.finish());
    let density = reader.info().pixel_dims.filter(|density| density.unit == png::Unit::Meter);
    Ok(Picture {
        width,
        height,
        component_count: component_count as u8,
        is_inverted: false,
        filter: Filter::FlateDecode,
        data: data.map_err(|_| unreadable())?,
        dots_per_inch: density
            .map(|density| (f64::from(density.xppu) * 0.0254, f64::from(density.yppu) * 0.0254)),
        orientation: reader.info().exif_metadata.as_deref().and_then(exif_orientation),
    })
}

/// Takes the last sample of each pixel as its opacity, and shows paper through it.
fn on_white(samples: &[u8], component_count: usize) -> Vec<u8> {
    let mut opaque = Vec::with_capacity(samples.len());
    for pixel in samples.chunks_exact(component_count + 1) {
        for &component in &pixel[..component_count] {
            let ink = u16::from(255 - component) * u16::from(pixel[component_count]) / 255;
            opaque.push(255 - ink as u8);
        }
    }
    opaque
}

fn unreadable() -> Diagnostic {
    let message = "this picture is damaged, or is a kind of JPEG or PNG that cannot be shown";
    Diagnostic::error(codes::UNREADABLE_PICTURE, message)
        .with_advice("open it in a picture viewer and save it again as PNG, or scan it again", [])
}
