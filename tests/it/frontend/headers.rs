//! The machine's own headers, in strict mode.

use crate::support::Project;

fn accepts_each(headers: &str, extension: &str, flags: &str) {
    let project = Project::new(&[]);
    let mut files = String::new();
    for (index, header) in headers.split_whitespace().enumerate() {
        let name = format!("{index}.{extension}");
        project.write(&name, format!("#include <{header}>\n"));
        files = format!("{files} {name}");
    }
    project.run(&format!("parse {files} -- {flags}")).exits_with(0);
}

#[test]
fn the_cxx_library_is_understood_in_every_standard() {
    for version in [98, 11, 14, 17, 20, 23] {
        accepts_each("bits/stdc++.h cmath map", "cpp", &format!("-std=c++{version}"));
    }
}

#[test]
fn the_c_library_is_understood() {
    let headers = "assert.h complex.h ctype.h dirent.h elf.h fcntl.h inttypes.h link.h math.h \
        netdb.h netinet/ip.h pthread.h regex.h setjmp.h signal.h stdio.h stdlib.h string.h \
        sys/epoll.h sys/socket.h sys/wait.h tgmath.h time.h unistd.h wchar.h";
    accepts_each(headers, "c", "-std=c99");
    accepts_each(headers, "c", "-std=gnu2x -D_GNU_SOURCE -O2 -D_FORTIFY_SOURCE=2");
}

#[test]
fn the_preprocessor_gives_the_tokens_of_gcc() {
    let project = Project::new(&[(
        "a.c",
        "#define _GNU_SOURCE\n#include <assert.h>\n#include <tgmath.h>\n#include <sys/queue.h>\n\
         #define LOG(format, ...) note(#format __VA_OPT__(,) __VA_ARGS__)\n\
         TAILQ_HEAD(list, node); void f(float x) { assert(sqrt(x) > 'a'); LOG(a \"b\"); LOG(c, 1); }\n",
    )]);
    let (own, gcc) = (project.run("preprocess a.c"), project.shell("gcc -E -P a.c"));
    let solid = |text: &str| text.split_whitespace().collect::<String>();
    assert!(solid(&own.exits_with(0).stdout) == solid(&gcc.exits_with(0).stdout));
}
