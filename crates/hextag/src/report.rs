//! An inspection report from a ledger and its results.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use hextag_inspect::{Filter, Record, Standing};
use hextag_ledger::{Ledger, Since};
use hextag_model::{Inspected, Line, Paperwork, PartVerdict, Verdict};
use hextag_report::{Form, Medium, Report, count};

use crate::results::{Results, some_of};
use crate::{Error, assembly, output};

pub(crate) struct ReportOptions {
    pub form: Form,
    pub filter: Filter,
    /// For a partial inspection: the revision that it builds on, or else the one before this.
    pub partial: Option<Option<String>>,
    pub lists_basic: bool,
    pub paperwork: Paperwork,
}

pub(crate) struct Reported {
    /// Each part's serial number, and its verdict on the lines that the report has.
    pub parts: Vec<(String, PartVerdict)>,
    pub cautions: Vec<String>,
}

impl Reported {
    /// A warning for the parts that have failed, and one for those that are incomplete.
    pub fn wanting(&self) -> impl Iterator<Item = String> {
        let kinds = [(PartVerdict::Fail, "failed"), (PartVerdict::Incomplete, "incomplete")];
        kinds.into_iter().filter_map(|(verdict, words)| {
            let own = self.parts.iter().filter(|(_, own)| *own == verdict);
            let named =
                own.map(|(it, _)| if it.is_empty() { "not given".to_owned() } else { it.clone() });
            let serials: Vec<_> = named.collect();
            (!serials.is_empty()).then(|| format!("{words}: serial number {}", some_of(&serials)))
        })
    }
}

pub(crate) fn report(
    ledger: &Path,
    options: &ReportOptions,
    path: &Path,
) -> Result<Reported, Error> {
    let medium = match output::extension(path, &["xlsx", "pdf", "html", "htm"])? {
        "xlsx" => Medium::Workbook,
        "pdf" => Medium::Pdf,
        _ => Medium::Html,
    };
    let results = Results::open(ledger)?;
    let baseline = options
        .partial
        .as_ref()
        .map(|named| {
            baseline(results.ledger(), named.as_deref()).map_err(|error| error.at(ledger, None))
        })
        .transpose()?;
    let (mut parts, mut cautions) = parts(&results, options)?;
    // A partial report that left out a known failure would hide it.
    let failed: HashSet<_> = parts
        .iter()
        .flat_map(|part| &part.lines)
        .filter(|line| line.verdict() == Verdict::Fail)
        .map(Line::tag)
        .collect();
    for part in &mut parts {
        if let Some((since, name)) = &baseline {
            part.lines.retain(|line| {
                since.is_due(line.characteristic, line.instance) || failed.contains(&line.tag())
            });
            part.paperwork.baseline = part.paperwork.baseline.take().or_else(|| name.clone());
        }
        part.lines.retain(|line| options.lists_basic || line.is_required());
    }
    if baseline.is_some() && parts[0].lines.is_empty() {
        return Err(Error::new(
            "no requirement has changed since then, so a partial inspection has nothing to list",
        )
        .at(ledger, None));
    }
    let of_parts = if matches!(options.form, Form::RecordOfAssembly) {
        component_stores(&results, ledger)?
    } else {
        Vec::new()
    };
    let components = components(&of_parts, &parts, options, &mut cautions)?;
    let model_name =
        Path::new(&results.ledger().model.path).file_name().unwrap_or_default().to_string_lossy();
    let report = Report {
        form: options.form,
        parts: &parts,
        components: &components,
        is_partial: baseline.is_some(),
        model_name: &model_name,
        cautions: &cautions,
    };
    output::save(path, results.inputs(), |out| report.write(medium, out))?;
    // An assembly may have no requirement of its own.
    let judged = parts
        .iter()
        .chain(&components)
        .filter(|part| !part.lines.is_empty() || components.is_empty());
    Ok(Reported {
        parts: judged.map(|part| (part.serial.clone(), part.verdict())).collect(),
        cautions,
    })
}

pub(crate) fn unmeasured<'a>(ledger: &'a Ledger, serial: &str) -> Inspected<'a> {
    Standing::new(ledger).inspect(&Record {
        serial: serial.to_owned(),
        lot: None,
        sessions: Vec::new(),
        measurements: Vec::new(),
        lotless_failures: 0,
    })
}

