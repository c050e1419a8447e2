use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, count_with_noun};
use hextag_project::{NameMapping, Project};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Match a measurement's name in results files to a tag, for stored and future results
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results map flange.hextag.json 'Bore dia=PC002'
  hextag results map flange.hextag.json 'DIA1@CIR3=PC004.2'      only on the feature CIR3
  hextag results map flange.hextag.json 'Temperature=ignore'     it is no characteristic
  hextag results map flange.hextag.json 'Bore dia='              removes the mapping
  hextag results map flange.hextag.json                          lists them")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// A name in the results files and the tag that it means, or `ignore`. An empty TAG removes the mapping
    #[arg(value_name = "NAME=TAG", value_parser = parse_name_and_tag)]
    mappings: Vec<(String, String)>,
}

fn parse_name_and_tag(text: &str) -> Result<(String, String), &'static str> {
    let (name, tag) = text.rsplit_once('=').ok_or("write it as NAME=TAG")?;
    Ok((name.to_owned(), tag.trim().to_owned()))
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut unmatched_count = 0;
    if !args.mappings.is_empty() {
        let changes: Vec<_> = (args.mappings.iter())
            .map(|(name, tag)| (name.as_str(), (!tag.is_empty()).then_some(tag.as_str())))
            .collect();
        let mapped = project.map_names(&args.ledger, &changes)?;
        console.show_diagnostics(&mapped.warnings);
        unmatched_count = mapped.unmatched_count;
        console.print_status(format_args!(
            "{} not matched",
            count_with_noun(unmatched_count, "measurement")
        ));
    }
    let mappings = project.name_mappings(&args.ledger)?;
    let mappings_json = mappings.iter().map(
        |NameMapping { name, tag, uuid, .. }| json!({ "name": name, "tag": tag, "uuid": uuid }),
    );
    console.print(&json!({ "mappings": mappings_json.collect::<Vec<_>>() }), |out| {
        if mappings.is_empty() {
            return writeln!(out, "There are no mappings");
        }
        let rows = mappings.iter().map(|mapping| [mapping.name.clone(), mapping.tag.clone()]);
        TextTable { headings: ["Name", "Tag"], rows: rows.collect() }.write(out)
    })?;
    Ok(Outcome::needs_attention_if(unmatched_count > 0))
}
