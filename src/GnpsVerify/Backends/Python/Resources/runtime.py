"""A GNPS model in real arithmetic.

With inputs:  python3 THIS.py < inputs.csv   one step for each row
Without:      python3 THIS.py STEPS          steps 0 to STEPS
As a module:  NncSystem().step({"input": 1})  returns the outputs
"""

import argparse
import csv
import functools
import io
import itertools
import math
import operator
import os
import re
import sys
from typing import Callable, Dict, Iterator, List, NamedTuple, Optional, Sequence, TypeVar, Union

Source = Union[str, float]
Value = TypeVar("Value")
random_state = 0


def random() -> float:
    """SplitMix64, so that a seed gives the same numbers as `gnps-verify sim --seed`."""
    global random_state
    random_state = bits = (random_state + 0x9E3779B97F4A7C15) % 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return ((bits ^ bits >> 31) >> 11) / 2**53


def pi() -> float:
    return math.pi


def e() -> float:
    return math.e


def ceil(x: float) -> float:
    return float(math.ceil(x))


def floor(x: float) -> float:
    return float(math.floor(x))


def nearest(x: float) -> float:
    return float(round(x))


def clamp(x: float, low: float, high: float) -> float:
    return min(max(x, low), high)


def mod(a: float, modulus: float) -> float:
    return a - modulus * floor(a / modulus)


def bitand(a: float, b: float) -> float:
    return float(math.floor(a) & math.floor(b))


def bitor(a: float, b: float) -> float:
    return float(math.floor(a) | math.floor(b))


def bitxor(a: float, b: float) -> float:
    return float(math.floor(a) ^ math.floor(b))


def bit(a: float, number: float) -> float:
    return float(math.floor(a) >> math.floor(number) & 1)


def shr(a: float, count: float) -> float:
    return float(math.floor(a) >> int(count)) if count >= 0 and count % 1 == 0 else floor(a / 2**count)


def bits(a: float, high: float, low: float) -> float:
    if high < low:
        raise ValueError("bits needs the higher number first")
    return mod(shr(a, low), 2 ** (high - low + 1))


def signed(a: float, count: float) -> float:
    if count < 1 or count % 1 != 0:
        raise ValueError("signed needs a whole number of bits from 1")
    half = 1 << min(int(count) - 1, sys.float_info.max_exp)
    return float((math.floor(a) + half) % (2 * half) - half)


def total(*terms: float) -> float:
    """From the left. Python's own sum rounds in another way."""
    return functools.reduce(operator.add, terms)


def checked(index: float, length: int, name: str, noun: str) -> int:
    if not 0 <= index < length:
        raise ValueError(f"{name} has no {noun} {floor(index):g}; the first is 0 and the last is {length - 1}")
    return int(index)


def element(array: str, length: int, index: float) -> str:
    """The plain name of an element."""
    return f"{array}_{checked(index, length, array, 'element')}"


class ModelError(Exception):
    pass


class Rule(NamedTuple):
    text: str
    production: Callable[[], float]
    target: Union[str, Callable[[], str]]
    guard: Callable[[], bool] = lambda: True
    consumes: Sequence[str] = ()
    assigns: bool = False  # it consumes its target
    rival: Optional[int] = None  # the later rule of the same FSM state that outranks this one


class Stream(NamedTuple):
    """The handshake of an import. A port that it lacks has no name."""

    cycles: int
    in_valid: str
    in_ready: str
    out_valid: str
    out_ready: str


