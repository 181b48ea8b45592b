"""The training step in PyTorch 2 on one thread, eager and compiled. ritz_step.py has the usage."""

import torch

from ritz_step import Step, main

torch.set_num_threads(1)
torch.set_flush_denormal(True)
# torch.compile cannot differentiate twice, and the derived gradient needs no graph.
torch.set_grad_enabled(False)


def compiled(function):
    return torch.compile(function, fullgraph=True, dynamic=False, options={"compile_threads": 1})


def in_chunks(step):
    """Chunks stay in the cache, at the price of a first sweep for the mean."""
    mean_over = compiled(lambda weights, x: step.forward(weights, x)[0].mean())
    gradient_over = compiled(step.gradient_over)

    def loss_gradient(weights, x):
        chunks = x.split(step.chunk)
        mean = torch.stack([mean_over(weights, chunk) for chunk in chunks]).mean()
        loss, total = step.mass_loss(mean), torch.zeros_like(weights)
        for chunk in chunks:
            energy, gradient, _ = gradient_over(weights, chunk, mean)
            loss += energy
            total += gradient
        return loss, total

    return loss_gradient


def forms_of(step):
    whole = step.with_adam(step.derived)
    forms = {"eager, derived gradient": whole, "compiled, derived gradient": compiled(whole)}
    if step.chunk < step.count:
        forms["compiled, derived gradient, in chunks"] = step.with_adam(in_chunks(step))
    return forms


main(torch.__version__, lambda trial: Step(torch, trial), forms_of)
