//! The URIs of linked documents. Only a file on this machine is ever followed.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'[').add(b']');

/// The paths that `uri` may mean in the document at `from`, the likelier first, or why it is not followed.
pub(crate) fn locate(uri: &str, from: &Path) -> Result<[PathBuf; 2], String> {
    let remote = || format!("{uri} is not on this machine, and remote links are never followed");
    let text = percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    let is_drive = |text: &str| text.as_bytes().get(1) == Some(&b':');
    let local = match text
        .split_once(':')
        .filter(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'))
    {
        Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => {
            let rest = rest
                .strip_prefix("//localhost")
                .or(rest.strip_prefix("//").filter(|r| r.starts_with('/')))
                .unwrap_or(rest);
            rest.strip_prefix('/').filter(|rest| is_drive(rest)).unwrap_or(rest)
        }
        Some(_) => return Err(remote()),
        None => &text,
    };
    // Windows would open `//host/share`, and `/??/UNC/host/share`, over the network.
    if local.starts_with("//") || local.starts_with("/??/") {
        return Err(remote());
    }
    let folder = from.parent().unwrap_or(Path::new(""));
    let as_written = folder.join(local);
    // Files are sent on together, away from the folders that their links name.
    let beside = folder.join(local.rsplit('/').next().unwrap_or(local));
    Ok([as_written, beside])
}

pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    // Windows and macOS take a name in either case.
    let name = |path: &Path| path.file_name().map(|name| name.to_string_lossy().to_lowercase());
    name(a) == name(b) && a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The URI by which a document in `folder` reaches `target`.
pub(crate) fn uri_from(folder: &Path, target: &Path) -> Option<String> {
    let (target, folder) = (target.canonicalize().ok()?, folder.canonicalize().ok()?);
    let is_one_drive = target.components().next() == folder.components().next();
    let path = if is_one_drive { pathdiff::diff_paths(target, folder)? } else { target };
    Some(uri_of(&path.to_string_lossy()))
}

/// `path` is relative, or else canonical on Windows.
fn uri_of(path: &str) -> String {
    let path = path.replace('\\', "/");
    let uri = match (path.strip_prefix("//?/UNC/"), path.strip_prefix("//?/")) {
        (Some(on_server), _) => format!("file://{on_server}"),
        (None, Some(on_drive)) => format!("file:///{on_drive}"),
        (None, None) => path,
    };
    utf8_percent_encode(&uri, ESCAPED).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn local_links_resolve_beside_their_document() {
        for (uri, path) in [
            (r".\plans\a.qif", "parts/plans/a.qif"),
            ("my%20plan.qif", "parts/my plan.qif"),
            ("file:///no/such/a.qif", "/no/such/a.qif"),
        ] {
            assert_eq!(locate(uri, Path::new("parts/model.qif")).unwrap()[0], Path::new(path));
        }
    }

    #[test]
    fn a_link_to_another_drive_is_a_file_uri() {
        for (path, uri) in [
            (r"\\?\D:\my cad\a.qif", "file:///D:/my%20cad/a.qif"),
            (r"\\?\UNC\server\cad\a.qif", "file://server/cad/a.qif"),
            (r"..\cad\a.qif", "../cad/a.qif"),
        ] {
            assert_eq!(uri_of(path), uri);
        }
    }

    #[test]
    fn remote_links_are_refused() {
        for uri in [
            "https://example.invalid/a.qif",
            r"\\server\a.qif",
            "file://server/a.qif",
            "file:////server/a",
            "%2F%2Fserver/a",
        ] {
            assert!(
                locate(uri, Path::new("model.qif")).unwrap_err().contains("never followed"),
                "{uri}"
            );
        }
    }
}
