const char *days[] = {"Mon", "Tue" "Wed", "Thu", "Fri", "Sat", "Sun"}; // reported
const char *meant[] = {"a", ("b" "c"), "d", "e", "f", "g"};
