import os
import subprocess
import sys

import pytest

from ogive.tuning import sorts_slowly_with_avx512


@pytest.mark.parametrize(
    ("vendor", "family", "flags", "is_slow"),
    [
        ("AuthenticAMD", 25, "avx2 avx512f avx512dq", True),
        ("AuthenticAMD", 25, "avx2 bmi2", False),
        ("AuthenticAMD", 26, "avx2 avx512f avx512dq", False),
        ("GenuineIntel", 6, "avx2 avx512f avx512dq", False),
    ],
)
def test_only_zen_4_gives_up_avx512(vendor, family, flags, is_slow):
    cpuinfo = f"processor\t: 0\nvendor_id\t: {vendor}\ncpu family\t: {family}\nflags\t\t: {flags}\n"
    assert sorts_slowly_with_avx512(cpuinfo) is is_slow


@pytest.mark.parametrize("own", ["NPY_DISABLE_CPU_FEATURES", "NPY_ENABLE_CPU_FEATURES"])
def test_a_users_own_choice_of_features_stands(own):
    others = {name: value for name, value in os.environ.items() if not name.startswith("NPY_")}
    program = (
        "import os; from ogive.tuning import tune_interpreter; tune_interpreter(); import numpy;"
        "print({name: value for name, value in os.environ.items() if name.startswith('NPY_')})"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], env=others | {own: ""})
    assert printed.decode().strip() == str({own: ""})
