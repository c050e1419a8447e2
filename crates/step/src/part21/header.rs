//! The header's `FILE_NAME`: who made the file, when, and with what.

use super::{Entity, StepFile, parse};

/// How many semicolons the record's strings and comments may hold.
const MAX_SEMICOLONS: usize = 32;

impl StepFile {
    pub(crate) fn file_name_record(&self) -> Option<Entity> {
        let end = self.index.records.first().map_or(self.text.len(), |first| first.body.start);
        let header = self.text.get(..end)?;
        // A comment or a description may contain `FILE_NAME` too.
        header.match_indices("FILE_NAME").take(MAX_SEMICOLONS).find_map(|(start, _)| {
            let text_from_keyword = &header[start..];
            let mut semicolons = text_from_keyword.match_indices(';').take(MAX_SEMICOLONS);
            let partial_entities = semicolons
                .find_map(|(end, _)| parse::parse_body(&text_from_keyword[..end]).ok())?;
            let line = header[..start].matches('\n').count() as u32 + 1;
            Some(Entity { id: 0, line_number: line, partial_entities: partial_entities.into() })
        })
    }
}
