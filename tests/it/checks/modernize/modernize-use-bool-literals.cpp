bool ready = 1; // reported
bool idle = static_cast<bool>(0); // reported
bool either(int n) { return n ? 1 : 0; } // reported
int count = 1;
