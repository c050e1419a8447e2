//! Joins a sheet's glyphs into runs of text.

use hextag_sheet::Sheet;

use crate::text_run::TextRun;

pub(crate) fn find_text_runs(sheet: &Sheet) -> Vec<TextRun> {
    let mut runs: Vec<TextRun> = Vec::new();
    for (index, glyph) in sheet.glyphs.iter().enumerate() {
        let character = glyph.character.unwrap_or(char::REPLACEMENT_CHARACTER);
        if character.is_whitespace() {
            continue;
        }
        if let Some(run) = runs.last_mut() {
            let offset = glyph.origin - run.origin;
            let gap = (offset.dot(run.direction) - run.length) / run.cap_height;
            let is_on_baseline = glyph.direction.dot(run.direction) > 0.999
                && offset.cross(run.direction).abs() < 0.2 * run.cap_height;
            if is_on_baseline && (-0.5..1.0).contains(&gap) {
                if gap > 0.25 {
                    run.text.push(' ');
                }
                run.text.push(character);
                run.glyph_indexes.push(index);
                run.length = offset.dot(run.direction) + glyph.advance;
                run.bounds = run.bounds.union(glyph.bounds);
                run.is_uncertain |= glyph.is_uncertain;
                continue;
            }
        }
        runs.push(TextRun {
            text: character.to_string(),
            glyph_indexes: vec![index],
            origin: glyph.origin,
            direction: glyph.direction,
            length: glyph.advance,
            cap_height: glyph.cap_height,
            bounds: glyph.bounds,
            is_uncertain: glyph.is_uncertain,
        });
    }
    runs
}
