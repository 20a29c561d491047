plan: rest-gap.yaml
scenarios:
  - name: Repeating a diversion does not stretch it, and an hour open must follow
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: gap-east, status: diversion}
      - at: 2027-01-12T11:59
      - declare: {facility: gap-east, status: diversion}
      - at: 2027-01-12T12:00
      - expect: {declared: {gap-east: open}}
      - at: 2027-01-12T12:59
      - {declare: {facility: gap-east, status: diversion}, refused: true, because: "next allowed at 13:00"}
      - at: 2027-01-12T13:00
      - declare: {facility: gap-east, status: diversion}
  - name: When no ED accepts, the nearest that is not closed is offered
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: gap-east, status: diversion}
      - declare: {facility: gap-west, status: diversion}
      - assign: {near: gap-west}
      - expect: {assignment: {destination: gap-west, state: assigned, basis: last-resort}}
