/* What a name means depends on where it stands. */
#include <stdio.h>

typedef int T;
enum { DEPTH = 1 };
struct box { int wide; };
int anchor;
_Bool is_set = &anchor, is_null = &anchor == NULL;

#define LARGER(a, b) ({ __auto_type left = (a); __auto_type right = (b); left > right ? left : right; })

int main(void) {
    { T T = 3; printf("%d", T * T); }
    { enum { T = 7 }; printf(" %d", T); }
    for (T T = 0; T < 2; T++) printf(" %d", T);
T:  { struct box; struct box { char narrow; }; printf(" %d", (int)sizeof(struct box)); }
    printf(" %d\n", (int)sizeof(struct box));

    if (!sizeof(enum { DEPTH = 2 })) puts("never");
    else if (DEPTH == 2) printf("%d", DEPTH);
    switch (sizeof(enum { DEPTH = 3 })) default: printf(" %d", DEPTH);
    do printf(" %d", DEPTH); while (!sizeof(enum { DEPTH = 4 }));
    printf(" %d\n", *(const *)&anchor + DEPTH);

    const char word[] = "word";
    __auto_type letter = word;
    __asm__ volatile("" : "+r"(letter) : : "memory");
    printf("%lld %s %d %d\n", LARGER(3, 1LL << 40), ++letter, is_set, is_null);
}
