-- A wall screen proves itself with a link, whose token is stored as a hash.
alter table access_login
  drop constraint access_login_proof_check,
  add constraint access_login_proof_check check (proof in ('secret', 'keys', 'keys-url', 'outside', 'link'));

-- A wall screen's session has no time limit.
alter table access_session add lasting boolean not null default false;

-- The one-time link with which a person sets their password. It holds for one generation of the login.
create table access_invitation (
  login      text primary key references access_login,
  token_hash text not null unique,
  generation integer not null,
  expires_at timestamptz not null
);
