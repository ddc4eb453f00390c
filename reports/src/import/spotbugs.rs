//! The XML of SpotBugs and of FindBugs before it.

use std::path::Path;

use roxmltree::Node;

use super::xml::{self, child_text, children, number};
use super::{ImportError, Project, report};
use crate::{Location, Report, Severity, Step, StepKind};

/// Where sources are looked for after the folders that the file itself names.
const USUAL_FOLDERS: [&str; 4] = ["", "src/main/java", "src/test/java", "src"];

pub(super) fn read(text: &str, project: &Project) -> Result<Vec<Report>, ImportError> {
    let document = xml::parse(text, "BugCollection", "the output of `spotbugs -xml`")?;
    let named = document.descendants().filter(|node| node.has_tag_name("SrcDir"));
    let folders =
        named.filter_map(|node| node.text()).chain(USUAL_FOLDERS).map(Path::new).collect();
    let reader = Reader { project, folders };
    Ok(children(document.root_element(), "BugInstance")
        .filter_map(|bug| reader.report(bug))
        .collect())
}

struct Reader<'a> {
    project: &'a Project<'a>,
    folders: Vec<&'a Path>,
}

impl Reader<'_> {
    fn report(&self, bug: Node) -> Option<Report> {
        let checker = bug.attribute("type")?;
        let mut lines: Vec<_> = children(bug, "SourceLine").collect();
        lines.sort_by_key(|line| line.attribute("primary") != Some("true"));
        let enclosing =
            ["Method", "Field", "Class"].into_iter().flat_map(|name| children(bug, name));
        let enclosing = enclosing.flat_map(|node| children(node, "SourceLine"));
        let mut places: Vec<_> = lines
            .iter()
            .copied()
            .take(1)
            .chain(enclosing)
            .filter_map(|it| self.place(it))
            .collect();
        places.sort_by_key(|place| place.line == 0);
        let class = children(bug, "Class").next().and_then(|class| class.attribute("classname"));
        let location = places.into_iter().next().or_else(|| Some(Location::new(class?, 0, 1)))?;

        let note = |line: &Node| {
            let message =
                child_text(*line, "Message").or(line.attribute("role")).unwrap_or("related place");
            Some(Step::new(StepKind::Note, message, self.place(*line)?))
        };
        let message =
            child_text(bug, "LongMessage").or(child_text(bug, "ShortMessage")).unwrap_or(checker);
        let severity = match (bug.attribute("category"), number(bug, "priority")) {
            (Some("STYLE"), _) => Severity::Style,
            (_, Some(1)) => Severity::High,
            (_, Some(2)) => Severity::Medium,
            _ => Severity::Low,
        };
        Some(Report {
            cwe: number(bug, "cweid"),
            function: children(bug, "Method")
                .next()
                .and_then(|it| it.attribute("name"))
                .map(str::to_owned),
            path: lines.iter().skip(1).filter_map(note).collect(),
            ..report("spotbugs", checker, severity, message, location)
        })
    }

    /// The file's name starts at its package, which is below one of the source folders.
    fn place(&self, line: Node) -> Option<Location> {
        let name = Path::new(line.attribute("sourcepath").or(line.attribute("sourcefile"))?);
        let in_folder = |folder: &&Path| {
            if folder.ends_with(name) { folder.to_path_buf() } else { folder.join(name) }
        };
        let exists = |path: &Path| self.project.texts.get(&self.project.name(path)).is_some();
        let path =
            self.folders.iter().map(in_folder).find(|path| exists(path)).unwrap_or(name.to_owned());
        Some(self.project.location(path, number(line, "start").unwrap_or(0), 0))
    }
}
