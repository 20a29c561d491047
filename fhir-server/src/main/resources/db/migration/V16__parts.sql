-- Every Location that is no facility: a hospital's units and beds, and homes, vehicles and areas.
-- The path lists what it lies within, outermost first, and starts with its facility if it has one.
create table part (
  id          text primary key,
  name        text not null,
  kind        text not null check (kind in ('unit', 'bed', 'other')),
  path        text[] not null,
  open        boolean not null,
  emergency   boolean not null,
  identifiers text[] not null
);
create index part_root on part ((path[1]), kind);
create index part_identifiers on part using gin (identifiers);

-- The Locations that were stored while every one was a facility, and partOf and operationalStatus
-- were not indexed. The server sorts and indexes them when it starts.
create table location_to_sort (id text primary key);

insert into location_to_sort
select fhir_id
from hfj_resource r join hfj_res_ver v on v.res_id = r.res_id and v.res_ver = r.res_ver
where r.res_type = 'Location' and r.res_deleted_at is null
  and res_text_vc ~ '"(partOf|operationalStatus|kind|wi|wa|lvl|co|ro|bd|ve|ho|ca|rd|area|jdn|AMB|PTRES|ACC)"';
