plan: time-budget.yaml
scenarios:
  - name: Stretches add up, and the budget returns as they leave the window
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: budget-north, status: diversion}
      - at: 2027-01-12T09:40
      - declare: {facility: budget-north, status: open}
      - at: 2027-01-12T12:00
      - declare: {facility: budget-north, status: diversion}
      - at: 2027-01-12T12:19
      - expect: {declared: {budget-north: diversion}}
      - at: 2027-01-12T12:20
      - expect: {declared: {budget-north: open}}
      - at: 2027-01-12T16:59
      - {declare: {facility: budget-north, status: diversion}, refused: true, because: "next allowed at 17:00"}
      - at: 2027-01-12T17:00
      - declare: {facility: budget-north, status: diversion}
      - at: 2027-01-12T17:39
      - expect: {declared: {budget-north: diversion}}
      - at: 2027-01-12T17:40
      - expect: {declared: {budget-north: open}}
  - name: A guard may warn instead of refusing
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: budget-north, status: busy}, warned: true}
      - at: 2027-01-12T12:00
      - expect: {declared: {budget-north: busy}}
      - declare: {facility: budget-north, status: open}
      - {declare: {facility: budget-north, status: busy, reason: Boarding}, warned: true}
      - {declare: {facility: budget-south, status: busy, reason: Boarding}, warned: false}
  - name: A status may need an approval
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: budget-north, status: closed}, refused: true, because: duty-officer}
      - {declare: {facility: budget-north, status: closed}, approved-by: [duty-officer]}
      - expect: {effective: {budget-north: closed}}
