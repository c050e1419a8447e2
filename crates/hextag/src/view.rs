//! The 3D page of a ledger or a model.

use std::path::Path;

use hextag_inspect::{Filter, Survey};
use hextag_viewer::{Shading, missing_script};

use crate::export::open_with_model;
use crate::input::{ModelSource, folder_of};
use crate::results::Results;
use crate::scenery::Scenery;
use crate::{Bill, Error, output};

#[derive(Default)]
pub(crate) struct ViewOptions<'a> {
    /// Where a ledger's model is, if it has moved.
    pub model: Option<&'a Path>,
    /// An earlier revision.
    pub earlier: Option<&'a Path>,
    /// The parts whose verdicts colour the page.
    pub parts: Option<Filter>,
    /// The measurements whose Ppk colours it.
    pub survey: Option<Survey>,
}

/// Writes the page. Returns its bill, and what the page cannot show.
pub(crate) fn view(
    source: &Path,
    options: &ViewOptions,
    path: &Path,
) -> Result<(Bill, Vec<String>), Error> {
    require_page()?;
    output::extension(path, &["html", "htm"])?;
    let (own, model) = open_with_model(source, options.model, folder_of(path))?;
    let (scenery, model) = match model.transpose() {
        Ok(Some(model)) => (Scenery::of(&model, &own.ledger)?, Some(model)),
        Ok(None) => (Scenery::default(), None),
        Err(error) if options.model.is_none() => (Scenery::lacking(&error), None),
        Err(error) => return Err(error),
    };
    let changes = options.earlier.map(|earlier| crate::diff(earlier, source)).transpose()?;
    // A model that is compared with a ledger shows the tags that it would get from it.
    let carried = changes.as_ref().filter(|_| own.stored_at.is_none() && own.is_provisional);
    let mut page = scenery.page(carried.map_or(&own, |changes| &changes.bill), changes.as_ref());
    let cautions = page.cautions.clone();
    if own.is_provisional {
        let caution =
            "new tags and UUIDs are provisional until `hextag tag` or `hextag revise` stores them";
        page.cautions.insert(0, caution.to_owned());
    }
    page.shadings = shadings(source, options)?;
    let inputs = model.iter().flat_map(ModelSource::paths).chain([source]).chain(options.earlier);
    output::save(path, inputs, |out| page.write(out))?;
    Ok((own, cautions))
}

pub(crate) fn require_page() -> Result<(), Error> {
    missing_script().map_or(Ok(()), |cause| {
        Err(Error::new(format!("this hextag was built without the 3D page: {cause}"))
            .help("install Node.js 20 or later with npm, and build hextag again"))
    })
}

pub(crate) fn shadings(ledger: &Path, options: &ViewOptions) -> Result<Vec<Shading>, Error> {
    let mut shadings = Vec::new();
    if let Some(survey) = &options.survey {
        shadings.push(Shading::of_ppk(&Results::open(ledger)?.statistics(survey)?, &survey.lots));
    }
    if let Some(filter) = &options.parts {
        shadings.extend(Results::open(ledger)?.inspected(filter)?.iter().map(Shading::of_verdicts));
    }
    Ok(shadings)
}
