# yaml-language-server: $schema=plan.schema.json
# Models a dated public document. It is not current operating authority.
# Positions: US HIFLD hospitals, or the town where marked approximate. CCNs: US CMS.
# Under 'can': trauma levels, helipads and inpatient beds, from US HIFLD. What is under 'assumed' has no source.
plan: central-ohio
title: Central Ohio Emergency Patient Transport Plan
zone: America/New_York
source: Central Ohio Trauma System, Emergency Patient Transport Plan, 7th edition (2017; ratios of April 2018)
state: OH

roles:
  nurse-manager: ED nurse manager
  medical-director: ED medical director
  quality-reviewer: Trauma system quality reviewer

contacts:
  incident-liaison: Healthcare incident liaison
  ems-supervisor: EMS supervisor
  call-down-list: Call-down list

patients:
  unstable:
    - acuity: critical
    - needs: [cardiac-arrest, respiratory-failure, shock, airway]
  never-diverted:
    - unstable
    - needs: [stemi, stroke, major-trauma]
    - transfer: true
    - needs: [transplant, dialysis, hyperbaric, burn, active-labor, chronic-condition]
    - discharged-here: true

needs:
  burn: {within: 30m}

facilities:
  diley-ridge: {name: Diley Ridge Medical Center, city: Canal Winchester, position: [39.8506, -82.7841], ccn: "360358", ratio: 2, tags: [adult-hospital], can: [helipad], assumed: [ct]}
  dublin-methodist: {name: Dublin Methodist Hospital, city: Dublin, position: [40.1012, -83.1657], ccn: "360348", ratio: 2, tags: [adult-hospital], can: [inpatient, helipad], assumed: [ct, pci, stroke, obstetrics]}
  mount-carmel-east: {name: Mount Carmel East, city: Columbus, position: [39.9769, -82.8433], ccn: "360035", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-2], assumed: [ct, pci, stroke, obstetrics]}
  st-anns: {name: Mount Carmel St. Ann's, city: Westerville, position: [40.1148, -82.9467], ccn: "360012", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad], assumed: [ct, pci, stroke, obstetrics]}
  mount-carmel-west: {name: Mount Carmel West, city: Columbus, position: [39.9574, -83.0219], ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-2], assumed: [ct, pci, stroke, obstetrics]}
  doctors: {name: Doctors Hospital, city: Columbus, position: [39.9525, -83.1379], ccn: "360152", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad], assumed: [ct, pci, stroke, obstetrics]}
  grant: {name: Grant Medical Center, city: Columbus, position: [39.9609, -82.9910], ccn: "360017", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-1], assumed: [ct, pci, stroke, obstetrics]}
  riverside: {name: Riverside Methodist Hospital, city: Columbus, position: [40.0305, -83.0340], ccn: "360006", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-2], assumed: [ct, pci, stroke, obstetrics]}
  osu-east: {name: Ohio State University Hospital East, city: Columbus, position: [39.9705, -82.9629], ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-3], assumed: [ct, pci, stroke]}
  osu-wexner: {name: Ohio State University Wexner Medical Center, city: Columbus, position: [39.9942, -83.0186], ccn: "360085", ratio: 4, tags: [adult-hospital], can: [inpatient, helipad, trauma-1], assumed: [ct, pci, stroke, obstetrics, burn]}
  mc-lewis-center: {name: Mount Carmel Lewis Center, city: Lewis Center, position: [40.19, -83.02], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  mc-grove-city: {name: Mount Carmel Grove City, city: Grove City, position: [39.88, -83.09], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-hilliard: {name: OhioHealth Hilliard, city: Hilliard, position: [40.03, -83.16], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-reynoldsburg: {name: OhioHealth Reynoldsburg, city: Reynoldsburg, position: [39.95, -82.81], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-lewis-center: {name: OhioHealth Lewis Center, city: Lewis Center, position: [40.20, -83.01], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-new-albany: {name: OhioHealth New Albany, city: New Albany, position: [40.08, -82.81], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-obetz: {name: OhioHealth Obetz, city: Obetz, position: [39.88, -82.95], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-pickerington: {name: OhioHealth Pickerington, city: Pickerington, position: [39.88, -82.75], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-powell: {name: OhioHealth Powell, city: Powell, position: [40.16, -83.08], approximate: true, ratio: 2, tags: [free-standing], assumed: [ct]}
  oh-westerville: {name: OhioHealth Westerville, city: Westerville, position: [40.1471, -82.9377], ratio: 2, tags: [free-standing], assumed: [ct]}
  nationwide-childrens: {name: Nationwide Children's Hospital, city: Columbus, position: [39.9525, -82.9795], ccn: "363305", takes: {child: true}, can: [inpatient, helipad, pediatrics, pediatric-trauma-1], assumed: [ct, pediatric-burn]}

statuses:
  open: {title: Open, effective: open}
  high: {title: High, effective: advisory}
  high-star: {title: High*, effective: advisory}
  divert:
    title: Divert
    effective: diverting
    advice:
      - {for: never-diverted, is: accept}
      - {for: {child: true, without-needs: [pregnant]}, at: nationwide-childrens, is: accept}
  equipment-failure: {title: Equipment failure, effective: limited, requires: [affects]}
  closed: {title: Closed, effective: closed}

modes:
  transport-plan:
    title: Emergency Patient Transport Plan
    about: No ED may divert, and dispatch assigns each stable patient by ratio.
    start: proposed # 'automatic' skips the dispatcher's confirmation
    when: {at-least: 3, among: adult-hospital, showing: [divert, equipment-failure, closed]}
    by: [dispatcher]
    needs-reason: true
    converts: {divert: high-star}
    rotates: true
    ends:
      survey:
        at: ["07:30", "19:30"]
        ask: adult-hospital
        showing: [high, high-star, equipment-failure, closed]
        silence-is-no: [high]
        decide-after: 30m
        end-if-at-most: 2
  mass-casualty:
    title: Mass-casualty incident
    about: No ED may divert. The incident commander places the casualties, and dispatch assigns everyone else by ratio.
    start: manual
    by: [dispatcher]
    masks: [divert]
    rotates: true

destinations:
  child: {under-age: 18}
  rotation:
    except: never-diverted
    decline-beyond-nearest: 4
    ratio-approval: [nurse-manager, medical-director]

duties:
  updates:
    routine: {within: 8h}
    after-the-plan: {showing: [high-star], after-end-of: transport-plan, within: 30m}
  quality-review: {by: quality-reviewer, within: 14d}

notices:
  out-of-service:
    when: status-changed
    about: [closed, equipment-failure]
    to: [eds, ems, dispatcher]
    channels: [radio]
    text: "{facility} now shows {status}. {affects} {reason}"
  closure:
    when: status-changed
    about: [closed]
    to: [incident-liaison]
    channels: [page]
    text: "{facility} closed its ED at {time}. {reason}"
  proposal:
    when: mode-proposed
    to: [dispatcher]
    text: "Confirm or turn down the {mode}. {reason}"
  activation:
    when: mode-started
    to: [eds, ems, call-down-list]
    channels: [page, radio]
    text: "{mode} in effect from {time}. {about} Ask dispatch for a destination before loading."
  termination:
    when: mode-ended
    to: [eds, ems, call-down-list]
    channels: [page, radio]
    text: "{mode} ended at {time}."
  deviation:
    when: deviation
    to: [ems-supervisor]
    text: "A crew departed from the plan ({facility}). {reason}"

scripts:
  radio-answer:
    title: When a crew calls in
    for: [hospital]
    during: [transport-plan]
    text: "{facility} here. The county's transport plan is in force, so dispatch is sharing out patients. Ready for your report."
  why-another-hospital:
    title: Why we may take you to a different hospital
    for: [ems, hospital]
    handout: true
    text: |
      Emergency departments in our area are very busy right now. To keep waits as short as we can, ambulances are being shared out among the hospitals.
      Tell the crew which hospital you would like. If it has no room for another ambulance, we will offer you one that can care for you. If your life is in danger, you will not be turned away because a hospital is busy.
      Arriving by ambulance does not decide who is seen first. The sickest people are. A nurse will check you when you arrive, and may ask you to stay in the waiting room.
      If you feel worse at any time, tell the crew or a nurse at once.
