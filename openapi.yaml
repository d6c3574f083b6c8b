openapi: 3.1.0
info:
  title: lowdist
  version: 0.1.1
  summary: Lay a graph on the best tree, a line, a cycle or a host graph with the least distortion.
  description: |
    Post a graph or a distance matrix, and get the embedding that stretches its distances least,
    with a proof or with a lower bound.

    D(u,v) is the shortest-path distance in the input. An embedding never contracts: the host
    distance of u and v is at least D(u,v). Its **distortion** is the largest ratio of host
    distance to D(u,v).

        curl --data-binary @roads.csv 'localhost:8080/v1/jobs?wait=30'

    Every error is `application/problem+json`, and every answer has an `X-Request-Id` that the
    server's log repeats. Later versions add fields, codes and options, but rename and remove none.
  license:
    name: MIT
    identifier: MIT
servers:
  - url: /
security:
  - apiKey: []
  - {}
tags:
  - name: jobs
    description: Find embeddings.
  - name: verify
    description: Measure your own embedding.
  - name: service
    description: Health, metrics and documents.

paths:
  /v1/jobs:
    post:
      tags: [jobs]
      operationId: submitJob
      summary: Submit a graph
      description: |
        Reads and checks the input, stores the job durably, and answers with it. Bad input is a 4xx
        answer, never a failed job.

        The body is a JSON request, a multipart form, or a file in any supported format, packed or
        not. The content decides the format, not the `Content-Type`. Options go in the query, in
        parts or in the JSON request; one that is given twice must have the same text both times.

        An `order` or an `embedding`, as verify takes them, is a start on the line, the cycle or a
        host graph, and the result is no worse.
      parameters:
        - $ref: '#/components/parameters/wait'
        - $ref: '#/components/parameters/prefer'
        - $ref: '#/components/parameters/idempotencyKey'
        - $ref: '#/components/parameters/host'
        - $ref: '#/components/parameters/topology'
        - $ref: '#/components/parameters/max_distortion'
        - $ref: '#/components/parameters/polish'
        - $ref: '#/components/parameters/host_scale'
        - $ref: '#/components/parameters/time_limit'
        - $ref: '#/components/parameters/work_limit'
        - $ref: '#/components/parameters/seed'
        - $ref: '#/components/parameters/proof'
        - $ref: '#/components/parameters/name'
        - $ref: '#/components/parameters/metadata'
        - $ref: '#/components/parameters/callback_url'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/weights'
        - $ref: '#/components/parameters/invert'
        - $ref: '#/components/parameters/similarity'
        - $ref: '#/components/parameters/negative'
        - $ref: '#/components/parameters/unreachable'
        - $ref: '#/components/parameters/ends'
        - $ref: '#/components/parameters/header'
        - $ref: '#/components/parameters/zeros'
        - $ref: '#/components/parameters/host_format'
        - $ref: '#/components/parameters/host_weights'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/JobRequest'}
            examples:
              line:
                summary: The best embedding of a star into the line
                value:
                  graph: {edges: [[hub, a], [hub, b], [hub, c]]}
              decide:
                summary: Can a matrix be embedded within 5/2?
                value:
                  graph: {vertices: [a, b, c], matrix: [[0, 2, 3], [2, 0, 2.5], [3, 2.5, 0]]}
                  max_distortion: 5/2
              cycle:
                summary: Into a cycle
                value:
                  graph: {edges: [[a, b], [b, c], [c, d], [d, a], [a, c]]}
                  host: cycle
              bestTree:
                summary: The tree that fits a matrix best
                value:
                  graph:
                    vertices: [a, b, c, d]
                    matrix: [[0, 2, 5, 6], [2, 0, 6, 5], [5, 6, 0, 3], [6, 5, 3, 0]]
                  host: tree
              dendrogram:
                summary: The best dendrogram, with a linkage for SciPy
                value:
                  graph: {vertices: [a, b, c], matrix: [[0, 2, 5], [2, 0, 6], [5, 6, 0]]}
                  host: dendrogram
              topology:
                summary: The best lengths for a shape of your own
                value:
                  graph:
                    vertices: [a, b, c, d]
                    matrix: [[0, 2, 5, 6], [2, 0, 6, 5], [5, 6, 0, 3], [6, 5, 3, 0]]
                  host: tree
                  topology: {text: '((a,c),(b,d));'}
              tree:
                summary: Into a tree that comes in other units
                value:
                  graph: {edges: [[x, y, 30], [y, z, 50], [x, z, 40]]}
                  host: {text: '(x:1,y:2,z:3);'}
                  host_scale: free
          multipart/form-data:
            schema: {$ref: '#/components/schemas/JobForm'}
          application/octet-stream:
            schema: {type: string, format: binary}
            example: "hub a\nhub b\nhub c\n"
      responses:
        '200':
          description: The job has ended.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Idempotent-Replayed: {$ref: '#/components/headers/IdempotentReplayed'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              examples:
                optimal: {$ref: '#/components/examples/OptimalJob'}
          links: &jobLinks
            get: {operationId: getJob, parameters: {id: '$response.body#/id'}}
            result: {operationId: getResult, parameters: {id: '$response.body#/id'}}
            graph: {operationId: getGraph, parameters: {id: '$response.body#/id'}}
            cancel: {operationId: cancelJob, parameters: {id: '$response.body#/id'}}
            continue: {operationId: continueJob, parameters: {id: '$response.body#/id'}}
            delete: {operationId: deleteJob, parameters: {id: '$response.body#/id'}}
        '202':
          description: The job is stored, and queued or running.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Idempotent-Replayed: {$ref: '#/components/headers/IdempotentReplayed'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
              examples:
                queued: {$ref: '#/components/examples/QueuedJob'}
          links: *jobLinks
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '429': {$ref: '#/components/responses/Busy'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Error'}
    get:
      tags: [jobs]
      operationId: listJobs
      summary: List your jobs
      description: Newest first, with their bounds but without embeddings.
      parameters:
        - name: status
          in: query
          description: Only jobs of these statuses, with commas between them.
          explode: false
          schema: {type: array, minItems: 1, items: {$ref: '#/components/schemas/Status'}}
        - name: name
          in: query
          description: Only jobs of exactly this name.
          schema: {$ref: '#/components/schemas/JobName'}
        - name: limit
          in: query
          description: The most jobs on one page.
          schema: {type: integer, minimum: 1, maximum: 1000, default: 50}
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema: {type: string, pattern: '^[0-9]+$'}
      responses:
        '200':
          description: One page.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/JobList'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [jobs]
      operationId: getJob
      summary: Get a job
      description: While it runs, `result` is the best so far.
      parameters:
        - $ref: '#/components/parameters/wait'
        - $ref: '#/components/parameters/prefer'
      responses:
        '200': {$ref: '#/components/responses/CurrentJob'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Error'}
    delete:
      tags: [jobs]
      operationId: deleteJob
      summary: Stop a job and remove it
      responses:
        '204': {description: The job is gone.}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/result:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [jobs]
      operationId: getResult
      summary: Get the result in one of its forms
      parameters:
        - $ref: '#/components/parameters/wait'
        - $ref: '#/components/parameters/prefer'
        - name: format
          in: query
          description: Without it, `Accept` decides.
          schema: {$ref: '#/components/schemas/ResultFormat'}
        - name: view
          in: query
          description: |
            Which picture the SVG is: the embedding itself, or a heat map of the input's distances in
            the embedding's order, beside its tree where there is one. It implies `format=svg`
            whatever `Accept` says, and is a 400 with any other `format`.
          schema: {type: string, enum: [layout, heatmap]}
      responses:
        '200':
          description: |
            The result, or the best so far. In CSV, a name that a spreadsheet would take for a
            formula has an apostrophe before it. The SVG names up to 1,000 vertices, and is a
            summary above that; a heat map shows up to 400, and a sample above that.
            Newick is for `tree` and `dendrogram` alone: another host gets a 406,
            and a result without a tree a 409.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Result'}
            text/csv:
              schema: {type: string}
              example: "vertex,position\r\na,0\r\nhub,1\r\nb,2\r\nc,4\r\n"
            image/svg+xml:
              schema: {type: string}
            text/x-nh:
              schema: {type: string}
              example: "(a:1,b:1,c:1.5);\n"
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '406': {$ref: '#/components/responses/NotAcceptable'}
        '409': {$ref: '#/components/responses/NoResult'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/proof:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [jobs]
      operationId: getProof
      summary: Get the proof of the lower bound
      description: |
        For a job with `proof=true`, once it has ended. The proof names vertices and holds no
        distances: `lowdist check FILE PROOF` takes those from the graph. The manual's `proofs.md`
        defines the format.
      parameters:
        - $ref: '#/components/parameters/wait'
        - $ref: '#/components/parameters/prefer'
      responses:
        '200':
          description: That no embedding into this kind of host beats the bound.
          content:
            text/plain:
              schema: {type: string}
              example: "lowdist-proof 1\nhost dendrogram\nbound 2\nchain a hub b\nend\n"
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409':
          description: '`no_proof`: the job has none, or none yet. `detail` says why.'
          content:
            application/problem+json:
              schema: {$ref: '#/components/schemas/Problem'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/graph:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [jobs]
      operationId: getGraph
      summary: Get the input as it was read
      responses:
        '200':
          description: The graph, and the host graph or the topology if one was given.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/StoredInput'}
              example:
                vertices: [hub, a, b, c]
                edges: [[hub, a, 1], [hub, b, 1], [hub, c, 1]]
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/events:
    parameters:
      - $ref: '#/components/parameters/id'
    get:
      tags: [jobs]
      operationId: watchJob
      summary: Follow a job as server-sent events
      responses:
        '200':
          description: |
            Events named `progress`, whose data is a `Progress`, and then one named `done`, whose
            data is the `Job`. If the job is deleted meanwhile, the last is `error`, with a `Problem`.
            A stream that ends without either was cut by a restart: ask again.
          content:
            text/event-stream:
              schema:
                anyOf:
                  - {type: string, description: The whole stream.}
                  - type: object
                    description: One event, for tools that split the stream.
                    required: [event, data]
                    properties:
                      event: {type: string, enum: [progress, done, error]}
                      data: {type: string, contentMediaType: application/json}
              example: |+
                event: progress
                data: {"status":"running","outcome":"feasible","distortion":14,"distortion_exact":"14","lower_bound":9,"lower_bound_exact":"9","mean_stretch":4.5,"stopped_by":null,"seconds":0.21}

        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/cancel:
    parameters:
      - $ref: '#/components/parameters/id'
    post:
      tags: [jobs]
      operationId: cancelJob
      summary: Stop a job and keep its best result
      description: A job that has ended stays as it is.
      responses:
        '200': {$ref: '#/components/responses/CurrentJob'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/Error'}

  /v1/jobs/{id}/continue:
    parameters:
      - $ref: '#/components/parameters/id'
    post:
      tags: [jobs]
      operationId: continueJob
      summary: Go on from a job that has ended
      description: |
        Makes a new job with the same input and the same question, whose bounds start from the old
        one's. It is answered like a submitted one, and the old job stays as it is. The options go in
        the query or the body. Those left out have their usual defaults, but for the seed, which is
        the old one plus 1.
      parameters:
        - $ref: '#/components/parameters/wait'
        - $ref: '#/components/parameters/prefer'
        - $ref: '#/components/parameters/idempotencyKey'
        - $ref: '#/components/parameters/time_limit'
        - $ref: '#/components/parameters/work_limit'
        - $ref: '#/components/parameters/seed'
        - $ref: '#/components/parameters/proof'
        - $ref: '#/components/parameters/name'
        - $ref: '#/components/parameters/metadata'
        - $ref: '#/components/parameters/callback_url'
      requestBody:
        content:
          application/json:
            schema: {$ref: '#/components/schemas/ContinueRequest'}
            example: {time_limit: 60, name: second round}
      responses:
        '200':
          description: The new job has ended.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Idempotent-Replayed: {$ref: '#/components/headers/IdempotentReplayed'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
        '202':
          description: The new job is stored, and queued or running.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Idempotent-Replayed: {$ref: '#/components/headers/IdempotentReplayed'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Job'}
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '409': {$ref: '#/components/responses/NotEnded'}
        '422': {$ref: '#/components/responses/KeyReused'}
        '429': {$ref: '#/components/responses/Busy'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Error'}

  /v1/verify:
    post:
      tags: [verify]
      operationId: verify
      summary: Measure your own embedding
      description: |
        The body is a job request plus `embedding` or, for the line and the cycle, `order`. A host
        whose nodes bear the vertices' names needs neither. A whole result of `tree` or `dendrogram`
        brings its own host. Nothing is stored.
      parameters:
        - $ref: '#/components/parameters/host'
        - $ref: '#/components/parameters/circumference'
        - $ref: '#/components/parameters/host_scale'
        - $ref: '#/components/parameters/time_limit'
        - $ref: '#/components/parameters/format'
        - $ref: '#/components/parameters/weights'
        - $ref: '#/components/parameters/invert'
        - $ref: '#/components/parameters/similarity'
        - $ref: '#/components/parameters/negative'
        - $ref: '#/components/parameters/unreachable'
        - $ref: '#/components/parameters/ends'
        - $ref: '#/components/parameters/header'
        - $ref: '#/components/parameters/zeros'
        - $ref: '#/components/parameters/host_format'
        - $ref: '#/components/parameters/host_weights'
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/VerifyRequest'}
            examples:
              order:
                summary: An order from another tool
                value:
                  graph: {edges: [[hub, a], [hub, b], [hub, c]]}
                  order: [hub, a, b, c]
              embedding:
                summary: Positions on the line
                value:
                  graph: {edges: [[a, b], [b, c]]}
                  embedding:
                    - {vertex: a, position: 0}
                    - {vertex: b, position: 0.5}
                    - {vertex: c, position: 2}
              tree:
                summary: A tree against its distance matrix
                value:
                  graph: {vertices: [x, y, z], matrix: [[0, 3, 4], [3, 0, 5], [4, 5, 0]]}
                  host: {text: '(x:1,y:2,z:3);'}
          multipart/form-data:
            schema: {$ref: '#/components/schemas/VerifyForm'}
      responses:
        '200':
          description: The measurement.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Measurement'}
              example:
                distortion: 5
                distortion_exact: '5'
                expansion: 5
                expansion_exact: '5'
                contraction: 1
                contraction_exact: '1'
                mean_stretch: 3
                non_contracting: true
                worst_pair: [hub, c]
                most_contracted_pair: [hub, a]
                warnings: []
        '400': {$ref: '#/components/responses/BadRequest'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        default: {$ref: '#/components/responses/Error'}

  /healthz:
    get:
      tags: [service]
      operationId: getHealth
      summary: Is the process alive?
      security: []
      responses:
        '200': {$ref: '#/components/responses/Healthy'}
        default: {$ref: '#/components/responses/Error'}
  /readyz:
    get:
      tags: [service]
      operationId: getReadiness
      summary: Can it take jobs?
      security: []
      responses:
        '200': {$ref: '#/components/responses/Healthy'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/Error'}
  /metrics:
    get:
      tags: [service]
      operationId: getMetrics
      summary: Metrics for Prometheus
      responses:
        '200':
          description: The text exposition format.
          content:
            text/plain:
              schema: {type: string}
        '401': {$ref: '#/components/responses/Unauthorized'}
        default: {$ref: '#/components/responses/Error'}
  /openapi.yaml:
    get:
      tags: [service]
      operationId: getSpecification
      summary: The specification, as YAML
      security: []
      responses:
        '200':
          description: OpenAPI 3.1. It comes as plain text if `Accept` prefers that.
          content:
            application/yaml: {}
            text/plain:
              schema: {type: string}
        default: {$ref: '#/components/responses/Error'}
  /openapi.json:
    get:
      tags: [service]
      operationId: getSpecificationAsJson
      summary: The specification, as JSON
      security: []
      responses:
        '200':
          description: The same as `/openapi.yaml`.
          content:
            application/json:
              schema: {type: object}
        default: {$ref: '#/components/responses/Error'}
  /docs:
    get:
      tags: [service]
      operationId: getDocs
      summary: The specification, as a page to read
      security: []
      responses:
        '200':
          description: It has no scripts, and loads nothing from other sites.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: '#/components/responses/Error'}
  /:
    get:
      tags: [service]
      operationId: getPage
      summary: The web page
      security: []
      responses:
        '200':
          description: It loads its scripts from `/web/`, and nothing from other sites.
          content:
            text/html:
              schema: {type: string}
        default: {$ref: '#/components/responses/Error'}

webhooks:
  jobEnded:
    post:
      tags: [jobs]
      operationId: receiveJob
      summary: What the server sends to a job's `callback_url`
      description: |
        Sent when the job ends, in any status, and signed as the Standard Webhooks specification says.
        It is tried again until a 2xx comes or a day has passed, and may arrive more than once.
      security: []
      parameters:
        - {name: webhook-id, in: header, required: true, description: The same in every try., schema: {type: string}}
        - {name: webhook-timestamp, in: header, required: true, description: Seconds since 1970., schema: {type: integer}}
        - {name: webhook-signature, in: header, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/JobNotice'}
      responses:
        2XX: {description: 'It has arrived. Any other answer is a failure, and a redirect is not followed.'}

components:
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: >-
        A server that has `--api-keys-file` needs `Authorization: Bearer KEY`. A job belongs to the
        key that sent it.

  headers:
    Location:
      description: The job's address.
      schema: {type: string}
    IdempotentReplayed:
      description: '`true` if an earlier request with this `Idempotency-Key` made the job.'
      schema: {type: string}
    RetryAfter:
      description: Seconds to wait before trying again.
      schema: {type: integer}

  parameters:
    id:
      name: id
      in: path
      required: true
      description: The job's `id`.
      schema: {type: string}
    wait:
      name: wait
      in: query
      description: Hold the answer for up to so many seconds (at most 3,600), until the job ends.
      schema: {type: number, minimum: 0}
    prefer:
      name: Prefer
      in: header
      description: '`wait=S` does the same as the query parameter.'
      schema: {type: string}
    idempotencyKey:
      name: Idempotency-Key
      in: header
      description: The same request with the same key gives the same job, so a retry is safe.
      schema: {type: string, maxLength: 255, pattern: '^[ -~]+$'}
    host: {name: host, in: query, schema: {$ref: '#/components/schemas/HostKind'}}
    topology:
      name: topology
      in: query
      description: >-
        With `tree` or `dendrogram`: the text of a small tree whose shape to keep, such as
        `((a,b),(c,d));`. Send a larger one as a part or in JSON. The default is `free`.
      schema: {type: string}
    circumference: {name: circumference, in: query, schema: {$ref: '#/components/schemas/Circumference'}}
    max_distortion: {name: max_distortion, in: query, schema: {$ref: '#/components/schemas/MaxDistortion'}}
    polish: {name: polish, in: query, schema: {$ref: '#/components/schemas/Polish'}}
    host_scale: {name: host_scale, in: query, schema: {$ref: '#/components/schemas/HostScale'}}
    time_limit: {name: time_limit, in: query, schema: {$ref: '#/components/schemas/TimeLimit'}}
    work_limit: {name: work_limit, in: query, schema: {$ref: '#/components/schemas/WorkLimit'}}
    seed: {name: seed, in: query, schema: {$ref: '#/components/schemas/Seed'}}
    proof: {name: proof, in: query, schema: {$ref: '#/components/schemas/WantsProof'}}
    name: {name: name, in: query, schema: {$ref: '#/components/schemas/JobName'}}
    metadata:
      name: metadata
      in: query
      description: The text of a JSON object of your own, of at most 16,384 bytes.
      schema: {type: string}
    callback_url: {name: callback_url, in: query, schema: {$ref: '#/components/schemas/CallbackUrl'}}
    format: {name: format, in: query, schema: {$ref: '#/components/schemas/Format'}}
    weights: {name: weights, in: query, schema: {$ref: '#/components/schemas/Weights'}}
    invert: {name: invert, in: query, schema: {$ref: '#/components/schemas/Invert'}}
    similarity: {name: similarity, in: query, schema: {$ref: '#/components/schemas/Similarity'}}
    negative: {name: negative, in: query, schema: {$ref: '#/components/schemas/Negative'}}
    unreachable: {name: unreachable, in: query, schema: {$ref: '#/components/schemas/Unreachable'}}
    ends: {name: ends, in: query, schema: {$ref: '#/components/schemas/Ends'}}
    header: {name: header, in: query, schema: {$ref: '#/components/schemas/HeaderOption'}}
    zeros: {name: zeros, in: query, schema: {$ref: '#/components/schemas/Zeros'}}
    host_format: {name: host_format, in: query, schema: {$ref: '#/components/schemas/Format'}}
    host_weights: {name: host_weights, in: query, schema: {$ref: '#/components/schemas/Weights'}}

  responses:
    CurrentJob:
      description: The job.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Job'}
          examples:
            optimal: {$ref: '#/components/examples/OptimalJob'}
    Healthy:
      description: It is.
      content:
        application/json:
          schema: {$ref: '#/components/schemas/Health'}
    BadRequest:
      description: The input or an option is not valid.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            title: There is no such option
            status: 400
            code: unknown_option
            detail: There is no option 'timelimit'. Did you mean 'time_limit'?
    Unauthorized:
      description: The API key is missing or wrong.
      content: &problem
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
    Forbidden:
      description: >-
        The request comes from a page whose origin `--cors-origin` does not allow, or a browser calls a
        server without keys by a public name that `--allow-host` does not list.
      content: *problem
    NotFound:
      description: There is no such job, or it belongs to another key.
      content: *problem
    NotAcceptable:
      description: '`Accept` allows none of the forms of a result.'
      content: *problem
    NoResult:
      description: The job has no result yet, or ended without one.
      content: *problem
    NotEnded:
      description: The job is still queued or running.
      content: *problem
    TooLarge:
      description: The input is beyond a limit, which `detail` names.
      content: *problem
    Unsupported:
      description: The file is of a kind that cannot be read.
      content: *problem
    KeyReused:
      description: The `Idempotency-Key` was used for another request.
      content: *problem
    Busy:
      description: The queue is full, or this key's part of it.
      headers:
        Retry-After: {$ref: '#/components/headers/RetryAfter'}
      content: *problem
    Unavailable:
      description: The store is full or out of reach, memory is short, or the server is stopping.
      headers:
        Retry-After: {$ref: '#/components/headers/RetryAfter'}
      content: *problem
    Error:
      description: Any other problem.
      content: *problem

  examples:
    QueuedJob:
      value:
        id: k5qzv7m2xwd4hc3tnb6yrj2afe
        status: queued
        created_at: '2030-01-01T12:00:00.000Z'
        started_at: null
        finished_at: null
        graph: &starSummary
          {format: edge-list, vertices: 4, edges: 3, components: 1, weighted: false, weights_from: null}
        name: null
        metadata: null
        continues: null
        callback: null
        options: {}
        warnings: []
        result: null
    OptimalJob:
      value:
        id: k5qzv7m2xwd4hc3tnb6yrj2afe
        status: succeeded
        created_at: '2030-01-01T12:00:00.000Z'
        started_at: '2030-01-01T12:00:00.001Z'
        finished_at: '2030-01-01T12:00:00.002Z'
        graph: *starSummary
        name: null
        metadata: null
        continues: null
        callback: null
        options: {}
        warnings: []
        result:
          outcome: optimal
          distortion: 3
          distortion_exact: '3'
          lower_bound: 3
          lower_bound_exact: '3'
          mean_stretch: 1.6666666666666667
          stopped_by: proof
          seconds: 0.0001
          worst_pair: [hub, c]
          obstruction:
            reason: >-
              Every arrangement of these 4 vertices on the line stretches some distance by a factor
              of 3 or more.
            vertices: [hub, a, b, c]
          embedding:
            - {vertex: a, position: 0}
            - {vertex: hub, position: 1}
            - {vertex: b, position: 2}
            - {vertex: c, position: 4}

  schemas:
    # Options

    HostKind:
      description: >-
        Where the vertices go, unless a host graph is given. The default is `line`. With `tree` the
        solver chooses the shape, the lengths and extra inner nodes; with `dendrogram` too, among
        rooted trees whose vertices all lie equally deep.
      type: string
      enum: [line, cycle, tree, dendrogram]
    MaxDistortion:
      description: >-
        Decide instead of minimise: stop at the first embedding within this value, or at the proof
        that there is none. At least 1, as a number or as text such as `5/2`.
      anyOf:
        - {type: number, minimum: 1}
        - {type: string, pattern: '^[0-9]+(\.[0-9]+)?(/[0-9]+)?$'}
    WantsProof:
      description: >-
        Whether to write a proof of the lower bound, which `lowdist check` or a checker of your own
        can hold against the graph. It shares the job's limits. A host graph and a topology have none.
      type: boolean
    Polish:
      description: >-
        Whether to spend a little more time on a low `mean_stretch` and a small obstruction. With
        `true`, the default, that never raises the distortion. `slack` may raise it up to
        `max_distortion`, which it needs.
      anyOf:
        - {type: boolean}
        - {type: string, enum: ['true', 'false', slack]}
    HostScale:
      description: >-
        For a host graph: a factor on all its lengths, or `free` for the one that minimises
        expansion times contraction. The default is 1.
      anyOf:
        - {type: number, exclusiveMinimum: 0}
        - {type: string, pattern: '^(free|[0-9]+(\.[0-9]+)?(/[0-9]+)?)$'}
    TimeLimit:
      description: >-
        Seconds of solving: 10 by default, or no limit with a `work_limit`. Above the server's
        `--max-time` it is lowered, with a warning. Verify measures for at most 30.
      type: number
      exclusiveMinimum: 0
    WorkLimit:
      description: >-
        A limit in counted steps, roughly a million a second, in place of the clock. The same
        request to the same version then gives the same result on any machine.
      type: integer
      format: int64
      minimum: 1
    Seed:
      description: For the randomised parts. The default is 0, and for `continue` the old job's plus 1.
      type: integer
      format: int64
      minimum: 0
    JobName:
      description: Your own name for the job, of at most 1,024 bytes in UTF-8. It need not be unique.
      type: string
      maxLength: 1024
    Metadata:
      description: >-
        Any object of your own, of at most 16,384 bytes as it is written. It comes back with its order
        and its digits.
      type: object
    CallbackUrl:
      description: >-
        Where to post the job when it ends. It must lie under one of the server's `--callback-allow`
        prefixes, and have no user or password.
      type: string
      maxLength: 2048
    Format:
      description: A file's format. By default it is detected from the content.
      type: string
      enum: [auto, edge-list, matrix, json, matrix-market, graphml, gml, dot, dimacs, graph6, pajek,
             phylip, tsplib, gfa, newick, nexus, mega, npy, xlsx, condensed, gexf, sif, metis,
             adjacency-list]
    Weights:
      description: '`auto` (the default), `ignore`, or the column or attribute that holds lengths.'
      type: string
      minLength: 1
      maxLength: 255
    Invert:
      description: The graph's values are strengths, and a length is 1 / value.
      type: boolean
    Similarity:
      description: >-
        The graph's values are similarities s with the ceiling m, which is 1, 100 or the diagonal. A
        length is m - s with `complement`, and -ln(s / m) with `log`. `no` insists that they are
        distances.
      type: string
      enum: [auto, 'no', complement, log]
    Negative:
      description: >-
        What a negative distance is. By default an error, unless it is rounding noise or the
        format's custom.
      type: string
      enum: [auto, error, zero, no-edge]
    Unreachable:
      description: >-
        The number that stands for no edge, or `none`. With `auto` (the default), one such as
        2147483647 does in a matrix, if it is far above all others.
      anyOf: [{type: string, minLength: 1, maxLength: 255}, {type: number}]
    Ends:
      description: >-
        The two columns of the graph's table that hold an edge's ends, by name or from 1, such as
        `IID1,IID2` or `2,4`. By default they are detected.
      type: string
      minLength: 3
      maxLength: 255
    Header:
      description: Whether the first row of the graph's table names its columns.
      type: string
      enum: [auto, 'yes', 'no']
    HeaderOption:
      description: '`true` and `false` stand for `yes` and `no`.'
      anyOf: [{$ref: '#/components/schemas/Header'}, {type: boolean}]
    Zeros:
      description: What a 0 off the diagonal of the graph's matrix is.
      type: string
      enum: [auto, distance, no-edge]
    Circumference:
      description: Of the cycle that an `embedding` lies on, unless that is a whole result.
      type: number
      minimum: 0
    ResultFormat:
      type: string
      enum: [json, csv, svg, newick]

    # Requests

    Name:
      description: A vertex. It comes back as a string, as it was written.
      type: [string, number]
    Edge:
      description: '`[u, v]` or `[u, v, length]`.'
      type: array
      items: {$ref: '#/components/schemas/Name'}
      minItems: 2
      maxItems: 3
    EdgeGraph:
      type: object
      required: [edges]
      properties:
        edges: {type: array, items: {$ref: '#/components/schemas/Edge'}}
        vertices:
          description: Needed only for vertices without edges.
          type: array
          items: {$ref: '#/components/schemas/Name'}
    MatrixGraph:
      type: object
      required: [matrix]
      properties:
        matrix:
          description: Distances, as a square or a triangle; null is "no edge".
          type: array
          items: {type: array, items: {type: [number, 'null']}}
        vertices:
          description: The rows' names. Without them, rows count from 0.
          type: array
          items: {$ref: '#/components/schemas/Name'}
    TextGraph:
      type: object
      required: [text]
      properties:
        text: {type: string, description: The content of a file in any supported format.}
    GraphInput:
      anyOf:
        - $ref: '#/components/schemas/EdgeGraph'
        - $ref: '#/components/schemas/MatrixGraph'
        - $ref: '#/components/schemas/TextGraph'
    HostInput:
      description: A kind of host, or a connected graph, most often a tree.
      anyOf:
        - $ref: '#/components/schemas/HostKind'
        - $ref: '#/components/schemas/EdgeGraph'
        - $ref: '#/components/schemas/MatrixGraph'
        - $ref: '#/components/schemas/TextGraph'
    TopologyInput:
      description: >-
        With `tree` or `dendrogram`: a tree whose nodes bear the vertices' names or labels. Its shape
        is kept and only its lengths are chosen. Its root is the first node, as in Newick.
        `host_format` applies to it. The default, `free`, lets the solver choose the shape.
      anyOf:
        - {type: string, enum: [free]}
        - $ref: '#/components/schemas/EdgeGraph'
        - $ref: '#/components/schemas/TextGraph'
    InputOptions:
      type: object
      properties:
        host_scale: {$ref: '#/components/schemas/HostScale'}
        time_limit: {$ref: '#/components/schemas/TimeLimit'}
        format: {$ref: '#/components/schemas/Format'}
        weights: {$ref: '#/components/schemas/Weights'}
        invert: {$ref: '#/components/schemas/Invert'}
        similarity: {$ref: '#/components/schemas/Similarity'}
        negative: {$ref: '#/components/schemas/Negative'}
        unreachable: {$ref: '#/components/schemas/Unreachable'}
        ends: {$ref: '#/components/schemas/Ends'}
        header: {$ref: '#/components/schemas/HeaderOption'}
        zeros: {$ref: '#/components/schemas/Zeros'}
        host_format: {$ref: '#/components/schemas/Format'}
        host_weights: {$ref: '#/components/schemas/Weights'}
    SearchOptions:
      type: object
      properties:
        max_distortion: {$ref: '#/components/schemas/MaxDistortion'}
        polish: {$ref: '#/components/schemas/Polish'}
        work_limit: {$ref: '#/components/schemas/WorkLimit'}
        seed: {$ref: '#/components/schemas/Seed'}
        proof: {$ref: '#/components/schemas/WantsProof'}
    JsonLabels:
      type: object
      properties:
        name: {$ref: '#/components/schemas/JobName'}
        metadata: {$ref: '#/components/schemas/Metadata'}
        callback_url: {$ref: '#/components/schemas/CallbackUrl'}
    FormLabels:
      type: object
      properties:
        name: {$ref: '#/components/schemas/JobName'}
        metadata: {type: string, description: The text of a JSON object.}
        callback_url: {$ref: '#/components/schemas/CallbackUrl'}
    ContinueRequest:
      allOf:
        - $ref: '#/components/schemas/JsonLabels'
        - type: object
          properties:
            time_limit: {$ref: '#/components/schemas/TimeLimit'}
            work_limit: {$ref: '#/components/schemas/WorkLimit'}
            seed: {$ref: '#/components/schemas/Seed'}
            proof: {$ref: '#/components/schemas/WantsProof'}
    JsonInput:
      type: object
      required: [graph]
      properties:
        graph: {$ref: '#/components/schemas/GraphInput'}
        host: {$ref: '#/components/schemas/HostInput'}
    FormInput:
      type: object
      required: [graph]
      properties:
        graph: {type: string, format: binary, description: A file in any supported format.}
        host: {type: string, format: binary, description: '`line`, `cycle`, `tree`, `dendrogram`, or a file.'}
    JsonLayout:
      description: Your own layout, as one of the two. Verify measures it, and a job starts from it.
      type: object
      properties:
        embedding:
          description: >-
            The entries of an embedding, in any order, or a whole result or job. A label may
            stand for a name, and an underscore for a space.
          anyOf:
            - {type: array, items: {$ref: '#/components/schemas/Placement'}}
            - $ref: '#/components/schemas/Result'
            - $ref: '#/components/schemas/Job'
        order:
          description: Every vertex once. They are packed as tightly as non-contraction allows.
          type: array
          items: {$ref: '#/components/schemas/Name'}
        circumference: {$ref: '#/components/schemas/Circumference'}
    FormLayout:
      type: object
      properties:
        embedding: {type: string, format: binary, description: A result or its entries as JSON.}
        order: {type: string, format: binary, description: 'One name a line, or a JSON list.'}
        circumference: {$ref: '#/components/schemas/Circumference'}
    JobRequest:
      description: An unknown member is an error that names the nearest known one.
      allOf:
        - $ref: '#/components/schemas/JsonInput'
        - $ref: '#/components/schemas/InputOptions'
        - $ref: '#/components/schemas/SearchOptions'
        - $ref: '#/components/schemas/JsonLayout'
        - $ref: '#/components/schemas/JsonLabels'
        - type: object
          properties:
            topology: {$ref: '#/components/schemas/TopologyInput'}
    JobForm:
      allOf:
        - $ref: '#/components/schemas/FormInput'
        - $ref: '#/components/schemas/InputOptions'
        - $ref: '#/components/schemas/SearchOptions'
        - $ref: '#/components/schemas/FormLayout'
        - $ref: '#/components/schemas/FormLabels'
        - type: object
          properties:
            topology:
              description: 'With `tree` or `dendrogram`: a file with the tree whose shape to keep.'
              type: string
              format: binary
    VerifyRequest:
      allOf:
        - $ref: '#/components/schemas/JsonInput'
        - $ref: '#/components/schemas/InputOptions'
        - $ref: '#/components/schemas/JsonLayout'
    VerifyForm:
      allOf:
        - $ref: '#/components/schemas/FormInput'
        - $ref: '#/components/schemas/InputOptions'
        - $ref: '#/components/schemas/FormLayout'

    # Jobs

    Status:
      description: '`succeeded` also when a limit ended the search, or the answer is no.'
      type: string
      enum: [queued, running, succeeded, cancelled, failed]
    GraphSummary:
      type: object
      required: [format, vertices, edges, components, weighted, weights_from]
      properties:
        format: {$ref: '#/components/schemas/Format'}
        vertices: {type: integer}
        edges: {type: integer, description: 'Distinct pairs as read, without loops.'}
        components: {type: integer}
        weighted: {type: boolean, description: Some length is not 1.}
        weights_from:
          type: [string, 'null']
          description: The column or attribute that was taken as lengths.
    CallbackStatus:
      description: '`pending` until a 2xx comes, and `failed` if none has come within a day of the end.'
      type: string
      enum: [pending, delivered, failed]
    Callback:
      type: object
      required: [url, status, attempts, last_attempt_at, last_status, last_error]
      properties:
        url: {type: string}
        status: {$ref: '#/components/schemas/CallbackStatus'}
        attempts: {type: integer, description: Those that have begun.}
        last_attempt_at: {type: [string, 'null'], format: date-time}
        last_status: {type: [integer, 'null'], description: 'The HTTP status of the last answer, if one came.'}
        last_error: {type: [string, 'null'], description: Why the last attempt failed.}
    JobFacts:
      type: object
      required: [id, status, created_at, started_at, finished_at, graph, options, warnings]
      properties:
        id: {type: string, description: Unguessable and safe in a URL.}
        status: {$ref: '#/components/schemas/Status'}
        created_at: {type: string, format: date-time}
        started_at: {type: [string, 'null'], format: date-time}
        finished_at: {type: [string, 'null'], format: date-time}
        name: {type: [string, 'null'], description: As it was given.}
        metadata: {type: [object, 'null'], description: As it was given.}
        continues: {type: [string, 'null'], description: The id of the job that this one goes on from.}
        callback:
          description: Null without a `callback_url`.
          anyOf: [$ref: '#/components/schemas/Callback', type: 'null']
        graph: {$ref: '#/components/schemas/GraphSummary'}
        host:
          $ref: '#/components/schemas/GraphSummary'
          description: Only for a host graph.
        topology:
          $ref: '#/components/schemas/GraphSummary'
          description: Only if one was given.
        options:
          description: The options that the request gave, as text.
          type: object
          additionalProperties: {type: string}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        error:
          $ref: '#/components/schemas/Problem'
          description: Only if the job failed.
    Job:
      allOf:
        - $ref: '#/components/schemas/JobFacts'
        - type: object
          required: [result]
          properties:
            result:
              anyOf: [$ref: '#/components/schemas/Result', type: 'null']
    JobEntry:
      allOf:
        - $ref: '#/components/schemas/JobFacts'
        - type: object
          required: [result]
          properties:
            result:
              anyOf: [$ref: '#/components/schemas/Bounds', type: 'null']
    JobNotice:
      description: The job without `embedding`, `tree` and `linkage`.
      allOf:
        - $ref: '#/components/schemas/JobFacts'
        - type: object
          required: [result]
          properties:
            result:
              anyOf: [$ref: '#/components/schemas/ResultSummary', type: 'null']
    ResultSummary:
      allOf:
        - $ref: '#/components/schemas/Bounds'
        - type: object
          required: [worst_pair, obstruction]
          properties:
            worst_pair: {$ref: '#/components/schemas/Pair'}
            obstruction:
              anyOf: [$ref: '#/components/schemas/Obstruction', type: 'null']
            circumference: {type: number}
            host_scale: {type: [number, 'null']}
            host_scale_exact: {$ref: '#/components/schemas/Exact'}
    JobList:
      type: object
      required: [jobs, next]
      properties:
        jobs: {type: array, items: {$ref: '#/components/schemas/JobEntry'}}
        next: {type: [string, 'null'], description: The `cursor` of the next page.}

    # Results

    Exact:
      description: An integer, or a fraction in lowest terms.
      type: [string, 'null']
      pattern: '^[0-9]+(/[0-9]+)?$'
    Pair:
      type: [array, 'null']
      items: {type: string}
      minItems: 2
      maxItems: 2
    MeanStretch:
      description: >-
        The mean of host distance over distance, over the graph's edges whose ends are at a distance
        above 0. Null with no embedding or no such edge, and where a huge input leaves no time to
        measure it.
      type: [number, 'null']
    Outcome:
      description: |
        - `optimal`: the bounds meet, or for `tree` the distortion is at most 1.00001 times the bound.
        - `feasible`: an embedding, within `max_distortion` if that was given.
        - `infeasible`: proved that there is none within `max_distortion`, or none into this host.
        - `unknown`: a limit came before either.
      type: string
      enum: [optimal, feasible, infeasible, unknown]
    StopReason:
      type: string
      enum: [proof, max_distortion, time_limit, work_limit, memory_limit, cancel]
    Bounds:
      type: object
      required: [outcome, distortion, distortion_exact, lower_bound, lower_bound_exact,
                 mean_stretch, stopped_by, seconds]
      properties:
        outcome: {$ref: '#/components/schemas/Outcome'}
        distortion: {type: [number, 'null'], description: 'Of the best embedding, if there is one.'}
        distortion_exact: {$ref: '#/components/schemas/Exact'}
        lower_bound:
          type: [number, 'null']
          description: No embedding is better. Null if none exists at all.
        lower_bound_exact: {$ref: '#/components/schemas/Exact'}
        mean_stretch: {$ref: '#/components/schemas/MeanStretch'}
        stopped_by:
          description: Null while the job runs.
          anyOf: [$ref: '#/components/schemas/StopReason', type: 'null']
        seconds: {type: number, description: 'Spent solving, in all attempts.'}
        proof:
          description: >-
            Only with `proof=true`. Null until the job ends, and then only with the warning
            `no_proof`, which says why.
          anyOf: [$ref: '#/components/schemas/Proof', type: 'null']
    Proof:
      description: >-
        Its bound is the result's own, unless a limit cut it short and the job has the warning
        `partial_proof`.
      type: object
      required: [lower_bound, lower_bound_exact, bytes]
      properties:
        lower_bound: {type: number}
        lower_bound_exact: {type: string}
        bytes: {type: integer, description: "Of its text. At most the server's `--max-proof`."}
    Progress:
      allOf:
        - $ref: '#/components/schemas/Bounds'
        - type: object
          required: [status]
          properties:
            status: {$ref: '#/components/schemas/Status'}
    Placement:
      description: A vertex with its `position` on the line or the cycle, or its `node` of the host.
      type: object
      required: [vertex]
      properties:
        vertex: {type: string}
        label: {type: string, description: If the file has labels beside its ids.}
        position: {type: number, description: 'An exact decimal, in the units of the input.'}
        node: {type: string}
        node_label: {type: string}
    Obstruction:
      description: Vertices whose mutual distances alone force the lower bound. It may be all of them.
      type: object
      required: [vertices, reason]
      properties:
        vertices: {type: array, items: {type: string}}
        reason: {type: string, description: A sentence or two for a person.}
        core:
          description: >-
            Where there are more than 12 vertices: at most 12 of them, which force as much of the
            bound as was found. It is left out with `polish=false`, after a cancel, and where the
            limit leaves no time for it.
          type: object
          required: [vertices, lower_bound, lower_bound_exact]
          properties:
            vertices: {type: array, maxItems: 12, items: {type: string}}
            lower_bound: {type: number}
            lower_bound_exact: {type: string}
    Tree:
      description: >-
        The tree that the solver chose. Its nodes are numbered, or named as in the topology. A
        vertex may lie on an inner node, and vertices at distance 0 may share one.
      type: object
      required: [root, edges, newick]
      properties:
        root: {type: string}
        edges:
          description: >-
            Each is `[parent, child, length]`, depth first. A length is in the units of the input,
            is not negative, and has at most 15 significant digits.
          type: array
          items: {$ref: '#/components/schemas/Edge'}
        newick: {type: string, description: 'Every vertex is a leaf here, under its own name.'}
      examples:
        - root: '3'
          edges: [['3', '0', 1], ['3', '1', 1], ['3', '2', 1.5]]
          newick: (a:1,b:1,c:1.5);
    Result:
      allOf:
        - $ref: '#/components/schemas/Bounds'
        - type: object
          required: [embedding, worst_pair, obstruction]
          properties:
            embedding:
              description: >-
                Sorted by position from 0 on the line and the cycle, and in a found tree as its
                leaves are drawn. With `infeasible` and `unknown` it may hold the best one found.
              type: [array, 'null']
              items: {$ref: '#/components/schemas/Placement'}
            worst_pair: {$ref: '#/components/schemas/Pair'}
            obstruction:
              description: Null when the lower bound is 1.
              anyOf: [$ref: '#/components/schemas/Obstruction', type: 'null']
            circumference: {type: number, description: Only on a cycle.}
            tree:
              description: Only for `tree` and `dendrogram`. Null if there is no embedding.
              anyOf: [$ref: '#/components/schemas/Tree', type: 'null']
            linkage:
              description: >-
                Only for `dendrogram`: its merges as SciPy's `linkage` gives them, in rows of
                `[i, j, height, count]`. The vertices count from 0 in the order of the job's graph,
                and `height` is the distance in the tree. Null if there is no embedding.
              type: [array, 'null']
              items: {type: array, items: {type: number}, minItems: 4, maxItems: 4}
              examples: [[[0, 1, 2.0, 2], [3, 2, 6.0, 3]]]
            host_scale:
              type: [number, 'null']
              description: Only for a host graph. Null if it is free and there is no embedding.
            host_scale_exact: {$ref: '#/components/schemas/Exact'}
    StoredGraph:
      type: object
      required: [vertices, edges]
      properties:
        vertices: {type: array, items: {type: string}}
        labels:
          description: If the file has labels, one a vertex, and empty where it has none.
          type: array
          items: {type: string}
        edges: {type: array, items: {$ref: '#/components/schemas/Edge'}}
    StoredInput:
      allOf:
        - $ref: '#/components/schemas/StoredGraph'
        - type: object
          properties:
            host: {$ref: '#/components/schemas/StoredGraph'}
            topology: {$ref: '#/components/schemas/StoredGraph'}
    Measurement:
      type: object
      required: [distortion, distortion_exact, expansion, expansion_exact, contraction,
                 contraction_exact, mean_stretch, non_contracting, worst_pair, most_contracted_pair,
                 warnings]
      properties:
        distortion: {type: [number, 'null'], description: Expansion times contraction.}
        distortion_exact: {$ref: '#/components/schemas/Exact'}
        expansion:
          type: [number, 'null']
          description: >-
            The largest host distance over distance. Null if two vertices at distance 0 lie apart.
        expansion_exact: {$ref: '#/components/schemas/Exact'}
        contraction:
          type: [number, 'null']
          description: >-
            The largest distance over host distance. Null if two distinct points share a place.
        contraction_exact: {$ref: '#/components/schemas/Exact'}
        mean_stretch: {$ref: '#/components/schemas/MeanStretch'}
        non_contracting: {type: boolean}
        worst_pair: {$ref: '#/components/schemas/Pair'}
        most_contracted_pair: {$ref: '#/components/schemas/Pair'}
        host_scale: {type: [number, 'null'], description: Only for a host graph.}
        host_scale_exact: {$ref: '#/components/schemas/Exact'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
    Health:
      type: object
      required: [status]
      properties:
        status: {type: string}

    # Problems and warnings

    Problem:
      description: RFC 9457.
      type: object
      required: [title, status, code, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        code: {$ref: '#/components/schemas/ProblemCode'}
        detail: {type: string, description: 'The cause, and what to do.'}
        line: {type: integer, minimum: 1, description: The line of the input that is at fault.}
      examples:
        - title: There is no such job
          status: 404
          code: job_not_found
          detail: There is no job with this id. It may have been deleted, or have expired.
    ProblemCode:
      type: string
      enum:
        - empty_input  # 400: The input is empty
        - invalid_encoding  # 400: The input is not readable text
        - unsupported_format  # 415: The format is not supported
        - invalid_json  # 400: The JSON is not valid
        - syntax_error  # 400: The input breaks the rules of its format
        - truncated_input  # 400: The input is cut off
        - line_ends_missing  # 400: The input has lost its line ends
        - ambiguous_input  # 400: The input can be read in several ways
        - invalid_length  # 400: A length is not valid
        - negative_length  # 400: A length is negative
        - similarity_values  # 400: The values are similarities, not distances
        - unknown_ends  # 400: The table has no such columns
        - unknown_weights  # 400: No column or attribute has that name
        - unknown_vertex  # 400: There is no such vertex
        - duplicate_vertex  # 400: Two vertices have one name
        - input_too_large  # 413: The input is beyond a limit
        - invalid_request  # 400: The request is not valid
        - unknown_option  # 400: There is no such option
        - invalid_option  # 400: An option's value is not valid
        - host_disconnected  # 400: The host is not connected
        - invalid_embedding  # 400: The embedding or the order is not valid
        - invalid_topology  # 400: The topology is not a tree of the vertices
        - callback_not_allowed  # 400: The server may not call that address
        - out_of_memory  # 503: Out of memory
        - unauthorized  # 401: An API key is needed
        - forbidden_origin  # 403: Pages of that site may not call this server
        - not_found  # 404: There is no such route
        - job_not_found  # 404: There is no such job
        - method_not_allowed  # 405: The route does not take this method
        - not_acceptable  # 406: No acceptable form of the result exists
        - request_timeout  # 408: The request came too slowly
        - no_result  # 409: The job has no result
        - no_proof  # 409: The job has no proof
        - job_not_ended  # 409: The job has not ended
        - body_too_large  # 413: The request's body is too large
        - target_too_long  # 414: The request's path and query are too long
        - head_too_large  # 431: The request's headers are too large
        - not_implemented  # 501: The transfer coding is not supported
        - idempotency_conflict  # 422: The key was used for another request
        - queue_full  # 429: Too many jobs are waiting
        - job_crashed  # 500: The job crashed its worker
        - too_many_attempts  # 500: The job lost its worker too often
        - server_busy  # 503: The server is at a limit
        - store_unavailable  # 503: The job store cannot be used
        - store_full  # 503: The job store's disk is full
        - shutting_down  # 503: The server is shutting down
        - internal_error  # 500: Internal error
    Warning:
      description: |
        Something that was guessed or changed. Where an option settles it, `detail` names that.
      type: object
      required: [code, detail]
      properties:
        code: {$ref: '#/components/schemas/WarningCode'}
        detail: {type: string}
    WarningCode:
      type: string
      enum:
        - encoding_guessed
        - format_guessed
        - header_guessed
        - lines_skipped
        - decimal_comma
        - columns_ignored
        - weights_as_lengths
        - weights_ignored
        - missing_lengths
        - rounded
        - direction_dropped
        - loops_dropped
        - repeated_edges
        - vertices_added
        - vertices_renamed
        - links_by_position
        - zeros_guessed
        - asymmetric_matrix
        - triangle_inequality
        - similarity_matrix
        - similarities_converted
        - negative_lengths
        - missing_distances
        - unreachable_guessed
        - ends_guessed
        - similar_names
        - date_cells
        - time_limit_lowered
        - count_mismatch
        - several_graphs
        - several_components
        - unused_leaves
        - names_match
        - no_proof
        - partial_proof
