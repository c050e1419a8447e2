//! What the workbench's calls do. Each is a library call, with the page's JSON on either side.

mod documents;
mod drops;
mod edits;
mod fault;
mod headers;
mod inside;
mod pages;
mod parts;
mod results;
mod revision;
mod start;
mod typed;
mod versions;

use std::path::Path;

use hextag_check::Settings;
use hextag_viewer::{Backend, Failure, Progress, Reply};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::config::Config;
use crate::{Error, fence, view};
use fault::Fault;

/// Holds what was dropped and not yet used, what can be undone, and reports' headers.
const SCRATCH: &str = ".hextag-workbench";

type Answer = Result<Reply, Fault>;

pub(crate) struct Workbench {
    /// Read before the fence goes up, since a team's settings may be above the folder.
    settings: Settings,
    sceneries: pages::Sceneries,
}

impl Workbench {
    /// From here on, the process works in `folder` and can reach no user's file outside it.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        view::require_page()?;
        let refuse = |error| {
            Error::new(format!("could not open the folder: {error}"))
                .at(folder, None)
                .help("name a folder that exists; an empty one will do")
        };
        std::env::set_current_dir(folder).map_err(refuse)?;
        let settings = Config::load(None)?.check;
        fence::raise().map_err(refuse)?;
        drops::sweep();
        Ok(Self { settings, sceneries: pages::Sceneries::default() })
    }

    fn answer(&self, name: &str, input: Value, progress: &Progress) -> Answer {
        let sceneries = &self.sceneries;
        match name {
            "parts" => parts::list(),
            "take" => start::take(parse(input)?, progress),
            "discard" => drops::discard(parse(input)?),
            "part" => parts::describe(parse(input)?),
            "version" => versions::current(parse(input)?),
            "findings" => parts::findings(parse(input)?, &self.settings, progress),
            "page" => pages::page(parse(input)?, sceneries, progress),
            "explain" => edits::explain(parse(input)?),
            "edit" => edits::edit(parse(input)?, sceneries),
            "release" => edits::release(parse(input)?),
            "undo" => edits::undo(parse(input)?),
            "compare" => revision::compare(parse(input)?, sceneries, progress),
            "revise" => revision::revise(parse(input)?, progress),
            "results" => results::overview(parse(input)?, progress),
            "measurements" => results::measurements(parse(input)?),
            "entry" => typed::entry(parse(input)?),
            "add-results" => results::add_files(parse(input)?, progress),
            "type-results" => typed::add(parse(input)?, progress),
            "change-results" => results::change(parse(input)?),
            "keep-equipment" => documents::keep_equipment(parse(input)?),
            "header" => headers::recall(parse(input)?),
            "document" => documents::make(parse(input)?, progress),
            _ => Err(Error::new(format!("the workbench has no call `{name}`")).into()),
        }
    }
}

fn parse<T: DeserializeOwned>(input: Value) -> Result<T, Error> {
    serde_json::from_value(input).map_err(|error| Error::new(error.to_string()))
}

impl Backend for Workbench {
    fn call(&self, name: &str, input: Value, progress: &Progress) -> Result<Reply, Failure> {
        Ok(self.answer(name, input, progress)?)
    }

    fn upload(&self, drop: &str, name: &str, bytes: &[u8]) -> Result<Reply, Failure> {
        Ok(drops::receive(drop, name, bytes)?)
    }
}
