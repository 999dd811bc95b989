"""Gives each peer the names that the workloads' Python programs use, and all the cores."""

import os
from functools import partial
from types import ModuleType, SimpleNamespace

import numpy as np

CORES = os.cpu_count()


class NumPy:
    def __init__(self):
        self.names = {"np": np, "rng": np.random.default_rng(1)}

    def adopt(self, array):
        return array

    def compile(self, work):
        return work

    def wait(self, results):
        pass


class SciPy(NumPy):
    """NumPy, with SciPy's transforms on all cores."""

    def __init__(self):
        import scipy.fft

        super().__init__()
        names = ("fft", "fft2", "rfft")
        fft = {name: partial(getattr(scipy.fft, name), workers=CORES) for name in names}
        self.names["np"] = SimpleNamespace(fft=SimpleNamespace(**fft))


class Numba(NumPy):
    def __init__(self):
        import numba

        super().__init__()
        self.names["prange"] = numba.prange
        self.njit = numba.njit

    def compile(self, work):
        return self.njit(work, parallel=work.__doc__ != "serial", error_model="numpy")


class NumExpr(NumPy):
    def __init__(self):
        import numexpr

        super().__init__()
        numexpr.set_num_threads(CORES)
        self.names["evaluate"] = numexpr.evaluate


class CuPyNumeric(NumPy):
    def __init__(self):
        os.environ.setdefault("LEGATE_CONFIG", f"--cpus {CORES} --gpus 0 --sysmem 8000")
        import cupynumeric

        cupynumeric.s_ = np.s_
        generator = cupynumeric.random.default_rng(1)
        rng = SimpleNamespace(
            random=generator.random, standard_normal=lambda size: generator.normal(size=size)
        )
        self.names = {"np": cupynumeric, "rng": rng}

    def adopt(self, array):
        return self.names["np"].array(array)

    def wait(self, results):
        from legate.core import get_legate_runtime

        get_legate_runtime().issue_execution_fence(block=True)


class Jax(NumPy):
    def __init__(self):
        import jax

        jax.config.update("jax_enable_x64", True)
        self.jax = jax
        self.names = {"np": jax.numpy, "repeat": self.repeat}

    def repeat(self, count, step, state):
        return self.jax.lax.fori_loop(0, count, lambda _, value: step(value), state)

    def adopt(self, array):
        return self.jax.numpy.array(array)

    def compile(self, work):
        random = self.jax.random

        # The key is an argument, so that the compiler cannot draw the numbers beforehand.
        def keyed(key, *inputs):
            keys = iter(random.split(key, 4))
            work.__globals__["rng"] = SimpleNamespace(
                random=lambda size: random.uniform(next(keys), (size,)),
                standard_normal=lambda size: random.normal(next(keys), (size,)),
            )
            return work(*inputs)

        # A result whose shape depends on the data cannot be compiled.
        compiled, key = self.jax.jit(keyed), random.key(1)
        return work if work.__doc__ == "eager" else lambda *inputs: compiled(key, *inputs)

    def wait(self, results):
        self.jax.block_until_ready(results)


class Torch(NumPy):
    def __init__(self):
        import torch

        torch.set_default_dtype(torch.float64)
        torch.set_num_threads(CORES)
        torch.Tensor.copy = lambda tensor: tensor.clone(memory_format=torch.contiguous_format)
        torch.Tensor.astype = lambda tensor, name: tensor.to(getattr(torch, name))
        renamed = {"max": torch.amax, "maximum": torch.clamp_min, "s_": np.s_}
        # The compiler looks into a module, where it would stop at any other object.
        module = ModuleType("np")
        vars(module).update(vars(torch), **renamed)
        self.names = {
            "np": module,
            "rng": SimpleNamespace(random=torch.rand, standard_normal=torch.randn),
        }

    def adopt(self, array):
        return self.names["np"].tensor(array)

    def compile(self, work):
        return work if work.__doc__ == "eager" else self.names["np"].compile(work)


LIBRARIES = {
    "python": NumPy,
    "scipy": SciPy,
    "numba": Numba,
    "numexpr": NumExpr,
    "cupynumeric": CuPyNumeric,
    "jax": Jax,
    "torch": Torch,
}
