#include <stdio.h>

struct entry { const char *name; int values[3]; struct { char tag; union { int number; char text[4]; }; } inner; };

int table[] = {[4] = 1, 2, [1] = 3, [8 ... 9] = 7};
int grid[2][3] = {1, 2, 3, 4};
struct entry entries[] = {{"a", 1, 2, 3, 'x', 9}, [2].name = "c", [2].values[1] = 5, 6, {.text = "ok"}};
int *middle = &table[4] + 1, *literal = (int[]){10, 20} + 1;
char exact[3] = "abc", rows[][4] = {"ab", {"cde"}}, *tail = "string" + 3, picked = "xyz"[1];
int span = &table[9] - &table[2];
void *self = &self;

static void show(const int *values, int count) {
    while (count--) printf("%d%c", *values++, count ? ' ' : '\n');
}
static int count_calls(void) { static int calls = 10; return calls++; }
static void dirty(void) { volatile int junk[40]; for (int i = 0; i < 40; i++) junk[i] = -1; }
static void locals(int n) {
    int few[6] = {n, [3] = n + 1}, many[12] = {1, 2, 3, 4, 5, 6, 7, n, 9}, none[3] = {};
    char text[6] = "ab";
    struct entry e = {.values = {1, 2, 3}, .values[0] = n, .inner.number = 4};
    show(few, 6), show(many, 12), show(none, 3), show(e.values, 3);
    printf("%d %d %d %d\n", text[5], !e.name, e.inner.tag, e.inner.number);
}

int main(void) {
    show(table, sizeof table / sizeof *table);
    show(grid[1], 3);
    show(entries[2].values, 3);
    printf("%zu %c %d %s\n", sizeof entries, entries[0].inner.tag, entries[0].inner.number, entries[2].inner.text);
    printf("%d %d %.3s %s %s %c %d %d\n", *middle, *literal, exact, rows[1], tail, picked, span, self == &self);
    count_calls();
    printf("%d\n", count_calls());
    dirty();
    locals(42);
    for (int i = 0; i < 2; i++) {
        int *fresh = (int[2]){i};
        fresh[1] += 5;
        show(fresh, 2);
    }
}
