//! A progress bar on a terminal's stderr, for work that turns out to be long.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use hextag_project::{Progress, ProgressStage};
use indicatif::{ProgressDrawTarget, ProgressStyle};

/// How long a stage may take before its progress is shown.
const DELAY_BEFORE_SHOWING: Duration = Duration::from_millis(700);

#[derive(Clone, Default)]
pub struct ProgressBar(Arc<Mutex<Option<(ProgressStage, indicatif::ProgressBar)>>>);

impl ProgressBar {
    pub fn show(&self, progress: Progress) {
        let mut stage_and_bar = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, bar)) = stage_and_bar.take_if(|(stage, _)| *stage != progress.stage) {
            bar.finish_and_clear();
        }
        if progress.stage == ProgressStage::WaitingForLock {
            let line = "Waiting for another program that has locked the ledger or its results";
            // If stderr is closed, there is nowhere to report that.
            let _ = writeln!(io::stderr(), "{line}");
            return;
        }
        let (_, bar) =
            stage_and_bar.get_or_insert_with(|| (progress.stage, hidden_bar(progress.stage)));
        if bar.is_hidden() && bar.elapsed() > DELAY_BEFORE_SHOWING {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.set_length(progress.total_count as u64);
        bar.set_position(progress.done_count as u64);
    }

    pub fn clear(&self) {
        if let Some((_, bar)) = self.0.lock().unwrap_or_else(PoisonError::into_inner).take() {
            bar.finish_and_clear();
        }
    }
}

fn hidden_bar(stage: ProgressStage) -> indicatif::ProgressBar {
    let unit = if stage == ProgressStage::JudgingParts { "parts judged" } else { "files" };
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {{pos}}/{{len}} {unit}"));
    indicatif::ProgressBar::hidden()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
