//! The headers of JPEG and PNG files, and their Exif data.

#![no_main]

use std::hint::black_box;

use libfuzzer_sys::fuzz_target;

fuzz_target!(init: hextag_fuzz::let_libraries_unwind(&["hayro", "zune"]), |bytes: &[u8]| {
    if let Ok(file) = hextag_pdf::PdfFile::from_picture(bytes) {
        black_box((file.read_sheets().ok(), file.sheet_svg(1).ok()));
    }
});
