-- The identifiers under which runs, transport requests and units were sent, so that a resend finds
-- the first. One row for each identifier. A digest covers the plan, resource type, system and value.
create table sent_identifier (
  digest   text not null,
  resource text not null,
  digests  text[] not null,
  primary key (digest, resource)
);

-- The one live link of each mission. Only a hash of its token is kept.
create table crew_link (
  mission    text primary key,
  plan       text not null,
  unit       text not null,
  token_hash text not null unique,
  expires    timestamptz not null
);
