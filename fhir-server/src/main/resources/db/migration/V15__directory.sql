-- Where each facility is, and whether its status is only assumed because it has never given one.
alter table facility
  add city           text,
  add county         text,
  add status_assumed boolean not null default false;

-- PostgreSQL's JSON cannot hold a NUL, so any is read as a space.
update facility
set (city, county) = (address ->> 'city', address ->> 'district')
from (select fhir_id, replace(res_text_vc, '\u0000', '\u0020')::jsonb -> 'address' as address
      from hfj_resource r join hfj_res_ver v on v.res_id = r.res_id and v.res_ver = r.res_ver
      where r.res_type = 'Location' and r.res_deleted_at is null) stored
where id = fhir_id;

update facility
set status_assumed = true
from plan_state, jsonb_each(replace(plan_state.state, '\u0000', '\u0020')::jsonb -> 'sites') site
where facility.id = site.key and effective = 'open' and site.value ->> 'lastReport' is null;
