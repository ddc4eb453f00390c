// modernize-loop-convert,modernize-make-unique,modernize-use-emplace,modernize-use-equals-default,modernize-use-nullptr,modernize-use-override,modernize-use-using
#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <vector>

typedef unsigned long Size; // reported
typedef int (*Callback)(int); // reported
typedef int Row[3]; // reported
typedef struct Point { int x, y; } Point; // reported
typedef int First, *Second; // reported

struct Shape {
    Shape() {} // reported
    Shape(const Shape &other) : sides(other.sides) {} // reported
    virtual ~Shape() { puts("shape"); }
    virtual int area() const { return 0; }
    virtual auto name() const noexcept -> const char * { return "shape"; }
    virtual void grow(int) = 0;
    int sides = 0;
};
struct Square : Shape {
    Square(int side) : side(side) {}
    ~Square() {} // reported
    virtual int area() const { return side * side; } // reported
    auto name() const noexcept -> const char * { return "square"; } // reported
    virtual void grow(int by) override { side += by; } // reported
    int side;
};
struct Needed { Needed() {} int unset; }; // reported
const Needed needed;
struct Bits { unsigned low : 3; };

int which(int) { return 1; }
int which(char *) { return 2; }
template <class T> T zero() { return 0; }

void null_pointers() {
    char *text = 0; // reported
    int Point::*member = NULL; // reported
    printf("%d %d %d\n", text == NULL, !member, which(0)); // reported
    printf("%d %d\n", zero<int>(), !zero<char *>());
}

void loops(std::vector<int> &values, const std::map<int, std::string> &names) {
    Row row = {1, 2, 3};
    for (int i = 0; i < 3; i++) row[i] *= 2; // reported
    for (int i = 0; i < 2; i++) printf("%d\n", row[i]);
    for (int i = 0; i < 3; i++) printf("%d %d\n", i, row[i]);
    for (std::vector<int>::iterator it = values.begin(); it != values.end(); ++it) *it += 1; // reported
    for (auto it = names.begin(), end = names.end(); it != end; ++it) // reported
        printf("%d %s\n", it->first, (*it).second.c_str());
    for (Size i = 0; i < values.size(); ++i)
        if (values[i] == 2) values.push_back(9);
    for (auto it = std::begin(row); it != std::end(row); ++it) printf("%d\n", *it); // reported
    for (Size i = 0; i < std::size(values); ++i) printf("%d\n", values[i]); // reported
    std::vector<int> queue{1};
    auto add = [&](int value) { queue.push_back(value); };
    for (Size i = 0; i < queue.size(); ++i) // reported
        if (printf("%d\n", queue[i]), queue[i] < 3) add(queue[i] + 1);
    std::vector<bool> flags(2);
    for (Size i = 0; i < flags.size(); ++i) flags[i] = true; // reported
    for (auto it = values.begin(); it != values.end(); ++it) { // reported
        int value = *it;
        printf("%d %d\n", value, int(flags[1]));
    }
}

void construction(Bits bits) {
    auto square = std::unique_ptr<Square>(new Square(2)); // reported
    std::unique_ptr<Square> direct(new Square(3)); // reported
    std::unique_ptr<Shape> shape;
    shape.reset(new Square(square->area())); // reported
    square.reset(new Square(bits.low)); // reported
    std::vector<std::pair<int, std::string>> pairs;
    pairs.push_back(std::make_pair(1, "one")); // reported
    pairs.push_back({2, "two"}); // reported
    std::vector<std::string> words;
    words.push_back(std::string(3, 'x')); // reported
    words.push_back("literal"); // reported
    std::vector<std::vector<int>> rows;
    rows.push_back(std::vector<int>{3, 1});
    rows.push_back({4});
    printf("%d %s %s %s\n", shape->area(), shape->name(), pairs[0].second.c_str(), words[0].c_str());
    printf("%zu %zu %d\n", rows[0].size(), rows[1].size(), square->area() + direct->area());
}

int main() {
    std::vector<int> values{1, 2};
    null_pointers();
    loops(values, {{1, "one"}});
    construction({5});
}
