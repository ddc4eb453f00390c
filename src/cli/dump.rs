//! `cvet dump`.

use std::path::PathBuf;

use cvet_frontend::Span;
use cvet_ir::dump_cfg;
use cvet_sema::Unit;
use cvet_sema::ast::Node;

use super::input::{self, Compilation};
use super::{Status, print, report_problems};
use crate::Analysis;
use crate::config::Configuration;
use crate::frontend::{Purpose, lower, sema_options};
use crate::threads::in_pool;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// What to show
    view: View,
    /// The source file
    file: PathBuf,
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
}

pub(super) fn run(arguments: Arguments) -> anyhow::Result<Status> {
    let frontend = input::frontend(Purpose::Analyze)?;
    let command = arguments.compilation.command(&arguments.file)?;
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
            View::Cfg => dump_cfg(&lower(&unit), function, arguments.dot),
            View::Exploded => policy.analyzer.dump_exploded(
                &policy.analyzer.adapt(lower(&unit)),
                &unit.source,
                function,
                arguments.dot,
            ),
        })
    })?;
    problems.extend(text.as_ref().err().cloned());
    let status = report_problems(&problems);
    match (text, function) {
        (Ok(Some(text)), _) => print(|out| out.write_all(text.as_bytes()))?,
        (Ok(None), Some(name)) => anyhow::bail!("no function named '{name}' is defined"),
        _ => {}
    }
    Ok(status)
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
