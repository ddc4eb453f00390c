//! What functions do with untrusted data.

use cvet_engine::models::library_name;
use cvet_ir::Function;
use rustc_hash::FxHashMap;

/// Arguments count from zero.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Result,
    Argument(usize),
    /// This argument and all after it.
    From(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Danger {
    Command,
    Format,
    AllocationSize,
    /// A string that is copied to the first argument without a limit.
    UnboundedCopy,
    Declared,
}

#[derive(Clone, Copy)]
pub(super) enum Rule {
    Source(Place),
    /// The second place becomes untrusted if the first is.
    Flow(Place, Place),
    /// As `Flow`, but the second place also becomes trusted if the first is.
    Replace(Place, Place),
    Filter(Place),
    Sink(Place, Danger),
}

const LIBRARY: &[(Rule, &str)] = {
    use Danger::*;
    use Place::*;
    use Rule::*;
    &[
        (
            Source(Result),
            "getenv secure_getenv getchar getc fgetc getc_unlocked getchar_unlocked getw readline getpass",
        ),
        (Source(Argument(0)), "fgets gets fread fread_unlocked getline getdelim"),
        (Source(Argument(1)), "read pread recv recvfrom readlink"),
        (Source(From(1)), "scanf"),
        (Source(From(2)), "fscanf"),
        (
            Flow(Argument(0), Result),
            "atoi atol atoll strtol strtoll strtoul strtoull strtoimax strtoumax abs labs",
        ),
        (
            Flow(Argument(0), Result),
            "strdup strndup strchr strrchr strstr strpbrk strtok strtok_r basename dirname",
        ),
        (Flow(Argument(0), Result), "ntohl ntohs htonl htons tolower toupper"),
        (Flow(Argument(0), Result), "__builtin_bswap16 __builtin_bswap32 __builtin_bswap64"),
        (Flow(Argument(0), From(2)), "sscanf"),
        (Replace(Argument(1), Argument(0)), "strcpy stpcpy strncpy strlcpy"),
        (Flow(Argument(1), Argument(0)), "strcat strncat strlcat memcpy memmove"),
        (Replace(From(1), Argument(0)), "sprintf"),
        (Replace(From(2), Argument(0)), "snprintf"),
        (Flow(From(1), Argument(0)), "asprintf"),
        (
            Sink(Argument(0), Command),
            "system popen execl execle execlp execv execve execvp execvpe dlopen",
        ),
        (Sink(Argument(0), Format), "printf vprintf"),
        (Sink(Argument(1), Format), "fprintf vfprintf dprintf sprintf vsprintf asprintf syslog"),
        (Sink(Argument(2), Format), "snprintf vsnprintf"),
        (Sink(From(0), AllocationSize), "malloc calloc alloca valloc"),
        (Sink(From(1), AllocationSize), "realloc reallocarray aligned_alloc"),
        (Sink(Argument(1), UnboundedCopy), "strcpy stpcpy strcat"),
    ]
};

pub(super) struct Rules {
    library: FxHashMap<&'static str, Vec<Rule>>,
    declared: FxHashMap<String, Vec<Rule>>,
}

impl Rules {
    pub(super) fn new(
        sources: &[impl AsRef<str>],
        sinks: &[impl AsRef<str>],
        filters: &[impl AsRef<str>],
    ) -> Result<Self, String> {
        let mut rules = Rules { library: FxHashMap::default(), declared: FxHashMap::default() };
        for &(rule, names) in LIBRARY {
            names.split(' ').for_each(|name| rules.library.entry(name).or_default().push(rule));
        }
        rules.declare(sources, Place::Result, Rule::Source)?;
        rules.declare(sinks, Place::From(0), |place| Rule::Sink(place, Danger::Declared))?;
        rules.declare(filters, Place::Result, Rule::Filter)?;
        Ok(rules)
    }

    fn declare(
        &mut self,
        entries: &[impl AsRef<str>],
        default: Place,
        rule: fn(Place) -> Rule,
    ) -> Result<(), String> {
        for entry in entries.iter().map(AsRef::as_ref) {
            let (name, place) =
                match entry.rsplit_once(':').filter(|(name, _)| !name.ends_with(':')) {
                    None => (entry, default),
                    Some((name, number)) => match number.parse::<usize>() {
                        Ok(number @ 1..) => (name, Place::Argument(number - 1)),
                        _ => {
                            return Err(format!(
                                "'{entry}' should be a function's name, or 'name:N' with N from 1"
                            ));
                        }
                    },
                };
            let inherited = self.library.get(name).cloned().unwrap_or_default();
            self.declared.entry(name.to_owned()).or_insert(inherited).push(rule(place));
        }
        Ok(())
    }

    pub(super) fn of(&self, function: &Function) -> &[Rule] {
        let built_in = || self.library.get(library_name(function)?);
        self.declared.get(&*function.qualified_name).or_else(built_in).map_or(&[], Vec::as_slice)
    }
}
