plan: census-bands.yaml
scenarios:
  - name: A hospital's level follows its census, but never replaces a closure
    start: 2027-01-12T09:00
    steps:
      - report: {facility: bands-bay, figures: {112508-7: 29, ed-total: 40}}
      - expect: {declared: {bands-bay: level-1}}
      - report: {facility: bands-bay, figures: {112508-7: 30}}
      - expect: {declared: {bands-bay: level-2}, effective: {bands-bay: advisory}}
      - report: {facility: bands-bay, figures: {112508-7: 52}}
      - expect: {declared: {bands-bay: level-3}}
      - declare: {facility: bands-bay, status: closed}
      - report: {facility: bands-bay, figures: {112508-7: 0}}
      - expect: {effective: {bands-bay: closed}}
  - name: The region's level follows the total of a figure
    start: 2027-01-12T09:00
    steps:
      - report: {facility: bands-bay, figures: {ed-holding: 19}}
      - expect: {modes: {}}
      - report: {facility: bands-park, figures: {ed-holding: 21}}
      - expect: {modes: {strain: active, surge: active}}
      - report: {facility: bands-park, figures: {ed-holding: 1}}
      - expect: {modes: {strain: active}}
      - report: {facility: bands-park, figures: {ed-holding: 0}}
      - expect: {modes: {}}
