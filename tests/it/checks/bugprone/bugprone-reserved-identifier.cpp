#define _CONFIG_H // reported
int _total; // reported
int twice(int __n) { return __n * 2; } // reported
namespace app { int _count; }
