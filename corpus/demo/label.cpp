#include <cstdio>
#include <string>

void print_label(std::string name, bool is_fragile) {
    const char *text = name.c_str();
    if (is_fragile)
        name += " (handle with care)";
    std::puts(text);
}
