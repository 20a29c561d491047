plan: bands.plan.yml
scenarios:
  - name: After a closure the level is that of the latest report
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: na, status: closed, end: 2027-01-12T09:10}
      - report: {facility: na, figures: {ed-waiting: 50}}
      - at: 2027-01-12T09:10
      - expect: {declared: {na: crowded}}
  - name: A hospital that has not reported does not count as having no beds
    start: 2027-01-12T09:00
    steps:
      - report: {facility: na, figures: {icu-available: 2}}
      - expect: {modes: {}}
  - name: A sum holds only while every count is fresh
    start: 2027-01-12T09:00
    steps:
      - report: {facility: na, figures: {icu-available: 2}}
      - at: 2027-01-12T10:00
      - report: {facility: nb, figures: {icu-available: 1}}
      - expect: {modes: {icu-short: active}}
      - at: 2027-01-12T13:00
      - expect: {modes: {}}
      - at: 2027-03-12T13:00
      - report: {facility: nb, figures: {icu-available: 1}}
      - expect: {modes: {}}
  - name: Reopening by hand leaves the level too
    start: 2027-01-12T09:00
    steps:
      - report: {facility: na, figures: {ed-waiting: 50}}
      - declare: {facility: na, status: closed}
      - declare: {facility: na, status: calm}
      - expect: {declared: {na: crowded}}
