//! Taking augmentations apart, for the form that edits them.

use hextag_project::SymbolKind;
use hextag_project::front::{drawn_symbols, parse_augmentations};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::library_json::LibraryJson;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ExplainRequest {
    /// Augmentations in designator notation, such as `>CR:S> /CMM/`.
    text: String,
    /// The tag to draw among them.
    #[cfg_attr(test, ts(optional))]
    tag: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ExplainResponse {
    #[serde(flatten)]
    augmentations: LibraryJson<Augmentations>,
    #[cfg_attr(test, ts(type = "DesignatorSymbol[]"))]
    symbols: Vec<(&'static str, String)>,
    /// The kind, the text and the meaning of each augmentation.
    meanings: Vec<(&'static str, String, String)>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[expect(dead_code, reason = "only the page reads these fields")]
struct Augmentations {
    requirement_associations: Vec<String>,
    criticalities: Vec<Criticality>,
    verification_plans: Vec<VerificationPlan>,
    data_reporting: Vec<DataReporting>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[expect(dead_code, reason = "only the page reads these fields")]
struct Criticality {
    level: Option<String>,
    category: Option<String>,
    caveat: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[expect(dead_code, reason = "only the page reads these fields")]
struct VerificationPlan {
    context: Option<String>,
    alternative: bool,
    method: String,
    detail: Option<String>,
    sampling: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[expect(dead_code, reason = "only the page reads these fields")]
struct DataReporting {
    text: String,
}

pub fn explain_designator(_: &CallContext, request: ExplainRequest) -> Result<ExplainResponse> {
    let designator = parse_augmentations(&request.text)?;
    let mut symbols = designator.symbols();
    symbols.retain(|symbol| !matches!(symbol.kind, SymbolKind::Tag | SymbolKind::Uuid));
    Ok(ExplainResponse {
        augmentations: LibraryJson::new(&designator)?,
        symbols: drawn_symbols(&designator, request.tag),
        meanings: symbols
            .into_iter()
            .map(|symbol| (symbol.kind.label(), symbol.text, symbol.meaning))
            .collect(),
    })
}
