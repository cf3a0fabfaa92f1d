"""The clock's sums, apart from any machine's figures."""

from emulator.runtime.clock import Clock


def test_a_device_works_on_while_the_processor_does_and_its_next_use_waits_for_it():
    clock = Clock("any model")
    clock.use("punch", held=10, busy=500)
    clock.spend(200)
    clock.use("printer", held=5)
    assert (clock.processor_seconds, clock.device_seconds) == (0.2, 0.015)
    clock.use("punch", held=10, busy=500)
    assert (clock.processor_seconds, clock.device_seconds) == (0.2, 0.31)
