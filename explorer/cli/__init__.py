"""The `oneexact` command."""

import atexit
import gc
import os
import sys
from importlib import import_module
from types import ModuleType

import click

from explorer.cli.terminal import BAD_INPUT, PARTIAL, printable, spell_out
from oneexact_core.support.errors import InputError, Interrupted

_HOMES = {
    "course": "teaching",
    "debug": "debugging",
    "explore": "showing",
    "export": "showing",
    "generate": "generating",
    "homework": "teaching",
    "mark": "teaching",
    "solve": "solving",
    "sweep": "solving",
    "verify": "verifying",
}
_BLAS_THREADS = "OPENBLAS_NUM_THREADS"


class _Commands(click.Group):
    """Only the command that is called is imported."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_HOMES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For a name that is none, click suggests the nearest among those added.
        for name in [cmd_name] if cmd_name in _HOMES else _HOMES:
            self.add_command(getattr(_imported(f"{__name__}.{_HOMES[name]}"), name))
        return super().get_command(ctx, cmd_name)


def _imported(name: str) -> ModuleType:
    """Modules hold no garbage to look for, and NumPy's idle threads for matrices would spin on every core."""
    if name in sys.modules:
        return sys.modules[name]
    threads_given = _BLAS_THREADS in os.environ
    os.environ.setdefault(_BLAS_THREADS, "1")
    gc.disable()
    try:
        return import_module(name)
    finally:
        gc.freeze()
        gc.enable()
        atexit.register(gc.freeze)
        if not threads_given:
            del os.environ[_BLAS_THREADS]


@click.group(cls=_Commands)
@click.version_option(package_name="oneexact")
def oneexact() -> None:
    """One-exact approximate Pareto sets: exact in the first objective, within 1+ε in the others."""


def main() -> None:
    spell_out(sys.stdout, sys.stderr)
    try:
        oneexact()
    except (InputError, Interrupted) as error:
        click.echo(printable(str(error)), err=True)
        sys.exit(BAD_INPUT if isinstance(error, InputError) else PARTIAL)
