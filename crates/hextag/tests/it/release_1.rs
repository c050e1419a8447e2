//! Programs and scripts that were written for release 1 keep working.

mod program;

use crate::support::Folder;

const FLAGS: &str = include_str!("../fixtures/release-1/flags.txt");

#[test]
fn every_command_and_flag_is_still_accepted() {
    let folder = Folder::new();
    // The arguments before `--help` are parsed, and nothing is run.
    let is_accepted = |line: &str| {
        let arguments: Vec<_> = line.split(' ').chain(["--help"]).collect();
        folder.run(&arguments).code == 0
    };
    let lines = FLAGS.lines().filter(|line| !line.starts_with('#'));
    let refused: Vec<_> = lines.filter(|line| !is_accepted(line)).collect();
    assert!(refused.is_empty(), "{refused:#?}");

    for line in ["polish", "tag --polish", "results add --decimal dash", "study polish"] {
        assert!(!is_accepted(line), "{line}");
    }
}
