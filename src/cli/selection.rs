//! The options that choose checkers and reports. Their order on the command line matters.

use std::path::PathBuf;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use cvet_reports::Confidence;

use crate::Analysis;
use crate::command::resolve;
use crate::config::{GeneratedCode, Lookup, ReportingChoices};

#[derive(Args, Clone, Debug, Default)]
struct Unordered {
    /// Turn on checkers by name, glob or profile (default, sensitive, security, style, extreme)
    #[arg(long, value_name = "CHECKERS", value_delimiter = ',')]
    enable: Vec<String>,
    /// Turn off checkers by name, glob or profile
    #[arg(long, value_name = "CHECKERS", value_delimiter = ',')]
    disable: Vec<String>,
    /// The lowest grade to show: certain, likely or possible [default: likely, or possible with the sensitive profile]
    #[arg(long, value_name = "GRADE")]
    confidence: Option<Confidence>,
    /// What to report in the output of Bison, flex and their like [default: user]
    #[arg(long, value_name = "PART")]
    generated_code: Option<GeneratedCode>,
    /// Use this cvet.toml instead of the nearest one
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Ignore cvet.toml and .clang-tidy
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Selection {
    /// Each pattern with whether it enables.
    toggles: Vec<(bool, String)>,
    reporting: ReportingChoices,
    config: Option<PathBuf>,
    no_config: bool,
}

impl Selection {
    pub fn apply(&self, mut analysis: Analysis) -> Analysis {
        analysis = analysis.config_files(!self.no_config);
        analysis.choices.reporting = analysis.choices.reporting.overridden_by(self.reporting);
        if let Some(path) = &self.config {
            let (path, root) = (resolve(&analysis.root, path), analysis.root.clone());
            analysis.choices.lookup = Lookup::File { path, root };
        }
        let toggles = self.toggles.iter().filter(|(_, pattern)| !pattern.trim().is_empty());
        toggles.fold(analysis, |analysis, (enables, pattern)| match enables {
            true => analysis.enable(pattern.trim()),
            false => analysis.disable(pattern.trim()),
        })
    }
}

impl FromArgMatches for Selection {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Unordered { enable, disable, confidence, generated_code, config, no_config } =
            Unordered::from_arg_matches(matches)?;
        let placed = |id, enables, patterns: Vec<String>| {
            let places = matches.indices_of(id).into_iter().flatten();
            places.zip(patterns).map(move |(place, pattern)| (place, (enables, pattern)))
        };
        let mut toggles: Vec<_> =
            placed("enable", true, enable).chain(placed("disable", false, disable)).collect();
        toggles.sort();
        Ok(Self {
            toggles: toggles.into_iter().map(|(_, toggle)| toggle).collect(),
            reporting: ReportingChoices { confidence, generated_code, fail_on: None },
            config,
            no_config,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|selection| *self = selection)
    }
}

impl Args for Selection {
    fn augment_args(command: Command) -> Command {
        Unordered::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Unordered::augment_args_for_update(command)
    }
}
