//! `cvet results`.

use cvet_reports::Format;

use super::connection::Connection;
use crate::cli::input::current_folder;
use crate::cli::output::Output;
use crate::cli::{Status, say};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// The run's name
    run: String,
    #[command(flatten)]
    connection: Connection,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    filters: Filters,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Filters (repeat one to allow more values)")]
struct Filters {
    /// A file, a folder or a glob
    #[arg(long)]
    file: Vec<String>,
    /// A checker, a package or a glob
    #[arg(long, value_delimiter = ',')]
    checker: Vec<String>,
    /// critical, high, medium, low or style
    #[arg(long, value_delimiter = ',')]
    severity: Vec<String>,
    /// certain, likely or possible. Reports without a grade are always listed
    #[arg(long, value_name = "GRADE", value_delimiter = ',')]
    confidence: Vec<String>,
    /// Text that the message contains
    #[arg(long, value_name = "TEXT")]
    message: Vec<String>,
    /// cvet, or the tool from which reports were imported
    #[arg(long, value_delimiter = ',')]
    analyzer: Vec<String>,
    /// unreviewed, confirmed, false-positive or intentional
    #[arg(long, value_name = "STATUS", value_delimiter = ',')]
    review: Vec<String>,
    /// new, unresolved, reopened or resolved [default: all but resolved]
    #[arg(long, value_name = "STATUS", value_delimiter = ',')]
    detection: Vec<String>,
    /// First detected on or after this day, as YYYY-MM-DD in UTC
    #[arg(long, value_name = "DAY")]
    since: Option<String>,
    /// First detected on or before this day
    #[arg(long, value_name = "DAY")]
    until: Option<String>,
}

impl Filters {
    fn parameters(&self) -> Vec<(&str, &str)> {
        let filters: [(&str, &[String]); 10] = [
            ("file", &self.file),
            ("checker", &self.checker),
            ("severity", &self.severity),
            ("confidence", &self.confidence),
            ("message", &self.message),
            ("analyzer", &self.analyzer),
            ("review", &self.review),
            ("detection", &self.detection),
            ("since", self.since.as_slice()),
            ("until", self.until.as_slice()),
        ];
        filters
            .into_iter()
            .flat_map(|(name, values)| values.iter().map(move |it| (name, it.as_str())))
            .collect()
    }
}

pub(in crate::cli) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let run =
        arguments.connection.client()?.results(&arguments.run, &arguments.filters.parameters())?;
    arguments.output.write_reports(Format::Pretty, &run.reports, &run, &current_folder()?)?;
    let count = run.reports.len();
    say(format_args!("{count} report{}", if count == 1 { "" } else { "s" }));
    Ok(Status::Clean)
}
