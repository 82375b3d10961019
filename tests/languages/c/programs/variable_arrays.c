#include <alloca.h>
#include <stdio.h>

static int trace(int n, int matrix[*][*]);
static int trace(int n, int matrix[n][n]) {
    int sum = 0;
    for (int i = 0; i < n; i++) sum += matrix[i][i];
    return sum;
}
static int nested(int n) {
    int mine[n + 1];
    mine[n] = n;
    return (n ? nested(n - 1) : 0) + mine[n];
}
static int lasting(void) {
    int *kept[2];
    for (int i = 0; i < 2; i++) *(kept[i] = alloca(sizeof(int))) = i + 7;
    return *kept[0] * 10 + *kept[1];
}

int main(void) {
    int n = 3, square[n][n];
    typedef char row[n++];
    for (int i = 0; i < 9; i++) square[i / 3][i % 3] = i;
    int (*cursor)[n - 1] = square;
    cursor++;
    printf("%zu %zu %zu %d %d %d\n", sizeof square, sizeof(row), sizeof(int[n]), trace(3, square), cursor[1][2],
           (int)(cursor - square));
    char *first = 0;
    int reused = 1;
    for (int i = 0; i < 50; i++) {
        char scratch[n * 100];
        if (!first) first = scratch;
        reused &= first == scratch;
    }
    printf("%d %d %d\n", reused, nested(6), lasting());
}
