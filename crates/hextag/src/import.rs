//! Taking a table into a ledger: a balloon list, an edited bill, or a list of product requirements.

mod edits;

use std::path::Path;

use hextag_ledger::{Event, Import, Ledger, ListSource, Numbering, ProductRequirement};
use hextag_mbc::Tag;
use hextag_model::{Part, Unit};
use hextag_table::{Balloons, Table};

use crate::input::{folder_of, open_ledger, read};
use crate::{Bill, Error, output};

/// More tags than this are only counted in a warning.
const MAX_NAMED: usize = 20;

#[derive(Default)]
pub(crate) struct ImportOptions {
    pub unit: Option<Unit>,
    /// What the part is, whatever the ledger or the table says.
    pub part: Part,
    pub document: Option<String>,
    pub may_change: bool,
    pub is_dry_run: bool,
}

pub(crate) struct Imported {
    pub bill: Bill,
    /// What it did, or would do.
    pub events: Vec<Event>,
    pub warnings: Vec<String>,
}

/// The unit of most of a ledger's lengths.
pub(crate) fn usual_unit(ledger: &Ledger) -> Option<Unit> {
    let units: Vec<_> = ledger
        .bill
        .active()
        .filter_map(|characteristic| characteristic.facets[0].requirement.unit())
        .collect();
    let count = |unit: &Unit| units.iter().filter(|&&own| own == unit).count();
    ["in", "mm"]
        .into_iter()
        .filter_map(Unit::named)
        .filter(|unit| count(unit) > 0)
        .max_by_key(count)
}

/// All of the table goes in, or none of it. Only a balloon list can start a ledger.
pub(crate) fn import(
    path: &Path,
    table: &Path,
    options: &ImportOptions,
) -> Result<Imported, Error> {
    if !path.exists() && !output::is_named_as_ledger(path) {
        return Err(Error::new("there is no such ledger")
            .at(path, None)
            .help(format!("to start one, end its name with {}", output::LEDGER_SUFFIX)));
    }
    let is_locked = !options.is_dry_run && folder_of(path).exists();
    let mut _lock = is_locked.then(|| output::lock(path)).transpose()?;
    let stored = path.exists().then(|| open_ledger(path)).transpose()?;
    let mut ledger = stored.unwrap_or_else(|| Ledger::empty(Numbering::default()));
    let before = ledger.history.len();
    let warnings = take_in(&mut ledger, path, table, options)?;
    let events = ledger.history[before..].to_vec();
    if !options.is_dry_run && !events.is_empty() {
        if !is_locked {
            output::make_folder(folder_of(path))?;
            _lock = Some(output::lock(path)?);
            if path.exists() {
                return Err(Error::new(
                    "another process has just started this ledger: import again",
                )
                .at(path, None));
            }
        }
        output::save_ledger(&ledger, path)?;
    }
    Ok(Imported { bill: Bill::stored(ledger, path)?, events, warnings })
}

/// Changes `ledger`, which is or will be at `path`, and returns the warnings.
pub(crate) fn take_in(
    ledger: &mut Ledger,
    path: &Path,
    table: &Path,
    options: &ImportOptions,
) -> Result<Vec<String>, Error> {
    let unit = options.unit.clone().or_else(|| usual_unit(ledger));
    let read = hextag_table::read(read(table)?, unit.as_ref())
        .map_err(|error| Error::new(error.message).at(table, error.line))?;
    let (is_new, name) =
        (ledger.history.is_empty(), table.file_name().unwrap_or_default().to_string_lossy());
    let mut warnings = Vec::new();
    match read {
        Table::Balloons(Balloons { model, assumed_unit }) => {
            let assumption = "the table names no unit, so its lengths were taken as millimetres: \
                              give --unit if they are not";
            warnings.extend(assumed_unit.then(|| assumption.to_owned()));
            warnings.extend(describe(ledger, &model.part, options));
            let (document, may_change) = (options.document.as_deref(), options.may_change);
            let Import { ledger: next, missing, warnings: doubts } = ledger
                .import(model, &ListSource { file: &name, document, may_change })
                .map_err(|refusal| Error::refusal(table, refusal))?;
            *ledger = next;
            let doubts = doubts.into_iter().map(|it| Error::new(it.message).at(table, it.line));
            warnings.extend(doubts.map(|doubt| doubt.to_string()));
            warnings.extend(lacking(&missing, path, table));
        }
        _ if is_new => {
            return Err(Error::new(
                "there is no such ledger, and only a balloon list can start one",
            )
            .at(path, None));
        }
        Table::Edits(rows) => warnings.extend(edits::apply_all(ledger, &rows, path, table)?),
        Table::Requirements(listed) => {
            let listed = listed.into_iter().map(|row| {
                // The file itself is where a requirement with no link of its own is found (MBC 7.3).
                let link =
                    row.link.or_else(|| row.uuid.is_none().then(|| format!("{name}#{}", row.id)));
                ProductRequirement { id: row.id, text: row.text, link, uuid: row.uuid }
            });
            ledger.list_requirements(listed.collect(), &name);
        }
    }
    Ok(warnings)
}

/// Takes what the user says of the part, and else what the list's title rows add.
///
/// Returns a warning if those contradict the ledger.
fn describe(ledger: &mut Ledger, titled: &Part, options: &ImportOptions) -> Option<String> {
    let (given, known) = (options.part.clone(), ledger.bill.part.clone());
    // Where there is a model, its revision is the part's.
    let is_next_revision = options.may_change && ledger.model.path.is_empty();
    let next_revision = titled.revision.clone().filter(|_| is_next_revision);
    let part = Part {
        number: given.number.or(known.number).or(titled.number.clone()),
        name: given.name.or(known.name).or(titled.name.clone()),
        revision: given.revision.or(next_revision).or(known.revision).or(titled.revision.clone()),
        ..given
    };
    let fields =
        [("part", &titled.number, &part.number), ("revision", &titled.revision, &part.revision)];
    let warning = fields.into_iter().find_map(|(field, titled, own)| {
        let (titled, own) = titled.as_ref().zip(own.as_ref()).filter(|(a, b)| a != b)?;
        Some(format!("the list is of {field} {titled}, but the ledger of {field} {own}"))
    });
    ledger.describe(part);
    warning
}

/// A list may be partial, so what it lacks is only named.
fn lacking(missing: &[Tag], ledger: &Path, table: &Path) -> Option<String> {
    let first = missing.first()?;
    let named = hextag_report::first_of(missing.iter().map(|tag| format!("<{tag}>")), MAX_NAMED);
    let message =
        format!("this list lacks what an earlier one had, which stays in the bill: {named}");
    let help = format!(
        "for each that the drawing no longer has, `hextag retire {} {first} --reason WHY`",
        ledger.display()
    );
    Some(Error::new(message).at(table, None).help(help).to_string())
}
