/* The first program: turing run programs/c/hello.c */
#include <stdio.h>

int main(void) {
    for (const char *letter = "Hello, Turing!\n"; *letter; letter++) putchar(*letter);
    return 0;
}
