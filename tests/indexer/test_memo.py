import weakref

from indexer.shared.memo import Memo, bytes_of


class Text(str):
    """Unlike a plain string, it can be referred to weakly."""


def test_it_keeps_to_its_bytes_and_keeps_what_is_in_use():
    memo, alive = Memo(100_000, bytes_of), weakref.WeakSet()
    memo.put("used", ["x"])
    for number in range(1000):
        alive.add(memo.put(number, [{"text": Text("x" * 10 * number)}])[0]["text"])
        assert memo.get("used") == ["x"]
        assert sum(map(len, alive)) <= 100_000
    assert sum(map(len, alive)) > 50_000


def test_a_value_too_large_is_passed_on_and_drives_out_nothing():
    memo = Memo(1000, bytes_of)
    memo.put(1, "small")
    assert memo.put(2, "x" * 1000) == "x" * 1000
    assert (memo.get(1), memo.get(2)) == ("small", None)
