"""scripts/scaling: makes the runs, and reports on all that the folder holds."""

import signal
import sys
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from benchmark.process import BenchmarkError
from benchmark.stopping import Stopped, stop_on_signals

from .arguments import PLOT_FORMATS, parse_arguments, request_of
from .curves import Curve, curves_of
from .methods import methods_text
from .prepare import prepare_plots, prepare_programs
from .runs import check_results, load_runs
from .sweep import say, stored_runs, sweep
from .tables import table_text, write_table


def curves_in(given: Namespace) -> list[Curve]:
    runs = load_runs(given.output)
    if not runs:
        raise BenchmarkError(f"{given.output} holds no runs; --output names a sweep's folder")
    check_results(runs)
    return curves_of(runs, given.one_curve)


def write_texts(curves: list[Curve], folder: Path) -> None:
    write_table(curves, folder / "scaling.csv")
    (folder / "methods.txt").write_text(methods_text(curves), encoding="utf-8", errors="replace")


def run_sweep(given: Namespace) -> None:
    request = request_of(given)
    stored = stored_runs(given.output, request.setting)
    commit = prepare_programs(request.setting.simulated)
    prepare_plots()
    try:
        sweep(request, commit, given.output, stored)
    except (Stopped, BenchmarkError, OSError):
        # Plots can wait, as a batch system soon follows TERM with KILL.
        with suppress(BenchmarkError, OSError):
            write_texts(curves_in(given), given.output)
            say("the sweep is not complete; its finished runs and their table are in "
                f"{given.output}")
        raise


def draw(curves: list[Curve], given: Namespace) -> bool:
    try:
        from .plots import plot_all
    except ImportError as error:
        say(f"no plots without matplotlib 3.5 or later ({error}). Where there is one, "
            f"scripts/scaling plot --output {given.output} draws them")
        return False
    # A plot that was left in another format would no longer agree with the table.
    formats = [suffix for suffix in PLOT_FORMATS
               if suffix in given.plot_format or (given.output / f"phases.{suffix}").exists()]
    plot_all(curves, given.output, formats or ["png"])
    return True


def run(given: Namespace) -> int:
    if given.mode in ("strong", "weak"):
        run_sweep(given)
    curves = curves_in(given)
    if given.mode == "methods":
        print(methods_text(curves), end="")
        return 0
    write_texts(curves, given.output)
    print(table_text(curves), flush=True)
    if given.mode == "plot":
        prepare_plots()
    return 0 if draw(curves, given) or given.mode != "plot" else 1


def main() -> None:
    given = parse_arguments()
    sys.stdout.reconfigure(errors="replace")  # type: ignore[attr-defined]
    try:
        stop_on_signals()
        sys.exit(run(given))
    except (BenchmarkError, OSError) as error:
        sys.exit(f"scaling: {error}")
    except Stopped as stopped:
        # A shell ends a loop of sweeps only if the signal itself has ended this one.
        signal.signal(stopped.number, signal.SIG_DFL)
        signal.raise_signal(stopped.number)
        sys.exit(128 + stopped.number)


if __name__ == "__main__":
    main()
