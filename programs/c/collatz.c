/* The longest Collatz path from a start below N, for N up to 100000. It multiplies and divides. */
#include "print_number.h"

#ifndef N
#define N 10
#endif

static int path_length(int number) {
    int length = 0;
    while (number != 1) {
        number = number % 2 ? 3 * number + 1 : number / 2;
        length++;
    }
    return length;
}

int main(void) {
    int longest = 0;
    for (int start = 1; start < N; start++) {
        int length = path_length(start);
        if (length > longest) longest = length;
    }
    print_number(longest);
    return 0;
}
