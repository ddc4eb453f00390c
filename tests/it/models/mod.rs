//! Keeps the tables of library functions honest, against the real headers and the real libraries.

mod behaviour;
mod declared;
mod prototypes;

use crate::support::Project;

/// Every header that declares a function of the tables.
const HEADERS: &str = "alloca.h arpa/inet.h ctype.h dirent.h dlfcn.h err.h errno.h error.h \
    execinfo.h fcntl.h fnmatch.h fts.h getopt.h glob.h grp.h iconv.h ifaddrs.h inttypes.h langinfo.h \
    locale.h malloc.h mntent.h net/if.h netdb.h poll.h pthread.h pty.h pwd.h regex.h sched.h \
    search.h semaphore.h setjmp.h spawn.h stddef.h stdio.h stdlib.h string.h libgen.h strings.h \
    sys/epoll.h sys/eventfd.h sys/fanotify.h sys/file.h sys/inotify.h sys/ioctl.h sys/mman.h \
    sys/random.h sys/select.h sys/sendfile.h sys/signalfd.h sys/socket.h sys/stat.h sys/statvfs.h \
    sys/time.h sys/timerfd.h sys/uio.h sys/vfs.h sys/wait.h sys/xattr.h syslog.h termios.h \
    threads.h time.h uchar.h unistd.h wchar.h wordexp.h \
    curl/curl.h glib.h openssl/err.h openssl/pem.h openssl/rand.h openssl/ssl.h sqlite3.h zlib.h";

fn includes() -> String {
    let lines = HEADERS.split_whitespace().map(|header| format!("#include <{header}>\n"));
    format!("#define _GNU_SOURCE\n{}", lines.collect::<String>())
}

/// What `pkg-config` says for `--cflags` or `--libs`.
fn library_flags(kind: &str) -> String {
    let script = format!("pkg-config {kind} glib-2.0 libcurl openssl sqlite3 zlib");
    Project::new(&[]).shell(&script).exits_with(0).stdout.trim().to_owned()
}

#[test]
fn programs_that_use_other_libraries_get_the_reports_that_they_expect() {
    let path = format!("{}/corpus/models", env!("CARGO_MANIFEST_DIR"));
    let (path, flags) = (shlex::try_quote(&path).unwrap(), library_flags("--cflags"));
    for extra in ["", "-O2 -D_FORTIFY_SOURCE=2"] {
        Project::new(&[]).run(&format!("verify {path} -- {flags} {extra}")).exits_with(0);
    }
}

#[test]
fn fortified_headers_and_large_files_change_no_report() {
    let path = format!("{}/corpus/checkers/libraries", env!("CARGO_MANIFEST_DIR"));
    let (path, flags) =
        (shlex::try_quote(&path).unwrap(), "-O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64");
    Project::new(&[]).run(&format!("verify {path} -- {flags}")).exits_with(0);
}

#[test]
fn a_function_of_the_program_does_not_get_the_model_of_its_namesake() {
    let text = "void error(int line, int column, const char *format, ...);
char *poll(char *queue, int timeout, int flags);
int report(void) { int *none = 0; char queue[1]; error(1, 1, \"odd\"); poll(queue, 9, 0); return *none; }";
    let project = Project::new(&[("a.c", text)]);
    project.run("check --format gcc a.c").expect(1, &["a.c:3 core.NullDereference"]);
}
