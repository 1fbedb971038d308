"""Usage: python -m bench [MODULE ...]. Exits with 1 when a target is missed."""

import json
import pkgutil
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

import bench
from bench import Ratio


def main(modules: list[str]) -> int:
    known = [module.name for module in pkgutil.iter_modules(bench.__path__) if module.name[0] != "_"]
    ratios: list[Ratio] = []
    for name in modules or known:
        # A process for each, because some set Django up on a database of their own.
        with ProcessPoolExecutor(1, get_context("spawn")) as process:
            measured = process.submit(import_module(f"bench.{name}").measure).result()
        for ratio in measured:
            print(
                f"{ratio.name:26} {ratio.value:10.4g}  {'met' if ratio.met else 'MISSED':6}  {ratio.detail}"
            )
            ratios.append(ratio)
    report = Path("build/bench.json")
    report.parent.mkdir(exist_ok=True)
    report.write_text(json.dumps({ratio.name: ratio.value for ratio in ratios}, indent=2) + "\n")
    return int(not all(ratio.met for ratio in ratios))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
