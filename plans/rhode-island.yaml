# yaml-language-server: $schema=plan.schema.json
# Models a dated public document. It is not current operating authority.
# Positions: US HIFLD hospitals, or the town where marked approximate. CCNs: US CMS.
# Under 'can': trauma levels, helipads and inpatient beds, from US HIFLD. What is under 'assumed' has no source.
plan: rhode-island
title: Rhode Island Diversion Plan
zone: America/New_York
source: Rhode Island Department of Health, Rhode Island Diversion Plan (updated July 2006)
state: RI

roles:
  medical-control: Medical control

patients:
  adult-trauma:
    - {child: false, trauma-score-under: 11}
    - {child: false, needs: [major-trauma]}
  child-trauma:
    - {child: true, trauma-score-under: 9}
    - {child: true, needs: [major-trauma]}
  maternity: {needs: [pregnant], without-needs: [cardiac-arrest, major-trauma, stemi, stroke, burn]}
  routine-adult: {child: false, time-critical: false, without-needs: [dialysis, transplant, hyperbaric]}

# The policy limits only the drive for trauma. The same 30 minutes are assumed for the rest.
needs:
  stemi: {within: 30m}
  stroke: {within: 30m}
  burn: {within: 30m}
  active-labor: {within: 30m}

facilities:
  landmark: {name: Landmark Medical Center, city: Woonsocket, position: [42.0046, -71.4958], ccn: "410011", can: [inpatient, helipad], assumed: [ct, stroke, pci, obstetrics]}
  memorial: {name: Memorial Hospital, city: Pawtucket, position: [41.8699, -71.3765], can: [inpatient], assumed: [ct, stroke, obstetrics]}
  fatima: {name: Our Lady of Fatima Hospital, city: North Providence, position: [41.8552, -71.4592], ccn: "410005", can: [inpatient], assumed: [ct, stroke]}
  roger-williams: {name: Roger Williams Medical Center, city: Providence, position: [41.8348, -71.4354], ccn: "410004", can: [inpatient], assumed: [ct, stroke]}
  miriam: {name: The Miriam Hospital, city: Providence, position: [41.8520, -71.3981], ccn: "410012", can: [inpatient], assumed: [ct, stroke, pci]}
  rhode-island-hospital: {name: Rhode Island Hospital, city: Providence, position: [41.8118, -71.4091], ccn: "410007", tags: [level-1], can: [inpatient, helipad, trauma-1], assumed: [ct, stroke, pci, burn]}
  kent: {name: Kent Hospital, city: Warwick, position: [41.7052, -71.4782], ccn: "410009", can: [inpatient, helipad], assumed: [ct, stroke, pci, obstetrics]}
  newport: {name: Newport Hospital, city: Newport, position: [41.4971, -71.3060], ccn: "410006", can: [inpatient], assumed: [ct, stroke, obstetrics]}
  south-county: {name: South County Hospital, city: Wakefield, position: [41.4310, -71.4964], ccn: "410008", can: [inpatient], assumed: [ct, stroke, obstetrics]}
  westerly: {name: Westerly Hospital, city: Westerly, position: [41.3621, -71.8253], ccn: "410013", can: [inpatient], assumed: [ct, stroke, obstetrics]}
  women-and-infants: {name: Women & Infants Hospital, city: Providence, position: [41.8108, -71.4122], ccn: "410010", can: [inpatient, obstetrics], assumed: [ct], suits: maternity, takes: [{needs: [pregnant]}, routine-adult]}
  hasbro: {name: Hasbro Children's Hospital, city: Providence, position: [41.8111, -71.4089], tags: [level-1], takes: [{age-up-to: 17}, {child: true}], can: [helipad, pediatrics, pediatric-trauma-1], assumed: [inpatient, ct, pediatric-burn]}
  providence-va: {name: Providence VA Medical Center, city: Providence, position: [41.8321, -71.4331], ccn: "41005F", assumed: [inpatient, ct], suits: []}
  bradley: {name: Bradley Hospital, kind: station, city: East Providence, position: [41.7924, -71.3673], ccn: "414003"}
  butler: {name: Butler Hospital, kind: station, city: Providence, position: [41.8426, -71.3801], ccn: "414000"}
  naval-clinic: {name: Newport Naval Ambulatory Care Center, kind: station, city: Newport, position: [41.5039, -71.3218]}
  airport: {name: Rhode Island Airport Corporation, kind: station, city: Warwick, position: [41.72, -71.43], approximate: true}
  indian-health: {name: Narragansett Indian Health Center, kind: station, city: Charlestown, position: [41.38, -71.64], approximate: true}
  ri-ema: {name: Rhode Island Emergency Management Agency, kind: station, city: Cranston, position: [41.75, -71.46], approximate: true}
  southern-control: {name: Southern Control, kind: station, city: Exeter, position: [41.58, -71.54], approximate: true, tags: [control-centres]}
  metro-control: {name: Metro Control, kind: station, city: Cranston, position: [41.78, -71.44], approximate: true, tags: [control-centres]}

groups:
  north: {title: Northern group, members: [landmark, memorial, fatima, roger-williams, miriam, rhode-island-hospital]}
  south: {title: Southern group, members: [rhode-island-hospital, kent, newport, south-county, westerly]}

statuses:
  accepting: {title: Accepting, effective: open}
  diverting:
    title: Diverting
    effective: diverting
    requires: [authorized-by]
    advice:
      - for: {needs: [cardiac-arrest, respiratory-failure, respiratory-distress, shock, airway, active-labor]}
        is: accept
      - {for: {transfer: true}, is: accept}
      - {for: [adult-trauma, child-trauma], at: level-1, is: accept}
      - {for: {age-up-to: 16}, at: level-1, is: accept}
      - {for: [{insists: true}, {discharged-here: true}, {acuity: critical}, {needs: [stemi, stroke, burn]}], is: consult}
  internal-disaster: {title: Internal disaster, effective: closed}

modes:
  all-accepting-north:
    title: All-accepting (north)
    about: Every northern hospital accepts patients until the next roll call.
    start: automatic
    when: {at-least: 3, among: north, showing: [diverting]}
    applies-to: north
    clears: [diverting]
    ends: {at: &roll-calls ["00:00", "08:00", "16:00"]}
  all-accepting-south:
    title: All-accepting (south)
    about: Every southern hospital accepts patients until the next roll call.
    start: automatic
    when: {at-least: 2, among: south, showing: [diverting]}
    applies-to: south
    clears: [diverting]
    ends: {at: *roll-calls}
  disaster-override:
    title: Disaster override
    about: No hospital may divert while another is closed by an internal disaster.
    start: automatic
    when: {at-least: 1, showing: [internal-disaster]}
    clears: [diverting]
    ends: {with-condition: true}

destinations:
  consult: medical-control
  child: {under-cm: 152.4, under-kg: 35, under-age: 17}
  diversion-limits: [{for: {time-critical: true}, extra: 15m}]
  routes:
    child-trauma:
      for: child-trauma
      go-to: hasbro
      within: 30m
      otherwise: &air {air-transport: Consider an air ambulance to a Level I trauma centre.}
    adult-trauma: {for: adult-trauma, go-to: rhode-island-hospital, within: 30m, otherwise: *air}
  directives:
    contact-medical-control:
      text: Leave now, and contact medical control as soon as you can.
      for: [{needs: [major-trauma]}, {trauma-score-under: 11}]
      except: {transfer: true}

duties:
  updates:
    four-hourly: {showing: [diverting, internal-disaster], within: 4h}
  situation-report:
    on-declaring: [diverting, internal-disaster]
    before: *roll-calls
    figures: &beds [ed-available, critical-care-available, telemetry-available, med-surg-available, ed-holding, surge-holding]
  roll-call:
    at: *roll-calls
    answer-within: 15m
    called:
      - {who: eds}
      - {who: [bradley, butler], at: ["08:00", "16:00"]}
      - {who: [naval-clinic, airport], at: ["08:00"]}
      - {who: [indian-health, ri-ema], at: ["16:00"], days: [monday, tuesday, wednesday, thursday, friday]}
      - {who: control-centres}
    hosts:
      january: newport
      february: memorial
      march: fatima
      april: south-county
      may: miriam
      june: rhode-island-hospital
      july: kent
      august: landmark
      september: roger-williams
      october: westerly
      november: women-and-infants
      december: rhode-island-hospital
    host-declares: true
    augment: {by: [health-department], figures: *beds}

notices:
  status-change:
    when: status-changed
    to: [eds, control-centres]
    channels: [radio]
    confirmed-by: control-centres
    text: "{facility} went from {previous} to {status} at {time}."
  all-accepting:
    when: mode-started
    to: [eds, control-centres]
    channels: [radio]
    confirmed-by: control-centres
    text: "{mode} is in effect until {until}. {about}"
  all-accepting-over:
    when: mode-ended
    to: [eds, control-centres]
    channels: [radio]
    text: "{mode} ended at {time}. No diversion resumes unless it is declared again."
  recap:
    when: roll-call-ended
    to: [control-centres]
    channels: [radio]
    confirmed-by: control-centres
    text: "Roll call of {time}, held by {host}. {recap} No answer from: {silent}. Next roll call: {next}."
