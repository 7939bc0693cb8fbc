import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import SKOS

from tests.support import convert, pairs, read_bytes


@pytest.mark.parametrize(
    ("pica3", "plain"),
    [
        ("002 1150:01-02-03 04:05:06", "001B $01150:01-02-03$t04:05:06"),
        ("012 e; o", "008B $ae$ao"),
        ("153 A/1$hDBSM$jPreise in US-$$$xa001", "045A $aA/1$hDBSM$jPreise in US-$$$xa001"),
        ("453 $Sd$aLetters", "044F $Sd$aLetters"),
        ("453 $T01$UCyrl$Lrus%%Письма", "044F $T01$UCyrl$Lrus$aПисьма"),
        ("500 Bingen, Hildegard$cvon$4them", "028R $dHildegard$cvon$aBingen$4them"),
        ("500 $PBenedikt$nXVI.$lPapst", "028R $PBenedikt$nXVI.$lPapst"),
        ("510 !04028557x!Bern$bFakultät$4adue$vseit je", "029R $904028557X$8Bern$$bFakultät$4adue$vseit je"),
        ("548 $c1494$4dats", "060R $c1494$4dats"),
        ("553 $b2!123!1.2$jBriefe$4nueb", "045C $b2$9123$81.2$$jBriefe$4nueb"),
        ("553 !123!$b2$4nueb", "045C $9123$b2$4nueb"),
        ("667 Eins; zwei, drei !123! 5 $", "050C $aEins; zwei, drei !123! 5 $$"),
        ("679 Alt", "050H $aAlt"),
        ("900 $aText", "047A $aText"),
        ("901 $z2020$aPost", "047A/01 $z2020$aPost"),
    ],
)
def test_a_field_is_its_pica_plus(pica3, plain):
    assert read_bytes(f"005 Tq\n{pica3}\n797 1\n") == read_bytes(f"002@ $0Tq\n{plain}\n003@ $01\n")


@given(st.lists(st.text("aä $!;,%@", min_size=1).map(str.strip).filter(bool), min_size=2, max_size=2))
def test_any_text_survives(values):
    notation, caption = (value.replace("$", "$$") for value in values)
    assert read_bytes(f"153 {notation}$j{caption}")[0][0][0] == ("045A", [("a", values[0]), ("j", values[1])])


def test_a_typed_record_without_a_ppn_has_a_stable_id():
    def ids(*records):
        return {id for id, _ in pairs(convert(*records)[0], SKOS.inScheme)}

    top, child = "005 Tq\n011 xe\n153 1$jNachlässe\n", "005 Tq\n011 xe\n153 1.1$jBriefe\n553 1$4nueb\n"
    assert ids(top) == ids(top.replace("Nachlässe", "Umbenannt")) == {"xe-fc13749a975dca16"}
    assert len(ids(top, child, top.replace("xe", "xd"), top.replace("$j", "$hDEA$j"))) == 4
    assert [parent for _, parent in pairs(convert(child, top)[0], SKOS.broader)] == ["xe-fc13749a975dca16"]
