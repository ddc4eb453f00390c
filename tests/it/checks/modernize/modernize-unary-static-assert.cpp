static_assert(sizeof(int) >= 2, ""); // reported
static_assert(sizeof(int) >= 2, "too small");
