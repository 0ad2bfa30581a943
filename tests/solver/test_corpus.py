"""Real files, which are not part of the repository."""

import csv
import lzma

import pytest
from click.testing import CliRunner

import satkit
from satkit.cli.main import main
from tests.checks import check_model

EXIT_CODES = {"SAT": 10, "UNSAT": 20, "ERROR": 1}


def index_of(folder):
    with open(folder / "index.tsv") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def plain_clauses(text):
    clauses = [[]]
    for line in text.partition("\n%")[0].splitlines():
        for word in [] if line.startswith(("c", "p")) else line.split():
            if int(word):
                clauses[-1].append(int(word))
            else:
                clauses.append([])
    return clauses[:-1]


def test_wild_files(corpus, tmp_path):
    rows = index_of(corpus / "wild")
    assert rows
    for row in rows:
        path, proof = str(corpus / "wild" / row["file"]), str(tmp_path / "proof")
        run = CliRunner().invoke(main, ["solve", path, proof, "--checker", "builtin"])
        assert run.exit_code == EXIT_CODES[row["expected"]], (path, run.output)
        lines = run.stdout.splitlines()
        if row["expected"] == "ERROR":
            assert run.stderr.startswith(f"satkit: error: {path}")
            assert not [line for line in lines if not line.startswith("c")]
            continue
        warned = "warning" in row["what is special"]
        assert ("satkit: warning" in run.stderr) == warned, path
        strict = CliRunner().invoke(main, ["solve", path, "--strict", "--conflict-limit=1"])
        assert (strict.exit_code == 1) == warned
        if row["expected"] == "SAT":
            model = [int(word) for line in lines if line[0] == "v" for word in line.split()[1:]]
            with open(path, errors="replace") as file:
                check_model(plain_clauses(file.read()), model[:-1])
        else:
            checked = CliRunner().invoke(main, ["verify", path, proof, "--checker", "builtin"])
            assert checked.stdout.endswith("s VERIFIED\n")


def test_no_wild_file_is_overwritten_by_a_proof(corpus, tmp_path):
    for row in index_of(corpus / "wild"):
        if content := (corpus / "wild" / row["file"]).read_bytes():
            (tmp_path / row["file"]).write_bytes(content)
            with pytest.raises(satkit.OutputError):
                satkit.solve([[]], proof=tmp_path / row["file"])
            assert (tmp_path / row["file"]).read_bytes() == content


@pytest.mark.parametrize("config", ["default", "minisat"])
@pytest.mark.parametrize("status", ["SAT", "UNSAT"])
def test_the_easiest_benchmarks(corpus, config, status):
    def hardness(row):
        seconds = [row[f"{peer}_s"] for peer in ("kissat", "cadical", "minisat")]
        return max(float(each.replace("-", "inf")) for each in seconds)

    rows = [row for row in index_of(corpus / "benchmarks") if row["status"] == status]
    for row in sorted(rows, key=hardness)[:2]:
        path = corpus / "benchmarks" / row["file"]
        result = satkit.solve(path, config, verify=True, checker="builtin")
        assert result.status.name == status
        if result:
            check_model(plain_clauses(lzma.decompress(path.read_bytes()).decode()), result.model)
        else:
            assert result.checker == "builtin"
