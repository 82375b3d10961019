#include <limits.h>
#include <stdio.h>

#define MAX(a, b) ({ __typeof__(a) a_ = (a); typeof(b) b_ = (b); a_ > b_ ? a_ : b_; })
#define LOG(format, ...) printf(format "\n", ##__VA_ARGS__)

struct empty {};
struct packet { int length; char data[0]; };
__extension__ typedef long long wide;
static inline __attribute__((always_inline, unused)) int square(int x) { return x * x; }
int absent(void) __attribute__((weak));

static int interpret(const char *code) {
    static const void *const handlers[] = {&&stop, &&increment, &&twice};
    int value = 0;
    goto *handlers[*code++ - '0'];
increment:
    value++;
    goto *handlers[*code++ - '0'];
twice:
    value *= 2;
    goto *handlers[*code++ - '0'];
stop:
    return value;
}

int main(void) {
    int n = 3;
    int larger = MAX(n++, 2), nested = ({ n++; ({ n * 2; }); });
    LOG("%d %d %d %d", larger, nested, n ?: 9, (n - 5) ?: square(3));
    LOG("%zu %zu %d %d", sizeof(struct empty), sizeof(struct packet), interpret("121220"), !absent);
    char bytes[] = "abcdef";
    void *cursor = bytes;
    cursor += 3;
    LOG("%s", (char *)(cursor - 1));
    __builtin_prefetch(cursor, 0);
    if (__builtin_expect(n == 5, 1) && __builtin_constant_p(1 + 2) && __builtin_types_compatible_p(wide, long long))
        LOG("built in");
    switch (n) {
    case 5:
        int declared = n + 1;
        LOG("%d", declared);
        [[fallthrough]];
    default:
    }
    signed char small;
    unsigned natural;
    wide large;
    int over = __builtin_add_overflow(100, 28, &small);
    LOG("%d %d", over, small);
    over = __builtin_sub_overflow(-100, 28, &small);
    LOG("%d %d", over, small);
    over = __builtin_sub_overflow(1u, 2u, &natural);
    LOG("%d %u", over, natural);
    over = __builtin_mul_overflow(LLONG_MIN / 2, 2, &large);
    LOG("%d %llx", over, large);
    over = __builtin_smulll_overflow(1LL << 32, (1LL << 32) + 1, &large);
    LOG("%d %llx", over, large);
}
