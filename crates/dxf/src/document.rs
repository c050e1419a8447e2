//! The tables, blocks and entities of a DXF file, by their names.

use rustc_hash::FxHashMap;

use crate::record::{Group, Record};

/// An entity, with the vertices or attributes that follow it.
#[derive(Clone, Copy)]
pub(crate) struct Entity<'a> {
    pub record: &'a Record<'a>,
    pub children: &'a [Record<'a>],
}

pub(crate) struct Block<'a> {
    pub record: &'a Record<'a>,
    pub entities: Vec<Entity<'a>>,
}

#[derive(Default)]
pub(crate) struct Document<'a> {
    header_variables: FxHashMap<&'a str, Group<'a>>,
    table_entries: FxHashMap<(&'a str, String), &'a Record<'a>>,
    pub blocks: FxHashMap<String, Block<'a>>,
    pub model_space: Vec<Entity<'a>>,
    /// The entities of each paper space layout, in the order of their tabs.
    pub layouts: Vec<Vec<Entity<'a>>>,
}

impl<'a> Document<'a> {
    pub fn from_records(records: &'a [Record<'a>]) -> Self {
        let mut document = Self::default();
        let mut active_layout = Vec::new();
        let mut tab_by_block_handle = FxHashMap::default();
        for section in records.split(|record| record.type_name == "ENDSEC") {
            let Some((start, records)) = section.split_first() else { continue };
            match start.name(2).as_str() {
                "HEADER" => {
                    for pair in start.groups.windows(2).filter(|pair| pair[0].code == 9) {
                        document.header_variables.insert(pair[0].value.trim(), pair[1]);
                    }
                }
                "TABLES" => {
                    for record in records {
                        document.table_entries.insert((record.type_name, record.name(2)), record);
                    }
                }
                "BLOCKS" => {
                    for block in records.split(|record| record.type_name == "ENDBLK") {
                        let Some((record, records)) = block.split_first() else { continue };
                        document.blocks.insert(
                            record.name(2),
                            Block { record, entities: to_entities(records) },
                        );
                    }
                }
                "ENTITIES" => {
                    (active_layout, document.model_space) = to_entities(records)
                        .into_iter()
                        .partition(|entity| entity.record.integer(67) == 1);
                }
                "OBJECTS" => {
                    for layout in records.iter().filter(|record| record.type_name == "LAYOUT") {
                        if let Some(handle) = layout.groups_with(330).last() {
                            tab_by_block_handle.insert(handle.value.trim(), layout.integer(71));
                        }
                    }
                }
                _ => {}
            }
        }
        // The layout that was open is in the ENTITIES section, and the others are blocks.
        let mut layouts = vec![(String::from("*PAPER_SPACE"), active_layout)];
        for (name, block) in &document.blocks {
            if name == "*PAPER_SPACE" {
                layouts[0].1.extend(&block.entities);
            } else if name.starts_with("*PAPER_SPACE") {
                layouts.push((name.clone(), block.entities.clone()));
            }
        }
        layouts.sort_by_cached_key(|(name, _)| {
            let block_record = document.table_entry("BLOCK_RECORD", name.clone());
            let tab =
                block_record.and_then(|record| tab_by_block_handle.get(record.text(5).trim()));
            (tab.copied(), name.clone())
        });
        document.layouts = layouts.into_iter().map(|(_, entities)| entities).collect();
        document
    }

    pub fn header_variable(&self, name: &str) -> Option<Group<'a>> {
        self.header_variables.get(name).copied()
    }

    /// `name` is in capitals.
    pub fn table_entry(&self, table: &'a str, name: String) -> Option<&'a Record<'a>> {
        self.table_entries.get(&(table, name)).copied()
    }
}

fn to_entities<'a>(records: &'a [Record<'a>]) -> Vec<Entity<'a>> {
    let follows_parent =
        |_: &Record, next: &Record| matches!(next.type_name, "VERTEX" | "ATTRIB" | "SEQEND");
    records
        .chunk_by(follows_parent)
        .map(|records| Entity { record: &records[0], children: &records[1..] })
        .collect()
}
