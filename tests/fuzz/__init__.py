"""Seeded fuzzing. FUZZ_ROUNDS multiplies the short run, and FUZZ_SEED picks another one."""

import os

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))
