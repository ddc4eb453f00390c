// Options: BinaryOperators=and;not
bool both(bool a, bool b) { return a && b; } // reported
bool neither(bool a) { return !a; } // reported
bool either(bool a, bool b) { return a || (a and b); }
