//! Writing a drawing with its balloons.

use std::path::Path;

use hextag_balloons::{self as balloons, BalloonVerdict};
use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_files::folder_of;
use hextag_mbc::Uuid;
use hextag_model as model;
use rustc_hash::{FxHashMap, FxHashSet};

use super::balloons::{StoredPlaces, lay_out_balloons, place_missing_balloons};
use super::open::{Drawing, drawing_needed_error};
use crate::bill::Bill;
use crate::codes;
use crate::error::Error;
use crate::ledger_model::BillWithModel;
use crate::output::PendingFile;
use crate::project::Project;
use crate::values::public_enum;

public_enum! {
    /// How a balloon is drawn.
    BalloonShape mirrors balloons::BalloonShape {
        /// The hexagon of MBC §5.4.3, with the whole tag in it.
        Hexagon = "hexagon" => balloons::BalloonShape::Hexagon,
        /// A circle with the tag's number in it.
        Circle = "circle" => balloons::BalloonShape::Circle,
    }
}

#[derive(Default)]
pub(crate) struct BalloonStyle {
    pub shape: balloons::BalloonShape,
    /// By the UUID of each characteristic. A balloon that has none is not colored.
    pub verdicts: FxHashMap<Uuid, BalloonVerdict>,
}

impl Project {
    /// `serial_and_lot` names the part whose verdicts color the balloons.
    pub(crate) fn export_ballooned_pdf(
        &self,
        ledger_or_drawing: &Path,
        moved_drawing_path: Option<&Path>,
        output: &Path,
        shape: Option<BalloonShape>,
        serial_and_lot: Option<(&str, Option<&str>)>,
    ) -> Result<(Bill, Vec<Diagnostic>), Error> {
        let BillWithModel { mut bill, model } =
            self.open_bill_with_model(ledger_or_drawing, moved_drawing_path, folder_of(output))?;
        let drawing = model?.as_ref().and_then(Drawing::from_model);
        let drawing = drawing.ok_or_else(|| drawing_needed_error(ledger_or_drawing))?;
        place_missing_balloons(&mut bill.ledger.bill, &drawing)?;
        let mut style =
            BalloonStyle { shape: shape.map(Into::into).unwrap_or_default(), ..Default::default() };
        let mut warnings = Vec::new();
        if let Some((serial, lot)) = serial_and_lot {
            (style.verdicts, warnings) = self.balloon_verdicts(ledger_or_drawing, serial, lot)?;
        }
        let inputs = bill.input_paths();
        let (file, writer_warnings) =
            self.stage_ballooned_pdf(&drawing, &bill.ledger.bill, output, &inputs, &style)?;
        file.commit()?;
        warnings.extend(writer_warnings);
        Ok((bill, warnings))
    }

    /// Prepares the file, and returns what it lacks.
    pub(crate) fn stage_ballooned_pdf(
        &self,
        drawing: &Drawing,
        bill: &model::Bill,
        path: &Path,
        other_inputs: &[&Path],
        style: &BalloonStyle,
    ) -> Result<(PendingFile, Vec<Diagnostic>), Error> {
        let mut ballooned_indexes = FxHashSet::default();
        let mut drawn_balloons = Vec::new();
        let mut balloons = lay_out_balloons(bill, drawing, StoredPlaces::Fixed, style.shape)?;
        if style.shape == balloons::BalloonShape::Circle {
            // A circle is narrower than the hexagon whose place it has. A leader
            // across that small gap would look like a minus sign.
            let hexagons = lay_out_balloons(
                bill,
                drawing,
                StoredPlaces::Fixed,
                balloons::BalloonShape::Hexagon,
            )?;
            for ((_, circle), (_, hexagon)) in balloons.iter_mut().zip(hexagons) {
                if hexagon.leader.is_none() && hexagon.center == circle.center {
                    circle.leader = None;
                }
            }
        }
        for (index, mut balloon) in balloons {
            let characteristic = index.map(|index| &bill.characteristics[index]);
            // What is unread or needs review stands out, unless colors are those of a part.
            balloon.verdict = match characteristic {
                Some(one) if one.pending_review().is_none() || !style.verdicts.is_empty() => {
                    style.verdicts.get(&one.uuid).copied()
                }
                _ => Some(BalloonVerdict::Undecided),
            };
            ballooned_indexes.extend(index);
            drawn_balloons.push(balloon);
        }
        let bytes = drawing.document.format().pdf().with_balloons(&drawn_balloons);
        let bytes = bytes.map_err(|error| Error::invalid_file(drawing.path(), error))?;
        let inputs = [other_inputs, &[drawing.path()]].concat();
        let file = self.stage_output(path, &inputs, Box::new(|out| out.write_all(&bytes)))?;

        let mut missing_tags = Vec::new();
        for (index, characteristic) in bill.characteristics.iter().enumerate() {
            if characteristic.is_active() && !ballooned_indexes.contains(&index) {
                missing_tags.push(&characteristic.tag);
            }
        }
        let mut warnings = Vec::new();
        if !missing_tags.is_empty() {
            let message = format!(
                "these characteristics have no place on a sheet, and so no balloon: {}",
                abbreviated_list(missing_tags.iter(), 8)
            );
            warnings.push(
                Diagnostic::warning(codes::NOT_BALLOONED, message).in_file(path).with_advice(
                    "hand over the list with the drawing",
                    [Action::ListCharacteristics],
                ),
            );
        }
        Ok((file, warnings))
    }

    #[cfg(not(feature = "inspection"))]
    fn balloon_verdicts(
        &self,
        _: &Path,
        _: &str,
        _: Option<&str>,
    ) -> Result<(FxHashMap<Uuid, BalloonVerdict>, Vec<Diagnostic>), Error> {
        let message = "this hextag was built without results, so it has no verdicts";
        Err(Error::new(crate::error::ErrorKind::Unsupported, codes::NO_RESULTS, message))
    }
}
