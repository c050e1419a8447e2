//! Cuts a gray picture of a box out of the images on a page.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, InterpreterCache,
    SoftMask,
};
use kurbo::{Affine, BezPath, Point, Rect};

use crate::errors::Result;
use crate::object_check::ObjectChecker;
use crate::page_content::PageContent;
use crate::picture_pixels::{Pixels, decode_pixels};

/// 300 dots per inch, at which Tesseract reads text of ordinary sizes best.
const PIXELS_PER_POINT: f64 = 300.0 / 72.0;
const MIN_SHORT_SIDE: f64 = 64.0;

/// `None` if no image is within `bounds`.
pub(crate) fn clip_pictures(
    page: &PageContent<'_>,
    bounds: Rect,
    max_side_pixels: f64,
) -> Result<Option<Pixels>> {
    let bounds = bounds.abs().intersect(page.size.to_rect());
    if !bounds.is_finite() || bounds.size().min_side() < 1.0 {
        return Ok(None);
    }
    let scale = PIXELS_PER_POINT.max(MIN_SHORT_SIDE / bounds.size().min_side());
    let scale = scale.min(max_side_pixels / bounds.size().max_side());
    let size = (bounds.size() * scale).ceil();
    let (width, height) = (size.width as usize, size.height as usize);
    let mut clipping = Clipping {
        pixels: Pixels { width, height, channel_count: 1, samples: vec![255; width * height] },
        from_sheet: Affine::scale(scale) * Affine::translate(-bounds.origin().to_vec2()),
        checker: ObjectChecker::new(page.page.xref()),
        has_image: Ok(false),
    };
    page.draw(&InterpreterCache::new(), &mut clipping);
    Ok(clipping.has_image?.then_some(clipping.pixels))
}

struct Clipping<'a> {
    pixels: Pixels,
    from_sheet: Affine,
    checker: ObjectChecker<'a>,
    has_image: Result<bool>,
}

impl<'a> Device<'a> for Clipping<'a> {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let unit_square = Affine::scale_non_uniform(image.width().into(), image.height().into());
        let transform = self.from_sheet * props.transform * unit_square;
        let canvas = Rect::new(0.0, 0.0, self.pixels.width as f64, self.pixels.height as f64);
        let area =
            transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0)).expand().intersect(canvas);
        if area.is_zero_area() || self.has_image.is_err() {
            return;
        }
        let source = match decode_pixels(&image, &mut self.checker) {
            Ok(Some(source)) => source,
            Ok(None) => return,
            Err(error) => return self.has_image = Err(error),
        };
        self.has_image = Ok(true);
        let source_bounds = Rect::new(0.0, 0.0, source.width as f64, source.height as f64);
        let to_source =
            Affine::scale_non_uniform(source_bounds.x1, source_bounds.y1) * transform.inverse();
        for row in area.y0 as usize..area.y1 as usize {
            for column in area.x0 as usize..area.x1 as usize {
                let sample = &mut self.pixels.samples[row * self.pixels.width + column];
                let mut sum = 0;
                for offset in [(0.25, 0.25), (0.75, 0.25), (0.25, 0.75), (0.75, 0.75)] {
                    let point = to_source * (Point::new(column as f64, row as f64) + offset);
                    sum += if source_bounds.contains(point) {
                        gray_over(source.pixel(point.x as usize, point.y as usize), *sample)
                    } else {
                        u32::from(*sample)
                    };
                }
                *sample = (sum / 4) as u8;
            }
        }
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}

fn gray_over(pixel: &[u8], background: u8) -> u32 {
    let (colors, opacity) = match pixel {
        [colors @ .., opacity] if pixel.len().is_multiple_of(2) => (colors, u32::from(*opacity)),
        colors => (colors, 255),
    };
    let gray = colors.iter().map(|&level| u32::from(level)).sum::<u32>() / colors.len() as u32;
    (gray * opacity + u32::from(background) * (255 - opacity)) / 255
}
