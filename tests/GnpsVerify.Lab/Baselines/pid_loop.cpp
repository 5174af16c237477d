// Drives the PID example's RTL with random inputs within its environment. It neither dumps nor checks anything.
#include <cstdio>
#include <cstdlib>
#include <random>

#include "Vpid.h"

int main(int, char** arguments) {
    Vpid pid;
    std::mt19937 random;
    const auto input = [&] { return (random() % (200 * 4096 + 1) - 100 * 4096) & 0xFFFFFF; };
    const long cycles = std::atol(arguments[1]);
    for (long cycle = 0; cycle <= cycles; cycle++) {
        pid.rst = cycle == 0;
        pid.setpoint = input();
        pid.measured = input();
        pid.clk = 0;
        pid.eval();
        pid.clk = 1;
        pid.eval();
    }
    std::printf("%u\n", pid.drive);
}
