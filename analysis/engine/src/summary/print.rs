//! Summaries as text.

use std::fmt::{self, Display, Formatter};

use super::{Case, Condition, Content, Contents, Expr, Parameters, Summary};

/// Beyond this, a bound of a set stands for none.
const FAR: i128 = i32::MAX as i128;

impl Display for Expr {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Undefined => write!(out, "uninitialized"),
            Self::Integer(number) => write!(out, "{number}"),
            Self::Parameter(index) => write!(out, "arg{index}"),
            Self::Global(name, _) if name.is_empty() => write!(out, "a literal"),
            Self::Global(name, _) => write!(out, "&{name}"),
            Self::Load { object, offset, .. } => write!(out, "{object}[{offset}]"),
            Self::Symbol(index) => write!(out, "${index}"),
            Self::Address(base, offset) => write!(out, "({base} + {offset})"),
            Self::Binary { operator, left, right, .. } => {
                write!(out, "({left} {} {right})", operator.spelling())
            }
            Self::Convert(value, _) => value.fmt(out),
        }
    }
}

fn conditions(all: &[Condition]) -> String {
    let condition = |(value, set): &Condition| {
        let bound =
            |number: i128| if number.abs() >= FAR { String::new() } else { number.to_string() };
        let parts = set.intervals().iter().map(|&(low, high)| match low == high {
            true => low.to_string(),
            false => format!("{}..{}", bound(low), bound(high)),
        });
        let parts = parts.collect::<Vec<_>>().join(", ");
        (parts != ".." && parts != "0..").then(|| format!("{value} in {{{parts}}}"))
    };
    let all: Vec<_> = all.iter().filter_map(condition).collect();
    if all.is_empty() { String::new() } else { format!(" if {}", all.join(" and ")) }
}

impl Display for Content {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scalar(value, _) => value.fmt(out),
            Self::Bytes(byte) => write!(out, "bytes of {byte}"),
            Self::Copy(object, _) => write!(out, "a copy from {object}"),
            Self::Uninitialized => write!(out, "uninitialized"),
            Self::Unknown => write!(out, "unknown"),
        }
    }
}

fn contents(lines: &mut Vec<String>, object: &Expr, contents: &Contents) {
    lines.extend(contents.filling.iter().map(|filling| format!("{object}[..] = {filling}")));
    lines.extend(
        contents
            .cells
            .iter()
            .map(|cell| format!("{object}[{}] = {}", cell.bits.0 / 8, cell.content)),
    );
}

impl Case {
    fn lines(&self, parameter_count: u32) -> Vec<String> {
        let (post, mut lines) = (&self.post, Vec::new());
        for (index, symbol) in (0..).zip(&post.symbols) {
            let name = Expr::Symbol(index);
            let kind = match symbol.resource {
                Some((family, status)) => format!("{family:?}, {status:?}"),
                None => format!("{:?}", symbol.provenance),
            };
            let range = conditions(&[(name.clone(), symbol.range.clone())]).replacen(" if", ",", 1);
            lines.push(format!("{name} is new ({}){range}", kind.to_lowercase()));
            symbol.object.iter().for_each(|object| contents(&mut lines, &name, &object.contents));
        }
        post.writes.iter().for_each(|(object, written)| contents(&mut lines, object, written));
        lines.extend(post.releases.iter().map(|release| format!("releases {}", release.handle)));
        lines.extend(
            post.effects.iter().map(|it| format!("tells {} about {}", it.checker, it.subject)),
        );
        let mut list = |verb: &str, set: Parameters| {
            let members = (0..parameter_count).filter(|&index| set.contains(index));
            lines.extend(members.map(|index| format!("may {verb} arg{index}")));
        };
        list("keep", post.havoc.keeps);
        list("keep the contents of", post.havoc.keeps_contents);
        list("write through the pointers in", post.havoc.writes_deeply);
        lines.extend(post.havoc.writes_globals.then(|| "may write globals".to_owned()));
        lines.extend(
            post.havoc.is_framed.then(|| "may write whatever its body can reach".to_owned()),
        );
        lines
    }
}

impl Display for Summary {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for requirement in &self.requirements {
            let usage = format!("{:?}", requirement.usage).to_lowercase();
            let doubt = if requirement.hidden_guard.is_some() { ", perhaps" } else { "" };
            writeln!(
                out,
                "  {usage} {}{}{doubt}",
                requirement.value,
                conditions(&requirement.conditions)
            )?;
        }
        let Some(all) = &self.returns else { return writeln!(out, "  does not return") };
        let cases =
            if all.refinements.is_empty() { std::slice::from_ref(all) } else { &all.refinements };
        for case in cases {
            let result =
                case.post.result.as_ref().map(|it| format!(" {}", it.0)).unwrap_or_default();
            let cause = if case.is_failure { ", as after a failure" } else { "" };
            writeln!(out, "  returns{result}{}{cause}", conditions(&case.pre))?;
            let lines = case.lines(self.parameters.len() as u32);
            lines.iter().try_for_each(|line| writeln!(out, "    {line}"))?;
        }
        Ok(())
    }
}
