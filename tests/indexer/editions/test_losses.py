import pytest

from indexer.shared.errors import TektonikError, WrongCall
from indexer.shared.settings import Settings, load_settings
from tektonik.commands.preview import list_changes
from tests.indexer.editions.imports import OTHERS, against, examine, title
from tests.indexer.editions.test_history import merged
from tests.support import tq, write

SMALL = [tq(1, "Oben", scheme="xw"), *(tq(id, "Unten", scheme="xw", under=1) for id in (2, 3))]
TITLES = [title(71, 900), title(72, 901)]


def test_suspicious_input_is_warned_of_and_refused_under_a_limit(site, tmp_path):
    live = site(*OTHERS, *SMALL, *TITLES)
    for code, records in {
        "scheme-lost": [*OTHERS, *TITLES],
        "hierarchy-lost": [*OTHERS, SMALL[0], *(tq(id, "Unten", scheme="xw") for id in (2, 3)), *TITLES],
        "titles-lost": [*OTHERS, *SMALL],
        "many-lost": [OTHERS[0], *(merged(id, 900) for id in range(901, 920)), *SMALL, *TITLES],
    }.items():
        file, limited = write(tmp_path, *records), Settings(max_loss=50)
        outcome = examine(live, file)
        assert (outcome.refusal, outcome.codes) == (None, [code])
        assert "allows 50%" in examine(live, file, max_loss=50).refusal
        assert "allows 50%" in examine(live, file, settings=limited).refusal
        assert examine(live, file, settings=limited, max_loss=100).refusal is None
        assert examine(live, file, max_loss=50, force=True).refusal is None
    assert examine(live, write(tmp_path, *OTHERS, *SMALL, *TITLES, tq(4, "Neu")), max_loss=0).refusal is None


def test_the_key_is_a_percentage(tmp_path):
    assert load_settings(write(tmp_path, "max_loss = 5")).max_loss == 5
    with pytest.raises(WrongCall, match="from 0 to 100"):
        load_settings(write(tmp_path, "max_loss = 101"))


def test_a_dry_run_lists_what_it_would_refuse(site, tmp_path, capsys):
    live = site(*OTHERS, *SMALL, *TITLES)
    records = [tq(1, "Spitze", scheme="xw"), merged(2, 1), *OTHERS, tq(4, "Neu"), title(71, 902), title(73, 900)]
    with pytest.raises(TektonikError, match="allows 0%"):
        against(live, write(tmp_path, *records), list_changes, max_loss=0)
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()] == [
        *("Scheme xe", "added 4 Neu", "Scheme xe: 1 added"),
        *("Scheme xw", "merged 2 Unten (into: 1)", "renamed 1 Spitze (was: Oben)", "withdrawn 3 Unten"),
        "Scheme xw: 1 merged, 1 renamed, 1 withdrawn",
        *(
            "Titles",
            "moved 71 Ein Buch (was under: Mappe 900) (now under: 902)",
            "withdrawn 72 Ein Buch",
            "added 73 Ein Buch",
        ),
        *("Titles: 1 added, 1 moved, 1 withdrawn", "This input would be refused."),
    ]
