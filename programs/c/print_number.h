/* Decimal output without printf, which keeps these machines small. */
#include <stdio.h>

static void print_digits(int number) {
    if (number >= 10) print_digits(number / 10);
    putchar('0' + number % 10);
}

static void print_number(int number) {
    print_digits(number);
    putchar('\n');
}
