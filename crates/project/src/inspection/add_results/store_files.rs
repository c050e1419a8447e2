//! Stores results files. One thread reads the next files while another stores those before them.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::time::{Duration, Instant};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_store::{
    ImportOutcome, Importer, ResultsFile, ResultsStore, StoreError, rematch_unknown_items,
};

use super::earlier_reading::EarlierReading;
use super::read_file::{
    ChunkedFile, FileContent, FileReader, ListedFile, ReadingContext, reader_warnings,
};
use super::{AddedFile, ImportSettings};
use crate::codes;
use crate::error::{Error, warnings_in_file};
use crate::inspection::stored_results::StoredResults;
use crate::project::{ProgressStage, Project};

/// Small files share a transaction, since each costs several flushes to disk. No file is ever split.
const MIN_MEASUREMENTS_IN_FULL_BATCH: usize = 30_000;
const MAX_BATCH_TIME: Duration = Duration::from_millis(500);
/// Reading a chunk takes longer than storing it.
const CHUNK_READER_COUNT: usize = 2;

/// Files that have been read, each with its content.
type FileBatch<'a> = Vec<(&'a Path, Result<FileContent, Error>)>;

struct FileStorer<'a> {
    context: &'a ReadingContext<'a>,
    store: &'a dyn ResultsStore,
    importer: Importer<'a>,
    on_stored: &'a mut dyn FnMut(&Path),
    added_files: Vec<AddedFile>,
    serials: BTreeSet<String>,
}

/// Returns what became of each file, and the serial numbers that have new measurements.
pub(super) fn store_files(
    project: &Project,
    results: &StoredResults,
    listed_files: &[ListedFile],
    settings: &ImportSettings,
    on_stored: &mut dyn FnMut(&Path),
) -> Result<(Vec<AddedFile>, BTreeSet<String>), Error> {
    let context = &ReadingContext::new(project, results, settings)?;
    results.with_store(|store| {
        let importer = Importer::new(store, results.ledger())?;
        let mut storer = FileStorer {
            context,
            store,
            importer,
            on_stored,
            added_files: Vec::new(),
            serials: BTreeSet::new(),
        };
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(0);
            scope.spawn(move || read_in_batches(&FileReader::new(context), listed_files, &sender));
            for batch in receiver {
                storer.store_batch(batch)?;
                project.report_progress(
                    ProgressStage::ReadingResults,
                    storer.added_files.len(),
                    listed_files.len(),
                );
            }
            Ok::<_, StoreError>(())
        })?;
        // The ledger may have gained the characteristics of earlier unmatched measurements. If no
        // file could be read, the call fails, and so must write nothing.
        if storer.added_files.iter().any(|file| file.measurement_count + file.duplicate_count > 0) {
            rematch_unknown_items(store, results.ledger())?;
        }
        Ok((storer.added_files, storer.serials))
    })
}

fn read_in_batches<'a>(
    reader: &FileReader,
    files: &'a [ListedFile],
    sender: &SyncSender<FileBatch<'a>>,
) {
    let mut batch = FileBatch::new();
    let mut measurement_count = 0;
    let mut batch_start = Instant::now();
    for (index, file) in files.iter().enumerate() {
        let content = reader.read(file);
        measurement_count += match &content {
            Ok(FileContent::Whole(file)) => file
                .results
                .inspections
                .iter()
                .map(|inspection| inspection.measurements.len())
                .sum(),
            // It ends its batch, so that the files are stored in their order.
            Ok(FileContent::Chunked(_)) => MIN_MEASUREMENTS_IN_FULL_BATCH,
            _ => 0,
        };
        batch.push((&file.path, content));
        let is_last = index + 1 == files.len();
        if is_last
            || measurement_count >= MIN_MEASUREMENTS_IN_FULL_BATCH
            || batch_start.elapsed() > MAX_BATCH_TIME
        {
            // The receiver is dropped if the store has failed.
            if sender.send(std::mem::take(&mut batch)).is_err() {
                return;
            }
            measurement_count = 0;
            batch_start = Instant::now();
        }
    }
}