class Module:
    """An instance of one model file. module["name"] reads a name as its rules do."""

    zero_reset = False
    inputs: List[str] = []
    input_variables: List[str] = []
    outputs: List[str] = []
    constants: Dict[str, float] = {}
    lists: Dict[str, list] = {}
    initial: Dict[str, float] = {}
    wires: Dict[str, Source] = {}
    output_ports: Dict[str, Source] = {}
    imports: Dict[str, tuple] = {}
    enable: Optional[Rule] = None  # its production is the condition on which a step is taken
    stream: Optional[Stream] = None
    when: Optional[Rule] = None  # its production is the condition on which a step gives a transfer

    def __init__(self, parent: Optional["Module"] = None, connections: Optional[Dict[str, Source]] = None):
        self.parent = parent or self
        self.connections = connections or {}
        self.state = dict(self.initial)
        self.sampled: Dict[str, float] = {}
        self.passed: Dict[str, Dict[str, float]] = {}  # what `when` reads as the inputs of imports
        self.shown: Dict[str, Rule] = {}  # the aliases that are outputs
        self.children = {name: kind(self, links) for name, (kind, links) in self.imports.items()}
        self.rules = self.make_rules()
        self.handshake = Handshake(self, self.stream) if self.stream else None

    def make_rules(self) -> List[Rule]:
        return []

    def __getitem__(self, name: Source) -> float:
        if not isinstance(name, str):
            return name
        owner, _, port = name.partition(".")
        if owner == "top" and port:
            return self.input(port) if port in self.inputs else self.output(port)
        if port:
            child = self.children[owner]
            if child.handshake:
                return child.handshake.pin(port)
            if port in self.passed.get(owner, {}):
                return self.passed[owner][port]
            return child.output(port) if port in child.output_ports else child.input(port)
        if name in self.shown:
            return float(evaluate(self.shown[name], self.shown[name].production))
        if name in self.wires:
            return self[self.wires[name]]
        return self.input(name) if name in self.input_variables else self.state[name]

    def entry(self, name: str, *indexes: float) -> float:
        found = self.lists[name]
        for index in indexes:
            found = found[checked(index, len(found), name, "entry")]
        return found

    def input(self, port: str) -> float:
        return self.sampled[port] if port in self.sampled else self.connected(port)

    def connected(self, port: str) -> float:
        return self.parent[self.connections.get(port, 0.0)]

    def within(self) -> List["Module"]:
        """Itself and all instances below it."""
        return [self, *(module for child in self.children.values() for module in child.within())]

    def output(self, port: str) -> float:
        source = self.output_ports[port]
        return self.state[port] if source == port and port in self.state else self[source]

    def next_state(self) -> Dict[str, float]:
        """Evaluates on the values as they stand, consumes, then adds."""
        if self.enable and not evaluate(self.enable, self.enable.production):
            return {name: self[name] for name in self.state}
        fires = [evaluate(rule, rule.guard) for rule in self.rules]
        claimed = list(fires)
        for index, rule in reversed(list(enumerate(self.rules))):
            if rule.rival is not None and claimed[rule.rival]:
                fires[index], claimed[index] = False, True
        fired = [(rule, evaluate(rule, rule.production), target_of(rule)) for rule in itertools.compress(self.rules, fires)]
        if self.zero_reset:
            consumed = set(self.state) - set(self.input_variables)
        else:
            consumed = {name for rule, _, target in fired for name in ([target] if rule.assigns else rule.consumes)}
        state = {name: 0.0 if name in consumed else self[name] for name in self.state}
        for _, value, target in fired:
            state[target] += value
        return state


class Handshake:
    """Times the steps of an import with a stream. Each step of the design is one clock edge."""

    def __init__(self, module: Module, stream: Stream):
        self.module, self.stream = module, stream
        self.left, self.full = 0, False
        self.taken: Dict[str, float] = {}
        # Between steps the module keeps the inputs of the last one, and so its outputs hold still.
        module.sampled = {port: module.initial.get(port, 0.0) for port in module.inputs}

    def pin(self, port: str) -> float:
        if port == self.stream.in_ready:
            return float(self.is_ready())
        if port == self.stream.out_valid:
            return float(self.full)
        return self.module.output(port) if port in self.module.output_ports else self.module.connected(port)

    def sink_is_ready(self) -> bool:
        return not self.stream.out_ready or self.module.connected(self.stream.out_ready) != 0

    def is_ready(self) -> bool:
        return self.left == 0 and (not self.full or self.sink_is_ready())

    def next_edge(self) -> Callable[[], None]:
        """Reads the pins as they stand. What it returns takes the edge."""
        is_emptied = self.sink_is_ready()
        starts = self.module.connected(self.stream.in_valid) != 0 and self.is_ready()
        inputs = {port: self.module.connected(port) for port in self.module.inputs} if starts else self.taken

        def take() -> None:
            self.full = self.full and not is_emptied
            self.taken = inputs
            left = self.stream.cycles if starts else self.left
            self.left = max(left - 1, 0)
            if left == 1:
                self.take_effect()

        return take

    def take_effect(self) -> None:
        top = self.module
        top.sampled = self.taken
        passed = {name: {port: child.input(port) for port in child.inputs} for name, child in top.children.items() if top.when}
        for module, state in [(module, module.next_state()) for module in top.within()]:
            module.state = state
        top.passed = passed
        self.full = not top.when or bool(evaluate(top.when, top.when.production))
        top.passed = {}


