"""The judgement of the DIMACS reader: the header, odd lines, and whether the counts add up."""

import re
from collections.abc import Callable, Iterable

from satkit.formats import limits
from satkit.formats.cnf import Cnf
from satkit.formats.dialects import MAX_TITLE_LINES, describe_bad_token, is_binary, name_dialect
from satkit.formats.limits import count
from satkit.formats.scanner import DimacsScanner
from satkit.formats.text import quote
from satkit.support.errors import InputError

ODD_LINE_BYTES = 4096  # how much of an odd line is looked at
HEADER = rb"(?i)p\s+cnf\s+\+?(\d+)\s+\+?(\d+)(?=\s*$|\s*\x1a|\s+c|\s+([-+]?[1-9]\d*\s+)+0)"


class Reader:
    """Reads one file. `warnings` collects its tolerable flaws as "file:line: cause"."""

    def __init__(self, name: str, strict: bool, relaxed: bool, track_lines: bool) -> None:
        self.name = name
        self.strict = strict
        self.relaxed = relaxed
        self.scanner = DimacsScanner(track_lines)
        self.warnings: list[str] = []
        self.header_line = 0
        # Whether one without counts has been taken out of the text.
        self.has_other_header: Callable[[], bool] = lambda: False
        self.titles: list[InputError] = []  # errors, unless a header follows
        self.title_line = 0
        self.end_mark = ""  # what ended the formula before the end of the file
        self.ignoring = False

    def read(self, chunks: Iterable[bytes]) -> Cnf:
        rest = b""
        line_bytes = 0
        for chunk in chunks:
            rest = self.consume(rest + chunk)
            line_end = chunk.rfind(b"\n")
            line_bytes = line_bytes + len(chunk) if line_end < 0 else len(chunk) - line_end - 1
            if line_bytes > limits.MAX_LINE_BYTES and not self.relaxed:
                limit = f"{limits.MAX_LINE_BYTES >> 20} MiB"
                raise self.refusal(f"the line is longer than the limit of {limit}")
        self.consume(rest + b"\n")
        self.finish()
        return self.scanner.take_cnf()

    def consume(self, text: bytes) -> bytes:
        """Read `text`, and give back its end if that can only be judged with what follows."""
        position = 0
        while not self.end_mark:
            position = self.scanner.scan(text, position)
            if self.titles and self.scanner.num_clauses:
                raise self.titles[0]
            line, line_end, _ = text[position : position + ODD_LINE_BYTES].partition(b"\n")
            if line.startswith((b"c", b"C")):
                return b"c"
            if not line_end and len(line) < ODD_LINE_BYTES:
                return line
            position += self.take_odd_line(line)
        return self.consume_trailer(text[position:])

    def take_odd_line(self, line: bytes) -> int:
        """Judge a line from the token at which the scanner stopped. Give the bytes used."""
        scanner = self.scanner
        if dialect := name_dialect(line, after_clauses=scanner.num_clauses > 0):
            raise self.error(dialect)
        token = line.split()[0]
        if re.match(rb"(?i)p(\s*cnf|\s+\S+\s+\d)", line):
            return self.take_header(line)
        at_top = not (self.header_line or scanner.num_clauses)
        if line.startswith(b"\x1a") or (token.rstrip(b"\x1a") == b"%" and not at_top):
            self.end_mark = "'%'" if line.startswith(b"%") else "Ctrl-Z"
            return 1
        error = self.error(describe_bad_token(token))
        is_prose = len(line) < ODD_LINE_BYTES and not is_binary(line)
        if at_top and is_prose and scanner.clause_line == scanner.line:
            self.titles.append(error)
            self.title_line = self.title_line or scanner.line
            if len(self.titles) <= MAX_TITLE_LINES:
                scanner.forget_literals()
                return len(line)
        raise self.titles[0] if self.titles else error

    def take_header(self, line: bytes) -> int:
        if self.header_line:
            raise self.error(f"a second header; the first is on line {self.header_line}")
        if self.scanner.num_clauses:
            raise self.error("the header must come before the clauses")
        if self.scanner.in_clause:  # a title of numbers alone
            self.title_line = self.title_line or self.scanner.clause_line
            self.scanner.forget_literals()
        header = re.match(HEADER, line)
        if not header:
            raise self.error(f"the header {quote(line.strip())} is not 'p cnf VARIABLES CLAUSES'")
        variables, clauses = (digits.lstrip(b"0") or b"0" for digits in header.group(1, 2))
        if len(variables) > 9 or int(variables) > limits.MAX_VARIABLE:
            raise self.error(f"the header's count {quote(variables)} {limits.PAST_MAX_VARIABLE}")
        if len(clauses) > 18:
            raise self.error(f"the header's count {quote(clauses)} is past any limit on clauses")
        self.header_line = self.scanner.line
        self.scanner.expect(int(variables), int(clauses))
        if self.title_line:
            self.titles.clear()
            self.warn("text above the header is not a comment; taken as a title", self.title_line)
        return header.end()

    def consume_trailer(self, text: bytes) -> bytes:
        """After the end mark, SATLIB has a 0. Anything more may be clauses that would be lost."""
        if self.ignoring:
            return b""
        stray = re.search(rb"[^\s0%\x1a]", re.sub(rb"[cC].*", b"", text))
        if stray:
            cause = f"text follows the {self.end_mark} that ends the formula"
            line = self.scanner.line + stray.string.count(b"\n", 0, stray.start())
            if not self.header_line and not self.relaxed:
                raise self.error(cause, line)
            self.warn(f"{cause}; it is not read", line)
            self.ignoring = True
        else:
            self.scanner.skip_lines(text.count(b"\n"))
        return b"c" if b"c" in text.rpartition(b"\n")[2].lower() else b""

    def finish(self) -> None:
        scanner = self.scanner
        if self.titles:
            raise self.titles[0]
        if not (
            self.header_line or scanner.num_clauses or scanner.in_clause or self.has_other_header()
        ):
            raise self.error("the file is empty: it has no header and no clauses", 1)
        self.settle_last_clause()
        if self.header_line:
            self.compare_with_header()
        elif not self.has_other_header():
            self.warn("no 'p cnf' header", scanner.surplus_clause_line)
        if scanner.surplus_empty_clauses:
            cause = "a lone 0 is read as an empty clause, which makes the formula unsatisfiable"
            self.warn(cause, scanner.surplus_empty_line)
        self.check_gaps()

    def settle_last_clause(self) -> None:
        scanner = self.scanner
        if scanner.in_clause:
            line = scanner.clause_line
            scanner.end_open_clause()
            cause = "the last clause does not end with 0"
            if scanner.num_clauses == scanner.promised_clauses:
                self.warn(cause, line)
            elif scanner.num_clauses > scanner.promised_clauses or self.relaxed:
                self.refuse_unless_relaxed(f"{cause}, so the file may be cut off", line)
        elif (
            self.header_line
            and scanner.surplus_empty_clauses == 1
            and scanner.ends_with_empty_clause
        ):
            scanner.drop_empty_clause()
            cause = "a lone 0 after all promised clauses; taken as a trailer, not an empty clause"
            self.warn(cause, scanner.last_clause_line)

    def compare_with_header(self) -> None:
        scanner = self.scanner
        promised, found = scanner.promised_clauses, scanner.num_clauses
        mismatch = f"the header promises {count(promised, 'clause')}, but the file has {found}"
        if found < promised:
            cause = "it is cut off, or zeros are missing"
            if scanner.spanning_line:
                cause += f" (line {scanner.spanning_line} is the first to end without one)"
            line = scanner.last_clause_line or self.header_line
            self.refuse_unless_relaxed(f"{mismatch}: {cause}", line)
        elif found > promised:
            self.warn(mismatch, scanner.surplus_clause_line)
        if scanner.surplus_variable_line:
            declared = count(scanner.promised_vars, "variable")
            cause = f"the header declares {declared}, but the file goes up to {scanner.num_vars}"
            self.warn(cause, scanner.surplus_variable_line)

    def check_gaps(self) -> None:
        scanner = self.scanner
        num_vars, line = scanner.num_vars, scanner.highest_variable_line
        if scanner.promised_vars > num_vars:
            num_vars, line = scanner.promised_vars, self.header_line
        gaps = limits.describe_gaps(num_vars, scanner.num_literals)
        if gaps and not self.relaxed:
            raise self.error(gaps + self.strictness_note(), line)

    def error(self, cause: str, line: int = 0) -> InputError:
        return InputError(f"{self.name}:{line or self.scanner.line}: {cause}")

    def refusal(self, cause: str, line: int = 0) -> InputError:
        """Of a flaw that `relaxed` would let pass."""
        advice = f"to read it anyway, {limits.HOW_TO_RELAX}{self.strictness_note()}"
        return self.error(f"{cause}; {advice}", line)

    def strictness_note(self) -> str:
        return " in place of --strict (strict=True)" if self.strict else ""

    def warn(self, cause: str, line: int) -> None:
        if self.strict:  # Then the flaw is refused, so leave out how it would have been read.
            raise self.error(f"{cause.partition(';')[0]} (refused by --strict)", line)
        self.warnings.append(str(self.error(cause, line)))

    def refuse_unless_relaxed(self, cause: str, line: int) -> None:
        if not self.relaxed:
            raise self.refusal(cause, line)
        self.warn(cause, line)
