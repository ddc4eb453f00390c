int pick(int which) {
    int *none = 0;
    if (which == 1)
        return *none;
    if (which == 2)
        return *none;
    return 0;
}

int half(int n) { int two = 0; return n / two; }
