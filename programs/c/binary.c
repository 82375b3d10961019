/* Reads a binary number and prints it in decimal: turing run programs/c/binary.c 1 0 1 */
#include <limits.h>

#include "print_number.h"

int main(void) {
    int number = 0;
    for (int digit = getchar(); digit == '0' || digit == '1'; digit = getchar()) {
        if (number > INT_MAX / 2) {
            puts("too large");
            return 1;
        }
        number = 2 * number + (digit - '0');
    }
    print_number(number);
    return 0;
}
