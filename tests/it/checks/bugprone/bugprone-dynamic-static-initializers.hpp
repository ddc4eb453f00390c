// Flags: -fno-threadsafe-statics
// Options: ThreadsafeStatics=false
int load();
inline int cached() { static int value = load(); return value; } // reported
inline int fixed() { static int value = 3; return value; }
