plan: zone-rotation.yaml
scenarios:
  - name: The zone rotates while all of it diverts, and other patients are left alone
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: zone-hill, status: divert}
      - expect: {modes: {}}
      - declare: {facility: zone-river, status: divert}
      - assign: {near: zone-hill, count: 6}
      - expect: {modes: {zone-management: active}, counts: {zone-hill: 4, zone-river: 2}}
      - assign: {near: zone-east}
      - expect: {assignment: {destination: zone-east, basis: nearest}}
      - declare: {facility: zone-river, status: open}
      - expect: {modes: {}, effective: {zone-hill: diverting}}
