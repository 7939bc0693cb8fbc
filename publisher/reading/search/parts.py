"""Which words of a query count, and the tokens that find one inside another."""

from indexer.search.analysis import TAIL, Word, words

_SMALL_WORDS = """der die das des dem den ein eine einer eines und oder von vom zu zur zum in im an am auf aus bei für
    mit nach über the of and"""
STOP_WORDS = frozenset(word.folded for word in words(_SMALL_WORDS))


def is_stop_word(word: Word) -> bool:
    return word.folded in STOP_WORDS


def part_tokens(word: Word, shortest: int = 3) -> tuple[list[str], list[str]]:
    """The tokens, and the beginnings of tokens, by which a word is found as a part of another."""
    if word.folded.isdigit() and shortest > 1:
        return [], []
    if len(word.stem) >= 5:
        return [], [word.stem, TAIL + word.stem]
    prefixes = [word.folded] if len(word.folded) >= shortest else []
    if len(word.stem) == 4 and word.folded == word.stem + "s" and word.stem[-1] in "aio":
        prefixes = [word.stem]  # Fotos finds what Foto does
    if len(word.folded) >= 5:
        prefixes.append(TAIL + word.folded)
    # A short stem is inside too many words. It counts only at the end of one.
    forms = [word.folded] + [word.stem + ending for ending in ("e", "en", "er", "s")]
    forms += [word.stem] if len(word.stem) == 4 else []
    return [TAIL + form for form in dict.fromkeys(forms)] if len(word.stem) >= 3 else [], prefixes
