plan: service-lines.yaml
scenarios:
  - name: Each service diverts its own patients, and expires by its own timer
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: lines-city, status: stemi-diversion, service: stemi}
      - declare: {facility: lines-city, status: stroke-diversion}
      - {declare: {facility: lines-city, status: stemi-diversion, service: stroke}, refused: true}
      - expect:
          declared: {lines-city: open}
          effective: {lines-city: limited}
          advice: [{facility: lines-city, needs: [stemi], is: divert}, {facility: lines-city, is: accept}]
      - at: 2027-01-12T12:00
      - expect: {services: {lines-city: {stroke: stroke-diversion}}, advice: {facility: lines-city, needs: [stemi], is: accept}}
      - assign: {near: lines-city, needs: [stroke]}
      - expect: {assignment: {destination: lines-valley}}
      - declare: {facility: lines-city, status: open, service: stroke}
      - expect: {services: {lines-city: {}}, effective: {lines-city: open}}
  - name: A hospital that has never declared is only assumed to be open
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: lines-city, status: open}
      - expect: {assumed: {lines-city: false, lines-valley: true}}
