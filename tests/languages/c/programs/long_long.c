#include <limits.h>
#include <stdio.h>

static int fixed_multiply(int a, int b) { return ((long long)a * b) >> 16; }
static int fixed_divide(int a, int b) { return ((long long)a << 16) / b; }

int main(void) {
    volatile int samples[] = {INT_MIN, -98304, -1, 3, 0x18000, INT_MAX};
    for (int i = 0; i < 6; i++) {
        int a = samples[i], b = samples[(i + 1) % 6];
        printf("%x %x %llx %llx %llx\n", fixed_multiply(a, b), fixed_divide(a, b), (long long)a * b,
               (unsigned long long)(unsigned)a * (unsigned)b, (long long)a * (unsigned)b);
    }
    unsigned long long hash = 14695981039346656037ULL;
    for (const char *s = "tape"; *s; s++) hash = (hash ^ *s) * 1099511628211ULL;
    volatile int by = 36;
    long long negative = -hash >> 1 | 1ULL << 63;
    printf("%llx %llx %llx %llx\n", hash, hash >> by, hash << by, negative >> by);
    printf("%lld %lld %llu %d\n", negative / 1000, negative % 1000, hash % 1000000007, negative < 0);
}
