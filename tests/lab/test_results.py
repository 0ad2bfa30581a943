import pytest

from satkit.lab.results import REQUIRED, ResultsFile
from satkit.support.errors import InputError, OutputError


def append(path, *ids):
    with ResultsFile(str(path)) as results:
        for name in ids:
            results.append({**dict.fromkeys(sorted(REQUIRED)), "id": name})
        return [record["id"] for record in results.records]


@pytest.mark.parametrize("kept", [1, 10, 60, -2])
@pytest.mark.parametrize("padding", [b"", b"\0\0\0"])
def test_a_torn_last_line_is_dropped(tmp_path, kept, padding):
    path = tmp_path / "r.jsonl"
    append(path, "a", "b")
    first, second = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(first + second[:kept] + padding)
    assert append(path, "b") == ["a"]
    assert path.read_bytes() == first + second


def test_a_last_line_that_lacks_only_its_newline_is_kept(tmp_path):
    path = tmp_path / "r.jsonl"
    append(path, "a")
    path.write_bytes(path.read_bytes().rstrip())
    assert append(path, "b") == ["a"]
    assert append(path) == ["a", "b"]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"p cnf 1 1\n1 0\n", ":1: this line is not a result"),
        (b"notes without a newline", ":1: this line is not a result"),
        (b'{"a": 1}\n', ":1: this line is not a result"),
        (b"\0\0", ":1: this line is not a result"),
        (b'\n{"format": "satkit-run", "vers\n', ":2: this line is not a result"),
        (b'{"format": "satkit-run", "version": 2}\n', "version 2; upgrade satkit"),
        (b'{"format": "satkit-run", "version": 1}\n', "lacks 'checked_by'"),
    ],
)
def test_any_other_file_is_refused_and_left_alone(tmp_path, content, complaint):
    path = tmp_path / "r.jsonl"
    path.write_bytes(content)
    with pytest.raises(InputError, match=complaint):
        append(path, "a")
    assert path.read_bytes() == content


def test_two_benchmarks_cannot_share_a_file(tmp_path):
    path = tmp_path / "r.jsonl"
    with ResultsFile(str(path)), pytest.raises(OutputError, match="another benchmark"):
        append(path)
