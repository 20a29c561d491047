plan: transfer-centre.yaml
scenarios:
  - name: Offers go out in rounds, and a search that nobody answers ends unfilled
    start: 2027-01-12T09:00
    steps:
      - request-bed: {id: a, from: rural, bed: icu-available}
      - expect: {beds: {a: {state: offered, offers: {near: open, middle: open}}}, notices: []}
      - decline-bed: {request: a, facility: near}
      - at: 2027-01-12T09:10
      - expect: {beds: {a: {offers: {near: declined, middle: lapsed, far: open}}}}
      - {accept-bed: {request: a, facility: middle, clinician: On call}, refused: true, because: coordinator}
      - at: 2027-01-12T09:20
      - expect: {beds: {a: {state: searching}}, notices: {to: coordinator, says: No offer is open}}
      - at: 2027-01-12T11:00
      - expect: {beds: {a: {state: unfilled}}, notices: {to: coordinator, says: No bed was found}}
  - name: The first acceptance wins, and those who lost are asked again if it is taken back
    start: 2027-01-12T09:00
    steps:
      - request-bed: {id: a, from: rural, bed: icu-available}
      - {accept-bed: {request: a, facility: middle}, refused: true, because: clinician}
      - {accept-bed: {request: a, facility: middle, clinician: On call}, as: near, refused: true}
      - accept-bed: {request: a, facility: middle}
      - {accept-bed: {request: a, facility: near, clinician: On call}, refused: true, because: first}
      - expect: {beds: {a: {state: placed, hospital: middle, offers: {near: withdrawn, middle: accepted}}}}
      - decline-bed: {request: a, facility: middle}
      - expect: {beds: {a: {hospital: none, offers: {near: open, middle: declined, far: open}}}, notices: {to: coordinator, says: taken back}}
  - name: A free bed ranks above no count, and no count above a full hospital
    start: 2027-01-12T09:00
    steps:
      - report: {facility: near, figures: {icu-available: 0}}
      - report: {facility: far, figures: {icu-available: 2}}
      - report: {facility: clinic, figures: {icu-available: 9}}
      - request-bed: {id: a, from: rural, bed: icu-available}
      - expect: {beds: {a: {candidates: [far, middle, near], free: {far: 2, middle: unknown, near: 0}, offers: {far: open, middle: open}}}}
      - at: 2027-01-12T13:01
      - request-bed: {id: b, from: rural, bed: icu-available, prefers: far}
      - expect: {beds: {b: {candidates: [far, near, middle], free: {far: unknown}}}}
  - name: Only hospitals that can treat the patient are candidates
    start: 2027-01-12T09:00
    steps:
      - {request-bed: {id: stemi, from: rural, bed: icu-available, needs: [stemi], prefers: near}, warned: true}
      - request-bed: {id: child, from: rural, bed: med-surg-available, age: 6}
      - request-bed: {id: ed, from: rural, bed: ed-available}
      - expect: {beds: {stemi: {candidates: [middle, far]}, child: {candidates: [far]}, ed: {candidates: [clinic, near, middle, far]}}}
      - declare: {facility: middle, status: closed}
      - expect: {beds: {stemi: {candidates: [far], offers: {middle: withdrawn, far: open}}}}
  - name: An accepted bed is held until a report after the arrival, and a recent placement costs rank
    start: 2027-01-12T09:00
    steps:
      - report: {facility: near, figures: {icu-available: 5}}
      - report: {facility: middle, figures: {icu-available: 5}}
      - request-bed: {id: a, from: rural, bed: icu-available}
      - request-bed: {id: b, from: rural, bed: icu-available}
      - expect: {beds: {b: {candidates: [near, middle, far]}}}
      - accept-bed: {request: a, facility: near}
      - expect: {beds: {b: {candidates: [middle, near, far], free: {near: 4}}}}
      - at: 2027-01-12T09:02
      - report: {facility: near, figures: {icu-available: 5}}
      - at: 2027-01-12T09:04
      - {reach-bed: a, as: near}
      - expect: {beds: {a: {state: arrived}, b: {free: {near: 4}}}}
      - at: 2027-01-12T09:06
      - report: {facility: near, figures: {icu-available: 3}}
      - expect: {beds: {b: {free: {near: 3}}}}
  - name: A cancellation frees the bed
    start: 2027-01-12T09:00
    steps:
      - report: {facility: near, figures: {icu-available: 1}}
      - request-bed: {id: a, from: rural, bed: icu-available, tag: T1}
      - {request-bed: {id: again, from: rural, bed: icu-available, tag: T1}, refused: true, because: already open}
      - accept-bed: {request: a, facility: near}
      - request-bed: {id: b, from: rural, bed: icu-available}
      - expect: {beds: {b: {free: {near: 0}}}}
      - {cancel-bed: a, as: near, refused: true}
      - {cancel-bed: a, as: rural}
      - expect: {beds: {a: {state: cancelled, offers: {near: withdrawn, middle: withdrawn}}, b: {free: {near: 1}}}}
  - name: An ambulance's transfer that loses its receiver is placed anew
    start: 2027-01-12T09:00
    steps:
      - assign: {id: run, near: rural, transfer: true, prefers: middle, needs: [stemi]}
      - depart: run
      - declare: {facility: middle, status: closed}
      - expect: {assignment: {destination: none}, beds: {run: {offers: {far: open}}}}
      - accept-bed: {request: run, facility: far}
      - expect: {assignment: {destination: far, state: assigned}}
      - decline-bed: {request: run, facility: far}
      - expect: {assignment: {destination: none}, beds: {run: {state: searching}}}
      - {accept-bed: {request: run, facility: far}, as: coordinator}
      - arrive: {run: run}
      - expect: {beds: {run: {state: arrived, hospital: far}}}
  - name: The search for a transfer's bed ends when dispatch places it
    start: 2027-01-12T09:00
    steps:
      - assign: {id: run, near: rural, transfer: true}
      - override: {destination: far}
      - expect: {beds: {run: {state: cancelled, offers: {clinic: withdrawn, near: withdrawn}}}}
