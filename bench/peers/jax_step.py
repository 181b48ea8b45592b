"""The training step in JAX on one thread, compiled whole, with its buffers reused. ritz_step.py has the usage."""

import os

os.environ.setdefault("JAX_PLATFORMS", "cpu")
os.environ.setdefault("XLA_FLAGS", "--xla_cpu_multi_thread_eigen=false")

import jax
import jax.numpy as jnp

from ritz_step import ROOT_GUARD, Step, main

jax.config.update("jax_cpu_enable_async_dispatch", False)


@jax.custom_jvp
def guarded_root(z):
    return jnp.sqrt(jnp.maximum(z, 0))


guarded_root.defjvps(lambda rate, root, _: rate * jnp.where(root > 0, 0.5 / jnp.maximum(root, ROOT_GUARD), 0))


class JaxStep(Step):
    def root(self, z):
        return guarded_root(z)

    def in_chunks(self, weights, x):
        """Chunks stay in the cache, at the price of a first sweep for the mean."""
        chunks = x.reshape(-1, self.chunk, x.shape[1])
        mean = jax.lax.map(lambda chunk: self.forward(weights, chunk)[0].mean(), chunks).mean()

        def add(totals, chunk):
            energy, gradient, _ = self.gradient_over(weights, chunk, mean)
            return (totals[0] + energy, totals[1] + gradient), None

        return jax.lax.scan(add, (self.mass_loss(mean), jnp.zeros_like(weights)), chunks)[0]


def forms_of(step):
    forms = {"jit, autodiff": jax.value_and_grad(step.loss), "jit, derived gradient": step.derived}
    if step.chunk < step.count:
        forms["jit, derived gradient, in chunks"] = step.in_chunks
    return {name: jax.jit(step.with_adam(form), donate_argnums=0) for name, form in forms.items()}


main(jax.__version__, lambda trial: JaxStep(jnp, trial), forms_of)
