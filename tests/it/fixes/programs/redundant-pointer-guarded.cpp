// readability-redundant-pointer
#include <cstdio>
#include <cstdlib>
#include <map>
#include <memory>
#include <string>

struct Node {
    int value;
    Node *next;
    std::string name;
    int twice() const { return 2 * value; }
};
struct Plain { Plain() : value(0) {} Plain(int value) : value(value) {} int value; };
struct Pair { int first, second; };
struct NoDefault { NoDefault(int value) : value(value) {} int value; };
struct Loud { Loud() { puts("default"); } Loud(int) { puts("from int"); } };
struct Anchored { Anchored() : self(this) {} Anchored(int) : self(this) {} Anchored *self; };
struct Noisy { int value = 7; ~Noisy() { puts("gone"); } };

Node last{2, nullptr, "last"}, first{1, &last, "first"};
int value = 40;
Node *find(int key) { printf("find %d\n", key); return key == 1 ? &first : key == 2 ? &last : nullptr; }
std::unique_ptr<Noisy> make(int key) { return key ? std::make_unique<Noisy>() : nullptr; }

int copied(int key) {
    Node *p = find(key); // reported
    if (!p) return -1;
    int v = p->value;
    return v;
}
int in_parentheses(int key) {
    auto p = find(key); // reported
    if (p == nullptr || key > 1) {
        return -1;
    }
    Plain v(p->twice());
    return v.value;
}
int jumps_out(int key) {
    {
        Node *p = find(key); // reported
        if (!p) goto missing;
        int v = {p->value};
        return v;
    }
missing:
    return -1;
}
int aggregate(int key) {
    Node *p = find(key); // reported
    if (!p) return -1;
    Pair v = {p->value};
    return v.first + v.second;
}
int whole_object(int key) {
    int sum = 0;
    for (int i = 0; i <= key; i++) {
        Node *p = find(i); // reported
        if (!p) continue;
        Node v = *p;
        sum += v.value;
    }
    return sum;
}
int thrown(int key) try {
    Node *p = find(key); // reported
    if (!p) throw key;
    auto v = p->name;
    return v.size();
} catch (int) {
    return -1;
}
int never_returns(int) {
    Node *p = find(1); // reported
    if (!p) abort();
    long v{p->value};
    return v;
}
int iterator(int key) {
    static std::map<int, int> map{{1, 5}};
    auto it = map.find(key); // reported
    if (it == map.end()) return -1;
    int v = it->second;
    return v;
}
int owner_to_the_end(int key) {
    auto p = make(key); // reported
    if (!p) return -1;
    int v = p->value;
    return v;
}
int chain(int key) {
    Node *a = find(key); // reported
    if (!a) return -1;
    Node *b = a->next;
    if (!b) return -2;
    int v = b->value;
    return v;
}

int with_else(int key) { Node *p = find(key); if (!p) return -1; else puts("found"); int v = p->value; return v; }
int two_statements(int key) { Node *p = find(key); if (!p) { puts("none"); return -1; } int v = p->value; return v; }
int guard_dereferences(int) { Node *p = find(1); if (!p->next) return -1; int v = p->value; return v; }
int guard_stays(int) { Node *p = find(1); if (!p) puts("none"); int v = p->value; return v; }
int constant(int key) { Node *p = find(key); if (!p) return -1; const int v = p->value; return v; }
int reference(int key) { Node *p = find(key); if (!p) return -1; int &v = p->value; return ++v; }
int no_default(int key) { Node *p = find(key); if (!p) return -1; NoDefault v(p->value); return v.value; }
int loud_default(int key) { Node *p = find(key); if (!p) return -1; Loud v(p->value); return sizeof v; }
int knows_its_place(int key) { Node *p = find(key); if (!p) return -1; Anchored v(p->value); return v.self == &v; }
int hides_a_name(int key) { Node *p = find(key); if (!p) return value; int value = p->value; return value; }
int write_between(int key) { Node *p = find(key); if (!p) return -1; first.value++; int v = p->value; return v; }
int owner_outlives(int key) { auto p = make(key); if (!p) return -1; int v = p->value; puts("still here"); return v; }

int main() {
    for (auto function : {copied, in_parentheses, jumps_out, aggregate, whole_object, thrown,
                          never_returns, iterator, owner_to_the_end, chain, with_else,
                          two_statements, guard_dereferences, guard_stays, constant, reference,
                          no_default, loud_default, knows_its_place, hides_a_name, write_between,
                          owner_outlives})
        for (int key = 0; key < 3; key++) printf("%d\n", function(key));
}