def target_of(rule: Rule) -> str:
    return rule.target if isinstance(rule.target, str) else evaluate(rule, rule.target)


def evaluate(rule: Rule, part: Callable[[], Value]) -> Value:
    try:
        return part()
    except (ArithmeticError, ValueError) as fault:
        raise ModelError(f"the rule {rule.text} failed: {fault}") from None


class Design:
    def __init__(self, root: Module, order: List[str], same_step: bool, samples: bool = False):
        self.root, self.same_step, self.samples, self.steps = root, same_step, samples, 0
        self.handshakes = [module.handshake for module in root.within() if module.handshake]
        timed = [module for handshake in self.handshakes for module in handshake.module.within()]
        self.order = [module for module in map(self.find, order) if module not in timed]

    def find(self, path: str) -> Module:
        module = self.root
        for name in filter(None, path.split(".")):
            module = module.children[name]
        return module

    def values(self) -> Dict[str, float]:
        return {name: self.root.output(name) for name in self.root.outputs}

    def step(self, inputs: Optional[Dict[str, float]] = None) -> Dict[str, float]:
        self.root.connections = {name: float((inputs or {})[name]) for name in self.root.inputs}
        self.steps += 1
        if self.samples:
            self.sample_connections()
        edges = [handshake.next_edge() for handshake in self.handshakes]
        for together in [[module] for module in self.order] if self.same_step else [self.order]:
            for module, state in [(module, module.next_state()) for module in together]:
                module.state = state
        for take in edges:
            take()
        return self.values()

    def sample_connections(self) -> None:
        for module in self.order:
            module.sampled = {}
        for module in self.order:
            module.sampled = {port: module.input(port) for port in module.inputs}


class NncSystem:
    """The model as TENNCell's export offers it. Each variable is also an attribute."""

    def __init__(self) -> None:
        self.__dict__["_design"] = build()

    def step(self, inputs: Optional[Dict[str, float]] = None) -> Dict[str, float]:
        """Takes one step. Returns the outputs or, for a model without any, all variables."""
        for name in self._design.root.inputs:
            if name not in (inputs or {}):
                raise ValueError(f"the input '{name}' has no value")
        return self._design.step(inputs) or self.get_variables()

    def get_variables(self) -> Dict[str, float]:
        root = self._design.root
        return {**root.state, **{name: root[name] for name in [*root.wires, *root.shown]}}

    def __getattr__(self, name: str) -> float:
        if "_design" not in self.__dict__ or name not in self.get_variables():
            raise AttributeError(f"the model has no variable '{name}'")
        return self.get_variables()[name]

    def __setattr__(self, name: str, value: float) -> None:
        if name not in self._design.root.state:
            raise AttributeError(f"the model has no variable '{name}' that can be set")
        self._design.root.state[name] = float(value)


