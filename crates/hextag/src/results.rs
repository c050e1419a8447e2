//! A ledger with its results store.

pub(crate) mod intake;
pub(crate) mod rows;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_inspect::{Filter, Record, Standing, Store, StoreError, Survey};
use hextag_ledger::{Event, Ledger, Match};
use hextag_mbc::{InstanceTag, InstanceUuid, Uuid};
use hextag_model::{Inspected, Statistics};
use hextag_qif::Stamp;

use crate::input::open_ledger;
use crate::{Bill, Error, fence, output};

const STORE_SUFFIX: &str = ".results.db";

pub(crate) struct Results {
    pub bill: Bill,
    pub store: Store,
    /// The store's.
    pub path: PathBuf,
}

impl Results {
    pub fn open(ledger: &Path) -> Result<Self, Error> {
        Self::with(ledger, Store::open)
    }

    /// Also makes the store if there is none.
    pub fn create(ledger: &Path) -> Result<Self, Error> {
        Self::with(ledger, Store::create)
    }

    fn with(ledger: &Path, open: fn(&Path) -> Result<Store, StoreError>) -> Result<Self, Error> {
        let bill = Bill::stored(open_ledger(ledger)?, ledger)?;
        let path = Self::path_for(ledger);
        fence::check(&path).map_err(|error| Error::io("read", &path, &error))?;
        let store = open(&path).map_err(|error| Error::new(error.to_string()).at(&path, None))?;
        Ok(Self { bill, store, path })
    }

    pub fn path_for(ledger: &Path) -> PathBuf {
        ledger.with_file_name(output::stem_of(ledger) + STORE_SUFFIX)
    }

    pub fn ledger(&self) -> &Ledger {
        &self.bill.ledger
    }

    /// What no output may take the place of.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.bill.stored_at.iter().chain([&self.bill.model, &self.path]).map(PathBuf::as_path)
    }

    /// The tag of the characteristic or instance with this UUID, or else the UUID.
    pub fn tag_of(&self, uuid: &str) -> String {
        match (&self.ledger().find(uuid)[..], uuid.parse::<InstanceUuid>()) {
            ([Match { characteristic, .. }], Ok(uuid)) => {
                format!("{}{}", characteristic.tag, uuid.extension)
            }
            _ => uuid.to_owned(),
        }
    }

    pub fn ask<T>(&self, answer: Result<T, StoreError>) -> Result<T, Error> {
        answer.map_err(|error| Error::new(error.to_string()).at(&self.path, None))
    }

    /// Gives `work` the parts, one at a time. A serial number or lot that has no results is an error.
    pub fn with_parts<T>(
        &self,
        filter: &Filter,
        work: impl FnOnce(&mut dyn Iterator<Item = Record>) -> T,
    ) -> Result<T, Error> {
        self.check(filter)?;
        let mut failure = Ok(());
        let done = work(
            &mut self
                .ask(self.store.parts(filter))?
                .map_while(|part| part.map_err(|error| failure = Err(error)).ok()),
        );
        self.ask(failure).map(|()| done)
    }

    fn check(&self, filter: &Filter) -> Result<(), Error> {
        const MAX_NAMED: usize = 8;
        let Some(missing) = self.ask(self.store.first_missing(filter))? else { return Ok(()) };
        let known = self.ask(self.store.serials())?;
        let more = if known.len() > MAX_NAMED { ", …" } else { "" };
        let help = match known.is_empty() {
            true => "`hextag results add` stores some".to_owned(),
            false => format!(
                "it has the serial numbers {}{more}",
                known[..known.len().min(MAX_NAMED)].join(", ")
            ),
        };
        Err(Error::new(format!("there are no results for {missing}"))
            .at(&self.path, None)
            .help(help))
    }

    /// There is at least one series.
    pub fn statistics(&self, survey: &Survey) -> Result<Statistics, Error> {
        let statistics = self.ask(survey.run(&self.store, self.ledger()))?;
        if statistics.series.is_empty() {
            let help = "`hextag results list` shows what is stored";
            return Err(Error::new("no stored measurement fits what was asked for")
                .at(&self.path, None)
                .help(help));
        }
        Ok(statistics)
    }

    /// The UUID of the characteristic or instance that the user names.
    pub fn uuid_of(&self, name: &str) -> Result<InstanceUuid, Error> {
        let [Match { characteristic, instance }] = self.ledger().find(name)[..] else {
            return Err(Error::new(format!(
                "`{name}` is not the tag of one characteristic or instance"
            )));
        };
        // A retired instance is found as its characteristic.
        let stated = name
            .trim()
            .parse::<InstanceTag>()
            .ok()
            .filter(|tag| tag.base == characteristic.tag)
            .map(|tag| tag.extension);
        Ok(InstanceUuid {
            base: characteristic.uuid,
            extension: instance.map(|instance| instance.extension).or(stated).unwrap_or_default(),
        })
    }

    pub fn write_qif(&self, parts: &[Inspected], out: &mut dyn Write) -> io::Result<()> {
        let (ledger, time) = (self.ledger(), Event::stamp().0.to_string());
        let stamp = Stamp {
            qpid: Uuid::random(),
            time: &time,
            reserved: &ledger.reserved,
            retired: &[],
            folder: Path::new("."),
        };
        hextag_qif::write_results(&ledger.bill, parts, &stamp, out)
    }

    /// The parts against the ledger as it now stands. There is at least one.
    pub fn inspected(&self, filter: &Filter) -> Result<Vec<Inspected<'_>>, Error> {
        let standing = Standing::new(self.ledger());
        let parts: Vec<_> =
            self.with_parts(filter, |parts| parts.map(|part| standing.inspect(&part)).collect())?;
        match parts.is_empty() {
            true => Err(Error::new("there are no results yet")
                .at(&self.path, None)
                .help("`hextag results add` stores some")),
            false => Ok(parts),
        }
    }
}

/// A few serial numbers or tags, and how many more there are.
pub(crate) fn some_of(names: &[String]) -> String {
    hextag_report::first_of(names.iter(), 5)
}
