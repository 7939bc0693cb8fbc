from tests.support import tq


def test_similar_records_fill_the_first_page_and_are_no_hits(site):
    found = site(tq(1, "Historische Landkarten"), tq(2, "Landkarten"), tq(3, "Briefe"))
    answer = found.search("historische Landkarten")
    assert (answer["total"], [hit["id"] for hit in answer["similar"]]) == (1, ["2"])
    assert found.search("historische Landkarten", size=1)["similar"] == []
    assert found.search("historische Landkarten", under="1")["similar"] == []
    assert found.search("alte Landkarten -historische")["similar"][0]["id"] == "2"
    assert (
        len(found.html("/search?q=historische+Landkarten").xpath("//section[@class='similar']//p[@class='hit near']"))
        == 1
    )


def test_quotation_marks_copied_from_a_label(site):
    found = site(tq(1, "Zeitschrift „Neue Blätter“"))
    assert found.ids("Zeitschrift „Neuen Blättern“") == found.ids("Zeitschrift „Neue Blättre“") == ["1"]


def test_a_page_without_hits_names_the_word_to_drop(site):
    page = site(tq(1, "Briefe an Verleger"), tq(2, "Fotos")).html("/search?q=Briefe+Verleger+Fotos")
    assert page.xpath("//ul[@class='listing']/li[1]//q/text()") == ["Fotos"]


def test_an_address_without_hits_has_a_page(site):
    found = site(tq(1, "Briefe"))
    assert found.html("/search?q=https://d-nb.info/gnd/118540238&scheme=xe").xpath("//ul[@class='advice']")


def test_what_is_mended_and_what_is_not(site):
    found = site(tq(1, "Briefe von Verlagen"), tq(2, "Tagebücher"))
    assert found.search("Briefe AND Verleger")["corrected"] is None
    assert found.search("Verleger")["suggestion"]["text"] == "Verlagen"
    assert found.search("Briefe or Tagebücher")["corrected"] == "Briefe OR Tagebücher"


def test_a_doubtful_correction_is_suggested_and_not_made(site):
    found = site(tq(1, "Abteilung"), tq(2, "Zensus"), tq(3, "Rektor"))
    for typed, other in {"Abtreibung": "Abteilung", "Zensur": "Zensus", "Reaktor": "Rektor"}.items():
        answer = found.search(typed)
        assert (answer["total"], answer["corrected"], answer["suggestion"]["text"]) == (0, None, other)
    assert found.html("/search?q=Zensur").xpath("//p[@class='callout suggestion']/a/@href") == ["/search?q=Zensus"]
    for typed in ("Abteilnug", "Abteillung", "Abteilng"):
        assert found.search(typed)["corrected"] == "Abteilung"


def test_a_misprint_leads_to_the_usual_spelling(site):
    found = site(tq(1, "Marschallplan"), *(tq(id, f"Marshallplan {id}") for id in range(2, 7)))
    answer = found.search("Marschallplan")
    assert (answer["total"], answer["corrected"], answer["suggestion"]["total"]) == (1, None, 5)
    assert found.get(answer["suggestion"]["link"]).json["total"] == 5
    assert found.search("Marshallplan")["suggestion"] is None


def test_the_word_as_typed_outranks_its_stem(site):
    found = site(tq(1, "Kohle"), tq(2, "Hans Kohler"), tq(3, "Reden", "050H $aVon Kohl"), tq(4, "Besuch Helmut Kohls"))
    assert found.ids("Kohl")[:2] == ["4", "3"] and len(found.ids("Kohl")) == 4
    assert found.ids("Kohle")[0] == "1" and found.ids("Kohler")[0] == "2"


def test_words_that_only_ask_for_documents_are_not_needed(site):
    found = site(tq(1, "Contergan"), tq(2, "Unterlagen zum Haushalt"), tq(3, "Haushalt"))
    for query in (
        "Unterlagen zu Contergan",
        "Akten zu Contergan",
        "Infos zum Thema Contergan",
        "files on Contergan",
    ):
        answer = found.search(query)
        assert (answer["total"], answer["corrected"]) == (1, None), query
    assert found.search("Contergan Akten")["corrected"] == "Contergan"
    assert found.ids("Unterlagen zum Haushalt")[:2] == ["2", "3"]
    assert found.ids('"Unterlagen zum Haushalt"') == ["2"]
