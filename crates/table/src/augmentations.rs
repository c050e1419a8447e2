//! Parses the cells that hold augmentations, written as designator text, bare codes or words.

use std::str::FromStr;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{normalize_heading, quoted};
use hextag_mbc::{
    Augmentations, CodeOrUserDefined, Criticality, CriticalityCategory, CriticalityLevel,
    Designator, DesignatorString, RequirementAssociation, StandardCode, SyntaxError, Uuid,
    VerificationMethod, VerificationPlan,
};

use crate::codes;
use crate::columns::Column;
use crate::grid::{Cell, find_spelling};

/// The augmentation columns, in their order in a bill of characteristics.
pub(crate) const AUGMENTATION_COLUMNS: [Column; 4] = [
    Column::RequirementAssociation,
    Column::Criticality,
    Column::VerificationPlan,
    Column::DataReporting,
];

const CRITICALITY_LEVEL_WORDS: [(CriticalityLevel, &str); 5] = [
    (CriticalityLevel::Critical, "critical crit cc criticalcharacteristic kritisch"),
    (CriticalityLevel::Major, "major maj hauptmerkmal"),
    (CriticalityLevel::Minor, "minor nebenmerkmal"),
    (CriticalityLevel::Key, "key kc keycharacteristic"),
    (CriticalityLevel::Significant, "significant sc signifikant"),
];

/// Words that stand for a verification method.
const METHOD_WORDS: [(VerificationMethod, &str); 4] = [
    (VerificationMethod::CoordinateMeasurement, "kmg kmm"),
    (VerificationMethod::Visual, "visual visuell sichtpruefung"),
    (VerificationMethod::FunctionalGage, "gauge lehre"),
    (VerificationMethod::Certificate, "coc certification zeugnis"),
];

/// Words that occur in the name of a tool. The tool's name is kept as the method's detail.
const TOOL_WORDS: [(VerificationMethod, &str); 4] = [
    (
        VerificationMethod::Handheld,
        "caliper calliper micrometer heightga depthga messschieber messschraube",
    ),
    (
        VerificationMethod::FunctionalGage,
        "plugga pinga ringga threadga gaugepin gagepin nogo lehrdorn lehrring",
    ),
    (VerificationMethod::Optical, "optical comparator projector projektor"),
    (VerificationMethod::SurfaceAnalysis, "profilometer roughnesstester"),
];

pub(crate) fn parse_uuid(cell: &Cell) -> Result<Uuid, Diagnostic> {
    let text = cell.text.trim_start_matches("urn:uuid:").trim_matches(['{', '}']);
    text.parse()
        .map_err(|error| cell.error(codes::INVALID_VALUE, format!("is not a UUID: {error}")))
}

/// Accepts only MBC's own codes and their meanings, such as `CR` and `Critical`.
pub(crate) fn parse_mbc_codes(cell: &Cell, column: Column) -> Result<Augmentations, Diagnostic> {
    let to_cell_error = |error: SyntaxError| {
        let diagnostic = cell.error(codes::INVALID_VALUE, format_args!("cannot be read: {error}"));
        match error.help {
            Some(help) => diagnostic.with_advice(help, []),
            None => diagnostic,
        }
    };
    let text = &*cell.text;
    let mut augmentations = Augmentations::default();
    if text.starts_with(['<', '>', '/']) {
        let designator = Designator::from_str(text).map_err(to_cell_error)?;
        augmentations = filter_to_column(&designator.augmentations, column);
        if designator.tag_or_uuid.is_some() || augmentations != designator.augmentations {
            return Err(
                cell.error(codes::INVALID_VALUE, "has a symbol that belongs in another column")
            );
        }
        return Ok(augmentations);
    }
    match column {
        Column::RequirementAssociation => {
            augmentations.requirement_associations =
                parse_associations(text).map_err(to_cell_error)?
        }
        Column::Criticality => {
            augmentations.criticalities =
                parse_list(text, criticality_from_words).map_err(to_cell_error)?
        }
        Column::VerificationPlan => {
            augmentations.verification_plans =
                parse_list(text, plan_from_words).map_err(to_cell_error)?
        }
        _ => augmentations.data_reporting = parse_list(text, |_| None).map_err(to_cell_error)?,
    }
    Ok(augmentations)
}

