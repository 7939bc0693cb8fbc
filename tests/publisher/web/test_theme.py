from publisher.web.theme import Theme

OWN = """
msgid "Citation"
msgstr "Zitiervorschlag für Gäste"

msgid "Permalink"
msgstr ""

#, fuzzy
msgid "Period"
msgstr "Entwurf"

msgid "entry"
msgid_plural "entries"
msgstr[0] "Stelle"
msgstr[1] "Stellen"

msgid "Reading room"
msgstr "Lesesaal"
"""


def theme_with(folder, language, text):
    (folder / "translations").mkdir()
    (folder / f"translations/{language}.po").write_text(text, encoding="utf-8")
    return Theme(folder)


def test_an_own_catalogue_changes_only_the_messages_that_it_translates(tmp_path):
    own, built_in = theme_with(tmp_path, "de", OWN).translations("de"), Theme(None).translations("de")
    assert own.gettext("Citation") == "Zitiervorschlag für Gäste"
    assert own.gettext("Reading room") == "Lesesaal"
    assert [own.ngettext("entry", "entries", count) for count in (1, 2)] == ["Stelle", "Stellen"]
    for message in ("Period", "Call number", "Cite and download"):
        assert own.gettext(message) == built_in.gettext(message) != message
    assert own.gettext("Permalink") == built_in.gettext("Permalink")


def test_an_own_english_catalogue_leaves_german_alone(tmp_path):
    theme = theme_with(tmp_path, "en", 'msgid "Citation"\nmsgstr "Cite as"\n')
    texts = [theme.environment(each).from_string('{{ _("Citation") }}').render() for each in ("en", "de")]
    assert texts == ["Cite as", Theme(None).translations("de").gettext("Citation")]
