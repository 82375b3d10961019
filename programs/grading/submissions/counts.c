/* Correct, in C. A program accepts by exiting with status 0. */
#include <stdio.h>

int main(void) {
    int surplus = 0, symbol = getchar();
    for (; symbol == '0'; symbol = getchar()) surplus++;
    for (; symbol == '1'; symbol = getchar()) surplus--;
    return surplus != 0 || symbol != EOF;
}
