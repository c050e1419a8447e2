//! Rewrites the workspace's `examples/flange.qif`. The argument `b` asks for revision B, and `step`
//! for STEP: both together write `examples/flange-b.stp`. `results` writes
//! `examples/flange-results.qif`, and `production` writes `examples/flange-production.csv`.
//! `drawing` writes the PDF drawings of both revisions.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut is_revision_b = false;
    let mut is_step = false;
    for argument in env::args().skip(1) {
        match argument.as_str() {
            "b" => is_revision_b = true,
            "step" => is_step = true,
            "results" => {
                return write_example(
                    "flange-results.qif",
                    hextag_samples::flange_results(1001..1004),
                );
            }
            "drawing" => {
                write_example("flange-drawing.pdf", hextag_samples::flange_drawing())?;
                return write_example("flange-drawing-b.pdf", hextag_samples::flange_b_drawing());
            }
            "production" => {
                return write_example("flange-production.csv", hextag_samples::flange_production());
            }
            unknown => {
                return Err(io::Error::other(format!(
                    "expected `b`, `step`, `results`, `production` or `drawing`, not `{unknown}`"
                )));
            }
        }
    }
    let (name, text) = match (is_revision_b, is_step) {
        (false, false) => ("flange.qif", hextag_samples::flange()),
        (false, true) => ("flange.stp", hextag_samples::flange_step()),
        (true, false) => ("flange-b.qif", hextag_samples::flange_b()),
        (true, true) => ("flange-b.stp", hextag_samples::flange_b_step()),
    };
    write_example(name, text)
}

fn write_example(name: &str, content: impl AsRef<[u8]>) -> io::Result<()> {
    fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name), content)
}
