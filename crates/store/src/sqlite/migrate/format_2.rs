//! From format 1 to format 2: reasons and warnings were sentences, and become codes with their facts.
//!
//! This is the only code that reads a sentence. A sentence that fits no template is kept word for
//! word.

use rusqlite::{Connection, params};
use serde_json::{Map, Value, json};

/// A code, and the sentence that release 1 wrote for it. A name in braces is a field.
type Template = (&'static str, &'static str);

/// The first template that fits is used. Release 1 based decisions on the first three sentences, so
/// they take precedence.
const UNMATCHED_REASON_TEMPLATES: &[Template] = &[
    ("unmatched/unknown-name", "nothing in the ledger has its UUID, tag or name"),
    ("unmatched/ambiguous-instance", "it does not say which of {tags} it is"),
    ("unmatched/ambiguous-instance", "it does not say which of{tags}"),
    ("unmatched/unknown-mapping-target", "it is mapped to a UUID that the ledger does not have"),
    ("unmatched/other-part", "it is of part {part}"),
    ("unmatched/unknown-feature", "its feature is none of those of {tags}"),
    (
        "unmatched/feature-name-and-location-differ",
        "its feature has the name of {tags_by_name}, but the place of {tags_by_location}",
    ),
    ("unmatched/wrong-feature", "it is called {tag}, but its feature is that of {feature_tag}"),
    ("unmatched/requirement-differs", "{tag} is {in_ledger}, but the file has {in_file}"),
    ("unmatched/extra-feature", "{tag} is on another feature, which the file also measures"),
    ("unmatched/no-such-instance", "{tag} has no instance {extension}"),
    ("unmatched/retired", "{tag} is retired"),
];

const MATCH_CONFLICT_TEMPLATES: &[Template] = &[
    ("verdict/tag-conflict", "its file gives it this UUID, but the tag {tags}"),
    ("verdict/feature-conflict", "its file names the feature of {tag}"),
];

const FILE_WARNING_TEMPLATES: &[Template] = &[
    ("results-file/other-part-number", "it is of part {in_file}, and the ledger of {in_ledger}"),
    (
        "results-file/unknown-revision",
        "it is of revision {in_file}, which the ledger has not had; it is judged by revision {in_ledger}",
    ),
];

pub(super) fn migrate(connection: &Connection) -> rusqlite::Result<()> {
    // With the new names, a release 1 process that still has the store open cannot add a sentence.
    connection.execute_batch(
        "ALTER TABLE subjects RENAME COLUMN unmatched TO unmatched_reason;
         ALTER TABLE subjects RENAME COLUMN basis TO snapshot;
         ALTER TABLE imports RENAME COLUMN caution TO warnings;",
    )?;
    replace_sentences_with_json(
        connection,
        "SELECT id, coalesce(unmatched_reason, '') FROM subjects \
         WHERE instance_uuid IS NULL OR snapshot IS NULL",
        "UPDATE subjects SET unmatched_reason = ? WHERE id = ?",
        |sentence| {
            sentence_to_json(sentence, UNMATCHED_REASON_TEMPLATES, "unmatched/unrecognized-reason")
        },
    )?;
    replace_sentences_with_json(
        connection,
        "SELECT id, snapshot ->> 'doubt' FROM subjects \
         WHERE json_valid(snapshot) AND snapshot ->> 'doubt' IS NOT NULL",
        "UPDATE subjects SET snapshot = json_set(snapshot, '$.doubt', json(?)) WHERE id = ?",
        |sentence| {
            sentence_to_json(sentence, MATCH_CONFLICT_TEMPLATES, "verdict/unrecognized-conflict")
        },
    )?;
    replace_sentences_with_json(
        connection,
        "SELECT id, warnings FROM imports WHERE warnings IS NOT NULL",
        "UPDATE imports SET warnings = ? WHERE id = ?",
        encode_file_warnings,
    )
}

/// `select_sql` gives ids and sentences, and `update_sql` takes JSON and an id.
fn replace_sentences_with_json(
    connection: &Connection,
    select_sql: &str,
    update_sql: &str,
    convert: fn(&str) -> Value,
) -> rusqlite::Result<()> {
    let rows: Vec<(i64, String)> = connection
        .prepare(select_sql)?
        .query_map([], |row| row.try_into())?
        .collect::<Result<_, _>>()?;
    let mut statement = connection.prepare(update_sql)?;
    for (id, sentence) in rows {
        statement.execute(params![convert(&sentence).to_string(), id])?;
    }
    Ok(())
}

/// Release 1 joined a file's warnings with semicolons. Only the first warning can be about the
/// part.
fn encode_file_warnings(mut joined_warnings: &str) -> Value {
    let mut sentences = Vec::new();
    while let Some(end) = joined_warnings.find("; it is of revision ") {
        sentences.push(&joined_warnings[..end]);
        joined_warnings = &joined_warnings[end + "; ".len()..];
    }
    sentences.push(joined_warnings);
    sentences
        .into_iter()
        .map(|sentence| {
            sentence_to_json(sentence, FILE_WARNING_TEMPLATES, "results-file/unrecognized-warning")
        })
        .collect()
}

fn sentence_to_json(sentence: &str, templates: &[Template], unrecognized_code: &str) -> Value {
    for &(code, template) in templates {
        if let Some(mut fields) = parse_template_fields(template, sentence) {
            fields.insert("code".to_owned(), code.into());
            return fields.into();
        }
    }
    json!({ "code": unrecognized_code, "text": sentence })
}

/// `None` if the sentence does not fit the template.
fn parse_template_fields(template: &str, sentence: &str) -> Option<Map<String, Value>> {
    let mut pieces = template.split('{').peekable();
    let mut remaining_text = sentence.strip_prefix(pieces.next()?)?;
    let mut fields = Map::new();
    while let Some(piece) = pieces.next() {
        let (name, words_after) = piece.split_once('}')?;
        let value;
        (value, remaining_text) = match pieces.peek() {
            Some(_) => remaining_text.split_once(words_after)?,
            None => (remaining_text.strip_suffix(words_after)?, ""),
        };
        fields.insert(name.to_owned(), value.into());
    }
    remaining_text.is_empty().then_some(fields)
}
