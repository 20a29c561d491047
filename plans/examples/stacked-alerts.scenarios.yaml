plan: stacked-alerts.yaml
scenarios:
  - name: Each alert ends by itself, and the strictest advice holds
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: stacked-one, status: red}
      - expect: {effective: {stacked-one: limited}, advice: [{facility: stacked-one, needs: [monitored-bed], is: divert}, {facility: stacked-one, is: accept}]}
      - declare: {facility: stacked-one, status: yellow}
      - declare: {facility: stacked-one, status: re-route}
      - expect: {statuses: {stacked-one: [red, yellow, re-route]}, advice: {facility: stacked-one, age: 5, is: divert}}
      - at: 2027-01-12T10:00
      - declare: {facility: stacked-one, status: open, ends: yellow}
      - expect: {statuses: {stacked-one: [red]}, declared: {stacked-one: red}}
  - name: A child does not pass a yellow ED without a consultation
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: stacked-one, status: yellow}
      - assign: {near: stacked-one, age: 5}
      - expect: {assignment: {destination: stacked-one, state: held}, approvals: [medical-control]}
      - reject: {by: medical-control}
      - expect: {assignment: {destination: stacked-two, state: assigned}}
  - name: A level follows the ambulances that wait
    start: 2027-01-12T09:00
    steps:
      - assign: {near: stacked-one, id: first}
      - arrive: {run: first}
      - arrive: {facility: stacked-one}
      - at: 2027-01-12T09:29
      - expect: {statuses: {stacked-one: []}}
      - at: 2027-01-12T09:30
      - expect: {declared: {stacked-one: backed-up}}
      - transfer-care: first
      - expect: {statuses: {stacked-one: []}}
