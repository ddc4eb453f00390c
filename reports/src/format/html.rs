//! One page that holds the reports, their sources and the viewer, and works from disk.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::json;

use super::Context;
use crate::preview::previews;
use crate::text::Texts;
use crate::{Report, source, web};

pub(super) fn write(reports: &[Report], context: &Context, out: &mut dyn Write) -> io::Result<()> {
    let texts = Texts::new(context.sources);
    let pages: BTreeMap<_, _> = reports
        .iter()
        .filter_map(|it| context.checker(&it.checker))
        .map(|it| (&it.name, &it.page))
        .collect();
    let entry = |report| json!({ "report": report, "previews": previews(report, &texts) });
    let data = json!({
        "project": context.root.file_name().map(|name| name.to_string_lossy()),
        "entries": reports.iter().map(entry).collect::<Vec<_>>(),
        "sources": source::named_by(reports, context.sources),
        "pages": pages,
    });
    // Without `<`, nothing in the data can end its element or start a comment.
    let data = data.to_string().replace('<', "\\u003c");
    let (style, script) = (joined(".css"), joined(".js"));
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>cvet</title>
<style>
{style}</style>
</head>
<body>
<noscript>This page needs JavaScript to show its reports.</noscript>
<script type="application/json" id="data">{data}</script>
<script type="module">
{script}</script>
</body>
</html>"#
    )
}

/// The files of one kind as one text. A page on disk cannot load modules, so they share a scope.
fn joined(extension: &str) -> String {
    let files = web::SHARED.iter().chain(web::STATIC).filter(|(name, _)| name.ends_with(extension));
    files.map(|(_, text)| without_imports(text)).collect()
}

fn without_imports(script: &str) -> String {
    let mut pieces = script.split("\nimport ");
    let head = pieces.next().unwrap_or_default();
    let rests = pieces.map(|import| import.split_once(';').unwrap_or_default().1);
    std::iter::once(head).chain(rests).collect()
}
