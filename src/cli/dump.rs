//! `cvet dump`.

use std::path::PathBuf;

use cvet_frontend::Span;
use cvet_ir::dump_cfg;
use cvet_sema::Unit;
use cvet_sema::ast::Node;

use super::input::{self, Compilation};
use super::targets::Targets;
use super::{Status, print, report_problems};
use crate::analysis::Question;
use crate::config::Configuration;
use crate::frontend::{Purpose, lower, sema_options};
use crate::threads::in_pool;
use crate::{Analysis, Problem};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// What to show
    view: View,
    /// The source file [default for `facts`: the current project]
    file: Option<PathBuf>,
    /// Show only the functions with this name
    #[arg(long, value_name = "NAME")]
    function: Option<String>,
    /// Write a Graphviz graph
    #[arg(long)]
    dot: bool,
    #[command(flatten)]
    compilation: Compilation,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum View {
    /// The typed syntax tree
    Ast,
    /// The control-flow graph of each function
    Cfg,
    /// The states that the engine reaches on each path
    Exploded,
    /// What each function needs of its inputs, and the ways in which it can end
    Summary,
    /// What is known of the whole project: call targets, and the habits of callers
    Facts,
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let function = arguments.function.as_deref();
    anyhow::ensure!(
        arguments.file.is_some() || matches!(arguments.view, View::Facts),
        "name the source file to show"
    );
    let targets =
        Targets::of_files(Vec::from_iter(arguments.file.clone()), arguments.compilation.clone());
    let (text, problems) = match arguments.view {
        View::Ast | View::Cfg => syntax(&arguments, &targets)?,
        View::Exploded => targets.inspect(&Question::States { function, as_dot: arguments.dot })?,
        View::Summary => targets.inspect(&Question::Summary(function))?,
        View::Facts => targets.inspect(&Question::Facts)?,
    };
    let status = report_problems(&problems);
    match (text, function) {
        (Some(text), _) => print(|out| out.write_all(text.as_bytes()))?,
        (None, Some(name)) if !problems.iter().any(|it| it.is_error && it.line == 0) => {
            anyhow::bail!("no function named '{name}' is defined")
        }
        (None, _) => {}
    }
    Ok(status)
}

/// The views that need no other file.
fn syntax(
    arguments: &Arguments,
    targets: &Targets,
) -> anyhow::Result<(Option<String>, Vec<Problem>)> {
    let frontend = input::frontend(Purpose::Analyze)?;
    let command = targets.find(&frontend.root)?.commands.swap_remove(0);
    let policy =
        Configuration::new(&Analysis::new(&frontend.root).choices).policy(&command.file)?;
    let (job, mut problems) = frontend.job(&command.flags(&policy.flags));
    let function = arguments.function.as_deref();
    let text = in_pool(Some(1), || {
        let unit = frontend.analyze(&job, &sema_options())?;
        problems.extend(frontend.problems(&unit, false, usize::MAX));
        frontend.guarded(&job, || match arguments.view {
            View::Ast => Some(ast_text(&unit, function))
                .filter(|text| function.is_none() || !text.is_empty())
                .map(|text| if arguments.dot { outline_graph(&text) } else { text }),
            _ => dump_cfg(&lower(&unit), function, arguments.dot),
        })
    })?;
    problems.extend(text.as_ref().err().cloned());
    Ok((text.ok().flatten(), problems))
}

/// The declarations outside the system headers, or the definitions of one function.
fn ast_text(Unit { source, ast, .. }: &Unit, function: Option<&str>) -> String {
    let sources = &source.sources;
    let roots: Vec<Node> = match function {
        Some(name) => {
            let suffix = format!("::{name}");
            let is_named = |&&id: &&_| format!("::{}", ast.qualified_name(id)).ends_with(&suffix);
            ast.bodies.iter().filter(is_named).map(|&id| id.into()).collect()
        }
        None => {
            let is_users = |&node: &Node| {
                let span = ast.span_of(node);
                !span.is_empty() && !sources.is_in_system_header(source.loc(span.start))
            };
            ast.children(ast.root).into_iter().filter(is_users).collect()
        }
    };
    let locate = |span: Span| {
        let position = sources.line_column(source.loc(span.start));
        format!("{}:{}", position.line, position.column)
    };
    roots.into_iter().map(|root| ast.dump(root, &locate)).collect()
}

/// Draws indented lines as a tree.
fn outline_graph(outline: &str) -> String {
    let mut graph = String::from("digraph ast {\n  node [shape=box];\n");
    let mut ancestors: Vec<(usize, usize)> = Vec::new();
    for (number, line) in outline.lines().enumerate() {
        let label = line.trim_start();
        let indent = line.len() - label.len();
        ancestors.retain(|&(_, outer)| outer < indent);
        let label = label.replace('\\', "\\\\").replace('"', "\\\"");
        graph += &format!("  n{number} [label=\"{label}\"];\n");
        graph.extend(ancestors.last().map(|(parent, _)| format!("  n{parent} -> n{number};\n")));
        ancestors.push((number, indent));
    }
    graph + "}\n"
}
