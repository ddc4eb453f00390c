use super::make_unique::{for_owner, options};
use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a `new` that goes straight into a `std::shared_ptr`, where `std::make_shared` allocates only once.

```cpp
auto shape = std::shared_ptr<Circle>(new Circle(radius));
shape.reset(new Circle(2));
```

There is no fix where an argument would not survive forwarding.
";

pub(crate) const LINT: Builtin = Builtin {
    applies_to: |language| language.at_least(Standard::Cxx11),
    options: &options("std::make_shared"),
    ..Builtin::new("modernize-make-shared", PAGE, || for_owner("::std::shared_ptr"))
};
