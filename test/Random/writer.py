"""What the generators of random programs share."""

import random

CONSTANTS = [f"%c{n} = arith.constant {n} : index" for n in range(9)]


class Writer:
    """Collects lines of MLIR. Functions have an i1 %flag and an index %n."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.lines = []
        self.count = 0

    def name(self, prefix="%v"):
        self.count += 1
        return f"{prefix}{self.count}"

    def emit(self, line):
        self.lines.append(line)

    def define(self, text):
        value = self.name()
        self.emit(f"{value} = {text}")
        return value

    def number(self):
        return self.define(f"arith.constant {self.rng.randrange(999)} : i32")

    def condition(self):
        if self.rng.random() < 0.4:
            return "%flag"
        limit = self.rng.randrange(4)
        return self.define(f"arith.cmpi ult, %n, %c{limit} : index")

    def trips(self):
        return self.rng.choice(["%n", "%n", "%c0", "%c2", "%c3"])

    def pick(self, pool):
        # Recent buffers are favoured, so that many lifetimes are short.
        back = min(int(self.rng.expovariate(0.4)), len(pool) - 1)
        return pool[-1 - back]
