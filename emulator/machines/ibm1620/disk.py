"""The 1620's disk, and the statements RECORD, FETCH and FIND that use it."""

from emulator.diagnostics import Fault
from emulator.machines.ibm1620.arithmetic import Arithmetic
from emulator.machines.ibm1620.core import Core1620
from emulator.machines.ibm1620.numbers import ZERO, Number
from emulator.runtime.devices import Device
from emulator.runtime.formats import RunningTransfer
from emulator.syntax.nodes import DefineDisk

_SECTOR = 100


class Disk(Device):
    """The disk drive. `values` holds each value by the position of its first digit on the disk."""

    name = "disk"
    is_output = False
    held = 100

    def prepare(self, mounted: None) -> None:
        self.values: dict[int, Number | None] = {}
        self.end_job()

    def end_job(self) -> None:
        # 1620: single values pass through one buffer, so a short record ends as the last one did.
        self.buffer: list[Number | None] = []


class DiskTransfer(RunningTransfer):
    """A running RECORD, FETCH or FIND statement.

    `record` is the first record's number. `counter` is the address of the variable that holds it,
    which is advanced as records are used, or None if the number is a constant.
    """

    def __init__(
        self,
        disk: Disk,
        definition: DefineDisk | None,
        core: Core1620,
        arithmetic: Arithmetic,
        counter: int | None,
        record: int,
    ) -> None:
        if definition is None or not all(definition):
            raise Fault("the main program has no DEFINE DISK; the 1620 typed ER D1 and halted")
        self._disk = disk
        self._definition = definition
        self._arithmetic = arithmetic
        self._adviser = core.adviser
        self._cells: list[int | None] = [0] if counter is None else core.integers
        self._counter = counter or 0
        precision = arithmetic.precision
        self._slot = max(precision.size(real=True), precision.size(real=False))
        self._record_digits = _SECTOR if definition.values * self._slot <= _SECTOR else 2 * _SECTOR
        self._cells[self._counter] = record
        self._unwritten: list[Number] = []
        self._unread: list[int] = []  # the record's unread positions, with the next one last
        self._block: list[int] = []  # a whole array's remaining positions, in the same order
        self._in_array = False
        self._abandoned = False

    def begin(self) -> None:
        """Do nothing, since the disk is not touched before the list's first item."""

    def begin_array(self, real: bool, length: int) -> None:
        """Start to move a whole array of `length` elements, and advance the record number.

        The array goes as one block of digits, whatever record size DEFINE DISK gave.
        """
        precision = self._arithmetic.precision
        self._in_array = True
        self._abandoned = False
        if precision.mantissa % 2 or precision.integer % 2:
            return  # 1620: with either length odd, its elements go as single values do
        size = precision.size(real)
        start = self._record * self._record_digits
        self._block = [start + size * n for n in reversed(range(length))]
        # 1620: an end mark follows the digits, and only the record that it falls in is checked.
        self._count_records(size * length // self._record_digits)
        if self.find():
            self._count_records(1)
            self._disk.use()

    def put(self, value: Number) -> None:
        if self._abandoned:
            return
        if self._block:
            self._disk.values[self._block.pop()] = value
            return
        self._unwritten.append(value)
        if len(self._unwritten) >= self._definition.values:
            self.finish()

    def get(self, real: bool) -> Number | None:
        """Read the next value as a real or an integer. Return None if its record does not exist."""
        if not (self._abandoned or self._block or self._unread):
            self._unread = self._take_record()[::-1]
            if self._unread:
                self._disk.buffer = [*map(self._disk.values.get, reversed(self._unread))]
        if self._abandoned or not (self._block or self._unread):
            return None
        value = self._disk.values.get((self._block or self._unread).pop())
        if value is None:
            message = "this fetches a value that was never recorded there; it reads as zero here"
            self._adviser.once("unwritten", message)
        return self._arithmetic.converted(ZERO if value is None else value, real)

    def finish(self) -> None:
        if self._unwritten:
            buffer = self._disk.buffer
            buffer[: len(self._unwritten)] = self._unwritten
            self._disk.values.update(zip(self._take_record(), buffer, strict=False))
            self._unwritten = []

    def _take_record(self) -> list[int]:
        """Return the position of each value in the current record, and advance the record number.

        If the record does not exist, report ER D2 and return an empty list.
        """
        if not self.find():
            return []
        start = self._record * self._record_digits
        self._count_records(1)
        self._disk.use()
        return [start + n * self._slot for n in range(self._definition.values)]

    @property
    def _record(self) -> int:
        return int(self._cells[self._counter] or 0)

    def _count_records(self, records: int) -> None:
        self._cells[self._counter] = self._arithmetic.add_integers(self._record, records)

    def find(self) -> bool:
        """Return whether the current record number is within the DEFINE DISK.

        If it is not, report ER D2, and abandon any whole array that is being moved.
        """
        if 1 <= self._record <= self._definition.records:
            return True
        # 1620: this gives up one record, value or array, and the list goes on.
        self._arithmetic.report("D2")
        self._abandoned = self._in_array
        return False
