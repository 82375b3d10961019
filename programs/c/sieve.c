/* Counts the primes below N with the sieve of Eratosthenes. It strides through a byte array. */
#include "print_number.h"

#ifndef N
#define N 200
#endif

static char crossed_out[N];

int main(void) {
    int primes = 0;
    for (int candidate = 2; candidate < N; candidate++) {
        if (!crossed_out[candidate]) {
            primes++;
            for (int multiple = 2 * candidate; multiple < N; multiple += candidate) crossed_out[multiple] = 1;
        }
    }
    print_number(primes);
    return 0;
}
