openapi: 3.1.0
info:
  title: Isoline ward
  version: "1"
  description: |
    Beds, alerts, trends and tuning. Isoline is not a certified medical device.

    Times are milliseconds since 1970 on the ward's clock unless they say otherwise, and a value
    that was not measured is null. `x-role` is the least role that an operation needs. A caller
    whose rights are limited to units gets 404 for the beds, stays and alerts of other units. A change
    answers 204 once Kafka has it and it is in the audit topic. The routes under `/fhir` are
    described by `/fhir/metadata`.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security:
  - token: []
paths:
  /api/events:
    get:
      operationId: followWard
      summary: Server-sent events that keep a copy of the beds and open alerts current
      description: |
        Events come in batches. Each batch ends with a `tick`, which alone has an id.

        | Event | Data | Meaning |
        |---|---|---|
        | `reset` | `{}` | Forget all: every bed and open alert follows. Sent when there is no id to resume from |
        | `bed` | Bed | A bed as it now is |
        | `alert` | Alert | An alert as it now is, also when it has cleared |
        | `tuning` | `{}` | Something under `/api/tuning` has changed |
        | `tick` | Tick | Sent at least every 3 seconds |

        A reader that was slow or away gets the newest state of what changed, not each step.
      x-role: viewer
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: string}, description: The last id received}
        - {name: after, in: query, schema: {type: string}, description: "The same, for a client that cannot set the header"}
      responses:
        "200":
          description: OK
          content:
            text/event-stream: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds:
    get:
      operationId: listBeds
      summary: "The beds in use, by id"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Bed"}}
                  next: {type: [string, "null"], description: "The `after` of the next page; null on the last"}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}:
    get:
      operationId: getBed
      summary: One bed with its newest averaged beat
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/bed"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/BedDetail"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/signal:
    get:
      operationId: getSignal
      summary: "Up to two minutes of all leads, with the marks of the beats"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/bed"
        - {name: after, in: query, schema: {type: string}, description: "The `cursor` of the last answer, to get only what is newer"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Signal"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/traces:
    get:
      operationId: getTraces
      summary: "The newest seconds of one lead at about 80 Hz, for those of the beds that are sending"
      x-role: viewer
      parameters:
        - {name: bed, in: query, required: true, schema: {type: array, items: {type: string}, maxItems: 200}}
        - {name: after, in: query, schema: {type: array, items: {type: string}}, description: "For each bed, the `cursor` of its last answer or nothing"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Traces"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/admit:
    post:
      operationId: admit
      summary: Admit a patient to a bed that has none
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [patientId]
              properties:
                patientId: {type: string, description: Up to 128 characters}
                patientName: {type: string, description: Up to 128 characters}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/transfer:
    post:
      operationId: transfer
      summary: "Move the patient, with history, limits and baseline, to a bed that has none"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [toBed]
              properties:
                toBed: {type: string}
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/discharge:
    post:
      operationId: discharge
      summary: End the stay and clear the bed
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/limits:
    post:
      operationId: setLimits
      summary: Change limits or the QTc formula; what is left out stays
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                formula: {$ref: "#/components/schemas/Formula"}
                qtcHighMillis: {type: number, description: 300 to 800}
                qtcRiseMillis: {type: number, description: 10 to 300}
                prLongMillis: {type: number, description: 100 to 500}
                sustainSeconds: {type: integer, description: How long a value must stay over its limit; 15 to 3600}
                cannotAnalyzeSeconds: {type: integer, description: 30 to 7200}
                noBeatsSeconds: {type: integer, description: 2 to 60}
                noDataSeconds: {type: integer, description: 2 to 3600}
                qtcCriticalMillis: {type: number, description: 300 to 800}
                criticalSeconds: {type: integer, description: 15 to 600}
                ventricularSeconds: {type: integer, description: 4 to 120}
                leadOffSeconds: {type: integer, description: 4 to 600}
                wideQrs: {type: string, enum: [excess_width, bogossian], description: How a QTc is judged when the QRS is wide}
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/reset-baseline:
    post:
      operationId: resetBaseline
      summary: Take the next five good minutes as the baseline
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/notes:
    post:
      operationId: addNote
      summary: Mark a note on the trend
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text]
              properties:
                text: {type: string, description: Up to 1000 characters}
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/label:
    post:
      operationId: setLabel
      summary: Set what the page calls the bed
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [label]
              properties:
                label: {type: string, description: Up to 128 characters}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/corrections:
    post:
      operationId: correctMarks
      summary: "Correct the marks, in milliseconds from the R mark. QT follows them from the next window"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [evidence, qrsOn, qrsOff]
              properties:
                evidence: {type: string, description: The id of the Evidence whose beat was measured}
                pOn: {type: [number, "null"], description: Null when there is no P wave}
                qrsOn: {type: number}
                qrsOff: {type: number}
                tOff: {type: [number, "null"], description: Null when the T wave has no end to mark}
                confirmed: {type: boolean, description: "When false, a correction that would clear an alert or shorten QT by over 40 ms is refused with 428, and the error says which"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/trend:
    get:
      operationId: getTrend
      summary: "A patient's readings and events, through every bed"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/stay"
        - {name: hours, in: query, schema: {type: integer, minimum: 1, maximum: 168, default: 1}, description: "How far back from now, or from the end of the stay"}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Trend"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/export:
    get:
      operationId: exportTrend
      summary: The same as CSV
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/stay"
        - {name: hours, in: query, schema: {type: integer, minimum: 1, maximum: 168, default: 168}, description: "How far back from now, or from the end of the stay"}
      responses:
        "200":
          description: OK
          content:
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts:
    get:
      operationId: listAlerts
      summary: "Open alerts and those cleared in the last 7 days, newest first"
      x-role: viewer
      parameters:
        - {name: state, in: query, schema: {type: string, enum: [all, open, cleared], default: all}, description: Which alerts}
        - {name: bed, in: query, schema: {type: string}, description: Only those of this bed}
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/Alert"}}
                  next: {type: [string, "null"], description: "The `after` of the next page; null on the last"}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}:
    get:
      operationId: getAlert
      summary: One alert with the window in which it was worst
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/alert"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/AlertDetail"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}/acknowledge:
    post:
      operationId: acknowledgeAlert
      summary: Acknowledge an alert
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/alert"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                responsesSeen: {type: integer, description: "How many of the alert's responses the caller knew of. Refused with 409 if there are more"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}/snooze:
    post:
      operationId: snoozeAlert
      summary: Acknowledge an alert for a time
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/alert"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [minutes]
              properties:
                minutes: {type: integer, description: 1 to 720}
                responsesSeen: {type: integer, description: "How many of the alert's responses the caller knew of. Refused with 409 if there are more"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}/false:
    post:
      operationId: markAlertFalse
      summary: Mark an alert as false
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/alert"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {type: string, description: Up to 1000 characters}
                responsesSeen: {type: integer, description: "How many of the alert's responses the caller knew of. Refused with 409 if there are more"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/free-beds:
    get:
      operationId: listFreeBeds
      summary: "The known beds of all units that have no patient"
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/FreeBed"}}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/undo-correction:
    post:
      operationId: undoCorrection
      summary: "Take back the correction in force; the one before it then holds again"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [correction]
              properties:
                correction: {type: string, description: "The id in the newest measurement's correction"}
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/beds/{bed}/qt-lead:
    post:
      operationId: setQtLead
      summary: "Fix the lead that QT is read on"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/bed"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                lead: {type: [string, "null"], description: "One of the leads that the bed sends; null for automatic"}
                stay: {type: string, description: "When given, the request is refused with 409 if the bed has passed to another stay"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays:
    get:
      operationId: listStays
      summary: "Present stays and those that ended in the last 7 days, the latest to start first"
      x-role: viewer
      parameters:
        - {name: search, in: query, schema: {type: string}, description: "Words that are each part of the patient's name or identifier, or of the bed's label"}
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {type: object, required: [items, next], properties: {items: {type: array, items: {$ref: "#/components/schemas/Stay"}}, next: {type: [string, "null"]}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}:
    get:
      operationId: getStay
      summary: "One stay with its newest averaged beat, and the patient's other stays"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/stay"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/StayDetail"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/undo-discharge:
    post:
      operationId: undoDischarge
      summary: "Take an ended stay up again"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                toBed: {type: string, description: "A bed with no patient; its last bed if left out"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/moment:
    get:
      operationId: getMoment
      summary: "The window of a past time with its ECG, read from Kafka"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/stay"
        - {name: at, in: query, required: true, schema: {type: integer, format: int64}}
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Moment"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/chart:
    get:
      operationId: getChart
      summary: "What was charted, and each dose with the QTc before and after it"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/stay"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Chart"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/doses:
    post:
      operationId: addDose
      summary: "Record a dose that was given"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [drug, amount, unit]
              properties:
                drug: {type: string, description: "Its protocol is found by this name, in any case"}
                amount: {type: number}
                unit: {type: string, enum: [mg, mcg, g, mmol]}
                at: {type: integer, format: int64, description: "When it took place, within the last 7 days; now if left out"}
                conductionDefect: {type: boolean}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/electrolytes:
    post:
      operationId: addElectrolytes
      summary: "Record potassium, magnesium or both"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                potassium: {type: [number, "null"], description: "In mmol/L"}
                magnesium: {type: [number, "null"]}
                magnesiumUnit: {type: string, enum: [mmol/L, mg/dL]}
                at: {type: integer, format: int64, description: "When it took place, within the last 7 days; now if left out"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/twelve-leads:
    post:
      operationId: addTwelveLead
      summary: "Record a twelve-lead ECG's QTc"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [qtcMillis]
              properties:
                qtcMillis: {type: number, description: "250 to 800"}
                formula: {$ref: "#/components/schemas/Formula"}
                qtMillis: {type: [number, "null"], description: "With the rate; needed when the formula is not the stay's"}
                heartRateBpm: {type: [number, "null"]}
                at: {type: integer, format: int64, description: "When it took place, within the last 7 days; now if left out"}
                baseline: {type: boolean, description: "Whether it becomes the baseline for a rise in QTc"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/signatures:
    post:
      operationId: signReading
      summary: "Sign a reading. It is sent as a final result by HL7 and FHIR"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [evidence]
              properties:
                evidence: {type: string, description: "The id of the Evidence that was looked at"}
                marks: {type: object, description: The calipers if they were used, required: [qrsOn, qrsOff, tOff], properties: {pOn: {type: [number, "null"]}, qrsOn: {type: number}, qrsOff: {type: number}, tOff: {type: number}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/stays/{stay}/chart/{entry}/withdraw:
    post:
      operationId: withdrawEntry
      summary: "Mark a chart entry as an error"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/stay"
        - $ref: "#/components/parameters/entry"
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [reason]
              properties:
                reason: {type: string, description: "Up to 1000 characters"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/protocols:
    get:
      operationId: listProtocols
      summary: "The drug protocols"
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {type: object, required: [items], properties: {items: {type: array, items: {$ref: "#/components/schemas/Protocol"}}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/shift:
    get:
      operationId: getShift
      summary: "Each patient's QTc, change, doses and alerts over the last hours"
      x-role: viewer
      parameters:
        - {name: hours, in: query, schema: {type: integer, minimum: 1, maximum: 24, default: 12}}
        - $ref: "#/components/parameters/unit"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Shift"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/devices:
    get:
      operationId: listDevices
      summary: "The devices that are assigned, and the bed that each one's signal goes to now"
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  items:
                    type: array
                    items:
                      type: object
                      required: [device, bed, stay, by, at]
                      properties:
                        device: {type: string}
                        bed: {type: string}
                        stay: {type: [string, "null"], description: Null for a device that stays with the bed}
                        by: {type: string}
                        at: {type: integer, description: Milliseconds since 1970}
        default: {$ref: "#/components/responses/Refused"}
  /api/devices/{device}:
    put:
      operationId: assignDevice
      summary: "Send a device's signal to a bed, or to whichever bed a stay is in. Give one of the two"
      x-role: clinician
      parameters:
        - {name: device, in: path, required: true, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                bed: {type: string}
                stay: {type: string}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
    delete:
      operationId: unassignDevice
      summary: "Let the device's signal go to the bed that its messages name"
      x-role: clinician
      parameters:
        - {name: device, in: path, required: true, schema: {type: string}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/notices/{notice}/seen:
    post:
      operationId: dismissNotice
      summary: "Take a notice off every screen"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/notice"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}/strip:
    get:
      operationId: getAlertStrip
      summary: "Up to 30 seconds of ECG before the alert, or around its warning sign"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/alert"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {type: object, required: [runs], properties: {runs: {type: array, items: {$ref: "#/components/schemas/Run"}}}}}
        default: {$ref: "#/components/responses/Refused"}
  /api/alerts/{alert}/reopen:
    post:
      operationId: reopenAlert
      summary: "Undo a false mark"
      x-role: clinician
      parameters:
        - $ref: "#/components/parameters/alert"
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                responsesSeen: {type: integer, description: "How many of the alert's responses the caller knew of. Refused with 409 if there are more"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning:
    get:
      operationId: getTuning
      summary: The parameter set in force
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/scope"
      responses:
        "200":
          description: OK
          content:
            application/json: {schema: {$ref: "#/components/schemas/Tuning"}}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning/history:
    get:
      operationId: listSets
      summary: "The published sets, newest first"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/PublishedSet"}}
                  next: {type: [string, "null"], description: "The `after` of the next page; null on the last"}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning/runs:
    get:
      operationId: listRuns
      summary: "The optimizer's runs, newest first"
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/after"
      responses:
        "200":
          description: OK
          content:
            application/json:
              schema:
                type: object
                required: [items, next]
                properties:
                  items: {type: array, items: {$ref: "#/components/schemas/TuningRun"}}
                  next: {type: [string, "null"], description: "The `after` of the next page; null on the last"}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning/runs/{run}/approve:
    post:
      operationId: approveRun
      summary: Let the optimizer publish a set that waits for approval
      x-role: admin
      parameters:
        - $ref: "#/components/parameters/run"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning/runs/{run}/decline:
    post:
      operationId: declineRun
      summary: Turn down a set that waits for approval
      x-role: admin
      parameters:
        - $ref: "#/components/parameters/run"
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/tuning/rollback:
    post:
      operationId: rollBack
      summary: "Publish an earlier set again, under a new version"
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                scope: {type: string, description: "`default` unless given"}
                toVersion: {type: integer, description: "Unless given, the version that the set in force replaced; 0 is no set of the scope's own"}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Refused"}
  /api/openapi.yaml:
    get:
      operationId: getDescription
      summary: This description
      x-role: viewer
      responses:
        "200":
          description: OK
          content:
            application/yaml: {schema: {type: string}}
        default: {$ref: "#/components/responses/Refused"}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: A token from `isoline access add-token`. The page uses its session cookie.
  parameters:
    bed: {name: bed, in: path, required: true, schema: {type: string, maxLength: 128}}
    stay: {name: stay, in: path, required: true, schema: {type: string}, description: The `stay` of a bed or an alert}
    alert: {name: alert, in: path, required: true, schema: {type: string}}
    entry: {name: entry, in: path, required: true, schema: {type: string}}
    notice: {name: notice, in: path, required: true, schema: {type: string}}
    unit: {name: unit, in: query, schema: {type: string}, description: "Only this unit, and the beds that are in no unit"}
    run: {name: run, in: path, required: true, schema: {type: string}}
    scope: {name: scope, in: query, schema: {type: string, default: default}, description: "`default` or `bed/<id>`"}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    after: {name: after, in: query, schema: {type: string}, description: The `next` of the page before}
  responses:
    Refused:
      description: |
        400 bad input, 401 not signed in, 403 the role is too low, 404 no such thing, 409 the ward
        has changed or does not allow it, 428 it needs confirming, 503 Kafka is away or the ward is still catching up.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string, description: One line that names the cause}
  schemas:
    Formula: {type: string, enum: [fridericia, bazett, framingham, hodges]}
    Status:
      type: string
      description: Whether QT was measured, or why not. A later release may add causes
      examples: [STATUSES]
    Patient:
      type: object
      required: [id, name]
      properties:
        id: {type: string}
        name: {type: string, description: Empty when none was given}
    Limits:
      type: object
      required: [formula, qtcHighMillis, qtcRiseMillis, prLongMillis, sustainSeconds, cannotAnalyzeSeconds, noBeatsSeconds, noDataSeconds, qtcCriticalMillis, criticalSeconds, ventricularSeconds, leadOffSeconds, wideQrs]
      properties:
        formula: {$ref: "#/components/schemas/Formula"}
        qtcHighMillis: {type: number, description: 300 to 800}
        qtcRiseMillis: {type: number, description: 10 to 300}
        prLongMillis: {type: number, description: 100 to 500}
        sustainSeconds: {type: integer, description: How long a value must stay over its limit; 15 to 3600}
        cannotAnalyzeSeconds: {type: integer, description: 30 to 7200}
        noBeatsSeconds: {type: integer, description: 2 to 60}
        noDataSeconds: {type: integer, description: 2 to 3600}
        qtcCriticalMillis: {type: number, description: 300 to 800}
        criticalSeconds: {type: integer, description: 15 to 600}
        ventricularSeconds: {type: integer, description: 4 to 120}
        leadOffSeconds: {type: integer, description: 4 to 600}
        wideQrs: {type: string, enum: [excess_width, bogossian], description: How a QTc is judged when the QRS is wide}
    Bed:
      type: object
      required: [id, label, stay, patient, vacant, limits, latest, lastQtc, recentQtcMillis, unit, outdated, dose]
      properties:
        id: {type: string}
        label: {type: string}
        stay: {type: string, description: The history of whoever is in the bed}
        patient: {oneOf: [{$ref: "#/components/schemas/Patient"}, {type: "null"}]}
        vacant: {type: boolean, description: Nobody is admitted and no signal has come since that of the last patient stopped}
        limits: {$ref: "#/components/schemas/Limits"}
        latest: {oneOf: [{$ref: "#/components/schemas/Measurement"}, {type: "null"}]}
        lastQtc: {oneOf: [{$ref: "#/components/schemas/LastQtc"}, {type: "null"}]}
        recentQtcMillis: {type: array, items: {type: [number, "null"]}, description: "The newest hour in 30 steps, oldest first"}
        unit: {type: string, description: "Empty for a bed in no unit"}
        outdated: {type: boolean, description: "The signal has broken off or moved since the latest measurement"}
        dose: {oneOf: [{$ref: "#/components/schemas/DoseReview"}, {type: "null"}]}
    LastQtc:
      type: object
      required: [millis, arrivedAt]
      properties:
        millis: {type: number}
        arrivedAt: {type: integer, format: int64}
    Measurement:
      type: object
      required: [arrivedAt, status, ALL_QUANTITIES, baselineQtcMillis, qtcRiseMillis, formula, engine, parameterVersion, rhythm, leads, qtLead, correction]
      properties:
        arrivedAt: {type: integer, format: int64, description: Judge its age by this}
        status: {$ref: "#/components/schemas/Status"}
        ALL_QUANTITIES: {}
        baselineQtcMillis: {type: [number, "null"]}
        qtcRiseMillis: {type: [number, "null"], description: "Over the baseline, less what a wider QRS adds; the rise limit applies to this"}
        formula: {$ref: "#/components/schemas/Formula"}
        engine: {type: string}
        parameterVersion: {type: integer}
        rhythm: {type: string, description: "ventricular, block, paced, irregular, ectopy, regular or unknown. A later release may add more"}
        leads: {type: array, items: {type: string}, description: The leads that were measured}
        qtLead: {type: [string, "null"], description: "The lead that a clinician fixed"}
        correction: {oneOf: [{$ref: "#/components/schemas/Correction"}, {type: "null"}]}
    BedDetail:
      type: object
      required: [bed, evidence]
      properties:
        bed: {$ref: "#/components/schemas/Bed"}
        evidence: {oneOf: [{$ref: "#/components/schemas/Evidence"}, {type: "null"}]}
    Evidence:
      type: object
      required: [id, measurement, beat, baselineBeat]
      properties:
        id: {type: string, description: Names this beat in a correction}
        measurement: {$ref: "#/components/schemas/Measurement"}
        beat: {oneOf: [{$ref: "#/components/schemas/AveragedBeat"}, {type: "null"}]}
        baselineBeat: {oneOf: [{$ref: "#/components/schemas/AveragedBeat"}, {type: "null"}]}
    AveragedBeat:
      type: object
      required: [leads, firstMillis, stepMillis, microvolts, marks, beats]
      properties:
        leads: {type: array, items: {type: string}}
        firstMillis: {type: number, description: Time of the first sample from the R mark}
        stepMillis: {type: number}
        microvolts: {type: array, items: {type: array, items: {type: [number, "null"]}}, description: Samples by lead}
        marks: {$ref: "#/components/schemas/Marks"}
        beats: {type: integer, description: How many were averaged}
    Marks:
      type: object
      required: [pOn, pPeak, pOff, qrsOn, qrsOff, tPeak, tOff]
      properties:
        pOn: {type: [number, "null"], description: This and the others are milliseconds from the R mark}
        pPeak: {type: [number, "null"]}
        pOff: {type: [number, "null"]}
        qrsOn: {type: [number, "null"]}
        qrsOff: {type: [number, "null"]}
        tPeak: {type: [number, "null"]}
        tOff: {type: [number, "null"]}
    Run:
      type: object
      required: [startMillis, rateHz, leads, microvolts]
      properties:
        startMillis: {type: number, description: "On the device's clock"}
        rateHz: {type: number}
        leads: {type: array, items: {type: string}}
        microvolts: {type: array, items: {type: array, items: {type: [integer, "null"]}}, description: Samples by lead}
    MarkedBeat:
      type: object
      required: [rMillis, kind, marks]
      properties:
        rMillis: {type: number, description: "On the device's clock"}
        kind: {type: string, enum: [normal, premature, ectopic, unknown]}
        marks: {$ref: "#/components/schemas/Marks"}
    Signal:
      type: object
      required: [cursor, stretch, receivedAt, runs, beats]
      properties:
        cursor: {type: string}
        stretch: {type: string, description: Changes when earlier answers no longer belong with this one}
        receivedAt: {type: integer, format: int64, description: When the newest samples came; 0 if none are held}
        runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
        beats: {type: array, items: {$ref: "#/components/schemas/MarkedBeat"}}
    Trace:
      type: object
      required: [bed, runs]
      properties:
        bed: {type: string}
        runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
    Traces:
      type: object
      required: [cursor, traces]
      properties:
        cursor: {type: string}
        traces: {type: array, items: {$ref: "#/components/schemas/Trace"}}
    Alert:
      type: object
      required: [id, bed, label, stay, patient, kind, title, text, advice, priority, rank, technical, raisedAt, clearedAt, closedBy, valueMillis, worstMillis, limitMillis, wideQrs, response, responses, askedAgainAt, episode, leading, unit]
      properties:
        id: {type: string, description: "The same in Kafka, webhooks and HL7"}
        bed: {type: string}
        label: {type: string}
        stay: {type: string}
        patient: {oneOf: [{$ref: "#/components/schemas/Patient"}, {type: "null"}]}
        kind: {type: string, description: A later release may add kinds, examples: [ALERT_KINDS]}
        title: {type: string}
        text: {type: string, description: "What was found, at its worst"}
        advice: {type: string, description: What to check; may be empty}
        priority: {type: string, enum: [high, medium, low, advisory]}
        rank: {type: integer, description: "The lower, the more pressing"}
        technical: {type: boolean, description: Whether it is about the signal or the equipment}
        raisedAt: {type: integer, format: int64, description: When the ward was told}
        clearedAt: {type: [integer, "null"], format: int64}
        closedBy: {type: [string, "null"], description: "What ended it when its condition may not have: discharge, transfer, admission, new_recording or fault"}
        valueMillis: {type: [number, "null"], description: "The QTc, its rise, the PR, or how long something has been missing"}
        worstMillis: {type: [number, "null"]}
        limitMillis: {type: [number, "null"]}
        wideQrs: {type: boolean, description: Whether the value is corrected for a wide QRS}
        response: {oneOf: [{$ref: "#/components/schemas/AlertResponse"}, {type: "null"}]}
        responses: {type: array, items: {$ref: "#/components/schemas/AlertResponse"}, description: "Every answer to its episode, oldest first"}
        askedAgainAt: {type: [integer, "null"], format: int64, description: "When an earlier answer stopped covering it, because it got 30 ms worse or graver"}
        episode: {type: string, description: "The same for a stay's QT alerts that overlap in time, which are one problem"}
        leading: {type: boolean, description: "Whether it is its episode's gravest open alert"}
        unit: {type: string, description: "Empty for a bed in no unit"}
    AlertResponse:
      type: object
      required: [kind, user, at, until, reason]
      properties:
        kind: {type: string, enum: [acknowledged, snoozed, false_alarm, reopened]}
        user: {type: string}
        at: {type: integer, format: int64}
        until: {type: [integer, "null"], format: int64, description: When a snooze ends}
        reason: {type: string}
    AlertDetail:
      type: object
      required: [alert, limits, evidence]
      properties:
        alert: {$ref: "#/components/schemas/Alert"}
        limits: {oneOf: [{$ref: "#/components/schemas/Limits"}, {type: "null"}]}
        evidence: {oneOf: [{$ref: "#/components/schemas/Evidence"}, {type: "null"}]}
    Trend:
      type: object
      required: [from, to, complete, clockShiftMillis, limits, points, events, summary]
      properties:
        from: {type: integer, format: int64}
        to: {type: integer, format: int64}
        complete: {type: boolean, description: False while history is still being read after a start}
        clockShiftMillis: {type: integer, description: "What is added to the device's clock; 0 when that is believed"}
        limits: {$ref: "#/components/schemas/Limits"}
        points: {type: array, items: {$ref: "#/components/schemas/TrendPoint"}}
        events: {type: array, items: {$ref: "#/components/schemas/TrendEvent"}}
        summary: {type: array, items: {$ref: "#/components/schemas/Spread"}, description: "Over the points, with every QTc by the formula of the limits"}
    TrendPoint:
      type: object
      required: [bed, start, end, arrivedAt, status, CODED_QUANTITIES, wideQrsQtcMillis, baselineQtcMillis, formula, qtcMaxMillis, windows, windowsWithQt, rrMillis, judgedQtcMillis, rhythm, leads, leadsChanged, backfill]
      properties:
        bed: {type: string}
        start: {type: integer, format: int64}
        end: {type: integer, format: int64}
        arrivedAt: {type: integer, format: int64}
        status: {$ref: "#/components/schemas/Status"}
        CODED_QUANTITIES: {}
        wideQrsQtcMillis: {type: [number, "null"], description: For a QRS of 120 ms or more; the QTc limit then applies to this}
        baselineQtcMillis: {type: [number, "null"]}
        formula: {$ref: "#/components/schemas/Formula"}
        qtcMaxMillis: {type: [number, "null"], description: The longest QTc among its windows}
        windows: {type: integer, description: How many windows it is the mean of}
        windowsWithQt: {type: integer}
        rrMillis: {type: [number, "null"]}
        judgedQtcMillis: {type: [number, "null"], description: "The QTc that the limits apply to"}
        rhythm: {type: string, description: "ventricular, block, paced, irregular, ectopy, regular or unknown. A later release may add more"}
        leads: {type: string, description: "Joined by commas"}
        leadsChanged: {type: boolean}
        backfill: {type: boolean, description: "Its signal was sent late, and raised no alert"}
    TrendEvent:
      type: object
      required: [kind, at, until, text, user, alert]
      properties:
        kind: {type: string, enum: [alert, note, parameters, limits, baseline, move, dose, lab, reading, correction, leads, outage]}
        at: {type: integer, format: int64}
        until: {type: [integer, "null"], format: int64, description: When an alert cleared}
        text: {type: string}
        user: {type: string}
        alert: {oneOf: [{$ref: "#/components/schemas/Alert"}, {type: "null"}]}
    Tick:
      type: object
      required: [now, feed, receivers, notices]
      properties:
        now: {type: integer, format: int64}
        feed: {type: string, enum: [live, rebuilding, lost], description: Whether the ward is up to date with Kafka}
        receivers: {type: array, items: {$ref: "#/components/schemas/Receiver"}}
        notices: {type: array, items: {$ref: "#/components/schemas/Notice"}}
    Notice:
      type: object
      required: [id, at, text, bed, unit, stay]
      properties:
        id: {type: string}
        at: {type: integer, format: int64}
        text: {type: string}
        bed: {type: string, description: "Empty when it concerns all beds"}
        unit: {type: string, description: "Empty for a bed in no unit"}
        stay: {type: string, description: "The stay to look at; may be empty"}
    FreeBed:
      type: object
      required: [id, label, unit]
      properties:
        id: {type: string}
        label: {type: string}
        unit: {type: string, description: "Empty for a bed in no unit"}
    Correction:
      type: object
      required: [id, user, at, qtChangeMillis, noTEnd, holds]
      properties:
        id: {type: string}
        user: {type: string}
        at: {type: integer, format: int64}
        qtChangeMillis: {type: [number, "null"], description: "The marked QT less the one that was shown"}
        noTEnd: {type: boolean}
        holds: {type: boolean, description: "False once the beat no longer looks like the marked one"}
    Spread:
      type: object
      required: [field, lowest, mean, highest]
      properties:
        field: {type: string, description: "A field of TrendPoint"}
        lowest: {type: [number, "null"]}
        mean: {type: [number, "null"]}
        highest: {type: [number, "null"]}
    Stay:
      type: object
      required: [id, patient, bed, label, unit, startedAt, endedAt, canReturn]
      properties:
        id: {type: string}
        patient: {oneOf: [{$ref: "#/components/schemas/Patient"}, {type: "null"}]}
        bed: {type: string, description: "The bed that it has, or had last"}
        label: {type: string}
        unit: {type: string, description: "Empty for a bed in no unit"}
        startedAt: {type: integer, format: int64}
        endedAt: {type: [integer, "null"], format: int64}
        canReturn: {type: boolean, description: "Whether its discharge can be undone"}
    StayDetail:
      type: object
      required: [stay, evidence, others]
      properties:
        stay: {$ref: "#/components/schemas/Stay"}
        evidence: {oneOf: [{$ref: "#/components/schemas/Evidence"}, {type: "null"}]}
        others: {type: array, items: {$ref: "#/components/schemas/Stay"}}
    Moment:
      type: object
      required: [at, evidence, limits, runs, beats]
      properties:
        at: {type: integer, format: int64, description: "The window's end"}
        evidence: {$ref: "#/components/schemas/Evidence"}
        limits: {$ref: "#/components/schemas/Limits"}
        runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
        beats: {type: array, items: {$ref: "#/components/schemas/MarkedBeat"}}
    Chart:
      type: object
      required: [formula, entries, doses]
      properties:
        formula: {$ref: "#/components/schemas/Formula"}
        entries: {type: array, items: {$ref: "#/components/schemas/ChartEntry"}}
        doses: {type: array, items: {$ref: "#/components/schemas/DoseReview"}}
    ChartEntry:
      type: object
      required: [id, kind, text, bed, user, at, chartedAt, drug, amount, unit, conductionDefect, heartRateBpm, rrMillis, prMillis, qrsMillis, qtMillis, qtcMillis, formula, corrected, withdrawal]
      properties:
        id: {type: string}
        kind: {type: string, enum: [dose, potassium, magnesium, twelve_lead, signed]}
        text: {type: string, description: "The entry in words"}
        bed: {type: string}
        user: {type: string}
        at: {type: integer, format: int64, description: "When it took place"}
        chartedAt: {type: integer, format: int64}
        drug: {type: string}
        amount: {type: [number, "null"]}
        unit: {type: string, description: "Of the amount"}
        conductionDefect: {type: boolean}
        heartRateBpm: {type: [number, "null"]}
        rrMillis: {type: [number, "null"]}
        prMillis: {type: [number, "null"]}
        qrsMillis: {type: [number, "null"]}
        qtMillis: {type: [number, "null"]}
        qtcMillis: {type: [number, "null"]}
        formula: {oneOf: [{$ref: "#/components/schemas/Formula"}, {type: "null"}]}
        corrected: {type: boolean, description: "Whether the calipers of a signed reading were moved"}
        withdrawal: {oneOf: [{$ref: "#/components/schemas/Withdrawal"}, {type: "null"}]}
    Withdrawal:
      type: object
      required: [user, at, reason]
      properties:
        user: {type: string}
        at: {type: integer, format: int64}
        reason: {type: string}
    DoseReview:
      type: object
      required: [dose, number, dueFrom, dueTo, before, after, changeMillis, changePercent, risePercent, passed, source]
      properties:
        dose: {$ref: "#/components/schemas/ChartEntry"}
        number: {type: integer, description: "Counts the doses of this drug from 1"}
        dueFrom: {type: integer, format: int64, description: "When the reading after it is due"}
        dueTo: {type: integer, format: int64, description: "When that is overdue"}
        before: {oneOf: [{$ref: "#/components/schemas/DoseValue"}, {type: "null"}]}
        after: {oneOf: [{$ref: "#/components/schemas/DoseValue"}, {type: "null"}]}
        changeMillis: {type: [number, "null"], description: "QTc after less QTc before"}
        changePercent: {type: [number, "null"]}
        risePercent: {type: [number, "null"], description: "Of the value that the protocol judges, since before the drug's first dose"}
        passed: {type: array, items: {type: string}, description: "Each limit that is passed, in words"}
        source: {type: string, description: "Of the protocol; empty if the drug has none"}
    DoseValue:
      type: object
      required: [at, origin, user, qtcMillis, qtMillis, heartRateBpm]
      properties:
        at: {type: integer, format: int64}
        origin: {type: string, enum: [monitor, signed, twelve_lead]}
        user: {type: string}
        qtcMillis: {type: number}
        qtMillis: {type: [number, "null"]}
        heartRateBpm: {type: [number, "null"]}
    Protocol:
      type: object
      required: [drug, unit, fromMillis, toMillis, baselineMillis, baselineWithDefectMillis, limitMillis, limitWithDefectMillis, limitIncluded, risePercent, qtBelowBpm, source]
      properties:
        drug: {type: string}
        unit: {type: string}
        fromMillis: {type: integer, description: "How long after a dose its reading is due"}
        toMillis: {type: integer}
        baselineMillis: {type: [number, "null"], description: "The limit before the first dose"}
        baselineWithDefectMillis: {type: [number, "null"]}
        limitMillis: {type: [number, "null"]}
        limitWithDefectMillis: {type: [number, "null"]}
        limitIncluded: {type: boolean, description: "Whether a value at the limit has passed it"}
        risePercent: {type: [number, "null"]}
        qtBelowBpm: {type: number, description: "Under this rate QT itself is judged; 0 for never"}
        source: {type: string}
    Shift:
      type: object
      required: [from, to, rows]
      properties:
        from: {type: integer, format: int64}
        to: {type: integer, format: int64}
        rows: {type: array, items: {$ref: "#/components/schemas/ShiftRow"}}
    ShiftRow:
      type: object
      required: [stay, formula, last, highestQtcMillis, changeMillis, signature, doses, alerts]
      properties:
        stay: {$ref: "#/components/schemas/Stay"}
        formula: {$ref: "#/components/schemas/Formula"}
        last: {oneOf: [{$ref: "#/components/schemas/ShiftQtc"}, {type: "null"}]}
        highestQtcMillis: {type: [number, "null"]}
        changeMillis: {type: [number, "null"], description: "The last QTc less the shift's first"}
        signature: {oneOf: [{$ref: "#/components/schemas/ChartEntry"}, {type: "null"}]}
        doses: {type: array, items: {$ref: "#/components/schemas/DoseReview"}}
        alerts: {type: array, items: {$ref: "#/components/schemas/Alert"}}
    ShiftQtc:
      type: object
      required: [at, qtcMillis, riseMillis]
      properties:
        at: {type: integer, format: int64}
        qtcMillis: {type: number, description: "The mean of five minutes"}
        riseMillis: {type: [number, "null"], description: "Over the baseline"}
    Receiver:
      type: object
      required: [name, healthy, pending, lastError]
      properties:
        name: {type: string}
        healthy: {type: boolean}
        pending: {type: integer, description: Notifications not yet delivered}
        lastError: {type: [string, "null"]}
    Tuning:
      type: object
      required: [scope, scopes, active, values, idle]
      properties:
        scope: {type: string}
        scopes: {type: array, items: {type: string}, description: "`default` and the beds with a set of their own"}
        active: {oneOf: [{$ref: "#/components/schemas/PublishedSet"}, {type: "null"}], description: Null when the scope has no set of its own}
        values: {type: array, items: {$ref: "#/components/schemas/ParameterValue"}}
        idle: {oneOf: [{$ref: "#/components/schemas/Idle"}, {type: "null"}]}
    ParameterValue:
      type: object
      required: [name, value, shipped, unit, meaning]
      properties:
        name: {type: string}
        value: {type: string}
        shipped: {type: string}
        unit: {type: string}
        meaning: {type: string}
    Idle:
      type: object
      required: [at, reason]
      properties:
        at: {type: integer, format: int64}
        reason: {type: string, description: Why the optimizer had nothing to do}
    PublishedSet:
      type: object
      required: [version, parentVersion, at, author, reason, removed, scores]
      properties:
        version: {type: integer}
        parentVersion: {type: integer}
        at: {type: integer, format: int64}
        author: {type: string}
        reason: {type: string}
        removed: {type: boolean}
        scores: {type: object, additionalProperties: {type: [number, "null"]}}
    TuningRun:
      type: object
      required: [id, scope, state, at, parentVersion, reason, data, decidedBy, generations, scores, convergence]
      properties:
        id: {type: string}
        scope: {type: string}
        state: {type: string, enum: [running, awaiting_approval, approved, declined, published, refused, rolled_back]}
        at: {type: integer, format: int64, description: When it was last heard of}
        parentVersion: {type: integer}
        reason: {type: string}
        data: {type: string, description: What it tuned on}
        decidedBy: {type: string}
        generations: {type: integer, description: How many it will take; 0 once it has ended}
        scores: {type: object, additionalProperties: {type: [number, "null"]}}
        convergence: {type: array, items: {$ref: "#/components/schemas/Generation"}}
    Generation:
      type: object
      required: [generation, bestCost]
      properties:
        generation: {type: integer}
        bestCost: {type: [number, "null"]}
