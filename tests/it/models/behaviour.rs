//! Runs the real functions, and requires that the engine expects what they do.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::{includes, library_flags};
use crate::support::Project;

/// What the probes may use. `file` is open on the file "data", which holds one line.
const SETTING: &str = "extern int file; extern FILE *stream; extern char room[4096];\n";

/// Expressions whose value the engine must hold possible, after success and after failure.
const RESULTS: &str = r#"read(file, room, 3)
read(file, room, 0)
read(999, room, 1)
pread(file, room, 99, 0)
write(file, "", 0)
write(999, "a", 1)
lseek(file, 0, SEEK_END)
lseek(file, -9, SEEK_SET)
close(999)
dup2(999, 998)
open("missing", O_RDONLY)
openat(AT_FDCWD, "data", O_RDONLY) > 2
fcntl(999, F_GETFD)
fcntl(999, F_DUPFD, 3)
isatty(file)
ftruncate(999, 0)
access("data", R_OK)
mkdir("data", 0700)
unlink("missing")
readlink("data", room, 9)
readlink("link", room, 2)
realpath("missing", room) == NULL
realpath("data", room) == room
getcwd(room, 1) == NULL
getcwd(room, sizeof room) == room
opendir("data") == NULL
scandir("missing", (struct dirent ***)room, NULL, NULL)
fopen("missing", "r") == NULL
fdopen(999, "r") == NULL
fgetc(stream)
(fseek(stream, 0, SEEK_END), fgetc(stream))
(rewind(stream), fread(room, 2, 9, stream))
fgets(room, 9, stream) == NULL
fputc('a', stream)
fputs("a", stream)
ftell(stream)
fileno(fmemopen(room, 9, "r"))
snprintf(room, 2, "%s", "long")
snprintf(room, 9, "%ls", L"\xe9")
swprintf((wchar_t *)room, 2, L"long")
sscanf("", "%d", (int *)room)
sscanf("a", "%d", (int *)room)
sscanf("1 2", "%d %d%n", (int *)room, (int *)room, (int *)room)
strftime(room, 2, "%Y", &(struct tm){0})
strnlen("abc", 2)
mblen("\xff", 1)
strtok(strcpy(room, ",,"), ",") == NULL
getenv("CVET_NOT_SET") == NULL
posix_memalign((void **)room, 3, 8)
mmap(NULL, 0, PROT_READ, MAP_PRIVATE, file, 0) == MAP_FAILED
iconv_open("none", "none") == (iconv_t)-1
regcomp((regex_t *)room, "(", REG_EXTENDED)
glob("missing*", 0, NULL, (glob_t *)room)
getaddrinfo("none", NULL, &(struct addrinfo){.ai_flags = AI_NUMERICHOST}, (struct addrinfo **)room)
inet_pton(AF_INET, "none", room)
inet_pton(-1, "none", room)
({ int ends[2]; socketpair(AF_UNIX, SOCK_DGRAM, 0, ends); send(ends[0], "abc", 3, 0); recv(ends[1], room, 1, MSG_TRUNC); })
poll(NULL, 0, 0)
waitpid(-1, NULL, WNOHANG)
getrandom(room, 4, 0)
g_malloc(0) == NULL
g_strdup(NULL) == NULL
g_file_get_contents("missing", (char **)room, NULL, NULL)
gzread(gzopen("data", "r"), room, 99)
sqlite3_step(NULL)
BIO_read(BIO_new(BIO_s_mem()), room, 1)
__builtin_clz(file | 1u << 31) + __builtin_ffs(0) + __builtin_popcountll(~0ull | file)"#;

