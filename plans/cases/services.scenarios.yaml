plan: services.plan.yml
scenarios:
  - name: A request whose service is implied does not outlive a newer declaration
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: sa, status: stemi-divert}, pending: true}
      - expect: {approvals: [agency]}
      - declare: {facility: sa, status: open, service: stemi}
      - expect: {approvals: []}
  - name: A roll call logs a service's diversion
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: sa, status: stemi-divert}, approved-by: [agency]}
      - at: 2027-01-12T10:00
      - answer: {duty: roll-call, facility: [sa, sb]}
      - expect: {roll-call: {statuses: {sa: stemi-divert, sb: open}}, notices: {says: "A: STEMI diversion"}}
  - name: A plan's own role declares and ends its status, and no other
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: sa, status: stemi-divert}, as: agency, refused: true}
      - {declare: {facility: sa, status: shut, id: order}, as: agency}
      - {cancel-outage: {facility: sa, id: order}, refused: true}
      - {declare: {facility: sa, status: open}, as: dispatcher, refused: true}
      - {declare: {facility: sa, status: open}, as: agency}
      - expect: {effective: {sa: open}}
  - name: A plan may settle for fewer and older counts
    start: 2027-01-12T09:00
    steps:
      - report: {facility: sa, figures: {icu-available: 2}}
      - at: 2027-01-13T08:59
      - expect: {modes: {icu-short: active}}
      - at: 2027-01-13T09:00
      - expect: {modes: {}}
