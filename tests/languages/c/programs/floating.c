#include <math.h>
#include <stdio.h>

static const double root = sqrt(2), third = 1.0 / 3;
static float half(float x) { return x / 2; }
static void bits(double x) {
    union { double number; unsigned long long pattern; } view = {x};
    printf("%016llx\n", view.pattern);
}

int main(void) {
    volatile double tenth = 0.1, zero = 0;
    volatile float single = 16777216;
    bits(root), bits(third), bits(tenth + 0.2), bits(-zero), bits(half(tenth)), bits(0x1.8p-1074), bits(single + 1);
    double nan = zero / zero;
    printf("%d %d %d %d %d %d\n", nan == nan, nan != nan, nan < 1, nan >= 1, !nan, !-zero);
    int whole = 7;
    whole *= tenth * 15;
    tenth++;
    printf("%d %d %u %lld %d\n", whole, (int)(-tenth * 9), (unsigned)(tenth * 3e9), (long long)(tenth * -1e12),
           (_Bool)(tenth - 1));
    volatile unsigned long long big = -1;
    bits(big), bits((float)(big >> 3));
}
