//! An image of a PDF as a `data:` address that a browser shows.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hayro_interpret::Image;
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::{Array, Name, Stream};

use crate::errors::Result;
use crate::jpeg::read_jpeg;
use crate::object_check::ObjectChecker;
use crate::picture_pixels::{Pixels, decode_pixels};

/// A browser holds four bytes for each pixel.
const MAX_SHOWN_PIXELS: f64 = 40e6;

/// `None` if the image cannot be decoded.
pub(crate) fn picture_url(
    image: &Image<'_, '_>,
    checker: &mut ObjectChecker<'_>,
) -> Result<Option<String>> {
    if let Image::Raster(raster) = image
        && let Some(jpeg) = plain_jpeg(raster.stream())
    {
        return Ok(Some(format!("data:image/jpeg;base64,{}", STANDARD.encode(jpeg))));
    }
    let Some(pixels) = decode_pixels(image, checker)? else { return Ok(None) };
    let factor = ((pixels.width * pixels.height) as f64 / MAX_SHOWN_PIXELS).sqrt().ceil();
    let png = encode_png(&pixels.reduced(factor as usize)).ok();
    Ok(png.map(|png| format!("data:image/png;base64,{}", STANDARD.encode(png))))
}

/// The image's JPEG file, if that looks the same in a browser as it does in the PDF.
fn plain_jpeg(image: &Stream<'_>) -> Option<Vec<u8>> {
    let dict = image.dict();
    let family = dict.get::<Name<'_>>("ColorSpace");
    let family =
        family.or_else(|| dict.get::<Array<'_>>("ColorSpace")?.iter::<Name<'_>>().next())?;
    if image.filters()[..] != [Filter::DctDecode]
        || !matches!(family.as_str(), "DeviceGray" | "DeviceRGB" | "ICCBased")
        || ["Decode", "Mask", "SMask"].iter().any(|key| dict.contains_key(key))
    {
        return None;
    }
    let data = image.raw_data();
    let jpeg = read_jpeg(&data)?;
    let is_plain = jpeg.is_common_kind
        && matches!(jpeg.component_count, 1 | 3)
        && (dict.get("Width"), dict.get("Height")) == (Some(jpeg.width), Some(jpeg.height));
    is_plain.then(|| jpeg.pieces_without_exif.concat())
}

pub(crate) fn encode_png(pixels: &Pixels) -> std::result::Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, pixels.width as u32, pixels.height as u32);
    encoder.set_color(match pixels.channel_count {
        1 => png::ColorType::Grayscale,
        2 => png::ColorType::GrayscaleAlpha,
        3 => png::ColorType::Rgb,
        _ => png::ColorType::Rgba,
    });
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels.samples)?;
    writer.finish()?;
    Ok(bytes)
}
