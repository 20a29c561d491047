-- What each run, duty, mode or offer now calls for someone to hear. A row stays while its cause
-- does, so that an acknowledged alert is not raised again. It is changed only under its plan's lock.
create table alert (
  plan       text not null,
  subject    text not null,
  cause      text not null,    -- tells apart the alerts of one subject
  id         text unique,      -- of the CommunicationRequest, once it has been raised
  addressees text[] not null,  -- audience labels
  body       text,             -- the resource as JSON; null once nobody need hear it
  due        timestamptz,      -- when it is next raised, repeated, escalated or dropped
  primary key (plan, subject, cause)
);
create index alert_due on alert (due) where due is not null;
create index alert_open on alert using gin (addressees) where body is not null;
