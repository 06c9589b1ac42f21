"""`course`, `homework` and `mark`. Their heavy imports wait until they are called."""

import csv
import io
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import click

from explorer.cli.progress import attended
from explorer.cli.terminal import BAD_INPUT, printable
from explorer.homework.handin import LARGEST_SEED, PARTS, HandIn, read_hand_in
from oneexact_core.formats.writing import inert, write_whole
from oneexact_core.runs.loading import read_file
from oneexact_core.support.errors import InputError

_MOST_SHEETS = 2_000


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from error


def _write_all(folder: Path, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        _make_folder((folder / name).parent)
        write_whole(folder / name, text)


@click.command()
@click.option("-o", "--output", default="site", show_default=True, metavar="FOLDER")
def course(output: str) -> None:
    """Write the course as pages that work from a folder or any web host, without a server.

    It takes a minute or two.
    """
    from explorer.site.pages import course_files

    # A folder that cannot be made should not cost the wait.
    _make_folder(Path(output))
    with attended():
        files = course_files()
    _write_all(Path(output), files)
    megabytes = sum(len(text.encode()) for text in files.values()) / 10**6
    click.echo(printable(f"Wrote {len(files)} files, {megabytes:.1f} MB. Open {Path(output, 'index.html')}."))


@click.command()
@click.option("--seed", required=True, type=click.IntRange(0, LARGEST_SEED), help="The sheet's number.")
@click.option(
    "--count", default=1, type=click.IntRange(1, _MOST_SHEETS), help="So many sheets, numbered from the seed."
)
@click.option("-o", "--output", default="homework", show_default=True, metavar="FOLDER")
def homework(seed: int, count: int, output: str) -> None:
    """Write a sheet of exercises into FOLDER/sheets, and its key into FOLDER/keys."""
    from explorer.homework.printing import key_page, sheet_page

    if seed + count - 1 > LARGEST_SEED:
        raise InputError(f"A sheet's number is at most {LARGEST_SEED}. Choose a smaller seed.")
    for number in range(seed, seed + count):
        files = {
            f"sheets/sheet-{number}.html": sheet_page(number),
            f"keys/key-{number}.html": key_page(number),
        }
        _write_all(Path(output), files)
        click.echo(printable("  ".join(str(Path(output, name)) for name in files)))


@click.command()
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--csv", "csv_path", metavar="FILE", help="Also write a row of marks for each file.")
def mark(files: Sequence[str], csv_path: str | None) -> None:
    """Mark handed-in answers, and say what is wrong with each wrong one.

    A file that cannot be read does not stop the others, but makes the exit code 2.
    """
    from explorer.homework.sheet import marks

    rows: list[list[object]] = [["file", "name", "sheet", *PARTS, "total", "remark"]]
    read: list[tuple[str, HandIn]] = []
    for path in files:
        try:
            read.append((path, read_hand_in(read_file(path))))
        except InputError as error:
            click.echo(printable(str(error)), err=True)
            rows.append([inert(path), *[""] * (len(PARTS) + 3), inert(str(error))])
    uses = Counter(handed.seed for _, handed in read)
    for path, handed in read:
        marked = marks(handed.seed, handed.answers)
        scores, notes = [int(each.right) for each in marked], list(handed.notes)
        notes += [f"{uses[handed.seed]} files answer sheet {handed.seed}."] * (uses[handed.seed] > 1)
        who = ", ".join(filter(None, (handed.name, f"sheet {handed.seed}")))
        click.echo(printable(f"{path}: {who}: {sum(scores)} of {len(scores)}"))
        for line in (*(f"{each.part}: {each.objection}" for each in marked if not each.right), *notes):
            click.echo(printable(f"  {line}"))
        rows.append([inert(path), inert(handed.name), handed.seed, *scores, sum(scores), " ".join(notes)])
    if csv_path:
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        # Without the mark, Excel misreads names with accents.
        write_whole(csv_path, f"\ufeff{text.getvalue()}")
    if len(read) < len(files):
        sys.exit(BAD_INPUT)
