use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, replace_control_characters};
use hextag_project::{GlyphShape, Project, SheetArea};
use serde_json::json;

use crate::console::{Console, diagnostics_json};
use crate::outcome::{CommandResult, Outcome};

/// Show what is read in a box, and the shapes of its characters. It stores nothing
///
/// On a scan, Tesseract suggests the text if it is installed.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hextag drawing read plate.pdf --box 410,220,480,236")]
pub struct Args {
    /// A drawing, or its ledger
    source: PathBuf,
    #[command(flatten)]
    area: AreaArgs,
}

#[derive(clap::Args)]
pub struct AreaArgs {
    /// The sheet that the box is on
    #[arg(long, value_name = "N", default_value_t = 1)]
    sheet: u32,
    /// The box around the callout
    #[arg(long = "box", value_name = "LEFT,TOP,RIGHT,BOTTOM", value_parser = parse_coordinates::<4>)]
    corners: [f64; 4],
}

impl From<AreaArgs> for SheetArea {
    fn from(args: AreaArgs) -> Self {
        Self::new(args.sheet, args.corners)
    }
}

pub fn parse_coordinates<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let parse = |piece: &str| piece.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(parse).collect();
    let coordinates = numbers.and_then(|numbers| numbers.try_into().ok());
    coordinates.ok_or_else(|| format!("give {N} numbers with commas between them"))
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let drawing = project.open_drawing(&args.source)?;
    let area = args.area.into();
    let (reading, shapes) = (drawing.read_area(area)?, drawing.glyph_shapes(area)?);
    let json = json!({
        "text": reading.text,
        "review": reading.review,
        "shapes": shapes,
        "diagnostics": diagnostics_json(&reading.warnings),
    });
    console.print(&json, |out| {
        let text = reading.text.as_deref().unwrap_or("Nothing could be read there");
        writeln!(out, "{}", replace_control_characters(text))?;
        if let Some(review) = &reading.review {
            writeln!(out, "Review: {}", review.reason)?;
        }
        if shapes.is_empty() {
            return Ok(());
        }
        writeln!(out)?;
        let headings = ["Shape", "Read as", "On the drawing", "Notes"];
        TextTable { headings, rows: shapes.iter().map(shape_row).collect() }.write(out)
    })?;
    console.show_diagnostics(&reading.warnings);
    Ok(Outcome::Done)
}

fn shape_row(shape: &GlyphShape) -> [String; 4] {
    [
        shape.shape_id.clone(),
        shape.character.map_or("unknown".to_owned(), String::from),
        shape.count.to_string(),
        if shape.is_uncertain { "uncertain" } else { "" }.to_owned(),
    ]
}
