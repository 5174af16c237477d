// Drives gnps_tb through a stimulus file, and writes what it shows as a VCD. It checks nothing itself.
// The constants and the table of signals that it needs stand above this text.
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vtb.h"
#include "verilated.h"

namespace {

// After the testbench's own signals come those that tell where the run stands.
enum { Planned = Shown, Done, JumpKind, JumpDepth, Dumped };

[[noreturn]] void Stop(const char* cause) {
    std::fprintf(stderr, "%%Error: %s\n", cause);
    std::exit(1);
}

class Stimulus {
public:
    explicit Stimulus(const char* path) : file(std::fopen(path, "rb")) {
        if (!file) Stop("cannot open the stimulus");
    }

    uint64_t Number(int length = 8) {
        if (end - next < length) Fill(length);
        const unsigned char* const bytes = next;
        next += length;
        const uint64_t word = uint64_t{bytes[0]} << 56 | uint64_t{bytes[1]} << 48 | uint64_t{bytes[2]} << 40 | uint64_t{bytes[3]} << 32
                              | uint64_t{bytes[4]} << 24 | uint64_t{bytes[5]} << 16 | uint64_t{bytes[6]} << 8 | uint64_t{bytes[7]};
        return word >> (64 - 8 * length);
    }

private:
    static constexpr size_t Capacity = 1 << 16;
    std::FILE* file;
    unsigned char buffer[Capacity + 8] = {};
    unsigned char *next = buffer, *end = buffer;

    void Fill(int needed) {
        const size_t kept = end - next;
        std::memmove(buffer, next, kept);
        next = buffer;
        end = buffer + kept + std::fread(buffer + kept, 1, Capacity - kept, file);
        if (end - next < needed) Stop("the stimulus ends early");
    }
};

class Dump {
public:
    explicit Dump(const char* path) : file(std::fopen(path, "wb")) {
        if (!file) Stop("cannot open the dump");
        for (int byte = 0; byte < 256; byte++) {
            for (int bit = 0; bit < 8; bit++) bitsOf[byte][bit] = '0' + (byte >> (7 - bit) & 1);
        }
        for (int number = 0; number < 1000; number++) std::snprintf(lastDigits[number], 8, "%03d\n", number);
        std::fprintf(file, "$version gnps-verify $end\n$timescale 1%s $end\n$scope module gnps_tb $end\n", TimeUnit);
        for (int signal = 0; signal < Dumped; signal++) Declare(signal);
        std::fprintf(file, "$upscope $end\n$enddefinitions $end\n");
        std::fflush(file);
    }

    void Time(uint64_t time) {
        if (end - buffer > Capacity) Flush();
        if (time < 1000) {
            end += std::snprintf(end, 8, "#%d\n", static_cast<int>(time));
            return;
        }
        if (time / 1000 != thousands) {
            thousands = time / 1000;
            prefixLength = std::snprintf(prefix, sizeof prefix, "#%" PRIu64, thousands);
        }
        char* const line = end;
        std::memcpy(line, prefix, sizeof prefix);
        std::memcpy(line + prefixLength, lastDigits[time % 1000], 4);
        end = line + prefixLength + 4;
    }

    __attribute__((always_inline)) void Value(int signal, uint64_t value) {
        char* line = end;
        if (Signals[signal].width == 1) {
            *line++ = static_cast<char>('0' + value);
        } else {
            // Leading zeros are left out. The whole width is copied, which takes no branch, and what is too much is overwritten.
            const int length = 64 - __builtin_clzll(value | 1);
            *line++ = 'b';
            value <<= 64 - length;
#pragma GCC unroll 8
            for (int bit = 0; bit < Signals[signal].width; bit += 8, value <<= 8) std::memcpy(line + bit, bitsOf[value >> 56], 8);
            line += length;
        }
        std::memcpy(line, endings[signal].text, sizeof endings[signal].text);
        end = line + endings[signal].length;
    }

    void Flush() {
        const size_t length = end - buffer;
        end = buffer;
        if (std::fwrite(buffer, 1, length, file) != length || std::fflush(file) != 0) Stop("cannot write the dump");
    }

private:
    static constexpr ptrdiff_t Capacity = 1 << 16, LongestLine = 96;
    std::FILE* file;
    char buffer[Capacity + (Dumped + 1) * LongestLine];
    char* end = buffer;
    char bitsOf[256][8], lastDigits[1000][8], prefix[24];
    uint64_t thousands = 0;
    int prefixLength = 0;
    struct {
        char text[8];
        int length;
    } endings[Dumped];

