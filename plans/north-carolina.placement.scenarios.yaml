# The search for a bed, where a coordinator makes the offers and the plan has transport.
plan: north-carolina
scenarios:
  - name: Transport follows an acceptance, and its completion is the arrival
    start: 2027-09-12T09:00
    steps:
      - unit: {id: cct, kind: specialty, dedicated: true}
      - request-bed: {id: a, from: nc-coast, bed: critical-care-available, level: critical-care}
      - expect: {beds: {a: {state: searching, candidates: [nc-inland, nc-mountain]}}, notices: {to: coordinator, says: make an offer}}
      - {offer-bed: {request: a, to: nc-inland}, as: nc-coast, refused: true}
      - offer-bed: {request: a}
      - accept-bed: {request: a, facility: nc-inland}
      - expect: {missions: {a: {unit: cct, to: nc-inland}}}
      - dispatch: a
      - complete: {mission: a}
      - expect: {beds: {a: {state: arrived}}}
  - name: A receiver that closes sends the request back, and stands the unit down
    start: 2027-09-12T09:00
    steps:
      - unit: {id: cct, kind: specialty, dedicated: true}
      - request-bed: {id: a, from: nc-coast, bed: critical-care-available}
      - {accept-bed: {request: a, facility: nc-inland}, as: coordinator}
      - declare: {facility: nc-inland, status: closed}
      - expect: {beds: {a: {state: searching}}, missions: {a: {state: cancelled}}, units: {cct: available}}
      - {accept-bed: {request: a, facility: nc-mountain}, as: coordinator}
      - expect: {missions: {a-2: {unit: cct, to: nc-mountain}}}
  - name: A patient who is on the road when the bed is lost is driven on to the next
    start: 2027-09-12T09:00
    steps:
      - unit: {id: cct, kind: specialty, dedicated: true}
      - request-bed: {id: a, from: nc-coast, bed: critical-care-available}
      - {accept-bed: {request: a, facility: nc-inland}, as: coordinator}
      - dispatch: a
      - progress: {mission: a, is: transporting}
      - decline-bed: {request: a, facility: nc-inland}
      - {cancel-bed: a, as: nc-coast, refused: true}
      - offer-bed: {request: a, to: nc-mountain, minutes: 5}
      - accept-bed: {request: a, facility: nc-mountain}
      - expect: {missions: {a: {state: assigned, to: nc-mountain}}}
      - redirect: {mission: a, to: nc-field-hospital}
      - expect: {beds: {a: {hospital: nc-field-hospital, offers: {nc-inland: declined, nc-mountain: withdrawn}}}}
  - name: A coordinator gives a search up
    start: 2027-09-12T09:00
    steps:
      - request-bed: {id: a, from: nc-coast, bed: critical-care-available}
      - {decline-bed: {request: a, facility: nc-inland}, as: coordinator}
      - expect: {beds: {a: {candidates: [nc-mountain, nc-inland]}}}
      - {unfilled: a, as: nc-coast, refused: true}
      - unfilled: a
      - expect: {beds: {a: {state: unfilled}}}
  - name: An evacuation gives the scarce bed to the patient who needs it, and fills a bus
    start: 2027-09-12T09:00
    steps:
      - unit: {id: cct, kind: specialty, dedicated: true}
      - unit: {id: bus, kind: bus, dedicated: true}
      - report: {facility: nc-inland, figures: {icu-available: 1, med-surg-available: 3}}
      - report: {facility: nc-mountain, figures: {icu-available: 1, med-surg-available: 0}}
      - {evacuate: {id: twice, from: nc-coast, patients: [{tag: A, bed: icu-available}, {tag: A, bed: icu-available}]}, refused: true, because: twice}
      - evacuate:
          id: e
          from: nc-coast
          patients:
            - {tag: A, bed: icu-available, level: critical-care}
            - {tag: B, bed: icu-available, level: critical-care, needs: [burn]}
            - {tag: C, bed: med-surg-available}
            - {tag: D, bed: med-surg-available}
            - {tag: E, bed: med-surg-available}
            - {tag: F, bed: med-surg-available}
      - expect: {beds: {e-p1: {offers: {nc-mountain: open}}, e-p2: {offers: {nc-inland: open}}, e-p6: {state: searching}}}
      - accept-bed: {request: e-p3, facility: nc-inland}
      - accept-bed: {request: e-p4, facility: nc-inland}
      - accept-bed: {request: e-p2, facility: nc-inland}
      - expect: {missions: {e-p3: {unit: bus}, e-p4: {unit: bus}, e-p2: {unit: cct}}}
