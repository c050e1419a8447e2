//! The URIs of linked documents. Only a file on this machine is ever followed.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_files::{Files, is_network_path};
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

use crate::codes;

const ESCAPED_CHARACTERS: &AsciiSet =
    &CONTROLS.add(b' ').add(b'%').add(b'#').add(b'?').add(b'[').add(b']');

/// The two places where a linked file may be.
#[derive(Debug)]
pub(crate) struct CandidatePaths {
    /// The path that the URI gives, which is the likelier one.
    pub as_written: PathBuf,
    /// The same file name in the folder of the linking document.
    pub in_same_folder: PathBuf,
}

/// Where `uri` may lead from the document at `document_path`. An error says why it is not followed.
pub(crate) fn candidate_paths(
    uri: &str,
    document_path: &Path,
) -> Result<CandidatePaths, Diagnostic> {
    let remote_error = || {
        let message = format!("{uri} is not on this machine, and remote links are never followed");
        Diagnostic::error(codes::LINKED_FILE_REMOTE, message)
    };
    let text = percent_decode_str(uri).decode_utf8_lossy().replace('\\', "/");
    let starts_with_drive = |text: &str| text.as_bytes().get(1) == Some(&b':');
    let local_path = match text
        .split_once(':')
        .filter(|(scheme, _)| scheme.len() > 1 && !scheme.contains('/'))
    {
        Some((scheme, path)) if scheme.eq_ignore_ascii_case("file") => {
            let path = path
                .strip_prefix("//localhost")
                .or(path.strip_prefix("//").filter(|path| path.starts_with('/')))
                .unwrap_or(path);
            path.strip_prefix('/').filter(|path| starts_with_drive(path)).unwrap_or(path)
        }
        Some(_) => return Err(remote_error()),
        None => &text,
    };
    // Windows would open `//host/share`, and `/??/UNC/host/share`, over the network.
    if is_network_path(local_path) {
        return Err(remote_error());
    }
    let folder = document_path.parent().unwrap_or(Path::new(""));
    let as_written = folder.join(local_path);
    // Linked files are often copied into one folder, away from the folders that their links name.
    let in_same_folder = folder.join(local_path.rsplit('/').next().unwrap_or(local_path));
    Ok(CandidatePaths { as_written, in_same_folder })
}

/// The URI by which a document in `folder` reaches `target`.
pub(crate) fn relative_uri(files: &dyn Files, folder: &Path, target: &Path) -> Option<String> {
    let (target, folder) = (files.canonical_path(target), files.canonical_path(folder));
    let is_same_drive = target.components().next() == folder.components().next();
    let path = if is_same_drive { pathdiff::diff_paths(target, folder)? } else { target };
    Some(path_to_uri(&path.to_string_lossy()))
}

/// `path` must be relative, or else a canonical Windows path.
fn path_to_uri(path: &str) -> String {
    let path = path.replace('\\', "/");
    let uri = match (path.strip_prefix("//?/UNC/"), path.strip_prefix("//?/")) {
        (Some(on_server), _) => format!("file://{on_server}"),
        (None, Some(on_drive)) => format!("file:///{on_drive}"),
        (None, None) => path,
    };
    utf8_percent_encode(&uri, ESCAPED_CHARACTERS).to_string()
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
            assert_eq!(
                candidate_paths(uri, Path::new("parts/model.qif")).unwrap().as_written,
                Path::new(path)
            );
        }
    }

    #[test]
    fn a_link_to_another_drive_is_a_file_uri() {
        for (path, uri) in [
            (r"\\?\D:\my cad\a.qif", "file:///D:/my%20cad/a.qif"),
            (r"\\?\UNC\server\cad\a.qif", "file://server/cad/a.qif"),
            (r"..\cad\a.qif", "../cad/a.qif"),
        ] {
            assert_eq!(path_to_uri(path), uri);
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
                candidate_paths(uri, Path::new("model.qif"))
                    .unwrap_err()
                    .has_code(codes::LINKED_FILE_REMOTE),
                "{uri}"
            );
        }
    }
}
