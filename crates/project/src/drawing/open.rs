//! The sheets of a drawing, and what is on them besides its characteristics.

use std::fmt;
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic, Severity};
use hextag_drawing::{DrawingReading, read_dragged_box};
use hextag_ledger::Ledger;
use hextag_model::{Doubt, ReviewReason, SheetCallout, SheetRect};
use hextag_pdf::Tesseract;
use hextag_sheet::Sheet;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::area::{SheetArea, to_kurbo_rect};
use super::callouts::Review;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::formats::drawing_document::DrawingDocument;
use crate::input::LedgerOrModel;
use crate::model_file::OpenModel;
use crate::project::Project;

/// An open drawing. It is cheap to clone, and is read only once.
#[derive(Clone)]
pub struct Drawing {
    pub(crate) path: PathBuf,
    pub(crate) document: DrawingDocument,
}

/// The size of one sheet, in points.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SheetSize {
    /// Sheets count from 1.
    #[serde(rename = "sheet")]
    pub sheet_number: u32,
    /// Its width as it is displayed.
    pub width: f64,
    /// Its height as it is displayed.
    pub height: f64,
}

/// Text on a sheet that is no requirement.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct IgnoredText {
    /// The text.
    pub text: String,
    /// The rectangle around it.
    pub area: SheetArea,
    /// Why it is none, in words.
    pub reason: String,
    /// The stable code of that reason, such as `title-block`.
    pub reason_code: String,
}

/// What lies in a box on a sheet.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct AreaReading {
    /// The text as it would be typed. `None` if nothing could be read there.
    pub text: Option<String>,
    /// Why a person should check that text. A reading from a picture always has a reason.
    pub review: Option<Review>,
    /// Why nothing could be read, such as that Tesseract is not installed.
    pub warnings: Vec<Diagnostic>,
}

/// A character that was recognized by its shape. [`Project::correct_glyph`] corrects all like it.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct GlyphShape {
    /// The same for all equal shapes.
    pub shape_id: String,
    /// What it was read as. `None` if it was not recognized.
    pub character: Option<char>,
    /// Whether that is a guess.
    #[serde(rename = "uncertain")]
    pub is_uncertain: bool,
    /// Where it is.
    pub area: SheetArea,
    /// How often the whole drawing has this shape.
    pub count: usize,
}

impl Project {
    /// Opens a drawing, or the one that a ledger was made from.
    ///
    /// ```
    /// # let folder = hextag_samples::drawing_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let drawing = project.open_drawing("plate.pdf")?;
    /// assert_eq!(drawing.sheet_sizes()?[0].width, 842.0);
    /// assert!(drawing.sheet_svg(1)?.contains("<svg"));
    /// assert!(drawing.ignored_texts()?.iter().any(|text| text.reason_code == "title-block"));
    ///
    /// let area = hextag::SheetArea::new(1, hextag_samples::PLATE_WIDTH_BOX);
    /// assert_eq!(drawing.read_area(area)?.text.unwrap(), "80 ±0.1");
    /// assert!(drawing.glyph_shapes(area)?.iter().all(|shape| !shape.is_uncertain));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open_drawing(&self, ledger_or_drawing: impl AsRef<Path>) -> Result<Drawing, Error> {
        let path = ledger_or_drawing.as_ref();
        match self.open_ledger_or_model(path)? {
            LedgerOrModel::Ledger(ledger) => self.open_ledger_drawing(&ledger, path),
            LedgerOrModel::Model(model) => {
                Drawing::from_model(&model).ok_or_else(|| drawing_needed_error(path))
            }
        }
    }

    pub(crate) fn open_ledger_drawing(
        &self,
        ledger: &Ledger,
        ledger_path: &Path,
    ) -> Result<Drawing, Error> {
        let mut model = None;
        if ledger.model_file.is_drawing {
            model = self.open_ledger_model(ledger, ledger_path, None)?;
        }
        model
            .as_ref()
            .and_then(Drawing::from_model)
            .ok_or_else(|| drawing_needed_error(ledger_path))
    }
}

pub(crate) fn drawing_needed_error(path: &Path) -> Error {
    let message = "this needs a drawing, or a ledger that was made from one";
    Error::new(ErrorKind::InvalidRequest, codes::DRAWING_NEEDED, message).in_file(path).with_advice(
        "tag the part's drawing, or revise its ledger to the drawing",
        [Action::Revise],
    )
}

impl Drawing {
    pub(crate) fn from_model(model: &OpenModel) -> Option<Self> {
        Some(Self { path: model.path.clone(), document: model.document.as_drawing()?.clone() })
    }

    /// The drawing's file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The size of each sheet, in their order.
    pub fn sheet_sizes(&self) -> Result<Vec<SheetSize>, Error> {
        let size_of = |sheet: &Sheet| SheetSize {
            sheet_number: sheet.number,
            width: sheet.size.width,
            height: sheet.size.height,
        };
        Ok(self.reading()?.sheets.iter().map(size_of).collect())
    }

    /// One sheet as an SVG picture, without balloons. Its user units are points.
    pub fn sheet_svg(&self, sheet_number: u32) -> Result<String, Error> {
        let svg = self.document.format().pdf().sheet_svg(sheet_number);
        svg.map_err(|error| Error::invalid_file(&self.path, error))
    }

    /// The text that is no requirement, each with the reason.
    pub fn ignored_texts(&self) -> Result<Vec<IgnoredText>, Error> {
        let mut texts = Vec::new();
        for ignored in &self.reading()?.ignored_texts {
            texts.push(IgnoredText {
                text: ignored.text.clone(),
                area: SheetArea::new(ignored.sheet_number, ignored.bounds.rounded().into()),
                reason: ignored.reason.description().to_owned(),
                reason_code: ignored.reason.code().to_owned(),
            });
        }
        Ok(texts)
    }