/// The parts that are asked for, and what their signer must know.
fn parts<'a>(
    results: &'a Results,
    options: &ReportOptions,
) -> Result<(Vec<Inspected<'a>>, Vec<String>), Error> {
    let (ledger, filter) = (results.ledger(), &options.filter);
    let is_only_parts = !ledger.bill.components.is_empty()
        && results.ask(results.store.first_missing(filter))?.is_some();
    let mut parts = match is_only_parts {
        true => filter.serials.iter().map(|serial| unmeasured(ledger, serial)).collect(),
        false => Vec::new(),
    };
    if parts.is_empty() {
        parts = results.inspected(filter)?;
    }
    if !matches!(options.form, Form::Ppap | Form::Matrix)
        && parts.len() > filter.serials.len().max(1)
    {
        let help = if filter.serials.is_empty() {
            "name one with --serial; `hextag results list` shows them"
        } else {
            "its serial number is in several lots: name one with --lot"
        };
        return Err(Error::new(format!(
            "this form is of one part, and there are results for {}",
            parts.len()
        ))
        .at(&results.path, None)
        .help(help));
    }
    parts.iter_mut().for_each(|part| part.paperwork.update(options.paperwork.clone()));
    let unread = ledger.bill.open_unread().count();
    let unread = (unread > 0).then(|| {
        format!(
            "{} of the model could not be read, so this report may lack requirements.",
            count(unread, "annotation")
        )
    });
    let strays = parts.iter().filter(|part| part.stray_failures > 0).map(|part| {
        format!(
            "Serial number {} has {} that matched no row, or named no lot; `hextag results list` shows why.",
            part.serial,
            count(part.stray_failures, "failed measurement")
        )
    });
    let of_files: BTreeSet<_> = parts.iter().flat_map(|part| part.cautions.clone()).collect();
    let cautions = unread.into_iter().chain(strays).chain(of_files).collect();
    Ok((parts, cautions))
}

/// What has changed since the revision that a partial inspection builds on, and that revision in words.
fn baseline(ledger: &Ledger, named: Option<&str>) -> Result<(Since, Option<String>), Error> {
    let known = ledger.revisions();
    let (edition, name) = match named {
        None => ledger.previous_edition().ok_or_else(|| {
            Error::new("the ledger has never been revised, so an inspection cannot be partial")
        })?,
        Some(named) => {
            let found = known
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(named))
                .map(|&(name, edition)| (edition, Some(name)));
            let names = known.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            found.ok_or_else(|| {
                Error::new(format!("the ledger has had no revision {named}"))
                    .help(format!("it has had: {names}"))
            })?
        }
    };
    Ok((
        ledger.since(edition),
        name.map(|name| format!("{}, revision {name}", ledger.bill.part.key())),
    ))
}

/// The ledger and store of each of an assembly's parts, with its quantity.
fn component_stores(results: &Results, ledger: &Path) -> Result<Vec<(Results, u64)>, Error> {
    let listings = results.ledger().bill.components.iter().filter(|listing| listing.quantity > 0);
    let named = listings.filter_map(|listing| Some((listing.ledger.as_ref()?, listing.quantity)));
    named
        .map(|(name, quantity)| Ok((Results::open(&assembly::beside(ledger, name))?, quantity)))
        .collect()
}

/// Each actual part of the assembly. One whose serial number nobody gave is listed without.
fn components<'a>(
    stores: &'a [(Results, u64)],
    assemblies: &[Inspected],
    options: &ReportOptions,
    cautions: &mut Vec<String>,
) -> Result<Vec<Inspected<'a>>, Error> {
    if !stores.is_empty() && assemblies.len() > 1 {
        return Err(Error::new("a record of assembly is of one serial number"));
    }
    let mut found = Vec::new();
    for (results, quantity) in stores {
        let key = results.ledger().bill.part.key();
        let actual: Vec<_> = assemblies
            .iter()
            .flat_map(|whole| &whole.paperwork.component)
            .filter(|own| {
                !own.serial.is_empty() && [&own.number, &own.name].contains(&&key.to_owned())
            })
            .collect();
        let mut seen = HashSet::new();
        if let Some(twice) = actual.iter().find(|own| !seen.insert(&own.serial)) {
            return Err(Error::new(format!(
                "serial number {} of {key} is in the assembly twice",
                twice.serial
            )));
        }
        for own in &actual {
            let filter = Filter { serials: vec![own.serial.clone()], ..Filter::default() };
            match results.ask(results.store.first_missing(&filter))? {
                Some(_) => found.push(unmeasured(results.ledger(), &own.serial)),
                None => found.extend(results.inspected(&filter)?),
            }
        }
        if actual.len() as u64 != *quantity {
            cautions.push(format!(
                "The assembly has {quantity} of {key}, with {} given.",
                count(actual.len(), "serial number")
            ));
        }
        found.extend(((actual.len() as u64) < *quantity).then(|| unmeasured(results.ledger(), "")));
    }
    found
        .iter_mut()
        .for_each(|part| part.lines.retain(|line| options.lists_basic || line.is_required()));
    Ok(found)
}
