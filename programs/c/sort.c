/* Sorts N pseudo-random numbers by insertion and prints a checksum. It loads and stores words. */
#include "print_number.h"

#ifndef N
#define N 24
#endif

enum { MODULUS = 65537 };

static int numbers[N];

static void fill(void) {
    int seed = 1;
    for (int i = 0; i < N; i++) numbers[i] = seed = (75 * seed + 74) % MODULUS;
}

static void sort(void) {
    for (int sorted = 1; sorted < N; sorted++) {
        int next = numbers[sorted], gap = sorted;
        while (gap > 0 && numbers[gap - 1] > next) {
            numbers[gap] = numbers[gap - 1];
            gap--;
        }
        numbers[gap] = next;
    }
}

static int checksum(void) {
    int sum = 0;
    for (int i = 0; i < N; i++) sum = (31 * sum + numbers[i]) % MODULUS;
    return sum;
}

int main(void) {
    fill();
    sort();
    print_number(checksum());
    return 0;
}
