#include <stddef.h>
#include <stdio.h>

struct point { int x, y; };
struct box { struct point low, high; char name[7]; };
struct mixed { char c; long long wide; short s; double d; char last; };
union word { unsigned whole; unsigned char bytes[4]; struct { unsigned short low, high; }; };
struct list { int value; struct list *next; };
struct text { int length; char letters[]; };

static struct point moved(struct point p, int by) { p.x += by; p.y -= by; return p; }
static struct box grown(struct box b) { b.high = moved(b.high, 5); b.name[0] = 'B'; return b; }
static struct point fibonacci(int n) {
    if (n == 0) return (struct point){0, 1};
    struct point before = fibonacci(n - 1);
    return (struct point){before.y, before.x + before.y};
}
static union word swapped(union word w) { return (union word){.low = w.high, .high = w.low}; }

static struct text greeting = {2, "hi"};

int main(void) {
    struct box a = {{1, 2}, {3, 4}, "box"}, b = grown(a), c;
    printf("%s %d %d, %s %d %d\n", a.name, a.high.x, a.high.y, b.name, b.high.x, b.high.y);
    c = a = b;
    printf("%d %s %c\n", c.high.x, a.name, grown(c).name[2]);
    struct point p = {1, 2};
    p = (struct point){p.y, p.x};
    p = moved(p, moved(p, 1).x);
    printf("%d %d %d %d\n", p.x, p.y, fibonacci(10).x, (p.x > 9 ? p : a.low).y);
    printf("%zu %zu %zu %zu\n", sizeof(struct mixed), offsetof(struct mixed, wide), offsetof(struct mixed, d),
           offsetof(struct box, name[3]));
    union word w = {0x11223344};
    printf("%x %x %x\n", w.bytes[0], w.high, swapped(w).whole);
    struct list third = {3, NULL}, second = {2, &third}, first = {1, &second};
    for (struct list *node = &first; node; node = node->next) printf("%d ", node->value);
    printf("%zu %s\n", sizeof greeting, greeting.letters);
    struct point { char only; } inner = {'i'};
    printf("%zu %c\n", sizeof(struct point), inner.only);
}
