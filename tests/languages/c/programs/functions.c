#include <stdarg.h>
#include <stdio.h>

struct pair { int a; char b[9]; };
typedef int operation(int, int);

static operation add;
static int add(int a, int b) { return a + b; }
static int subtract(int a, int b) { return a - b; }
static operation *const operations[] = {add, &subtract};
static int (*choose(int which))(int, int) { return operations[which]; }
static int fold(int f(int, int), const int values[static 3]) { return f(f(values[0], values[1]), values[2]); }
static int is_odd(unsigned n);
static int is_even(unsigned n) { return n ? is_odd(n - 1) : 1; }
static int is_odd(unsigned n) { return n ? is_even(n - 1) : 0; }
static signed char narrow(int n) { return n; }
static void depth(int n, int *outer) {
    int mine = n;
    if (n) depth(n - 1, &mine);
    *outer += mine;
}

static void describe(const char *kinds, va_list arguments) {
    for (; *kinds; kinds++) switch (*kinds) {
        case 'i': printf("%d ", va_arg(arguments, int)); break;
        case 'l': printf("%lld ", va_arg(arguments, long long)); break;
        case 'p': printf("%s ", va_arg(arguments, struct pair).b); break;
    }
}
static void twice(const char *kinds, ...) {
    va_list first, second;
    va_start(first, kinds);
    va_copy(second, first);
    describe(kinds, first);
    describe(kinds, second);
    va_end(first), va_end(second);
    puts(__func__);
}

#define TEN(p) int p##0, int p##1, int p##2, int p##3, int p##4, int p##5, int p##6, int p##7, int p##8, int p##9
static long long many(TEN(a), TEN(b), TEN(c), long long last) { return a0 + b5 * 100 + c9 * 10000 + last; }

static int total;
static int visit(void) { return total += 10; }
static int noted(int n) { printf("%d ", n); return n; }

int main(void) {
    printf("%d %d %d\n", choose(1)(7, 2), (***choose(0))(7, 2), fold(subtract, (int[]){10, 2, 3}));
    int sum = 0;
    depth(4, &sum);
    printf("%d %d %d\n", is_even(9), narrow(200), sum);
    twice("ilpi", 'a', -5000000000LL, (struct pair){1, "by value"}, (short)-2);
    printf("%lld\n", many(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0,
                          0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 1LL << 40));
    /* C leaves these orders open; they are gcc's. */
    printf("%d\n", add(noted(1), noted(2)));
    printf("%d ", total + visit());
    printf("%d\n", total - visit());
}
