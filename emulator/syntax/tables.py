"""OLD: import it from emulator.syntax.parser."""

from emulator.syntax.parser import Unparsable as Unparsable
