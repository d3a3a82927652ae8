"""What this processor can run. The build uses this too, so it imports nothing of the package."""

import re
from pathlib import Path

# Those that a compiler uses unasked, on x86-64 and on ARM.
USED = re.compile(r"avx.*|s?sse.*|fma4?|bmi.|abm|f16c|gfni|movbe|popcnt|asimd.*|sve.*|atomics")


def instruction_sets() -> set[str]:
    """Empty where the system does not say."""
    try:
        with Path("/proc/cpuinfo").open() as lines:
            flags = next((line for line in lines if line.startswith(("flags", "Features"))), "")
    except OSError:
        return set()
    return set(filter(USED.fullmatch, flags.split()))
