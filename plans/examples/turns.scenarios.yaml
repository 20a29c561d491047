plan: turns.yaml
scenarios:
  - name: Over 80% opens every ED, and pairs take turns of four hours
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: turns-one, status: divert}
      - declare: {facility: turns-two, status: divert}
      - declare: {facility: turns-three, status: divert}
      - declare: {facility: turns-four, status: divert}
      - expect: {modes: {}}
      - declare: {facility: turns-five, status: divert}
      - assign: {near: turns-five}
      - expect: {modes: {all-open: active}, assignment: {destination: turns-two}}
      - at: 2027-01-12T13:00
      - assign: {near: turns-five}
      - expect: {assignment: {destination: turns-four}}
  - name: Two hospitals alternate in a fixed order, and wishes for the others still count
    start: 2027-01-12T09:00
    steps:
      - start-mode: alternate
      - assign: {near: turns-one}
      - expect: {assignment: {destination: turns-two}}
      - assign: {near: turns-one, count: 4}
      - expect: {assignment: {destination: turns-two}, counts: {turns-one: 2, turns-two: 3}}
      - assign: {near: turns-four, prefers: turns-five}
      - expect: {assignment: {destination: turns-five}}
  - name: If the two closest divert the closest is used, and a choice adds ten minutes at most
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: turns-one, status: divert}
      - assign: {near: turns-one}
      - expect: {assignment: {destination: turns-two}}
      - declare: {facility: turns-two, status: divert}
      - assign: {near: turns-one}
      - expect: {assignment: {destination: turns-one}}
      - assign: {near: turns-five, prefers: turns-three}
      - expect: {assignment: {destination: turns-five}}
