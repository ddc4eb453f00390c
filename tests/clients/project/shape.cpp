int *origin() {
    /* é😀 */ int *point = 0;
    return point;
}
