"""Writes seeded random programs on tensors, with loops, branches and calls."""

from writer import CONSTANTS, Writer

T, FLAT, ROW = "tensor<2x2xi32>", "tensor<4xi32>", "tensor<2xi32>"
PRELUDE = f"""
func.func private @show(%t: {T}) {{
  affine.for %i = 0 to 2 {{
    affine.for %j = 0 to 2 {{
      %x = tensor.extract %t[%i, %j] : {T}
      vector.print %x : i32
    }}
  }}
  return
}}
"""
SIGNATURE = f"(i1, index, {T}, {T}) -> ({T}, {T})"


class TensorGenerator(Writer):
    def __init__(self, seed):
        super().__init__(seed)
        self.callees = []
        self.budget = 0

    def target(self, pool):
        if self.rng.random() < 0.3:
            return self.pick(pool)
        return self.define(f"tensor.empty() : {T}")

    def fill(self, pool):
        value, target = self.number(), self.target(pool)
        return f"linalg.fill ins({value} : i32) outs({target} : {T}) -> {T}"

    def add(self, pool):
        return f"arith.addi {self.pick(pool)}, {self.pick(pool)} : {T}"

    def matmul(self, pool):
        a, b, c = (self.pick(pool) for _ in range(3))
        return f"linalg.matmul ins({a}, {b} : {T}, {T}) outs({c} : {T}) -> {T}"

    def transpose(self, pool):
        source, target = self.pick(pool), self.define(f"tensor.empty() : {T}")
        return (
            f"linalg.transpose ins({source} : {T}) outs({target} : {T})"
            " permutation = [1, 0]"
        )

    def update(self, pool):
        a, b = self.rng.randrange(2), self.rng.randrange(2)
        row = self.define(
            f"tensor.extract_slice {self.pick(pool)}[0, {a}] [2, 1] [1, 1]"
            f" : {T} to {ROW}"
        )
        return (
            f"tensor.insert_slice {row} into {self.pick(pool)}[{b}, 0] [1, 2]"
            f" [1, 1] : {ROW} into {T}"
        )

    def reshape(self, pool):
        flat = self.define(
            f"tensor.collapse_shape {self.pick(pool)} [[0, 1]] : {T} into {FLAT}"
        )
        if self.rng.random() < 0.7:
            flat = self.define(
                f"tensor.insert {self.number()} into {flat}[%c1] : {FLAT}"
            )
        return (
            f"tensor.expand_shape {flat} [[0, 1]] output_shape [2, 2]"
            f" : {FLAT} into {T}"
        )

    def select(self, pool):
        a, b = self.pick(pool), self.pick(pool)
        return f"arith.select {self.condition()}, {a}, {b} : {T}"

    def pair(self, pool):
        return f"{self.pick(pool)}, {self.pick(pool)}"

    def define_pair(self, pool, text, count=2):
        name = self.name()
        self.emit(f"{name}:{count} = {text}")
        pool += [f"{name}#0", f"{name}#1"]

    def call(self, pool, depth):
        if self.callees:
            callee = self.rng.choice(self.callees)
            operands = f"{self.condition()}, {self.trips()}, {self.pair(pool)}"
            self.define_pair(pool, f"func.call {callee}({operands}) : {SIGNATURE}")

    def region(self, pool, depth):
        inner = self.block(list(pool), depth)
        self.emit(f"scf.yield {self.pair(inner)} : {T}, {T}\n}}")

    def branch(self, pool, depth):
        outer = list(pool)
        self.define_pair(pool, f"scf.if {self.condition()} -> ({T}, {T}) {{")
        self.region(outer, depth)
        self.emit("else {")
        self.region(outer, depth)

    def loop(self, pool, depth):
        a, b, outer = self.name(), self.name(), list(pool)
        self.define_pair(
            pool,
            f"scf.for {self.name()} = %c0 to {self.trips()} step %c1 iter_args("
            f"{a} = {self.pick(pool)}, {b} = {self.pick(pool)}) -> ({T}, {T}) {{",
        )
        self.region(outer + [a, b], depth)

    def while_loop(self, pool, depth):
        a, b, index, c, d, step = (self.name() for _ in range(6))
        kinds, outer = f"{T}, {T}, index", list(pool)
        self.define_pair(
            pool,
            f"scf.while ({a} = {self.pick(pool)}, {b} = {self.pick(pool)},"
            f" {index} = %c0) : ({kinds}) -> ({kinds}) {{",
            3,
        )
        more = self.define(f"arith.cmpi ult, {index}, {self.trips()} : index")
        self.emit(
            f"scf.condition({more}) {a}, {b}, {index} : {kinds}\n}} do {{\n"
            f"^bb0({c}: {T}, {d}: {T}, {step}: index):"
        )
        inner = self.block(outer + [c, d], depth)
        after = self.define(f"arith.addi {step}, %c1 : index")
        self.emit(f"scf.yield {self.pair(inner)}, {after} : {kinds}\n}}")

    def show(self, value):
        self.emit(f"func.call @show({value}) : ({T}) -> ()")

    def block(self, pool, depth):
        simple = [self.fill, self.add, self.matmul, self.transpose]
        simple += [self.update, self.reshape, self.select]
        nested = [self.call, self.branch, self.loop, self.loop, self.while_loop]
        for _ in range(self.rng.randrange(1, 4)):
            self.budget -= 1
            if depth > 0 and self.budget > 0 and self.rng.random() < 0.35:
                self.rng.choice(nested)(pool, depth - 1)
            else:
                pool.append(self.define(self.rng.choice(simple)(pool)))
            if self.rng.random() < 0.15:
                self.show(self.rng.choice(pool))
        return pool

    def function(self, name, budget):
        self.budget, pool = budget, ["%a", "%b"]
        self.emit(
            f"func.func {self.rng.choice(['private', ''])} {name}(%flag: i1,"
            f" %n: index, %a: {T}, %b: {T}) -> ({T}, {T}) {{"
        )
        self.lines += CONSTANTS
        while self.budget > 0:
            self.block(pool, 2)
        if self.rng.random() < 0.3:
            self.emit(f"cf.cond_br {self.condition()}, ^early, ^late\n^early:")
            self.emit(f"return {self.pair(pool)} : {T}, {T}\n^late:")
        self.emit(f"return {self.pair(pool)} : {T}, {T}\n}}")
        self.callees.append(name)

    def program(self):
        self.emit(PRELUDE)
        self.function("@leaf", self.rng.randrange(4))
        self.function("@work", 12)
        self.emit("func.func @main() {")
        self.lines += CONSTANTS
        pool = [self.define(f"arith.constant dense<[[1, 2], [3, 4]]> : {T}")]
        for flag, size in (("true", 0), ("false", 1), ("true", 3)):
            pool.append(self.define(self.fill(pool)))
            test = self.define(f"arith.constant {flag}")
            operands = f"{test}, %c{size}, {self.pair(pool)}"
            self.define_pair(pool, f"func.call @work({operands}) : {SIGNATURE}")
            for value in pool[-3:]:
                self.show(value)
        self.emit("return\n}")
        return "\n".join(self.lines) + "\n"
