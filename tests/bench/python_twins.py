"""Five of programs/c in Python, loop for loop: `python python_twins.py NAME N`."""

import sys

MODULUS = 65537


def fib(index):
    if index < 2:
        return index
    return fib(index - 1) + fib(index - 2)


def sieve(size):
    crossed_out = bytearray(size)
    primes = 0
    for candidate in range(2, size):
        if not crossed_out[candidate]:
            primes += 1
            for multiple in range(2 * candidate, size, candidate):
                crossed_out[multiple] = 1
    return primes


def sort(size):
    numbers = [0] * size
    seed = 1
    for i in range(size):
        numbers[i] = seed = (75 * seed + 74) % MODULUS
    for gap in range(1, size):
        following = numbers[gap]
        while gap > 0 and numbers[gap - 1] > following:
            numbers[gap] = numbers[gap - 1]
            gap -= 1
        numbers[gap] = following
    checksum = 0
    for number in numbers:
        checksum = (31 * checksum + number) % MODULUS
    return checksum


def queens(size):
    on_file, on_sum, on_difference = bytearray(size), bytearray(2 * size), bytearray(2 * size)

    def completions(rank):
        if rank == size:
            return 1
        count = 0
        for file in range(size):
            if not (on_file[file] or on_sum[rank + file] or on_difference[rank + size - file]):
                on_file[file] = on_sum[rank + file] = on_difference[rank + size - file] = 1
                count += completions(rank + 1)
                on_file[file] = on_sum[rank + file] = on_difference[rank + size - file] = 0
        return count

    return completions(0)


def collatz(size):
    longest = 0
    for number in range(1, size):
        length = 0
        while number != 1:
            number = 3 * number + 1 if number % 2 else number // 2
            length += 1
        if length > longest:
            longest = length
    return longest


if __name__ == "__main__":
    programs = {program.__name__: program for program in (fib, sieve, sort, queens, collatz)}
    print(programs[sys.argv[1]](int(sys.argv[2])))
