#include <stdalign.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define NAME(x) _Generic((x), bool: "bool", char: "char", int: "int", unsigned: "unsigned", long: "long", \
    unsigned long: "ulong", long long: "llong", char *: "string", const char *: "const", default: "other")

typedef int number;
enum small { MINUS = -1, ZERO, BIG = 1 << 20 };
struct spaced { char c; alignas(16) char aligned; };
struct __attribute__((packed)) packed { char c; int i; short s; };
struct raised { char c; int i __attribute__((aligned(8))); };
#pragma pack(push, 2)
struct pragma { char c; int i; };
#pragma pack(pop)
static alignas(64) char line[3];

_Static_assert(sizeof(long) == 4 && sizeof(long long) == 8 && sizeof(void *) == 4, "ILP32");
_Static_assert(alignof(struct spaced) == 16 && alignof(long long) == 4 && (char)-1 < 0, "as on i386");

int main(void) {
    char c = 'c';
    bool flag = 256, from_pointer = &c;
    printf("%s %s %s %s %s %s\n", NAME(c), NAME(+c), NAME('c'), NAME(flag), NAME("s"), NAME((const char *)0));
    printf("%s %s %s %s %s\n", NAME(2147483648), NAME(0x80000000), NAME(1L + 1U), NAME(1LL + 1U), NAME(sizeof c));
    flag++;
    printf("%d %d %d %d %d\n", flag, from_pointer, -1 < 1U, -1LL < 1U, (enum small)MINUS < ZERO);
    struct packed p = {1, 0x01020304, -2};
    alignas(32) char local = 0;
    printf("%zu %zu %zu %zu %x %d\n", sizeof(struct spaced), sizeof p, sizeof(struct raised), sizeof(struct pragma),
           p.i, p.s);
    printf("%zu %zu\n", (size_t)line % 64, (size_t)&local % 32);
    {
        number number = 3;
        size_t unevaluated = sizeof(number++);
        printf("%d %zu %zu\n", number, unevaluated, sizeof(int (*[3])[5]));
    }
}
