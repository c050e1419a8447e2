//! Removes a schema's document type declaration, which hextag's XML parser refuses. W3C's schema
//! for signatures starts with such a declaration.

const MAX_GROWTH_BYTES: usize = 1 << 20;
const UNCLOSED_MESSAGE: &str = "the document type declaration is not closed";

struct Entity<'a> {
    name: &'a str,
    text: &'a str,
}

/// Removes the document type declaration and expands its internal entities once, keeping line
/// numbers. Returns `None` if there is no declaration. Nothing external is read, so a use of any
/// other entity fails to parse.
pub fn remove_and_expand_entities(text: &str) -> Result<Option<String>, &'static str> {
    let mut remaining = text;
    while let Some(after) = skip_comment_or_instruction(remaining.trim_ascii_start()) {
        remaining = after;
    }
    let remaining = remaining.trim_ascii_start();
    if !remaining.starts_with("<!DOCTYPE") {
        return Ok(None);
    }
    let (entities, body) = parse_declaration(remaining).ok_or(UNCLOSED_MESSAGE)?;
    let mut expanded_text = text[..text.len() - remaining.len()].to_owned();
    expanded_text.extend(remaining[..remaining.len() - body.len()].matches(['\r', '\n']));
    let mut parts = body.split('&');
    expanded_text.extend(parts.next());
    for part in parts {
        let entity = part.split_once(';').and_then(|(name, after)| {
            entities.iter().find(|entity| entity.name == name).map(|entity| [entity.text, after])
        });
        expanded_text.extend(entity.unwrap_or(["&", part]));
        if expanded_text.len() > text.len() + MAX_GROWTH_BYTES {
            return Err("its entities expand to more than 1 MiB, which is the limit");
        }
    }
    Ok(Some(expanded_text))
}

/// If the text starts with a comment or a processing instruction, returns the text after it.
fn skip_comment_or_instruction(text: &str) -> Option<&str> {
    let after = |open, close| Some(text.strip_prefix(open)?.split_once(close)?.1);
    after("<!--", "-->").or_else(|| after("<?", "?>"))
}

/// If the text starts with a quoted string, returns its content and the text after it.
fn split_quoted(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// Returns the declaration's entities, and the text after it.
fn parse_declaration(mut remaining: &str) -> Option<(Vec<Entity<'_>>, &str)> {
    let mut entities = Vec::new();
    let mut depth = 0_usize;
    loop {
        if let Some(after) =
            skip_comment_or_instruction(remaining).or_else(|| Some(split_quoted(remaining)?.1))
        {
            remaining = after;
            continue;
        }
        if let Some(entity) = remaining.strip_prefix("<!ENTITY") {
            let (name, value) = entity.trim_ascii_start().split_once(char::is_whitespace)?;
            entities.extend(
                split_quoted(value.trim_ascii_start()).map(|(text, _)| Entity { name, text }),
            );
        }
        let mut characters = remaining.chars();
        match characters.next()? {
            '<' if remaining.starts_with("<!--") || remaining.starts_with("<?") => return None,
            '<' => depth += 1,
            '>' if depth == 1 => return Some((entities, characters.as_str())),
            '>' => depth -= 1,
            _ => {}
        }
        remaining = characters.as_str();
    }
}
