// readability-redundant-pointer
#include <algorithm>
#include <cstdio>
#include <map>
#include <memory>
#include <vector>

struct Node {
    int value;
    Node *next;
    int twice() const { return 2 * value; }
};
struct Base { int name() { return 1; } };
struct Derived : Base { int name() { return 2; } };
struct Noisy {
    int value = 7;
    ~Noisy() { puts("gone"); }
};
struct Holder { explicit Holder(Node *node) : value(node->value) {} int value; };
struct Span { int first, last; };
using Link = Node *;

Node nodes[3] = {{1, &nodes[1]}, {2, &nodes[2]}, {3, nullptr}};
Node *current = nodes;
int calls;
Node *take() { printf("take %d\n", ++calls); return &nodes[calls % 3]; }
Node *fail() { throw 1; }
void advance() { current = current->next ? current->next : nodes; }
int overloaded(Node *) { return 1; }
int overloaded(const Node *) { return 2; }
#define VALUE(node) ((node)->value + (node)->value)

int member() {
    Node *p = take(); // reported
    return p->value;
}
int needs_parentheses(bool first) {
    Node *p = first ? nodes : nodes + 1; // reported
    return p->twice();
}
int address() {
    auto *p = &nodes[1]; // reported
    return p->value;
}
int bracketed(int *values) {
    int *p(values + 1); // reported
    int *q{values + 2}; // reported
    return *p * q[0];
}
int chain() {
    Node *a = current; // reported
    Node *b = a->next;
    auto c = b->next;
    return c->value;
}
long glued(Node *end, Node *start) {
    Node *p = --start; // reported
    return end-p;
}
int pure_into_branch(Node *node, bool wanted) {
    Node *p = node + 1; // reported
    if (wanted) return p->value;
    return 0;
}
int iterator(std::map<int, int> &map) {
    auto it = map.find(1); // reported
    return it->second;
}
size_t passed_iterator(std::vector<int> &values) {
    auto it = values.begin(); // reported
    values.erase(it);
    return values.size();
}
int last_owner() {
    auto p = std::make_unique<Noisy>(); // reported
    return p->value;
}
int looks_like_a_declaration(Node *node) {
    Node *p = Link(node); // reported
    Holder holder(p);
    return holder.value;
}
int stored(std::vector<Node *> &all) {
    Node *p = take(); // reported
    all.push_back(p);
    return all.back()->value;
}
struct Cursor {
    Node *node;
    Node &operator*() { return *node; }
    Node *operator->() { return node++; }
};
Cursor start() { return {nodes}; }
int own_class() {
    Cursor p = start(); // reported
    return p->value;
}

int changing_operator(Cursor cursor) { Cursor p = cursor; int value = p->value; return value + cursor->value; }
int across_call() { Node *p = current; advance(); return p->value; }
int across_write(Node *node) { Node *p = node; node = node->next; return p->value + node->value; }
int across_alias() { int i = 0, &alias = i; Node *p = &nodes[i]; ++alias; return p->value; }
int across_lambda() { int i = 0; auto bump = [&] { ++i; }; Node *p = &nodes[i]; bump(); return p->value; }
int across_binding(Span span) { const auto &[first, last] = span; Node *p = &nodes[first]; span.first = last; return p->value; }
int across_algorithm(Node **from, Node **to) { Node *p = *to; std::move(from, from + 1, to); return p->value; }
int across_output() { Node *p = take(); puts("between"); return p->value; }
int across_return(bool early) { Node *p = take(); if (early) return 0; return p->value; }
int beside_argument() { Node *p = take(); return calls + p->value; }
int before_handler() {
    int stage = 0;
    try { Node *p = fail(); stage = 1; return p->value; } catch (int) { return stage; }
}
int into_loop() { int sum = 0; Node *p = take(); for (int i = 0; i < 3; i++) sum += p->value; return sum; }
int into_changing_loop() { int sum = 0, i = 0; Node *p = &nodes[i]; for (; i < 3; i++) sum += p->value; return sum; }
int into_branch(bool wanted) { Node *p = take(); return wanted && p->value; }
int into_lambda() { Node *p = take(); auto read = [=] { return p->value; }; return read() + read(); }
int into_sizeof() { Node *p = take(); return sizeof(*p); }
int into_macro() { Node *p = take(); return VALUE(p); }
int into_shadow(Node *node) { Node *p = node; { Node *node = &nodes[2]; return p->value + node->value * node->value; } }
int after_label() { int n = 0; Node *p = take(); again: n += p->value; if (n < 9) goto again; return n; }
int to_base() { Derived derived; Base *p = &derived; return p->name(); }
int to_const() { const Node *p = current; return overloaded(p); }
int owner() { auto p = std::make_unique<Noisy>(); int value = p->value; puts("still here"); return value; }
int shared_copy(std::shared_ptr<Noisy> &shared) { auto p = shared; shared.reset(); return p->value; }
int changed() { Node *p = current; return (++p)->value; }
int parameter(Node *p) { return p->value; }
int loop_variable(std::vector<Node *> &all) { for (Node *p : all) return p->value; return 0; }
decltype(auto) deduced(Node **slot) { Node *p = *slot; return p; }

int main() {
    int values[] = {1, 2, 3};
    std::map<int, int> map{{1, 5}};
    std::vector<int> list{1, 2};
    std::vector<Node *> all{nodes};
    auto shared = std::make_shared<Noisy>();
    Node *from = &nodes[2], *to = nodes;
    long results[] = {
        member(), needs_parentheses(false), address(), bracketed(values), chain(),
        glued(nodes + 2, nodes + 1), pure_into_branch(nodes, true), iterator(map),
        long(passed_iterator(list)), last_owner(), looks_like_a_declaration(nodes), across_call(),
        across_write(nodes), across_alias(), across_lambda(), across_binding({0, 2}),
        across_algorithm(&from, &to), across_output(), across_return(true), beside_argument(),
        before_handler(), into_loop(), into_changing_loop(), into_branch(false), into_lambda(),
        into_sizeof(), into_macro(), into_shadow(nodes), after_label(), to_base(), to_const(),
        owner(), shared_copy(shared), changed(), parameter(nodes), loop_variable(all),
        stored(all), own_class(), changing_operator(start()),
        std::is_reference_v<decltype(deduced(&to))>};
    for (long result : results) printf("%ld\n", result);
}
