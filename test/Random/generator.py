"""Writes seeded random programs that print what their buffers hold.

Every buffer is set before it is read, and none is used after it is freed, so a
program has one right output.
"""

from writer import CONSTANTS, Writer

SMALL, LARGE = "memref<4xi32>", "memref<8xi32>"
SAME, REVERSED = "affine_map<(i) -> (i)>", "affine_map<(i) -> (3 - i)>"

PRELUDE = """
memref.global "private" @stash : memref<memref<4xi32>> = uninitialized
func.func private @show(%m: memref<?xi32>) {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %k = arith.constant 31 : i32
  %n = memref.dim %m, %c0 : memref<?xi32>
  %h = scf.for %i = %c0 to %n step %c1 iter_args(%a = %k) -> i32 {
    %x = memref.load %m[%i] : memref<?xi32>
    %b = arith.muli %a, %k : i32
    %s = arith.addi %b, %x : i32
    scf.yield %s : i32
  }
  vector.print %h : i32
  return
}
func.func private @pick(%c: i1, %a: memref<4xi32>, %b: memref<4xi32>)
    -> memref<4xi32> {
  %r = arith.select %c, %a, %b : memref<4xi32>
  return %r : memref<4xi32>
}
func.func private @same(%a: memref<4xi32>) -> memref<4xi32> {
  return %a : memref<4xi32>
}
func.func private @either(%c: i1, %a: memref<4xi32>) -> memref<4xi32> {
  %x = memref.alloc() : memref<4xi32>
  %y = memref.alloc() : memref<4xi32>
  memref.copy %a, %x : memref<4xi32> to memref<4xi32>
  linalg.add ins(%a, %a : memref<4xi32>, memref<4xi32>) outs(%y : memref<4xi32>)
  cf.cond_br %c, ^first, ^second
^first:
  return %x : memref<4xi32>
^second:
  return %y : memref<4xi32>
}
"""
# Canonicalization may fold a clone, so neither side of it is written again.
CLONING = """
func.func private @twin(%a: memref<4xi32>) -> memref<4xi32> {
  %b = bufferization.clone %a : memref<4xi32> to memref<4xi32>
  return %b : memref<4xi32>
}
"""
# Not a constant to the pass.
FOUR = "arith.maxui %n, %c4 : index"
SIGNATURE = f"(i1, index, {SMALL}) -> {SMALL}"


