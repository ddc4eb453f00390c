//! Follows untrusted data from its sources to the places where it must not arrive unchecked.

mod flow;
mod rules;
mod sinks;

use cvet_engine::{CallEvent, Checker, Context, Events};
use cvet_ir::Instruction;
use cvet_reports::Severity;
use rules::Rules;

use crate::{CheckerInfo, CheckerOption, Implementation, Profile};

pub(crate) const GENERIC_TAINT: CheckerInfo = CheckerInfo {
    name: "optin.taint.GenericTaint",
    summary: "Finds untrusted data in commands and format strings.",
    description: "Data is untrusted if it comes from standard input, a file, the network, the \
        environment or the arguments of `main`. It stays so through arithmetic, copies, string \
        functions and conversions, as the models of the libraries say. The options name more functions, as `name:N` for the Nth \
        argument (from 1) or `name` for the result, and apply to all the taint checkers.",
    bad: "#include <stdio.h>\n#include <stdlib.h>\nvoid edit(void) {\n  char command[256];\n  snprintf(command, sizeof command, \"vi %s\", getenv(\"FILE\"));\n  system(command);\n}\n",
    good: "#include <stdlib.h>\n#include <unistd.h>\nvoid edit(void) {\n  execl(\"/usr/bin/vi\", \"vi\", \"--\", getenv(\"FILE\"), (char *)0);\n}\n",
    severity: Severity::High,
    cwe: Some(20),
    profile: Profile::Security,
    implementation: Implementation::Path(|options| {
        let rules =
            Rules::new(&options.list("sources"), &options.list("sinks"), &options.list("filters"))?;
        Ok(Box::new(Taint(rules)))
    }),
    options: &[
        CheckerOption {
            name: "sources",
            default: "",
            description: "Functions that return untrusted data, or store it through an argument.",
        },
        CheckerOption {
            name: "sinks",
            default: "",
            description: "Arguments that must not be untrusted; a bare name means all.",
        },
        CheckerOption {
            name: "filters",
            default: "",
            description: "Functions after which an argument, or the result, is trusted.",
        },
    ],
    ..CheckerInfo::BASE
};

const SHARED: CheckerInfo = CheckerInfo {
    severity: Severity::High,
    profile: Profile::Security,
    implementation: Implementation::Shared,
    dependencies: &[GENERIC_TAINT.name],
    ..CheckerInfo::BASE
};

pub(crate) const TAINTED_ALLOCATION: CheckerInfo = CheckerInfo {
    name: "optin.taint.TaintedAlloc",
    summary: "Finds untrusted sizes of allocations.",
    description: "Whoever supplies the data can exhaust the memory, or make a computed size wrap \
        around. A size is accepted once the path has given it an upper limit.",
    bad: "#include <stdio.h>\n#include <stdlib.h>\nvoid *load(void) {\n  size_t size;\n  if (scanf(\"%zu\", &size) != 1)\n    return NULL;\n  return malloc(size);\n}\n",
    good: "#include <stdio.h>\n#include <stdlib.h>\nvoid *load(void) {\n  size_t size;\n  if (scanf(\"%zu\", &size) != 1 || size > 4096)\n    return NULL;\n  return malloc(size);\n}\n",
    cwe: Some(789),
    ..SHARED
};

pub(crate) const TAINTED_DIVISOR: CheckerInfo = CheckerInfo {
    name: "optin.taint.TaintedDiv",
    summary: "Finds untrusted divisors that may be zero.",
    description: "Whoever supplies the data can stop the program.",
    bad: "#include <stdlib.h>\nint main(int argc, char **argv) {\n  return argc > 1 ? 100 / atoi(argv[1]) : 0;\n}\n",
    good: "#include <stdlib.h>\nint main(int argc, char **argv) {\n  int parts = argc > 1 ? atoi(argv[1]) : 0;\n  return parts ? 100 / parts : 0;\n}\n",
    cwe: Some(369),
    ..SHARED
};

pub(crate) const TAINTED_INDEX: CheckerInfo = CheckerInfo {
    name: "optin.taint.TaintedIndex",
    summary: "Finds untrusted indexes, lengths and strings that may overrun a buffer.",
    description: "Unlike `security.ArrayBound`, it reports an access unless the path proves it to be \
        inside the object, since whoever supplies the data chooses the value.",
    bad: "#include <stdio.h>\nint counts[10];\nvoid tally(void) {\n  int digit;\n  if (scanf(\"%d\", &digit) == 1 && digit < 10)\n    counts[digit]++;\n}\n",
    good: "#include <stdio.h>\nint counts[10];\nvoid tally(void) {\n  int digit;\n  if (scanf(\"%d\", &digit) == 1 && digit >= 0 && digit < 10)\n    counts[digit]++;\n}\n",
    cwe: Some(129),
    ..SHARED
};

struct Taint(Rules);

impl Checker for Taint {
    fn events(&self) -> Events {
        Events::BEGIN_FUNCTION | Events::INSTRUCTION | Events::ACCESS | Events::CALL
    }

    fn begin_function(&self, cx: &mut Context) {
        flow::taint_program_arguments(cx);
    }

    fn instruction(&self, cx: &mut Context, instruction: &Instruction) {
        flow::follow_instruction(cx, &instruction.operation);
        sinks::check_instruction(cx, &instruction.operation);
    }

    fn access(&self, cx: &mut Context, access: &cvet_engine::MemoryAccess) {
        sinks::check_access(cx, access);
    }

    fn before_call(&self, cx: &mut Context, call: &CallEvent) {
        for rule in self.0.of(call) {
            sinks::check_call(cx, call, rule);
        }
    }

    fn after_call(&self, cx: &mut Context, call: &CallEvent) {
        for rule in self.0.of(call) {
            flow::follow_call(cx, call, rule);
        }
    }
}
