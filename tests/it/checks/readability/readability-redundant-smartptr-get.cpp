#include <memory>
struct Node { int value; };
int read(std::unique_ptr<Node> &node) { return node.get()->value; } // reported
bool is_empty(std::shared_ptr<Node> *node) { return node->get() == nullptr; } // reported
Node *raw(std::unique_ptr<Node> &node) { return node.get(); }
