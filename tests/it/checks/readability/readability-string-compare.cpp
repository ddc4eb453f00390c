#include <string>
bool is_yes(const std::string &word) { return word.compare("yes") == 0; } // reported
bool is_no(const std::string &word) { return !word.compare("no"); } // reported
bool is_early(const std::string &word) { return word.compare("m") < 0; }
