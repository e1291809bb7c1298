import signal

import pytest

# A test run in the background inherits a SIGINT that is ignored, and would pass that on to its children.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_runtest_setup(item):
    if item.get_closest_marker("nauty"):
        pytest.importorskip("pynauty")
