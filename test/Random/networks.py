"""Writes seeded random networks with odd sizes, uneven padding and branches.

Each prints a hash of the bits of each result. Weights differ from element to
element, so a wrong index or another order of a sum shows.
"""

import math

from writer import Writer


def kind(shape):
    return "tensor<" + "".join(f"{size}x" for size in shape) + "f32>"


def mapping(rank, indices=None):
    dims = [f"d{axis}" for axis in range(rank)]
    results = dims if indices is None else [dims[axis] for axis in indices]
    return f"affine_map<({', '.join(dims)}) -> ({', '.join(results)})>"


class NetworkGenerator(Writer):
    """A value is its name and its shape. Images are NHWC."""

    def __init__(self, seed):
        super().__init__(seed)
        self.arguments = []

    def weight(self, shape):
        self.arguments.append((self.name("%w"), shape))
        return self.arguments[-1]

    def empty(self, shape):
        return self.define(f"tensor.empty() : {kind(shape)}"), shape

    def named(self, op, inputs, output, end=None):
        names = ", ".join(name for name, _ in inputs)
        kinds = ", ".join(kind(shape) for _, shape in inputs)
        target, shape = output
        text = f"linalg.{op} ins({names} : {kinds}) outs({target} : {kind(shape)})"
        return self.define(f"{text} {end or '-> ' + kind(shape)}"), shape

    def filled(self, shape, value="%zero"):
        target, text = self.empty(shape)[0], kind(shape)
        fill = f"linalg.fill ins({value} : f32) outs({target} : {text}) -> {text}"
        return self.define(fill), shape

    def accumulator(self, shape):
        if self.rng.random() < 0.5:
            return self.filled(shape)
        others = list(range(len(shape) - 1))
        bias, target = self.weight(shape[-1:]), self.empty(shape)
        return self.named("broadcast", [bias], target, f"dimensions = {others}")

    def generic(self, inputs, maps, output, body, reduces=()):
        rank = len(output[1]) + len(reduces)
        kinds = [
            '"reduction"' if axis in reduces else '"parallel"'
            for axis in range(rank)
        ]
        kept = [axis for axis in range(rank) if axis not in reduces]
        texts = [mapping(rank, each) for each in [*maps, kept]]
        arguments = "".join(f"%x{n}: f32, " for n in range(len(inputs)))
        op = (
            f"generic {{indexing_maps = [{', '.join(texts)}],"
            f" iterator_types = [{', '.join(kinds)}]}}"
        )
        end = f"{{\n^bb0({arguments}%o: f32):\n{body}\nlinalg.yield %r : f32\n}}"
        return self.named(op, inputs, output, f"{end} -> {kind(output[1])}")

    def activation(self, x, pool):
        body = self.rng.choice(
            [
                "%r = arith.maximumf %x0, %low : f32",
                "%r = math.sin %x0 : f32",
                "%i = linalg.index 1 : index\n%j = arith.index_cast %i : index"
                " to i32\n%f = arith.sitofp %j : i32 to f32\n"
                "%r = arith.addf %x0, %f : f32",
            ]
        )
        return self.generic([x], [None], self.empty(x[1]), body)

    def residual(self, x, pool):
        other = self.rng.choice([each for each in pool if each[1] == x[1]])
        if self.rng.random() < 0.3:
            op = self.rng.choice(["add", "mul"])
            return self.named(op, [x, other], self.empty(x[1]))
        body = "%r = arith.subf %x0, %x1 : f32"
        other = self.activation(other, pool)
        return self.generic([x, other], [None, None], self.empty(x[1]), body)

    def pad(self, x, low, high):
        shape = [size + a + b for size, a, b in zip(x[1], low, high)]
        arguments = ", ".join(f"%p{n}: index" for n in range(len(shape)))
        return self.define(
            f"tensor.pad {x[0]} low{low} high{high} {{\n^bb0({arguments}):\n"
            f"tensor.yield {self.rng.choice(['%zero', '%low'])} : f32\n}}"
            f" : {kind(x[1])} to {kind(shape)}"
        ), shape

    def window(self, x, pool):
        """A convolution or a pooling. Half of them keep the shape."""
        rng, channels = self.rng, x[1][3]
        is_same = rng.random() < 0.5
        size = [rng.choice([1, 2, 3, 3, 5]) for _ in range(2)]
        stride = [1 if is_same else rng.choice([1, 1, 2, 3]) for _ in size]
        dilation = [rng.choice([1, 1, 2]) for _ in size]
        spans = [(k - 1) * d + 1 for k, d in zip(size, dilation)]
        total = [
            span - 1 if is_same else max(span - extent, rng.randrange(3))
            for span, extent in zip(spans, x[1][1:])
        ]
        low = [rng.randint(0, each) for each in total]
        if any(total):
            high = [each - part for each, part in zip(total, low)]
            x = self.pad(x, [0, *low, 0], [0, *high, 0])
        op = rng.choice(["conv", "conv", "depthwise", "pooling"])
        if op == "conv":
            filters = channels if is_same else rng.randrange(1, 12)
            op, kernel = "conv_2d_nhwc_hwcf", [*size, channels, filters]
            kernel, channels = self.weight(kernel), filters
        elif op == "depthwise":
            op = "depthwise_conv_2d_nhwc_hwc"
            kernel = self.weight([*size, channels])
        else:
            op, kernel = f"pooling_nhwc_{rng.choice(['sum', 'max'])}", None
        extents = [
            (extent - span) // step + 1
            for extent, span, step in zip(x[1][1:], spans, stride)
        ]
        op += (
            f" {{strides = dense<{stride}> : tensor<2xi64>,"
            f" dilations = dense<{dilation}> : tensor<2xi64>}}"
        )
        output = self.accumulator([x[1][0], *extents, channels])
        return self.named(op, [x, kernel or self.empty(size)], output)

    def transpose(self, x, pool, order=None):
        order = order or [0, *self.rng.sample([1, 2, 3], 3)]
        target = self.empty([x[1][axis] for axis in order])
        return self.named("transpose", [x], target, f"permutation = {order}")

    def matmul(self, a, b):
        return self.named("matmul", [a, b], self.accumulator([a[1][0], b[1][1]]))

    def normalize(self, x, pool):
        axis = self.rng.randrange(1, len(x[1]))
        kept = [each for each in range(len(x[1])) if each != axis]
        sums = self.filled([x[1][each] for each in kept], "%one")
        body = "%s = arith.mulf %x0, %x0 : f32\n%r = arith.addf %s, %o : f32"
        sums = self.generic([x], [None], sums, body, [axis])
        body = "%r = arith.divf %x0, %x1 : f32"
        return self.generic([x, sums], [None, kept], self.empty(x[1]), body)

    def dense(self, x, pool):
        """Two layers on each pixel, or attention between the pixels."""
        rows, width = math.prod(x[1][:3]), x[1][3]
        flat = [rows, width]
        text = f"{x[0]} [[0, 1, 2], [3]] : {kind(x[1])} into {kind(flat)}"
        y = self.define(f"tensor.collapse_shape {text}"), flat
        attends = rows < 200 and self.rng.random() < 0.5
        keys = y if attends else self.weight([self.rng.randrange(2, 30), width])
        hidden = self.matmul(y, self.transpose(keys, pool, [1, 0]))
        hidden = self.rng.choice([self.normalize, self.activation])(hidden, pool)
        y = self.matmul(hidden, keys)
        text = f"{y[0]} [[0, 1, 2], [3]] output_shape {x[1]}"
        text += f" : {kind(flat)} into {kind(x[1])}"
        return self.define(f"tensor.expand_shape {text}"), x[1]

    def concat(self, x, pool):
        axis = self.rng.randrange(1, 4)
        parts = [self.activation(x, pool), self.residual(x, pool), x]
        parts = self.rng.sample(parts, 2)
        shape = [size * (1 + (n == axis)) for n, size in enumerate(x[1])]
        return self.define(
            f"tensor.concat dim({axis}) {parts[0][0]}, {parts[1][0]}"
            f" : ({kind(x[1])}, {kind(x[1])}) -> {kind(shape)}"
        ), shape

    def crop(self, x, pool):
        steps = [self.rng.choice([1, 1, 2]) for _ in x[1]]
        starts = [self.rng.randrange(min(size, 2)) for size in x[1]]
        shape = [(n - a - 1) // s + 1 for n, a, s in zip(x[1], starts, steps)]
        return self.define(
            f"tensor.extract_slice {x[0]}{starts} {shape} {steps}"
            f" : {kind(x[1])} to {kind(shape)}"
        ), shape

    def constant(self, shape):
        values = [self.rng.randint(-70, 70) / 128 for _ in range(math.prod(shape))]
        for size in reversed(shape[1:]):
            values = [values[n:n + size] for n in range(0, len(values), size)]
        return self.define(f"arith.constant dense<{values}> : {kind(shape)}")

    def show(self, value, shape):
        total = self.define("arith.constant dense<0> : tensor<i32>")
        rank, kinds = len(shape), ", ".join(['"reduction"'] * len(shape))
        total = self.define(
            f"linalg.generic {{indexing_maps = [{mapping(rank)},"
            f" {mapping(rank, [])}], iterator_types = [{kinds}]}}"
            f" ins({value} : {kind(shape)}) outs({total} : tensor<i32>) {{\n"
            "^bb0(%x: f32, %h: i32):\n%k = arith.constant 31 : i32\n"
            "%b = arith.bitcast %x : f32 to i32\n%m = arith.muli %h, %k : i32\n"
            "%r = arith.addi %m, %b : i32\nlinalg.yield %r : i32\n} -> tensor<i32>"
        )
        total = self.define(f"tensor.extract {total}[] : tensor<i32>")
        self.emit(f"vector.print {total} : i32")

    def program(self):
        rng = self.rng
        for name, value in (("zero", 0.0), ("one", 1.0), ("low", -0.25)):
            self.emit(f"%{name} = arith.constant {value} : f32")
        image = [rng.randrange(5, 20), rng.randrange(3, 12), rng.randrange(1, 6)]
        pool = [self.weight([rng.choice([1, 1, 2]), *image])]
        layers = [self.window] * 4 + [self.activation, self.residual] * 2
        layers += [self.transpose, self.normalize, self.dense, self.concat]
        for _ in range(rng.randrange(3, 14)):
            x = pool[-1] if rng.random() < 0.85 else self.pick(pool)
            is_large = math.prod(x[1]) > 4000 or rng.random() < 0.05
            pool.append((self.crop if is_large else rng.choice(layers))(x, pool))
        results = [pool[-1]] + rng.sample(pool, rng.choice([0, 0, 1, 2]))

        inputs = ", ".join(kind(shape) for _, shape in self.arguments)
        outputs = ", ".join(kind(shape) for _, shape in results)
        formals = ", ".join(f"{n}: {kind(shape)}" for n, shape in self.arguments)
        self.lines.insert(0, f"func.func @net({formals}) -> ({outputs}) {{")
        self.emit(f"return {', '.join(n for n, _ in results)} : {outputs}\n}}")
        self.emit("func.func @main() {")
        values = ", ".join([self.constant(shape) for _, shape in self.arguments])
        self.emit(
            f"%out:{len(results)} = call @net({values}) : ({inputs}) -> ({outputs})"
        )
        for number, (_, shape) in enumerate(results):
            self.show(f"%out#{number}", shape)
        self.emit("return\n}")
        return "\n".join(self.lines) + "\n"
