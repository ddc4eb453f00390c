// bugprone-branch-clone,bugprone-integer-division,bugprone-macro-parentheses,bugprone-sizeof-expression,bugprone-suspicious-memset-usage,bugprone-suspicious-realloc-usage,bugprone-suspicious-semicolon,bugprone-suspicious-string-compare,bugprone-too-small-loop-variable,bugprone-unused-return-value,misc-redundant-expression,misc-unused-parameters,readability-redundant-pointer
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DOUBLE(x) x * 2 // reported
#define SQUARE(x) ((x) * (x))
#define DECLARE(type, name) type name

struct point { int x, y; };
int total, slots[4] = {1, 2, 3, 0};

static int area(int width, int height) { return width * width; } // reported

size_t sizes(struct point *point, int *values) {
    size_t sum = sizeof(point); // reported
    sum += sizeof(42); // reported
    sum += sizeof(int) * sizeof(long); // reported
    sum += *(values + sizeof(short)); // reported
    return sum + sizeof(*point) + sizeof slots / sizeof slots[0];
}

int comparisons(const char *a, const char *b, int n) {
    int score = 0;
    if (strcmp(a, b)) score += 1; // reported
    if (strcmp(a, b) == 1000) score += 2; // reported
    if (!strcmp(a, b) || strcmp(a, b) < 0) score += 4;
    if (n == n) score += 8; // reported
    if (n < 0 && n > 10) score += 16; // reported
    if (n && !n) score += 64; // reported
    if (n < 5 && n < 10) score += 64; // reported
    if ((n << 8) & 0xff) score += 64; // reported
    if (n > 0 && n < 10) score += 32;
    if (n) score++; else score++; // reported
    if (n > 100); // reported
        score++;
    strcmp(a, b); // reported
    return score;
}

double numbers(int sum, int count, size_t length) {
    for (short i = 0; i < length; i++) sum++; // reported
    for (size_t i = 0; i < length; i++) sum++;
    double mean = sum / count; // reported
    return mean + (double)sum / count;
}

int memory(size_t size) {
    int *block = malloc(size);
    block = realloc(block, 2 * size); // reported
    memset(block, '0', size); // reported
    memset(block, size, 0); // reported
    int first = *block;
    free(block);
    return first;
}

int pointers(struct point *points) {
    struct point *second = points + 1; // reported
    int y = second->y;
    int *slot = &slots[total++];
    total = *slot;
    return y + total;
}

int main(void) {
    struct point points[2] = {{1, 2}, {3, 4}};
    DECLARE(int, n) = DOUBLE(1 + 1) + SQUARE(2);
    printf("%d %zu %d\n", area(n, 2), sizes(points, slots), comparisons("a", "b", n));
    printf("%f %d %d\n", numbers(3, 2, 2), memory(8), pointers(points));
}
