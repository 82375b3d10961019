#include <stdio.h>

static const char *dense(int n) {
    switch (n) {
    case 0: return "zero";
    case 1: case 2: return "few";
    default: return "other";
    case 3: return "three";
    case 4: return "four";
    }
}
static int sparse(long long n) {
    int score = 0;
    switch (n) {
    case -1: score += 1;
    case 0xFFFFFFFF: score += 10; break;
    case 1LL << 40: score = 2; break;
    case 1000 ... 2000: score = 3; break;
    case 'a' ... 'f': score = 4;
    }
    return score;
}
static void unrolled(char *to, const char *from, int count) {
    int rounds = (count + 2) / 3;
    switch (count % 3) {
    case 0: do { *to++ = *from++;
    case 2:      *to++ = *from++;
    case 1:      *to++ = *from++;
            } while (--rounds);
    }
}
static int said(int n) { putchar('0' + n); return n; }

int main(void) {
    for (int i = -1; i < 6; i++) printf("%s ", dense(i));
    long long probes[] = {-1, 0xFFFFFFFF, 1LL << 40, 999, 1000, 2000, 2001, 'c', 0};
    for (int i = 0; i < 9; i++) printf("%d ", sparse(probes[i]));
    char copy[9] = "";
    unrolled(copy, "abcdefgh", 7);
    puts(copy);
    int n = 0;
    goto inside;
    while (n < 9) {
        switch (n++ % 3) {
        case 0: continue;
        case 1: break;
        }
    inside:
        printf("%d ", n);
    }
    do if (--n == 7) continue; else if (n == 5) break; while (said(n));
    if (n) if (!n) puts("inner"); else puts(" dangling");
    n = said(0) && said(1) || said(2) && !said(3) ? said(4) : (said(5), said(6));
    switch ((unsigned char)(n + 250)) { case 256: puts("wide"); break; case 0: puts(" wrapped"); }
}
