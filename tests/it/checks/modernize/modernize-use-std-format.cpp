// Flags: -std=c++20
// Options: ReplacementFormatFunction=fmt::format FormatHeader=<string>
namespace absl { template <class... T> int StrFormat(const char *, T...); }
namespace fmt { template <class... T> int format(const char *, T...); }
int label(int n) { return absl::StrFormat("item %d {x}", n); } // reported
