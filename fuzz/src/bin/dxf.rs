//! DXF files, as text and in the binary form.

#![no_main]

use std::hint::black_box;

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    if let Ok(drawing) = hextag_dxf::plot_dxf(bytes) {
        black_box(hextag_drawing::read_drawing(drawing.sheets, &Default::default()));
    }
});