/// Also accepts a company's own words. Each becomes a user-defined value, with a warning.
pub(crate) fn parse_codes_or_company_words(
    cell: &Cell,
    column: Column,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Augmentations, Diagnostic> {
    let word = normalize_heading(&cell.text);
    let mut augmentations = Augmentations::default();
    let is_designator = cell.text.starts_with(['<', '>', '/']) && cell.text.len() > 2;
    // A company's class C or M is not MBC's category Cosmetic or Manufacture.
    let is_company_class =
        column == Column::Criticality && cell.text.trim_end_matches('.').chars().count() <= 1;
    if matches!(&*word, "no" | "nein" | "false") {
        return Ok(augmentations);
    }
    let (strict_result, name) =
        match (parse_mbc_codes(cell, column), DesignatorString::from_lossy(&cell.text)) {
            (Ok(augmentations), _) if !is_company_class => return Ok(augmentations),
            (result, Some(name)) if !is_designator => (result, name),
            (result, _) => return result,
        };
    let augmentation_name = match column {
        Column::Criticality => {
            augmentations.criticalities.extend(Criticality::new(
                Some(CodeOrUserDefined::UserDefined(name)),
                None,
                None,
            ));
            "criticality"
        }
        Column::VerificationPlan => {
            let tool = TOOL_WORDS
                .iter()
                .find(|(_, names)| names.split(' ').any(|name| word.contains(name)));
            let method = tool.map_or(VerificationMethod::UserDefined, |&(method, _)| method);
            augmentations.verification_plans.push(plan_for_method(method, Some(name)));
            if tool.is_some() {
                return Ok(augmentations);
            }
            "verification method"
        }
        _ => return strict_result,
    };
    let message = format!(
        "{} is not an MBC {augmentation_name}, so it is kept as user-defined",
        quoted(&cell.text)
    );
    warnings.push(Diagnostic::warning(codes::USER_DEFINED_VALUE, message));
    Ok(augmentations)
}

/// Keeps only the augmentations that belong in `column`.
fn filter_to_column(augmentations: &Augmentations, column: Column) -> Augmentations {
    let mut column_augmentations = Augmentations::default();
    match column {
        Column::RequirementAssociation => {
            column_augmentations.requirement_associations =
                augmentations.requirement_associations.clone()
        }
        Column::Criticality => {
            column_augmentations.criticalities = augmentations.criticalities.clone()
        }
        Column::VerificationPlan => {
            column_augmentations.verification_plans = augmentations.verification_plans.clone()
        }
        _ => column_augmentations.data_reporting = augmentations.data_reporting.clone(),
    }
    column_augmentations
}

/// Parses one value, or several that are separated by commas, semicolons, line breaks or spaces.
fn parse_list<T: FromStr<Err = SyntaxError>>(
    text: &str,
    from_words: fn(&str) -> Option<T>,
) -> Result<Vec<T>, SyntaxError> {
    let parse_code = |text: &str| {
        // People add a period to a code as if it were an abbreviation: `CMM.`
        text.parse().or_else(|error| text.trim_end_matches('.').parse().map_err(|_| error))
    };
    let parse_value = |text: &str| from_words(text).map_or_else(|| parse_code(text), Ok);
    let parse_separated = |separators: &[char]| {
        let pieces = text.split(separators).map(str::trim).filter(|piece| !piece.is_empty());
        let values: Vec<T> = pieces.map(parse_value).collect::<Result<_, _>>().ok()?;
        (!values.is_empty()).then_some(values)
    };
    if let Some(value) = from_words(text) {
        return Ok(vec![value]);
    }
    // Splitting comes first. A space means nothing inside a symbol (MBC §4.2.7), so `CR.1 MJ` would
    // otherwise parse as one criticality with the caveat `1MJ`.
    match parse_separated(&[';', ',', '\n', ' ']).or_else(|| parse_separated(&[';', ',', '\n'])) {
        Some(values) => Ok(values),
        None => Ok(vec![text.parse()?]),
    }
}

fn parse_associations(text: &str) -> Result<Vec<RequirementAssociation>, SyntaxError> {
    if text.contains(['"', '“', '„']) {
        return parse_list(text, |_| None);
    }
    let pieces = text.split([';', ',', '\n']).map(str::trim).filter(|piece| !piece.is_empty());
    // `REQ-1 REQ-2` is two ids, and `REQ 1` is one id.
    let is_id = |word: &str| word.contains(|c: char| c.is_ascii_digit());
    let ids = pieces.flat_map(|piece| match piece.split_whitespace().all(is_id) {
        true => piece.split_whitespace().collect(),
        false => vec![piece],
    });
    ids.map(|id| id.parse().map(RequirementAssociation::new)).collect()
}

fn look_up_word<T: Copy>(table: &[(T, &str)], text: &str) -> Option<T> {
    find_spelling(table, &normalize_heading(text)).map(|(meaning, _)| meaning)
}

/// Reads a level, a category or both: `Critical`, `Safety` or `Critical safety`.
fn criticality_from_words(text: &str) -> Option<Criticality> {
    let (level, category) = match (
        look_up_word(&CRITICALITY_LEVEL_WORDS, text),
        CriticalityCategory::from_meaning(text),
    ) {
        (None, None) => {
            let (first, second) = text.split_once([' ', ':', '/', '-'])?;
            let parse_pair = |level: &str, category: &str| {
                Some((
                    Some(look_up_word(&CRITICALITY_LEVEL_WORDS, level)?),
                    Some(CriticalityCategory::from_meaning(category.trim())?),
                ))
            };
            parse_pair(first, second).or_else(|| parse_pair(second, first))?
        }
        level_or_category => level_or_category,
    };
    Criticality::new(
        level.map(CodeOrUserDefined::Listed),
        category.map(CodeOrUserDefined::Listed),
        None,
    )
}

fn plan_from_words(text: &str) -> Option<VerificationPlan> {
    let method =
        VerificationMethod::from_meaning(text).or_else(|| look_up_word(&METHOD_WORDS, text))?;
    (method != VerificationMethod::UserDefined).then(|| plan_for_method(method, None))
}

fn plan_for_method(
    method: VerificationMethod,
    detail: Option<DesignatorString>,
) -> VerificationPlan {
    VerificationPlan {
        context: None,
        is_alternative: false,
        method,
        method_detail: detail,
        sampling: None,
    }
}
