//! Decodes the pixels of an image in a PDF.

use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::object::Stream;
use hayro_interpret::{Image, ImageData, LumaData, Paint};

use crate::errors::Result;
use crate::jpeg::read_jpeg;
use crate::limits;
use crate::object_check::ObjectChecker;
use crate::stream_data::unpack_stream;

/// Rows of pixels from the top. They may be fewer than the image states, and still fill it.
pub(crate) struct Pixels {
    pub width: usize,
    pub height: usize,
    /// 1 for gray, 2 for gray and opacity, 3 for RGB, and 4 for RGB and opacity.
    pub channel_count: usize,
    pub samples: Vec<u8>,
}

/// `None` if the image cannot be decoded.
pub(crate) fn decode_pixels(
    image: &Image<'_, '_>,
    checker: &mut ObjectChecker<'_>,
) -> Result<Option<Pixels>> {
    let mut pixels = None;
    match image {
        Image::Stencil(stencil) => {
            check_size(stencil.stream(), checker)?;
            let paint_mask = |mask: LumaData, paint: &Paint<'_>| {
                let [red, green, blue, _] = match paint {
                    Paint::Color(color) => color.to_rgba().to_rgba8(),
                    Paint::Pattern(_) => [128; 4],
                };
                let color =
                    if red == green && green == blue { vec![red] } else { vec![red, green, blue] };
                let ink =
                    Pixels { width: 1, height: 1, channel_count: color.len(), samples: color };
                pixels = Some(ink.with_opacity(&mask));
            };
            stencil.with_stencil(paint_mask, None);
        }
        Image::Raster(raster) => {
            check_size(raster.stream(), checker)?;
            let keep = |data: ImageData, opacity: Option<LumaData>| {
                let (width, height) = (data.width() as usize, data.height() as usize);
                let colors = match data {
                    ImageData::Rgb(rgb) => {
                        Pixels { width, height, channel_count: 3, samples: rgb.data }
                    }
                    ImageData::Luma(gray) => {
                        Pixels { width, height, channel_count: 1, samples: gray.data }
                    }
                };
                pixels = Some(match opacity {
                    Some(opacity) => colors.with_opacity(&opacity),
                    None => colors,
                });
            };
            raster.with_rgba(keep, None);
        }
    }
    Ok(pixels.filter(|pixels| {
        !pixels.samples.is_empty()
            && pixels.samples.len() == pixels.width * pixels.height * pixels.channel_count
    }))
}

fn check_size(image: &Stream<'_>, checker: &mut ObjectChecker<'_>) -> Result<()> {
    checker.check_image(image)?;
    // A JPEG is decoded at the size in its own header.
    if image.filters().contains(&Filter::DctDecode)
        && let Some(jpeg) = read_jpeg(&unpack_stream(image)?.bytes)
    {
        limits::PICTURE_PIXELS.check(u64::from(jpeg.width) * u64::from(jpeg.height))?;
    }
    Ok(())
}

impl Pixels {
    pub fn pixel(&self, column: usize, row: usize) -> &[u8] {
        let start = (row * self.width + column) * self.channel_count;
        self.samples
            .get(start..start + self.channel_count)
            .unwrap_or(&[255; 4][..self.channel_count])
    }

    /// Averages squares of `factor` pixels on each side.
    pub fn reduced(self, factor: usize) -> Self {
        if factor <= 1 {
            return self;
        }
        let (width, height) = (self.width.div_ceil(factor), self.height.div_ceil(factor));
        let mut samples = Vec::with_capacity(width * height * self.channel_count);
        for row in 0..height {
            for column in 0..width {
                let (mut sums, mut count) = ([0; 4], 0);
                for source_row in row * factor..((row + 1) * factor).min(self.height) {
                    for source_column in column * factor..((column + 1) * factor).min(self.width) {
                        count += 1;
                        for (sum, &sample) in
                            sums.iter_mut().zip(self.pixel(source_column, source_row))
                        {
                            *sum += usize::from(sample);
                        }
                    }
                }
                samples.extend(sums[..self.channel_count].iter().map(|sum| (sum / count) as u8));
            }
        }
        Self { width, height, channel_count: self.channel_count, samples }
    }

    /// Has the size of whichever of the two has more pixels.
    fn with_opacity(&self, opacity: &LumaData) -> Self {
        let (mask_width, mask_height) = (opacity.width as usize, opacity.height as usize);
        let is_mask_finer = mask_width * mask_height > self.width * self.height;
        let (width, height) =
            if is_mask_finer { (mask_width, mask_height) } else { (self.width, self.height) };
        let mut samples = Vec::with_capacity(width * height * (self.channel_count + 1));
        for row in 0..height {
            for column in 0..width {
                samples.extend(self.pixel(column * self.width / width, row * self.height / height));
                let index = row * mask_height / height * mask_width + column * mask_width / width;
                samples.push(opacity.data.get(index).copied().unwrap_or(0));
            }
        }
        Self { width, height, channel_count: self.channel_count + 1, samples }
    }
}
