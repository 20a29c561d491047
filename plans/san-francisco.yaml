# yaml-language-server: $schema=plan.schema.json
# Models a published summary. It is not current operating authority.
# Positions: US HIFLD hospitals, or the street block where marked approximate. CCNs: US CMS.
# Under 'can': trauma levels, helipads and inpatient beds, from US HIFLD. What is under 'assumed' has no source.
plan: san-francisco
title: San Francisco Ambulance Diversion
zone: America/Los_Angeles
source: The City and County of San Francisco's published summary of its diversion policy
state: CA

facilities:
  cpmc-davies: {name: CPMC Davies, city: San Francisco, position: [37.7686, -122.4345], ccn: "050008", can: [inpatient], assumed: [ct, stroke]}
  cpmc-mission-bernal: {name: CPMC Mission Bernal, city: San Francisco, position: [37.7477, -122.4207], ccn: "050055", can: [inpatient], assumed: [ct, stroke]}
  cpmc-van-ness: {name: CPMC Van Ness, city: San Francisco, position: [37.786, -122.422], approximate: true, ccn: "050047", assumed: [inpatient, ct, stroke, pci, obstetrics, pediatrics]}
  chinese: {name: Chinese Hospital, city: San Francisco, position: [37.7954, -122.4091], ccn: "050407", can: [inpatient], assumed: [ct, stroke]}
  kaiser-sf: {name: Kaiser San Francisco, city: San Francisco, position: [37.7822, -122.4432], ccn: "050076", can: [inpatient], assumed: [ct, stroke, pci, obstetrics]}
  ucsf-hyde: {name: UCSF Hyde (Saint Francis), city: San Francisco, position: [37.790, -122.417], approximate: true, ccn: "050152", can: [inpatient], assumed: [ct, stroke, burn]}
  ucsf-parnassus: {name: UCSF Parnassus, city: San Francisco, position: [37.7630, -122.4578], ccn: "050454", can: [inpatient], assumed: [ct, stroke, pci]}
  ucsf-stanyan: {name: UCSF Stanyan (St. Mary's), city: San Francisco, position: [37.7740, -122.4537], ccn: "050457", can: [inpatient], assumed: [ct, stroke, pci]}
  zsfg: {name: Zuckerberg San Francisco General, city: San Francisco, position: [37.7565, -122.4057], ccn: "050228", can: [inpatient, trauma-1], assumed: [ct, stroke, pci, obstetrics]}

# The summary lists no exceptions. That no time-critical patient is diverted is an assumption.
statuses:
  open: {title: Open, effective: open}
  diversion: {title: Diversion, effective: diverting, expires-after: 2h, advice: &exceptions [{for: {time-critical: true}, is: accept}]}
  trauma-override: {title: Trauma override, effective: diverting, only-at: zsfg, only-during: suspension, advice: *exceptions}

modes:
  suspension:
    title: Diversion suspension
    about: No hospital may be on diversion.
    start: automatic
    when: {at-least: 4, showing: [diversion]}
    clears: [diversion]
    ends: {after: 4h}

notices:
  suspension:
    when: mode-started
    to: [eds, ems, dispatcher]
    text: "{mode} from {time} until {until}. {about}"
  suspension-over:
    when: mode-ended
    to: [eds, ems, dispatcher]
    text: "{mode} ended at {time}."
