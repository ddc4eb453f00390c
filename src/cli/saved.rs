//! Results of earlier runs, in a file or on a server, and the sources that they name.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Context;
use cvet_frontend::FileEncoding;
use cvet_reports::{FileSources, Report, Results, Sources};

use super::input::current_folder;
use super::say;

/// An earlier run.
pub(super) struct Saved {
    pub reports: Vec<Report>,
    pub sources: Box<dyn Sources>,
    /// Where relative file names start.
    pub root: PathBuf,
}

impl Saved {
    /// Reads a JSON result, standard input for `-`, or the run at a server's address.
    ///
    /// Without a `root`, names start at the current folder, unless only the result's folder has
    /// them.
    pub fn load(name: &Path, root: Option<&Path>) -> anyhow::Result<Self> {
        let here = root_folder(root)?;
        if let Some(url) = as_url(name) {
            return Self::fetch(url, here);
        }
        let reports =
            Results::from_json(&read(name)?).with_context(|| name.display().to_string())?.reports;
        let has_files = |root: &Path| {
            reports
                .iter()
                .map(|it| Path::new(&it.location.file))
                .any(|it| it.is_relative() && root.join(it).is_file())
        };
        let beside = std::path::absolute(name)?.parent().map(Path::to_owned);
        let root = beside
            .filter(|it| root.is_none() && !has_files(&here) && has_files(it))
            .unwrap_or(here);
        Ok(Self { reports, sources: Box::new(DecodedSources::new(&root)), root })
    }

    #[cfg(feature = "server")]
    fn fetch(url: &str, root: PathBuf) -> anyhow::Result<Self> {
        let (client, run) = cvet_reports::Client::for_run_url(url, access_token().as_deref())?;
        let mut run = client.results(&run, &[])?;
        Ok(Self { reports: std::mem::take(&mut run.reports), sources: Box::new(run), root })
    }

    #[cfg(not(feature = "server"))]
    fn fetch(url: &str, _: PathBuf) -> anyhow::Result<Self> {
        anyhow::bail!("cannot read {url}: this cvet was built without the `server` feature")
    }
}

/// The reports that `--baseline` hides. Those of a server include what its reviews have dismissed.
pub(super) fn baseline(name: &Path) -> anyhow::Result<Vec<Report>> {
    #[cfg(feature = "server")]
    if let Some(url) = as_url(name) {
        let (client, run) = cvet_reports::Client::for_run_url(url, access_token().as_deref())?;
        return Ok(client.baseline(&run)?);
    }
    Ok(Saved::load(name, None)?.reports)
}

fn as_url(name: &Path) -> Option<&str> {
    name.to_str().filter(|name| name.starts_with("http://") || name.starts_with("https://"))
}

/// A token is taken only from the environment, as others can read a command line.
#[cfg(feature = "server")]
pub(super) fn access_token() -> Option<String> {
    std::env::var("CVET_TOKEN").ok().filter(|token| !token.trim().is_empty())
}

/// The absolute form of a `--root`, which is the current folder by default.
pub(super) fn root_folder(root: Option<&Path>) -> anyhow::Result<PathBuf> {
    let folder = root.map_or_else(current_folder, |root| Ok(std::path::absolute(root)?))?;
    anyhow::ensure!(folder.is_dir(), "'{}' is not a folder", folder.display());
    Ok(folder)
}

/// Reads a file, or standard input for `-`.
pub(super) fn read(path: &Path) -> anyhow::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = match path.to_str() {
        Some("-") => std::io::Read::read_to_end(&mut std::io::stdin(), &mut bytes).map(|_| bytes),
        _ => std::fs::read(path),
    };
    outcome.with_context(|| format!("cannot read '{}'", path.display()))
}

/// The files on disk as the analyzer sees them: in UTF-8, and without a byte-order mark.
pub(super) struct DecodedSources(FileSources);

impl DecodedSources {
    pub fn new(root: &Path) -> Self {
        Self(FileSources::new(root))
    }
}

impl Sources for DecodedSources {
    fn text(&self, file: &str) -> Option<Arc<[u8]>> {
        Some(FileEncoding::decode(self.0.text(file)?.to_vec()).0.into_bytes().into())
    }
}

pub(super) fn warn_of_missing_files(reports: &[Report], sources: &dyn Sources, consequence: &str) {
    let mut files: BTreeSet<&str> =
        reports.iter().map(|report| report.location.file.as_str()).collect();
    files.retain(|file| sources.text(file).is_none());
    warn_of_files(
        &files,
        &format!("cannot be read, so {consequence}; name the project's folder with --root"),
    );
}

/// Names the first of some files, and counts the others.
pub(super) fn warn_of_files(files: &BTreeSet<&str>, fault: &str) {
    if let Some(first) = files.first() {
        let others =
            if files.len() > 1 { format!(" and {} more", files.len() - 1) } else { String::new() };
        say(format_args!("cvet: warning: '{}'{others} {fault}", first.escape_debug()));
    }
}
