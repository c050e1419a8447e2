//! One part's verdicts, as the colors of a drawing's balloons.

use std::path::Path;

use hextag_balloons::BalloonVerdict;
use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::Uuid;
use hextag_measurement::{InstanceResult, Verdict};
use rustc_hash::FxHashMap;

use super::selection::PartSelection;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::project::Project;

impl Project {
    /// The worst verdict of each characteristic by its UUID, and what else keeps the part from passing.
    pub(crate) fn balloon_verdicts(
        &self,
        ledger: &Path,
        serial: &str,
        lot: Option<&str>,
    ) -> Result<(FxHashMap<Uuid, BalloonVerdict>, Vec<Diagnostic>), Error> {
        let results = self.open_results(ledger)?;
        let selection =
            PartSelection { lot: lot.map(String::from), ..PartSelection::serial(serial) };
        let parts = results.evaluated_parts(&selection.to_part_filter())?;
        let [part] = &parts[..] else {
            let message = format!("several lots have serial number {serial}");
            return Err(Error::invalid_request(codes::SERIAL_NEEDED, message)
                .with_advice("choose the lot", [Action::SetLot]));
        };
        let current = results.ledger();
        let made_to = current.revisions().find(|one| std::ptr::eq(&one.ledger.bill, part.bill));
        if made_to.is_some_and(|one| one.ledger.model_file.sha256 != current.model_file.sha256) {
            let message = format!(
                "serial number {serial} was made to an earlier revision than this drawing shows"
            );
            return Err(Error::new(ErrorKind::Refused, codes::SEVERAL_REVISIONS, message)
                .with_advice("its verdicts are in the stored results", [Action::ListResults]));
        }
        let mut verdicts = FxHashMap::default();
        for result in part.instance_results.iter().filter(|result| result.is_required()) {
            let verdict = verdict_of(result);
            let worst = verdicts.entry(result.characteristic.uuid).or_insert(verdict);
            if severity_of(verdict) > severity_of(*worst) {
                *worst = verdict;
            }
        }
        let holds = part.holds.iter().map(|hold| {
            hold.to_diagnostic()
                .with_message_prefix(format_args!("serial number {serial} cannot pass"))
        });
        Ok((verdicts, holds.collect()))
    }
}

fn verdict_of(result: &InstanceResult) -> BalloonVerdict {
    match result.verdict() {
        Verdict::Pass => BalloonVerdict::Pass,
        Verdict::Fail => BalloonVerdict::Fail,
        Verdict::NoVerdict if result.measurements.is_empty() => BalloonVerdict::NotMeasured,
        Verdict::NoVerdict => BalloonVerdict::Undecided,
    }
}

fn severity_of(verdict: BalloonVerdict) -> u8 {
    match verdict {
        BalloonVerdict::Pass => 0,
        BalloonVerdict::NotMeasured => 1,
        BalloonVerdict::Undecided => 2,
        BalloonVerdict::Fail => 3,
    }
}
