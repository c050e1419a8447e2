//! JPEG and PNG files as sheets.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use hextag_pdf::{PdfFile, is_picture};
use kurbo::Shape;

use crate::test_file::sides;

/// 48 by 32 pixels at 144 dots per inch, white with a black square of 8 in the top left corner.
const JPEG: &[u8] = include_bytes!("../fixtures/corner.jpg");

fn with_orientation(orientation: u8, is_big_endian: bool) -> Vec<u8> {
    let tiff: &[u8] = if is_big_endian {
        &[b'M', b'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0]
    } else {
        &[b'I', b'I', 42, 0, 8, 0, 0, 0, 1, 0, 18, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0]
    };
    [&JPEG[..2], &[0xff, 0xe1, 0, 30], b"Exif\0\0", tiff, &JPEG[2..]].concat()
}

/// The bounds of the ink, to the nearest point.
fn ink_bounds(file: &PdfFile) -> [f64; 4] {
    let sheet = file.sheet_with_scan_ink(&file.read_sheets().unwrap()[0]).unwrap().unwrap();
    sides(sheet.paths[0].path.bounding_box().round())
}

#[test]
fn a_photograph_is_turned_as_its_exif_data_says() {
    // Where the first row and the first column of pixels are for each value (Exif 2.3, tag 274).
    let corners = [(0, 0), (20, 0), (20, 12), (0, 12), (0, 0), (12, 0), (12, 20), (0, 20)];
    for (orientation, (x, y)) in (1..=8).zip(corners) {
        let file =
            PdfFile::from_picture(&with_orientation(orientation, orientation % 2 == 0)).unwrap();
        let size = file.read_sheets().unwrap()[0].size;
        assert_eq!(size, if orientation < 5 { (24.0, 16.0) } else { (16.0, 24.0) }.into());
        assert_eq!(ink_bounds(&file), [x, y, x + 4, y + 4].map(f64::from), "{orientation}");
        // A browser would turn it a second time if the Exif data were still there.
        assert!(file.sheet_svg(1).unwrap().contains(&STANDARD.encode(JPEG)));
    }
}

fn transparent_png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 4, 2);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: 2835,
        yppu: 2835,
        unit: png::Unit::Meter,
    }));
    let mut samples = [0; 16];
    samples[3] = 255;
    encoder.write_header().unwrap().write_image_data(&samples).unwrap();
    bytes
}

#[test]
fn a_screenshot_gets_the_length_of_a3_and_white_paper_where_it_is_transparent() {
    let png = transparent_png();
    assert!(is_picture(&png));
    let file = PdfFile::from_picture(&png).unwrap();
    assert_eq!(sides(file.read_sheets().unwrap()[0].images[0].round()), [0.0, 0.0, 1191.0, 595.0]);
    let svg = file.sheet_svg(1).unwrap();
    let shown =
        STANDARD.decode(svg.split("base64,").nth(1).unwrap().split('"').next().unwrap()).unwrap();
    let mut samples = [0; 8];
    png::Decoder::new(std::io::Cursor::new(shown))
        .read_info()
        .unwrap()
        .next_frame(&mut samples)
        .unwrap();
    assert_eq!(samples, [255, 0, 255, 255, 255, 255, 255, 255]);
}

#[test]
fn a_picture_that_is_cut_off_or_damaged_is_refused() {
    let code =
        |bytes: &[u8]| PdfFile::from_picture(bytes).err().map(|error| error.code().to_owned());
    let mut png = transparent_png();
    for length in 3..JPEG.len() {
        assert_eq!(code(&JPEG[..length]).as_deref(), Some("pdf/cut-off"), "{length}");
    }
    assert_eq!(code(&png[..png.len() - 20]).as_deref(), Some("pdf/cut-off"));
    png[20] ^= 1;
    assert_eq!(code(&png).as_deref(), Some("pdf/unreadable-picture"));
}
