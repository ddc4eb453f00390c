//! A parsed translation unit, for callers that walk it themselves.

use cvet_frontend::{Preprocessed, Span};
use cvet_ir::locate::location;
use cvet_ir::{Body, FunctionFlags, Printer, Program};
use cvet_matchers::Tree;
use cvet_reports::Location;
use cvet_sema::Unit;

use crate::frontend::{lower, sema_options};
use crate::threads::in_pool;
use crate::{Analysis, CompileCommand, Problem};

/// A source file with all that it includes, parsed and typed.
pub struct TranslationUnit {
    unit: Unit,
    program: Program,
    problems: Vec<Problem>,
}

/// The basic blocks of one function. Constructors, destructors and cleanups appear as calls.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ControlFlowGraph {
    /// The function's qualified name.
    pub function: String,
    /// The first block is the entry.
    pub blocks: Vec<Block>,
}

/// A run of instructions that ends with a jump.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// In order. The last one is the jump.
    pub instructions: Vec<Instruction>,
    /// The indices of the blocks that can come next, also by an exception. Ascending.
    pub successors: Vec<usize>,
}

/// One step of a block.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Instruction {
    /// The code that it was made from.
    pub location: Location,
    /// What it does, for people. The wording may change between releases.
    pub description: String,
}

impl Analysis {
    /// Parses one file without analyzing it. Fails only if nothing of it can be had.
    pub fn parse(&self, command: &CompileCommand) -> Result<TranslationUnit, Problem> {
        let frontend = self.frontend();
        let (job, mut problems) = frontend.job(command);
        let work = || {
            let unit = frontend.analyze(&job, &sema_options())?;
            frontend.guarded(&job, || {
                problems.extend(frontend.problems(&unit, false, usize::MAX));
                TranslationUnit { program: lower(&unit), unit, problems }
            })
        };
        in_pool(Some(1), work)
            .map_err(|error| Problem::of_file(&job.file, &self.root, error.to_string()))?
    }
}

impl TranslationUnit {
    /// What could not be understood. The tree has error nodes in those places.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// The typed syntax tree. Building the view takes a walk, so keep it while it is needed.
    pub fn tree(&self) -> Tree<'_> {
        Tree::new(&self.unit.ast, &self.unit.source)
    }

    /// One graph for each function that is defined outside the system headers.
    pub fn control_flow_graphs(&self) -> impl Iterator<Item = ControlFlowGraph> {
        self.program.functions.values().filter_map(|function| {
            let body = function
                .body
                .as_ref()
                .filter(|_| function.flags.contains(FunctionFlags::ANALYZED))?;
            let blocks = blocks(&self.program, body, &self.unit.source);
            Some(ControlFlowGraph { function: function.qualified_name.to_string(), blocks })
        })
    }
}

fn blocks(program: &Program, body: &Body, source: &Preprocessed) -> Vec<Block> {
    let printer = Printer { program, body };
    let instruction =
        |span: Span, description| Instruction { location: location(source, span), description };
    let block = |id: cvet_ir::BlockId| {
        let block = &body.cfg[id];
        let steps = block
            .instructions
            .iter()
            .map(|step| instruction(step.span, printer.operation(&step.operation)));
        let jump = instruction(block.terminator_span, printer.terminator(&block.terminator));
        let mut successors: Vec<_> = body.cfg.neighbors(id).map(|next| next.index()).collect();
        successors.sort_unstable();
        successors.dedup();
        Block { instructions: steps.chain([jump]).collect(), successors }
    };
    body.cfg.node_indices().map(block).collect()
}

impl std::fmt::Debug for TranslationUnit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("TranslationUnit")
            .field("problems", &self.problems)
            .finish_non_exhaustive()
    }
}
