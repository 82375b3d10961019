/* Counts the ways to put N queens on an N by N board, by backtracking. */
#include "print_number.h"

#ifndef N
#define N 5
#endif

/* Whether a queen holds each file, and each diagonal of the two kinds. */
static char on_file[N], on_sum[2 * N], on_difference[2 * N];

static int completions(int rank) {
    if (rank == N) return 1;
    int count = 0;
    for (int file = 0; file < N; file++) {
        int sum = rank + file, difference = rank + N - file;
        if (!on_file[file] && !on_sum[sum] && !on_difference[difference]) {
            on_file[file] = on_sum[sum] = on_difference[difference] = 1;
            count += completions(rank + 1);
            on_file[file] = on_sum[sum] = on_difference[difference] = 0;
        }
    }
    return count;
}

int main(void) {
    print_number(completions(0));
    return 0;
}
