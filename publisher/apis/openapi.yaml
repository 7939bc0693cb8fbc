# The data routes. /openapi.json is this file, with the site's title, version and address, and examples from its data.
openapi: 3.1.0
info: {title: Tektonik, version: '1'}

paths:
  /:
    get: &site
      summary: The site, its own properties, or its VoID and DCAT description
      responses: &resource_responses {'200': {$ref: '#/components/responses/Resource'},
        '404': {$ref: '#/components/responses/404'}, '406': {$ref: '#/components/responses/406'}}
  /index.{suffix}: {parameters: [{$ref: '#/components/parameters/suffix'}], get: *site}
  /vocab: {get: *site}
  /vocab.{suffix}: {parameters: [{$ref: '#/components/parameters/suffix'}], get: *site}
  /.well-known/void: {get: *site}
  /.well-known/void.{suffix}: {parameters: [{$ref: '#/components/parameters/suffix'}], get: *site}
  /record/{id}:
    parameters: [{$ref: '#/components/parameters/id'}]
    get: &record
      summary: A record or a scheme, in the format of Accept or of the suffix
      responses: {'200': {$ref: '#/components/responses/Resource'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '406': {$ref: '#/components/responses/406'},
        '410': {$ref: '#/components/responses/410'}}
  /record/{id}.{suffix}:
    parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/suffix'}]
    get: *record
  /scheme/{code}:
    parameters: [{$ref: '#/components/parameters/code'}]
    get: &scheme
      summary: A record or a scheme, in the format of Accept or of the suffix
      responses: &withdrawable_responses {'200': {$ref: '#/components/responses/Resource'},
        '404': {$ref: '#/components/responses/404'}, '406': {$ref: '#/components/responses/406'},
        '410': {$ref: '#/components/responses/410'}}
  /scheme/{code}.{suffix}:
    parameters: [{$ref: '#/components/parameters/code'}, {$ref: '#/components/parameters/suffix'}]
    get: *scheme
  /title/{id}:
    parameters: [{$ref: '#/components/parameters/title_id'}]
    get: &title
      summary: A title that a record holds, in the format of Accept or of the suffix
      responses: *withdrawable_responses
  /title/{id}.{suffix}:
    parameters: [{$ref: '#/components/parameters/title_id'}, {$ref: '#/components/parameters/suffix'}]
    get: *title
  /entity/{id}:
    parameters: [{$ref: '#/components/parameters/entity_id'}]
    get: &entity
      summary: A linked entity, and the records and titles that link to it
      responses: *resource_responses
  /entity/{id}.{suffix}:
    parameters: [{$ref: '#/components/parameters/entity_id'}, {$ref: '#/components/parameters/suffix'}]
    get: *entity
  /collection/{id}:
    parameters: [{$ref: '#/components/parameters/collection_id'}]
    get: &collection
      summary: A SKOS collection with its members
      responses: *resource_responses
  /collection/{id}.{suffix}:
    parameters: [{$ref: '#/components/parameters/collection_id'}, {$ref: '#/components/parameters/suffix'}]
    get: *collection
  /record/{id}.pica:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      summary: The source record as plain PICA+, less its internal fields
      responses: {'200': {$ref: '#/components/responses/Text'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'}}
  /dump.{format}:
    parameters: [{$ref: '#/components/parameters/dump_format'}]
    get:
      summary: The whole graph
      responses: {'200': {$ref: '#/components/responses/Dump'}, '206': {$ref: '#/components/responses/206'},
        '416': {$ref: '#/components/responses/416'}, '404': {$ref: '#/components/responses/404'},
        '503': {$ref: '#/components/responses/503'}}
  /scheme/{code}/ead.xml:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: A scheme as a Tektonik, or a branch as a finding aid, in EAD(DDB)
      responses: {'200': {$ref: '#/components/responses/Xml'}, '404': {$ref: '#/components/responses/404'},
        '410': {$ref: '#/components/responses/410'}, '503': {$ref: '#/components/responses/503'}}
  /record/{id}/ead.xml:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      summary: A scheme as a Tektonik, or a branch as a finding aid, in EAD(DDB)
      responses: {'200': {$ref: '#/components/responses/Xml'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'},
        '503': {$ref: '#/components/responses/503'}}
  /scheme/{code}/dump.{format}:
    parameters: [{$ref: '#/components/parameters/code'}, {$ref: '#/components/parameters/branch_format'}]
    get:
      summary: A scheme or a branch
      responses: {'200': {$ref: '#/components/responses/Dump'}, '206': {$ref: '#/components/responses/206'},
        '416': {$ref: '#/components/responses/416'}, '404': {$ref: '#/components/responses/404'},
        '410': {$ref: '#/components/responses/410'}, '503': {$ref: '#/components/responses/503'}}
  /record/{id}/dump.{format}:
    parameters: [{$ref: '#/components/parameters/id'}, {$ref: '#/components/parameters/branch_format'}]
    get:
      summary: A scheme or a branch
      responses: {'200': {$ref: '#/components/responses/Dump'}, '206': {$ref: '#/components/responses/206'},
        '416': {$ref: '#/components/responses/416'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'},
        '503': {$ref: '#/components/responses/503'}}
  /scheme/{code}/titles.csv:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: The titles of a scheme or a branch
      responses: {'200': {$ref: '#/components/responses/Table'}, '404': {$ref: '#/components/responses/404'},
        '410': {$ref: '#/components/responses/410'}, '503': {$ref: '#/components/responses/503'}}
  /record/{id}/titles.csv:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      summary: The titles of a scheme or a branch
      responses: {'200': {$ref: '#/components/responses/Table'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'},
        '503': {$ref: '#/components/responses/503'}}
  /record/{id}.ris:
    parameters: [{$ref: '#/components/parameters/id'}]
    get:
      summary: A reference
      responses: {'200': {$ref: '#/components/responses/References'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'},
        '503': {$ref: '#/components/responses/503'}}
  /title/{id}.ris:
    parameters: [{$ref: '#/components/parameters/title_id'}]
    get:
      summary: A reference
      responses: {'200': {$ref: '#/components/responses/References'}, '301': {$ref: '#/components/responses/301'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'},
        '503': {$ref: '#/components/responses/503'}}
  /list.csv:
    get:
      summary: A shortlist of up to 100 entries, with what has become of each
      parameters: [{$ref: '#/components/parameters/listed_titles'}, {$ref: '#/components/parameters/listed_records'}]
      responses: {'200': {$ref: '#/components/responses/Table'}, '400': {$ref: '#/components/responses/400'},
        '503': {$ref: '#/components/responses/503'}}
  /list.ris:
    get:
      summary: The entries of a shortlist that are still published
      parameters: [{$ref: '#/components/parameters/listed_titles'}, {$ref: '#/components/parameters/listed_records'}]
      responses: {'200': {$ref: '#/components/responses/References'}, '400': {$ref: '#/components/responses/400'},
        '503': {$ref: '#/components/responses/503'}}
  /unapi:
    get:
      summary: unAPI, by which Zotero finds the references of a page
      parameters: [{name: id, in: query, description: '`title/ID` or `record/ID`.', schema: {type: string}},
        {name: format, in: query, schema: {type: string, enum: [ris]}}]
      responses:
        '200': {description: The formats, content: {application/xml: {}, application/x-research-info-systems: {}}}
        '300': {$ref: '#/components/responses/Xml'}
        '404': {$ref: '#/components/responses/404'}
        '406': {$ref: '#/components/responses/406'}
  /search.json:
    get: &search
      summary: Search. For suggestions, the last word may be unfinished, and there are no facets
      # /openapi.json adds a parameter for each facet of mappings/search.toml.
      parameters: &search_parameters [{$ref: '#/components/parameters/q'}, {$ref: '#/components/parameters/hit_kind'},
        {$ref: '#/components/parameters/creator_name'}, {$ref: '#/components/parameters/addressee_name'},
        {$ref: '#/components/parameters/entity_name'}, {$ref: '#/components/parameters/place_name'},
        {$ref: '#/components/parameters/numbers'}, {$ref: '#/components/parameters/names'},
        {$ref: '#/components/parameters/more'},
        {$ref: '#/components/parameters/from'}, {$ref: '#/components/parameters/to'},
        {$ref: '#/components/parameters/sort'}, {$ref: '#/components/parameters/page'},
        {$ref: '#/components/parameters/size'}, {$ref: '#/components/parameters/lang'}]
      responses: {'200': {$ref: '#/components/responses/Hits'}, '400': {$ref: '#/components/responses/Json400'},
        '503': {$ref: '#/components/responses/Json503'}}
  /suggest: {get: *search}
  /search.csv:
    get:
      summary: The hits for a spreadsheet. By default a page has 5,000, records and titles
      parameters: *search_parameters
      responses: {'200': {description: X-Total-Count has the number of all hits., content: {text/csv: {}}},
        '400': {$ref: '#/components/responses/400'}, '503': {$ref: '#/components/responses/503'}}
  /search.ris:
    get:
      summary: The hits for a reference manager, as many as in /search.csv
      parameters: *search_parameters
      responses: {'200': {description: OK, content: {application/x-research-info-systems: {}}},
        '400': {$ref: '#/components/responses/400'}, '503': {$ref: '#/components/responses/503'}}
  /sparql:
    get:
      summary: A SPARQL query or, with none, the service description
      parameters: [{$ref: '#/components/parameters/query'}, {$ref: '#/components/parameters/format'},
        {$ref: '#/components/parameters/download'}]
      responses: {'200': {$ref: '#/components/responses/Sparql'}, '400': {$ref: '#/components/responses/400'},
        '403': {$ref: '#/components/responses/403'}, '406': {$ref: '#/components/responses/406'},
        '413': {$ref: '#/components/responses/413'}, '422': {$ref: '#/components/responses/422'},
        '503': {$ref: '#/components/responses/503'}}
    post:
      summary: A SPARQL query. It may also be the body, as application/sparql-query
      requestBody:
        required: true
        content: {application/x-www-form-urlencoded: {schema: {$ref: '#/components/schemas/SparqlForm'}}}
      responses: {'200': {$ref: '#/components/responses/Sparql'}, '400': {$ref: '#/components/responses/400'},
        '403': {$ref: '#/components/responses/403'}, '406': {$ref: '#/components/responses/406'},
        '413': {$ref: '#/components/responses/413'}, '415': {$ref: '#/components/responses/415'},
        '422': {$ref: '#/components/responses/422'}, '503': {$ref: '#/components/responses/503'}}
  /reconcile:
    get:
      summary: 'Reconciliation API 0.2: the manifest, candidates, or data extension'
      parameters: [{$ref: '#/components/parameters/queries'}, {$ref: '#/components/parameters/extend'}]
      responses: &reconciliation_responses {'200': {$ref: '#/components/responses/Object'},
        '400': {$ref: '#/components/responses/Json400'}, '413': {$ref: '#/components/responses/Json413'},
        '503': {$ref: '#/components/responses/Json503'}}
    post:
      summary: 'Reconciliation API 0.2: candidates, or data extension'
      requestBody:
        required: true
        content: {application/x-www-form-urlencoded: {schema: {$ref: '#/components/schemas/ReconciliationForm'}}}
      responses: *reconciliation_responses
  /reconcile/suggest/{kind}:
    parameters: [{$ref: '#/components/parameters/kind'}]
    get:
      summary: Records, schemes or properties that begin so
      parameters: [{$ref: '#/components/parameters/prefix'}, {$ref: '#/components/parameters/cursor'}]
      responses: {'200': {$ref: '#/components/responses/Suggested'}, '400': {$ref: '#/components/responses/Json400'},
        '404': {$ref: '#/components/responses/Json404'}, '503': {$ref: '#/components/responses/Json503'}}
  /reconcile/properties:
    get:
      summary: The properties for data extension
      parameters: [{$ref: '#/components/parameters/type'}, {$ref: '#/components/parameters/limit'}]
      responses: {'200': {$ref: '#/components/responses/Object'}, '400': {$ref: '#/components/responses/Json400'}}
  /reconcile/preview:
    get:
      summary: A small page about a record
      parameters: [{$ref: '#/components/parameters/preview_id'}]
      responses: {'200': {$ref: '#/components/responses/Page'}, '400': {$ref: '#/components/responses/400'},
        '404': {$ref: '#/components/responses/404'}, '410': {$ref: '#/components/responses/410'}}
  /jskos/status:
    get:
      summary: 'JSKOS API: its endpoints'
      responses: {'200': {$ref: '#/components/responses/Object'}}
  /jskos/voc:
    get: &schemes
      summary: Schemes
      parameters: [{$ref: '#/components/parameters/uri'}, {$ref: '#/components/parameters/search'},
        {$ref: '#/components/parameters/limit'}, {$ref: '#/components/parameters/offset'}]
      responses: &jskos_responses {'200': {$ref: '#/components/responses/Items'},
        '400': {$ref: '#/components/responses/Json400'}}
  /jskos/voc/search: {get: *schemes}
  /jskos/voc/top:
    get: &items
      summary: For a scheme its top or all concepts; any item; for a concept its children or ancestors
      parameters: [{$ref: '#/components/parameters/uri'}, {$ref: '#/components/parameters/properties'},
        {$ref: '#/components/parameters/limit'}, {$ref: '#/components/parameters/offset'}]
      responses: *jskos_responses
  /jskos/voc/concepts: {get: *items}
  /jskos/data: {get: *items}
  /jskos/narrower: {get: *items}
  /jskos/ancestors: {get: *items}
  /jskos/concepts:
    get:
      summary: Concepts by URI, notation or scheme
      parameters: [{$ref: '#/components/parameters/uri'}, {$ref: '#/components/parameters/voc'},
        {$ref: '#/components/parameters/notation'}, {$ref: '#/components/parameters/properties'},
        {$ref: '#/components/parameters/limit'}, {$ref: '#/components/parameters/offset'}]
      responses: &jskos_search_responses {'200': {$ref: '#/components/responses/Items'},
        '400': {$ref: '#/components/responses/Json400'}, '503': {$ref: '#/components/responses/Json503'}}
  /jskos/search:
    get:
      summary: Concepts that match
      parameters: [{$ref: '#/components/parameters/voc'}, {$ref: '#/components/parameters/search'},
        {$ref: '#/components/parameters/limit'}, {$ref: '#/components/parameters/offset'}]
      responses: *jskos_search_responses
  /jskos/suggest:
    get: &suggestions
      summary: 'OpenSearch suggestions: the query, labels, paths and URIs'
      parameters: [{$ref: '#/components/parameters/voc'}, {$ref: '#/components/parameters/search'},
        {$ref: '#/components/parameters/limit'}, {$ref: '#/components/parameters/offset'}]
      responses: {'200': {$ref: '#/components/responses/Suggestions'}, '400': {$ref: '#/components/responses/Json400'},
        '503': {$ref: '#/components/responses/Json503'}}
  /jskos/voc/suggest: {get: *suggestions}
  /rest/v1/vocabularies:
    get: &vocabularies
      summary: 'Skosmos: the vocabularies; the languages, types, counts and first letters of one'
      parameters: [{$ref: '#/components/parameters/language'}, {$ref: '#/components/parameters/callback'}]
      responses: &skosmos_responses {'200': {$ref: '#/components/responses/Skosmos'},
        '400': {$ref: '#/components/responses/400'}, '404': {$ref: '#/components/responses/404'},
        '422': {$ref: '#/components/responses/422'}, '503': {$ref: '#/components/responses/503'}}
  /rest/v1/: {get: *vocabularies}
  /rest/v1/types: {get: *vocabularies}
  /rest/v1/{code}/: {parameters: [{$ref: '#/components/parameters/code'}], get: *vocabularies}
  /rest/v1/{code}/types: {parameters: [{$ref: '#/components/parameters/code'}], get: *vocabularies}
  /rest/v1/{code}/vocabularyStatistics: {parameters: [{$ref: '#/components/parameters/code'}], get: *vocabularies}
  /rest/v1/{code}/labelStatistics: {parameters: [{$ref: '#/components/parameters/code'}], get: *vocabularies}
  /rest/v1/{code}/index/: {parameters: [{$ref: '#/components/parameters/code'}], get: *vocabularies}
  /rest/v1/search:
    get: &label_search
      summary: 'Skosmos: concepts by a whole label with wildcards'
      parameters: [{$ref: '#/components/parameters/offset'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/labellang'}, {$ref: '#/components/parameters/pattern'},
        {$ref: '#/components/parameters/vocab'}, {$ref: '#/components/parameters/type_uris'},
        {$ref: '#/components/parameters/scheme_uri'}, {$ref: '#/components/parameters/parent'},
        {$ref: '#/components/parameters/group'}, {$ref: '#/components/parameters/fields'},
        {$ref: '#/components/parameters/unique'}, {$ref: '#/components/parameters/maxhits'},
        {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/search: {parameters: [{$ref: '#/components/parameters/code'}], get: *label_search}
  /rest/v1/{code}/lookup:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: 'Skosmos: the concepts that a label fits best'
      parameters: [{$ref: '#/components/parameters/language'}, {$ref: '#/components/parameters/label'},
        {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/index/{letter}:
    parameters: [{$ref: '#/components/parameters/code'}, {$ref: '#/components/parameters/letter'}]
    get: &by_letter
      summary: 'Skosmos: concepts by their first letter, or the latest first'
      parameters: [{$ref: '#/components/parameters/offset'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/skosmos_limit'}, {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/new: {parameters: [{$ref: '#/components/parameters/code'}], get: *by_letter}
  /rest/v1/{code}/modified: {parameters: [{$ref: '#/components/parameters/code'}], get: *by_letter}
  /rest/v1/{code}/topConcepts:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: 'Skosmos: the top concepts'
      parameters: [{$ref: '#/components/parameters/offset'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/scheme_uri'}, {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/label:
    get: &neighbours
      summary: 'Skosmos: a concept''s labels, parents, related concepts, or place in the tree'
      parameters: [{$ref: '#/components/parameters/concept_uri'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/label: {parameters: [{$ref: '#/components/parameters/code'}], get: *neighbours}
  /rest/v1/{code}/broader: {parameters: [{$ref: '#/components/parameters/code'}], get: *neighbours}
  /rest/v1/{code}/related: {parameters: [{$ref: '#/components/parameters/code'}], get: *neighbours}
  /rest/v1/{code}/hierarchy: {parameters: [{$ref: '#/components/parameters/code'}], get: *neighbours}
  /rest/v1/{code}/narrower:
    parameters: [{$ref: '#/components/parameters/code'}]
    get: &children
      summary: 'Skosmos: a concept''s children, or a collection''s members'
      parameters: [{$ref: '#/components/parameters/offset'}, {$ref: '#/components/parameters/concept_uri'},
        {$ref: '#/components/parameters/language'}, {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/children: {parameters: [{$ref: '#/components/parameters/code'}], get: *children}
  /rest/v1/{code}/groupMembers: {parameters: [{$ref: '#/components/parameters/code'}], get: *children}
  /rest/v1/{code}/broaderTransitive:
    parameters: [{$ref: '#/components/parameters/code'}]
    get: &transitive
      summary: 'Skosmos: a concept with its ancestors or descendants, by URI'
      parameters: [{$ref: '#/components/parameters/concept_uri'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/skosmos_limit'}, {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/narrowerTransitive: {parameters: [{$ref: '#/components/parameters/code'}], get: *transitive}
  /rest/v1/{code}/groups:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: 'Skosmos: the collections'
      parameters: [{$ref: '#/components/parameters/offset'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/{code}/mappings:
    parameters: [{$ref: '#/components/parameters/code'}]
    get:
      summary: 'Skosmos: a concept''s matches, as JSKOS mappings'
      parameters: [{$ref: '#/components/parameters/concept_uri'}, {$ref: '#/components/parameters/language'},
        {$ref: '#/components/parameters/clang'}, {$ref: '#/components/parameters/callback'}]
      responses: *skosmos_responses
  /rest/v1/data:
    get: &data
      summary: 'Skosmos: the RDF of a concept and its neighbours'
      parameters: [{$ref: '#/components/parameters/resource_uri'}, {$ref: '#/components/parameters/media_type'},
        {$ref: '#/components/parameters/language'}, {$ref: '#/components/parameters/callback'}]
      responses: {'200': {$ref: '#/components/responses/SkosmosData'}, '302': {$ref: '#/components/responses/302'},
        '400': {$ref: '#/components/responses/400'}, '404': {$ref: '#/components/responses/404'},
        '406': {$ref: '#/components/responses/406'}}
  /rest/v1/{code}/data: {parameters: [{$ref: '#/components/parameters/code'}], get: *data}
  /changes.atom:
    get:
      summary: What was added, renamed, moved and withdrawn
      parameters: [{$ref: '#/components/parameters/page'}]
      responses: {'200': {$ref: '#/components/responses/Atom'}, '400': {$ref: '#/components/responses/400'},
        '404': {$ref: '#/components/responses/404'}}
  /sitemap.xml:
    get: &discovery
      summary: For search engines and browsers
      responses: {'200': {$ref: '#/components/responses/Xml'}}
  /opensearch.xml: {get: *discovery}
  /beacon.txt:
    get:
      summary: The GND numbers that the site has a page for, as BEACON
      responses: {'200': {description: 'Meta fields, then a number and its count on each line', content: {text/plain: {}}}}
  /shapes.ttl:
    get:
      summary: SHACL shapes for the dump
      responses: {'200': {$ref: '#/components/responses/Turtle'}}
  /context.jsonld:
    get:
      summary: The JSON-LD context
      responses: {'200': {$ref: '#/components/responses/Jsonld'}}
  /healthz:
    get:
      summary: The live edition, and the state of search
      responses: {'200': {$ref: '#/components/responses/Health'}, '503': {$ref: '#/components/responses/503'}}

components:
  parameters:
    id: {name: id, in: path, required: true, description: A PPN or local id., schema: {$ref: '#/components/schemas/Id'}}
    entity_id: {name: id, in: path, required: true, description: A GND number or PPN.,
      schema: {$ref: '#/components/schemas/Id'}}
    title_id: {name: id, in: path, required: true, description: A title's id., schema: {type: string, minLength: 1}}
    collection_id: {name: id, in: path, required: true, description: A collection's id.,
      schema: {$ref: '#/components/schemas/Id'}}
    code: {name: code, in: path, required: true, description: A scheme's code.,
      schema: {$ref: '#/components/schemas/Id'}}
    suffix: {name: suffix, in: path, required: true, schema: {enum: [html, ttl, jsonld, nt, rdf], type: string}}
    dump_format: {name: format, in: path, required: true, schema: {enum: [ttl, nt, jsonld], type: string}}
    branch_format: {name: format, in: path, required: true, schema: {enum: [ttl, nt, jsonld, csv], type: string}}
    kind: {name: kind, in: path, required: true, schema: {enum: [entity, type, property], type: string}}
    listed_titles: {name: title, in: query, schema: {type: array, items: {type: string}}}
    listed_records: {name: record, in: query, schema: {type: array, items: {type: string}}}
    # Search
    q: {name: q, in: query, description: 'Words, "phrases", -exclusions and beginnings*.',
      schema: {type: string, maxLength: 500}}
    hit_kind: {name: kind, in: query, schema: {type: string, enum: [records, titles, all], default: records}}
    type: {name: type, in: query, description: A scheme's code., schema: {$ref: '#/components/schemas/Short'}}
    from: {name: from, in: query, description: The earliest year.,
      schema: {type: integer, minimum: -9999, maximum: 9999}}
    to: {name: to, in: query, description: The latest year., schema: {type: integer, minimum: -9999, maximum: 9999}}
    creator_name: {name: creator_name, in: query, description: Words of the name of a creator.,
      schema: {$ref: '#/components/schemas/Short'}}
    addressee_name: {name: addressee_name, in: query, description: Words of the name of an addressee.,
      schema: {$ref: '#/components/schemas/Short'}}
    entity_name: {name: entity_name, in: query, description: Words of the name of anything linked.,
      schema: {$ref: '#/components/schemas/Short'}}
    place_name: {name: place_name, in: query, description: Words of the name of a place of origin.,
      schema: {$ref: '#/components/schemas/Short'}}
    numbers: {name: numbers, in: query, description: words reads no number as a date., schema: {type: string}}
    names: {name: names, in: query, description: words does not read who wrote to whom., schema: {type: string}}
    more: {name: more, in: query, description: The facet that is to list up to 500 values., schema: {type: string}}
    # Order, paging and language
    sort: {name: sort, in: query,
      schema: {type: string, enum: [relevance, notation, label, date, -date], default: relevance}}
    page: {name: page, in: query, description: 'Search reaches its first 10,000 hits.',
      schema: {type: integer, minimum: 1, maximum: 1000000}}
    size: {name: size, in: query, schema: {type: integer, minimum: 1, maximum: 1000}}
    lang: {name: lang, in: query, description: 'de or en, in place of Accept-Language.', schema: {type: string}}
    # SPARQL
    query: {name: query, in: query, description: A SPARQL query., schema: {type: string},
      example: 'ASK { ?s a skos:Concept }'}
    format: {name: format, in: query, description: 'json, xml, csv, tsv, ttl, jsonld, nt or rdf, in place of Accept.',
      schema: {type: string}}
    download: {name: download, in: query, description: 'As a named file. In CSV or TSV, no text is then a formula.',
      schema: {type: string}}
    # Reconciliation
    queries: {name: queries, in: query, description: 'A batch of queries, as JSON.', schema: {type: string},
      example: '{"q0":{"query":"Briefe"}}'}
    extend: {name: extend, in: query, description: 'A data extension query, as JSON.', schema: {type: string}}
    prefix: {name: prefix, in: query, schema: {type: string, maxLength: 500}}
    cursor: {name: cursor, in: query, schema: {type: integer, minimum: 0, maximum: 9999}}
    preview_id: {name: id, in: query, required: true, schema: {$ref: '#/components/schemas/Short'}}
    # JSKOS
    uri: {name: uri, in: query, description: 'URIs, with | between.', schema: {type: string}}
    voc: {name: voc, in: query, description: 'URIs of schemes, with | between.', schema: {type: string}}
    notation: {name: notation, in: query, description: 'Notations, with | between.', schema: {type: string}}
    search: {name: search, in: query, schema: {type: string, maxLength: 500}}
    properties: {name: properties, in: query, description: narrower and ancestors are included if named.,
      schema: {$ref: '#/components/schemas/Short'}}
    limit: {name: limit, in: query, description: 'At most 10,000 are given, or 1,000 hits.',
      schema: {$ref: '#/components/schemas/Count'}}
    offset: {name: offset, in: query, schema: {$ref: '#/components/schemas/Count'}}
    # Skosmos
    letter: {name: letter, in: path, required: true, description: 'A letter, 0-9, !* for other signs, or * for all.',
      schema: {type: string, minLength: 1}, example: A}
    concept_uri: {name: uri, in: query, required: true, schema: {$ref: '#/components/schemas/Short'}}
    resource_uri: {name: uri, in: query,
      description: 'A concept, group or scheme. Without it, a vocabulary redirects to its dump.',
      schema: {$ref: '#/components/schemas/Short'}}
    media_type: {name: format, in: query, description: 'A media type, in place of Accept.',
      schema: {$ref: '#/components/schemas/Short'}, example: text/turtle}
    language: {name: lang, in: query, description: A language tag. /rest/v1/vocabularies and /rest/v1/types need it.,
      schema: {$ref: '#/components/schemas/Short'}, example: de}
    labellang: {name: labellang, in: query, description: The language of the labels in the answer.,
      schema: {$ref: '#/components/schemas/Short'}}
    clang: {name: clang, in: query, description: The language of the targets' labels.,
      schema: {$ref: '#/components/schemas/Short'}}
    pattern: {name: query, in: query, description: 'A whole label or notation. * stands for any text.',
      schema: {$ref: '#/components/schemas/Short'}, example: 'a*'}
    label: {name: label, in: query, required: true, schema: {$ref: '#/components/schemas/Short'}}
    vocab: {name: vocab, in: query, description: 'Codes of schemes, with spaces between.',
      schema: {$ref: '#/components/schemas/Short'}}
    type_uris: {name: type, in: query, description: 'URIs of types, with spaces between.',
      schema: {$ref: '#/components/schemas/Short'}}
    scheme_uri: {name: scheme, in: query, description: A scheme's URI., schema: {$ref: '#/components/schemas/Short'}}
    parent: {name: parent, in: query, description: 'A concept''s URI: all below it.',
      schema: {$ref: '#/components/schemas/Short'}}
    group: {name: group, in: query, description: 'A collection''s URI: its members.',
      schema: {$ref: '#/components/schemas/Short'}}
    fields: {name: fields, in: query, description: 'Further SKOS properties, such as broader, with spaces between.',
      schema: {$ref: '#/components/schemas/Short'}}
    unique: {name: unique, in: query, description: One hit for each concept., schema: {type: boolean}}
    maxhits: {name: maxhits, in: query, description: 'At most 10,000 are given.',
      schema: {$ref: '#/components/schemas/Count'}}
    skosmos_limit: {name: limit, in: query, description: 'At most 10,000 are given.',
      schema: {$ref: '#/components/schemas/Count'}}
    callback: {name: callback, in: query, description: 'The name of a function, for JSONP.',
      schema: {type: string, maxLength: 128, pattern: '^[A-Za-z_$][0-9A-Za-z_$]*(\.[A-Za-z_$][0-9A-Za-z_$]*|\[[0-9]+\])*$'}}

  responses:
    Table: {description: CSV in UTF-8., content: {text/csv: {}}}
    References: {description: RIS in UTF-8., content: {application/x-research-info-systems: {}}}
    '206': {description: The bytes that Range asks for.}
    '301': {description: Merged into the record in Location.}
    '302': {description: 'The dump, or the whole RDF of a very large concept, is at Location.'}
    '400': {description: A parameter is malformed or past a limit.}
    Json400: {description: A parameter is malformed or past a limit.,
      content: {application/json: {schema: {$ref: '#/components/schemas/Error'}}}}
    '403': {description: Updates are refused.}
    '404': {description: Unknown.}
    Json404: {description: Unknown., content: {application/json: {schema: {$ref: '#/components/schemas/Error'}}}}
    '406': {description: No format is acceptable.}
    '410': {description: Withdrawn or split.}
    '413': {description: The request is too large.}
    Json413: {description: The request is too large.,
      content: {application/json: {schema: {$ref: '#/components/schemas/Error'}}}}
    '415': {description: The body has another media type.}
    '416': {description: Range begins past the end.}
    '422': {description: The query was stopped at a limit.}
    '503': {description: 'Busy, or the search engine does not answer.'}
    Json503: {description: 'Busy, or the search engine does not answer.',
      content: {application/json: {schema: {$ref: '#/components/schemas/Error'}}}}
    Atom: {description: OK, content: {application/atom+xml: {}}}
    Dump: {description: OK,
      content: {text/turtle: {}, application/ld+json: {}, application/n-triples: {}, text/csv: {}}}
    Health: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Health'}}}}
    Hits: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Hits'}}}}
    Items: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Items'}}}}
    Jsonld: {description: OK, content: {application/ld+json: {}}}
    Object: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Object'}}}}
    Page: {description: OK, content: {text/html: {}}}
    Resource:
      description: OK
      content: {text/html: {}, text/turtle: {}, application/ld+json: {}, application/n-triples: {},
        application/rdf+xml: {}}
    Skosmos: {description: OK, content: {application/json: {}, application/ld+json: {}, application/javascript: {}}}
    SkosmosData:
      description: OK
      content: {application/rdf+xml: {}, text/turtle: {}, application/n-triples: {}, application/ld+json: {},
        application/json: {}, application/javascript: {}}
    Sparql:
      description: OK
      content: {application/sparql-results+json: {}, application/sparql-results+xml: {}, text/csv: {},
        text/tab-separated-values: {}, text/turtle: {}, application/ld+json: {}, application/n-triples: {},
        application/rdf+xml: {}, text/html: {}}
    Suggested: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Suggested'}}}}
    Suggestions: {description: OK, content: {application/json: {schema: {$ref: '#/components/schemas/Suggestions'}}}}
    Text: {description: OK, content: {text/plain: {}}}
    Turtle: {description: OK, content: {text/turtle: {}}}
    Xml: {description: OK, content: {application/xml: {}, application/opensearchdescription+xml: {}}}

  schemas:
    Id: {type: string, pattern: '^[0-9A-Za-z][0-9A-Za-z_-]{0,63}$'}
    Short: {type: string, maxLength: 2000}
    Count: {type: integer, minimum: 0, maximum: 1000000000}
    Object: {type: object}
    Suggestions: {type: array, minItems: 4, maxItems: 4, items: {type: [string, array], items: {type: string}}}
    SparqlForm: {type: object, required: [query], properties: {query: {type: string, examples: ['ASK {}']}}}
    ReconciliationForm: {type: object, properties: {queries: {type: string}, extend: {type: string}}}
    Error: {type: object, required: [error, status, message],
      properties: {error: {type: string}, status: {type: integer}, message: {type: string}}}
    Hits:
      type: object
      required: [total, hits, facets, corrected, next]
      properties:
        total: {type: integer}
        hits: {type: array, items: {$ref: '#/components/schemas/Hit'}}
        facets: {type: object, additionalProperties: {type: array, items: {$ref: '#/components/schemas/FacetValue'}}}
        cut: {type: object, description: 'The facets that have more values, each with the link that opens it.',
          additionalProperties: {type: [string, 'null']}}
        names: {type: array, description: 'The names that the query is, or begins.',
          items: {$ref: '#/components/schemas/Name'}}
        direction: {type: [object, 'null'], description: How the query was read as who wrote to whom.,
          properties: {names: {type: string, enum: [roles, words]}, creator: {type: [object, 'null']},
            addressee: {type: [object, 'null']}, both_ways: {type: boolean}, other: {type: string},
            other_total: {type: integer}}}
        corrected: {type: [string, 'null'], description: 'The query that was used, if it had a typing error.'}
        suggestion: {type: [object, 'null'], description: A correction that was not made.,
          properties: {text: {type: string}, total: {type: integer}, link: {type: string}}}
        missing: {type: [object, 'null'], description: A cited call number or box that does not exist.,
          properties: {text: {type: string}, fonds: {type: [object, 'null']}}}
        next: {type: [string, 'null'], description: A link to the next page.}
    Hit:
      type: object
      required: [id, kind, uri, label, notation, scheme, path]
      properties:
        id: {type: string}
        kind: {type: string, enum: [record, title]}
        uri: {type: string}
        label: {type: string}
        notation: {type: string}
        scheme: {type: string}
        dates: {type: string, description: As written.}
        dates_implied: {type: boolean, description: They are those of what the record holds.}
        fonds: {type: [object, 'null'], required: [id, label, notation]}
        match: {type: [object, 'null'], description: 'In a suggestion: why it matches, if not by its label.',
          properties: {by: {type: string, enum: [call_number, synonym, name, note, path]}, label: {type: string},
            text: {type: string}}}
        scheme_label: {type: string}
        path: {type: array, description: From the top down. That of a title ends with its holder.,
          items: {$ref: '#/components/schemas/Step'}}
        near_in_meaning: {type: boolean, description: A language model found this similar one.}
        path_cut: {type: boolean, description: The upper levels of the path are left out.}
        highlight: {type: array, items: {type: array, items: {type: integer}}}
    Name: {type: object, required: [id, kind, label, dates, link]}
    Step: {type: object, required: [id, label],
      properties: {id: {$ref: '#/components/schemas/Id'}, label: {type: string}}}
    FacetValue:
      type: object
      required: [value, label, count, link]
      properties:
        value: {type: string}
        label: {type: string}
        count: {type: integer}
        link: {type: string, description: The search with this value chosen. Its total is the count.}
        from: {type: integer}
        to: {type: integer}
    Suggested: {type: object, required: [result],
      properties: {result: {type: array, items: {type: object, required: [id, name]}}}}
    Items: {type: array, description: JSKOS concepts or schemes. X-Total-Count has their number.,
      items: {type: object, required: [uri, type, prefLabel]}}
    Health:
      type: object
      required: [status, search, engine, edition, created, records]
      properties: {status: {enum: [ok, degraded]}, search: {enum: [ok, unavailable]}, records: {type: integer}}
