//! Which reports a list is asked for, and in what order.

use std::collections::BTreeMap;
use std::str::FromStr;

use glob::{MatchOptions, Pattern};

use crate::triage::{Change, Detection, Facet, Review};
use crate::{Confidence, Severity, TidyName};

const ANY_CASE: MatchOptions = MatchOptions {
    case_sensitive: false,
    require_literal_separator: false,
    require_literal_leading_dot: false,
};

/// A report must fit every facet that has values, and fits a facet if it fits one of its values.
#[derive(Debug, Default)]
pub(crate) struct Filter {
    values: BTreeMap<Facet, Vec<String>>,
    since: String,
    until: String,
    /// The run with which the one run of the filter is compared.
    pub(super) baseline: Option<String>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Order {
    /// The surest first, and then the gravest. A report without a grade counts as likely.
    #[default]
    Confidence,
    /// The gravest first.
    Severity,
    File,
    Checker,
    /// The latest first.
    Date,
}

impl FromStr for Order {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "confidence" => Ok(Self::Confidence),
            "severity" => Ok(Self::Severity),
            "file" => Ok(Self::File),
            "checker" => Ok(Self::Checker),
            "date" => Ok(Self::Date),
            _ => Err(format!(
                "unknown order `{name}`; expected confidence, severity, file, checker or date"
            )),
        }
    }
}

impl Filter {
    pub(super) fn of_runs(runs: &[String]) -> Self {
        Self { values: BTreeMap::from([(Facet::Run, runs.to_vec())]), ..Self::default() }
    }

    /// Adds one parameter of a query.
    pub(crate) fn add(&mut self, name: &str, value: &str) -> Result<(), String> {
        match name {
            "since" => self.since = moment(value)?,
            "until" => self.until = moment(value)?,
            "baseline" => self.baseline = Some(value.to_owned()),
            _ => {
                let facet = name.parse().map_err(|_| format!("unknown parameter `{name}`"))?;
                let value = match facet {
                    Facet::Severity => value.parse::<Severity>()?.name().to_owned(),
                    Facet::Confidence => value.parse::<Confidence>()?.name().to_owned(),
                    // An imported report has the name that its tool gave it, so both are sought.
                    Facet::Checker if TidyName::resolve(value) != value => {
                        self.add(name, TidyName::resolve(value))?;
                        value.to_owned()
                    }
                    Facet::Review => value.parse::<Review>()?.name().to_owned(),
                    Facet::Detection => value.parse::<Detection>()?.name().to_owned(),
                    Facet::Change => value.parse::<Change>()?.name().to_owned(),
                    Facet::Date => return Err("filter dates with `since` and `until`".to_owned()),
                    _ => value.to_owned(),
                };
                self.values.entry(facet).or_default().push(value);
            }
        }
        Ok(())
    }

    pub(super) fn values(&self, facet: Facet) -> &[String] {
        self.values.get(&facet).map_or(&[], Vec::as_slice)
    }

    /// For each value that a facet has in some run, whether it fits.
    pub(super) fn accepted(&self, facet: Facet, dictionary: &[&str]) -> Vec<bool> {
        let wanted = self.values(facet);
        let globs: Vec<_> =
            wanted.iter().filter_map(|glob| Pattern::new(&glob.replace("**", "*")).ok()).collect();
        let lowered: Vec<_> = wanted.iter().map(|text| text.to_lowercase()).collect();
        let fits = |&value: &&str| match facet {
            Facet::Date => {
                *value >= *self.since && value.get(..self.until.len()) <= Some(&self.until)
            }
            _ if wanted.is_empty() => true,
            Facet::Confidence if value.is_empty() => true,
            Facet::Message => {
                let message = value.to_lowercase();
                lowered.iter().any(|text| message.contains(text))
            }
            Facet::File | Facet::Checker => {
                let separator = if facet == Facet::File { '/' } else { '.' };
                let holds = |parent: &String| {
                    let rest = value.strip_prefix(parent.trim_end_matches(separator));
                    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(separator))
                };
                wanted.iter().any(holds)
                    || globs.iter().any(|glob| glob.matches_with(value, ANY_CASE))
            }
            _ => wanted.iter().any(|name| name == value),
        };
        dictionary.iter().map(fits).collect()
    }
}

/// Checks a day or a time in UTC. In this form, later times are also later as text.
fn moment(text: &str) -> Result<String, String> {
    let shape = text.replace(|it: char| it.is_ascii_digit(), "0");
    let within = |start: usize, range: std::ops::RangeInclusive<&str>| {
        range.contains(&&text[start..start + 2])
    };
    let shaped = matches!(shape.as_str(), "0000-00-00" | "0000-00-00T00:00:00Z");
    if shaped && within(5, "01"..="12") && within(8, "01"..="31") {
        return Ok(text.to_owned());
    }
    Err(format!("`{text}` is not a date; write 2031-01-31 or 2031-01-31T08:00:00Z"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn accepted(parameters: &[(&str, &str)], facet: Facet, dictionary: &[&str]) -> Vec<bool> {
        let mut filter = Filter::default();
        parameters.iter().for_each(|(name, value)| filter.add(name, value).unwrap());
        filter.accepted(facet, dictionary)
    }

    #[test]
    fn a_file_is_a_name_a_folder_or_a_glob() {
        let files = ["src/a.c", "src2/a.c", "lib/[x].c", "lib/b.h"];
        let wanted = [("file", "src"), ("file", "lib/[x].c"), ("file", "*.h")];
        assert_eq!(accepted(&wanted, Facet::File, &files), [true, false, true, true]);
    }

    #[test]
    fn a_range_of_days_includes_both_ends() {
        let times = [
            "2031-01-01T23:59:59Z",
            "2031-01-02T00:00:00Z",
            "2031-01-03T23:59:59Z",
            "2031-01-04T00:00:00Z",
        ];
        let range = [("since", "2031-01-02"), ("until", "2031-01-03")];
        assert_eq!(accepted(&range, Facet::Date, &times), [false, true, true, false]);
        assert!(["01/02/2031", "2031-13-01", "2031-1-1"].iter().all(|text| moment(text).is_err()));
    }
}