def read_rows(names: List[str], delimiter: Optional[str]) -> Iterator[Dict[str, float]]:
    """Reads standard input: cells separated by commas, semicolons or tabs, under a header that names the inputs."""
    wide = sys.stdin.buffer.peek(2)[:2] in (b"\xff\xfe", b"\xfe\xff")
    lines: Iterator[str] = io.TextIOWrapper(sys.stdin.buffer, "utf-16" if wide else "utf-8-sig", errors="replace")
    if delimiter == " ":
        lines = (" ".join(line.split()) for line in lines)
    for skipped, line in enumerate(lines, 1):
        separator = delimiter if delimiter and delimiter in line else max(";\t,", key=line.count)
        header = [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
        spelled = [name if name in header else next((c for c in header if c.lower() == name.lower()), "") for name in names]
        if all(spelled) and len(set(spelled)) == len(names):
            break
    else:
        raise ModelError(f"the table needs a header that names the inputs: {', '.join(names)}")
    if any(header.count(cell) > 1 for cell in spelled):
        raise ModelError("the header names an input twice")
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    for cells in rows:
        place = f"row {skipped + rows.line_num}"
        if any(cell.strip() for cell in cells[len(header):]):
            raise ModelError(f"{place} has more cells than the header")
        if any(cell.strip(" ,;\t") for cell in cells):
            row = dict(zip(header, cells))
            marks = "," if separator != ";" else "." if len(header) > 1 else ""
            yield {name: number(row.get(cell, ""), f"{place}, column '{name}'", marks) for name, cell in zip(names, spelled)}


def number(text: str, place: str, thousands_marks: str) -> float:
    text = text.strip().replace("\u2212", "-").upper()
    if thousands_marks and re.fullmatch(rf"[+-]?[1-9]\d?\d?[{thousands_marks}]\d\d\d", text):
        raise ModelError(f"{place}: {text} is ambiguous; add a zero if it is a fraction, or drop the mark")
    if text in ("TRUE", "FALSE"):
        return float(text == "TRUE")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(E[+-]?\d+)?", text):
        raise ModelError(f"{place}: '{text}' is not a number")
    return float(text.replace(",", "."))


def decimals(value: float, precision: Optional[int]) -> str:
    if precision is not None:
        return f"{value:.{precision}f}"
    text = f"{value:.6f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def delimiter_of(text: str) -> str:
    text = "\t" if text in ("\\t", "tab") else text
    if len(text) != 1 or text.isalnum() or text in '.-+_"\r\n':
        raise argparse.ArgumentTypeError("give one character that no number or name holds, such as ';'")
    return text


def precision_of(text: str) -> int:
    if not text.isdigit() or int(text) > 100:
        raise argparse.ArgumentTypeError("give a number from 0 to 100")
    return int(text)


def main(design: Design, seed: Optional[int]) -> int:
    global random_state
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seed", type=int, default=seed, help="fixes random()")
    parser.add_argument("--csv-delimiter", type=delimiter_of, metavar="C", help="separates the cells, of the input too")
    parser.add_argument("--csv-precision", type=precision_of, metavar="N", help="prints exactly this many decimals")
    parser.add_argument("--csv-no-initial", action="store_true", help="without inputs: leaves step 0 out")
    parser.add_argument("--csv-include-initial", action="store_true", help="with inputs: prints step 0 too")
    parser.add_argument("--csv-include-step", action="store_true", help="changes nothing, since the step is always printed")
    if not design.root.inputs:
        parser.add_argument("steps", type=int, nargs="?", default=1)
    arguments = parser.parse_args()
    random_state = int.from_bytes(os.urandom(8), "big") if arguments.seed is None else arguments.seed
    names, separator = design.root.inputs, arguments.csv_delimiter or ","

    def show() -> None:
        print(design.steps, *[decimals(value, arguments.csv_precision) for value in design.values().values()], sep=separator)

    print("step", *design.root.outputs, sep=separator)
    if arguments.csv_include_initial if names else not arguments.csv_no_initial:
        show()
    try:
        for inputs in read_rows(names, arguments.csv_delimiter) if names else itertools.repeat(None, arguments.steps):
            try:
                design.step(inputs)
            except ModelError as fault:
                raise ModelError(f"in step {design.steps}, {fault}") from None
            show()
    except (ModelError, csv.Error) as fault:
        print(f"error: {fault}", file=sys.stderr)
        return 1
    return 0
