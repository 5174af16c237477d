"""The PID example under cocotb, compared with a model in Python on every cycle: pid_cocotb.py SIMULATOR RTL CYCLES random|loop.

Its inputs are random, or come from a plant that the RTL drives.
It prints the cycles a second of the test itself, without building or starting.
"""

import os
import random
import sys
import time
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge
from cocotb_tools.runner import get_runner

ONE = 1 << 12
REGISTERS = ("drive", "error", "previous", "integral", "demand")


def wrap(value: int) -> int:
    return (value + (1 << 23)) % (1 << 24) - (1 << 23)


def times(value: int, factor: float) -> int:
    return value * int(factor * ONE) >> 12


def step(state: tuple[int, ...], setpoint: int, measured: int) -> tuple[int, ...]:
    _, error, previous, integral, demand = state
    grown = wrap(integral + error)
    return (
        max(-100 * ONE, min(100 * ONE, demand)),
        wrap(setpoint - measured),
        error,
        grown if abs(grown) <= 80 * ONE else integral,
        wrap(times(error, 1.5) + times(integral, 0.125) + times(wrap(error - previous), 0.75)),
    )


@cocotb.test()
async def registers_follow_the_model(dut: cocotb.handle.HierarchyObject) -> None:
    cycles = int(os.environ["CYCLES"])
    registers = [dut[f"state_{name}"] for name in REGISTERS]
    dut.rst.value = 1
    Clock(dut.clk, 10, unit="ns").start()
    for _ in range(2):
        await FallingEdge(dut.clk)
    dut.rst.value = 0
    state, started = (0,) * len(REGISTERS), time.perf_counter()
    is_loop, level = os.environ["INPUTS"] == "loop", 0.0
    for cycle in range(cycles):
        if is_loop:
            level += 0.05 * (state[0] / ONE - level)
            setpoint, measured = (8 if cycle % 400 < 200 else -8) * ONE, round(level * ONE)
        else:
            setpoint, measured = (random.randint(-100 * ONE, 100 * ONE) for _ in range(2))
        dut.setpoint.value, dut.measured.value = setpoint, measured
        await FallingEdge(dut.clk)
        state = step(state, setpoint, measured)
        assert tuple(register.value.to_signed() for register in registers) == state
    Path(os.environ["RATE"]).write_text(f"{cycles / (time.perf_counter() - started)}")


if __name__ == "__main__":
    simulator, rtl, cycles, inputs = sys.argv[1:]
    rate = Path(f"{simulator}.rate").resolve()
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    runner = get_runner(simulator)
    runner.build(sources=[rtl], hdl_toplevel="pid", build_dir=simulator, timescale=("1ns", "1ns"), log_file=f"{simulator}.log")
    runner.test(Path(__file__).stem, "pid", extra_env={"CYCLES": cycles, "INPUTS": inputs, "RATE": str(rate)}, log_file=f"{simulator}.log")
    print(rate.read_text())