impl FileStorer<'_> {
    fn store_batch(&mut self, batch: FileBatch) -> Result<(), StoreError> {
        let (mut paths, mut whole_files) = (Vec::new(), Vec::new());
        let mut chunked_file = None;
        for (path, content) in batch {
            match content {
                Ok(FileContent::Whole(mut file)) => match self.admit(&file)? {
                    Err(error) => self.record_error(path, error.in_file(path)),
                    Ok(earlier_reading) => {
                        earlier_reading.apply_to(&mut file, self.context.settings);
                        paths.push(path);
                        whole_files.push(*file);
                    }
                },
                Ok(FileContent::Chunked(file)) => chunked_file = Some((path, file)),
                Ok(FileContent::Skipped) => self.added_files.push(AddedFile {
                    path: path.to_owned(),
                    is_skipped: true,
                    ..AddedFile::default()
                }),
                Err(error) => self.record_error(path, error.into()),
            }
        }
        let outcomes = self.importer.import(&whole_files)?;
        for ((path, file), outcome) in paths.into_iter().zip(&whole_files).zip(outcomes) {
            self.record_outcome(path, outcome, reader_warnings(&file.results));
        }
        match chunked_file {
            Some((path, file)) => self.store_chunks(path, &file),
            None => Ok(()),
        }
    }

    fn store_chunks(&mut self, path: &Path, file: &ChunkedFile) -> Result<(), StoreError> {
        let context = self.context;
        std::thread::scope(|scope| {
            let chunk_count = file.table.chunk_count();
            // The threads take the chunks in turn.
            let receivers: [_; CHUNK_READER_COUNT] = std::array::from_fn(|first_index| {
                let (sender, receiver) = mpsc::sync_channel(1);
                scope.spawn(move || {
                    let reader = FileReader::new(context);
                    let mut indices = (first_index..chunk_count).step_by(CHUNK_READER_COUNT);
                    indices.try_for_each(|index| {
                        sender.send(reader.read_chunk(path, file, index)).ok()
                    })
                });
                receiver
            });
            let chunks = (0..chunk_count).filter_map(move |index| {
                receivers[index % CHUNK_READER_COUNT]
                    .recv()
                    .expect("a thread that reads chunks has panicked")
            });
            let mut chunks = chunks.peekable();
            let mut earlier_reading = EarlierReading::default();
            if let Some(Ok(first_chunk)) = chunks.peek() {
                match self.admit(first_chunk)? {
                    Ok(reading) => earlier_reading = reading,
                    Err(error) => {
                        self.record_error(path, error.in_file(path));
                        return Ok(());
                    }
                }
            }
            let mut warnings = Vec::new();
            let chunks = chunks.map(|chunk| {
                let mut chunk = chunk?;
                earlier_reading.apply_to(&mut chunk, context.settings);
                for warning in &chunk.results.warnings {
                    if !warnings.contains(warning) {
                        warnings.push(warning.clone());
                    }
                }
                Ok::<_, Error>(chunk)
            });
            match self.importer.import_chunks(chunks)? {
                Ok(outcome) => self.record_outcome(path, outcome, warnings),
                Err(error) => self.record_error(path, error.into()),
            }
            Ok(())
        })
    }

    fn record_error(&mut self, path: &Path, error: Diagnostic) {
        self.added_files.push(AddedFile {
            path: path.to_owned(),
            error: Some(error),
            ..AddedFile::default()
        });
    }

    fn record_outcome(
        &mut self,
        path: &Path,
        outcome: ImportOutcome,
        reader_warnings: Vec<Diagnostic>,
    ) {
        if self.importer.has_written() {
            self.context.project.note_write();
        }
        let mut warnings = Vec::new();
        if outcome.import_id.is_some() {
            (self.on_stored)(path);
            warnings = warnings_in_file(path, reader_warnings);
        }
        warnings.extend(warnings_in_file(path, outcome.warnings));
        self.serials.extend(outcome.serials);
        self.added_files.push(AddedFile {
            path: path.to_owned(),
            import_id: outcome.import_id,
            measurement_count: outcome.added_count,
            unmatched_count: outcome.unmatched_count,
            duplicate_count: outcome.duplicate_count,
            warnings,
            ..AddedFile::default()
        });
    }

    /// The inner error says why the file is refused.
    fn admit(&self, file: &ResultsFile) -> Result<Result<EarlierReading, Diagnostic>, StoreError> {
        let earlier_reading = EarlierReading::of(file, self.store, self.context.ledger)?;
        let error = self
            .other_part_error(file)?
            .or_else(|| earlier_reading.missing_reason_error(file, self.context.settings));
        Ok(error.map_or(Ok(earlier_reading), Err))
    }

    fn other_part_error(&self, file: &ResultsFile) -> Result<Option<Diagnostic>, StoreError> {
        if self.context.settings.allows_other_part || !self.importer.is_of_other_part(file)? {
            return Ok(None);
        }
        let message = format!(
            "the file is for part {}, and its measurements do not fit the requirements of {}",
            file.results.part.number.as_deref().unwrap_or_default(),
            self.context.ledger.bill.part.number.as_deref().unwrap_or("this ledger"),
        );
        Ok(Some(Diagnostic::error(codes::RESULTS_OF_OTHER_PART, message).with_advice(
            "add it to that part's ledger, or confirm that it is for this part",
            [Action::AllowResultsOfOtherPart],
        )))
    }
}
