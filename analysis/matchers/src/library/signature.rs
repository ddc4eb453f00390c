//! How the arguments of a matcher in text reach the parameters of its function.

use crate::{Matcher, Traversal};

pub(crate) struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub parameters: &'static [&'static str],
    /// `None` if the arguments do not fit.
    pub build: fn(&mut Arguments) -> Option<Matcher>,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Matcher(Matcher),
    Text(String),
    /// `true` and `false` are 1 and 0.
    Number(f64),
}

pub(crate) struct Arguments<'a> {
    pub rest: &'a [Value],
    /// All arguments of one kind, for a function that takes any number of them.
    pub matchers: &'a [Matcher],
    pub texts: &'a [&'a str],
}

impl<'a> Arguments<'a> {
    pub fn take<T: Parameter<'a>>(&mut self) -> Option<T> {
        T::take(self)
    }

    fn next(&mut self) -> Option<&'a Value> {
        self.rest.split_off_first()
    }

    fn all<T>(&mut self, of_one_kind: &'a [T]) -> Option<&'a [T]> {
        (std::mem::take(&mut self.rest).len() == of_one_kind.len()).then_some(of_one_kind)
    }
}

pub(crate) trait Parameter<'a>: Sized {
    const NAME: &'static str;
    fn take(arguments: &mut Arguments<'a>) -> Option<Self>;
}

impl Parameter<'_> for Matcher {
    const NAME: &'static str = "matcher";
    fn take(arguments: &mut Arguments) -> Option<Self> {
        if let Value::Matcher(matcher) = arguments.next()? { Some(matcher.clone()) } else { None }
    }
}

impl<'a> Parameter<'a> for &'a [Matcher] {
    const NAME: &'static str = "matcher...";
    fn take(arguments: &mut Arguments<'a>) -> Option<Self> {
        arguments.all(arguments.matchers)
    }
}

impl<'a> Parameter<'a> for &'a str {
    const NAME: &'static str = "string";
    fn take(arguments: &mut Arguments<'a>) -> Option<Self> {
        if let Value::Text(text) = arguments.next()? { Some(text) } else { None }
    }
}

impl<'a> Parameter<'a> for &'a [&'a str] {
    const NAME: &'static str = "string...";
    fn take(arguments: &mut Arguments<'a>) -> Option<Self> {
        arguments.all(arguments.texts).filter(|texts| !texts.is_empty())
    }
}

impl Parameter<'_> for f64 {
    const NAME: &'static str = "number";
    fn take(arguments: &mut Arguments) -> Option<Self> {
        if let Value::Number(number) = arguments.next()? { Some(*number) } else { None }
    }
}

impl Parameter<'_> for usize {
    const NAME: &'static str = "count";
    fn take(arguments: &mut Arguments) -> Option<Self> {
        let number = f64::take(arguments)?;
        (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
    }
}

impl Parameter<'_> for Traversal {
    const NAME: &'static str = "\"TK_AsIs\" or \"TK_IgnoreUnlessSpelledInSource\"";
    fn take(arguments: &mut Arguments) -> Option<Self> {
        Traversal::from_name(arguments.take()?)
    }
}