/// How to get something, and after `=>` how to give it back. What has no `=>` is only lent.
const OWNERSHIP: &str = r#"void *it = calloc(2, 9); => free(it);
void *it; if (posix_memalign(&it, 16, 16)) return; => free(it);
char *it = strndup("abc", 2); => free(it);
char *it; if (asprintf(&it, "%d", 1) < 0) return; => free(it);
char *it; if (sscanf("word", "%ms", &it) != 1) return; => free(it);
char *it = realpath("data", NULL); => free(it);
char *it = getcwd(NULL, 0); => free(it);
char *it = canonicalize_file_name("data"); => free(it);
char *it = get_current_dir_name(); => free(it);
char *it = NULL; size_t n = 0; getline(&it, &n, stream); => free(it);
char *it; size_t n; FILE *memory = open_memstream(&it, &n); if (!memory) return; fclose(memory); => free(it);
FILE *it = fopen("data", "r"); if (!it) return; => fclose(it);
FILE *it = fmemopen(room, 9, "r"); if (!it) return; => fclose(it);
int own = dup(file); if (own < 0) return; FILE *it = fdopen(own, "r"); if (!it) abort(); => fclose(it);
int own = open(".", O_RDONLY); if (own < 0) return; DIR *it = fdopendir(own); if (!it) abort(); => closedir(it);
int it = fcntl(file, F_DUPFD_CLOEXEC, 3); => close(it);
int it = memfd_create("a", 0); => close(it);
int it = timerfd_create(CLOCK_MONOTONIC, 0); => close(it);
int it = epoll_create1(0); => close(it);
int it[2]; if (pipe2(it, 0)) return; close(it[0]); => close(it[1]);
int it[2]; if (socketpair(AF_UNIX, SOCK_STREAM, 0, it)) return; close(it[1]); => close(it[0]);
void *it = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE, file, 0); if (it == MAP_FAILED) return; => munmap(it, 4096);
struct addrinfo *it; if (getaddrinfo("127.0.0.1", NULL, &(struct addrinfo){.ai_flags = AI_NUMERICHOST}, &it)) return; => freeaddrinfo(it);
iconv_t it = iconv_open("UTF-8", "ASCII"); if (it == (iconv_t)-1) return; => iconv_close(it);
regex_t it; if (regcomp(&it, "a*", 0)) return; => regfree(&it);
glob_t it; if (glob("d*", 0, NULL, &it)) return; => globfree(&it);
wordexp_t it; if (wordexp("a b", &it, WRDE_NOCMD)) return; => wordfree(&it);
char *it = g_strdup_printf("%d", 1); => g_free(it);
char **it = g_strsplit("a,b", ",", 0); => g_strfreev(it);
GString *it = g_string_new("a"); => g_string_free(it, TRUE);
GHashTable *it = g_hash_table_new(NULL, NULL); => g_hash_table_unref(it);
char *text; GError *it = NULL; if (g_file_get_contents("missing", &text, NULL, &it)) abort(); => g_error_free(it);
z_stream it = {0}; if (inflateInit(&it)) return; => inflateEnd(&it);
int own = dup(file); if (own < 0) return; gzFile it = gzdopen(own, "r"); if (!it) abort(); => gzclose(it);
sqlite3 *it; if (sqlite3_open("missing/base", &it) == SQLITE_OK) abort(); => sqlite3_close(it);
char *it = sqlite3_mprintf("%q", "a"); => sqlite3_free(it);
BIGNUM *it = BN_bin2bn((unsigned char *)"a", 1, NULL); => BN_free(it);
EVP_MD_CTX *it = EVP_MD_CTX_new(); => EVP_MD_CTX_free(it);
BIO *it = BIO_new_mem_buf("a", 1); => BIO_free(it);
struct curl_slist *it = curl_slist_append(NULL, "a"); => curl_slist_free_all(it);
CURLU *it = curl_url(); => curl_url_cleanup(it);
realpath("data", room);
getcwd(room, sizeof room);
strerror(1);
localtime(&(time_t){0});
setlocale(LC_ALL, NULL);
inet_ntoa((struct in_addr){0});
g_get_tmp_dir();
sqlite3_errstr(1);"#;

