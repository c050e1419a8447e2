use std::io::Write;
use std::path::PathBuf;

use hextag_project::Project;
use hextag_project::front::count_with_noun;
use serde_json::json;

use crate::console::{Console, diagnostics_json};
use crate::outcome::{CommandResult, Outcome};

/// Merge two copies of a ledger that were edited separately
///
/// It adds the edits that lead from BASE to THEIRS to OURS. If both sides gave out one number, the
/// characteristic from THEIRS gets another, and keeps its UUID and its results. The files may have any
/// name, so git can use this command as a merge driver.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag merge base.json flange.hextag.json supplier.hextag.json
  git config merge.hextag.driver \"hextag merge %O %A %B\"

For git, also put this line in .gitattributes: *.hextag.json merge=hextag

Exits with 1 if edits conflict. OURS is then left as it was.")]
pub struct Args {
    /// The ledger as it was before the two copies were edited
    base: PathBuf,
    /// Your copy, which gets the result
    ours: PathBuf,
    /// The other copy
    theirs: PathBuf,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let merged = project.merge(&args.base, &args.ours, &args.theirs)?;
    console.show_diagnostics(merged.conflicts.iter().chain(&merged.warnings));
    let renumbered =
        merged.renumbered_tags.iter().map(|tag| json!({ "from": tag.old_tag, "to": tag.new_tag }));
    let json = json!({
        "written": merged.is_written,
        "renumbered": renumbered.collect::<Vec<_>>(),
        "conflicts": diagnostics_json(&merged.conflicts),
        "diagnostics": diagnostics_json(&merged.warnings),
    });
    console.print(&json, |out| {
        for tag in &merged.renumbered_tags {
            writeln!(
                out,
                "Both sides gave out <{}>, so one of the two is now <{}>",
                tag.old_tag, tag.new_tag
            )?;
        }
        match merged.conflicts.len() {
            0 if merged.is_written => writeln!(out, "Merged the two ledgers"),
            0 => writeln!(out, "The ledger already has all of the other's edits"),
            count => writeln!(out, "{}. Nothing was written", count_with_noun(count, "conflict")),
        }
    })?;
    Ok(Outcome::needs_attention_if(!merged.conflicts.is_empty()))
}
