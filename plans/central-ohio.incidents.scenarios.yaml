plan: central-ohio
scenarios:
  - name: An incident polls every ED, and silence stays silence
    start: 2027-01-12T13:00
    steps:
      - open-incident: {name: Bus crash, near: grant, expected: 30}
        as: grant
        refused: true
      - open-incident: {name: Bus crash, scene: [39.96, 82.99]}
        refused: true
        because: Check its latitude
      - open-incident: {name: Bus crash, near: grant, expected: 30}
      - expect:
          due: {grant: {casualty-poll: 2027-01-12T13:05}, oh-obetz: {casualty-poll: 2027-01-12T13:05}}
          room: {facility: grant, immediate: unknown}
          notices: {says: About 30 hurt}
      - can-take: {facility: grant, immediate: 0, delayed: 4, minor: 9}
      - can-take: {facility: riverside, immediate: 2}
        as: grant
        refused: true
      - can-take: {facility: riverside, immediate: 2}
        as: dispatcher
      - at: 2027-01-12T13:05
      - expect:
          due: {grant: {casualty-poll: none}}
          room: [{facility: grant, immediate: 0, minor: 9}, {facility: doctors, minor: unknown}]
          notices: {to: dispatcher, says: No capacity has come from Diley Ridge}

  - name: Immediate casualties fill the trauma centres before any other hospital
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - can-take: {facility: grant, immediate: 1, delayed: 5, minor: 5}
      - can-take: {facility: mount-carmel-west, immediate: 1}
      - can-take: {facility: osu-east, immediate: 5, delayed: 5, minor: 5}
      - can-take: {facility: oh-obetz, immediate: 9, delayed: 9, minor: 9}
      - casualty: {tag: R1, triage: red}
      - casualty: {tag: R2, triage: immediate}
      - casualty: {tag: R3, triage: red}
      - casualty: {tag: child, triage: red, age: 6}
      - casualty: {tag: airway, triage: red, needs: [airway]}
      - casualty: {tag: Y1, triage: yellow}
      - casualty: {tag: B1, triage: black}
      - send-casualty: {tag: R1}
        warned: false
      - send-casualty: {tag: R2}
      - expect:
          casualties:
            - {tag: R1, state: en-route, facility: grant}
            - {tag: R2, facility: mount-carmel-west}
            - {tag: R3, suggested: osu-wexner}
            - {tag: child, suggested: nationwide-childrens}
            - {tag: airway, suggested: grant}
            - {tag: Y1, suggested: osu-east}
            - {tag: B1, suggested: none}
      - send-casualty: {tag: B1, to: grant}
        refused: true
      - send-casualty: {tag: R3, to: oh-obetz}
        warned: true
      - send-casualty: {tag: R3, to: grant}
        warned: true
      - expect: {room: [{facility: grant, immediate: -1}, {facility: oh-obetz, immediate: 9}]}

  - name: While every ED is silent, the nearest does not get everyone
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - casualty: {tag: R1, triage: red}
      - casualty: {tag: R2, triage: red}
      - casualty: {tag: R3, triage: red}
      - send-casualty: {tag: R1}
        warned: true
      - send-casualty: {tag: R2, to: grant}
      - expect: {casualties: [{tag: R1, facility: grant}, {tag: R3, suggested: mount-carmel-west}]}

  - name: Walk-ins use capacity, and a new answer allows for those already there
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - casualty: {triage: green, walks-into: grant}
      - can-take: {facility: grant, immediate: 1, minor: 2}
      - casualty: {tag: G1, triage: green}
      - send-casualty: {tag: G1, to: grant, unit: Medic 5}
      - casualty: {tag: W1, triage: green, walks-into: grant}
        warned: false
      - expect: {room: {facility: grant, minor: 0}, notices: any}
      - casualty: {tag: W2, triage: green, walks-into: grant}
        warned: true
      - expect: {notices: {to: ems, says: 1 over its capacity for minor}}
      - triage: {tag: W2, triage: red}
        as: grant
      - expect: {room: {facility: grant, immediate: 0, minor: 0}}
      - can-take: {facility: grant, immediate: 1, minor: 3}
      - expect: {room: {facility: grant, immediate: 1, minor: 2}}
      - casualty-arrives: {tag: G1}
        as: grant
      - expect:
          room: {facility: grant, minor: 2}
          casualties: [{tag: G1, state: arrived, walk-in: false}, {tag: W1, walk-in: true}]

  - name: One tag is one person, wherever they turn up
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - can-take: {facility: grant, delayed: 2}
      - can-take: {facility: doctors, delayed: 2}
      - casualty: {tag: Y1, triage: yellow}
      - casualty: {tag: y1, triage: yellow}
        warned: true
      - casualty: {tag: Y1, triage: red}
        refused: true
        because: already in use
      - send-casualty: {tag: Y1, to: grant}
      - expect: {notices: any}
      - casualty: {tag: Y1, triage: yellow, walks-into: doctors}
      - expect:
          casualties: {tag: Y1, state: arrived, facility: doctors}
          room: [{facility: grant, delayed: 2}, {facility: doctors, delayed: 1}]
          notices: {says: was not sent there}
      - casualty: {tag: Y1, triage: yellow, walks-into: riverside}
        refused: true
      - casualty-is: {tag: Y1, state: entered-in-error}
        as: doctors
        refused: true
      - casualty-is: {tag: Y1, state: at-scene}
      - expect: {room: {facility: doctors, delayed: 2}, casualties: {tag: Y1, facility: none}}

  - name: Two incidents draw on the same beds, and a drill on none
    start: 2027-01-12T13:00
    steps:
      - open-incident: {id: north, near: riverside}
      - open-incident: {id: south, near: oh-obetz}
      - open-incident: {id: exercise, near: doctors, drill: true}
      - expect: {notices: [{says: north}, {says: south}, {says: "DRILL: "}]}
      - can-take: {incident: north, facility: grant, immediate: 2}
      - can-take: {incident: south, facility: grant, immediate: 2}
      - can-take: {incident: exercise, facility: grant, immediate: 2}
      - casualty: {incident: south, tag: R1, triage: red}
      - casualty: {incident: exercise, tag: R1, triage: red}
      - send-casualty: {incident: south, tag: R1, to: grant}
      - send-casualty: {incident: exercise, tag: R1, to: grant}
      - close-incident: south
        refused: true
        because: "on their way: R1"
      - casualty-arrives: {incident: south, tag: R1}
      - close-incident: south
      - expect:
          room: [{incident: north, facility: grant, immediate: 1}, {incident: exercise, facility: grant, immediate: 1}]
      - close-incident: exercise
      - casualty: {incident: south, triage: green, walks-into: grant}
        refused: true

  - name: The commander hears when a casualty's ED closes
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - casualty: {tag: R1, triage: red}
      - send-casualty: {tag: R1, to: grant, unit: Medic 5}
      - expect: {notices: [{says: Mass-casualty}, {to: grant, says: "R1, immediate (red), is on the way"}]}
      - declare: {facility: grant, status: closed}
      - expect:
          casualties: {tag: R1, facility: grant, suggested: mount-carmel-west}
          notices: [{says: Closed}, {says: closed its ED}, {to: ems, says: in Medic 5. Redirect to Mount Carmel West}]
      - send-casualty: {tag: R1, to: grant}
        refused: true
      - send-casualty: {tag: R1}
      - expect: {casualties: {tag: R1, facility: mount-carmel-west}}

  - name: A casualty who rides in a crew's run goes where it goes
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - open-incident: {id: exercise, near: grant, drill: true}
      - casualty: {tag: R1, triage: red}
      - casualty: {incident: exercise, tag: R1, triage: red}
      - assign: {near: grant, acuity: critical, needs: [major-trauma]}
      - send-casualty: {incident: exercise, tag: R1, to: riverside, run: last}
        refused: true
      - send-casualty: {tag: R1, to: riverside, run: last}
      - expect: {assignment: {destination: riverside, basis: incident-command}}
      - declare: {facility: riverside, status: closed}
      - expect: {assignment: {destination: grant}, casualties: {tag: R1, facility: grant, state: en-route}}
      - arrive: {run: last}
      - expect: {casualties: {tag: R1, state: arrived}}

  - name: A forgotten incident ends, and says who is unaccounted for
    start: 2027-01-12T13:00
    steps:
      - open-incident: {near: grant}
      - casualty: {tag: G1, triage: green}
      - casualty: {tag: G2, triage: green}
      - casualty-is: {tag: G2, state: released}
      - at: 2027-01-14T12:59
      - expect: {casualties: {tag: G1, state: at-scene}}
      - at: 2027-01-14T13:00
      - expect:
          casualties: [{tag: G1, state: unaccounted}, {tag: G2, state: released}]
          due: {grant: {casualty-poll: none}}
