plan: extensions.yaml
scenarios:
  - name: A bypass is prolonged once, with approval, and then the ED must open
    start: 2027-01-12T09:00
    steps:
      - declare: &bypass {facility: extensions-one, status: bypass}
      - at: 2027-01-12T09:50
      - {declare: *bypass, refused: true, because: coordinator}
      - {declare: *bypass, approved-by: [coordinator]}
      - at: 2027-01-12T10:40
      - {declare: *bypass, approved-by: [coordinator], refused: true, because: 1 time}
      - at: 2027-01-12T10:50
      - expect: {declared: {extensions-one: open}}
      - {declare: *bypass, refused: true, because: gap}
  - name: An extension that is not approved in time lapses with the bypass
    start: 2027-01-12T09:00
    steps:
      - declare: *bypass
      - at: 2027-01-12T09:55
      - {declare: *bypass, pending: true}
      - at: 2027-01-12T10:00
      - expect: {declared: {extensions-one: open}, approvals: []}
  - name: A second hospital is refused, and one that is forced open cannot undo that
    start: 2027-01-12T09:00
    steps:
      - declare: *bypass
      - {declare: {facility: extensions-two, status: bypass}, refused: true, because: At most 1}
      - {declare: {facility: extensions-one, status: forced-open}, as: dispatcher}
      - expect: {statuses: {extensions-one: [forced-open]}, effective: {extensions-one: open}}
      - {declare: *bypass, refused: true, because: Forced open}
      - {declare: {facility: extensions-one, status: open}, refused: true}
      - at: 2027-01-12T11:00
      - declare: *bypass
