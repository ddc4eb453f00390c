//! What follows the parameters: the result, the clauses and the cases.

use super::{Parsed, Parser};
use crate::models::{
    Action, Amount, ArgumentModel, Arithmetic, BitCount, Condition, Contents, DataFlow, Errno,
    Family, Model, Place, Purity, Relation, Returns, Role,
};

const RELATIONS: [(&str, Relation); 5] = [
    ("==", Relation::Equal),
    ("!=", Relation::NotEqual),
    ("<", Relation::Less),
    (">", Relation::Greater),
    ("&", Relation::SharesBits),
];

/// The operators that compilers spell as functions.
const OPERATORS: [(&str, Action); 8] = [
    ("checked_add", Action::Checked(Arithmetic::Add)),
    ("checked_subtract", Action::Checked(Arithmetic::Subtract)),
    ("checked_multiply", Action::Checked(Arithmetic::Multiply)),
    ("leading_zeros", Action::Count(BitCount::LeadingZeros)),
    ("trailing_zeros", Action::Count(BitCount::TrailingZeros)),
    ("first_one", Action::Count(BitCount::FirstOne)),
    ("ones", Action::Count(BitCount::Ones)),
    ("is_constant", Action::IsConstant),
];

/// What differs when a condition on the arguments holds.
struct Difference {
    condition: Condition,
    arguments: Vec<(usize, ArgumentModel)>,
    /// A model of which only the result is stated.
    result: Option<Model>,
}

