"""Made-up records of MARC 21 Classification, as MARCXML."""


def classification(number, caption, above="", id="", note="", internal="", is_deleted=False):
    fields = {"084": {"a": "rvk"}, "153": {"a": number, "e": above, "j": caption}}
    fields |= {"680": {"i": note}, "667": {"a": internal}}
    parts = [f"<leader>00000{'d' if is_deleted else 'n'}w  a2200000n  4500</leader>"]
    parts += [f'<controlfield tag="001">{id}</controlfield>'] * bool(id)
    for tag, values in fields.items():
        if subfields := "".join(f'<subfield code="{code}">{text}</subfield>' for code, text in values.items() if text):
            parts.append(f'<datafield tag="{tag}" ind1=" " ind2=" ">{subfields}</datafield>')
    return f"<record>{''.join(parts)}</record>\n"


def collection(records):
    return f'<collection xmlns="http://www.loc.gov/MARC21/slim">\n{"".join(records)}</collection>\n'
