-- Searches that are too long for the links of their pages.
create table saved_search (
  login text not null,
  id text not null,
  query text not null,
  used timestamptz not null,
  primary key (login, id)
);