class Generator(Writer):
    """`style` is one of three.

    "owned": the deallocation pipeline can take the program.
    "wild": it also has back edges, async work and escapes, and frees nothing.
    "manual": like "wild", and it frees some of its own buffers.
    """

    def __init__(self, seed, style):
        super().__init__(seed)
        self.style = style
        self.callees = []
        self.budget = 0

    def alloc(self, kind=SMALL, sizes=""):
        alignment = self.rng.choice(["", "", "{alignment = 32}"])
        return self.define(f"memref.alloc({sizes}) {alignment} : {kind}")

    def fill(self, target, kind=SMALL):
        value = self.number()
        self.emit(f"linalg.fill ins({value} : i32) outs({target} : {kind})")

    def show(self, value, kind=SMALL):
        whole = value
        if kind != "memref<?xi32>":
            whole = self.define(
                f"memref.cast {value} : {kind} to memref<?xi32>"
            )
        self.emit(f"func.call @show({whole}) : (memref<?xi32>) -> ()")

    def generic(self, inputs, target, kind=SMALL, accumulate=False):
        orders = [SAME] * 3 + [REVERSED] * (kind == SMALL)
        maps = [self.rng.choice(orders) for _ in inputs] + [SAME]
        total = self.number()
        arguments = [self.name() for _ in maps]
        self.emit(
            f"linalg.generic {{indexing_maps = [{', '.join(maps)}],"
            f' iterator_types = ["parallel"]}} ins({", ".join(inputs)} :'
            f" {', '.join([kind] * len(inputs))}) outs({target} : {kind}) {{"
        )
        self.emit(f"^bb0({', '.join(f'{a}: i32' for a in arguments)}):")
        for argument in arguments if accumulate else arguments[:-1]:
            twice = self.define(f"arith.addi {total}, {total} : i32")
            total = self.define(f"arith.addi {twice}, {argument} : i32")
        self.emit(f"linalg.yield {total} : i32\n}}")

    def sweep(self, source, target, whole=True):
        """Writes `target` in a loop, element by element or by vectors."""
        index, lanes = self.name(), self.rng.choice([1, 1, 2, 4])
        end = 4 if whole else self.rng.randrange(4) // lanes * lanes
        self.emit(
            self.rng.choice(
                [
                    f"affine.for {index} = 0 to {end} step {lanes} {{",
                    f"scf.for {index} = %c0 to %c{end} step %c{lanes} {{",
                ]
            )
        )
        read = index
        if self.rng.random() < 0.25:
            read = self.define(f"arith.subi %c{4 - lanes}, {index} : index")
        kind, types, dialect = "i32", SMALL, "memref"
        if lanes > 1:
            kind = f"vector<{lanes}xi32>"
            types, dialect = f"{SMALL}, {kind}", "vector"
        value = self.define(f"{dialect}.load {source}[{read}] : {types}")
        value = self.define(f"arith.muli {value}, {value} : {kind}")
        self.emit(f"{dialect}.store {value}, {target}[{index}] : {types}\n}}")

    def overwrite(self, pool, target=None):
        target = target or self.pick(pool)
        source, way = self.pick(pool), self.rng.randrange(7)
        if way >= 5:
            self.sweep(source, target)
        elif way == 0:
            self.fill(target)
        elif way == 1:
            self.emit(f"memref.copy {source}, {target} : {SMALL} to {SMALL}")
        else:
            self.generic([source, self.pick(pool)][: 1 + way % 2], target)

    def fresh(self, pool):
        value = self.alloc()
        self.overwrite(pool, value)
        pool.append(value)
        return value

    def late_start(self, pool):
        value = self.alloc()
        self.statement(pool, 0)
        self.overwrite(pool, value)
        pool.append(value)

    def clone(self, pool):
        source = self.fresh(list(pool))
        text = f"bufferization.clone {source} : {SMALL} to {SMALL}"
        if self.rng.random() < 0.5:
            text = f"func.call @twin({source}) : ({SMALL}) -> {SMALL}"
        copy = self.define(text)
        self.statement(pool, 0)
        self.show(copy)

    def on_stack(self, pool):
        value = self.define(f"memref.alloca() : {SMALL}")
        self.overwrite(pool, value)
        self.statement(pool, 0)
        self.generic([value], self.pick(pool))

    def reshape(self, pool):
        kind, rows = "memref<2xindex>", self.rng.choice([1, 2, 4])
        shape = self.alloc(kind)
        self.emit(f"memref.store %c{rows}, {shape}[%c0] : {kind}")
        self.emit(f"memref.store %c{4 // rows}, {shape}[%c1] : {kind}")
        wide = self.rng.choice(["?x?", f"{rows}x{4 // rows}"])
        wide = f"memref<{wide}xi32>"
        view = self.define(
            f"memref.reshape {self.pick(pool)}({shape})"
            f" : ({SMALL}, {kind}) -> {wide}"
        )
        self.statement(pool, 0)
        value = self.define(f"memref.load {view}[%c{rows - 1}, %c0] : {wide}")
        self.emit(f"vector.print {value} : i32")

    def accumulate(self, pool):
        self.generic([self.pick(pool)], self.pick(pool), accumulate=True)

    def write_part(self, pool):
        target, start = self.pick(pool), self.rng.randrange(3)
        if self.rng.random() < 0.3:
            self.sweep(self.pick(pool), target, whole=False)
            return
        if self.rng.random() < 0.5:
            value = self.number()
            self.emit(f"memref.store {value}, {target}[%c{start}] : {SMALL}")
            return
        kind = f"memref<2xi32, strided<[1], offset: {start}>>"
        part = f"memref.subview {target}[{start}] [2] [1] : {SMALL} to {kind}"
        self.fill(self.define(part), kind)

    def read(self, pool):
        self.show(self.rng.choice([self.pick, self.rng.choice])(pool))

    def view(self, pool):
        source, square = self.pick(pool), "memref<2x2xi32>"
        wide = self.define(
            f"memref.expand_shape {source} [[0, 1]] output_shape [2, 2]"
            f" : {SMALL} into {square}"
        )
        if self.rng.random() < 0.3:
            flipped = self.alloc(square)
            self.emit(
                f"linalg.transpose ins({wide} : {square})"
                f" outs({flipped} : {square}) permutation = [1, 0]"
            )
            wide = flipped
        pool.append(
            self.define(
                f"memref.collapse_shape {wide} [[0, 1]]"
                f" : {square} into {SMALL}"
            )
        )

    def prefix(self, pool):
        large = self.alloc(LARGE)
        self.fill(large, LARGE)
        pool.append(
            self.define(
                f"memref.reinterpret_cast {large} to offset: [0], sizes: [4],"
                f" strides: [1] : {LARGE} to {SMALL}"
            )
        )
        self.statement(pool, 0)
        self.show(large, LARGE)

    def dynamic(self, pool):
        kind, buffers = "memref<?xi32>", []
        size = self.rng.choice(
            [
                "arith.muli %n, %c3 : index",
                "arith.muli %n, %c8 : index",
                "affine.min affine_map<(i) -> (i + 1, 3)>(%n)",
                "arith.remui %n, %c3 : index",
                "scf.if %flag -> index {\nscf.yield %c2 : index\n}"
                " else {\nscf.yield %n : index\n}",
                f"scf.for %trip = %c2 to {self.trips()} step %c1"
                " iter_args(%size = %c5) -> index {\n"
                "%more = arith.addi %size, %c1 : index\n"
                "scf.yield %more : index\n}",
            ]
        )
        for _ in range(self.rng.randrange(1, 4)):
            value = self.alloc(kind, self.define(size))
            if buffers:
                self.generic([self.rng.choice(buffers)], value, kind)
            else:
                self.fill(value, kind)
            buffers.append(value)
            self.statement(pool, 0)
        self.show(self.rng.choice(buffers), kind)

    def select(self, pool):
        a, b, flag = self.pick(pool), self.pick(pool), self.condition()
        text = f"arith.select {flag}, {a}, {b} : {SMALL}"
        if self.rng.random() < 0.3:
            text = f"func.call @pick({flag}, {a}, {b})"
            text += f" : (i1, {SMALL}, {SMALL}) -> {SMALL}"
        elif self.rng.random() < 0.2:
            text = f"func.call @same({a}) : ({SMALL}) -> {SMALL}"
        elif self.rng.random() < 0.2:
            text = f"func.call @either({flag}, {a}) : (i1, {SMALL}) -> {SMALL}"
        pool.append(self.define(text))

    def call(self, pool):
        if self.callees:
            callee = self.rng.choice(self.callees)
            operands = f"{self.condition()}, {self.trips()}, {self.pick(pool)}"
            text = f"func.call {callee}({operands}) : {SIGNATURE}"
            pool.append(self.define(text))

    def compare_addresses(self, pool):
        take = f"memref.extract_aligned_pointer_as_index %s : {SMALL} -> index"
        first = self.define(take.replace("%s", self.rng.choice(pool)))
        self.statement(pool, 0)
        second = self.define(take.replace("%s", self.pick(pool)))
        same = self.define(f"arith.cmpi eq, {first}, {second} : index")
        self.emit(f"vector.print {same} : i1")

    def stash(self, pool):
        kind, value = f"memref<{SMALL}>", self.pick(pool)
        slot = self.define(f"memref.get_global @stash : {kind}")
        self.emit(f"memref.store {value}, {slot}[] : {kind}")
        pool.append(self.define(f"memref.load {slot}[] : {kind}"))

    def temporary(self, pool, depth):
        """Frees one of two buffers through a select, then the other."""
        inner = list(pool)
        a, b, flag = self.fresh(inner), self.fresh(inner), self.condition()
        if self.rng.random() < 0.4:
            self.stash(inner)
        self.block(inner, depth)
        if self.rng.random() < 0.5:
            a, b = (
                self.define(f"arith.select {flag}, {x}, {y} : {SMALL}")
                for x, y in ((a, b), (b, a))
            )
        guarded = self.rng.random() < 0.5
        for value in (a, b):
            free = f"memref.dealloc {value} : {SMALL}"
            if guarded:
                free = f"scf.if {flag} {{\n{free}\n}} else {{\n{free}\n}}"
            self.emit(free)

    def background(self, pool, depth):
        private = list(pool)
        source, target = self.fresh(private), self.alloc()
        token = self.define("async.execute {")
        self.generic([source], target)
        self.emit("async.yield\n}")
        self.block(pool, depth)
        self.emit(f"async.await {token} : !async.token")
        pool.append(target)

    def parallel(self, pool, depth):
        target, index = self.alloc(), self.name()
        start = self.rng.choice(
            [
                f"scf.parallel ({index}) = (%c0) to (%c4) step (%c1)",
                f"affine.parallel ({index}) = (0) to (4)",
                f"scf.forall ({index}) in (4)",
                f"scf.forall ({index}) in ({self.define(FOUR)})",
            ][: 1 if self.style == "owned" else 4]
        )
        self.emit(start + " {")
        inner = list(pool)
        for _ in range(self.rng.randrange(1, 4)):
            private = self.fresh(inner)
        value = self.define(f"memref.load {private}[{index}] : {SMALL}")
        self.emit(f"memref.store {value}, {target}[{index}] : {SMALL}\n}}")
        pool.append(target)

    def region(self, pool, depth, terminator, count):
        inner = self.block(list(pool), depth)
        values = ", ".join(self.pick(inner) for _ in range(count))
        kinds = ", ".join([SMALL] * count)
        self.emit(f"{terminator} {values} : {kinds}" if count else terminator)

    def results(self, count):
        """Returns the text before an op, its types, and its results."""
        name, kinds = self.name(), ", ".join([SMALL] * count)
        values = [f"{name}#{index}" for index in range(count)]
        return f"{name}:{count} = " if count else "", kinds, values

    def branch(self, pool, depth):
        count, flag = self.rng.randrange(3), self.condition()
        start, kinds, values = self.results(count)
        self.emit(f"{start}scf.if {flag} -> ({kinds}) {{")
        self.region(pool, depth, "scf.yield", count)
        self.emit("} else {")
        self.region(pool, depth, "scf.yield", count)
        self.emit("}")
        pool += values

    def loop(self, pool, depth):
        count = self.rng.choice([0, 0, 1, 2])
        start, kinds, values = self.results(count)
        carried = [self.name() for _ in values]
        pairs = ", ".join(f"{a} = {self.pick(pool)}" for a in carried)
        state = f"iter_args({pairs}) -> ({kinds})" if count else ""
        dialect, bounds = "scf", f"%c0 to {self.trips()} step %c1"
        if self.rng.random() < 0.3:
            dialect, bounds = "affine", f"0 to {self.rng.randrange(3)}"
        self.emit(f"{start}{dialect}.for {self.name()} = {bounds} {state} {{")
        self.region(pool + carried, depth, f"{dialect}.yield", count)
        self.emit("}")
        pool += values

    def while_loop(self, pool, depth):
        result, index, first, step, second = (self.name() for _ in range(5))
        kinds = f"index, {SMALL}"
        self.emit(
            f"{result}:2 = scf.while ({index} = %c0, {first} ="
            f" {self.pick(pool)}) : ({kinds}) -> ({kinds}) {{"
        )
        inner = self.block(pool + [first], depth)
        more = self.define(f"arith.cmpi ult, {index}, {self.trips()} : index")
        self.emit(
            f"scf.condition({more}) {index}, {self.pick(inner)} : {kinds}\n"
            f"}} do {{\n^bb0({step}: index, {second}: {SMALL}):"
        )
        inner = self.block(pool + [second], depth)
        after = self.define(f"arith.addi {step}, %c1 : index")
        back = self.rng.choice([self.pick(inner), pool[0]])
        self.emit(f"scf.yield {after}, {back} : {kinds}\n}}")
        pool.append(f"{result}#1")

    def graph(self, pool):
        """Emits blocks with random edges, written in a random order.

        A counter bounds the back edges. The first block of the graph dominates
        the others, so they can use its buffers.
        """
        labels = [self.name("^b") for _ in range(self.rng.randrange(3, 7))]

        def jump(at, fuel, inner):
            passed = self.rng.choice([self.pick(inner), pool[0]])
            return f"{labels[at]}({fuel}, {passed} : index, {SMALL})"

        self.emit(f"cf.br {jump(0, '%c0', pool)}")
        outer, blocks = self.lines, []
        for at, label in enumerate(labels):
            self.lines, fuel, passed = [], self.name(), self.name()
            self.emit(f"{label}({fuel}: index, {passed}: {SMALL}):")
            if at == len(labels) - 1:
                self.lines = outer + sum(blocks, []) + self.lines
                pool.append(passed)
                return
            inner = self.block(pool + [passed], 1)
            pool += inner[len(pool):] if at == 0 else []
            fuel = self.define(f"arith.addi {fuel}, %c1 : index")
            lowest = at + 1 if self.style == "owned" else 0
            other = self.rng.randrange(lowest, len(labels))
            test = self.condition()
            if other <= at:
                test = self.define(f"arith.cmpi ult, {fuel}, %c7 : index")
            self.emit(
                f"cf.cond_br {test}, {jump(other, fuel, inner)},"
                f" {jump(at + 1, fuel, inner)}"
            )
            blocks.insert(self.rng.randint(at > 0, at), self.lines)

    def statement(self, pool, depth):
        simple = [self.fresh, self.overwrite, self.read] * 4
        simple += [self.accumulate, self.write_part, self.view, self.select]
        simple += [self.call]
        nested = [self.branch, self.loop] * 2
        nested += [self.while_loop, self.parallel]
        if self.budget > 0:
            simple += [self.late_start, self.prefix, self.dynamic]
            simple += [self.on_stack, self.reshape]
        if self.style != "owned":
            simple += [self.stash]
            simple += [self.clone, self.compare_addresses] * (self.budget > 0)
            nested += [self.background]
        if self.style == "manual":
            nested += [self.temporary] * 3
        self.budget -= 1
        if depth > 0 and self.budget > 0 and self.rng.random() < 0.25:
            self.rng.choice(nested)(pool, depth - 1)
        else:
            self.rng.choice(simple)(pool)

    def block(self, pool, depth):
        for _ in range(self.rng.randrange(1, 5)):
            self.statement(pool, depth)
        return pool

    def function(self, name, budget):
        self.budget, pool = budget, ["%input"]
        self.emit(
            f"func.func private {name}(%flag: i1, %n: index, %input: {SMALL})"
            f" -> {SMALL} {{"
        )
        self.lines += CONSTANTS
        self.fresh(pool)
        if not self.callees and self.rng.random() < 0.4:
            deeper = self.define("arith.cmpi ugt, %n, %c0 : index")
            less = self.define("arith.subi %n, %c1 : index")
            self.emit(f"scf.if {deeper} {{")
            operands = f"%flag, {less}, {self.pick(pool)}"
            self.show(self.define(f"func.call {name}({operands}) : {SIGNATURE}"))
            self.emit("}")
        while self.budget > 0:
            if self.rng.random() < 0.1:
                self.graph(pool)
            self.block(pool, 3)
        self.read(pool)
        result = self.rng.choice([self.pick, self.fresh, self.fresh])(pool)
        self.emit(f"return {result} : {SMALL}\n}}")
        self.callees.append(name)

    def program(self):
        self.emit(PRELUDE + CLONING * (self.style != "owned"))
        self.function("@leaf", 6)
        self.function("@work", 30)
        self.emit("func.func @main() {")
        self.lines += CONSTANTS
        for flag, size in (("true", 0), ("false", 1), ("true", 3)):
            value, test = self.alloc(), self.define(f"arith.constant {flag}")
            self.fill(value)
            operands = f"{test}, %c{size}, {value}"
            self.show(self.define(f"func.call @work({operands}) : {SIGNATURE}"))
            self.show(value)
        self.emit("return\n}")
        return "\n".join(self.lines) + "\n"
