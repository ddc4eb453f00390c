#include <cstdio>
#include <string>

struct Log {
  void write(const char *format, ...) __attribute__((format(printf, 2, 3)));
  static void fatal(const char *format, ...) __attribute__((format(printf, 1, 2)));
};
enum class Level : unsigned char { low };

void members(Log &log, const std::string &name) {
  log.write("%s %zu %d %p", name.c_str(), name.size(), Level::low, nullptr);
  log.write("%s", name.size()); // expected-warning {{in the format of 'write' takes a pointer to characters}}
  Log::fatal("%d"); // expected-warning {{takes 1 argument}}
  std::printf("%s", name); // expected-warning {{takes a pointer to characters}}
}
