from tests.support import Site, write

MANN, ZWEIG, BISMARCK = "Mann, Thomas", "Zweig, Stefan", "Bismarck, Otto von"


def item(number, title, year="", by="", to=""):
    names = [
        f'<persname role="{role}">{name}</persname>' for role, name in (("Verfasser", by), ("Adressat", to)) if name
    ]
    return (
        f'<c level="item"><did><unitid>{number}</unitid><unittitle>{title}</unittitle><unitdate>{year}</unitdate></did>'
        f"<controlaccess>{''.join(names)}</controlaccess></c>"
    )


ITEMS = [
    item("a", "Brief", 1933, MANN, ZWEIG),
    item("b", "Brief", 1934, ZWEIG, MANN),
    item("c", "Postkarte aus Princeton", 1939, MANN, ZWEIG),
    item("d", "Brief von Thomas Mann an Stefan Zweig", 1920),
    item("e", "Brief von Stefan Zweig an Thomas Mann", 1921),
    item("f", "Manuskript", 1930, MANN),
    item("g", "Brief", 1870, BISMARCK, "Puttkamer, Johanna von"),
    item("h", "Denkmal für Otto von Bismarck in Frankfurt an der Oder"),
    item("i", "Mangel an Wohnraum"),
    item("j", "Wohnraum: Mangel"),
    item("k", "Brief von Ada Kolb an Bea Lenz"),
    item("l", "Brief von Bea Lenz an Ada Kolb"),
    item("m", "Briefwechsel Mann/Zweig", 1925),
    item("n", "Brief über Mann", 1926, ZWEIG, "Roth, Joseph"),
]
DIRECTED = {
    "Briefe von Thomas Mann an Stefan Zweig": "acd",
    "briefe von mann an zweig": "acd",
    "Briefe von Zweig, Stefan an Mann, Thomas": "be",
    "letters from Stefan Zweig to Thomas Mann": "be",
    "Where are letters from Zweig to Mann?": "be",
    "Thomas Mann an Zweig 1933-1935": "a",
    "Briefe von Mann an Zweig zwischen 1930 und 1940": "ac",
    "Briefe von 1930 bis 1935 von Mann an Zweig": "a",
    "Gibt es Briefe von Mann an Zweig?": "acd",
    "Thomas Manns Briefe an Zweig": "acd",
    "Briefe an Zweig von Thomas Mann": "acd",
    "Briefe an Thomas Mann": "be",
    "Briefe von Thomas Mann": "acd",
    "Postkarten von Mann an Zweig": "c",
    "Briefe von Mann an Zweig Princeton": "c",
    "Briefe von Mann an Zweig NICHT Princeton": "ad",
    "Briefe von Otto von Bismarck an Johanna von Puttkamer": "g",
    "Briefe von Puttkamer an Bismarck": "",
    "Briefe von Kolb an Lenz": "k",
    "Bea Lenz an Ada Kolb": "l",
    "Briefe von Th. Mann an S. Zweig 1933": "a",
    "Briefwechsel zwischen Thomas Mann und Stefan Zweig": "abcde",
    "Briefwechsel Zweig - Mann 1933-1935": "ab",
    "Thomas Manns Briefwechsel mit Zweig NICHT Princeton": "abde",
    "Gibt es Briefe zwischen Mann und Zweig?": "abcdem",
    "letters between Zweig and Mann Princeton": "c",
    "Korrespondenz von Puttkamer mit Otto von Bismarck": "g",
}
PLAIN = {
    "Briefwechsel Mann": "m",
    "Briefwechsel Mann Bismarck": "",
    "Otto von Bismarck": "gh",
    "Frankfurt an der Oder": "h",
    "Mangel an Wohnraum": "ij",
    '"von Stefan Zweig an"': "e",
}


def test_a_direction_is_read_where_one_is_meant(tmp_path, cluster):
    text = f"""<ead><eadheader><eadid mainagencycode="DE-1">N</eadid></eadheader><archdesc level="fonds">
        <did><unitid>N</unitid><unittitle>Nachlass</unittitle></did><dsc>{"".join(ITEMS)}</dsc></archdesc></ead>"""
    site = Site(tmp_path / "data", [write(tmp_path, text, name="aid.xml")], cluster=cluster)
    answers = {query: site.search(query, kind="titles") for query in DIRECTED | PLAIN}
    found = {query: "".join(sorted(hit["notation"] for hit in each["hits"])) for query, each in answers.items()}
    assert found == DIRECTED | PLAIN
    assert [query for query, each in answers.items() if each["direction"]] == list(DIRECTED)

    read = answers["briefe von mann an zweig"]["direction"]
    assert [read[role]["entities"][0]["label"] for role in ("creator", "addressee")] == [MANN, ZWEIG]
    plain = site.get(read["other"]).json
    assert plain["total"] == read["other_total"] == 6 and plain["direction"]["names"] == "words"
    assert site.get(plain["direction"]["other"]).json["total"] == 3
    assert f"verfasst von {MANN}, gerichtet an {ZWEIG}." in site.text("/search?q=Mann+an+Zweig")
    assert f"Briefe zwischen {MANN} und {ZWEIG}." in site.text("/search?q=Briefwechsel+Mann+Zweig")
    assert site.search(kind="titles", creator_name="Thomas Mann", addressee_name="zweig")["total"] == 3
