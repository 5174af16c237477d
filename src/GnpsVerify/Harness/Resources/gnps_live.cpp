// Drives gnps_tb as the requests in a shared file say, and writes what it shows into that file. It checks nothing itself.
// The constants that it needs stand above this text. Mailbox.cs describes the file.
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "Vtb.h"
#include "verilated.h"
#if DUMPS_INSIDE
#include "verilated_vcd_c.h"
#endif

namespace {

[[noreturn]] void Stop(const char* cause) {
    std::fprintf(stderr, "%%Error: %s\n", cause);
    std::exit(1);
}

class Mailbox {
public:
    explicit Mailbox(const char* path) {
        void* const memory = mmap(nullptr, Words * sizeof(uint64_t), PROT_READ | PROT_WRITE, MAP_SHARED, open(path, O_RDWR), 0);
        if (memory == MAP_FAILED) Stop("cannot map the mailbox");
        words = static_cast<std::atomic<uint64_t>*>(memory);
        // Standard output becomes the bell, and what the RTL prints goes to standard error, a line at a time.
        bell = dup(STDOUT_FILENO);
        dup2(STDERR_FILENO, STDOUT_FILENO);
        std::setvbuf(stdout, nullptr, _IOLBF, 0);
    }

    uint64_t operator[](int word) const { return words[word].load(std::memory_order_relaxed); }

    void Put(int word, uint64_t value) { words[word].store(value, std::memory_order_release); }

    void AwaitRequest() {
        const auto giveUp = std::chrono::steady_clock::now() + std::chrono::nanoseconds((*this)[Spinning]);
        requests++;
        for (int look = 1; words[Number] != requests; look++) {
            if (look % 64 == 0 && std::chrono::steady_clock::now() > giveUp) Sleep();
        }
    }

    void RingIfAsleep() {
        std::atomic_thread_fence(std::memory_order_seq_cst);
        if (words[CheckerSleeps] == 0) return;
        words[CheckerSleeps] = 0;
        if (write(bell, "", 1) != 1) Stop("cannot ring");
    }

private:
    std::atomic<uint64_t>* words;
    uint64_t requests = 0;
    int bell;

    void Sleep() {
        words[SimulatorSleeps] = 1;
        char rings[64];
        // The pipe ends if the checker has gone.
        if (words[Number] != requests && read(STDIN_FILENO, rings, sizeof rings) == 0) std::exit(1);
    }
};

class Player {
public:
    Player(VerilatedContext& context, const char* mailboxPath) : context(context), testbench(&context), mailbox(mailboxPath) {
        for (int power = context.timeprecision(); power < TimePower; power++) halfPeriod *= 10;
#if DUMPS_INSIDE
        testbench.trace(&dump, 99);
        dump.open(context.commandArgsPlusMatch("dump=") + std::strlen("+dump="));
#endif
    }

    [[noreturn]] void Play() {
        // The RTL sees reset released first, so that the first reset has an edge.
        testbench.tb_clock = testbench.tb_load = testbench.tb_reset = testbench.tb_is_real = 0;
        testbench.eval();
        for (mailbox.AwaitRequest(); mailbox[Cycles] != 0; mailbox.AwaitRequest()) Answer();
        // The last cycle has its falling edge too, at which the RTL may check something.
        HalfPeriod(0);
        testbench.final();
#if DUMPS_INSIDE
        dump.dump(context.time());
        dump.close();
#endif
        std::exit(0);
    }

private:
    VerilatedContext& context;
    Vtb testbench;
    Mailbox mailbox;
#if DUMPS_INSIDE
    VerilatedVcdC dump;
#endif
    uint64_t halfPeriod = HalfPeriodUnits, phases = 0;

    void Answer() {
        testbench.tb_reset = mailbox[Reset];
        for (int input = 0; input < Inputs; input++) testbench.tb_given[input] = mailbox[FirstInput + input];
        const int count = 2 * mailbox[Cycles];
        for (int phase = 0; phase < count; phase++) {
            HalfPeriod(phase % 2);
            const int first = FirstPhase + phase * PhaseWords;
            for (int signal = 0; signal < Shown; signal++) mailbox.Put(first + signal, testbench.tb_shown[signal]);
            mailbox.Put(first + Shown, phases);
        }
        mailbox.RingIfAsleep();
        // The first request is the first reset.
        if (testbench.tb_is_real) return;
        testbench.tb_is_real = 1;
        testbench.eval();
    }

    void HalfPeriod(int clock) {
        const uint64_t end = ++phases * halfPeriod;
        testbench.tb_clock = clock;
        Evaluate();
        while (testbench.eventsPending() && testbench.nextTimeSlot() < end) {
            context.time(testbench.nextTimeSlot());
            Evaluate();
        }
        context.time(end);
    }

    void Evaluate() {
        testbench.eval();
#if DUMPS_INSIDE
        dump.dump(context.time());
#endif
        if (context.gotFinish()) Stop("the RTL has ended the simulation");
    }
};

}  // namespace

int main(int count, char** arguments) {
    VerilatedContext* const context = new VerilatedContext;
    context->commandArgs(count, arguments);
    context->traceEverOn(DUMPS_INSIDE);
    const std::string mailbox = context->commandArgsPlusMatch("mailbox=") + std::strlen("+mailbox=");
    (new Player(*context, mailbox.c_str()))->Play();
}
