# A number in a scenario's name is that of the rule on docs/plans/los-angeles.md.
plan: los-angeles
scenarios:
  - name: 1. Every request names who authorized it
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: la-east, status: ct-diversion, reason: equipment-down}, refused: true, because: authorized-by}
      - {declare: {facility: la-east, status: internal-disaster, reason: fire}, refused: true, because: authorized-by}
  - name: 2. ALS saturation needs full bays and sick patients, and lapses after two hours
    start: 2027-01-12T09:00
    steps:
      - {declare: &als {facility: la-downtown, status: als-saturation, authorized-by: CEO}, refused: true, because: no fresh count}
      - report: {facility: la-downtown, figures: {ed-available: 0, ed-high-acuity: 11, 112508-7: 40}}
      - {declare: *als, refused: true, because: It is 27}
      - report: {facility: la-downtown, figures: {ed-high-acuity: 12}}
      - declare: *als
      - expect:
          effective: {la-downtown: limited}
          advice: [{facility: la-downtown, needs: [als], is: divert}, {facility: la-downtown, needs: [shock], is: divert}, {facility: la-downtown, is: accept}]
      - at: 2027-01-12T11:00
      - expect: {statuses: {la-downtown: []}}
      - at: 2027-01-12T13:00
      - {declare: *als, refused: true, because: no fresh count}
  - name: 3. BLS saturation needs the agency and three ambulances waiting an hour, and lasts four hours at most
    start: 2027-01-12T09:00
    steps:
      - arrive: {facility: la-downtown, count: 3}
      - at: 2027-01-12T09:59
      - {declare: &bls {facility: la-downtown, status: bls-saturation, authorized-by: CEO}, approved-by: [ems-agency], refused: true}
      - at: 2027-01-12T10:00
      - {declare: *bls, pending: true}
      - expect: {statuses: {la-downtown: []}, approvals: [ems-agency]}
      - approve: {by: ems-agency, facility: la-downtown}
      - report: {facility: la-downtown, figures: {ed-available: 0, ed-high-acuity: 20, 112508-7: 40}}
      - declare: *als
      - expect: {statuses: {la-downtown: [als-saturation, bls-saturation]}, advice: [{facility: la-downtown, is: divert}, {facility: la-downtown, needs: [als], is: divert}]}
      - at: 2027-01-12T13:00
      - declare: *bls
      - expect: {statuses: {la-downtown: [bls-saturation]}}
      - at: 2027-01-12T14:00
      - expect: {statuses: {la-downtown: []}}
  - name: 4. Saturation turns away no airway, STEMI, stroke or trauma, and diverts only within 15 minutes
    start: 2027-01-12T09:00
    steps:
      - report: {facility: la-harbor, figures: &full {ed-available: 0, ed-high-acuity: 20, 112508-7: 40}}
      - declare: {<<: *als, facility: la-harbor}
      - expect:
          advice:
            - {facility: la-harbor, needs: [airway], is: accept}
            - {facility: la-harbor, needs: [stemi], is: accept}
            - {facility: la-harbor, needs: [stroke], is: accept}
            - {facility: la-harbor, needs: [major-trauma], is: accept}
      - assign: {near: la-harbor, needs: [als], road-minutes: {la-downtown: 15}}
      - expect: {assignment: {destination: la-downtown}}
      - assign: {near: la-harbor, needs: [als], road-minutes: {la-downtown: 16}}
      - expect: {assignment: {destination: la-harbor, basis: last-resort}}
  - name: 5. A provider with three ambulances waiting half an hour diverts an ED, which cannot undo it
    start: 2027-01-12T09:00
    steps:
      - {declare: &provider {facility: la-east, status: provider-saturation, authorized-by: Battalion chief}, as: ems, refused: true}
      - {report: {facility: la-east, figures: {ambulances-waiting: 3, longest-wait: 35}}, as: dispatcher}
      - {declare: *provider, refused: true, because: Only ems}
      - {declare: *provider, as: ems}
      - {declare: {facility: la-east, status: open}, refused: true, because: Only ems}
      - declare: {facility: la-east, status: internal-disaster, reason: flood, authorized-by: CEO}
      - {declare: {facility: la-east, status: open}, warned: true}
      - expect: {statuses: {la-east: [provider-saturation]}}
      - at: 2027-01-12T11:00
      - expect: {effective: {la-east: open}}
  - name: 6. Each service diverts alone, only where it is offered, and ends by its own timer
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: la-downtown, status: stemi-diversion, reason: rooms-in-use, authorized-by: CEO}, refused: true}
      - {declare: {facility: la-central, status: stemi-diversion, authorized-by: CEO}, refused: true, because: requires reason}
      - declare: {facility: la-central, status: stemi-diversion, reason: rooms-in-use, authorized-by: CEO}
      - declare: {facility: la-central, status: comprehensive-stroke-diversion, reason: team-committed, authorized-by: CEO}
      - declare: {facility: la-downtown, status: stroke-diversion, reason: no-imaging, authorized-by: CEO}
      - assign: {near: la-central, needs: [stemi]}
      - expect: {assignment: {destination: la-east}}
      - assign: {near: la-central, needs: [severe-stroke]}
      - expect: {assignment: {destination: la-west}}
      - assign: {near: la-downtown, needs: [stroke]}
      - expect: {assignment: {destination: la-central}}
      - at: 2027-01-12T11:00
      - expect: {statuses: {la-central: [stemi-diversion], la-downtown: []}}
      - at: 2027-01-12T12:00
      - expect: {statuses: {la-central: []}}
  - name: 6. CT, pediatric and ECPR diversion each turn away their own patients
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: la-east, status: ct-diversion, reason: equipment-down, authorized-by: CEO}
      - declare: {facility: la-children, status: pediatric-diversion, reason: rooms-in-use, authorized-by: CEO}
      - expect: {advice: [{facility: la-east, needs: [stroke], is: divert}, {facility: la-children, age: 5, is: divert}, {facility: la-children, age: 5, needs: [airway], is: accept}]}
      - assign: {near: la-downtown, needs: [ecpr]}
      - expect: {assignment: {destination: la-central}}
      - declare: {facility: la-central, status: ecpr-diversion, reason: team-committed, authorized-by: CEO}
      - assign: {near: la-east, needs: [ecpr]}
      - expect: {assignment: {destination: la-east}}
  - name: 6. Another reason for trauma diversion needs the agency's waiver
    start: 2027-01-12T09:00
    steps:
      - {declare: &short {facility: la-west, status: trauma-diversion, reason: No blood, authorized-by: CEO}, refused: true, because: ems-agency}
      - {declare: *short, approved-by: [ems-agency]}
      - declare: {facility: la-central, status: trauma-diversion, reason: team-committed, authorized-by: CEO}
      - expect: {statuses: {la-west: [trauma-diversion], la-central: [trauma-diversion]}}
  - name: 7. An internal disaster closes the ED, another cause needs approval, and a planned one is notified ahead
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: la-east, status: internal-disaster, reason: Strike, authorized-by: CEO}, refused: true, because: ems-agency}
      - declare: {facility: la-west, status: internal-disaster, reason: power, authorized-by: CEO, start: 2027-01-13T02:00, end: 2027-01-13T03:00}
      - expect: {notices: {to: ems-agency, says: "02:00 on 13 Jan"}}
      - declare: {facility: la-east, status: internal-disaster, reason: fire, authorized-by: CEO}
      - expect: {advice: {facility: la-east, needs: [cardiac-arrest], is: divert}}
  - name: 8. STEMI, stroke and trauma go to a centre within 30 minutes
    start: 2027-01-12T09:00
    steps:
      - assign: {near: la-downtown, needs: [major-trauma], road-minutes: {la-central: 30, la-west: 40, la-harbor: 40}}
      - expect: {assignment: {destination: la-central}}
      - assign: {near: la-downtown, needs: [major-trauma], road-minutes: {la-central: 31, la-west: 40, la-harbor: 40}}
      - expect: {assignment: {destination: la-downtown}}
  - name: 9. A long disaster, or a cath lab that will be down for long, calls for a report
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: la-east, status: internal-disaster, reason: water, authorized-by: CEO}
      - declare: {facility: la-west, status: cath-lab-failure, authorized-by: CEO, end: 2027-01-14T09:00}
      - at: 2027-01-12T12:59
      - expect: {due: {la-east: {situation-report: none}, la-west: {situation-report: 2027-01-12T10:00}}}
      - at: 2027-01-12T13:00
      - expect: {due: {la-east: {situation-report: 2027-03-13T13:00}}}
      - answer: {duty: situation-report, facility: la-east, answers: {reason: A main burst}}
      - declare: {facility: la-east, status: internal-disaster, reason: water, authorized-by: CEO}
      - expect: {due: {la-east: {situation-report: none}}}
