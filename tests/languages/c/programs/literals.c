#include <stddef.h>
#include <stdio.h>

int main(void) {
    printf("%d %d %d %u %lld\n", 017, 0xfF, 0b101, 4000000000u, 01000000000000LL);
    printf("%d %d %d %d %d %x\n", '\0', '\377', '\x41', '\'', '\e', 'ab');
    printf("a\tb" "\101\x42" "C\\\"" "\n");
    const char *text = u8"é\u20ac";
    for (; *text; text++) printf("%02x ", *text & 255);
    wchar_t wide[] = L"aé" "😀";
    unsigned short pairs[] = u"😀";
    printf("%zu %lx %lx %zu %x %x %x\n", sizeof wide, wide[1], wide[2], sizeof pairs, pairs[0], pairs[1], U'€');
    printf("%zu %c %d\n", sizeof "a\0b", 2["xyz"], "\1234"[1]);
}
