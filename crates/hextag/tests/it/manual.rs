//! Shell completions and man pages.

use crate::support::*;

#[test]
fn each_shell_completes_commands_and_options_but_not_what_is_hidden() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = folder.ok(&["completions", shell]).out;
        assert!(["renumber", "out-dir", "format"].iter().all(|word| script.contains(word)));
        assert!(!script.contains("man page"), "{shell}");
    }
    assert!(folder.error(&["completions", "sh"]).contains("bash"));
}

#[test]
fn each_command_in_the_help_has_a_man_page() {
    let folder = Folder::new();
    folder.ok(&["man", "."]);
    let help = folder.ok(&["-h"]).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<_> = listed
        .take_while(|line| !line.is_empty())
        .filter_map(|line| line[2..].split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .collect();
    assert!(names.contains(&"tag") && !names.contains(&"man"), "{names:?}");
    for name in names {
        assert!(folder.read(&format!("hextag-{name}.1")).contains(".SH SYNOPSIS"), "{name}");
    }
    let page = folder.read("hextag-results-add.1");
    assert!(page.contains(r"\-\-serial") && page.contains(".SH EXAMPLES\n.nf\nhextag results add"));
    assert!(folder.read("hextag.1").contains("Exit status"));
    assert!(!folder.path("hextag-man.1").exists());
}
