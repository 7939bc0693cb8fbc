<?xml version="1.0" encoding="UTF-8"?>
<formats{% if id %} id="{{ id }}"{% endif %}>
<format name="ris" type="application/x-research-info-systems"/>
</formats>
