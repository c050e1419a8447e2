//! Reads a table of product requirements (MBC §7).

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{ListedProductRequirement, RequirementCollector};

use crate::augmentations;
use crate::codes;
use crate::columns::{Column, TableHeader, is_footer};
use crate::grid::{Cell, CellType};

pub(crate) fn read_requirements(
    headers: &[TableHeader],
) -> Result<Vec<ListedProductRequirement>, Diagnostic> {
    let mut collector = RequirementCollector::default();
    for header in headers {
        let id_column = if header.has_column(Column::RequirementAssociation) {
            Column::RequirementAssociation
        } else {
            Column::Id
        };
        for row in header.data_rows() {
            let cell = |column| header.cell(row, column);
            let text = cell(Column::Requirement)?.or(cell(Column::Description)?);
            let (link, uuid) = (cell(Column::Link)?, cell(Column::Uuid)?);
            let id = cell(id_column)?;
            let has_numbered_id =
                id.is_some_and(|id| !id.text.contains(' ') && id.text.contains(char::is_numeric));
            let has_one_cell = row.cells.len() == 1;
            let has_id_and_content =
                has_numbered_id && [text, link, uuid].iter().any(Option::is_some);
            if !has_id_and_content && is_footer(&row.cells[0].text)
                || has_one_cell && !has_numbered_id
            {
                continue;
            }
            let Some(id) = id else {
                // A row with only text is a section heading.
                match link.or(uuid) {
                    Some(cell) => {
                        return Err(cell.error(codes::MISSING_ID, "is in a row that has no id"));
                    }
                    None => continue,
                }
            };
            if matches!(id.cell_type, CellType::Date { .. }) {
                return Err(id.became_date_error("id"));
            }
            let requirement = ListedProductRequirement {
                id: id.text.to_string(),
                text: text.map(|cell| cell.text.to_string()),
                link: link
                    .and_then(link_target)
                    .or(link.map(|cell| cell.text.to_string()))
                    .or(link_target(id)),
                uuid: uuid.map(augmentations::parse_uuid).transpose()?,
            };
            collector.add(requirement, &id.address).map_err(|first_address| {
                id.error(
                    codes::DUPLICATE_ID,
                    format!("is also the id of another requirement, in {first_address}"),
                )
            })?;
        }
    }
    Ok(collector.finish())
}

fn link_target(cell: &Cell) -> Option<String> {
    if let CellType::Link(link_target) = &cell.cell_type {
        Some(link_target.to_string())
    } else {
        None
    }
}
