use crate::checks::prelude::*;

const PAGE: &str = "\
Finds a signal handler that calls a function which is not safe to call there.

It follows the calls within the translation unit, from each handler that is given to `signal`. It
does not run from C++17 on, which has other rules.

```c
void on_interrupt(int number) { printf(\"%d\", number); }
signal(SIGINT, on_interrupt);
```
";

pub(crate) const LINT: Builtin = Builtin {
    severity: Severity::Medium,
    options: &[LintOption::new(
        "AsyncSafeFunctionSet",
        Form::Text,
        "POSIX",
        "`POSIX`, or `minimal` for only those of standard C.",
    )],
    ..Builtin::new("bugprone-signal-handler", PAGE, || {
        for_matches(library_call(&["signal"]), check)
    })
};

fn check(tree: &Tree, found: &Match, context: &mut LintContext) -> Option<()> {
    let id = found.root().expr()?;
    if tree.ast.language.at_least(Standard::Cxx17) {
        return None;
    }
    let given = argument(tree, id, 1)?;
    let handler = tree
        .named(unary(tree, given, UnaryOperator::AddressOf).unwrap_or(given))
        .filter(|&it| tree.ast.function(it).is_some())?;
    let is_minimal = context.options.text("AsyncSafeFunctionSet") == "minimal";
    let is_safe = |name: &str| {
        MINIMAL.contains(&name) || !is_minimal && POSIX.split_whitespace().any(|it| it == name)
    };
    let (mut reached, mut next) = (vec![handler], 0);
    while let Some(&function) = reached.get(next) {
        next += 1;
        let Some(definition) = tree.ast.function_definition(function) else { continue };
        for (call, callee) in
            tree.expressions(definition).filter_map(|it| Some((it, tree.ast.direct_callee(it)?)))
        {
            let name = tree.decl_name(callee);
            let is_system = tree.is_in_system_header(callee.into());
            if !is_system && tree.ast.function_definition(callee).is_some() {
                reached.extend((!reached.contains(&callee)).then_some(callee));
            } else if !(has_flag(tree, callee, FunctionFlags::BUILTIN)
                || is_system && is_safe(&name))
            {
                context
                    .report(call, format!("'{name}' may not be safe to call from a signal handler"))
                    .note(given, "the handler is installed here");
            }
        }
    }
    Some(())
}

const MINIMAL: [&str; 4] = ["abort", "_Exit", "quick_exit", "signal"];

/// Those of signal-safety(7), and what `errno` calls.
const POSIX: &str = "__errno_location _exit accept access aio_error aio_return aio_suspend alarm bind
    cfgetispeed cfgetospeed cfsetispeed cfsetospeed chdir chmod chown clock_gettime close connect
    creat dup dup2 execl execle execv execve faccessat fchdir fchmod fchmodat fchown fchownat fcntl
    fdatasync fexecve ffs fork fstat fstatat fsync ftruncate futimens getegid geteuid getgid
    getgroups getpeername getpgrp getpid getppid getsockname getsockopt getuid htonl htons kill link
    linkat listen longjmp lseek lstat memccpy memchr memcmp memcpy memmove memset mkdir mkdirat
    mkfifo mkfifoat mknod mknodat ntohl ntohs open openat pause pipe poll posix_trace_event pselect
    pthread_kill pthread_self pthread_sigmask raise read readlink readlinkat recv recvfrom recvmsg
    rename renameat rmdir select sem_post send sendmsg sendto setgid setpgid setsid setsockopt setuid
    shutdown sigaction sigaddset sigdelset sigemptyset sigfillset sigismember siglongjmp sigpause
    sigpending sigprocmask sigqueue sigset sigsuspend sleep sockatmark socket socketpair stat stpcpy
    stpncpy strcat strchr strcmp strcpy strcspn strlen strncat strncmp strncpy strnlen strpbrk
    strrchr strspn strstr strtok_r symlink symlinkat tcdrain tcflow tcflush tcgetattr tcgetpgrp
    tcsendbreak tcsetattr tcsetpgrp time timer_getoverrun timer_gettime timer_settime times umask
    uname unlink unlinkat utime utimensat utimes wait waitpid wcpcpy wcpncpy wcscat wcschr wcscmp
    wcscpy wcscspn wcslen wcsncat wcsncmp wcsncpy wcsnlen wcspbrk wcsrchr wcsspn wcsstr wcstok
    wmemchr wmemcmp wmemcpy wmemmove wmemset write";
