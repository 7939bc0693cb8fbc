import bz2
import gzip
import io
import lzma
import random
import tarfile
import zipfile

import pytest

from indexer.files import unpacking
from indexer.shared.errors import TektonikError
from tests.support import codes, read_bytes, run, tq

ONE, TWO = tq("1", "Eins").encode(), tq("2", "Zwei").encode()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members, mode="w"):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=mode) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


PACKERS = {
    "zip": zipped,
    "zip with bzip2": lambda members: zipped(members, zipfile.ZIP_BZIP2),
    "zip.gz": lambda members: gzip.compress(zipped(members)),
    **{mode: lambda members, mode=mode: tarred(members, mode) for mode in ("w", "w:gz", "w:bz2", "w:xz")},
}
packers = pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress])
def test_compressed_files(compress):
    assert read_bytes(compress(ONE)) == read_bytes(ONE)
    with pytest.raises(TektonikError, match="cut short"):
        read_bytes(compress(ONE)[:-9])
    with pytest.raises(TektonikError, match="file inside a"):
        read_bytes(compress(compress(ONE)))


@packers
def test_members_are_read_like_the_files_of_a_folder(pack):
    members = {"./a/1.dat": ONE, "b.dat": TWO + b"\n003@ $03\n04 kaputt\n", "__MACOSX/a/1.dat": b"\0", "a/.x": TWO}
    records, findings = read_bytes(pack(members | {"c.pdf": b"%PDF-1.4", "d.zip": zipped({"e": ONE})}))
    assert records[:2] == read_bytes(ONE + b"\n" + TWO)[0]
    skipped = {each.file.rpartition("input/")[2]: each.message for each in findings if each.code == "skipped-file"}
    assert skipped.keys() == {"c.pdf", "d.zip"} and "inside an archive" in skipped["d.zip"]
    assert ("b.dat", 7) in [(each.file.rpartition("input/")[2], each.line) for each in findings]


@packers
def test_an_empty_archive_is_told_so(pack):
    with pytest.raises(TektonikError, match="is empty"):
        read_bytes(pack({}))


@packers
def test_no_cut_loses_a_record_in_silence(pack):
    whole, chance = pack({"a": ONE, "b": TWO}), random.Random(1)
    for end in {512, 1024, 1536, 2048, *(chance.randrange(len(whole)) for _ in range(30))}:
        try:
            assert len(read_bytes(whole[:end])[0]) == 2
        except TektonikError as error:
            assert "input" in str(error)


@pytest.mark.parametrize("kind", ["zip", "zip with bzip2", "w:gz"])
def test_the_ratio_counts_all_members_together(kind, monkeypatch):
    monkeypatch.setattr(unpacking, "_RATIO_APPLIES_FROM", 100_000)
    with pytest.raises(TektonikError, match="200 times"):
        read_bytes(PACKERS[kind]({name: gzip.compress(ONE + b"\n" * 900_000) for name in "abc"}))


@packers
def test_the_number_of_members_is_limited(pack, monkeypatch):
    monkeypatch.setattr(unpacking, "MAX_MEMBERS", 2)
    with pytest.raises(TektonikError, match="over 2 members"):
        read_bytes(pack(dict.fromkeys("abc", ONE)))


def test_an_encrypted_member():
    packed = bytearray(zipped({"a": ONE}))
    packed[packed.index(b"PK\x01\x02") + 8] |= 1
    with pytest.raises(TektonikError, match="input/a: it is encrypted"):
        read_bytes(bytes(packed))


@pytest.mark.parametrize("second", [zipped({"a": ONE, "b": b""}), zipped({"a": ONE, "b": TWO[:20]}), b"", zipped({})])
def test_an_empty_or_cut_member_withdraws_nothing(tmp_path, second):
    (folder := tmp_path / "in").mkdir()
    (folder / "rest.dat").write_text("\n".join(tq(str(id), f"Rest {id}") for id in range(10, 30)))
    (folder / "export-1.zip").write_bytes(zipped({"a": ONE, "b": TWO + b"\n" + tq("3", "Drei").encode()}))
    assert run("index", folder, "--data", tmp_path / "data").exit_code == 0
    (folder / "export-1.zip").unlink()
    (folder / "export-2.zip").write_bytes(second)
    result = run("index", folder, "--data", tmp_path / "data")
    assert result.exit_code == 1 and "would withdraw" in result.output


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "DOCX.*save"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ""}, 0), "ODS.*save"),
        (b"\xd0\xcf\x11\xe0" + "Workbook".encode("utf-16-le"), "XLS.*save"),
        (b"{\\rtf1 a}", "RTF.*save"),
        (b"7z\xbc\xaf\x27\x1c", "7z.*unpack"),
        (b"Rar!\x1a\x07\0", "RAR.*unpack"),
        (b"GIF89a", "image.*table"),
    ],
    ids=range(7),
)
def test_a_refused_file_is_told_what_it_is_and_what_to_do(content, told):
    with pytest.raises(TektonikError, match=told):
        read_bytes(content)


def test_pica_import_xml():
    field = '<datafield tag="{}"><subfield code="{}">{}</subfield></datafield>'.format
    records, findings = read_bytes(
        f"""<collection><record><header status="upsert"><identifier>12</identifier></header>
        <metadata>{field("002@", 0, "Tq")}<item epn="3">{field("209A", "a", "A 1")}</item></metadata></record>
        <record><header status="deleted"><identifier>13</identifier></header></record></collection>"""
    )
    assert records == [[("002@", [("0", "Tq")]), ("209A", [("a", "A 1")]), ("003@", [("0", "12")])]]
    assert codes(findings) == ["server-message"]