const DRIVER: &str = r#"
int file; FILE *stream; _Alignas(16) char room[4096];
/* Grows with the heap, with the open descriptors and with the mapped pages. */
static long in_use(void) {
  long total = mallinfo2().uordblks;
  for (int number = 0; number < 900; number++) total += fcntl(number, F_GETFD) != -1;
  int pages = open("/proc/self/statm", O_RDONLY);
  char text[64] = "";
  read(pages, text, sizeof text - 1);
  close(pages);
  return total + atol(text);
}
static int leaks(void (*probe)(void)) {
  for (int round = 0; round < 9; round++) probe();
  long before = in_use();
  for (int round = 0; round < 9; round++) probe();
  return in_use() > before;
}
int main(void) {
  file = open("data", O_RDWR), stream = fopen("data", "r");
  symlink("data", "link");
"#;

/// Runs the statements after the probes, and gives the numbers that they print.
fn run(probes: &str, statements: &str) -> Vec<i64> {
    let text = format!("{}{SETTING}{probes}{DRIVER}{statements}}}\n", includes());
    let project = Project::new(&[("real.c", &text), ("data", "one line\n")]);
    let flags = library_flags("--cflags --libs");
    // GLib's own allocator would hide its small blocks.
    let run = project
        .shell(&format!("gcc -w -fno-builtin real.c {flags} && G_SLICE=always-malloc ./a.out"));
    run.exits_with(0).stdout.lines().map(|line| line.parse().unwrap()).collect()
}

/// The positions of the lines that get a report whose message has the word.
fn reported(probes: &str, word: &str) -> BTreeSet<usize> {
    let start = includes() + SETTING;
    let project = Project::new(&[("probes.c", &format!("{start}{probes}"))]);
    let run = project.run(&format!("check --format gcc probes.c -- {}", library_flags("--cflags")));
    let reports =
        run.stdout.lines().filter(|line| line.contains(": warning: ") && line.contains(word));
    let numbers = reports.map(|line| line.split(':').nth(1).unwrap().parse::<usize>().unwrap());
    numbers.map(|number| number - start.lines().count() - 1).collect()
}

#[test]
fn each_real_result_is_possible() {
    let print = |expression| format!("printf(\"%ld\\n\", (long)({expression}));\n");
    let results = run("", &RESULTS.lines().map(print).collect::<String>());
    assert_eq!(results.len(), RESULTS.lines().count());
    let mut probes = String::new();
    for (index, (expression, result)) in RESULTS.lines().zip(results).enumerate() {
        let body = format!("int zero = 0; return (long)({expression}) == {result} ? 1 / zero : 0;");
        writeln!(probes, "int probe{index}(void) {{ {body} }}").unwrap();
    }
    let reached = reported(&probes, "Division by zero");
    let missed: Vec<_> = probes.lines().enumerate().filter(|it| !reached.contains(&it.0)).collect();
    assert_eq!(missed, []);
}

#[test]
fn just_what_really_leaks_is_reported() {
    let mut bodies = Vec::new();
    for line in OWNERSHIP.lines() {
        match line.split_once("=>") {
            Some((get, give)) => {
                bodies.extend([(get.to_owned(), true), (format!("{get}{give}"), false)])
            }
            None => bodies.push((line.to_owned(), false)),
        }
    }
    let (mut probes, mut statements) = (String::new(), String::new());
    for (index, (body, _)) in bodies.iter().enumerate() {
        writeln!(probes, "void probe{index}(void) {{ {body} }}").unwrap();
        writeln!(statements, "printf(\"%d\\n\", leaks(probe{index}));").unwrap();
    }
    let (real, reported) = (run(&probes, &statements), reported(&probes, "leak"));
    let verdicts = bodies.iter().enumerate().map(|(index, (body, leaks))| {
        (body, [*leaks, real[index] == 1, reported.contains(&index)])
    });
    let wrong: Vec<_> = verdicts.filter(|(_, all)| all.iter().any(|it| *it != all[0])).collect();
    assert_eq!(wrong, [], "each has: expected, real, reported");
}
