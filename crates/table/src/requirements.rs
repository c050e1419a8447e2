//! Reads a list of product requirements (MBC 7) from a table or from ReqIF. An id may be repeated
//! only with the same contents.

use std::collections::HashMap;

use crate::callout::quoted;
use crate::columns::{Column, TableHeader, is_footer};
use crate::grid::{Cell, CellType};
use crate::reqif::{self, SourceRequirement, SpecObject};
use crate::{TableError, augmentations};

pub(crate) fn read_reqif(documents: Vec<Vec<u8>>) -> Result<Vec<SourceRequirement>, TableError> {
    let mut requirements: Vec<SourceRequirement> = Vec::new();
    let mut first_by_id: HashMap<String, (u32, usize)> = HashMap::new();
    for bytes in documents {
        for SpecObject { line, requirement } in reqif::read_document(bytes)? {
            let (first_line, index) =
                *first_by_id.entry(requirement.id.clone()).or_insert((line, requirements.len()));
            match requirements.get(index) {
                None => requirements.push(requirement),
                Some(first) if *first == requirement => {}
                Some(_) => {
                    let id = quoted(&requirement.id);
                    let message = format!(
                        "{id} is the id of two requirements, on lines {first_line} and {line}"
                    );
                    return Err(TableError::new(message, Some(line)));
                }
            }
        }
    }
    Ok(requirements)
}

pub(crate) fn read_requirements(
    headers: &[TableHeader],
) -> Result<Vec<SourceRequirement>, TableError> {
    let mut requirements: Vec<SourceRequirement> = Vec::new();
    let mut first_by_id: HashMap<&str, (&Cell, usize)> = HashMap::new();
    for header in headers {
        let id_column =
            if header.has(Column::Association) { Column::Association } else { Column::Id };
        for row in header.rows() {
            let cell = |column| header.cell(row, column);
            let text = cell(Column::Requirement)?.or(cell(Column::Description)?);
            let (link, uuid) = (cell(Column::Link)?, cell(Column::Uuid)?);
            let id = cell(id_column)?;
            let is_numbered =
                id.is_some_and(|id| !id.text.contains(' ') && id.text.contains(char::is_numeric));
            let is_alone = row.cells.len() == 1;
            let is_listed = is_numbered && [text, link, uuid].iter().any(Option::is_some);
            if !is_listed && is_footer(&row.cells[0].text) || is_alone && !is_numbered {
                continue;
            }
            let Some(id) = id else {
                // A row with only text is a section heading.
                match link.or(uuid) {
                    Some(cell) => return Err(cell.error("is in a row that has no id")),
                    None => continue,
                }
            };
            if matches!(id.cell_type, CellType::Date { .. }) {
                return Err(id.error("is a date: format the column as text, and type the id again"));
            }
            let requirement = SourceRequirement {
                id: id.text.to_string(),
                text: text.map(|cell| cell.text.to_string()),
                link: link
                    .and_then(link_target)
                    .or(link.map(|cell| cell.text.to_string()))
                    .or(link_target(id)),
                uuid: uuid.map(augmentations::parse_uuid).transpose()?,
            };
            let (first_cell, index) =
                *first_by_id.entry(&id.text).or_insert((id, requirements.len()));
            match requirements.get(index) {
                None => requirements.push(requirement),
                Some(first) if *first == requirement => {}
                Some(_) => {
                    let address = &first_cell.address;
                    return Err(
                        id.error(format!("is also the id of another requirement, in {address}"))
                    );
                }
            }
        }
    }
    Ok(requirements)
}

fn link_target(cell: &Cell) -> Option<String> {
    if let CellType::Link(link_target) = &cell.cell_type {
        Some(link_target.to_string())
    } else {
        None
    }
}
