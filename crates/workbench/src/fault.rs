//! Errors and warnings, in words for someone who has buttons and no flags.

use hextag_viewer::Failure;

use super::drops;
use crate::Error;

/// What the library says, and what that is in the workbench. A longer phrase comes before one that it contains.
const REWORDED: &[(&str, &str)] = &[
    ("by `hextag add --for` or `hextag dismiss`", "under “Not read” in the bill"),
    ("give it one with `hextag set`", "give it one under “Criticality and plan”"),
    ("give --link or --requirement-uuid to `hextag set`", "fill in where it is found"),
    (
        "name it with --model",
        "copy it into the folder beside the ledger, or drop it on the list of parts",
    ),
    ("--model names it", "drop that model on the list of parts"),
    ("give --reason", "fill in the reason"),
    ("give --link or --requirement-uuid", "fill in where it is found"),
    ("`hextag results add` stores some", "add some under Results"),
    ("`hextag results list` shows", "Results shows"),
    ("name one with --serial", "choose a serial number"),
    ("name one with --lot", "choose the lot too"),
    ("--serial gives one", "take it out, and add it again with one under Options"),
    ("--serial is for", "the serial number under Options is for"),
    (
        "name the decimal mark with --decimal point or --decimal comma",
        "choose the decimal mark under Options",
    ),
    ("say which with --decimal comma or --decimal point", "choose the decimal mark under Options"),
    ("say which with --dates dmy or --dates mdy", "choose the order of dates under Options"),
    ("--dates dmy reads", "the order of dates under Options can read"),
    ("--dates", "Options"),
    ("undo it, and add it with --unit", "take it out, and add it again with a unit under Options"),
    ("give --unit", "choose the unit"),
    ("give --update", "tick “The list may change earlier values”"),
    (
        "`hextag diff` shows them; if it is a revision all the same, give --force",
        "if it is a revision all the same, tick the box that says so",
    ),
    ("then `hextag revise`", "then drop it under Revision"),
    ("`hextag revise` restores", "a new revision restores"),
    (
        "`hextag revise` carries them to a new revision, and another --out-dir gives a separate ledger",
        "open that part and drop the file under Revision, or give the file another name",
    ),
    ("`hextag export` writes it under another name", "Reports has it for download"),
    ("`hextag restore` it", "restore it"),
];

/// The same for advice that ends with a whole command, by how it begins.
const ENDINGS: &[(&str, &str)] = &[
    ("for each, `hextag add", "under “Not read”, add each as a requirement or dismiss it"),
    (
        "add one sheet at a time, with --sheet",
        "save each sheet as a file, and give its serial number under Options",
    ),
    ("`hextag retire ", "choose its row, and Retire"),
    (
        "change the model and `hextag revise`",
        "take in a revision of the model, or of the balloon list",
    ),
    ("from `hextag boc ", "of that part"),
    ("`hextag boc ", "the bill lists them"),
];

pub(super) enum Fault {
    Error(Error),
    /// The ledger is no longer the one that the page showed.
    Stale,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub(super) fn reworded(text: &str) -> String {
    let mut text = drops::without_folders(text);
    if let Some((at, meant)) =
        ENDINGS.iter().find_map(|(said, meant)| Some((text.find(said)?, meant)))
    {
        text.replace_range(at.., meant);
    }
    REWORDED.iter().fold(text, |text, (said, meant)| text.replace(said, meant))
}

/// A warning may have its place and its advice on lines of their own.
pub(super) fn warnings(all: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    let plain = |text: String| text.replace("\n  --> ", ", in ").replace("\n   = help: ", ": ");
    all.into_iter().map(|warning| reworded(&plain(warning.to_string()))).collect()
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Stale => Self {
                message: "the ledger has been changed elsewhere, so this was not saved".to_owned(),
                place: None,
                help: Some("the page now shows that change: look at it, and try again".to_owned()),
                is_stale: true,
            },
            Fault::Error(error) => Self {
                message: reworded(error.message()),
                place: error.path().map(|path| {
                    let line = error.line().map_or(String::new(), |line| format!(", line {line}"));
                    drops::without_folders(&path.display().to_string()) + &line
                }),
                help: error.advice().map(reworded),
                is_stale: false,
            },
        }
    }
}
