"""The judgement of the DIMACS reader: the header, odd lines, and whether the counts add up."""

import re
from collections.abc import Iterable

from satkit.formats import limits
from satkit.formats.cnf import Cnf
from satkit.formats.dialects import MAX_TITLE_LINES, describe_bad_token, is_binary, name_dialect
from satkit.formats.limits import count
from satkit.formats.scanner import Scanner
from satkit.formats.text import quote
from satkit.support.errors import InputError

LOOKAHEAD_BYTES = 4096  # how much of an odd line is looked at
HEADER = rb"(?i)p\s+cnf\s+\+?(\d+)\s+\+?(\d+)(?=\s*$|\s*\x1a|\s+c|\s+([-+]?[1-9]\d*\s+)+0)"
RELAXED_HINT = "--relaxed (relaxed=True) reads it anyway"


class Reader:
    """Reads one file. `warnings` collects its tolerable flaws as "file:line: cause"."""

    def __init__(self, name: str, strict: bool, relaxed: bool, track_lines: bool) -> None:
        self.name = name
        self.strict = strict
        self.relaxed = relaxed
        self.scanner = Scanner(track_lines)
        self.cnf = self.scanner.cnf
        self.warnings: list[str] = []
        self.header_line = 0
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
                raise self.error(f"the line is longer than the limit of {limit}; {RELAXED_HINT}")
        self.consume(rest + b"\n")
        self.finish()
        return self.cnf

    def consume(self, text: bytes) -> bytes:
        """Read `text`, and give back its end if that can only be judged with what follows."""
        position = 0
        while not self.end_mark:
            position = self.scanner.scan(text, position)
            if self.titles and self.cnf.num_clauses:
                raise self.titles[0]
            line, line_end, _ = text[position : position + LOOKAHEAD_BYTES].partition(b"\n")
            if line.startswith((b"c", b"C")):
                return b"c"
            if not line_end and len(line) < LOOKAHEAD_BYTES:
                return line
            position += self.take_odd_line(line)
        return self.consume_trailer(text[position:])

    def take_odd_line(self, line: bytes) -> int:
        """Judge a line from the token at which the scanner stopped. Give the bytes used."""
        scanner = self.scanner
        if dialect := name_dialect(line, after_clauses=self.cnf.num_clauses > 0):
            raise self.error(dialect)
        token = line.split()[0]
        if re.match(rb"(?i)p(\s*cnf|\s+\S+\s+\d)", line):
            return self.take_header(line)
        at_top = not (self.header_line or self.cnf.num_clauses)
        if line.startswith(b"\x1a") or (token.rstrip(b"\x1a") == b"%" and not at_top):
            self.end_mark = "'%'" if line.startswith(b"%") else "Ctrl-Z"
            return 1
        error = self.error(describe_bad_token(token))
        is_prose = len(line) < LOOKAHEAD_BYTES and not is_binary(line)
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
        if self.cnf.num_clauses:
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
        self.scanner.promised_vars = int(variables)
        self.scanner.promised_clauses = int(clauses)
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
            self.scanner.line += text.count(b"\n")
        return b"c" if b"c" in text.rpartition(b"\n")[2].lower() else b""

    def finish(self) -> None:
        scanner = self.scanner
        if self.titles:
            raise self.titles[0]
        if not (self.header_line or self.cnf.num_clauses or scanner.in_clause):
            raise self.error("the file is empty: it has no header and no clauses", 1)
        self.settle_last_clause()
        scanner.complete_lines()
        if self.header_line:
            self.compare_with_header()
        else:
            self.warn("no 'p cnf' header", scanner.surplus_clause_line)
        if scanner.surplus_empty_clauses:
            cause = "a lone 0 is read as an empty clause, which makes the formula unsatisfiable"
            self.warn(cause, scanner.surplus_empty_line)
        self.settle_variables()

    def settle_last_clause(self) -> None:
        scanner = self.scanner
        if scanner.in_clause:
            line, spanning_line = scanner.clause_line, scanner.spanning_line
            scanner.end_clause()
            scanner.last_clause_line, scanner.spanning_line = line, spanning_line
            cause = "the last clause does not end with 0"
            if self.cnf.num_clauses == scanner.promised_clauses:
                self.warn(cause, line)
            elif self.cnf.num_clauses > scanner.promised_clauses or self.relaxed:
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
        promised, found = scanner.promised_clauses, self.cnf.num_clauses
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
            cause = f"the header declares {declared}, but the file goes up to {self.cnf.num_vars}"
            self.warn(cause, scanner.surplus_variable_line)

    def settle_variables(self) -> None:
        scanner = self.scanner
        line = scanner.highest_variable_line
        if scanner.promised_vars > self.cnf.num_vars:
            self.cnf.num_vars, line = scanner.promised_vars, self.header_line
        gaps = limits.describe_gaps(self.cnf.num_vars, scanner.num_literals)
        if gaps and not self.relaxed:
            raise self.error(gaps, line)

    def error(self, cause: str, line: int = 0) -> InputError:
        return InputError(f"{self.name}:{line or self.scanner.line}: {cause}")

    def warn(self, cause: str, line: int) -> None:
        if self.strict:  # Then the flaw is refused, so leave out how it would have been read.
            raise self.error(f"{cause.partition(';')[0]} (refused by --strict)", line)
        self.warnings.append(str(self.error(cause, line)))

    def refuse_unless_relaxed(self, cause: str, line: int) -> None:
        if not self.relaxed:
            raise self.error(f"{cause}; {RELAXED_HINT}", line)
        self.warn(cause, line)
