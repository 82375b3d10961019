#include <stdio.h>

enum colour { RED, GREEN = 5, BLUE };
struct flags { unsigned a : 3; int b : 5; unsigned : 0; _Bool c : 1; enum colour d : 3; unsigned e : 32; };
struct wide { char first; unsigned long long big : 40; long long small : 9; int across : 30; };
struct __attribute__((packed)) tight { unsigned a : 7, b : 31; char c : 3; };

static struct flags fixed = {9, -3, 1, BLUE, 0xFFFFFFFF};

int main(void) {
    printf("%zu %zu %zu\n", sizeof(struct flags), sizeof(struct wide), sizeof(struct tight));
    printf("%d %d %d %d %u\n", fixed.a, fixed.b, fixed.c, fixed.d, fixed.e);
    struct flags f = {.b = 15};
    int wrapped = ++f.b, stored = (f.a = 13), before = f.a--;
    f.c = 2;
    printf("%d %d %d %d %d\n", wrapped, stored, before, f.a, f.c);
    printf("%d %d\n", f.a - 5 < 0, fixed.e - 5 < 0);
    struct wide w = {'w', 0x123456789AULL, -200, -7};
    w.big += 1ULL << 39;
    w.small *= 2;
    w.across <<= 20;
    printf("%c %llx %d %d\n", w.first, (unsigned long long)w.big, (int)w.small, w.across);
    struct tight t = {127, 0x7ABCDEF0, -1};
    t.b ^= 0xFF;
    printf("%d %x %d\n", t.a, t.b, t.c);
}
