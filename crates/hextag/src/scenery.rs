//! All that the 3D page takes from a model, which no edit of its ledger changes.

use std::path::Path;

use hextag_ledger::Ledger;
use hextag_model::Model;
use hextag_model::presentation::Presentation;
use hextag_viewer::Page;

use crate::export::open_with_model;
use crate::input::{Content, ModelSource, folder_of};
use crate::meshing::{Meshed, mesh};
use crate::{Bill, Changes, Error, assembly};

#[derive(Default)]
pub(crate) struct Scenery {
    pub meshed: Meshed,
    /// What the page cannot show.
    pub cautions: Vec<String>,
    presentation: Presentation,
    model: Model,
    facts: Vec<(String, String)>,
}

impl Scenery {
    pub fn of(source: &ModelSource, ledger: &Ledger) -> Result<Self, Error> {
        let component = ledger.model.component.as_deref();
        let (meshed, presentation) =
            (mesh(source, component, None), presentation(source, component));
        let of_pictures = presentation.warnings.iter().map(|warning| &warning.message);
        Ok(Self {
            cautions: meshed.warnings.iter().chain(of_pictures).cloned().collect(),
            meshed,
            presentation,
            model: assembly::select(source.read()?, &ledger.model).unwrap_or_default(),
            facts: statements(source).collect(),
        })
    }

    pub fn of_ledger(path: &Path) -> Result<Self, Error> {
        let (bill, model) = open_with_model(path, None, folder_of(path))?;
        model.transpose()?.map_or(Ok(Self::default()), |model| Self::of(&model, &bill.ledger))
    }

    /// For a ledger whose model cannot be used.
    pub fn lacking(cause: &Error) -> Self {
        let cause = cause.message();
        let caution = format!(
            "the page has the bill alone, since its model cannot be used ({cause}); --model names it"
        );
        Self { cautions: vec![caution], ..Self::default() }
    }

    /// `changes` are those that led to `bill`.
    pub fn page<'a>(&'a self, bill: &'a Bill, changes: Option<&'a Changes>) -> Page<'a> {
        let name = bill.model.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let comparisons = changes.iter().flat_map(|changes| {
            let parts = changes.parts.iter().map(|it| (Some(it.key.as_str()), &it.comparison));
            [(None, &changes.comparison)].into_iter().chain(parts)
        });
        Page {
            ledger: &bill.ledger,
            model: &self.model,
            facts: [("File".to_owned(), name.clone())]
                .into_iter()
                .chain(self.facts.clone())
                .collect(),
            name,
            solids: &self.meshed.solids,
            entities: &self.meshed.entities,
            presentation: &self.presentation,
            comparisons: comparisons.collect(),
            candidates: Vec::new(),
            shadings: Vec::new(),
            cautions: self.cautions.clone(),
        }
    }
}

/// `component` picks one part of an assembly.
fn presentation(model: &ModelSource, component: Option<&str>) -> Presentation {
    let mut all = match &model.content {
        Content::Qif(qif) => hextag_qif::presentation(qif),
        Content::Step(step) => hextag_step::presentation(step),
    };
    if component.is_none() || all.drawings.iter().all(|drawing| drawing.part.is_none()) {
        return all;
    }
    let kept: Vec<_> = (0..all.drawings.len())
        .filter(|&at| all.drawings[at].part.as_deref() == component)
        .collect();
    all.drawings.retain_mut(|drawing| drawing.part.take().as_deref() == component);
    for view in &mut all.views {
        view.drawings = view.drawings.iter().filter_map(|at| kept.binary_search(at).ok()).collect();
    }
    all.views.retain(|view| !view.drawings.is_empty());
    all
}

/// The CAD model's own parameters.
fn statements(model: &ModelSource) -> impl Iterator<Item = (String, String)> {
    let data_set = match &model.content {
        Content::Qif(qif) => hextag_qif::data_set(qif),
        Content::Step(step) => hextag_step::data_set(step),
    };
    let mut seen = std::collections::HashSet::new();
    let labelled =
        data_set.statements.into_iter().map(|statement| (statement.label, statement.text));
    labelled.filter(move |fact| {
        !fact.0.is_empty() && !fact.0.starts_with("HEXTAG_") && seen.insert(fact.clone())
    })
}
