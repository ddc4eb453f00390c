// readability-braces-around-statements,readability-container-size-empty,readability-else-after-return,readability-function-cognitive-complexity,readability-identifier-naming,readability-redundant-pointer,readability-redundant-string-cstr,readability-simplify-boolean-expr,performance-for-range-copy,performance-move-const-arg,performance-unnecessary-value-param,misc-redundant-expression,misc-unused-parameters
#include <cmath>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

struct Guard { ~Guard() { puts("left"); } };
struct Counted {
    Counted() {}
    Counted(const Counted &) { puts("copied"); }
    int value = 1;
};
#define TWO_CALLS puts("one"); puts("two")

bool noisy(bool result) { puts("called"); return result; }

bool booleans(bool flag, int count, double ratio, const char *text) {
    bool a = flag == true; // reported
    bool b = count ? true : false; // reported
    bool c = ratio < 1 ? false : true; // reported
    bool d = noisy(flag) && false; // reported
    bool e = count == true; // reported
    bool f = !(!flag || count > 2); // reported
    bool g = !(!flag && ratio < 1); // reported
    printf("%d%d%d%d%d%d%d\n", a, b, c, d, e, f, g);
    if (text) { return true; } // reported
    return false;
}
bool glued(bool flag) { return(flag)?true:false; } // reported

int branches(int n) {
    if (n > 5) // reported
        if (n > 8) puts("big"); // reported
        else puts("middle"); // reported
    if (n == 2) TWO_CALLS;
    while (n > 7) n--; // reported
    do n++; while (n < 2); // reported
    if (n == 3) {
        return 0;
    } else { // reported
        Guard guard;
        puts("inside");
    }
    puts("after");
    if (n == 2) {
        return 1;
    } else if (n == 6) { // reported
        return 2;
    } else {
        return 3;
    }
}

static int scaled(int value, int unused) { return value * 2; } // reported
static int effectful(int value, bool unused) { return value; } // reported
int exported(int value, const char *unused) { return value; } // reported

void containers(const std::vector<std::string> &names, const std::string *title) {
    printf("%d %d\n", names.size() == 0, 1 + (0 < names.size())); // reported
    printf("%d %d\n", !title->length(), *title != ""); // reported
    std::string copy = title->c_str(); // reported
    size_t total = copy.size();
    for (std::string name : names) { total += name.size(); } // reported
    for (std::string name : names) { name += "!"; total += name.size(); }
    for (Counted counted : std::vector<Counted>(1)) { total += counted.value; } // reported
    const std::string fixed = "fixed";
    std::string moved = std::move(fixed); // reported
    printf("%zu %s\n", std::move(total), moved.c_str()); // reported
}

struct Person {
    Person(std::string name) : name(name) {} // reported
    std::string name;
};
size_t aliased(std::string text, std::string &other) { other += "x"; return text.size(); } // reported

int main() {
    for (int n = 0; n < 10; n++) {
        printf("%d\n", booleans(n & 1, n, n == 4 ? NAN : n, n & 2 ? "" : nullptr));
        printf("%d %d\n", glued(n), branches(n));
    }
    printf("%d %d %d\n", scaled(1, 2), effectful(2, noisy(true)), exported(3, ""));
    std::string title("a\0b", 3);
    containers({"ab", "c"}, &title);
    printf("%s %zu\n", Person("Ada").name.c_str(), aliased(title, title));
}
