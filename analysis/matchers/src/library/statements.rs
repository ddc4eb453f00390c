//! Matchers of the parts of statements.

use cvet_sema::ast::*;

use super::{among, narrow, narrow_some, step};
use crate::kind::{Kind, Kinds};
use crate::matcher::Quantity::{Each, First};
use crate::{Matcher, Node, Tree};

const DECLARATION: Kinds = Kind::DeclStmt.only();
const RANGE_FOR: Kinds = Kind::CXXForRangeStmt.only();

matchers! {
    /// The condition of the `if`, `switch`, loop or `?:` matches.
    "hasCondition" fn has_condition(inner: Matcher) {
        step(branching() | Kinds::CONDITIONAL, Kinds::EXPR, inner, |tree, node| tree.condition(node))
    }
    /// The declaration in the condition matches.
    "hasConditionVariableStatement" fn has_condition_variable_statement(inner: Matcher) {
        step(branching(), DECLARATION, inner, |tree, node| tree.statement_condition(node)?.declaration)
    }
    /// The statement before the condition or the range matches.
    "hasInitStatement" fn has_init_statement(inner: Matcher) {
        step(RANGE_FOR | Kind::IfStmt | Kind::SwitchStmt, Kinds::STMT, inner, init)
    }
    /// The first branch of the `if` matches.
    "hasThen" fn has_then(inner: Matcher) {
        step(Kind::IfStmt.only(), Kinds::STMT, inner, |tree, node| match tree.stmt_kind(node)? {
            StmtKind::If { then, .. } => Some(*then),
            _ => None,
        })
    }
    /// The `else` branch matches.
    "hasElse" fn has_else(inner: Matcher) {
        step(Kind::IfStmt.only(), Kinds::STMT, inner, |tree, node| match tree.stmt_kind(node)? {
            StmtKind::If { otherwise, .. } => *otherwise,
            _ => None,
        })
    }
    /// The body of the loop, or of this declaration of the function, matches.
    "hasBody" fn has_body(inner: Matcher) {
        step(Kinds::LOOP | Kinds::FUNCTION, Kinds::STMT, inner, |tree, node| tree.body(node))
    }
    /// The first clause of the `for` matches.
    "hasLoopInit" fn has_loop_init(inner: Matcher) { step(Kind::ForStmt.only(), Kinds::STMT, inner, init) }
    /// The third clause of the `for` matches.
    "hasIncrement" fn has_increment(inner: Matcher) {
        step(Kind::ForStmt.only(), Kinds::EXPR, inner, |tree, node| match tree.stmt_kind(node)? {
            StmtKind::For { step, .. } => *step,
            _ => None,
        })
    }
    /// The variable of the range-based `for` matches.
    "hasLoopVariable" fn has_loop_variable(inner: Matcher) {
        step(RANGE_FOR, Kinds::VARIABLE, inner, |tree, node| tree.loop_variable(node))
    }
    /// The range of the range-based `for` matches.
    "hasRangeInit" fn has_range_init(inner: Matcher) {
        step(RANGE_FOR, Kinds::EXPR, inner, |tree, node| tree.range(node))
    }
    /// The returned value matches.
    "hasReturnValue" fn has_return_value(inner: Matcher) {
        step(Kind::ReturnStmt.only(), Kinds::EXPR, inner, |tree, node| tree.children(node).pop())
    }
    /// The block has this many statements.
    "statementCountIs" fn statement_count_is(count: usize) {
        narrow(Kind::CompoundStmt.only(), move |tree, node| tree.children(node).len() == count)
    }
    /// A statement directly in the block matches.
    "hasAnySubstatement" fn has_any_substatement(inner: Matcher) {
        among(First, Kind::CompoundStmt.only() | Kind::StmtExpr, Kinds::STMT, inner, |tree, node| {
            let block = if node.expr().is_some() { tree.children(node).pop()? } else { node };
            Some(tree.children(block))
        })
    }
    /// The statement makes this many declarations.
    "declCountIs" fn decl_count_is(count: usize) {
        narrow(DECLARATION, move |tree, node| tree.children(node).len() == count)
    }
    /// The statement makes one declaration, which matches.
    "hasSingleDecl" fn has_single_decl(inner: Matcher) {
        step(DECLARATION, Kinds::DECL, inner, |tree, node| tree.single_declaration(node.stmt()?))
    }
    /// The statement's declaration at this index matches.
    "containsDeclaration" fn contains_declaration(index: usize, inner: Matcher) {
        step(DECLARATION, Kinds::DECL, inner, move |tree, node| tree.children(node).get(index).copied())
    }
    /// Gives a match for each `case` and `default` of the `switch` that matches.
    "forEachSwitchCase" fn for_each_switch_case(inner: Matcher) {
        let cases = Kind::CaseStmt.to(Kind::DefaultStmt);
        among(Each, Kind::SwitchStmt.only(), cases, inner, |tree, node| {
            let switch_of = |it| tree.ancestors(it).find(|&it| tree.kind(it) == Kind::SwitchStmt);
            let is_case = |it| matches!(tree.kind(it), Kind::CaseStmt | Kind::DefaultStmt);
            Some(tree.subtree(node).filter(|&it| is_case(it) && switch_of(it) == Some(node)).collect())
        })
    }
    /// The value of the `case` matches.
    "hasCaseConstant" fn has_case_constant(inner: Matcher) {
        step(Kind::CaseStmt.only(), Kinds::EXPR, inner, |tree, node| tree.children(node).first().copied())
    }
    /// It is `catch (...)`.
    "isCatchAll" fn is_catch_all() {
        narrow_some(Kind::CXXCatchStmt.only(), |tree, node| {
            Some(matches!(tree.stmt_kind(node)?, StmtKind::Catch { variable: None, .. }))
        })
    }
}

fn branching() -> Kinds {
    Kinds::LOOP | Kind::IfStmt | Kind::SwitchStmt
}

fn init(tree: &Tree, node: Node) -> Option<StmtId> {
    match tree.stmt_kind(node)? {
        StmtKind::If { init, .. } | StmtKind::Switch { init, .. } | StmtKind::For { init, .. } => {
            *init
        }
        StmtKind::RangeFor(it) => it.init,
        _ => None,
    }
}
