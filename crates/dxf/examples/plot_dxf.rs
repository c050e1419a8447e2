//! Writes a DXF drawing as a PDF, and prints what is read from it.
//!
//!     cargo run -p hextag-dxf --example plot_dxf -- IN.dxf OUT.pdf

use hextag_drawing::{DrawingOptions, read_drawing};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().collect();
    let [_, input, output] = &arguments[..] else {
        return Err("name a DXF file and a PDF file".into());
    };
    let drawing = hextag_dxf::plot_dxf(&std::fs::read(input)?)?;
    std::fs::write(output, drawing.pdf_bytes)?;
    let model = read_drawing(drawing.sheets, &DrawingOptions::default()).model;
    for annotation in &model.annotations {
        let review = annotation.sheet_callout.as_ref().and_then(|callout| callout.review);
        println!("{}X {} {review:?}", annotation.sites.len(), annotation.facets[0]);
    }
    for unread in &model.unread_annotations {
        println!("unread: {}", unread.reason);
    }
    Ok(())
}
