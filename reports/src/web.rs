//! The files of the web pages, built into the binary.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../web/", $name)))),*]
    };
}

/// What the static page and the server's pages share. A script comes after those that it imports.
pub(crate) const SHARED: &[(&str, &str)] = files![
    "base.css",
    "list.css",
    "viewer.css",
    "dom.js",
    "shell.js",
    "highlight.js",
    "markdown.js",
    "source.js",
    "viewer.js",
    "facets.js",
    "table.js",
];

/// The page that works from disk.
pub(crate) const STATIC: &[(&str, &str)] = files!["static.js"];

/// The server's application.
#[cfg(feature = "server")]
pub(crate) const APPLICATION: &[(&str, &str)] = files![
    "app/index.html",
    "app/app.css",
    "app/api.js",
    "app/chart.js",
    "app/list.js",
    "app/main.js",
    "app/navigation.js",
    "app/report.js",
    "app/runs.js",
    "app/statistics.js",
    "icon.svg",
];
