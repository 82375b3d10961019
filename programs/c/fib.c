/* The N-th Fibonacci number, by plain recursion. It exercises calls and returns. */
#include "print_number.h"

#ifndef N
#define N 12
#endif

static int fibonacci(int index) {
    if (index < 2) return index;
    return fibonacci(index - 1) + fibonacci(index - 2);
}

int main(void) {
    print_number(fibonacci(N));
    return 0;
}
