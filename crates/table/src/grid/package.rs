//! The parts of an xlsx package that the workbook library does not read: comments, and whether
//! formulas have been calculated.

use std::collections::HashMap;

use hextag_ingest::extract_named_members;
use roxmltree::Document;

/// A cell's comment, by its row and column from 0.
pub(super) type CommentByPosition = HashMap<(u32, u32), String>;

#[derive(Default)]
pub(super) struct PackageParts {
    /// Whether the workbook asks for its formulas to be calculated when it is opened. A library
    /// that cannot calculate stores 0 for each formula, and sets this.
    pub needs_calculation: bool,
    pub comments_by_sheet_name: HashMap<String, CommentByPosition>,
}

impl PackageParts {
    /// A part that is damaged is left out. The workbook library reports damage to the cells.
    pub fn read(bytes: &[u8]) -> Self {
        let is_wanted = |name: &str| {
            name == "xl/workbook.xml" || name.ends_with(".rels") || name.starts_with("xl/comment")
        };
        let members = extract_named_members(bytes, is_wanted).unwrap_or_default();
        // Relationships give relative paths, and a package's file names are unique.
        let document_by_file_name: HashMap<_, _> = (members.iter())
            .filter_map(|(path, content)| {
                Some((file_name(path), Document::parse(std::str::from_utf8(content).ok()?).ok()?))
            })
            .collect();
        let elements = |file: &str, name: &'static str| {
            let nodes = document_by_file_name.get(file).into_iter().flat_map(Document::descendants);
            nodes.filter(move |node| node.tag_name().name() == name)
        };
        let find_target = |file: &str, is_match: &dyn Fn(&str, &str) -> bool| {
            let mut relationships = elements(&format!("{file}.rels"), "Relationship");
            let relationship = relationships.find(|node| {
                let [id, kind] =
                    ["Id", "Type"].map(|name| node.attribute(name).unwrap_or_default());
                is_match(id, kind)
            })?;
            relationship.attribute("Target").map(file_name)
        };

        let mut parts = Self {
            needs_calculation: elements("workbook.xml", "calcPr")
                .any(|node| matches!(node.attribute("fullCalcOnLoad"), Some("1" | "true"))),
            ..Self::default()
        };
        for sheet in elements("workbook.xml", "sheet") {
            let sheet_id = sheet.attributes().find(|attribute| attribute.name() == "id");
            let comments_file = sheet_id
                .and_then(|sheet_id| find_target("workbook.xml", &|id, _| id == sheet_id.value()))
                .and_then(|sheet_file| {
                    find_target(sheet_file, &|_, kind| kind.ends_with("/comments"))
                });
            let (Some(name), Some(file)) = (sheet.attribute("name"), comments_file) else {
                continue;
            };
            let comments = elements(file, "comment").filter_map(|comment| {
                let runs = comment.descendants().filter(|node| node.tag_name().name() == "t");
                let text = runs.filter_map(|run| run.text()).collect();
                Some((parse_position(comment.attribute("ref")?)?, text))
            });
            parts.comments_by_sheet_name.insert(name.to_owned(), comments.collect());
        }
        parts
    }
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// `C7` is row 6 and column 2.
fn parse_position(address: &str) -> Option<(u32, u32)> {
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, super::parse_column_letters(letters)?))
}
