#include <string>
std::string pick(bool early) {
  const std::string first = "a";
  if (early) return first; // reported
  return "b";
}
std::string only() { const std::string text = "a"; return text; }
