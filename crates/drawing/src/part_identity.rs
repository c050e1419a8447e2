//! The part's number, name and markings, from all sheets of its drawing.

use hextag_diagnostic::Diagnostic;
use hextag_model::Part;

use crate::codes;
use crate::layout::{SheetLayout, export_marking};
use crate::words::Words;

/// The first sheet that states a field decides it.
pub(crate) fn identify_part(layouts: &[SheetLayout]) -> Part {
    let facts = || layouts.iter().map(|layout| &layout.title_facts);
    let items = layouts.iter().flat_map(|layout| &layout.items).filter(|item| !item.is_callout());
    let mut texts = items.map(|item| item.text.as_str()).filter(|text| text.len() > 2);
    Part {
        number: facts().find_map(|facts| facts.number()).map(str::to_owned),
        name: facts().find_map(|facts| facts.name()).map(str::to_owned),
        revision: facts().find_map(|facts| facts.revision()).map(str::to_owned),
        tolerancing_standard: texts.clone().find_map(tolerancing_standard),
        security_marking: texts.find_map(export_marking).map(str::to_owned),
        ..Part::default()
    }
}

pub(crate) fn several_parts_warning(layouts: &[SheetLayout]) -> Option<Diagnostic> {
    let mut numbers = layouts.iter().filter_map(|layout| layout.title_facts.number());
    let first = numbers.next()?;
    let other = numbers.find(|number| *number != first)?;
    let message = format!(
        "the sheets have different numbers, such as `{first}` and `{other}`, but are read as one part"
    );
    Some(
        Diagnostic::warning(codes::SEVERAL_PARTS, message)
            .with_advice("if they show different parts, save the sheets of each as a file", []),
    )
}

fn tolerancing_standard(text: &str) -> Option<String> {
    let Some((_, after)) = text.split_once("Y14.5") else {
        let is_cited = text.contains("8015") && Words::new(text).has_any(&["ISO 8015", "ISO8015"]);
        return is_cited.then(|| "ISO 8015".to_owned());
    };
    let year = after.trim_start_matches(['M', '-', '–', ' ', ':']).get(..4);
    Some(
        match year.filter(|year| year.parse().is_ok_and(|year: u32| (1960..2100).contains(&year))) {
            Some(year) => format!("ASME Y14.5 {year}"),
            None => "ASME Y14.5".to_owned(),
        },
    )
}
