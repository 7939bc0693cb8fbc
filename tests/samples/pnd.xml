<datei xmlns="http://www.ddb.de/professionell/mabxml/mabxml-1.xsd">
  <datensatz typ="p" status="n">
    <feld nr="001" ind=" ">118540238</feld>
    <feld nr="016" ind=" ">185808069</feld>
    <feld nr="800" ind=" ">Goethe, Johann Wolfgang <ns>von</ns></feld>
    <feld nr="815" ind="a"><uf code="a">1749-1832</uf></feld>
    <feld nr="830" ind=" ">Göthe, Johann W. <ns>von</ns></feld>
    <feld nr="830" ind=" ">Megalio &lt;I., Arkadier&gt;</feld>
  </datensatz>
</datei>
