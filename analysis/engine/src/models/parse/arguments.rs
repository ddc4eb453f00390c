//! The effects that follow a parameter's name.

use super::{Parsed, Parser};
use crate::models::{ArgumentModel, Effects, Family, Owner, ResourceUse, Role};

const STRING: Effects = Effects::NONNULL.union(Effects::READS).union(Effects::STRING);

/// The words that take nothing in parentheses.
const PLAIN_WORDS: &[(&str, Effects, Option<Role>)] = &[
    ("string", STRING, None),
    ("printf", STRING, Some(Role::PrintFormat)),
    ("scanf", STRING, Some(Role::ScanFormat)),
    ("nonnull", Effects::NONNULL, None),
    ("keep", Effects::KEEPS.union(Effects::KEEPS_CONTENTS), None),
    ("keep_contents", Effects::KEEPS_CONTENTS, None),
    ("write_deeply", Effects::WRITES_DEEPLY, None),
    ("change", Effects::ANYTHING.difference(Effects::KEEPS), None),
    ("any", Effects::ANYTHING, None),
    ("null", Effects::empty(), Some(Role::Nulled)),
    ("adopt", Effects::empty(), Some(Role::Adopted)),
    ("reopen", Effects::empty(), Some(Role::Reopened)),
    ("share", Effects::empty(), Some(Role::Shared)),
];

impl Parser<'_> {
    pub(super) fn argument(&mut self) -> Parsed<ArgumentModel> {
        let mut argument = ArgumentModel::default();
        let mut is_optional = false;
        if !self.eat(":") {
            return Ok(argument);
        }
        while !matches!(self.peek(), "," | ")") {
            if self.eat("optional") {
                is_optional = true;
            } else if let Some(&(_, effects, role)) = PLAIN_WORDS.iter().find(|it| self.eat(it.0)) {
                argument.effects |= effects;
                argument.roles.extend(role);
            } else if !(self.access(&mut argument)?
                || self.resource_effect(&mut argument)?
                || self.role(&mut argument)?)
            {
                return self.fail("an effect, such as `read`, `write`, `keep` or `release`");
            }
        }
        if argument.resource == Some(ResourceUse::Uses(Family::Descriptor)) && !is_optional {
            argument.valid.get_or_insert((0, i64::MAX));
        }
        if is_optional {
            argument.effects.remove(Effects::NONNULL);
        }
        argument.cover(argument.roles.iter().map(Role::possible_effects).collect());
        Ok(argument)
    }

    fn access(&mut self, argument: &mut ArgumentModel) -> Parsed<bool> {
        argument.effects |= match () {
            () if self.eat("read") => Effects::NONNULL | Effects::READS,
            () if self.eat("write") => Effects::NONNULL | Effects::WRITES,
            () => return Ok(false),
        };
        if self.eat("(") {
            argument.size = self.if_portable(Self::amount)?;
            argument.roles.extend(self.eat("items").then_some(Role::CountsItems));
            self.expect(")")?;
        }
        Ok(true)
    }

    fn resource_effect(&mut self, argument: &mut ArgumentModel) -> Parsed<bool> {
        let (make, effects): (fn(Family) -> ResourceUse, _) = match () {
            () if self.eat("use") => (ResourceUse::Uses, Effects::empty()),
            () if self.eat("release") => (ResourceUse::Releases, Effects::empty()),
            () if self.eat("receive") => (ResourceUse::Receives, Effects::NONNULL),
            () if self.eat("renew") => (ResourceUse::Renews, Effects::NONNULL | Effects::ANYTHING),
            () => return Ok(false),
        };
        argument.effects |= effects;
        self.expect("(")?;
        let resource = make(self.family()?);
        let takes_amount = matches!(resource, ResourceUse::Releases(_) | ResourceUse::Receives(_));
        let amount = (takes_amount && self.eat(",")).then(|| self.amount()).transpose()?;
        self.expect(")")?;
        match (resource, amount) {
            _ if self.eat("at") => {
                let index = self.in_parentheses(|parser| match u8::try_from(parser.number()?) {
                    Ok(index) => Ok(index),
                    Err(_) => parser.fail("an index below 256 before it"),
                })?;
                argument.roles.push(Role::Embeds(resource, index));
            }
            (ResourceUse::Releases(family), Some(size)) => {
                argument.roles.push(Role::ReleasesBytes(family, size));
            }
            _ => {
                argument.resource = Some(resource);
                argument.roles.extend(amount.map(Role::ReceivesAmount));
            }
        }
        Ok(true)
    }

    fn role(&mut self, argument: &mut ArgumentModel) -> Parsed<bool> {
        if self.eat("in") {
            argument.valid = Some(self.in_parentheses(Self::constant_range)?);
            return Ok(true);
        }
        argument.roles.push(match () {
            () if self.eat("except") => {
                let (low, high) = self.in_parentheses(Self::constant_range)?;
                Role::Excludes(low, high)
            }
            () if self.eat("point") => Role::PointsInto(self.parameters::<1>()?[0]),
            () if self.eat("attach") => Role::AttachedTo(self.owner()?),
            () if self.eat("deliver") => Role::Delivers(self.in_parentheses(Self::family)?),
            () if self.eat("unref") => Role::Unreferences(self.in_parentheses(Self::family)?),
            () => return Ok(false),
        });
        Ok(true)
    }

    fn owner(&mut self) -> Parsed<Owner> {
        if self.peek() != "(" {
            return Ok(Owner::Function);
        }
        self.in_parentheses(|parser| match parser.eat_keyword("result") {
            true => Ok(Owner::Result),
            false => parser.parameter("a parameter's name or `result`").map(Owner::Argument),
        })
    }
}
