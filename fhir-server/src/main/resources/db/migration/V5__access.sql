-- Clients and people. Every change to a row raises its generation, which ends the tokens and
-- sessions of the generation before. A revoked row stays, so that the audit trail can be read.
create table access_login (
  id         text primary key,
  kind       text not null check (kind in ('client', 'user')),
  roles      text[] not null,
  facilities text[] not null,
  plans      text[] not null,
  scopes     text[] not null,
  proof      text not null check (proof in ('secret', 'keys', 'keys-url', 'outside')),
  credential text not null,
  generation integer not null default 1,
  revoked    boolean not null default false,
  changed_at timestamptz not null default now()
);
create unique index access_login_subject on access_login (credential)
  where proof = 'outside' and not revoked;

-- Keys that all nodes share.
create table access_key (
  name  text primary key,
  value text not null
);

-- Signed assertions that have been used, until they would have expired anyway.
create table access_assertion (
  login      text not null,
  jti_hash   text not null,
  expires_at timestamptz not null,
  primary key (login, jti_hash)
);

-- Browser sessions, by the hash of their cookie.
create table access_session (
  cookie_hash text primary key,
  login       text not null references access_login,
  generation  integer not null,
  started_at  timestamptz not null default now(),
  seen_at     timestamptz not null default now()
);