impl Parser<'_> {
    pub(super) fn result_and_clauses(&mut self, model: &mut Model) -> Parsed<()> {
        if self.eat("->") {
            self.result(model)?;
        }
        let mut differences = Vec::new();
        while self.eat(";") {
            if !self.eat("if") {
                self.clause(model)?;
            } else if model.returns == Returns::Never {
                return self.fail("no case, as the function never returns");
            } else if self.eat_keyword("success") {
                let arguments = self.changed_arguments(model)?;
                model.contract_mut().on_success.extend(arguments);
            } else if self.eat_keyword("failure") {
                let arguments = self.changed_arguments(model)?;
                model.contract_mut().on_failure.extend(arguments);
            } else {
                differences.extend(self.if_portable(|parser| parser.difference(model))?);
            }
        }
        let alternatives: Vec<_> = differences.into_iter().map(|it| it.applied_to(model)).collect();
        if !alternatives.is_empty() {
            model.contract_mut().alternatives = alternatives;
        }
        Ok(())
    }

    /// The list of a case. The model's own effects come to cover it.
    fn changed_arguments(&mut self, model: &mut Model) -> Parsed<Vec<(usize, ArgumentModel)>> {
        let mut changed = Vec::new();
        self.expect("(")?;
        while changed.is_empty() || self.eat(",") {
            let (index, argument) = (self.parameter("a parameter's name")?, self.argument()?);
            if let Some(own) = model.arguments.get_mut(index) {
                own.cover(argument.possible_effects());
            }
            changed.push((index, argument));
        }
        self.expect(")").map(|()| changed)
    }

    fn difference(&mut self, model: &mut Model) -> Parsed<Difference> {
        let argument = self.parameter("`success`, `failure` or a parameter's name")?;
        let Some(&(_, relation)) = RELATIONS.iter().find(|it| self.eat(it.0)) else {
            return self.fail("`==`, `!=`, `<`, `>` or `&`");
        };
        let number = if self.eat("null") { 0 } else { self.number()? };
        let condition = Condition { argument, relation, number };
        let mut difference = Difference { condition, arguments: Vec::new(), result: None };
        if !matches!(self.peek(), "(" | "->") {
            return self.fail("`(` or `->`");
        }
        if self.peek() == "(" {
            difference.arguments = self.changed_arguments(model)?;
        }
        if self.eat("->") {
            self.result(difference.result.insert(Model::default()))?;
        }
        Ok(difference)
    }

    fn result(&mut self, model: &mut Model) -> Parsed<()> {
        model.returns = self.returns()?;
        if !self.eat("or") {
            return Ok(());
        }
        if self.eat("null") {
            model.may_be_null = true;
            return Ok(());
        }
        if self.eat("-") {
            self.expect("1")?;
            model.contract_mut().fails_with_minus_one = true;
        } else if self.eat("error") {
            match &mut model.returns {
                Returns::Range(Some(Amount::Constant(low @ 0)), _) => *low = -1,
                Returns::Range(..) => return self.fail("a range from 0 before `or error`"),
                Returns::Resource { family: Family::Descriptor, .. } => {}
                _ => model.may_be_null = true,
            }
        } else {
            return self.fail("`null`, `error` or `-1`");
        }
        model.contract_mut().errno = Errno::SetOnFailure;
        Ok(())
    }

    fn returns(&mut self) -> Parsed<Returns> {
        Ok(match () {
            () if self.eat("never") => Returns::Never,
            () if self.eat("nonnull") => Returns::NonNull,
            () if self.eat("within") => Returns::Within(self.parameters::<1>()?[0]),
            () if self.eat("new") => self.new_resource()?,
            () if self.eat_keyword("unknown") => Returns::Unknown,
            () if self.eat_keyword("errno") => Returns::Errno,
            () if self.eat_keyword("descriptor_of") => {
                Returns::DescriptorOf(self.parameters::<1>()?[0])
            }
            () if self.eat_keyword("borrowed") => {
                let owner = (self.peek() == "(").then(|| self.parameters::<1>()).transpose()?;
                Returns::Borrowed(owner.map(|[index]| index))
            }
            () => self.range()?,
        })
    }

    fn new_resource(&mut self) -> Parsed<Returns> {
        let (family, size) = self.in_parentheses(|parser| {
            Ok((parser.family()?, parser.eat(",").then(|| parser.amount()).transpose()?))
        })?;
        let contents = match () {
            () if self.eat("uninitialized") => Contents::Uninitialized,
            () if self.eat("zeroed") => Contents::Zeroed,
            () => Contents::Unknown,
        };
        Ok(Returns::Resource { family, size, contents })
    }

    fn range(&mut self) -> Parsed<Returns> {
        let low = self.amount()?;
        if self.eat("..") {
            let is_open = matches!(self.peek(), "" | ";") || self.is_at_keyword("or");
            return Ok(Returns::Range(Some(low), (!is_open).then(|| self.amount()).transpose()?));
        }
        Ok(match low {
            Amount::Argument(index) => Returns::Argument(index),
            _ => Returns::Range(Some(low), Some(low)),
        })
    }

    fn clause(&mut self, model: &mut Model) -> Parsed<()> {
        if self.eat("pure") {
            model.purity = Purity::ReadsArguments;
        } else if self.eat("reads_globals") {
            model.purity = Purity::ReadsGlobals;
        } else if self.eat("writes_globals") {
            model.writes_globals = true;
        } else if self.eat("keeps_errno") {
            model.contract_mut().errno = Errno::Kept;
        } else if self.eat("success") {
            model.contract_mut().success = Some(self.in_parentheses(Self::constant_range)?);
        } else if let Some(flow) = self.data_flow(model)? {
            model.contract_mut().flows.push(flow);
        } else {
            model.action = Some(self.action()?);
        }
        Ok(())
    }

    fn action(&mut self) -> Parsed<Action> {
        Ok(match () {
            () if self.eat("copy") => {
                let [to, from, size] = self.parameters()?;
                Action::Copy { to, from, size }
            }
            () if self.eat("fill") => {
                let [to, byte, size] = self.parameters()?;
                Action::Fill { to, byte: Some(byte), size }
            }
            () if self.eat("clear") => {
                let [to, size] = self.parameters()?;
                Action::Fill { to, byte: None, size }
            }
            () if self.eat("reallocate") => Action::Reallocate(self.parameters::<1>()?[0]),
            () if self.eat("closes_all") => Action::CloseAll(self.in_parentheses(Self::family)?),
            () if let Some(&(_, action)) = OPERATORS.iter().find(|it| self.eat(it.0)) => action,
            () => return self.fail("a clause, such as `if`, `pure`, `writes_globals` or `copy`"),
        })
    }

    fn data_flow(&mut self, model: &Model) -> Parsed<Option<DataFlow>> {
        let one = |parser: &mut Self| parser.in_parentheses(|parser| parser.place(model));
        let two = |parser: &mut Self| {
            parser.in_parentheses(|parser| {
                let from = parser.place(model)?;
                parser.expect(",")?;
                Ok((from, parser.place(model)?))
            })
        };
        Ok(Some(match () {
            () if self.eat("source") => DataFlow::Source(one(self)?),
            () if self.eat("command") => DataFlow::Command(one(self)?),
            () if self.eat("flow") => two(self).map(|(from, to)| DataFlow::Flow(from, to))?,
            () if self.eat("replace") => two(self).map(|(from, to)| DataFlow::Replace(from, to))?,
            () => return Ok(None),
        }))
    }

    fn place(&mut self, model: &Model) -> Parsed<Place> {
        if self.eat("...") {
            return Ok(Place::From(model.arguments.len()));
        } else if self.eat_keyword("result") {
            return Ok(Place::Result);
        }
        let index = self.parameter("a parameter's name, `...` or `result`")?;
        // A format stands for all that it prints.
        let is_format =
            model.argument(index).is_some_and(|it| it.roles.contains(&Role::PrintFormat));
        Ok(if is_format { Place::From(index) } else { Place::Argument(index) })
    }
}

impl Difference {
    fn applied_to(self, model: &Model) -> (Condition, Model) {
        let mut changed = model.clone();
        for (index, argument) in self.arguments {
            let contract = changed.contract_mut();
            contract.on_success.retain(|it| it.0 != index);
            contract.on_failure.retain(|it| it.0 != index);
            if let Some(own) = changed.arguments.get_mut(index) {
                *own = argument;
            }
        }
        if let Some(result) = self.result {
            (changed.returns, changed.may_be_null) = (result.returns, result.may_be_null);
            let (contract, stated) = (changed.contract_mut(), result.contract());
            (contract.fails_with_minus_one, contract.errno) =
                (stated.fails_with_minus_one, stated.errno);
        }
        (self.condition, changed)
    }
}
