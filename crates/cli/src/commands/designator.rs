use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{
    CodeList, TextTable, ToJson, designator_codes, replace_control_characters,
};
use hextag_project::{Designator, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Explain a designator or an instance tag, and draw its symbols
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, after_long_help = format!("{EXAMPLES}\n\n{}", codes_help()))]
pub struct Args {
    /// The designator or instance tag, such as '<PC007> >CR:S> /CMM:100%/' or PC007a.1:2
    text: String,
    /// Draw its symbols into this .svg file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  hextag designator '<REQ-ME-4< <PC007> >CR:S.4> /F:CMM:100%/'
  hextag designator '<PC007> /CMM:AQL:GII,MD:2.5/' -o pc007.svg
  hextag designator PC079b.6:5";

fn codes_help() -> String {
    let codes = designator_codes();
    let join_codes = |codes: CodeList| {
        let descriptions: Vec<_> =
            codes.iter().map(|(code, meaning)| format!("{code} {meaning}")).collect();
        descriptions.join(", ")
    };
    format!(
        "Criticality is >LEVEL:CATEGORY.caveat>\n  Levels: {}, UD:name\n  Categories: {}, U:name\n\n\
         A verification plan is /CONTEXT-ALT:METHOD:\"detail\":SAMPLING/\n  Contexts: {}, U:\"name\"\n  Methods: {}\n  \
         Sampling: 100%, AQL:GII,MD:2.5, LAS:45,1, RSP:\"document\", SCL:\"Cpk >= 1.33\", USR:\"plan\"",
        join_codes(codes.criticality_levels),
        join_codes(codes.criticality_categories),
        join_codes(codes.verification_contexts),
        join_codes(codes.verification_methods)
    )
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let designator = Designator::parse(&args.text)?;
    console.show_diagnostics(designator.warnings());
    if let Some(path) = &args.output {
        project.draw_designator(&designator, path)?;
        console.report_written(path);
    }
    console.print(&designator.as_json(), |out| {
        writeln!(out, "{}\n", replace_control_characters(&designator.to_string()))?;
        let symbols = designator.symbols().into_iter();
        let rows =
            symbols.map(|symbol| [symbol.kind.label().to_owned(), symbol.text, symbol.meaning]);
        TextTable { headings: ["Part", "Text", "Meaning"], rows: rows.collect() }.write(out)
    })?;
    Ok(Outcome::Done)
}