    void Declare(int signal) {
        char code[8] = {};
        for (int rest = signal, place = 0; place == 0 || rest > 0; rest /= 94) code[place++] = static_cast<char>('!' + rest % 94);
        const int width = Signals[signal].width;
        std::fprintf(file, "$var wire %d %s %s", width, code, Signals[signal].name);
        std::fprintf(file, width == 1 ? " $end\n" : " [%d:0] $end\n", width - 1);
        endings[signal].length = std::snprintf(endings[signal].text, 8, width == 1 ? "%.5s\n" : " %.5s\n", code);
    }
};

class Player {
public:
    Player(VerilatedContext& context, const char* stimulusPath, const char* dumpPath)
        : context(context), testbench(&context), stimulus(stimulusPath), dump(dumpPath) {
        for (int power = context.timeprecision(); power < TimePower; power++) ticksPerUnit *= 10;
        // The RTL may stop the run, and what it showed until then may hold a difference.
        Verilated::addFlushCb([](void* dump) { static_cast<Dump*>(dump)->Flush(); }, &dump);
    }

    void Play() {
        // The RTL sees reset released first, so that the first reset has an edge.
        testbench.tb_clock = testbench.tb_load = testbench.tb_reset = testbench.tb_is_real = 0;
        testbench.eval();
        own[Planned - Shown] = stimulus.Number();
        for (int flags = stimulus.Number(1); flags != 0; flags = stimulus.Number(1)) PlayRecord(flags);
        own[Done - Shown] = 1;
        HalfPeriod(0);
        dump.Time(time);
        End();
    }

private:
    VerilatedContext& context;
    Vtb testbench;
    Stimulus stimulus;
    Dump dump;
    uint64_t time = 0, ticksPerUnit = 1, own[Dumped - Shown] = {}, dumped[Dumped] = {};

    void PlayRecord(int flags) {
        own[JumpKind - Shown] = flags >> JumpBit & 3;
        if (own[JumpKind - Shown] != 0) MarkState(false);
        testbench.tb_reset = flags >> ResetBit & 1;
        // The inputs follow the clock and the reset.
        for (int input = 0; input < Inputs; input++) testbench.tb_given[input] = stimulus.Number((Signals[2 + input].width + 7) / 8);
        uint64_t cycles = flags >> SeveralCyclesBit & 1 ? stimulus.Number() : 1;
        if (own[JumpKind - Shown] != 0) {
            own[JumpDepth - Shown] = stimulus.Number();
            for (int loaded = 0; loaded < Loaded; loaded++) testbench.tb_given[Inputs + loaded] = stimulus.Number();
            testbench.tb_load = 1;
        }
        for (; cycles > 0; cycles--) {
            HalfPeriod(0);
            testbench.tb_load = 0;
            HalfPeriod(1);
            if (own[JumpKind - Shown] == Reached) MarkState(true);
            own[JumpKind - Shown] = 0;
        }
        if (testbench.tb_reset) MarkState(true);
    }

    void MarkState(bool isReal) {
        if (testbench.tb_is_real == isReal) return;
        testbench.tb_is_real = isReal;
        context.time(time * ticksPerUnit);
        testbench.eval();
    }

    void HalfPeriod(int clock) {
        testbench.tb_clock = clock;
        context.time(time * ticksPerUnit);
        testbench.eval();
        if (testbench.eventsPending()) Stop("the RTL waits for a delay, which a run of this length does not play");
        dump.Time(time);
        // Unrolled, each signal has branches of its own, which the processor can then predict.
#pragma GCC unroll 32
        for (int signal = 0; signal < Shown; signal++) Note(signal, testbench.tb_shown[signal]);
#pragma GCC unroll 4
        for (int signal = Shown; signal < Dumped; signal++) Note(signal, own[signal - Shown]);
        time += HalfPeriodUnits;
        if (context.gotFinish()) End();
    }

    __attribute__((always_inline)) void Note(int signal, uint64_t value) {
        if (value != dumped[signal] || time == 0) dump.Value(signal, dumped[signal] = value);
    }

    [[noreturn]] void End() {
        dump.Flush();
        testbench.final();
        std::exit(0);
    }
};

const char* Argument(int count, char** arguments, const char* prefix, const char* otherwise) {
    for (int index = 1; index < count; index++) {
        if (std::strncmp(arguments[index], prefix, std::strlen(prefix)) == 0) return arguments[index] + std::strlen(prefix);
    }
    return otherwise;
}

}  // namespace

int main(int count, char** arguments) {
    VerilatedContext* const context = new VerilatedContext;
    context->commandArgs(count, arguments);
    const char* const stimulus = Argument(count, arguments, "+stimulus=", "stimulus.bin");
    (new Player(*context, stimulus, Argument(count, arguments, "+dump=", "dump.vcd")))->Play();
}