    /// Reads what lies in a box. On a scan, Tesseract suggests the text if it is installed.
    pub fn read_area(&self, area: SheetArea) -> Result<AreaReading, Error> {
        let (callout, warnings) = self.read_callout(area)?;
        Ok(AreaReading {
            text: Some(callout.text).filter(|text| !text.is_empty()),
            review: callout.review.map(|reason| Review::new(Doubt::UncertainReading(reason))),
            warnings,
        })
    }

    /// The characters in a box that were recognized by their shapes, each shape once.
    pub fn glyph_shapes(&self, area: SheetArea) -> Result<Vec<GlyphShape>, Error> {
        let mut count_by_shape_id: FxHashMap<u64, usize> = FxHashMap::default();
        let all_glyphs = self.reading()?.sheets.iter().flat_map(|sheet| &sheet.glyphs);
        for shape_id in all_glyphs.filter_map(|glyph| glyph.shape_id) {
            *count_by_shape_id.entry(shape_id).or_default() += 1;
        }
        let mut listed_ids = FxHashSet::default();
        let mut shapes = Vec::new();
        for glyph in &self.sheet(area.sheet_number)?.glyphs {
            let bounds = glyph.bounds;
            let bounds = SheetRect::from([bounds.x0, bounds.y0, bounds.x1, bounds.y1]);
            if let Some(shape_id) = glyph.shape_id
                && area.rect().contains(bounds.center())
                && listed_ids.insert(shape_id)
            {
                shapes.push(GlyphShape {
                    shape_id: format!("{shape_id:016x}"),
                    character: glyph.character,
                    is_uncertain: glyph.is_uncertain,
                    area: SheetArea::new(area.sheet_number, bounds.rounded().into()),
                    count: count_by_shape_id[&shape_id],
                });
            }
        }
        Ok(shapes)
    }

    /// The callout in a box, with its zone and its view. Its text is empty if none was read.
    pub(super) fn read_callout(
        &self,
        area: SheetArea,
    ) -> Result<(SheetCallout, Vec<Diagnostic>), Error> {
        self.require_on_sheet(area)?;
        let sheet = self.sheet(area.sheet_number)?;
        let mut callout = read_dragged_box(sheet, area.rect());
        let mut warnings = Vec::new();
        let rect = to_kurbo_rect(area.rect());
        if callout.text.is_empty() && sheet.images.iter().any(|image| image.overlaps(rect)) {
            match self.suggest_text(area) {
                Ok(text) => callout.text = text.unwrap_or_default(),
                Err(error) => warnings.push(error.with_severity(Severity::Warning)),
            }
            callout.review = (!callout.text.is_empty()).then_some(ReviewReason::ReadFromPicture);
        }
        callout.round_coordinates();
        Ok((callout, warnings))
    }

    /// A callout that a person has typed for a box, with its zone and its view.
    pub(super) fn typed_callout(&self, area: SheetArea, text: &str) -> Result<SheetCallout, Error> {
        self.require_on_sheet(area)?;
        let mut callout = SheetCallout {
            bounds: area.rect(),
            text: text.trim().to_owned(),
            review: None,
            ..read_dragged_box(self.sheet(area.sheet_number)?, area.rect())
        };
        callout.round_coordinates();
        Ok(callout)
    }

    fn suggest_text(&self, area: SheetArea) -> Result<Option<String>, Diagnostic> {
        let Some(tesseract) = Tesseract::find() else {
            let message = "the box is on a picture, and Tesseract is not installed to read it";
            return Err(Diagnostic::warning(codes::NOTHING_READ, message));
        };
        let pdf = self.document.format().pdf();
        pdf.suggest_text(area.sheet_number, to_kurbo_rect(area.rect()), &tesseract)
    }

    /// It is an error unless the box has a size, and its middle is on the sheet.
    pub(super) fn require_on_sheet(&self, area: SheetArea) -> Result<(), Error> {
        let size = self.sheet(area.sheet_number)?.size;
        let page = SheetRect::from([0.0, 0.0, size.width, size.height]);
        if area.rect().fraction_inside(page) > 0.0 && page.contains(area.rect().center()) {
            return Ok(());
        }
        let message = format!(
            "the place is empty, or is not on sheet {}, which is {:.0} by {:.0} points",
            area.sheet_number, size.width, size.height
        );
        Err(Error::invalid_request(codes::OUTSIDE_SHEET, message)
            .with_advice("measure in points (1/72 inch) from the top left of the page", []))
    }

    pub(super) fn length_unit_of_sheet(&self, sheet_number: u32) -> Option<hextag_model::Unit> {
        let reading = self.reading().ok()?;
        let index = reading.sheets.iter().position(|sheet| sheet.number == sheet_number)?;
        // A sheet with no callout, such as a scan, shows nothing of its unit.
        let mut callouts =
            reading.model.annotations.iter().filter_map(|one| one.sheet_callout.as_ref());
        let has_callouts = callouts.any(|callout| callout.sheet_number == sheet_number);
        reading.length_units.get(index).filter(|_| has_callouts).cloned()
    }

    pub(crate) fn reading(&self) -> Result<&DrawingReading, Error> {
        self.document.reading().map_err(|error| Error::invalid_file(&self.path, error))
    }

    pub(super) fn sheet(&self, number: u32) -> Result<&Sheet, Error> {
        self.reading()?;
        self.document
            .sheet(number)
            .map_err(|error| Error::from_diagnostic(ErrorKind::NotFound, error).in_file(&self.path))
    }
}

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Drawing").field("path", &self.path).finish_non_exhaustive()
    }
}
